/** The part of a Keyv, version 5 or 6, that a cache uses. */
export interface CacheStore {
  get(key: string): Promise<unknown>;
  /** `ttl` is in milliseconds, and 0 means for ever. */
  set(key: string, value: string, ttl?: number): Promise<unknown>;
  delete(key: string): Promise<unknown>;
  on?(event: 'error', listener: (error: unknown) => void): unknown;
}

/** Reads avoid a store that has not answered for this many timeouts, unless the answer comes sooner. */
const TIMEOUTS_TO_PAUSE = 5;

/** The last error that each Keyv has emitted. One listener serves all the caches that use it. */
const emittedErrors = new WeakMap<CacheStore, { last?: { readonly error: unknown } }>();

/** Calls a Keyv so that every failure rejects, and no call waits longer than `timeout`. */
export class KeyvClient {
  readonly #emitted: { last?: { readonly error: unknown } };
  #pausedUntil = 0;

  constructor(
    private readonly keyv: CacheStore,
    private readonly timeout: number,
  ) {
    const emitted = (this.#emitted = emittedErrors.get(keyv) ?? {});
    if (!emittedErrors.has(keyv)) keyv.on?.('error', (error) => (emitted.last = { error }));
    emittedErrors.set(keyv, emitted);
  }

  /** True while the store has let a call time out, so that another would most likely wait in vain too. */
  get isStalled(): boolean {
    return performance.now() < this.#pausedUntil;
  }

  async get(key: string): Promise<string | undefined> {
    const value = await this.#call(
      () => this.keyv.get(key),
      (answer) => answer !== undefined,
    );
    return typeof value === 'string' ? value : undefined;
  }

  async set(key: string, value: string, ttl: number | undefined): Promise<void> {
    // The Redis adapter's failed write is answered with true as well, so no answer proves a success.
    const answer = await this.#call(
      () => this.keyv.set(key, value, ttl),
      () => false,
    );
    if (answer === false) throw new Error('the store refused the write');
  }

  async delete(key: string): Promise<void> {
    await this.#call(
      () => this.keyv.delete(key),
      (answer) => answer === true,
    );
  }

  /** Keyv emits an error and then answers as if the key were missing. So an error during the call counts as its own. */
  async #call(request: () => Promise<unknown>, provesSuccess: (answer: unknown) => boolean): Promise<unknown> {
    const before = this.#emitted.last;
    const answer = await this.#inTime(request());
    const { last } = this.#emitted;
    if (last !== undefined && last !== before && !provesSuccess(answer)) throw last.error;
    return answer;
  }

  #inTime(answer: Promise<unknown>): Promise<unknown> {
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => {
        this.#pausedUntil = performance.now() + TIMEOUTS_TO_PAUSE * this.timeout;
        reject(new Error(`no answer came in ${this.timeout} ms`));
      }, this.timeout);
      void answer.then(resolve, reject).then(() => {
        clearTimeout(timer);
        this.#pausedUntil = 0;
      });
    });
  }
}
