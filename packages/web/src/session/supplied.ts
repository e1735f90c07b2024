import { isDeepStrictEqual, types } from 'node:util';
import { isObject, isPlainObject } from '@beanery/support';
import type { CreatedBean } from '../container';
import { encode, UnsavableValue, type Json } from './encoding';
import type { MarkedField } from './layout';

/**
 * The value that a field starts each request with, when that is a dependency, a setting or a function.
 * Such a field is not saved until the application changes it.
 */
export interface SuppliedValue {
  /** Tells whether the field, which now holds `current`, has nothing to be saved. */
  isIntact(current: unknown): boolean;
  /**
   * Tells whether saved data may take the place of this value. Restoring and saving both ask this, so that nothing is
   * saved that would not be restored, and data from an older version of the class never hides a dependency.
   */
  isReplaceableBy(data: unknown): boolean;
}

/** Returns `undefined` for a value that is the bean's own state from the start. */
export function asSupplied(
  value: unknown,
  role: MarkedField['role'] | undefined,
  created: CreatedBean,
): SuppliedValue | undefined {
  if (role === 'dependency') {
    // An optional dependency that is absent may be given a fallback, which each request makes again.
    const isIntact = (current: unknown): boolean =>
      Object.is(current, value) || (value === undefined && hasMethods(current));
    return { isIntact, isReplaceableBy: () => false };
  }
  if (role === 'setting') {
    const snapshot = snapshotOf(value);
    const isIntact = (current: unknown): boolean =>
      Object.is(current, value) && isDeepStrictEqual(snapshotOf(value), snapshot);
    return { isIntact, isReplaceableBy: () => true };
  }
  const isSupplied = (): boolean => typeof value === 'function' || created.isSupplied(value);
  if (!isSupplied()) return undefined;
  return { isIntact: (current) => Object.is(current, value) && isSupplied(), isReplaceableBy: replacementRule(value) };
}

/** A collection or a date keeps its contents in internal slots, where an object keeps them in fields. */
export function isBuiltInValue(value: unknown): boolean {
  return Array.isArray(value) || types.isMap(value) || types.isSet(value) || types.isDate(value);
}

function replacementRule(value: unknown): SuppliedValue['isReplaceableBy'] {
  if (types.isProxy(value)) return () => false;
  if (!isObject(value) || isBuiltInValue(value)) return () => true;
  // The fields are counted now, before the application can add any.
  const hasFields = Object.keys(value).length > 0;
  return (data) => {
    if (hasMethods(value)) return false;
    return hasFields ? data === undefined || data === null || isPlainObject(data) : isPlainObject(value);
  };
}

/** Saved data has no methods, so it cannot stand in for a function or for an object that has some. */
function hasMethods(value: unknown): boolean {
  if (typeof value === 'function' || types.isProxy(value)) return true;
  if (!isObject(value) || isBuiltInValue(value)) return false;
  const holders: object[] = [value];
  let prototype = Object.getPrototypeOf(value) as object | null;
  for (
    ;
    prototype !== null && Object.getPrototypeOf(prototype) !== null;
    prototype = Object.getPrototypeOf(prototype)
  ) {
    holders.push(prototype);
  }
  return holders
    .flatMap((holder) => Object.entries(Object.getOwnPropertyDescriptors(holder)))
    .some(([name, descriptor]) => name !== 'constructor' && typeof descriptor.value === 'function');
}

function snapshotOf(value: unknown): Json | undefined {
  try {
    return encode(value, '');
  } catch (error) {
    if (error instanceof UnsavableValue) return undefined;
    throw error;
  }
}
