/** A class, abstract or not, whose instances are `T`. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- only `any[]` accepts every constructor
export type Class<T = unknown> = abstract new (...args: any[]) => T;

/** Stands for an interface at run time. Made by {@link token}. */
export type Token<T = unknown> = Class<T> & { readonly description: string };

/** What a bean is asked for by: a class, a token or a bean name. */
export type Key<T = unknown> = Class<T> | string;

/** Types a field without making the compiler emit a reference to its class, for files that import each other. */
export type Ref<T> = T;

// A registered symbol, so that a second installed copy of Beanery recognises this one's tokens.
const TOKEN = Symbol.for('beanery.token');

/**
 * Makes a key for something that is not a class. Give it the name of an interface and that interface injects by type:
 * a token is a function, so the compiler emits it as the parameter's metadata.
 */
export function token<T>(description: string): Token<T> {
  function key(): never {
    throw new TypeError(`${description} is a token and cannot be constructed. Ask the context for its bean.`);
  }
  return Object.defineProperties(key, {
    name: { value: description },
    description: { value: description },
    [TOKEN]: { value: true },
  }) as unknown as Token<T>;
}

/** How a token made by {@link scopedToken} gets its value. */
export interface Supply {
  readonly scope: string;
  /** Throws the error of a scope that was given no value. */
  readonly refuse: () => never;
  /** A scope that was given a value for `key` derives this token's value from it, when that is first asked for. */
  readonly from?: { readonly key: Class; derive(value: unknown): unknown };
}

const SUPPLY = Symbol.for('beanery.supply');

/** Makes a token whose value each scope supplies, and which every container knows without being told of it. */
export function scopedToken<T>(description: string, supply: Supply): Token<T> {
  return Object.defineProperty(token<T>(description), SUPPLY, { value: supply });
}

export function supplyOf(type: Class): Supply | undefined {
  return (type as { [SUPPLY]?: Supply })[SUPPLY];
}

export function isToken(value: unknown): value is Token {
  return typeof value === 'function' && Object.hasOwn(value, TOKEN);
}

export function describeKey(key: Key): string {
  return typeof key === 'string' ? `'${key}'` : key.name || '(anonymous class)';
}
