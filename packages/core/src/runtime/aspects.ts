import { installedWeaverProvider, type AdviceDescription, type Weaver, type Weaving } from '../api/weaver';
import { Role } from '../definition/callbacks';
import { toProblem } from '../diagnostics/exceptions';
import type { Findings } from '../plan/planner';
import { asBean, type Bean } from './bean';
import type { Container } from './container';
import { runSync, type Work } from './work';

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
  check(): Findings {
    const { problems = [], warnings = [] } = this.#current()?.check() ?? {};
    return { problems: problems.map(toProblem), warnings: warnings.map(toProblem) };
  }

  /** Takes over starting the weaver from {@link ensureStarted}, since post-processors are to be created first. */
  expectStart(): void {
    this.#startedAt = this.container.catalog.epoch;
  }

  /** Creates the aspects and advisors. */
  *start(canWait: boolean): Work<void> {
    const { container } = this;
    this.expectStart();
    const weaver = this.#current();
    if (weaver === undefined) return;
    for (const name of weaver.prerequisites) yield* container.create(this.#beanNamed(name), canWait);
    container.enforce(weaver.start());
  }

  /** Gives the warnings that had to wait until the singletons exist. */
  finish(): void {
    this.container.enforce({ problems: [], warnings: this.#current()?.finish() ?? [] });
  }

  /** For a bare factory, and for definitions added to a running context. */
  ensureStarted(): void {
    if (this.isSuspended || this.#startedAt === this.container.catalog.epoch) return;
    try {
      this.container.enforce(this.check());
      runSync(this.start(false), 'call preInstantiateSingletonsAsync() first.');
    } catch (error) {
      this.#startedAt = -1;
      throw error;
    }
  }

  weavingFor(bean: Bean, instance: object | undefined): Weaving | undefined {
    if (this.isSuspended || bean.roles !== Role.none || bean.kind === 'builtIn') return undefined;
    const weaving = this.#current()?.weavingFor(bean, instance);
    if (weaving === undefined) return undefined;
    bean.aspects = weaving.aspects.map((name) => this.#beanNamed(name));
    this.#applied.set(bean, weaving);
    return weaving;
  }

  /** The advice that the bean has, or would get if its instances are of its declared type. */
  describe(bean: Bean): AdviceDescription[] {
    const weaving = this.#applied.get(bean) ?? (bean.ready ? undefined : this.weavingFor(bean, undefined));
    return weaving?.describe() ?? [];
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
      logger: container.logger,
      warn: (problem) => container.warn(problem),
    });
    this.#createdAt = catalog.epoch;
    return this.#weaver;
  }

  #beanNamed(name: string): Bean {
    return asBean(this.container.catalog.named(name) ?? this.container.lookups.find(name));
  }
}
