import { hasMethod, isObject } from '@beanery/support';
import type { BeanDefinition } from '../api/bean-definition';
import type { Closer } from './convention';
import { inferredCloserOf, namedCloserOf } from './libraries';

/** The value of `destroyMethodName` that asks for a dispose symbol, `close` or `shutdown`. */
export const INFERRED_DESTROY_METHOD = '(inferred)';

/** What a definition says about its destroy method. */
export type DestroySettings = Pick<BeanDefinition, 'destroyMethodName' | 'enforceDestroyMethod'>;

// Node 20 defines the two symbols in its main realm only; these are the values that it gives them.
const DISPOSERS: readonly symbol[] = [
  ((Symbol as { asyncDispose: symbol }).asyncDispose ??= Symbol.for('nodejs.asyncDispose')),
  ((Symbol as { dispose: symbol }).dispose ??= Symbol.for('nodejs.dispose')),
];

const CLOSE_METHODS = ['close', 'shutdown'];

// These names mean other things too, so they are suggested and never called. The gentler ones come first.
const LIKELY_CLOSE_METHODS = ['release', 'end', 'quit', 'dispose', 'destroy', 'disconnect', '$disconnect', 'terminate'];

/**
 * How `instance` is closed, or undefined if nothing closes it. Two instances of one class can get different answers,
 * so ask about each, and ask again when the time comes to close it.
 */
export function closerOf(instance: unknown, settings: DestroySettings): Closer | undefined {
  if (!isObject(instance)) return undefined;
  const { destroyMethodName: named, enforceDestroyMethod } = settings;
  if (named === INFERRED_DESTROY_METHOD)
    return inferredCloserOf(instance, disposerOf(instance) ?? CLOSE_METHODS.find((name) => hasMethod(instance, name)));
  if (named && hasMethod(instance, named)) return namedCloserOf(instance, named);
  const isUnnamed = named === undefined || (named !== '' && enforceDestroyMethod === false);
  const disposer = isUnnamed ? disposerOf(instance) : undefined;
  return disposer && inferredCloserOf(instance, disposer);
}

/** The method that probably closes `instance`, if its destroy method was left to inference and none was found. */
export function overlookedCloseMethodOf(instance: unknown, settings: DestroySettings): string | undefined {
  if (settings.destroyMethodName !== INFERRED_DESTROY_METHOD) return undefined;
  const method = LIKELY_CLOSE_METHODS.find((name) => hasMethod(instance, name));
  return method !== undefined && closerOf(instance, settings) === undefined ? method : undefined;
}

function disposerOf(instance: object): symbol | undefined {
  return DISPOSERS.find((name) => hasMethod(instance, name));
}
