import { Ordered, PriorityOrdered, type Class, type ProblemDraft } from '@beanery/core';
import {
  classInfo,
  exceptionFor,
  findUse,
  isToken,
  markers,
  origins,
  type BeanInfo,
  type MemberRecord,
  type WeaverHost,
} from '@beanery/core/spi';
import { hasMethod, isAsyncFunction, nearestNames } from '@beanery/support';
import { isAdvisor } from '../advice/advisors';
import { ADVICE_KINDS, type AdviceKind, type AdviceOutline, type Link } from '../advice/chain';
import { linksOf, outlineOf } from '../advice/interceptors';
import { placeOf, type Origin, type Rule } from '../advice/rule';
import type { Catalog } from '../pointcut/catalog';
import { compilePointcut } from '../pointcut/matcher';
import { targetOfClass } from '../pointcut/target';
import { leavesOf, type PointcutTree } from '../pointcut/tree';
import { expressionOf } from '../pointcut/tree-pointcut';
import type { AopConfig, ConfiguredAdvice, ConfiguredAdvisor, ConfiguredAspect, ConfiguredPointcut } from './config';
import { declaredAdvisorOf } from './declared-advisor';
import { ADVICE } from './decorators';
import { NamedPointcuts, problemsAt, type WrittenPointcut } from './named-pointcuts';

/** A rule that a bean of the container supplies. */
export interface BeanRule extends Rule {
  readonly beanName: string;
  readonly tree: PointcutTree;
  readonly expression: string | undefined;
  /** Whether two beans of one class may match differently. */
  readonly usesBeanName: boolean;
  /** Set for a library's advice, which the application need not use. */
  readonly isOptional: boolean;
}

/** How to find one advice method on an aspect, or on its prototype. */
type AdviceMember = Pick<MemberRecord, 'name' | 'privateAccess'> &
  Pick<ConfiguredAdvice, 'takesOutcomeFirst'> & { readonly staticOwner?: Class };

type RuleAdvice = Pick<Rule, 'identity' | 'outline' | 'links'>;

const UNORDERED = Number.MAX_VALUE;

/** Turns aspects, configurations and advisors into rules, and collects what is wrong with them. */
export class RuleReader {
  readonly rules: BeanRule[] = [];
  /** The beans whose code runs as advice. */
  readonly adviceBeans = new Set<BeanInfo>();
  readonly problems: ProblemDraft[] = [];
  readonly #named: NamedPointcuts;
  readonly #configured = new Map<string, WrittenPointcut>();

  constructor(
    private readonly host: WeaverHost,
    private readonly catalog: Catalog,
  ) {
    const beanTypes = (): Class[] => host.beans.flatMap(({ keys }) => keys);
    this.#named = new NamedPointcuts(catalog, beanTypes, (problem) => this.problems.push(problem));
  }

  readAspect(bean: BeanInfo, type: Class): void {
    this.adviceBeans.add(bean);
    const scope = this.#named.scopeOf(type);
    for (const written of scope.values()) this.#named.link(written);
    const rank = this.#rankOf(bean);
    for (const kind of ADVICE_KINDS) {
      for (const { owner, member, attributes } of classInfo(type).annotatedMembers(ADVICE[kind])) {
        const label = `@${ADVICE[kind].annotationName} ${origins.simpleNameOf(owner)}.${String(member.name)}`;
        const written = { pointcut: attributes, scope, origin: { label, bean: bean.name, source: member.site } };
        const advice = { ...member, staticOwner: member.isStatic ? type : undefined };
        this.#add(bean, written, rank, this.#methodAdvice(bean, kind, advice));
      }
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

  /** The rule that an advisor will have, if its definition spells the expression out. It advises nothing. */
  previewAdvisor(bean: BeanInfo): BeanRule | undefined {
    const declared = declaredAdvisorOf(bean.definition, bean.type);
    if (declared === undefined) return undefined;
    const { expression, order, advice, source } = declared;
    const written = { pointcut: expression, origin: originOfAdvisor(bean, source), scope: this.#configured };
    const type = typeof advice === 'string' ? this.#beanNamed(advice)?.type : advice;
    const outline = (): AdviceOutline[] => outlineOf(type?.prototype);
    return this.#ruleOf(bean, written, this.#rankOf(bean, order), { identity: bean, outline, links: () => [] });
  }

  /** Needs the bean to exist. */
  readAdvisor(bean: BeanInfo): void {
    const origin = originOfAdvisor(bean);
    const advisor = this.host.getBean(bean.name);
    this.#reportingAt(origin, () => {
      if (!isAdvisor(advisor)) {
        const fix = 'give it getPointcut and getAdvice, or do not declare it an Advisor.';
        throw exceptionFor({ code: 'bad-advice', message: 'The bean is not an advisor.', fix });
      }
      const links = linksOf(advisor.getAdvice());
      const written = { pointcut: advisor.getPointcut(), origin, scope: this.#configured };
      const advice = { identity: advisor, outline: () => links, links: () => links };
      this.#add(bean, written, this.#rankOf(bean, advisor.getOrder?.()), advice);
    });
  }

  #readConfiguredAspect({ bean: name, order, advice, source }: ConfiguredAspect): void {
    const bean = this.#adviceBean(name, { label: `Aspect '${name}'`, source });
    if (bean === undefined) return;
    const rank = this.#rankOf(bean, order);
    for (const kind of ADVICE_KINDS) {
      for (const { method, pointcut, takesOutcomeFirst, source: place = source } of advice.filter(
        (each) => each.kind === kind,
      )) {
        const origin = { label: `Advice ${name}.${method}`, bean: bean.name, source: place };
        const written = this.#writtenAs(pointcut, origin);
        if (this.#mayHaveMethod(bean, method, origin) && written !== undefined) {
          this.#add(bean, written, rank, this.#methodAdvice(bean, kind, { name: method, takesOutcomeFirst }));
        }
      }
    }
  }

  #readConfiguredAdvisor({ adviceBean, pointcut, order, source }: ConfiguredAdvisor): void {
    const origin = { label: `The advisor of '${adviceBean}'`, source };
    const [bean, written] = [this.#adviceBean(adviceBean, origin), this.#writtenAs(pointcut, origin)];
    if (bean === undefined || written === undefined) return;
    let outline: readonly Link[] | undefined;
    this.#add(bean, written, this.#rankOf(bean, order), {
      identity: bean,
      // Only the instance tells all, such as what an adapter holds.
      outline: () => {
        if (outline === undefined && this.host.stateOf(bean.name) === 'ready') {
          outline = [];
          this.#reportingAt(origin, () => (outline = linksOf(this.host.getBean(bean.name))));
        }
        return outline ?? outlineOf(bean.type?.prototype);
      },
      links: () => this.#withInstance(bean, linksOf),
    });
  }

  #add(bean: BeanInfo, written: WrittenPointcut, rank: () => number[], advice: RuleAdvice): void {
    const rule = this.#ruleOf(bean, written, rank, advice);
    if (rule !== undefined) this.rules.push(rule);
  }

  #ruleOf(bean: BeanInfo, written: WrittenPointcut, rank: () => number[], advice: RuleAdvice): BeanRule | undefined {
    const tree = this.#named.link(written);
    if (tree === undefined) return undefined;
    const position = this.rules.length;
    return {
      ...advice,
      beanName: bean.name,
      origin: written.origin,
      tree,
      expression: expressionOf(written.pointcut),
      usesBeanName: leavesOf(tree).some(({ kind }) => kind === 'bean'),
      isOptional: bean.definition.isLibraryBean === true,
      select: compilePointcut(tree, this.catalog),
      precedence: () => [...rank(), position],
    };
  }

  #methodAdvice(bean: BeanInfo, kind: AdviceKind, member: AdviceMember): RuleAdvice {
    const { name, privateAccess, staticOwner, takesOutcomeFirst } = member;
    const codeOn = (aspect: object): unknown => privateAccess?.get?.(aspect) ?? Reflect.get(aspect, name);
    const outline = (): AdviceOutline[] => {
      const isReady = this.host.stateOf(bean.name) === 'ready';
      // Only an instance has the `#private` methods.
      const standIn = privateAccess ? undefined : (bean.type?.prototype as object | undefined);
      const holder = staticOwner ?? (isReady ? (this.host.getBean(bean.name) as object) : standIn);
      return [{ kind, name: String(name), isAsync: holder !== undefined && isAsyncFunction(codeOn(holder)) }];
    };
    const linksOn = (aspect: unknown): Link[] => {
      const receiver = staticOwner ?? (aspect as object);
      const code = codeOn(receiver);
      if (typeof code !== 'function') throw exceptionFor(unknownMethod(bean, String(name)));
      const swapped: Link['code'] = (joinPoint, outcome) => code.call(receiver, outcome, joinPoint);
      const call = takesOutcomeFirst?.(code) ? swapped : (code as Link['code']);
      return [{ kind, isAsync: isAsyncFunction(code), receiver, code: call }];
    };
    return { identity: bean, outline, links: () => this.#withInstance(bean, linksOn) };
  }

  #withInstance(bean: BeanInfo, linksOn: (instance: unknown) => Link[]): Link[] | undefined {
    const { host } = this;
    if (host.stateOf(bean.name) === 'creating') return undefined;
    const current = (): Link[] => linksOn(host.getBean(bean.name));
    if (bean.definition.isSingleton() || bean.definition.isPrototype()) return current();
    // An aspect of a request or another scope is looked up at each call.
    return current().map((link, index) => ({
      ...link,
      code(...args: Parameters<Link['code']>): unknown {
        const { receiver, code } = current()[index];
        return code.apply(receiver, args);
      },
    }));
  }

  /** `PriorityOrdered` first, then by order, then by registration. */
  #rankOf(bean: BeanInfo, given?: number): () => number[] {
    const { name, type, keys, definition } = bean;
    const isPriority = keys.includes(PriorityOrdered);
    const declared = definition.order ?? (type && findUse(classInfo(type).annotations, markers.order)?.attributes);
    const position = this.host.beans.indexOf(bean);
    return () => {
      const asksItself = (isPriority || keys.includes(Ordered)) && this.host.stateOf(name) === 'ready';
      const own = asksItself ? (this.host.getBean(name) as Ordered).getOrder() : undefined;
      return [isPriority ? 0 : 1, Number(given ?? own ?? declared ?? UNORDERED), position];
    };
  }

  #writtenAs(pointcut: ConfiguredPointcut, origin: Origin): WrittenPointcut | undefined {
    if (typeof pointcut === 'string') return { pointcut, origin, scope: this.#configured };
    const named = this.#configured.get(pointcut.ref);
    // A faulty one has been reported already.
    if (named !== undefined) return this.#named.link(named) && { ...named, origin };
    this.problems.push({
      code: 'unknown-pointcut',
      message: `${origin.label}: There is no pointcut named '${pointcut.ref}'.`,
      ...placeOf(origin),
      nearMisses: nearestNames(pointcut.ref, this.#configured.keys()).map((name) => ({ name })),
      fix: 'declare it, or correct the name.',
    });
    return undefined;
  }

  #beanNamed(name: string): BeanInfo | undefined {
    const { beans } = this.host;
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
    const names = this.host.beans.map((each) => each.name);
    this.problems.push({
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
    this.problems.push({ ...unknownMethod(bean, method), ...placeOf(origin), nearMisses });
    return false;
  }

  #reportingAt(origin: Origin, read: () => unknown): void {
    try {
      read();
    } catch (error) {
      this.problems.push(...problemsAt(origin, error));
    }
  }
}

function originOfAdvisor({ name, definition }: BeanInfo, source = definition.source): Origin {
  return { label: `Advisor '${name}'`, bean: name, source };
}

function unknownMethod({ name }: BeanInfo, method: string): ProblemDraft {
  const message = `The aspect '${name}' has no method "${method}".`;
  return { code: 'unknown-method', message, bean: name, fix: 'correct the name, or add the method.' };
}
