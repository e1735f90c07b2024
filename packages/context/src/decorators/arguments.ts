import type { Class } from '@beanery/core';
import { exceptionFor, isClass, nearestNames, SourceSite } from '@beanery/core/internal';

/** The error for a call of Beanery with a wrong argument, located at the caller. */
export function badArgument(message: string, fix: string): Error {
  return exceptionFor({ code: 'bad-option', message, location: new SourceSite().location, fix });
}

/** The compiler catches a mistyped option only in a literal, and transpile-only compilers never do. */
export function assertKnownOptions(owner: string, options: object, known: readonly string[]): void {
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
