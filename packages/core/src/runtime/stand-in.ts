// @lazy-part handles
import { inspect } from 'node:util';
import { isToken, type Class } from '../api/keys';
import { ScopeNotActiveException } from '../diagnostics/exceptions';

/**
 * What other libraries read from any object, to learn what kind it is. Outside its scope a stand-in has none of these.
 * Every other read throws there, so that a bean's own data never seems to be empty. docs/scopes.md has this list too.
 */
const PROBES = new Set<string | symbol>([
  // NestJS looks for its hooks.
  ...[
    'onModuleInit',
    'onApplicationBootstrap',
    'onModuleDestroy',
    'beforeApplicationShutdown',
    'onApplicationShutdown',
  ],
  // The matchers of jest and vitest look for other matchers, mocks, React elements, DOM nodes and Immutable.js.
  ...[
    'asymmetricMatch',
    '_isMockFunction',
    '$$typeof',
    'nodeType',
    'tagName',
    'hasAttribute',
    Symbol.for('chai/inspect'),
  ],
  ...['ITERABLE', 'KEYED', 'LIST', 'ORDERED', 'RECORD', 'SET'].map((kind) => `@@__IMMUTABLE_${kind}__@@`),
  ...['toJSON', Symbol.toStringTag, Symbol.iterator, Symbol.asyncIterator, Symbol.isConcatSpreadable],
]);

/**
 * An object that passes for an instance of `type` and forwards every use to whatever `resolve` gives at that moment.
 * Awaiting it, inspecting it or testing it with `instanceof` resolves nothing.
 */
export function createStandIn(type: Class | undefined, resolve: () => unknown): object {
  const hasClass = type !== undefined && !isToken(type);
  const shell = shellFor(hasClass ? (type.prototype as object) : Object.prototype);
  // Node prints a proxy's shell, which would pass for an empty bean.
  const describe = (): string => `[stand-in for ${type?.name ?? 'a bean'}]`;
  Object.defineProperty(shell, inspect.custom, { value: describe, configurable: true });
  const target = (): object => Object(resolve()) as object;
  const forwarders = new WeakMap<object, unknown>();

  /** A method must run on the real bean, or `#private` members and built-in slots would be out of its reach. */
  function forwarderOf(method: object): unknown {
    if (!forwarders.has(method)) {
      const apply = (callee: () => unknown, receiver: unknown, args: unknown[]): unknown =>
        Reflect.apply(callee, receiver === standIn ? target() : receiver, args);
      forwarders.set(method, new Proxy(method as () => unknown, { apply }));
    }
    return forwarders.get(method);
  }

  /** Gives the bean to look `key` up in. For a probe outside the scope, that is an empty object. */
  function holderOf(key: string | symbol): object {
    try {
      return target();
    } catch (error) {
      if (error instanceof ScopeNotActiveException && (PROBES.has(key) || key === 'constructor')) return {};
      throw error;
    }
  }

  const standIn: object = new Proxy(shell, {
    get(_, key) {
      if (key === 'then') return undefined;
      if (key === 'constructor' && hasClass) return type;
      if (key === inspect.custom) return describe;
      const bean = holderOf(key);
      const member: unknown = (bean as Record<string | symbol, unknown>)[key];
      if (member === undefined && Array.isArray(bean)) return arrayTraitOf(bean, key);
      return typeof member === 'function' ? forwarderOf(member) : member;
    },
    set: (_, key, value) => Reflect.set(target(), key, value),
    has: (_, key) => key === inspect.custom || (key !== 'then' && key in holderOf(key)),
    deleteProperty: (_, key) => Reflect.deleteProperty(target(), key),
    defineProperty: (_, key, descriptor) => Reflect.defineProperty(target(), key, descriptor),
    ownKeys: () => Reflect.ownKeys(target()),
    getOwnPropertyDescriptor(_, key) {
      const descriptor = Reflect.getOwnPropertyDescriptor(target(), key);
      // A proxy may call a property fixed only if it is fixed on the shell, as the length of an array is.
      const isLength = key === 'length' && Array.isArray(shell);
      return descriptor && { ...descriptor, ...(isLength ? { writable: true } : { configurable: true }) };
    },
  });
  return standIn;
}

/** Makes the object behind the proxy, which decides what `instanceof` and `Array.isArray` say. */
function shellFor(prototype: object): object {
  const isArray = prototype === Array.prototype || prototype instanceof Array;
  return (isArray ? Object.setPrototypeOf([], prototype) : Object.create(prototype)) as object;
}

/** A token does not say that it stands for an array, so `JSON.stringify` and `concat` must be told. */
function arrayTraitOf(array: readonly unknown[], key: string | symbol): unknown {
  if (key === 'toJSON') return () => array;
  return key === Symbol.isConcatSpreadable ? true : undefined;
}
