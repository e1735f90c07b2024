import { isClass, messageOf } from '@beanery/support';
import { isDependencyDescriptor, nest, type DependencyDescriptor } from '../api/dependencies';
import { describeValue } from '../diagnostics/arguments';
import { exceptionFor } from '../diagnostics/exceptions';

/**
 * The dependency with its functions called, so that its key is a class, a name or `undefined`.
 * `() => listOf(Key)` is as natural as `listOf(() => Key)`, so a function may give any form.
 */
export function readLate(dependency: DependencyDescriptor): DependencyDescriptor {
  const key: unknown = dependency.key;
  if (dependency.qualifiers?.some((qualifier) => qualifier === undefined)) {
    throw problem(
      'Its qualifier is undefined, which an import cycle causes.',
      'write () => qualified(Key, qualifier).',
    );
  }
  if (key === undefined || typeof key === 'string' || isClass(key)) return dependency;
  if (typeof key !== 'function') {
    throw problem(
      `Its key is ${describeValue(key)}.`,
      'use a class, a token or a bean name; for several, listOf(Key).',
    );
  }
  const late = call(key as () => unknown);
  if (!isDependencyDescriptor(late)) return readLate({ ...dependency, key: late } as DependencyDescriptor);
  const nested = late.shape === 'value' ? undefined : nest(dependency, late);
  if (nested !== undefined) return readLate(nested);
  throw problem(
    `A ${late.shape} cannot be nested in a ${dependency.shape === 'bean' ? 'function' : dependency.shape}.`,
    late.shape === 'value'
      ? 'write value(...) by itself.'
      : 'use one of the two; iterating provider(Key) gives every bean.',
  );
}

function call(late: () => unknown): unknown {
  try {
    return late();
  } catch (cause) {
    throw problem(
      `The function that names its key threw "${messageOf(cause)}".`,
      'make it return a class, a token or a name.',
      cause,
    );
  }
}

function problem(message: string, fix: string, cause?: unknown): Error {
  return exceptionFor({ code: 'unknown-type', message, fix, cause });
}
