/** A cached result. */
export interface Entry {
  /** What callers share. It is not used when there is a `text`. */
  readonly value: unknown;
  /** The encoded value, from which each caller gets a copy. */
  readonly text: string | undefined;
  /** True when the method that made it returned a promise. */
  readonly wasPromised: boolean;
}

/** What a store needs to know of a call that is working out a missing entry. */
export interface Load {
  readonly key: string;
  /** True once the key has been evicted or replaced. The load's result may then be out of date, and is not kept. */
  readonly isStale: boolean;
}

/** Keeps the result of a load. It never fails, since the caller has its result either way. */
export type Fill = (entry: Entry, ttl: number | undefined) => Promise<void> | void;

/** Holds the entries of one cache. A `ttl` is in milliseconds. */
export interface Store {
  /** Gives the entry if the store can answer at once. */
  peek(key: string): Entry | undefined;
  put(key: string, entry: Entry, ttl: number | undefined): Promise<void> | void;
  evict(key: string): Promise<void> | void;
  clear(): Promise<void> | void;
}
