import type { Procedure } from '@beanery/support';
import type { UncheckedPointDescription } from '../api/description';
import type { Class } from '../api/keys';
import type { Problem } from '../api/problem';
import {
  installedWeaverProvider,
  type AdviceDescription,
  type Weaver,
  type WeaverHost,
  type Weaving,
} from '../api/weaver';
import { Role } from '../classes/roles';
import { toProblem } from '../diagnostics/exceptions';
import type { CheckResult } from '../diagnostics/reporter';
import { runSync } from '../diagnostics/run-sync';
import { origins } from '../metadata/origins';
import type { BeanNode } from '../plan/bean-node';
import type { Catalog } from '../plan/catalog';
import { NodeFeed } from '../plan/node-feed';
import type { Lookups } from './lookups';
import { createBean, obtain } from './obtain';
import type { BeanHost, BeanState } from './state';

/** A container's side of aspects: it keeps the weaver in step with the definitions. */
export class Aspects {
  /** While factory post-processors edit the definitions, nothing is advised. */
  isSuspended = false;
  qualifiedNameOf: (type: Class) => string = origins.qualifiedNameOf;
  readonly #feed: NodeFeed;
  readonly #applied = new WeakMap<BeanState, Weaving>();
  #weaver: Weaver | undefined;
  #aliasCount = 0;
  /** The plan versions at which the weaver was last brought up to date, and last checked. */
  #updatedAt = -1;
  #checkedAt = -1;
  /** The weaver whose aspects and advisors have been created, or are about to be. */
  #started: Weaver | undefined;

  constructor(
    private readonly host: BeanHost,
    private readonly catalog: Catalog,
    private readonly lookups: Lookups,
  ) {
    this.#feed = new NodeFeed(catalog);
  }

  /** Gives the problems that show before any bean exists. */
  check(): CheckResult {
    return this.#current()?.check() ?? {};
  }

  /** Takes over starting the weaver from {@link ensureStarted}, since post-processors are to be created first. */
  expectStart(): void {
    this.#checkedAt = this.catalog.planVersion;
    this.#started = this.#current();
  }

  /** Creates the aspects and advisors, each by a call of `create`. */
  *start(create: (bean: BeanState) => Procedure<unknown>): Procedure<void> {
    this.expectStart();
    const weaver = this.#started;
    if (weaver === undefined) return;
    const focus = this.catalog.focus?.();
    for (const bean of weaver.prerequisites.map((name) => this.lookups.named(name))) {
      if (focus?.has(bean.node) ?? true) yield* create(bean);
    }
    this.host.reporter.report(weaver.start());
    // A prototype that an advisor needed has a recipe without that advisor.
    this.host.recipeVersion.current++;
  }

  /** Reports the warnings that had to wait until the singletons exist. */
  finish(): void {
    this.host.reporter.report({ warnings: this.#current()?.finish() });
  }

  /** Gives those of these warnings that look like typos, for a caller who will create no bean. */
  doubts(): Problem[] {
    return this.#current()?.doubts().map(toProblem) ?? [];
  }

  /** Starts the weaver of a bare factory, and takes in the definitions that are added to a running context. */
  ensureStarted(): void {
    const { planVersion } = this.catalog;
    if (this.isSuspended || this.#checkedAt === planVersion) return;
    const started = this.#started;
    try {
      this.host.reporter.report(this.check());
      this.#checkedAt = planVersion;
      if (this.#current() === started) return;
      runSync(
        this.start((bean) => createBean(bean, false)),
        'call preInstantiateSingletonsAsync() first.',
      );
    } catch (error) {
      this.#checkedAt = -1;
      this.#started = started;
      throw error;
    }
  }

  weavingFor(bean: BeanState, instance: object | undefined): Weaving | undefined {
    if (this.isSuspended || !mayBeAdvised(bean.node)) return undefined;
    const weaving = this.#current()?.weavingFor(bean.node, instance);
    if (weaving === undefined) return undefined;
    bean.aspects = weaving.aspects.map((name) => this.lookups.named(name));
    this.#applied.set(bean, weaving);
    return weaving;
  }

  /** Gives the advice that the bean has, or would get if its instances are of its declared type. */
  describe(bean: BeanState): AdviceDescription[] {
    return this.#applied.get(bean)?.describe() ?? (bean.ready ? [] : this.predict(bean.node));
  }

  /** Whether only an instance, which does not exist yet, can tell the bean's advice. */
  isPending(bean: BeanState): boolean {
    const { node, ready } = bean;
    return (
      !node.constructed && !ready && !this.#applied.has(bean) && mayBeAdvised(node) && this.#current() !== undefined
    );
  }

  predict(node: BeanNode): AdviceDescription[] {
    return (mayBeAdvised(node) && this.#current()?.predict(node)) || [];
  }

  unchecked(): UncheckedPointDescription[] {
    const reason = 'an advisor shows what it advises only once it exists';
    return (this.#current()?.unknownAdvisors() ?? []).map((bean) => ({ bean, via: 'its pointcut', reason }));
  }

  #current(): Weaver | undefined {
    const { planVersion, registry } = this.catalog;
    if (this.#updatedAt === planVersion) return this.#weaver;
    const provider = installedWeaverProvider();
    const { nodes, isRebuilt } = this.#feed.take();
    // A `bean(...)` pointcut matches aliases too, so a new alias may change what an old bean gets.
    const isAppended = !isRebuilt && (this.#weaver === undefined || registry.aliasCount === this.#aliasCount);
    const isKept = isAppended && (this.#weaver?.admit(nodes) ?? !provider?.needsWeaver(nodes));
    if (!isKept) this.#weaver = provider?.create(this.#weaverHost());
    this.#aliasCount = registry.aliasCount;
    this.#updatedAt = planVersion;
    return this.#weaver;
  }

  #weaverHost(): WeaverHost {
    const { catalog, lookups } = this;
    return {
      beans: catalog.nodes,
      aliasesOf: (name) => catalog.registry.aliasesOf(name),
      qualifiedNameOf: (type) => this.qualifiedNameOf(type),
      getBean: (name) => obtain(lookups.named(name), { acceptsEarly: true }),
      stateOf: (name) => {
        const { ready, frame } = lookups.named(name);
        return ready ? 'ready' : frame === undefined ? 'absent' : 'creating';
      },
      logger: this.host.reporter.logger,
    };
  }
}

function mayBeAdvised({ roles, kind }: BeanNode): boolean {
  return roles === Role.none && kind !== 'builtIn';
}
