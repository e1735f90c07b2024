import { isThenable } from './objects';

/** A pause in {@link Procedure}. */
interface Wait {
  readonly promise: PromiseLike<unknown>;
  /** The subject of "... needs waiting", such as `Module src/app.mjs`. */
  readonly what: string;
}

/** Code that is written once for callers who can wait and callers who cannot. It pauses with `yield* waitFor(...)`. */
export type Procedure<T> = Generator<Wait, T, unknown>;

export function* waitFor<T>(promise: PromiseLike<T>, what: string): Procedure<T> {
  return (yield { promise, what }) as T;
}

/** Waits for `result` only if it is a thenable. */
export function* settle(result: unknown, what: string): Procedure<void> {
  if (isThenable(result)) yield { promise: result, what };
}

/** Runs `work`, synchronously up to its first pause. */
export async function runAsync<T>(work: Procedure<T>): Promise<T> {
  const step = work.next();
  return step.done ? step.value : finish(work, step.value);
}

/** As {@link runAsync}, but work that never pauses returns, or throws, without a promise. */
export function runEagerly(work: Procedure<void>): Promise<void> | undefined {
  const step = work.next();
  return step.done ? undefined : finish(work, step.value);
}

async function finish<T>(work: Procedure<T>, first: Wait): Promise<T> {
  let step: IteratorResult<Wait, T> = { done: false, value: first };
  while (!step.done) {
    const [outcome]: PromiseSettledResult<unknown>[] = await Promise.allSettled([step.value.promise]);
    step = outcome.status === 'fulfilled' ? work.next(outcome.value) : work.throw(outcome.reason);
  }
  return step.value;
}
