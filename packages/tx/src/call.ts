/** A function that a transaction runs. */
export type Work<Result> = () => Result | PromiseLike<Result>;

/** Starts `work` now, and always gives a promise. A query builder runs only when it is awaited, which this does too. */
export function call<Result>(work: Work<Result>): Promise<Result> {
  try {
    return Promise.resolve(work());
  } catch (error) {
    return Promise.reject(error);
  }
}
