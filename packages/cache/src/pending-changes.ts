import type { Transaction } from 'beanery/tx';
import type { Entry } from './stores/store';

/** A put or an eviction. */
export interface Change {
  /** `undefined` stands for all entries. */
  readonly key: string | undefined;
  /** What takes the old entry's place. An eviction has none. */
  readonly entry?: Entry;
  readonly ttl?: number;
}

/** What one transaction has done to one cache. Nobody else sees it before the commit. */
export class PendingChanges {
  readonly #changes: { readonly change: Change; readonly level: Transaction }[] = [];
  readonly #keys = new Set<string | undefined>();

  /** `level` is the transaction, or the `NESTED` call in it, whose rollback drops the change. */
  add(change: Change, level: Transaction): void {
    this.#changes.push({ change, level });
    this.#keys.add(change.key);
  }

  /** Whether the cache's entry for `key` may differ from what the transaction would read. */
  affects(key: string): boolean {
    return this.#keys.has(key) || this.#keys.has(undefined);
  }

  /** The changes to apply, in order. One that a later change overrules is left out, as it was never committed. */
  surviving(): Change[] {
    const last = new Map<string | undefined, Change>();
    for (const { change, level } of this.#changes) {
      if (level.isRolledBack) continue;
      if (change.key === undefined) last.clear();
      last.set(change.key, change);
    }
    return [...last.values()];
  }
}
