import type { ApplicationContext } from '../application/application-context';

/** An optional base for events; any class can be one. */
export class ApplicationEvent<Source = unknown> {
  /** When the event was made, in milliseconds since 1970. */
  readonly timestamp: number = Date.now();

  constructor(readonly source: Source) {}
}

/** The base of the events that a context publishes about itself. A parent receives its children's too. */
export abstract class ApplicationContextEvent extends ApplicationEvent<ApplicationContext> {
  getApplicationContext(): ApplicationContext {
    return this.source;
  }
}

/** Every eager singleton exists, and the `SmartLifecycle` beans have started. */
export class ContextRefreshedEvent extends ApplicationContextEvent {}
/** `start()` has started the `Lifecycle` beans. */
export class ContextStartedEvent extends ApplicationContextEvent {}
/** `stop()` has stopped the `Lifecycle` beans. */
export class ContextStoppedEvent extends ApplicationContextEvent {}
/** The context begins to close. No bean has been stopped or destroyed yet. */
export class ContextClosedEvent extends ApplicationContextEvent {}
