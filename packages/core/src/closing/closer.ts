import { hasMethod, isObject } from '@beanery/support';
import type { BeanDefinition } from '../api/bean-definition';
import type { Convention, ReportForced } from './convention';
import { redisClient, sendsCommands } from './redis';
import { writableStream } from './streams';

/** The value of `destroyMethodName` that asks for a dispose symbol, `close` or `shutdown`. */
export const INFERRED_DESTROY_METHOD = '(inferred)';

/** What a definition says about its destroy method. */
export type DestroySettings = Pick<BeanDefinition, 'destroyMethodName' | 'enforceDestroyMethod'>;

/** How one object is closed. */
export interface Closer {
  /** The destroy method. It is called without arguments, unless there is a `close`. */
  readonly method: string | symbol;
  /** Closes the object in the way that its library requires, and may return a promise. */
  readonly close?: (reportForced: ReportForced) => unknown;
}

// Node 20 defines the two symbols in its main realm only; these are the values that it gives them.
const DISPOSERS: readonly symbol[] = [
  ((Symbol as { asyncDispose: symbol }).asyncDispose ??= Symbol.for('nodejs.asyncDispose')),
  ((Symbol as { dispose: symbol }).dispose ??= Symbol.for('nodejs.dispose')),
];

const CONVENTIONS: readonly Convention[] = [redisClient, writableStream];

/**
 * How `instance` is closed, or undefined if nothing closes it. Two instances of one class can get different answers,
 * so ask about each, and ask again when the time comes to close it.
 */
export function closerOf(instance: unknown, settings: DestroySettings): Closer | undefined {
  if (!isObject(instance)) return undefined;
  const { destroyMethodName: named, enforceDestroyMethod } = settings;
  if (named === INFERRED_DESTROY_METHOD) return inferredCloserOf(instance, closeMethodOf(instance));
  if (named && hasMethod(instance, named)) {
    const convention = CONVENTIONS.find((each) => each.method === named && each.matches(instance));
    return convention ? following(convention, instance) : { method: named };
  }
  const isUnnamed = named === undefined || (named !== '' && enforceDestroyMethod === false);
  const disposer = isUnnamed ? disposerOf(instance) : undefined;
  return disposer && inferredCloserOf(instance, disposer);
}

function disposerOf(instance: object): symbol | undefined {
  return DISPOSERS.find((name) => hasMethod(instance, name));
}

function closeMethodOf(instance: object): string | symbol | undefined {
  const method = disposerOf(instance) ?? ['close', 'shutdown'].find((name) => hasMethod(instance, name));
  return method === 'shutdown' && sendsCommands(instance) ? undefined : method;
}

function inferredCloserOf(instance: object, method: string | symbol | undefined): Closer | undefined {
  const convention = CONVENTIONS.find((each) => each.matches(instance));
  if (convention && (method === undefined || convention.replaces(instance, method)))
    return following(convention, instance);
  return method === undefined ? undefined : { method };
}

function following(convention: Convention, instance: object): Closer {
  return { method: convention.method, close: (reportForced) => convention.close(instance, reportForced) };
}
