// @lazy-part weaving
import type { AdviceDescription, Class, ProblemDraft } from '@beanery/core';
import { isToken, type BeanInfo, type Weaver, type WeaverHost, type Weaving } from '@beanery/core/spi';
import { appendTo } from '@beanery/support';
import { adviceKindsOf } from '../advice/interceptors';
import { asyncAdviceProblems, makesCallWait, matchRules, refuseAsyncAdvice, type Match } from '../advice/rule';
import { Catalog, memoize, type Naming } from '../pointcut/catalog';
import { targetOfInstance } from '../pointcut/target';
import { isPointcut } from '../pointcut/tree-pointcut';
import { reportIdleDeclarations } from './idle-declarations';
import { MatchIndex } from './match-index';
import { NearMisses } from './near-misses';
import { ProblemLog } from './problem-log';
import { hasRole, isMachinery, rolesOf, type Roles } from './roles';
import { RuleReader, type BeanRule } from './rule-reader';
import { RuleReview } from './rule-review';
import { Vocabulary } from './vocabulary';
import { createdTooEarly } from './warnings';
import { byProxy, bySubclass, describeAdvice } from './weavings';

type WeaverResult = ReturnType<Weaver['check']>;

export function createWeaver(host: WeaverHost): Weaver {
  return new AspectWeaver(host, rolesOf(host.beans));
}

/** The aspects of one container. */
class AspectWeaver implements Weaver {
  readonly prerequisites: readonly string[];
  readonly #host: WeaverHost;
  readonly #roles: Roles;
  readonly #log = new ProblemLog();
  readonly #vocabulary: Vocabulary = new Vocabulary(() => this.#index);
  readonly #reader: RuleReader;
  readonly #index: MatchIndex;
  readonly #reviewOf: (rule: BeanRule) => RuleReview;
  readonly #usesProxies: boolean;
  /** The beans that may be advised. */
  readonly #candidates = new Set<BeanInfo>();
  #hasFactoryProducts = false;
  /** An advisor bean shows its pointcut only once it exists. */
  #unreadAdvisors: readonly BeanInfo[];
  /** These rules are read from the advisors' definitions, and stand in until the advisors exist. */
  readonly #previews: ReadonlyMap<BeanInfo, BeanRule | undefined>;
  /** The beans that were created while some advisors were unread, with the number of rules known then. */
  readonly #early = new Map<BeanInfo, { instance: object | undefined; rulesKnown: number }>();
  /** How far `check` has come. `onSyncMethods` are the matches of async advice that it has to refuse. */
  #checked = { beans: 0, rules: 0, asyncRules: 0, onSyncMethods: [] as Match[] };

  constructor(host: WeaverHost, roles: Roles) {
    this.#host = host;
    this.#roles = roles;
    const vocabulary = this.#vocabulary;
    const catalog = new Catalog(namingOf(host, vocabulary));
    const reader = (this.#reader = new RuleReader(host, vocabulary, catalog, this.#log));
    const index = (this.#index = new MatchIndex(reader.rules));
    const isCandidate = (bean: BeanInfo): boolean => this.#candidates.has(bean);
    const nearMisses = new NearMisses(vocabulary, catalog);
    const context = { rules: reader.rules, vocabulary, catalog, index, nearMisses, isCandidate };
    this.#reviewOf = memoize((rule) => new RuleReview(rule, context));

    vocabulary.add(host.beans, []);
    for (const bean of roles.aspects) reader.readAspect(bean, bean.type as Class);
    reader.readConfigs(roles.configs.map(({ config }) => config));
    this.#unreadAdvisors = roles.advisors;
    this.#previews = new Map(roles.advisors.map((bean) => [bean, reader.previewAdvisor(bean)]));
    this.#usesProxies = roles.configs.some(({ config }) => config.mode === 'proxy');
    this.#log.problems.unshift(...modeProblems(roles));
    reportIdleDeclarations(roles, reader.rules, this.#log);

    // Advisors come first, so that they apply to the beans that aspects depend on.
    const advising = new Set([...roles.advisors, ...reader.adviceBeans]);
    this.prerequisites = [...advising].filter(({ definition }) => definition.isSingleton()).map(({ name }) => name);
    vocabulary.add([], this.#addCandidates(host.beans.filter((bean) => !advising.has(bean))));
  }

  admit(beans: readonly BeanInfo[]): boolean {
    // A pointcut or a bean that the rules were missing may be among the new beans.
    if (beans.some(hasRole) || this.#log.problems.length > 0) return false;
    this.#vocabulary.add(beans, this.#addCandidates(beans));
    return true;
  }

  check(): WeaverResult {
    const onSyncMethods = this.#matchNewBeans();
    const reviews = this.#reviews();
    const { problems, warnings, hints } = this.#log;
    return {
      problems: [...problems, ...asyncAdviceProblems(onSyncMethods)],
      warnings: [...warnings, ...reviews.flatMap((review) => review.warnings(!this.#hasFactoryProducts))],
      hints: [...hints, ...reviews.flatMap((review) => review.hints())],
    };
  }

  start(): WeaverResult {
    if (this.#roles.advisors.length === 0 && this.#roles.configs.every(({ config }) => !config.advisors?.length)) {
      return { problems: [], warnings: [], hints: [] };
    }
    this.#readAdvisors(() => true);
    const found = this.check();
    return { ...found, warnings: [...this.#earlyWarnings(), ...found.warnings] };
  }

  finish(): ProblemDraft[] {
    return this.#reviews().flatMap((review) => review.warnings(true));
  }

  doubts(): ProblemDraft[] {
    const fix =
      'correct the pointcut. If it is meant for what a factory makes, declare that class, as in @Bean(Class).';
    return this.#reviews()
      .flatMap((review) => (review.isDecided ? [] : review.presumedWarnings()))
      .filter(({ nearMisses = [] }) => nearMisses.length > 0)
      .map((warning) => (warning.code === 'unknown-return-type' ? warning : { ...warning, fix }));
  }

  weavingFor(bean: BeanInfo, instance: object | undefined): Weaving | undefined {
    if (!this.#candidates.has(bean) || typeof instance === 'function') return undefined;
    if (this.#unreadAdvisors.length > 0) this.#readAdvisors(({ name }) => this.#host.stateOf(name) === 'ready');
    if (this.#unreadAdvisors.length > 0) {
      // The bean is being made for an advisor, whose own advice and pointcut are not for others to advise.
      const example: unknown = instance ?? bean.type?.prototype;
      if (adviceKindsOf(example).length > 0 || isPointcut(example)) return undefined;
      this.#early.set(bean, { instance, rulesKnown: this.#reader.rules.length });
    }
    const matches = this.#index.matchesOf(bean, instance);
    if (instance !== undefined) this.#vocabulary.noteProduct();
    if (matches.length === 0) return undefined;

    const plan = { matches, beanName: bean.name, logger: this.#host.logger };
    if (instance === undefined && bean.constructed && !this.#usesProxies) return bySubclass(plan);
    // Validation has seen only a product's declared type.
    if (instance !== undefined) refuseAsyncAdvice(matches);
    return byProxy(plan, literalMatcher(this.#reader.rules, bean));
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

  #addCandidates(beans: readonly BeanInfo[]): BeanInfo[] {
    const candidates = beans.filter((bean) => !bean.isInfrastructure && !isMachinery(bean.prototype));
    for (const bean of candidates) this.#candidates.add(bean);
    this.#hasFactoryProducts ||= candidates.some(isFactoryProduct);
    return candidates;
  }

  #reviews(): RuleReview[] {
    return this.#reader.rules.filter(({ isOptional }) => !isOptional).map(this.#reviewOf);
  }

  #readAdvisors(isDue: (advisor: BeanInfo) => boolean): void {
    const due = this.#unreadAdvisors.filter(isDue);
    this.#unreadAdvisors = this.#unreadAdvisors.filter((advisor) => !due.includes(advisor));
    for (const advisor of due) this.#reader.readAdvisor(advisor);
  }

  /** Matches the beans that are new since the last check, or all of them if more is known about the rules. */
  #matchNewBeans(): Match[] {
    const { rules } = this.#reader;
    const { beans } = this.#vocabulary;
    const waiting = new Set(rules.map(({ advice }) => advice).filter(makesCallWait));
    if (this.#checked.rules !== rules.length || this.#checked.asyncRules !== waiting.size) {
      this.#checked = { beans: 0, rules: rules.length, asyncRules: waiting.size, onSyncMethods: [] };
    }
    const checked = this.#checked;
    for (; checked.beans < beans.length; checked.beans++) {
      if (!this.#candidates.has(beans[checked.beans])) continue;
      for (const match of this.#index.matchesOf(beans[checked.beans])) {
        if (waiting.has(match.advice) && !match.method.isAsync) checked.onSyncMethods.push(match);
      }
    }
    return checked.onSyncMethods;
  }

  #earlyWarnings(): ProblemDraft[] {
    const missedBy = new Map<BeanRule, string[]>(this.#reader.rules.map((rule) => [rule, []]));
    for (const [bean, { instance, rulesKnown }] of this.#early) {
      const matching = new Set(this.#index.matchesOf(bean, instance).map(({ advice }) => advice));
      for (const rule of this.#reader.rules.slice(rulesKnown)) {
        if (matching.has(rule.advice)) appendTo(missedBy, rule, bean.name);
      }
    }
    this.#early.clear();
    return [...missedBy].flatMap(([rule, names]) => (names.length === 0 ? [] : createdTooEarly(rule, names)));
  }
}

/** Advice that tests arguments keeps the catalog. The vocabulary is needed only for matching, so it is held weakly. */
function namingOf(host: WeaverHost, vocabulary: Vocabulary): Naming {
  const known = new WeakRef(vocabulary);
  return {
    qualifiedNameOf: (type) => host.qualifiedNameOf(type),
    aliasesOf: (name) => host.aliasesOf(name),
    classesNamed: (name) => known.deref()?.classesNamed(name) ?? [],
  };
}

function literalMatcher(rules: readonly BeanRule[], { name, keys }: BeanInfo): (instance: object) => Match[] {
  return (instance) => matchRules(rules, { target: targetOfInstance(instance, keys), beanName: name });
}

/** Its class may be a subclass of the declared one, or not be declared at all. */
function isFactoryProduct({ constructed, type }: BeanInfo): boolean {
  return !constructed || type === undefined || isToken(type);
}

function modeProblems({ configs }: Roles): ProblemDraft[] {
  const weaving = configs.find(({ config }) => config.mode === 'weave');
  const proxying = configs.find(({ config }) => config.mode === 'proxy');
  if (weaving === undefined || proxying === undefined) return [];
  const message = `'${weaving.bean.name}' asks for the mode "weave", but '${proxying.bean.name}' asks for "proxy".`;
  const location = weaving.config.source?.location;
  const fix = 'remove one of them, as a context has one mode.';
  return [{ code: 'conflicting-modes', message, bean: weaving.bean.name, location, fix }];
}
