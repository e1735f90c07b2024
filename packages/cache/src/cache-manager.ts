import { types } from 'node:util';
import {
  AnnotationSupport,
  assertKnownOptions,
  Autowired,
  badArgument,
  DefaultConversionService,
  Duration,
  shareAcrossCopies,
  type Class,
} from 'beanery';
import { NamedCache, type Cache } from './named-cache';
import { KeyvClient, type CacheStore } from './stores/keyv-client';
import { KeyvStore } from './stores/keyv-store';
import { MemoryStore } from './stores/memory-store';
import { Codec } from './values/codec';

/** The settings of one cache. A duration is milliseconds, text such as `'5s'`, or a placeholder. */
export interface CacheSettings {
  /** A Keyv. Without one, the entries are kept in this process's memory. `null` keeps one cache out of the store. */
  readonly store?: CacheStore | null;
  /** How long an entry lasts. Default: until it is evicted. */
  readonly ttl?: number | string;
  /** How many entries a cache keeps in memory. The one that was used longest ago makes room. Default: 10,000. */
  readonly maxEntries?: number;
  /** Gives each caller a copy of its own from memory, as a store does. By default they share one object. */
  readonly copies?: boolean;
  /** How long to wait for each answer of the store. Default: one second. */
  readonly timeout?: number | string;
}

/** The settings of all of a manager's caches. */
export interface CacheManagerOptions extends CacheSettings {
  /** What differs for single caches, by their names. Other names may be used too. */
  readonly caches?: Readonly<Record<string, CacheSettings>>;
  /** Classes whose instances may be keys, copies and stored values. Their own fields must be their whole state. */
  readonly classes?: Readonly<Record<string, Class>>;
}

type Support = Pick<AnnotationSupport, 'logger'> & { resolve(value: unknown, type: typeof Duration): number };

const SETTINGS = ['store', 'ttl', 'maxEntries', 'copies', 'timeout'];
const DEFAULT_MAX_ENTRIES = 10_000;
const DEFAULT_TIMEOUT = 1000;
const LONGEST_TIMER = 2 ** 31 - 1;

const WITHOUT_CONTEXT: Support = {
  logger: console,
  resolve: (value, type) => new DefaultConversionService().convert(value, type) as number,
};

/** Holds caches by name, and makes each on first use. Define one as a bean to choose a store, sizes and lifetimes. */
export class CacheManager {
  readonly #defaults: CacheSettings;
  readonly #settings: ReadonlyMap<string, CacheSettings>;
  readonly #codec: Codec;
  readonly #caches = new Map<string, NamedCache>();
  #support = WITHOUT_CONTEXT;

  constructor(options: CacheManagerOptions = {}) {
    assertKnownOptions('A CacheManager', options, [...SETTINGS, 'caches', 'classes']);
    const { caches = {}, classes = {}, ...defaults } = options;
    assertSettings('A CacheManager', defaults);
    for (const [name, own] of Object.entries(caches)) assertSettings(`The cache '${name}'`, own);
    this.#defaults = defaults;
    this.#settings = new Map(Object.entries(caches));
    this.#codec = new Codec(classes);
  }

  /** The same cache that the annotations with this name use. */
  getCache(name: string): Cache {
    return this.namedCache(name);
  }

  /** @internal Takes the logger and the placeholders of the first context that uses this manager. */
  @Autowired({ inject: [AnnotationSupport] })
  joinContext(support: AnnotationSupport): void {
    if (this.#support !== WITHOUT_CONTEXT) return;
    this.#support = support;
    // A bad duration should stop the start, and not the first call.
    for (const settings of [this.#defaults, ...this.#settings.values()]) this.#durationsOf(settings);
  }

  /** @internal */
  namedCache(name: string): NamedCache {
    const cache = this.#caches.get(name) ?? this.#createCache(name);
    this.#caches.set(name, cache);
    return cache;
  }

  #createCache(name: string): NamedCache {
    assertCacheName('getCache', name);
    const own = Object.entries(this.#settings.get(name) ?? {}).filter(([, value]) => value !== undefined);
    const settings: CacheSettings = { ...this.#defaults, ...Object.fromEntries(own) };
    const { store: keyv, maxEntries = DEFAULT_MAX_ENTRIES, copies = false } = settings;
    const { ttl, timeout } = this.#durationsOf(settings);
    const store = keyv
      ? new KeyvStore(name, new KeyvClient(keyv, timeout), this.#codec, () => this.#support.logger)
      : new MemoryStore(maxEntries);
    return new NamedCache(name, this.#codec, store, { ttl, copies: copies || store instanceof KeyvStore });
  }

  #durationsOf({ ttl, timeout }: CacheSettings): { ttl: number | undefined; timeout: number } {
    return {
      ttl: durationOf('ttl', ttl, this.#support),
      timeout: Math.min(durationOf('timeout', timeout, this.#support) ?? DEFAULT_TIMEOUT, LONGEST_TIMER),
    };
  }
}

shareAcrossCopies('beanery/cache', { CacheManager });

/** In whole milliseconds, as Redis needs them. */
export function durationOf(option: string, value: number | string | undefined, support: Support): number | undefined {
  if (value === undefined) return undefined;
  const milliseconds = support.resolve(value, Duration);
  if (milliseconds > 0) return Math.ceil(milliseconds);
  throw badArgument(`A cache's ${option} must be above zero, but is ${value}.`, 'give a longer one, or leave it out.');
}

export function assertCacheName(owner: string, name: unknown): void {
  if (typeof name === 'string' && name !== '') return;
  throw badArgument(`${owner} needs the name of one cache.`, `pass it first, as in ${owner}('users').`);
}

function assertSettings(owner: string, own: CacheSettings): void {
  assertKnownOptions(owner, own, SETTINGS);
  const { store, maxEntries, copies } = own;
  const refuse = (problem: string, fix: string): never => {
    throw badArgument(`${owner} has ${problem}.`, fix);
  };
  const isKeyv = (['get', 'set', 'delete'] as const).every((method) => typeof store?.[method] === 'function');
  if (store !== undefined && store !== null && (!isKeyv || types.isMap(store)))
    refuse('a store that is not a Keyv', 'wrap it, as in new Keyv(adapter).');
  if (copies !== undefined && typeof copies !== 'boolean') refuse(`copies: ${copies}`, 'pass true or false.');
  if (maxEntries === undefined) return;
  if (!Number.isSafeInteger(maxEntries) || maxEntries < 1)
    refuse(`maxEntries: ${maxEntries}`, 'pass a whole number above 0.');
}
