import { classOf, hasMethod, messageOf, reachableFrom, settle, type Procedure } from '@beanery/support';
import type { ConfigurableListableBeanFactory } from '../api/bean-factory';
import { PriorityOrdered, type BeanPostProcessor } from '../api/extension-points';
import type { Problem } from '../api/problem';
import { isDeclaredAsync, Role } from '../definition/callbacks';
import { BeansException, exceptionFor } from '../diagnostics/exceptions';
import { eagerDependenciesOf, type BeanNode, type Fault } from '../plan/bean-node';
import { Explainer } from '../plan/explain';
import { declaredOrderOf, sortByOrder } from '../plan/order';
import { asBean, type Bean } from './bean';
import { REFRESH_FIX, type Container } from './container';
import { closedContainer, needsWaiting } from './creation-errors';

/** How a context takes part in the editing of definitions. */
export interface DefinitionReader {
  /** Reads whatever has been registered since the last call. */
  read(): Procedure<void>;
  /** Makes a decision that had to wait for all other definitions. `false` when none is left. */
  decideNext(): boolean;
}

/** The phases of starting a container, written once for callers who can wait and callers who cannot. */
export class Startup {
  readonly #called = new Set<BeanNode>();
  /** The singletons that were made before every post-processor was in place, each with what was. */
  readonly #early = new Map<Bean, { processors: ReadonlySet<BeanPostProcessor>; aspects: boolean }>();

  constructor(
    private readonly container: Container,
    private readonly factory: ConfigurableListableBeanFactory,
  ) {}

  /** Runs registry post-processors, then factory post-processors, until no new one appears. */
  *editDefinitions(added: readonly object[], reader: DefinitionReader, canWait: boolean): Procedure<void> {
    const { container } = this;
    const awaitingFactoryHook = [...added];
    container.aspects.isSuspended = true;
    yield* reader.read();
    yield* this.#callAll(added, 'postProcessBeanDefinitionRegistry');
    for (;;) {
      yield* reader.read();
      const registrars = yield* this.#createNextTier(Role.registryProcessor, canWait);
      if (registrars.size > 0) {
        yield* this.#callAll(registrars.keys(), 'postProcessBeanDefinitionRegistry');
        awaitingFactoryHook.push(...registrars.keys());
      } else if (!reader.decideNext()) {
        const editors =
          awaitingFactoryHook.length > 0
            ? awaitingFactoryHook.splice(0)
            : [...(yield* this.#createNextTier(Role.factoryProcessor, canWait)).keys()];
        if (editors.length === 0) break;
        yield* this.#callAll(editors, 'postProcessBeanFactory');
      }
    }
    if (this.#called.size > 0) this.#noteEarlyBeans();
    container.aspects.isSuspended = false;
  }

  /** Creates and installs the bean post-processors, then the aspects. */
  *installProcessors(canWait: boolean): Procedure<void> {
    const { container } = this;
    container.aspects.expectStart();
    this.#called.clear();
    for (;;) {
      const processors = yield* this.#createNextTier(Role.beanProcessor, canWait);
      if (processors.size === 0) break;
      this.#noteEarlyBeans();
      for (const [processor, bean] of processors) container.addProcessor(processor, `'${bean.beanName}'`);
    }
    container.reporter.report({ problems: [], warnings: this.#tooEarlyWarnings() });
    yield* container.aspects.start(canWait);
  }

  /** Creates the eager singletons one at a time, in registration order, each after its dependencies. */
  *createSingletons(canWait: boolean): Procedure<void> {
    const { container } = this;
    for (const bean of this.eagerBeans()) {
      if (container.state !== 'open') throw exceptionFor(closedContainer(bean));
      if (!bean.ready) yield* container.create(bean, canWait);
    }
    container.aspects.finish();
    for (const bean of container.catalog.nodes.map(asBean)) {
      const { value } = bean;
      if (!bean.ready || !hasMethod(value, 'afterSingletonsInstantiated')) continue;
      yield* callHook(`'${bean.beanName}'`, 'afterSingletonsInstantiated', () =>
        container.callAwaited(() => value.afterSingletonsInstantiated()),
      );
    }
  }

  /** A FactoryBean's product is made on demand, as in Spring. */
  eagerBeans(): Bean[] {
    return this.container.catalog.nodesInFocus
      .filter(
        ({ scope, kind, definition }) => scope === 'singleton' && kind !== 'product' && definition.lazyInit !== true,
      )
      .map(asBean);
  }

  /** The methods declared async that starting would run into. `isStarted` picks the beans whose `start()` is called. */
  findAsyncMethods(isStarted: (node: BeanNode) => boolean): Problem[] {
    const { nodes } = this.container.catalog;
    const roots = [...this.eagerBeans(), ...nodes.filter((node) => node.isInfrastructure)];
    const faults: [BeanNode, Fault][] = [];
    for (const node of reachableFrom(roots, (each) => (each.ready ? [] : eagerDependenciesOf(each)))) {
      const hook =
        ifAsync(node, 'afterSingletonsInstantiated') ?? (isStarted(node) ? ifAsync(node, 'start') : undefined);
      const waitsAt = (node.ready ? undefined : node.links?.waitsAt) ?? (hook && `its method ${hook}()`);
      if (waitsAt !== undefined) faults.push([node, needsWaiting(asBean(node), `${waitsAt} is async`, REFRESH_FIX)]);
    }
    const explainer = faults.length > 0 ? new Explainer(nodes) : undefined;
    return faults.map(([node, fault]) => (explainer as Explainer).explain(node, fault));
  }

  /** As in Spring, `PriorityOrdered` processors are created and put to work before the ordered ones, and those before the rest. */
  *#createNextTier(role: number, canWait: boolean): Procedure<Map<object, Bean>> {
    const waiting = this.container.catalog.nodes.filter((node) => node.roles & role && !this.#called.has(node));
    const firstTier = waiting.reduce((first, node) => Math.min(first, tierOf(node)), Infinity);
    const beans = waiting.filter((node) => tierOf(node) === firstTier).map(asBean);
    const instances: object[] = [];
    for (const bean of beans) {
      this.#called.add(bean);
      instances.push((yield* this.container.create(bean, canWait)) as object);
    }
    const beanOf = new Map(instances.map((instance, index) => [instance, beans[index]]));
    return new Map(sortByOrder(beans, instances).map((instance) => [instance, beanOf.get(instance) as Bean]));
  }

  *#callAll(
    processors: Iterable<object>,
    hook: 'postProcessBeanDefinitionRegistry' | 'postProcessBeanFactory',
  ): Procedure<void> {
    for (const processor of processors) {
      if (!hasMethod(processor, hook)) continue;
      yield* callHook(classOf(processor)?.name ?? 'A post-processor', hook, () => processor[hook](this.factory));
      // It may have edited definitions in place.
      this.container.catalog.invalidate();
    }
  }

  #noteEarlyBeans(): void {
    const { processors, aspects, catalog } = this.container;
    const seen = { processors: new Set(processors.keys()), aspects: !aspects.isSuspended };
    for (const bean of catalog.nodes.map(asBean)) {
      const isApplicationBean = bean.kind === 'defined' && !bean.isInfrastructure;
      if (bean.ready && isApplicationBean && !this.#early.has(bean)) this.#early.set(bean, seen);
    }
  }

  #tooEarlyWarnings(): Problem[] {
    const { container } = this;
    if (this.#early.size === 0) return [];
    const { nodes } = container.catalog;
    const explainer = new Explainer(
      nodes,
      nodes.filter((node) => node.isInfrastructure),
    );
    return [...this.#early].flatMap(([bean, seen]) => {
      const missed = container
        .processorsFor(bean)
        .filter((processor) => !seen.processors.has(processor))
        .map((processor) => container.nameOf(processor));
      if (!seen.aspects && container.aspects.predict(bean).length > 0) missed.push('its aspects');
      if (missed.length === 0) return [];
      return explainer.explain(bean, {
        code: 'created-too-early',
        message: `'${bean.beanName}' was created for a post-processor, too early for ${missed.join(', ')} to process it.`,
        fix: 'let the post-processor take it with lazy(Key) or provider(Key), and make its @Bean method static.',
      });
    });
  }
}

function ifAsync({ type, prototype }: BeanNode, method: string): string | undefined {
  return type && prototype && method in prototype && isDeclaredAsync(type, method) ? method : undefined;
}

function tierOf(node: BeanNode): number {
  if (node.keys.includes(PriorityOrdered)) return 0;
  const shape: unknown = node.kind === 'object' ? node.definition.instanceSupplier?.() : node.prototype;
  return hasMethod(shape, 'getOrder') || declaredOrderOf(node) !== undefined ? 1 : 2;
}

/** Calls user code outside any bean's creation, and awaits it. */
export function* callHook(owner: string, hook: string, call: () => unknown, code = 'creation-failed'): Procedure<void> {
  const what = `${hook}() of ${owner}`;
  try {
    yield* settle(call(), what);
  } catch (cause) {
    if (cause instanceof BeansException) throw cause;
    throw exceptionFor({
      code,
      message: `${what} threw "${messageOf(cause)}".`,
      cause,
      fix: 'see the cause of this error.',
    });
  }
}
