import { AsyncLocal, runDetached } from 'beanery';

const current = new AsyncLocal<object>();

/** Keeps track of work that no caller waits for, so that closing can. */
export class BackgroundWork {
  readonly #running = new Map<object, Promise<unknown>>();

  get isBusy(): boolean {
    return this.#running.size > 0;
  }

  /** Runs `work` outside the caller's scopes and transaction. */
  run<T>(work: () => Promise<T>): Promise<T> {
    const id = {};
    return runDetached(() => {
      const result = current.run(id, work);
      const forget = (): boolean => this.#running.delete(id);
      this.#running.set(id, result.then(forget, forget));
      return result;
    });
  }

  /** Waits for all the work, and for any that it starts. Work that closes the context is not made to wait for itself. */
  async drain(): Promise<void> {
    this.#running.delete(current.get() ?? {});
    while (this.isBusy) await Promise.all(this.#running.values());
  }
}
