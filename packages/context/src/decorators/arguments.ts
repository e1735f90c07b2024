import type { Class } from '@beanery/core';
import { badArgument, isClass, nearestNames, UNDEFINED_KEY, wrongArgument } from '@beanery/core/internal';

export { badArgument };

/** The compiler catches a mistyped option only in a literal, and transpile-only compilers never do. */
export function assertKnownOptions(owner: string, options: object, known: readonly string[]): void {
  if (typeof options !== 'object' || options === null || Array.isArray(options)) {
    throw wrongArgument(owner, options, `an object with any of: ${known.join(', ')}`);
  }
  for (const name of Object.keys(options)) {
    if (known.includes(name)) continue;
    const [nearest] = nearestNames(name, known);
    const fix = nearest === undefined ? `use one of: ${known.join(', ')}.` : `did you mean "${nearest}"?`;
    throw badArgument(`${owner} has no option "${name}".`, fix);
  }
}

export function assertClasses(owner: string, values: readonly unknown[]): asserts values is readonly Class[] {
  const position = values.findIndex((value) => !isClass(value));
  if (position < 0) return;
  const isUndefined = values[position] === undefined;
  throw badArgument(
    `Argument ${position + 1} of ${owner} is ${isUndefined ? 'undefined, which an import cycle causes' : 'not a class or token'}.`,
    isUndefined ? 'move it to a file that does not import this one.' : 'pass the class or token itself.',
  );
}

/** An entry that an import cycle has left undefined is marked, or the parameter's own type would be taken for it. */
export function withInjectList<Options extends { readonly inject?: readonly unknown[] }>(
  owner: string,
  options: Options,
): Options {
  const { inject } = options;
  if (inject === undefined) return options;
  if (!Array.isArray(inject))
    throw wrongArgument(`The option "inject" of ${owner}`, inject, 'a list, as in inject: [Key]');
  return inject.includes(undefined)
    ? { ...options, inject: inject.map((each: unknown) => each ?? UNDEFINED_KEY) }
    : options;
}
