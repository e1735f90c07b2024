import type { Class, ProblemDraft } from '@beanery/core';
import { asBean, classInfo, exceptionFor, rankOf, type Bean, type Container } from '@beanery/core/spi';
import { classOf, hasMethod, isThenable, runEagerly, settle, waitFor, type Procedure } from '@beanery/support';
import type { ApplicationEventMulticaster, ApplicationListener, RegisteredListener } from './contracts';
import { listenerMethodsOf, mayListen, type ListenerMethod } from './listener-methods';
import { eventTypeOf, SimpleApplicationEventMulticaster } from './multicaster';

const MULTICASTER = 'applicationEventMulticaster';

/** A context's events. Until every singleton exists they are held back, so that no listener misses one. */
export class EventHub {
  #multicaster: ApplicationEventMulticaster | undefined;
  readonly #heldBack: unknown[] = [];
  #isClosed = false;
  /** For each bean that listens, the names of the methods that the multicaster has been given. */
  readonly #connected = new WeakMap<Bean, Set<string | symbol>>();
  #connectedAt = -1;
  /** Singletons that a factory has yet to make. Only then does their class show. */
  #unmade: Bean[] = [];

  constructor(
    private readonly container: Container,
    private readonly parent: () => EventHub | undefined,
  ) {}

  /** The faults of the listeners whose class is known. */
  check(): ProblemDraft[] {
    const problems: ProblemDraft[] = [];
    for (const node of this.container.catalog.nodesInFocus) this.#methodsOf(asBean(node), problems);
    return problems;
  }

  /** Connects `added` and the beans that listen, and delivers what has been published so far. */
  *open(added: readonly ApplicationListener<never>[], canWait: boolean): Procedure<void> {
    const listeners = [...added.map((listener) => this.#objectListener(listener)), ...this.#newListeners()];

    const multicaster = yield* this.#findMulticaster(canWait);
    for (const listener of listeners) multicaster.addApplicationListener(listener);
    this.#multicaster = multicaster;
    for (const event of this.#heldBack.splice(0)) yield* this.deliver(event, canWait);
  }

  /** Before {@link open}, a listener is passed to that instead. */
  addListener(listener: ApplicationListener<never>): void {
    this.#multicaster?.addApplicationListener(this.#objectListener(listener));
  }

  close(): void {
    this.#isClosed = true;
  }

  publish(event: unknown): void {
    if (this.#holdsBack(event)) return;
    this.#connectLatecomers();
    this.#multicaster?.multicastEvent(event, (error) => {
      this.container.reporter.logger.error(`A listener of ${eventTypeOf(event)?.name ?? 'an event'} failed.`, error);
    });
    this.parent()?.publish(event);
  }

  /** Publishes, awaiting each listener if `canWait`. An event that is held back is not waited for: start-up would hang. */
  *deliver(event: unknown, canWait: boolean): Procedure<void> {
    if (!canWait) return this.publish(event);
    if (this.#holdsBack(event)) return;
    this.#connectLatecomers();
    const multicaster = this.#multicaster as ApplicationEventMulticaster;
    yield* settle(
      (multicaster.multicastEventAsync ?? multicaster.multicastEvent).call(multicaster, event),
      'A listener',
    );
    yield* this.parent()?.deliver(event, true) ?? [];
  }

  #connectLatecomers(): void {
    if (this.#connectedAt === this.container.catalog.epoch && !this.#unmade.some(({ ready }) => ready)) return;
    for (const listener of this.#newListeners()) this.#multicaster?.addApplicationListener(listener);
  }

  /** The listeners of the beans that have been defined, or made, since the last call. */
  #newListeners(): RegisteredListener[] {
    const { catalog } = this.container;
    const beans = this.#connectedAt === catalog.epoch ? this.#unmade : catalog.nodesInFocus.map(asBean);
    const problems: ProblemDraft[] = [];
    const listeners: RegisteredListener[] = [];
    for (const bean of beans) {
      const methods = this.#methodsOf(bean, problems);
      if (methods.length === 0) continue;
      const known = this.#connected.get(bean) ?? new Set();
      for (const method of methods)
        if (!known.has(method.member.name)) listeners.push(this.#beanListener(bean, method));
      this.#connected.set(bean, new Set([...known, ...methods.map(({ member }) => member.name)]));
    }
    this.#connectedAt = catalog.epoch;
    this.#unmade = beans.filter(({ ready, constructed, scope }) => !ready && !constructed && scope === 'singleton');
    if (problems.length === 0) return listeners;
    // A running context has no start to fail, and the publisher is not to blame.
    if (this.#multicaster === undefined) throw exceptionFor(problems);
    this.container.reporter.logger.error('A listener cannot be connected.', exceptionFor(problems));
    return listeners;
  }

  #holdsBack(event: unknown): boolean {
    if (this.#multicaster === undefined && !this.#isClosed) this.#heldBack.push(event);
    return this.#multicaster === undefined || this.#isClosed;
  }

  *#findMulticaster(canWait: boolean): Procedure<ApplicationEventMulticaster> {
    const node = this.container.catalog.named(MULTICASTER);
    if (node === undefined) return new SimpleApplicationEventMulticaster();
    const bean = yield* this.container.create(asBean(node), canWait);
    if (hasMethod(bean, 'multicastEvent') && hasMethod(bean, 'addApplicationListener')) return bean;
    throw exceptionFor({
      code: 'wrong-type',
      message: `'${MULTICASTER}' lacks multicastEvent() or addApplicationListener().`,
      bean: MULTICASTER,
      location: node.location,
      fix: 'implement ApplicationEventMulticaster, or extend SimpleApplicationEventMulticaster.',
    });
  }

  /** A factory's product listens as its actual class does, once it exists. */
  #methodsOf(bean: Bean, problems: ProblemDraft[]): ListenerMethod[] {
    const type = (bean.ready && !bean.constructed ? classOf(bean.value) : undefined) ?? bean.type;
    const shape = bean.ready ? bean.value : bean.prototype;
    if (!mayListen(shape, type)) return [];
    const report = (problem: ProblemDraft): number =>
      problems.push({ ...problem, bean: bean.beanName, path: undefined });
    return listenerMethodsOf(shape, type, report);
  }

  #objectListener(listener: ApplicationListener<never>): RegisteredListener {
    const { eventType = Object } = (classOf(listener) ?? {}) as { eventType?: Class };
    const order = hasMethod(listener, 'getOrder') ? Number(listener.getOrder()) : undefined;
    return listenerFor(eventType, order, (event) => listener.onApplicationEvent(event as never));
  }

  #beanListener(bean: Bean, method: ListenerMethod): RegisteredListener {
    const order = method.order ?? rankOf(bean, bean.value).order;
    const deliver = (event: unknown): void | Promise<void> => runEagerly(this.#call(bean, method, event));
    const { eventType, dispatch } = method;
    return listenerFor(eventType, order, dispatch === undefined ? deliver : (event) => dispatch(() => deliver(event)));
  }

  *#call(bean: Bean, { member, accepts, publishesResult }: ListenerMethod, event: unknown): Procedure<void> {
    const { container } = this;
    if (!bean.ready && container.state === 'destroying') return;
    if (container.catalog.named(bean.name) !== bean) return;
    if (accepts !== undefined) {
      const verdict: unknown = accepts(event, (name) => container.lookups.get(name, undefined, undefined));
      if (!(isThenable(verdict) ? yield* waitFor(verdict, 'A condition') : verdict)) return;
    }
    // A listener that can be made at once is, so that its failure reaches the publisher.
    const waits = !bean.ready && container.needsWaiting(bean);
    const target = (waits ? yield* container.create(bean, true) : container.obtain(bean, {})) as Record<
      string | symbol,
      unknown
    >;
    const listen = (member.privateAccess?.get?.(target) ?? target[member.name]) as (event: unknown) => unknown;
    const returned = listen.call(target, event);
    const isAsync = returned !== target && hasMethod(returned, 'then');
    const result = isAsync ? yield* waitFor(returned as PromiseLike<unknown>, 'A listener') : returned;
    if (!publishesResult) return;
    for (const next of [result].flat()) {
      if (classOf(next) !== undefined && next !== event && next !== target) yield* this.deliver(next, isAsync);
    }
  }
}

function listenerFor(
  eventType: Class,
  order: number | undefined,
  call: (event: unknown) => unknown,
): RegisteredListener {
  const known = new WeakMap<Class, boolean>();
  function supportsEventType(type: Class | undefined): boolean {
    if (eventType === Object || type === undefined) return eventType === Object;
    if (!known.has(type)) known.set(type, classInfo(type).keys.includes(eventType));
    return known.get(type) as boolean;
  }
  return {
    order,
    supportsEventType,
    onApplicationEvent: (event) => (supportsEventType(eventTypeOf(event)) ? call(event) : undefined),
  };
}
