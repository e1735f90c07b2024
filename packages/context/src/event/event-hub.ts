import type { Class, ProblemDraft } from '@beanery/core';
import { exceptionFor, type Container } from '@beanery/core/spi';
import { classOf, hasMethod, settle, type Procedure } from '@beanery/support';
import { BeanListeners } from './bean-listeners';
import type { ApplicationEventMulticaster, ApplicationListener, RegisteredListener } from './contracts';
import { eventTypeOf, listenerFor, SimpleApplicationEventMulticaster } from './multicaster';

const MULTICASTER = 'applicationEventMulticaster';

/** A context's events. Until every singleton exists they are held back, so that no listener misses one. */
export class EventHub {
  #multicaster: ApplicationEventMulticaster | undefined;
  readonly #heldBack: unknown[] = [];
  #isClosed = false;
  readonly #beanListeners: BeanListeners;

  constructor(
    private readonly container: Container,
    private readonly parent: () => EventHub | undefined,
  ) {
    this.#beanListeners = new BeanListeners(container, (event, canWait) => this.deliver(event, canWait));
  }

  /** Gives the problems of the listeners whose class is known. */
  check(): ProblemDraft[] {
    return this.#beanListeners.check();
  }

  /** Connects `objects` and the beans that listen, and delivers what has been published so far. */
  *open(objects: readonly ApplicationListener<never>[], canWait: boolean): Procedure<void> {
    const { added, problems } = this.#beanListeners.takeChanges();
    if (problems.length > 0) throw exceptionFor(problems);
    const listeners = [...objects.map((listener) => this.#objectListener(listener)), ...added];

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
    this.#followBeans();
    this.#multicaster?.multicastEvent(event, (error) => {
      this.container.reporter.logger.error(`A listener of ${eventTypeOf(event)?.name ?? 'an event'} failed.`, error);
    });
    this.parent()?.publish(event);
  }

  /** Publishes, awaiting each listener if `canWait`. An event that is held back is not waited for: start-up would hang. */
  *deliver(event: unknown, canWait: boolean): Procedure<void> {
    if (!canWait) return this.publish(event);
    if (this.#holdsBack(event)) return;
    this.#followBeans();
    const multicaster = this.#multicaster as ApplicationEventMulticaster;
    yield* settle(
      (multicaster.multicastEventAsync ?? multicaster.multicastEvent).call(multicaster, event),
      `A listener of ${eventTypeOf(event)?.name ?? 'an event'}`,
    );
    yield* this.parent()?.deliver(event, true) ?? [];
  }

  #followBeans(): void {
    if (!this.#beanListeners.hasChanges) return;
    const { added, removed, problems } = this.#beanListeners.takeChanges();
    for (const listener of removed) this.#multicaster?.removeApplicationListener?.(listener);
    for (const listener of added) this.#multicaster?.addApplicationListener(listener);
    // A running context has no start to fail, and the publisher is not to blame.
    if (problems.length > 0)
      this.container.reporter.logger.error('A listener cannot be connected.', exceptionFor(problems));
  }

  #holdsBack(event: unknown): boolean {
    if (this.#multicaster === undefined && !this.#isClosed) this.#heldBack.push(event);
    return this.#multicaster === undefined || this.#isClosed;
  }

  *#findMulticaster(canWait: boolean): Procedure<ApplicationEventMulticaster> {
    const node = this.container.catalog.named(MULTICASTER);
    if (node === undefined) return new SimpleApplicationEventMulticaster();
    const bean = yield* this.container.create(node, canWait);
    if (hasMethod(bean, 'multicastEvent') && hasMethod(bean, 'addApplicationListener')) return bean;
    throw exceptionFor({
      code: 'wrong-type',
      message: `'${MULTICASTER}' lacks multicastEvent() or addApplicationListener().`,
      bean: MULTICASTER,
      location: node.location,
      fix: 'implement ApplicationEventMulticaster, or extend SimpleApplicationEventMulticaster.',
    });
  }

  #objectListener(listener: ApplicationListener<never>): RegisteredListener {
    const { eventType = Object } = (classOf(listener) ?? {}) as { eventType?: Class };
    const order = hasMethod(listener, 'getOrder') ? Number(listener.getOrder()) : undefined;
    return listenerFor(eventType, order, (event) => listener.onApplicationEvent(event as never));
  }
}
