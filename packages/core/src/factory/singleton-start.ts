import { hasMethod, type Procedure } from '@beanery/support';
import type { Problem } from '../api/problem';
import { Capability } from '../classes/capabilities';
import { isDeclaredAsync } from '../classes/methods';
import { exceptionFor } from '../diagnostics/exceptions';
import { REFRESH_FIX } from '../diagnostics/run-sync';
import type { BeanNode } from '../plan/bean-node';
import { Explainer } from '../plan/explain';
import { createConcurrently } from '../runtime/concurrent-start';
import { closedContainer, needsWaiting } from '../runtime/creation-errors';
import { unmadeBelow } from '../runtime/dependencies';
import { callHook } from '../runtime/hooks';
import { createBean, startRequest } from '../runtime/obtain';
import type { BeanState } from '../runtime/state';
import type { Container } from './container';

/** Creates a container's singletons when it starts. */
export class SingletonStart {
  /** `concurrency` is the most singletons that may be in the making at once, when the caller can wait. */
  constructor(
    private readonly container: Container,
    private readonly concurrency = 1,
  ) {}

  /** Creates `beans`, each after its dependencies; in their own order, if they are made one at a time. */
  *create(beans: readonly BeanState[], canWait: boolean): Procedure<void> {
    const { gate } = this.container;
    if (canWait && this.concurrency > 1) yield* createConcurrently(beans, gate, this.concurrency);
    const request = startRequest();
    for (const bean of beans) {
      if (!gate.isOpen) throw exceptionFor(closedContainer(bean.node));
      if (!bean.ready) yield* createBean(bean, canWait, request);
    }
  }

  /** Creates the aspects and advisors one by one, because an advisor may advise the next. */
  startAspects(canWait: boolean): Procedure<void> {
    return this.container.aspects.start((bean) => this.create([bean], canWait));
  }

  *createEagerBeans(canWait: boolean): Procedure<void> {
    const { container } = this;
    yield* this.create(this.#eagerBeans(), canWait);
    yield* this.create(this.#eagerProducts(), canWait);
    container.aspects.finish();
    for (const { node, value } of container.singletonsWith(Capability.afterSingletons)) {
      if (!hasMethod(value, 'afterSingletonsInstantiated')) continue;
      yield* callHook(`'${node.beanName}'`, 'afterSingletonsInstantiated', () =>
        container.gate.callAwaited(() => value.afterSingletonsInstantiated()),
      );
    }
  }

  /** Finds the methods declared async that starting would run into. `isStarted` picks the beans whose `start()` is called. */
  findAsyncMethods(isStarted: (node: BeanNode) => boolean): Problem[] {
    const { catalog, plan, states } = this.container;
    const { nodes } = catalog;
    const reasonFor = (node: BeanNode): string | undefined => {
      const hasHook = node.capabilities & (Capability.afterSingletons | Capability.lifecycle);
      const hook = hasHook
        ? (ifAsync(node, 'afterSingletonsInstantiated') ?? (isStarted(node) ? ifAsync(node, 'start') : undefined))
        : undefined;
      return (states.of(node).ready ? undefined : plan.linksOf(node)?.waitsAt) ?? (hook && `its method ${hook}()`);
    };
    // Inner beans, and those of a parent, are found only by the walk, which most applications can do without.
    if (catalog.parent === undefined && !catalog.hasInnerNodes && !nodes.some(reasonFor)) return [];

    const processors = nodes.filter((node) => node.isInfrastructure).map((node) => states.of(node));
    const waiting = [...unmadeBelow([...this.#eagerBeans(), ...processors])].map(({ node }) => node).filter(reasonFor);
    if (waiting.length === 0) return [];
    const explainer = new Explainer(plan, nodes);
    return waiting.map((node) =>
      explainer.explain(node, needsWaiting(node, `${reasonFor(node)} is async`, REFRESH_FIX)),
    );
  }

  /** A FactoryBean's product is made on demand, as in Spring. */
  #eagerBeans(): BeanState[] {
    const { catalog, states } = this.container;
    return catalog.nodesInFocus
      .filter(
        ({ scope, kind, definition }) => scope === 'singleton' && kind !== 'product' && definition.lazyInit !== true,
      )
      .map((node) => states.of(node));
  }

  /** Gives the products that a SmartFactoryBean wants to have made during the start. */
  #eagerProducts(): BeanState[] {
    const { catalog, states } = this.container;
    return catalog.products
      .filter(({ factory, definition }) => {
        const { value } = states.of(factory as BeanNode);
        return definition.lazyInit !== true && hasMethod(value, 'isEagerInit') && value.isEagerInit() === true;
      })
      .map((node) => states.of(node));
  }
}

function ifAsync({ type, prototype }: BeanNode, method: string): string | undefined {
  return type && prototype && method in prototype && isDeclaredAsync(type, method) ? method : undefined;
}
