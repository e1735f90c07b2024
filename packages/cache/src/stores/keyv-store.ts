// Keyv can neither delete by prefix nor write on a condition. Two kinds of random token make up for that:
//
// - A cache has a generation, under a key of its own. An entry counts only if it was written in the current one, so
//   deleting the generation clears the cache for every process.
// - A miss leaves a lease in the entry's place, and the result is written only if that lease is still there. So an
//   eviction by another process wins over a load in this one.
import { createHash, randomUUID } from 'node:crypto';
import type { Logger } from 'beanery';
import { CacheException, reasonOf } from '../errors';
import type { Codec } from '../values/codec';
import type { KeyvClient } from './keyv-client';
import type { Entry, Fill, Load, Store } from './store';

const LEASE = 'lease ';
const LEASE_TTL = 10 * 60_000;
const FOR_EVER = 0;

/** The answer to a read. A miss has a `fill`, unless the store is being bypassed. */
export type Lookup =
  { readonly entry: Entry; readonly fill?: never } | { readonly entry?: never; readonly fill?: Fill };

/** Keeps the entries of one cache in a Keyv, which other caches and other processes may use too. */
export class KeyvStore implements Store {
  readonly #prefix: string;
  readonly #generationKey: string;
  /** The last write to each key that is still under way. */
  readonly #writes = new Map<string, Promise<unknown>>();
  #newGeneration: Promise<string> | undefined;
  #isFailing = false;

  constructor(
    private readonly name: string,
    private readonly client: KeyvClient,
    private readonly codec: Codec,
    private readonly logger: () => Logger,
  ) {
    this.#prefix = `cache:${encodeURIComponent(name)}:`;
    this.#generationKey = `${this.#prefix}generation`;
  }

  peek(): undefined {
    return undefined;
  }

  /** Never rejects: a store that fails is bypassed. */
  async read(load: Load): Promise<Lookup> {
    if (this.client.isStalled) return {};
    const storeKey = this.#storeKeyOf(load.key);
    try {
      const [generation, record] = await Promise.all([this.#generation(), this.client.get(storeKey)]);
      const entry = this.#entryIn(record, generation);
      const lookup = entry === undefined ? { fill: await this.#lease(load, storeKey, record, generation) } : { entry };
      this.#isFailing = false;
      return lookup;
    } catch (error) {
      this.#logOutage(error);
      return {};
    }
  }

  put(key: string, entry: Entry, ttl: number | undefined): Promise<void> {
    const storeKey = this.#storeKeyOf(key);
    return this.#change('replace an entry of', storeKey, async () =>
      this.client.set(storeKey, recordOf(entry, await this.#generation()), ttl),
    );
  }

  evict(key: string): Promise<void> {
    const storeKey = this.#storeKeyOf(key);
    return this.#change('evict an entry of', storeKey, () => this.client.delete(storeKey));
  }

  clear(): Promise<void> {
    return this.#change('clear', this.#generationKey, () => this.client.delete(this.#generationKey));
  }

  /** A digest fits every store's rules for keys, and keeps the arguments out of it. JSON keeps a lone surrogate apart. */
  #storeKeyOf(key: string): string {
    return this.#prefix + createHash('sha256').update(JSON.stringify(key)).digest('hex');
  }

  async #generation(): Promise<string> {
    const current = await this.client.get(this.#generationKey);
    return (
      current ?? (this.#newGeneration ??= this.#startGeneration().finally(() => (this.#newGeneration = undefined)))
    );
  }

  #startGeneration(): Promise<string> {
    return this.#inTurn(this.#generationKey, async () => {
      // Another call may have started one since this call found none.
      const current = await this.client.get(this.#generationKey);
      const generation = current ?? randomUUID();
      if (current === undefined) await this.client.set(this.#generationKey, generation, FOR_EVER);
      return generation;
    });
  }

  #entryIn(record: string | undefined, generation: string): Entry | undefined {
    if (!record?.startsWith(`${generation} `)) return undefined;
    const text = record.slice(generation.length + 1);
    try {
      return { value: this.codec.decode(text), text, wasPromised: true };
    } catch (error) {
      this.logger().warn(
        `An entry of the cache '${this.name}' cannot be read, and is loaded anew: ${reasonOf(error)}.`,
      );
      return undefined;
    }
  }

  /** Another load's lease serves as well as a new one, because it too was there before this load began. */
  async #lease(load: Load, storeKey: string, record: string | undefined, generation: string): Promise<Fill> {
    const lease = record?.startsWith(LEASE) ? record : LEASE + randomUUID();
    if (lease !== record) {
      await this.#inTurn(storeKey, async () => load.isStale || this.client.set(storeKey, lease, LEASE_TTL));
    }
    return (entry, ttl) =>
      this.#inTurn(storeKey, async () => {
        const isLeased = (await this.client.get(storeKey)) === lease;
        if (isLeased && !load.isStale) await this.client.set(storeKey, recordOf(entry, generation), ttl);
      }).catch((error: unknown) => this.#logOutage(error));
  }

  async #change(action: string, storeKey: string, write: () => Promise<void>): Promise<void> {
    try {
      await this.#inTurn(storeKey, write);
    } catch (cause) {
      const message = `The store failed to ${action} the cache '${this.name}', which may now be out of date: ${reasonOf(cause)}.`;
      const fix = 'repeat the eviction once the store is back. A ttl limits how long an old entry can last.';
      throw new CacheException({ code: 'cache-store-failed', message, fix }, { cause });
    }
  }

  /** Keeps the writes to one key in order. Keyv does not: its `delete` overtakes a `set` that was called before. */
  #inTurn<T>(storeKey: string, write: () => Promise<T>): Promise<T> {
    // Each write would otherwise add its own timeout to the wait of all those behind it.
    const afterFailure = (error: unknown): Promise<T> => (this.client.isStalled ? Promise.reject(error) : write());
    const written = this.#writes.get(storeKey)?.then(write, afterFailure) ?? write();
    const forget = (): unknown => this.#writes.get(storeKey) === written && this.#writes.delete(storeKey);
    this.#writes.set(storeKey, written);
    written.then(forget, forget);
    return written;
  }

  /** Logs once for each outage, not once for each call. */
  #logOutage(error: unknown): void {
    if (!this.#isFailing) this.logger().error(`The store of the cache '${this.name}' failed, and is bypassed.`, error);
    this.#isFailing = true;
  }
}

function recordOf({ text }: Entry, generation: string): string {
  return `${generation} ${text}`;
}
