import { exceptionFor } from '../diagnostics/exceptions';

/** A pause in {@link Work}. */
export interface Wait {
  readonly promise: PromiseLike<unknown>;
  /** The subject of "... needs waiting", such as `Module src/app.mjs`. */
  readonly what: string;
}

/** A procedure written once for both `refresh` and `refreshAsync`. It pauses with `yield* waitFor(...)`. */
export type Work<T> = Generator<Wait, T, unknown>;

export function* waitFor<T>(promise: PromiseLike<T>, what: string): Work<T> {
  return (yield { promise, what }) as T;
}

/** Waits for `result` only if it is a thenable. */
export function* settle(result: unknown, what: string): Work<void> {
  if (isThenable(result)) yield { promise: result, what };
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as Partial<PromiseLike<unknown>> | null | undefined)?.then === 'function';
}

/** Runs `work` without waiting: a pause becomes an error, and its promise goes to `abandon`. */
export function runSync<T>(work: Work<T>, fix: string, abandon?: (settled: Promise<unknown>) => void): T {
  let step = work.next();
  while (!step.done) {
    const settled = Promise.allSettled([step.value.promise]);
    abandon?.(settled);
    step = work.throw(exceptionFor({ code: 'needs-waiting', message: `${step.value.what} needs waiting.`, fix }));
  }
  return step.value;
}

/** Runs `work`, synchronously up to its first pause. */
export async function runAsync<T>(work: Work<T>): Promise<T> {
  const step = work.next();
  return step.done ? step.value : finish(work, step.value);
}

/** As {@link runAsync}, but work that never pauses returns, or throws, without a promise. */
export function runEagerly(work: Work<void>): Promise<void> | undefined {
  const step = work.next();
  return step.done ? undefined : finish(work, step.value);
}

async function finish<T>(work: Work<T>, first: Wait): Promise<T> {
  let step: IteratorResult<Wait, T> = { done: false, value: first };
  while (!step.done) {
    const [outcome]: PromiseSettledResult<unknown>[] = await Promise.allSettled([step.value.promise]);
    step = outcome.status === 'fulfilled' ? work.next(outcome.value) : work.throw(outcome.reason);
  }
  return step.value;
}
