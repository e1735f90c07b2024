// @lazy-part subclasses
import type { MemberName } from '@beanery/support';
import type { Class } from '../api/keys';

type Method = (...args: never[]) => unknown;

/**
 * A subclass that passes for `base`: its instances report `base` as their constructor, and each replacement
 * keeps the name, length and metadata of the method it overrides. `base` is not touched.
 */
export function subclassWith(
  base: Class,
  methods: ReadonlyMap<MemberName, Method>,
  subclass: Class<object> = class extends (base as Class<object>) {},
): Class {
  const inherited = base.prototype as Record<MemberName, unknown>;
  Object.defineProperty(subclass, 'name', { value: base.name });
  defineMethod(subclass.prototype, 'constructor', inherited.constructor);
  for (const [name, method] of methods) defineMethod(subclass.prototype, name, disguise(method, inherited[name]));
  return subclass;
}

/** A subclass whose methods apply even if `base` ignores `new.target`, as a class decorator's function may. */
export function adoptingSubclassOf(base: Class): Class<object> {
  return class extends (base as new (...args: unknown[]) => object) {
    constructor(...args: unknown[]) {
      super(...args);
      const made = Object.getPrototypeOf(this) as object;
      const isOfSuperclass =
        made !== Object.prototype && Object.prototype.isPrototypeOf.call(made, new.target.prototype);
      if (isOfSuperclass) Reflect.setPrototypeOf(this, new.target.prototype);
    }
  };
}

/** Gives `replacement` the name, length, own properties and reflect-metadata of `original`. */
export function disguise<F extends Method>(replacement: F, original: unknown): F {
  if (typeof original !== 'function') return replacement;
  for (const key of Reflect.ownKeys(original)) {
    if (key === 'prototype' || key === 'arguments' || key === 'caller') continue;
    Object.defineProperty(replacement, key, Object.getOwnPropertyDescriptor(original, key) as PropertyDescriptor);
  }
  for (const key of Reflect.getOwnMetadataKeys(original) as unknown[]) {
    Reflect.defineMetadata(key, Reflect.getOwnMetadata(key, original), replacement);
  }
  return replacement;
}

function defineMethod(prototype: object, name: MemberName, method: unknown): void {
  Object.defineProperty(prototype, name, { value: method, writable: true, configurable: true });
}
