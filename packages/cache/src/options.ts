/** A function of the method's arguments, or an expression such as `'#user.id'`. */
export type FromArguments<Result> = string | ((...args: never[]) => Result);

/** What the three cache annotations share. */
export interface CacheOperationOptions {
  /** Default: all the arguments, by value. The expression of a put or an eviction may use `#result`. */
  readonly key?: FromArguments<unknown>;
  /** If it is false, the annotation does nothing for that call. */
  readonly condition?: FromArguments<boolean>;
  /** The name or qualifier of the `CacheManager` bean, where there are several. */
  readonly manager?: string;
}

/** The options of `@Cacheable` and `@CachePut`. */
export interface CacheableOptions extends CacheOperationOptions {
  /** How long the entry lasts: milliseconds, text such as `'5m'`, or a placeholder. Default: the cache's own. */
  readonly ttl?: number | string;
  /** A function of the result, or an expression with `#result`. If it is true, the result is not cached. */
  readonly unless?: string | ((result: never) => boolean);
}

/** The options of `@CacheEvict`. */
export interface CacheEvictOptions extends CacheOperationOptions {
  /** Clears the whole cache. */
  readonly allEntries?: boolean;
  /** Evicts before the method runs, and so even if it fails. By default it evicts after the method has succeeded. */
  readonly beforeInvocation?: boolean;
}

/** One use of a cache annotation. */
export type CacheAttributes<Options = CacheableOptions & CacheEvictOptions> = Options & { readonly name: string };

export type OperationKind = 'Cacheable' | 'CachePut' | 'CacheEvict';
