/** The waits between attempts, which all end when the context closes. */
export class Waits {
  readonly #cancellations = new Set<() => void>();
  #isClosed = false;

  /** Gives true after `delay` milliseconds, or false as soon as the context closes. */
  wait(delay: number): Promise<boolean> {
    if (this.#isClosed) return Promise.resolve(false);
    return new Promise((resolve) => {
      const end = (): void => {
        clearTimeout(timer);
        this.#cancellations.delete(end);
        resolve(!this.#isClosed);
      };
      // Even no delay lets the event loop turn, or a method that always fails would keep everything else from running.
      const timer = delay === 0 ? void setImmediate(end) : setTimeout(end, delay);
      this.#cancellations.add(end);
    });
  }

  close(): void {
    this.#isClosed = true;
    for (const cancel of this.#cancellations) cancel();
  }
}
