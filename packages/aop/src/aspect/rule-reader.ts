import type { Class } from '@beanery/core';
import {
  classInfo,
  exceptionFor,
  isToken,
  origins,
  type AnnotatedMember,
  type BeanInfo,
  type WeaverHost,
} from '@beanery/core/spi';
import { hasMethod, nearestNames } from '@beanery/support';
import { ADVICE_KINDS, type AdviceKind } from '../advice/advice-kind';
import { isAdvisor } from '../advice/advisors';
import type { AdviceOutline } from '../advice/chain';
import { outlineOf } from '../advice/interceptors';
import { placeOf, type Origin } from '../advice/origin';
import type { Rule } from '../advice/rule';
import { boundNamesOf, valuePatternOf } from '../pointcut/binding';
import { compileBinder } from '../pointcut/bound-values';
import type { Catalog } from '../pointcut/catalog';
import { compilePointcut, compileValue } from '../pointcut/matcher';
import { targetOfClass } from '../pointcut/target';
import { leavesOf, type PointcutTree } from '../pointcut/tree';
import { expressionOf } from '../pointcut/tree-pointcut';
import {
  bindableParametersOf,
  configuredSignature,
  decoratedSignature,
  readDecorator,
  signatureHints,
  type AdviceSignature,
} from './advice-signature';
import {
  codeOfAdviceBean,
  codeOfAdvisor,
  codeOfMethod,
  precedenceOf,
  unknownMethod,
  type AdviceCode,
  type AdviceMethod,
} from './bean-advice';
import type { AopConfig, ConfiguredAdvisor, ConfiguredAspect, ConfiguredPointcut } from './config';
import { declaredAdvisorOf } from './declared-advisor';
import { ADVICE, type PointcutAttributes } from './decorators';
import { NamedPointcuts, type WrittenPointcut } from './named-pointcuts';
import type { ProblemLog } from './problem-log';
import type { Vocabulary } from './vocabulary';

/** A rule that a bean of the container supplies. */
export interface BeanRule extends Rule {
  readonly tree: PointcutTree;
  readonly expression: string | undefined;
  /** Whether two beans of one class may match differently. */
  readonly usesBeanName: boolean;
  /** It is set for a library's advice, which the application need not use. */
  readonly isOptional: boolean;
}

/** Turns aspects, configurations and advisors into rules, and logs what is wrong with them. */
export class RuleReader {
  readonly rules: BeanRule[] = [];
  /** The beans whose code runs as advice. */
  readonly adviceBeans = new Set<BeanInfo>();
  readonly #named: NamedPointcuts;
  readonly #configured = new Map<string, WrittenPointcut>();

  constructor(
    private readonly host: WeaverHost,
    private readonly vocabulary: Vocabulary,
    private readonly catalog: Catalog,
    private readonly log: ProblemLog,
  ) {
    this.#named = new NamedPointcuts(catalog, () => vocabulary.beanTypes, log);
  }

  readAspect(bean: BeanInfo, type: Class): void {
    this.adviceBeans.add(bean);
    const scope = this.#named.scopeOf(type);
    for (const written of scope.values()) this.#named.link(written);
    for (const { kind, annotated, origin } of adviceMethodsOf(bean, type)) {
      const decorated = readDecorator(annotated.attributes, kind, origin, this.log);
      if (decorated === undefined) continue;
      this.log.hints.push(...signatureHints(kind, decorated, annotated, origin));
      const { name, privateAccess, isStatic } = annotated.member;
      const method = { kind, name, privateAccess, staticOwner: isStatic ? type : undefined };
      this.#add(bean, { ...decorated, scope, origin }, this.#codeOf(bean, method, decoratedSignature(kind, decorated)));
    }
  }

  readConfigs(configs: readonly AopConfig[]): void {
    for (const { name, expression, source } of configs.flatMap(({ pointcuts = [] }) => pointcuts)) {
      const origin = { label: `Pointcut '${name}'`, source };
      this.#configured.set(name, { pointcut: expression, origin, scope: this.#configured });
    }
    for (const written of this.#configured.values()) this.#named.link(written);
    for (const { advisors = [], aspects = [] } of configs) {
      for (const advisor of advisors) this.#readConfiguredAdvisor(advisor);
      for (const aspect of aspects) this.#readConfiguredAspect(aspect);
    }
  }

  /** Gives the rule that an advisor will have, if its definition spells the expression out. It advises nothing. */
  previewAdvisor(bean: BeanInfo): BeanRule | undefined {
    const declared = declaredAdvisorOf(bean.definition, bean.type);
    if (declared === undefined) return undefined;
    const { expression, order, advice, source } = declared;
    const written = { pointcut: expression, origin: originOfAdvisor(bean, source), scope: this.#configured };
    const type = typeof advice === 'string' ? this.#beanNamed(advice)?.type : advice;
    const outline = (): AdviceOutline[] => outlineOf(type?.prototype);
    return this.#ruleOf(bean, written, { identity: bean, outline, links: () => [] }, order);
  }

  /** The bean must exist already. */
  readAdvisor(bean: BeanInfo): void {
    const origin = originOfAdvisor(bean);
    const advisor = this.host.getBean(bean.name);
    if (advisor === null) return;
    this.log.attempt(origin, () => {
      if (!isAdvisor(advisor)) {
        const fix = 'give it getPointcut and getAdvice, or do not declare it an Advisor.';
        throw exceptionFor({ code: 'bad-advice', message: 'The bean is not an advisor.', fix });
      }
      const code = codeOfAdvisor(advisor);
      this.#add(bean, { pointcut: advisor.getPointcut(), origin, scope: this.#configured }, code, advisor.getOrder?.());
    });
  }

  #readConfiguredAspect({ bean: name, order, advice, source }: ConfiguredAspect): void {
    const bean = this.#adviceBean(name, { label: `Aspect '${name}'`, source });
    if (bean === undefined) return;
    for (const each of ADVICE_KINDS.flatMap((kind) => advice.filter((other) => other.kind === kind))) {
      const origin = { label: `Advice ${name}.${each.method}`, bean: bean.name, source: each.source ?? source };
      const pointcut = this.#writtenAs(each.pointcut, origin);
      if (!this.#mayHaveMethod(bean, each.method, origin) || pointcut === undefined) continue;
      const written = { ...pointcut, parameters: bindableParametersOf(each), mayLeaveUnbound: true };
      const tree = this.#named.link(written);
      if (tree === undefined) continue;
      const signature = configuredSignature(each, boundNamesOf(tree), origin, this.log);
      this.#add(bean, written, this.#codeOf(bean, { kind: each.kind, name: each.method }, signature), order);
    }
  }

  #readConfiguredAdvisor({ adviceBean, pointcut, order, source }: ConfiguredAdvisor): void {
    const origin = { label: `The advisor of '${adviceBean}'`, source };
    const [bean, written] = [this.#adviceBean(adviceBean, origin), this.#writtenAs(pointcut, origin)];
    if (bean && written) this.#add(bean, written, codeOfAdviceBean(this.host, bean, origin, this.log), order);
  }

  #codeOf(bean: BeanInfo, method: Omit<AdviceMethod, 'parametersOf'>, signature: AdviceSignature): AdviceCode {
    const { parametersOf, outcomeType = Object } = signature;
    const acceptsOutcome = outcomeType === Object ? undefined : compileValue(valuePatternOf(outcomeType), this.catalog);
    return codeOfMethod(this.host, bean, { ...method, parametersOf, acceptsOutcome });
  }

  #add(bean: BeanInfo, written: WrittenPointcut, code: AdviceCode, order?: number): void {
    const rule = this.#ruleOf(bean, written, code, order);
    if (rule !== undefined) this.rules.push(rule);
  }

  #ruleOf(bean: BeanInfo, written: WrittenPointcut, code: AdviceCode, order: number | undefined): BeanRule | undefined {
    const tree = this.#named.link(written);
    if (tree === undefined) return undefined;
    const precedence = precedenceOf(this.host, bean, order, [this.vocabulary.beans.indexOf(bean), this.rules.length]);
    return {
      advice: { ...code, origin: written.origin, beanName: bean.name, precedence },
      tree,
      expression: expressionOf(written.pointcut),
      usesBeanName: leavesOf(tree).some(({ kind }) => kind === 'bean'),
      isOptional: isFromLibrary(bean),
      select: compilePointcut(tree, this.catalog),
      bind: compileBinder(tree, this.catalog),
    };
  }

  #writtenAs(pointcut: ConfiguredPointcut, origin: Origin): WrittenPointcut | undefined {
    if (typeof pointcut === 'string') return { pointcut, origin, scope: this.#configured };
    const named = this.#configured.get(pointcut.ref);
    // If the named pointcut has a problem, that has been reported already.
    if (named !== undefined) return this.#named.link(named) && { ...named, origin };
    this.log.problems.push({
      code: 'unknown-pointcut',
      message: `${origin.label}: There is no pointcut named '${pointcut.ref}'.`,
      ...placeOf(origin),
      nearMisses: nearestNames(pointcut.ref, this.#configured.keys()).map((name) => ({ name })),
      fix: 'declare it, or correct the name.',
    });
    return undefined;
  }

  #beanNamed(name: string): BeanInfo | undefined {
    const { beans } = this.vocabulary;
    return (
      beans.find((each) => each.name === name) ?? beans.find((each) => this.host.aliasesOf(each.name).includes(name))
    );
  }

  #adviceBean(name: string, origin: Origin): BeanInfo | undefined {
    const bean = this.#beanNamed(name);
    if (bean !== undefined) {
      this.adviceBeans.add(bean);
      return bean;
    }
    const names = this.vocabulary.beans.map((each) => each.name);
    this.log.problems.push({
      code: 'missing-bean',
      message: `${origin.label} needs a bean named '${name}', but there is none.`,
      ...placeOf(origin),
      nearMisses: nearestNames(name, names).map((near) => ({ name: near })),
      fix: 'define the bean in this context, or correct the name.',
    });
    return undefined;
  }

  #mayHaveMethod(bean: BeanInfo, method: string, origin: Origin): boolean {
    const { type, constructed } = bean;
    if (!constructed || type === undefined || isToken(type) || hasMethod(type.prototype, method)) return true;
    const names = targetOfClass(type).methods.map(({ name }) => name);
    const nearMisses = nearestNames(method, names).map((name) => ({ name }));
    this.log.problems.push({ ...unknownMethod(bean, method), ...placeOf(origin), nearMisses });
    return false;
  }
}

function originOfAdvisor({ name, definition }: BeanInfo, source = definition.source): Origin {
  return { label: `Advisor '${name}'`, bean: name, source };
}

/** Gives the decorated advice methods of a bean's class, outermost first. */
export function adviceMethodsOf(
  bean: BeanInfo,
  type: Class,
): { kind: AdviceKind; annotated: AnnotatedMember<PointcutAttributes>; origin: Origin }[] {
  return ADVICE_KINDS.flatMap((kind) =>
    classInfo(type)
      .annotatedMembers(ADVICE[kind])
      .map((annotated) => {
        const { owner, member } = annotated;
        const label = `@${ADVICE[kind].annotationName} ${origins.simpleNameOf(owner)}.${String(member.name)}`;
        return { kind, annotated, origin: { label, bean: bean.name, source: member.site } };
      }),
  );
}

/** An application may import a library's aspect and use none of what it advises. */
function isFromLibrary({ definition, type }: BeanInfo): boolean {
  const file = type && origins.fileOf(type);
  return definition.isLibraryBean === true || /[\\/]node_modules[\\/]/.test(file ?? '');
}
