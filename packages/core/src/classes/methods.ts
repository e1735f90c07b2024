import { isAsyncFunction, type MemberName } from '@beanery/support';
import type { Class } from '../api/keys';
import { emittedTypes } from '../metadata/emitted-types';
import { classInfo } from './class-info';

/** An instance, or the prototype that stands for instances not yet made. */
export type Shape = unknown;

/** Whether the method is `async`, or its emitted return type is `Promise`. */
export function isDeclaredAsync(type: Class, name: MemberName, isStatic = false): boolean {
  const owner = declaringClassOf(type, name, isStatic);
  if (owner === undefined) return false;
  return isAsyncFunction(methodOf(owner, name, isStatic)) || emittedTypes.ofResult(owner, name, isStatic) === Promise;
}

export function declaringClassOf(type: Class, name: MemberName, isStatic: boolean): Class | undefined {
  return classInfo(type).lineage.find((owner) => Object.hasOwn(isStatic ? owner : (owner.prototype as object), name));
}

/** Reads the descriptor, so that a getter is never run on a prototype. */
export function methodOf(
  owner: Class,
  name: MemberName,
  isStatic: boolean,
): ((...args: unknown[]) => unknown) | undefined {
  const method: unknown = Object.getOwnPropertyDescriptor(isStatic ? owner : owner.prototype, name)?.value;
  return typeof method === 'function' ? (method as (...args: unknown[]) => unknown) : undefined;
}

/** Gives the names of an object's members, inherited ones too, for suggesting the nearest. */
export function memberNamesOf(shape: Shape): string[] {
  const names: string[] = [];
  for (
    let level = Object(shape) as object;
    Object.getPrototypeOf(level) !== null;
    level = Object.getPrototypeOf(level) as object
  ) {
    names.push(...Object.getOwnPropertyNames(level));
  }
  return names.filter((name) => name !== 'constructor');
}
