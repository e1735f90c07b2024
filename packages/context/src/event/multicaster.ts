import type { Class } from '@beanery/core';
import { compareOrders } from '@beanery/core/spi';
import { classOf, isThenable, runEagerly, settle, type Procedure } from '@beanery/support';
import type { ApplicationEventMulticaster, RegisteredListener } from './contracts';

/** The class that listeners are chosen by. A primitive has that of its wrapper. */
export function eventTypeOf(event: unknown): Class | undefined {
  return classOf(Object(event));
}

/** Calls the listeners one after the other, in the publisher's own call. */
export class SimpleApplicationEventMulticaster implements ApplicationEventMulticaster {
  readonly #listeners: RegisteredListener[] = [];
  #byType = new WeakMap<Class, readonly RegisteredListener[]>();

  addApplicationListener(listener: RegisteredListener): void {
    this.#listeners.push(listener);
    this.#byType = new WeakMap();
  }

  /** The listeners for `event`, in calling order. */
  getApplicationListeners(event: unknown): readonly RegisteredListener[] {
    const type = eventTypeOf(event);
    let listeners = this.#byType.get(type ?? Object);
    if (listeners === undefined) {
      listeners = this.#listeners
        .filter((listener) => listener.supportsEventType?.(type) ?? true)
        .sort((left, right) => compareOrders(left.order, right.order));
      this.#byType.set(type ?? Object, listeners);
    }
    return listeners;
  }

  multicastEvent(event: unknown, onRejected: (error: unknown) => void = console.error): void {
    for (const listener of this.getApplicationListeners(event)) {
      const result = listener.onApplicationEvent(event);
      if (isThenable(result)) result.then(undefined, onRejected);
    }
  }

  multicastEventAsync(event: unknown): void | Promise<void> {
    return runEagerly(this.#awaitEach(event));
  }

  *#awaitEach(event: unknown): Procedure<void> {
    for (const listener of this.getApplicationListeners(event)) {
      yield* settle(listener.onApplicationEvent(event), 'A listener');
    }
  }
}
