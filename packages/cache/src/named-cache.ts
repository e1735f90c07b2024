import { types } from 'node:util';
import { activeTransactions, type Transaction, type TransactionOutcome } from 'beanery/tx';
import { CacheException } from './errors';
import { Loads, type OpenLoad } from './loads';
import { PendingChanges, type Change } from './pending-changes';
import { allOf, isThenable } from './steps';
import { KeyvStore } from './stores/keyv-store';
import type { Entry, Fill, Store } from './stores/store';
import type { Codec } from './values/codec';

/** One cache of a `CacheManager`. It treats keys, transactions and a failing store as the annotations do. */
export interface Cache {
  readonly name: string;
  /** Gives the cached value, or else calls `load` and caches its result. */
  get<T>(key: unknown, load: () => T | Promise<T>): Promise<T>;
  put(key: unknown, value: unknown): Promise<void>;
  evict(key: unknown): Promise<void>;
  /** Evicts all entries of this cache, and nothing else in its store. */
  clear(): Promise<void>;
}

/** Works out a missing value. */
export interface Loader {
  /** Names it in an error. */
  readonly subject: string;
  readonly ttl: number | undefined;
  /** True when it is known to return a promise, so that it can wait for another caller's load. */
  readonly isAsync: boolean;
  run(): unknown;
  shouldKeep(result: unknown): boolean;
}

/** The rules of a cache, whatever its store: who shares a load, and when a change takes effect. */
export class NamedCache implements Cache {
  readonly #loads = new Loads();
  readonly #pending = new WeakMap<Transaction, PendingChanges>();
  readonly #subject: string;

  constructor(
    readonly name: string,
    readonly codec: Codec,
    private readonly store: Store,
    private readonly settings: { readonly ttl: number | undefined; readonly copies: boolean },
  ) {
    this.#subject = `A call on the cache '${name}'`;
  }

  /** True when the store answers only with promises. */
  get isAsync(): boolean {
    return this.store instanceof KeyvStore;
  }

  async get<T>(key: unknown, load: () => T | Promise<T>): Promise<T> {
    const [text, transactions] = [this.codec.keyOf(key, this.#subject), activeTransactions()];
    const entry = this.peek(text, transactions);
    if (entry !== undefined) return this.readValue(entry) as T;
    const loader = { subject: this.#subject, ttl: undefined, isAsync: true, shouldKeep: () => true };
    return this.load(text, { ...loader, run: async () => load() }, transactions) as Promise<T>;
  }

  async put(key: unknown, value: unknown): Promise<void> {
    const entry = this.entryOf(value, false, this.#subject);
    await this.change({ key: this.codec.keyOf(key, this.#subject), entry }, activeTransactions());
  }

  async evict(key: unknown): Promise<void> {
    await this.change({ key: this.codec.keyOf(key, this.#subject) }, activeTransactions());
  }

  async clear(): Promise<void> {
    await this.change({ key: undefined }, activeTransactions());
  }

  /** Gives the entry if it is in memory, and holds for the caller's transactions. */
  peek(key: string, transactions: readonly Transaction[]): Entry | undefined {
    return transactions.length > 0 && this.#isChangedBy(transactions, key) ? undefined : this.store.peek(key);
  }

  readValue({ value, text }: Entry): unknown {
    return text === undefined ? value : this.codec.decode(text);
  }

  entryOf(value: unknown, wasPromised: boolean, subject: string): Entry {
    if (types.isGeneratorObject(value)) {
      const message = `${subject} cannot be cached, because a generator can be read only once.`;
      throw new CacheException({ code: 'uncacheable-value', message, fix: 'return an array.' });
    }
    if (!this.settings.copies) return { value, text: undefined, wasPromised };
    return { value: undefined, text: this.codec.encode(value, subject), wasPromised };
  }

  /** Answers a call that {@link peek} could not. It returns a promise only if the loader does, or the store. */
  load(key: string, loader: Loader, transactions: readonly Transaction[]): unknown {
    if (this.#isChangedBy(transactions, key)) return loader.run();
    // A transaction may see what others must not, and holds a connection that another caller's load may need.
    const isShareable = transactions.length === 0;
    const shared = isShareable && loader.isAsync ? this.#loads.sharedResultOf(key) : undefined;
    if (shared !== undefined) return shared.then((entry) => this.readValue(entry));

    const load = this.#loads.open(key);
    const { store } = this;
    const result =
      store instanceof KeyvStore
        ? this.#readThrough(store, load, loader, transactions)
        : this.#callLoader(load, loader, transactions, (entry, ttl) => store.put(key, entry, ttl));
    if (!(result instanceof Promise)) return result.value;
    if (isShareable) load.shared = result;
    return result.then(({ value }) => value);
  }

  /** Applies a put or an eviction now, or when the caller's transactions commit. */
  change(change: Change, transactions: readonly Transaction[]): Promise<void> | void {
    if (transactions.length === 0) return this.#apply(change);
    // The transactions of several managers do not commit as one, so there is no moment at which a put is safe.
    const deferred = transactions.length === 1 ? change : { key: change.key };
    for (const transaction of transactions) this.#defer(deferred, transaction);
  }

  async #readThrough(
    store: KeyvStore,
    load: OpenLoad,
    loader: Loader,
    transactions: readonly Transaction[],
  ): Promise<Entry> {
    const { entry, fill } = await store.read(load);
    if (entry === undefined) return this.#callLoader(load, loader, transactions, fill);
    this.#loads.close(load);
    return entry;
  }

  /** The `value` of the entry that it gives is the loader's own result. Only the callers who waited get copies. */
  #callLoader(
    load: OpenLoad,
    loader: Loader,
    transactions: readonly Transaction[],
    fill: Fill | undefined,
  ): Entry | Promise<Entry> {
    const fail = (error: unknown): never => {
      this.#loads.close(load);
      throw error;
    };
    const finish = (value: unknown, wasPromised: boolean): Entry | Promise<Entry> => {
      const entry = loader.shouldKeep(value) ? this.entryOf(value, wasPromised, loader.subject) : undefined;
      const keep = entry && fill && (() => fill(entry, loader.ttl ?? this.settings.ttl));
      const kept = this.#keepOnceCommitted(load, transactions, keep);
      const result = { value, text: entry?.text, wasPromised };
      return kept === undefined ? result : kept.then(() => result);
    };
    try {
      const result = loader.isAsync ? this.#loads.run(load, loader.run) : loader.run();
      if (!isThenable(result)) return finish(result, false);
      return Promise.resolve(result)
        .then((value) => finish(value, true))
        .catch(fail);
    } catch (error) {
      return fail(error);
    }
  }

  #keepOnceCommitted(
    load: OpenLoad,
    transactions: readonly Transaction[],
    keep: (() => Promise<void> | void) | undefined,
  ): Promise<void> | undefined {
    const close = (isValid: boolean): Promise<void> | undefined => {
      const kept = isValid && !load.isStale ? keep?.() : undefined;
      // The load stays open during the write, so that an eviction can still overrule it.
      if (kept instanceof Promise) return kept.then(() => this.#loads.close(load));
      return void this.#loads.close(load);
    };
    if (transactions.length === 0) return close(true);
    const [transaction] = transactions;
    if (transactions.length > 1 || readsSnapshot(transaction)) return close(false);
    // On the root, because a rolled-back NESTED call loses its callbacks, and the load must be closed in any case.
    transaction.root.afterCompletion((outcome) => close(outcome === 'COMMITTED' && !transaction.isRolledBack));
    return undefined;
  }

  #isChangedBy(transactions: readonly Transaction[], key: string): boolean {
    return transactions.some(({ root }) => this.#pending.get(root)?.affects(key));
  }

  #defer(change: Change, transaction: Transaction): void {
    const { root } = transaction;
    const known = this.#pending.get(root);
    const changes = known ?? new PendingChanges();
    changes.add(change, transaction);
    if (known !== undefined) return;
    this.#pending.set(root, changes);
    // They go first, so that the transaction's listeners read no old entry, and its own loads are overruled.
    root.afterCompletion((outcome) => this.#complete(root, changes, outcome), { first: true });
  }

  #complete(root: Transaction, changes: PendingChanges, outcome: TransactionOutcome): Promise<void> | void {
    this.#pending.delete(root);
    if (outcome === 'ROLLED_BACK') return;
    // If it is unknown whether the commit succeeded, neither the old value nor the new one can be trusted.
    const trusted = changes.surviving().map((each) => (outcome === 'COMMITTED' ? each : { key: each.key }));
    return allOf(trusted.map((each) => () => this.#apply(each)));
  }

  #apply({ key, entry, ttl = this.settings.ttl }: Change): Promise<void> | void {
    const { store } = this;
    this.#loads.invalidate(key);
    const written =
      key === undefined ? store.clear() : entry === undefined ? store.evict(key) : store.put(key, entry, ttl);
    // A read that began during the write may have found the old entry, and later callers must not share it.
    return written?.finally(() => this.#loads.invalidate(key));
  }
}

/** Such a transaction still reads what another has since changed and evicted, so its loads would bring that back. */
function readsSnapshot({ isolation }: Transaction): boolean {
  return isolation === 'REPEATABLE_READ' || isolation === 'SERIALIZABLE';
}
