import type { Class } from '@beanery/core';
import { classInfo, ownCopyOf, ordering } from '@beanery/core/spi';
import { appendTo, classOf, isThenable, runEagerly, settle, type Procedure } from '@beanery/support';
import type { ApplicationEventMulticaster, RegisteredListener } from './contracts';

/** Gives the class that listeners are chosen by. A primitive has that of its wrapper. */
export function eventTypeOf(event: unknown): Class | undefined {
  return classOf(Object(event));
}

/** The class that each of the context's own listeners wants, which lets a multicaster index them. */
const wantedTypes = new WeakMap<RegisteredListener, Class>();

/** Makes a listener that passes the events of one class, or with `Object` all events, to `call`. */
export function listenerFor(
  wantedType: Class,
  order: number | undefined,
  call: (event: unknown) => unknown,
): RegisteredListener {
  const eventType = ownCopyOf(wantedType);
  const supportsEventType = (type: Class | undefined): boolean =>
    eventType === Object || (type !== undefined && classInfo(type).keys.includes(eventType));
  const listener: RegisteredListener = {
    order,
    supportsEventType,
    onApplicationEvent: (event) => (supportsEventType(eventTypeOf(event)) ? call(event) : undefined),
  };
  wantedTypes.set(listener, eventType);
  return listener;
}

interface Registration {
  readonly listener: RegisteredListener;
  readonly position: number;
}

/** Calls the listeners one after the other, in the publisher's own call. */
export class SimpleApplicationEventMulticaster implements ApplicationEventMulticaster {
  /** The listeners by the class that they want. Those that have to be asked are under `Object`. */
  readonly #byWantedType = new Map<Class, Registration[]>();
  #byEventType = new WeakMap<Class, readonly RegisteredListener[]>();
  #count = 0;

  addApplicationListener(listener: RegisteredListener): void {
    appendTo(this.#byWantedType, wantedTypes.get(listener) ?? Object, { listener, position: this.#count++ });
    this.#byEventType = new WeakMap();
  }

  removeApplicationListener(listener: RegisteredListener): void {
    const type = wantedTypes.get(listener) ?? Object;
    const rest = this.#byWantedType.get(type)?.filter((each) => each.listener !== listener) ?? [];
    if (rest.length > 0) this.#byWantedType.set(type, rest);
    else this.#byWantedType.delete(type);
    this.#byEventType = new WeakMap();
  }

  /** Gives the listeners for `event`, in calling order. */
  getApplicationListeners(event: unknown): readonly RegisteredListener[] {
    const type = eventTypeOf(event);
    let listeners = this.#byEventType.get(type ?? Object);
    if (listeners === undefined) {
      listeners = [...new Set([Object, ...(type === undefined ? [] : classInfo(type).keys)])]
        .flatMap((key) => this.#byWantedType.get(key) ?? [])
        .filter(({ listener }) => listener.supportsEventType?.(type) ?? true)
        .sort(
          (left, right) =>
            ordering.compare(left.listener.order, right.listener.order) || left.position - right.position,
        )
        .map(({ listener }) => listener);
      this.#byEventType.set(type ?? Object, listeners);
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
