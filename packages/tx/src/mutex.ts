interface Waiter {
  readonly wake: () => void;
  next?: Waiter;
}

/** A first-come, first-served lock that makes no promise when it is free, because promises are most of a call's cost. */
export class Mutex {
  #isLocked = false;
  #first: Waiter | undefined;
  #last: Waiter | undefined;

  /** Returns a promise to wait for, or `undefined` if the lock was free. */
  lock(): Promise<void> | undefined {
    if (!this.#isLocked) {
      this.#isLocked = true;
      return undefined;
    }
    return new Promise((wake) => {
      const waiter = { wake };
      if (this.#first === undefined) this.#first = waiter;
      else this.#last!.next = waiter;
      this.#last = waiter;
    });
  }

  unlock(): void {
    const waiter = this.#first;
    this.#first = waiter?.next;
    if (waiter === undefined) this.#isLocked = false;
    else waiter.wake();
  }
}
