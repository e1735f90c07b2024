/** Something that other callers wait for. It is made only when one does, so its rejection is always handled. */
export class Signal {
  readonly promise: Promise<void>;
  isSettled = false;
  #resolve!: () => void;
  #reject!: (error: unknown) => void;

  constructor() {
    this.promise = new Promise((resolve, reject) => {
      this.#resolve = resolve;
      this.#reject = reject;
    });
  }

  resolve(): void {
    this.isSettled = true;
    this.#resolve();
  }

  reject(error: unknown): void {
    this.isSettled = true;
    this.#reject(error);
  }
}
