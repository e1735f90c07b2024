import type { Class, Token } from '@beanery/core';
import { builtInToken } from '@beanery/core/spi';

/** Sends events to the listeners of a context, and then of its parent. */
export interface ApplicationEventPublisher {
  /** Calls each listener in order. An error that one throws reaches the caller; a rejection is logged. */
  publishEvent(event: unknown): void;
  /** Awaits each listener before the next, and rejects with the first failure. */
  publishEventAsync(event: unknown): Promise<void>;
}
/** Injects the context's {@link ApplicationEventPublisher}. */
export const ApplicationEventPublisher: Token<ApplicationEventPublisher> = builtInToken('ApplicationEventPublisher');

/** Given the context's publisher before it is initialised. */
export interface ApplicationEventPublisherAware {
  setApplicationEventPublisher(publisher: ApplicationEventPublisher): void;
}

/** Receives every event, or with `static eventType` on its class, the instances of that class. */
export interface ApplicationListener<Event = unknown> {
  onApplicationEvent(event: Event): unknown;
}

/** A listener as a multicaster receives it. It ignores the events that are not for it. */
export interface RegisteredListener extends ApplicationListener {
  /** Lower comes first, and `undefined` last. */
  readonly order?: number;
  /** Lets a multicaster skip it. `type` is `undefined` for a plain object. */
  supportsEventType?(type: Class | undefined): boolean;
}

/** Decides how events reach listeners. A context uses the bean named `applicationEventMulticaster`, if there is one. */
export interface ApplicationEventMulticaster {
  addApplicationListener(listener: RegisteredListener): void;
  /** Called when the definition of a bean that listens is removed. Without it, that listener stays and does nothing. */
  removeApplicationListener?(listener: RegisteredListener): void;
  /** Serves `publishEvent`. `onRejected` is for the failures that the publisher cannot receive. */
  multicastEvent(event: unknown, onRejected?: (error: unknown) => void): void;
  /** Serves `publishEventAsync`. It returns a promise only if it has to wait, so that closing can stay synchronous. */
  multicastEventAsync?(event: unknown): void | Promise<void>;
}
