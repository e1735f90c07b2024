import { isThenable } from './objects';

/** Names what is being waited for, such as `Module src/app.mjs`. A function names something that changes meanwhile. */
export type Subject = string | (() => string);

export function describeSubject(subject: Subject): string {
  return typeof subject === 'string' ? subject : subject();
}

/** A pause in {@link Procedure}. */
interface Wait {
  readonly promise: PromiseLike<unknown>;
  readonly what: Subject;
}

/** Code that is written once for callers who can wait and callers who cannot. It pauses with `yield* waitFor(...)`. */
export type Procedure<T> = Generator<Wait, T, unknown>;

export function* waitFor<T>(promise: PromiseLike<T>, what: Subject): Procedure<T> {
  return (yield { promise, what }) as T;
}

/** Waits for `result` only if it is a thenable. */
export function* settle(result: unknown, what: Subject): Procedure<void> {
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

/** Runs `procedure` unchanged, and tells `onPause` what it is about to wait for each time. */
export function* observing<T>(procedure: Procedure<T>, onPause: (what: Subject) => void): Procedure<T> {
  let step = procedure.next();
  while (!step.done) {
    onPause(step.value.what);
    let outcome: unknown;
    try {
      outcome = yield step.value;
    } catch (error) {
      step = procedure.throw(error);
      continue;
    }
    step = procedure.next(outcome);
  }
  return step.value;
}
