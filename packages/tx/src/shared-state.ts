/** Gives a value that every copy of Beanery in the process shares, so that a library's copy sees the same transactions. */
export function sharedState<T>(name: string, create: () => T): T {
  return ((globalThis as Record<symbol, T | undefined>)[Symbol.for(`beanery.tx.${name}.v1`)] ??= create());
}
