// @lazy-part weaving
import type { AdviceDescription, Class, ProblemDraft } from '@beanery/core';
import { isToken, type BeanInfo, type Weaver, type WeaverHost, type Weaving } from '@beanery/core/spi';
import { classOf } from '@beanery/support';
import { adviceKindsOf } from '../advice/interceptors';
import {
  asyncAdviceProblems,
  groupBy,
  makesCallWait,
  matchRules,
  outermostFirst,
  refuseAsyncAdvice,
  type Match,
  type Rule,
} from '../advice/rule';
import { Catalog } from '../pointcut/catalog';
import type { Subject } from '../pointcut/matcher';
import type { Target } from '../pointcut/target';
import { isPointcut } from '../pointcut/tree-pointcut';
import { StandIns } from '../proxy/stand-in';
import { withoutApplied, type AdvicePlan } from '../weave/advised-objects';
import { weaveClass } from '../weave/weave';
import { MatchIndex } from './match-index';
import { NearMisses, type UnknownName } from './near-misses';
import { anyHasRole, isMachinery, rolesOf, type Roles } from './roles';
import { RuleReader, type BeanRule } from './rule-reader';
import { Vocabulary } from './vocabulary';
import { createdTooEarly, unadvisableMembers, unknownNames, unknownReturnTypes, unmatched } from './warnings';

type WeaverResult = ReturnType<Weaver['check']>;

export function createWeaver(host: WeaverHost): Weaver {
  return new AspectWeaver(host, rolesOf(host.beans));
}

/** The aspects of one container. */
class AspectWeaver implements Weaver {
  readonly prerequisites: readonly string[];
  readonly #host: WeaverHost;
  readonly #roles: Roles;
  readonly #catalog: Catalog;
  readonly #reader: RuleReader;
  readonly #index: MatchIndex;
  readonly #vocabulary: Vocabulary;
  readonly #nearMisses: NearMisses;
  readonly #usesProxies: boolean;
  /** The beans that may be advised. */
  readonly #candidates: Set<BeanInfo>;
  /** Advisor beans show their pointcuts only once they exist. */
  #unreadAdvisors: readonly BeanInfo[];
  /** What their definitions give away until then. */
  readonly #previews: ReadonlyMap<BeanInfo, BeanRule | undefined>;
  /** The beans created while some were unread, with the number of rules known then. */
  readonly #early = new Map<BeanInfo, { instance: object | undefined; rulesKnown: number }>();
  /** Of each rule that has been judged. */
  readonly #warnings = new Map<Rule, ProblemDraft[]>();

  constructor(host: WeaverHost, roles: Roles) {
    this.#host = host;
    this.#roles = roles;
    this.#vocabulary = new Vocabulary(host.beans, () => this.#targets());
    this.#catalog = new Catalog({
      qualifiedNameOf: (type) => host.qualifiedNameOf(type),
      aliasesOf: (name) => host.aliasesOf(name),
      classesNamed: (name) => this.#vocabulary.classesNamed(name),
    });
    this.#reader = new RuleReader(host, this.#catalog);
    this.#index = new MatchIndex(this.#reader.rules);
    this.#nearMisses = new NearMisses(this.#vocabulary, this.#catalog);

    for (const bean of roles.aspects) this.#reader.readAspect(bean, bean.type as Class);
    this.#reader.readConfigs(roles.configs.map(({ config }) => config));
    this.#unreadAdvisors = roles.advisors;
    this.#previews = new Map(roles.advisors.map((bean) => [bean, this.#reader.previewAdvisor(bean)]));
    this.#usesProxies = roles.configs.some(({ config }) => config.mode === 'proxy');

    // Advisors first, so that they apply to the beans that aspects depend on.
    const advising = new Set([...roles.advisors, ...this.#reader.adviceBeans]);
    this.prerequisites = [...advising].filter(({ definition }) => definition.isSingleton()).map(({ name }) => name);
    this.#candidates = new Set(
      host.beans.filter((bean) => !bean.isInfrastructure && !advising.has(bean) && !isMachinery(bean.type)),
    );
  }

  admit(beans: readonly BeanInfo[]): boolean {
    if (anyHasRole(beans)) return false;
    for (const bean of beans) if (!bean.isInfrastructure && !isMachinery(bean.type)) this.#candidates.add(bean);
    return true;
  }

  check(): WeaverResult {
    return this.#review([...this.#modeProblems()]);
  }

  start(): WeaverResult {
    if (this.#roles.advisors.length === 0 && this.#roles.configs.every(({ config }) => !config.advisors?.length)) {
      return { problems: [], warnings: [], hints: [] };
    }
    this.#readAdvisors(() => true);
    const { problems, warnings } = this.#review([]);
    return { problems, warnings: [...this.#earlyWarnings(), ...warnings], hints: [] };
  }

  finish(): ProblemDraft[] {
    return this.#reader.rules.flatMap((rule) => this.#warningsAbout(rule, true));
  }

  doubts(): ProblemDraft[] {
    const fix =
      'correct the pointcut. If it is meant for what a factory makes, declare that class, as in @Bean(Class).';
    return this.#reader.rules
      .filter((rule) => !this.#warnings.has(rule))
      .flatMap((rule) => this.#judge(rule, this.#nearMisses.unknownNames(rule.tree)))
      .filter(({ nearMisses = [] }) => nearMisses.length > 0)
      .map((warning) => (warning.code === 'unknown-return-type' ? warning : { ...warning, fix }));
  }

  weavingFor(bean: BeanInfo, instance: object | undefined): Weaving | undefined {
    if (!this.#candidates.has(bean) || typeof instance === 'function') return undefined;
    if (this.#unreadAdvisors.length > 0) this.#readAdvisors(({ name }) => this.#host.stateOf(name) === 'ready');
    if (this.#unreadAdvisors.length > 0) {
      // It is being made for an advisor, and that advisor's own parts are not for others to advise.
      const example: unknown = instance ?? bean.type?.prototype;
      if (adviceKindsOf(example).length > 0 || isPointcut(example)) return undefined;
      this.#early.set(bean, { instance, rulesKnown: this.#reader.rules.length });
    }
    const matches = this.#index.matchesOf(bean, instance);
    if (instance !== undefined) this.#vocabulary.noteProduct();
    if (matches.length === 0) return undefined;

    const plan = { matches, beanName: bean.name, logger: this.#host.logger };
    const aspects = [...new Set(matches.map(({ rule }) => (rule as BeanRule).beanName))];
    const describe = (): AdviceDescription[] => describeAdvice(matches);
    if (instance === undefined && bean.constructed && !this.#usesProxies) {
      return { aspects, describe, extend: (base) => weaveClass(base, plan) };
    }
    // Validation has seen only a product's declared type.
    if (instance !== undefined) refuseAsyncAdvice(matches);
    return { aspects, describe, expose: this.#exposer(bean, plan) };
  }

  predict(bean: BeanInfo): AdviceDescription[] {
    const target = this.#candidates.has(bean) ? this.#index.targetOf(bean) : undefined;
    if (target === undefined) return [];
    const previews = this.#unreadAdvisors.flatMap((advisor) => this.#previews.get(advisor) ?? []);
    return describeAdvice([...this.#index.matchesOf(bean), ...matchRules(previews, { target, beanName: bean.name })]);
  }

  unknownAdvisors(): string[] {
    return this.#unreadAdvisors.filter((advisor) => !this.#previews.get(advisor)).map(({ name }) => name);
  }

  #exposer(bean: BeanInfo, plan: AdvicePlan): (instance: object) => object {
    const standIns = new StandIns(plan);
    return (instance) => {
      // Each object literal has its own methods. And a factory may return a bean that has its advice already.
      const own = classOf(instance) === undefined ? this.#index.matchesOf(bean, instance) : plan.matches;
      const matches = withoutApplied(own, instance);
      if (matches === plan.matches) return standIns.of(instance);
      refuseAsyncAdvice(matches);
      return matches.length === 0 ? instance : new StandIns({ ...plan, matches }).of(instance);
    };
  }

  #readAdvisors(isDue: (advisor: BeanInfo) => boolean): void {
    const due = this.#unreadAdvisors.filter(isDue);
    this.#unreadAdvisors = this.#unreadAdvisors.filter((advisor) => !due.includes(advisor));
    for (const advisor of due) this.#reader.readAdvisor(advisor);
  }

  /** Matches every bean against the rules known so far. */
  #review(problems: ProblemDraft[]): WeaverResult {
    const { rules } = this.#reader;
    const waiting = new Set(rules.filter(makesCallWait) as Rule[]);
    const suspects: Match[] = [];
    for (const bean of this.#candidates) {
      const matches = this.#index.matchesOf(bean);
      if (waiting.size > 0) suspects.push(...matches.filter(({ rule }) => waiting.has(rule)));
    }
    const mayFindMore = [...this.#candidates].some(isFactoryProduct);
    return {
      problems: [...problems, ...this.#reader.problems, ...asyncAdviceProblems(suspects)],
      warnings: rules.flatMap((rule) => this.#warningsAbout(rule, !mayFindMore)),
      hints: [],
    };
  }

  /** Until `isLastChance`, a factory may yet make what the rule is meant for, so nothing is said. */
  #warningsAbout(rule: BeanRule, isLastChance: boolean): ProblemDraft[] {
    const known = this.#warnings.get(rule);
    if (known !== undefined) return known;
    const unknown = this.#nearMisses.unknownNames(rule.tree);
    if (!isLastChance && (!this.#index.used.has(rule) || unknown.length > 0)) return [];
    const warnings = this.#judge(rule, unknown);
    this.#warnings.set(rule, warnings);
    return warnings;
  }

  #judge(rule: BeanRule, unknown: readonly UnknownName[]): ProblemDraft[] {
    if (rule.isOptional) return [];
    const aboutReturns = unknownReturnTypes(rule, () => this.#subjects(), this.#catalog);
    if (!this.#index.used.has(rule)) {
      return aboutReturns.length > 0 ? aboutReturns : [unmatched(rule, unknown, this.#nearMisses.of(rule.tree))];
    }
    const outOfReach = this.#nearMisses.outOfReach(rule.tree, (owner) =>
      this.#subjects().some((subject) => subject.target.lineage.includes(owner) && rule.select(subject) !== false),
    );
    return [
      ...aboutReturns,
      ...(unknown.length === 0 ? [] : [unknownNames(rule, unknown)]),
      ...(outOfReach.length === 0 ? [] : [unadvisableMembers(rule, outOfReach)]),
    ];
  }

  #earlyWarnings(): ProblemDraft[] {
    const missed = [...this.#early].flatMap(([bean, { instance, rulesKnown }]) => {
      const later: readonly Rule[] = this.#reader.rules.slice(rulesKnown);
      const rules = new Set(this.#index.matchesOf(bean, instance).map(({ rule }) => rule));
      return later.filter((rule) => rules.has(rule)).map((rule) => ({ rule, name: bean.name }));
    });
    this.#early.clear();
    return this.#reader.rules.flatMap((rule) => {
      const names = missed.filter((miss) => miss.rule === rule).map(({ name }) => name);
      return names.length === 0 ? [] : createdTooEarly(rule, names);
    });
  }

  *#modeProblems(): Generator<ProblemDraft> {
    const weaving = this.#roles.configs.find(({ config }) => config.mode === 'weave');
    const proxying = this.#roles.configs.find(({ config }) => config.mode === 'proxy');
    if (weaving === undefined || proxying === undefined) return;
    yield {
      code: 'conflicting-modes',
      message: `'${weaving.bean.name}' asks for the mode "weave", but '${proxying.bean.name}' asks for "proxy".`,
      bean: weaving.bean.name,
      location: weaving.config.source?.location,
      fix: 'remove one of them, as a context has one mode.',
    };
  }

  /** Of every declared type, and of what factories have made so far. */
  #targets(): Target[] {
    return [...new Set([...this.#subjects().map(({ target }) => target), ...this.#index.targets])];
  }

  #subjects(): Subject[] {
    return [...this.#candidates].flatMap((bean) => {
      const target = this.#index.targetOf(bean);
      return target === undefined ? [] : { target, beanName: bean.name };
    });
  }
}

/** Its class may be a subclass of the declared one, or not be declared at all. */
function isFactoryProduct({ constructed, type }: BeanInfo): boolean {
  return !constructed || type === undefined || isToken(type);
}

function describeAdvice(matches: readonly Match[]): AdviceDescription[] {
  return [...groupBy(matches, ({ method }) => method).values()].flatMap(outermostFirst).flatMap(({ rule, method }) =>
    rule.outline().map(({ kind, name }) => ({
      method: method.name,
      kind,
      aspect: (rule as BeanRule).beanName,
      ...(name === undefined ? {} : { advice: name }),
    })),
  );
}
