import type { DependencyDescriptor } from './dependencies';
import type { Class } from './keys';

/** Options of `getBean`. */
export interface GetBeanOptions {
  /** Replace the leading arguments of a prototype's constructor or factory method. */
  readonly args?: readonly unknown[];
}

/** Gives beans by class, token or name. */
export interface BeanLookup {
  /**
   * Returns the bean for `key`, creating it if that needs no waiting.
   * For a lazy or prototype bean with async set-up, use {@link getBeanAsync}.
   */
  getBean<T>(key: Class<T>, options?: GetBeanOptions): T;
  /** Gives what a dependency such as `qualified(Key, 'q')`, `listOf(Key)` or `optional(Key)` would inject. */
  getBean<T>(dependency: DependencyDescriptor<T>, options?: GetBeanOptions): T;
  getBean<T>(name: string, type: Class<T>): T;
  getBean(name: string, options?: GetBeanOptions): unknown;
  /** Awaits the bean's async factory and init methods, and those of its dependencies. */
  getBeanAsync<T>(key: Class<T>, options?: GetBeanOptions): Promise<T>;
  getBeanAsync<T>(dependency: DependencyDescriptor<T>, options?: GetBeanOptions): Promise<T>;
  getBeanAsync<T>(name: string, type: Class<T>): Promise<T>;
  getBeanAsync(name: string, options?: GetBeanOptions): Promise<unknown>;
}

/** A bean that has not been asked for yet. */
export interface BeanHandle<T> {
  readonly beanName: string;
  getBean(): T;
  getBeanAsync(): Promise<T>;
}
