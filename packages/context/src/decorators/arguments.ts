import type { Class } from '@beanery/core';
import { badArgument, UNDEFINED_KEY, wrongArgument } from '@beanery/core/spi';
import { isClass } from '@beanery/support';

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
