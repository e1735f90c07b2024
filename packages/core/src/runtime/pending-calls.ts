import { AsyncLocalStorage } from 'node:async_hooks';
import { types } from 'node:util';

/**
 * Tells code which unfinished call it is part of, after any number of `await`s. That is how a wait for oneself is told
 * from a wait for another. A storage slows every promise in the process, so it is off whenever no call is pending.
 */
export class PendingCalls<Label> {
  #storage: AsyncLocalStorage<{ label: Label | undefined }> | undefined;
  #count = 0;

  /** The label of the innermost call that led here, unless that has settled. */
  get current(): Label | undefined {
    return this.#storage?.getStore()?.label;
  }

  run<R>(label: Label, call: () => R): R {
    const storage = (this.#storage ??= new AsyncLocalStorage());
    const entry: { label: Label | undefined } = { label };
    const release = (): void => {
      entry.label = undefined;
      if (--this.#count === 0) storage.disable();
    };
    this.#count++;
    let result: R | undefined;
    try {
      return (result = storage.run(entry, call));
    } finally {
      if (types.isPromise(result)) result.then(release, release);
      else release();
    }
  }
}
