import { inspect } from 'node:util';
import { isToken, type Class } from '../api/keys';

/**
 * An object that passes for an instance of `type` and forwards every use to whatever `resolve` gives at that moment.
 * Awaiting it, or testing it with `instanceof`, resolves nothing.
 */
export function createStandIn(type: Class | undefined, resolve: () => unknown): object {
  const hasClass = type !== undefined && !isToken(type);
  const shell: object =
    type === Array ? [] : (Object.create(hasClass ? (type.prototype as object) : Object.prototype) as object);
  // Node prints a proxy's shell, which would pass for an empty bean.
  Object.defineProperty(shell, inspect.custom, {
    value: () => `[stand-in for ${type?.name ?? 'a bean'}]`,
    configurable: true,
  });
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

  const standIn: object = new Proxy(shell, {
    get(_, key) {
      if (key === 'then') return undefined;
      if (key === 'constructor' && hasClass) return type;
      const member: unknown = (target() as Record<string | symbol, unknown>)[key];
      return typeof member === 'function' ? forwarderOf(member) : member;
    },
    set: (_, key, value) => Reflect.set(target(), key, value),
    has: (_, key) => key !== 'then' && key in target(),
    deleteProperty: (_, key) => Reflect.deleteProperty(target(), key),
    defineProperty: (_, key, descriptor) => Reflect.defineProperty(target(), key, descriptor),
    ownKeys: () => Reflect.ownKeys(target()),
    getOwnPropertyDescriptor(_, key) {
      const descriptor = Reflect.getOwnPropertyDescriptor(target(), key);
      // A proxy may call a property fixed only if its shell has it too.
      return (
        descriptor && {
          ...descriptor,
          configurable: Reflect.getOwnPropertyDescriptor(shell, key)?.configurable ?? true,
        }
      );
    },
  });
  return standIn;
}
