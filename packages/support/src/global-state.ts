/** Gives the value that every copy of Beanery in the process keeps under `name`. A new shape needs a new name. */
export function globalState<T>(name: string, create: () => T): T {
  return ((globalThis as Record<symbol, T | undefined>)[Symbol.for(`beanery.${name}`)] ??= create());
}
