import type { Class } from '@beanery/core';
import { subclassWith } from '@beanery/core/spi';
import type { MemberName } from '@beanery/support';
import { isCallable, type Callable } from '../pointcut/target';

/**
 * As `subclassWith`, and calls `onCopies` for each new instance that has its own copies of methods, which would bypass
 * the subclass. A decorator makes such a copy with `this[name] = method.bind(this)`.
 *
 * A copy made with `this[name].bind(this)` looks the same, but leads to the subclass and must not be advised again.
 * The two are told apart by watching which of the subclass's methods are read while the first instance is made.
 */
export function subclassFindingCopies(
  base: Class,
  methods: ReadonlyMap<MemberName, Callable>,
  onCopies: (instance: object, keys: readonly MemberName[]) => void,
): Class {
  let copied: readonly MemberName[] | undefined;
  const watching = class extends (base as Class<object>) {
    constructor(...args: unknown[]) {
      super(...args);
      copied ??= stopWatching().filter((key) => Object.hasOwn(this, key));
      if (copied.length === 0 || !(this instanceof subclass)) return;
      onCopies(
        this,
        copied.filter((key) => isCallable(Object.getOwnPropertyDescriptor(this, key)?.value)),
      );
    }
  };
  Object.defineProperty(watching, 'name', { value: base.name });
  Reflect.deleteProperty(watching.prototype, 'constructor');
  const subclass: Class = subclassWith(watching, methods);
  const stopWatching = watchReads(subclass.prototype as object, [...methods.keys()]);
  return subclass;
}

/** Gives a function that ends the watch and returns the keys that were not read. */
function watchReads(prototype: object, keys: readonly MemberName[]): () => MemberName[] {
  const originals = Object.getOwnPropertyDescriptors(prototype) as Record<MemberName, PropertyDescriptor>;
  const unread = new Set(keys);
  for (const key of keys) {
    Object.defineProperty(prototype, key, {
      get(): unknown {
        unread.delete(key);
        return originals[key].value;
      },
      set(this: object, value: unknown): void {
        Object.defineProperty(this, key, { value, writable: true, enumerable: true, configurable: true });
      },
    });
  }
  return () => {
    Object.defineProperties(prototype, originals);
    return [...unread];
  };
}
