import type { BeanDefinition, BeanDefinitionRegistry } from './bean-definition';
import type { BeanPostProcessor } from './extension-points';
import { token, type Class, type Token } from './keys';
import type { BeanScope } from './scopes';

/** Options of `getBean`. */
export interface GetBeanOptions {
  /** Replace the leading arguments of a prototype's constructor or factory method. */
  readonly args?: readonly unknown[];
}

/** Looks beans of one key up on demand. Iterating gives all of them, in order. */
export interface ObjectProvider<T> extends Iterable<T> {
  /** Any `args` replace the leading arguments of a prototype's constructor or factory method. */
  getObject(...args: unknown[]): T;
  getObjectAsync(...args: unknown[]): Promise<T>;
  /**
   * `undefined` when there is no candidate, when no scope of the bean's kind is running, or when that scope has not
   * been given the value. Several candidates are still an error.
   */
  getIfAvailable(): T | undefined;
  /** Like `getIfAvailable`, but `undefined` too when no candidate is the single best. */
  getIfUnique(): T | undefined;
}

/** Gives beans by class, token or name. */
export interface BeanLookup {
  /**
   * Returns the bean for `key`, creating it if that needs no waiting.
   * For a lazy or prototype bean with async set-up, use {@link getBeanAsync}.
   */
  getBean<T>(key: Class<T>, options?: GetBeanOptions): T;
  getBean<T>(name: string, type: Class<T>): T;
  getBean(name: string, options?: GetBeanOptions): unknown;
  /** Awaits the bean's async factory and init methods, and those of its dependencies. */
  getBeanAsync<T>(key: Class<T>, options?: GetBeanOptions): Promise<T>;
  getBeanAsync<T>(name: string, type: Class<T>): Promise<T>;
  getBeanAsync(name: string, options?: GetBeanOptions): Promise<unknown>;
}

/** The read side of a container. */
export interface BeanFactory extends BeanLookup {
  getBeanProvider<T>(key: Class<T>): ObjectProvider<T>;
  /** This container's beans of the type, by name, in registration order. A parent's are not included. */
  getBeansOfType<T>(type: Class<T>): Map<string, T>;
  getBeanNamesForType(type: Class): string[];
  getBeanDefinitionNames(): string[];
  /** The other names of the bean that `name` refers to. */
  getAliases(name: string): string[];
  containsBean(name: string): boolean;
  isSingleton(name: string): boolean;
  isPrototype(name: string): boolean;
  /** `undefined` for a factory product whose type is not declared and that has not been made yet. */
  getType(name: string): Class | undefined;
}
/** Injects the container's own factory. */
export const BeanFactory: Token<BeanFactory> = token('BeanFactory');

/** A factory that can still be configured; what factory post-processors receive. */
export interface ConfigurableListableBeanFactory extends BeanFactory, BeanDefinitionRegistry {
  /** Adds a finished object. The container neither initialises nor destroys it. */
  registerSingleton(name: string, bean: unknown): void;
  /** Without `scope`, declares a scope that `openScope(name)` opens, like `request`. */
  registerScope(name: string, scope?: BeanScope): void;
  addBeanPostProcessor(processor: BeanPostProcessor): void;
  /** A copy of the definition with its parents' settings filled in. */
  getMergedBeanDefinition(name: string): BeanDefinition;
  /** Injects the `@Autowired` and `@Value` members of an object made elsewhere. */
  autowireBean<T extends object>(bean: T): T;
  /** Runs the destroy callbacks of a prototype, or of an object made elsewhere. */
  destroyBean(bean: object): Promise<void>;
  destroyBean(name: string, bean: object): Promise<void>;
}

/** Where warnings, and errors that no caller can receive, are written. */
export interface Logger {
  warn(message: string): void;
  error(message: string, error?: unknown): void;
}
