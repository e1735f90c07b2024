import type { Class } from './keys';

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
   * `undefined` when there is no candidate, when no open scope of the bean's kind is running, or when that scope has not
   * been given the value. Several candidates are still an error.
   */
  getIfAvailable(): T | undefined;
  /** Does what `getIfAvailable` does, and also gives `undefined` when no candidate is the single best. */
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
