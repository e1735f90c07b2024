// A synchronous method must stay synchronous, so these helpers wait only where there is a promise.

export type Step = () => Promise<void> | void;

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as Partial<PromiseLike<unknown>> | null | undefined)?.then === 'function';
}

/** Calls `next` with the value: at once, or when it has come. */
export function andThen(value: unknown, next: (value: unknown) => unknown): unknown {
  return isThenable(value) ? Promise.resolve(value).then(next) : next(value);
}

/** Starts the steps in order, and each one even if another fails. It ends when all have, with the first failure. */
export function allOf(steps: readonly Step[]): Promise<void> | void {
  const failures: unknown[] = [];
  const pending: Promise<unknown>[] = [];
  for (const step of steps) {
    try {
      const result = step();
      if (result !== undefined) pending.push(result.catch((error: unknown) => failures.push(error)));
    } catch (error) {
      failures.push(error);
    }
  }
  const report = (): void => {
    if (failures.length > 0) throw failures[0];
  };
  return pending.length === 0 ? report() : Promise.all(pending).then(report);
}
