import { types } from 'node:util';
import { assertKnownOptions, badArgument, Duration, type Class } from 'beanery';
import { LONGEST_DELAY, type BackOff } from './back-off';
import { countOf, type Resolver } from './coverage';

/** The options of `@Retryable`. A duration is milliseconds or text such as `'5s'`. Any number may be a placeholder. */
export interface RetryOptions {
  /** How often to try again after the first attempt. Default: 3. */
  readonly maxRetries?: number | string;
  /** The wait before the first retry. Default: one second. */
  readonly delay?: number | string;
  /** Each wait is this many times the one before. Default: 1. */
  readonly multiplier?: number | string;
  /** No wait is longer than this. */
  readonly maxDelay?: number | string;
  /** Moves each wait at random by up to this duration, though never below `delay`. It grows with the multiplier. */
  readonly jitter?: number | string;
  /** Retries only an error that is of one of these classes, or has a `cause` that is. */
  readonly includes?: Class | readonly Class[];
  /** Never retries an error that is of one of these classes, or has a `cause` that is. */
  readonly excludes?: Class | readonly Class[];
  /** Retries only an error for which this is true. It is asked after `includes` and `excludes`. */
  predicate?(error: unknown): boolean;
}

/** {@link RetryOptions} with their placeholders and defaults filled in. */
export interface RetryPolicy extends BackOff {
  readonly maxRetries: number;
  accepts(error: unknown): boolean;
}

const OPTIONS = ['maxRetries', 'delay', 'multiplier', 'maxDelay', 'jitter', 'includes', 'excludes', 'predicate'];

/** Checks what can be checked without a context. */
export function assertRetryOptions(options: RetryOptions): void {
  assertKnownOptions('@Retryable', options, OPTIONS);
  for (const option of ['includes', 'excludes'] as const) {
    // Read as absent, a class that an import cycle has left undefined would have every error retried.
    if (option in options && options[option] === undefined) {
      throw badArgument(
        `@Retryable has undefined for ${option}.`,
        'pass a class, or leave the option out. A class is undefined if two files import each other.',
      );
    }
    if (classesOf(options[option]).every((type) => typeof type === 'function' && type.prototype !== undefined))
      continue;
    throw badArgument(
      `@Retryable has something other than a class in ${option}.`,
      'list classes of errors, or use predicate.',
    );
  }
  const { predicate } = options;
  if (isErrorClass(predicate)) {
    throw badArgument('The predicate of @Retryable is a class of errors.', 'give it as includes.');
  }
  if (predicate === undefined || (typeof predicate === 'function' && !types.isAsyncFunction(predicate))) return;
  throw badArgument(
    'The predicate of @Retryable is not a synchronous function.',
    'pass one that returns true or false.',
  );
}

export function retryPolicyOf(options: RetryOptions, resolver: Resolver): RetryPolicy {
  function durationOf(option: 'delay' | 'maxDelay' | 'jitter', fallback: number): number {
    const duration = resolver.resolve(options[option] ?? fallback, Duration);
    if (duration >= 0 && duration <= LONGEST_DELAY) return duration;
    throw badArgument(`${option} must be from 0 to 24 days, but is ${duration} ms.`, 'correct it.');
  }
  const maxDelay = durationOf('maxDelay', LONGEST_DELAY);
  const multiplier = resolver.resolve(options.multiplier ?? 1, Number);
  if (!(multiplier >= 1)) throw badArgument(`multiplier must be 1 or more, but is ${multiplier}.`, 'raise it.');
  const [includes, excludes] = [classesOf(options.includes), classesOf(options.excludes)];
  return {
    maxRetries: countOf('maxRetries', options.maxRetries ?? 3, 0, resolver),
    delay: Math.min(durationOf('delay', 1000), maxDelay),
    jitter: durationOf('jitter', 0),
    maxDelay,
    multiplier,
    accepts: (error) =>
      !isCausedBy(error, excludes) &&
      (includes.length === 0 || isCausedBy(error, includes)) &&
      (options.predicate === undefined || options.predicate(error)),
  };
}

function classesOf(option: Class | readonly Class[] = []): Class[] {
  return [option].flat();
}

function isErrorClass(value: unknown): boolean {
  return value === Error || (typeof value === 'function' && value.prototype instanceof Error);
}

function isCausedBy(error: unknown, classes: readonly Class[]): boolean {
  return classes.some((type) => causesOf(error).some((cause) => cause instanceof type));
}

/** The error and its chain of causes. A set ends the walk even where that chain is a circle. */
export function causesOf(error: unknown): unknown[] {
  const chain = new Set([error]);
  for (const link of chain) chain.add((link as Error | undefined)?.cause);
  return [...chain];
}
