import type {
  AnnotatedMethod,
  AnnotationType,
  BeanHandle,
  Class,
  DefaultListableBeanFactory,
  FactoryDescription,
  ListableBeanFactory,
  Problem,
  ScopeHandle,
  Token,
} from '@beanery/core';
import { builtInToken } from '@beanery/core/spi';
import type { PropertyDescription } from '../env/description';
import type { Environment } from '../env/environment';
import type { ApplicationEventPublisher } from '../event/contracts';
import type { ResourceLoader } from '../io/resource-loader';
import type { MessageSource } from '../message/message-source';

/** Everything that a context knows of itself, as plain JSON. Values that look secret are masked. */
export interface ContextDescription extends FactoryDescription {
  readonly warnings: Problem[];
  /** What may be meant, but often is not. Hints are never logged, and never stop a start. */
  readonly hints?: Problem[];
  readonly profiles: string[];
  readonly properties: PropertyDescription[];
}

/** What beans may ask of the context that they live in. */
export interface ApplicationContext
  extends ListableBeanFactory, ApplicationEventPublisher, MessageSource, ResourceLoader {
  getEnvironment(): Environment;
  getParent(): ApplicationContext | undefined;
  getBeanFactory(): DefaultListableBeanFactory;
  /** Each use of the annotation on a method of this context's beans, in registration order. It creates no bean. */
  getAnnotatedMethods<Attributes>(annotation: AnnotationType<Attributes>): AnnotatedMethod<Attributes>[];
  /** This context's beans of the type, private ones too, in registration order. It creates no bean. */
  getBeanHandles<T>(type: Class<T>): BeanHandle<T>[];
  /** Runs `action` in a new request scope, which follows every `await` and is closed however `action` ends. */
  runInScope<R>(action: (scope: ScopeHandle) => R): Promise<Awaited<R>>;
  /** Opens a scope without making it the current one; its `run` does that. The caller closes it. */
  openScope(name?: string): ScopeHandle;
  /** Describes the beans, their dependencies, advice and problems, and the configuration. It creates no application bean. */
  describe(): ContextDescription;
  /**
   * Stops and destroys the beans, dependents first. Synchronous hooks have run when it returns, unless an async one
   * precedes them. Every hook runs; failures reject as one `AggregateError`. Closing twice is harmless.
   */
  close(): Promise<void>;
}
/** Injects the context itself. */
export const ApplicationContext: Token<ApplicationContext> = builtInToken('ApplicationContext');

/** Given its context before it is initialised. */
export interface ApplicationContextAware {
  setApplicationContext(context: ApplicationContext): void;
}
