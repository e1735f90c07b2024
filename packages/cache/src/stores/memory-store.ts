import type * as Lru from 'lru-cache';
import type { Entry, Store } from './store';

/** Keeps the entries that were used last, in this process. */
export class MemoryStore implements Store {
  readonly #entries: Lru.LRUCache<string, Entry>;

  constructor(maxEntries: number) {
    const { LRUCache } = require('lru-cache') as typeof Lru;
    this.#entries = new LRUCache({
      // Unlike `max`, this allocates nothing in advance.
      maxSize: maxEntries,
      sizeCalculation: () => 1,
      // The time is read afresh and from Date, so that entries also expire in a busy loop and under fake timers.
      ttlResolution: 0,
      perf: { now: () => Date.now() },
    });
  }

  peek(key: string): Entry | undefined {
    return this.#entries.get(key);
  }

  put(key: string, entry: Entry, ttl: number | undefined): void {
    this.#entries.set(key, entry, { ttl });
  }

  evict(key: string): void {
    this.#entries.delete(key);
  }

  clear(): void {
    this.#entries.clear();
  }
}
