import type { Procedure } from '@beanery/support';
import type { UncheckedPointDescription } from '../api/description';
import type { Problem } from '../api/problem';
import { installedWeaverProvider, type AdviceDescription, type Weaver, type Weaving } from '../api/weaver';
import { Role } from '../definition/callbacks';
import { toProblem } from '../diagnostics/exceptions';
import type { CheckResult } from '../diagnostics/reporter';
import { runSync } from '../diagnostics/run-sync';
import { asBean, type Bean } from './bean';
import type { Container } from './container';

/** A container's side of aspects: it keeps the weaver in step with the definitions. */
export class Aspects {
  /** While factory post-processors edit the definitions, nothing is advised. */
  isSuspended = false;
  #weaver: Weaver | undefined;
  readonly #applied = new Map<Bean, Weaving>();
  #createdAt = -1;
  #startedAt = -1;

  constructor(private readonly container: Container) {}

  /** The faults that show before any bean exists. */
  check(): CheckResult {
    return this.#current()?.check() ?? {};
  }

  /** Takes over starting the weaver from {@link ensureStarted}, since post-processors are to be created first. */
  expectStart(): void {
    this.#startedAt = this.container.catalog.epoch;
  }

  /** Creates the aspects and advisors. */
  *start(canWait: boolean): Procedure<void> {
    const { container } = this;
    this.expectStart();
    const weaver = this.#current();
    if (weaver === undefined) return;
    const focus = container.catalog.focus?.();
    for (const bean of weaver.prerequisites.map((name) => this.#beanNamed(name))) {
      if (focus?.has(bean) ?? true) yield* container.create(bean, canWait);
    }
    container.reporter.report(weaver.start());
    // A prototype that an advisor needed was lowered without that advisor.
    container.revision++;
  }

  /** Gives the warnings that had to wait until the singletons exist. */
  finish(): void {
    this.container.reporter.report({ problems: [], warnings: this.#current()?.finish() ?? [] });
  }

  doubts(): Problem[] {
    return this.#current()?.doubts().map(toProblem) ?? [];
  }

  /** For a bare factory, and for definitions added to a running context. */
  ensureStarted(): void {
    if (this.isSuspended || this.#startedAt === this.container.catalog.epoch) return;
    try {
      this.container.reporter.report(this.check());
      runSync(this.start(false), 'call preInstantiateSingletonsAsync() first.');
    } catch (error) {
      this.#startedAt = -1;
      throw error;
    }
  }

  weavingFor(bean: Bean, instance: object | undefined): Weaving | undefined {
    if (this.isSuspended || !mayBeAdvised(bean)) return undefined;
    const weaving = this.#current()?.weavingFor(bean, instance);
    if (weaving === undefined) return undefined;
    bean.aspects = weaving.aspects.map((name) => this.#beanNamed(name));
    this.#applied.set(bean, weaving);
    return weaving;
  }

  /** The advice that the bean has, or would get if its instances are of its declared type. */
  describe(bean: Bean): AdviceDescription[] {
    return this.#applied.get(bean)?.describe() ?? (bean.ready ? [] : this.predict(bean));
  }

  predict(bean: Bean): AdviceDescription[] {
    return (mayBeAdvised(bean) && this.#current()?.predict(bean)) || [];
  }

  unchecked(): UncheckedPointDescription[] {
    const reason = 'an advisor shows what it advises only once it exists';
    return (this.#current()?.unknownAdvisors() ?? []).map((bean) => ({ bean, via: 'its pointcut', reason }));
  }

  #current(): Weaver | undefined {
    const { container } = this;
    const { catalog } = container;
    if (this.#createdAt === catalog.epoch) return this.#weaver;
    this.#weaver = installedWeaverProvider()?.create({
      beans: catalog.nodes,
      aliasesOf: (name) => catalog.registry.aliasesOf(name),
      qualifiedNameOf: (type) => container.qualifiedNameOf(type),
      getBean: (name) => container.obtain(this.#beanNamed(name), { acceptsEarly: true }),
      stateOf: (name) => {
        const { ready, frame } = this.#beanNamed(name);
        return ready ? 'ready' : frame === undefined ? 'absent' : 'creating';
      },
      logger: container.reporter.logger,
    });
    this.#createdAt = catalog.epoch;
    return this.#weaver;
  }

  #beanNamed(name: string): Bean {
    return asBean(this.container.catalog.named(name) ?? this.container.lookups.find(name));
  }
}

function mayBeAdvised({ roles, kind }: Bean): boolean {
  return roles === Role.none && kind !== 'builtIn';
}
