import { nearestNames } from '@beanery/support';
import { exceptionFor } from './exceptions';
import { SourceSite } from './source-site';

/** Makes the `bad-option` error for a wrong argument, located at the application's call or decorator. */
export function badArgument(message: string, fix: string): Error {
  return exceptionFor({ code: 'bad-option', message, location: new SourceSite().location, fix });
}

/** `method` was given `given`, where it takes what `wanted` describes. */
export function wrongArgument(method: string, given: unknown, wanted: string): Error {
  return badArgument(`${method} is given ${describeValue(given)}.`, `pass ${wanted}.`);
}

/** What kind of thing a value is, without its contents, which may be secret. */
export function describeValue(value: unknown): string {
  if (value === undefined || value === null) return String(value);
  if (Array.isArray(value)) return 'an array';
  if (typeof value === 'function') return 'prototype' in value ? `the class ${value.name}` : 'a function';
  if (typeof value !== 'object') return `a ${typeof value}`;
  const name = (value.constructor as { name?: string } | undefined)?.name ?? 'Object';
  return name === 'Object' ? 'a plain object' : `an instance of ${name}`;
}

/**
 * Throws for an option that is not `known`, and suggests the nearest. The compiler catches a mistyped option only in a
 * literal, and transpile-only compilers never do.
 */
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

export function assertBeanName(name: unknown): void {
  if (typeof name !== 'string')
    throw wrongArgument('A question by name', name, 'a bean name; getBeanNamesForType gives those of a type');
}
