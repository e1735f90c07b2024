import { exceptionFor } from './exceptions';
import { SourceSite } from './source-site';

/** The error for a call of Beanery with a wrong argument, located at the caller. */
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
