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
