import type { ProblemDraft } from '@beanery/core';
import { Capability, classInfo, NodeFeed, ordering, type BeanState, type Container } from '@beanery/core/spi';
import {
  appendTo,
  classOf,
  hasMethod,
  isThenable,
  runEagerly,
  waitFor,
  type MemberName,
  type Procedure,
} from '@beanery/support';
import type { RegisteredListener } from './contracts';
import { listenerMethodsOf, type ListenerMethod } from './listener-methods';
import { listenerFor } from './multicaster';

/** Passes on an event that a listener has returned. */
export type Republish = (event: unknown, canWait: boolean) => Procedure<void>;

/** What has changed among the listeners of a container's beans. */
export interface ListenerChanges {
  readonly added: RegisteredListener[];
  readonly removed: RegisteredListener[];
  readonly problems: ProblemDraft[];
}

const NO_METHODS: readonly ListenerMethod[] = [];

/** Follows which methods of a container's beans listen, as beans are registered, made and removed. */
export class BeanListeners {
  readonly #feed: NodeFeed;
  /** For each bean that listens, its listeners by the name of the method. */
  readonly #connected = new Map<BeanState, Map<MemberName, RegisteredListener[]>>();
  /** The singletons that a factory has yet to make. Only then does their class show. */
  #unmade: BeanState[] = [];
  #readyCount = 0;

  constructor(
    private readonly container: Container,
    private readonly republish: Republish,
  ) {
    this.#feed = new NodeFeed(container.catalog);
  }

  /** Gives the problems of the listeners whose class is known. */
  check(): ProblemDraft[] {
    const { catalog, states } = this.container;
    const problems: ProblemDraft[] = [];
    for (const node of catalog.decoratedNodes) this.#methodsOf(states.of(node), problems);
    return problems;
  }

  get hasChanges(): boolean {
    return this.#feed.hasNews || (this.#unmade.length > 0 && this.#readyCount !== this.container.instances.readyCount);
  }

  /** Gives the listeners of the beans that have been defined, made or removed since the last call. */
  takeChanges(): ListenerChanges {
    const { catalog, states, instances } = this.container;
    const { nodes, isRebuilt } = this.#feed.take();
    const changes: ListenerChanges = { added: [], removed: isRebuilt ? this.#disconnectRemoved() : [], problems: [] };
    const made =
      this.#readyCount === instances.readyCount || isRebuilt ? [] : this.#unmade.filter(({ ready }) => ready);
    if (isRebuilt || made.length > 0) this.#unmade = isRebuilt ? [] : this.#unmade.filter(({ ready }) => !ready);
    this.#readyCount = instances.readyCount;
    for (const bean of made) this.#connect(bean, changes);

    const focus = catalog.focus?.();
    for (const node of nodes) {
      if (focus?.has(node) === false) continue;
      const bean = states.of(node);
      this.#connect(bean, changes);
      if (!bean.ready && !node.constructed && node.scope === 'singleton') this.#unmade.push(bean);
    }
    return changes;
  }

  #connect(bean: BeanState, { added, problems }: ListenerChanges): void {
    const methods = this.#methodsOf(bean, problems);
    if (methods.length === 0) return;
    const known = this.#connected.get(bean);
    const listeners = new Map(known);
    for (const method of methods.filter(({ member }) => !known?.has(member.name))) {
      const listener = this.#listenerOf(bean, method);
      appendTo(listeners, method.member.name, listener);
      added.push(listener);
    }
    this.#connected.set(bean, listeners);
  }

  #disconnectRemoved(): RegisteredListener[] {
    const removed = [...this.#connected].filter(([bean]) => !this.#isRegistered(bean));
    for (const [bean] of removed) this.#connected.delete(bean);
    return removed.flatMap(([, listeners]) => [...listeners.values()].flat());
  }

  #isRegistered({ node }: BeanState): boolean {
    return this.container.catalog.named(node.name)?.number === node.number;
  }

  /** A factory's product listens as its actual class does, once it exists. */
  #methodsOf(bean: BeanState, problems: ProblemDraft[]): readonly ListenerMethod[] {
    const { node } = bean;
    if (node.isPlain && !(bean.capabilities & Capability.listener)) return NO_METHODS;
    const type = this.container.actualTypeOf(node);
    const isDecorated = type !== undefined && classInfo(type).hasDecoratedMembers;
    // An object that is registered after the refresh becomes ready only when it is first asked for.
    const isObject = node.kind === 'object';
    const shape: unknown = bean.ready ? bean.value : isObject ? node.definition.instanceSupplier?.() : node.prototype;
    const mayHaveMethod = isObject || (bean.capabilities & Capability.listener) !== 0;
    if (!isDecorated && !(mayHaveMethod && hasMethod(shape, 'onApplicationEvent'))) return NO_METHODS;
    const report = (problem: ProblemDraft): number =>
      problems.push({ ...problem, bean: node.beanName, path: undefined });
    return listenerMethodsOf(shape, type, report);
  }

  #listenerOf(bean: BeanState, method: ListenerMethod): RegisteredListener {
    const order = method.order ?? ordering.rankOf(bean.node, bean.value).order;
    const deliver = (event: unknown): void | Promise<void> => runEagerly(this.#call(bean, method, event));
    const { eventType, dispatch } = method;
    return listenerFor(eventType, order, dispatch === undefined ? deliver : (event) => dispatch(() => deliver(event)));
  }

  *#call(bean: BeanState, { member, accepts, publishesResult }: ListenerMethod, event: unknown): Procedure<void> {
    const { container } = this;
    if (!this.#isRegistered(bean) || container.isLostToClosing(bean.node)) return;
    if (accepts !== undefined) {
      const beanNamed = (key: string): unknown =>
        container.obtain(container.lookups.require({ key, asker: bean.node }).node);
      const verdict: unknown = accepts(event, beanNamed);
      if (!(isThenable(verdict) ? yield* waitFor(verdict, 'A condition') : verdict)) return;
    }
    const target = (yield* container.obtainEagerly(bean.node)) as Record<MemberName, unknown> | null;
    if (target === null || container.isSecondName(bean.node, bean.instance ?? target)) return;
    const listen = (member.privateAccess?.get?.(target) ?? target[member.name]) as (event: unknown) => unknown;
    const returned = listen.call(target, event);
    const isAsync = returned !== target && hasMethod(returned, 'then');
    const result = isAsync ? yield* waitFor(returned as PromiseLike<unknown>, 'A listener') : returned;
    if (!publishesResult) return;
    for (const next of [result].flat()) {
      if (classOf(next) !== undefined && next !== event && next !== target) yield* this.republish(next, isAsync);
    }
  }
}
