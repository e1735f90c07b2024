// @lazy-part members
import { classOf, hasMethod, isObject, isPlainObject, nearestNames, type MemberName } from '@beanery/support';
import type { Class } from '../api/keys';
import { classInfo } from '../classes/class-info';
import { declaringClassOf, memberNamesOf } from '../classes/methods';
import { exceptionFor } from '../diagnostics/exceptions';
import { emittedTypes } from '../metadata/emitted-types';
import { markers } from '../metadata/markers';
import { findUse } from '../metadata/reflection';

const FORBIDDEN = new Set(['__proto__', 'prototype', 'constructor']);
const SEGMENT = /(?:^|(?<!^)\.)([^.[\]]+)|(?<!^)\[(?:'([^']*)'|"([^"]*)"|([^\]]*))\]/y;

export interface PathSegment {
  readonly name: string;
  /** Written in brackets: an index or a key. */
  readonly isKey: boolean;
}

/** Splits `pool.hosts[0].name`. No segment may lead to a prototype. */
export function parsePropertyPath(path: string): PathSegment[] {
  const segments: PathSegment[] = [];
  SEGMENT.lastIndex = 0;
  do {
    const match = SEGMENT.exec(path);
    if (match === null)
      throw badPath(`"${path}" is not a property path.`, 'write names with dots, and indexes or keys in brackets.');
    const name = match[1] ?? match[2] ?? match[3] ?? match[4];
    if (FORBIDDEN.has(name)) throw badPath(`"${path}" leads to a prototype.`, `do not use "${name}" in a path.`);
    segments.push({ name, isKey: match[1] === undefined });
  } while (SEGMENT.lastIndex < path.length);
  return segments;
}

function badPath(message: string, fix: string): Error {
  return exceptionFor({ code: 'unknown-property', message, fix });
}

function accessorName(prefix: 'get' | 'set', name: string): string {
  return prefix + name.charAt(0).toUpperCase() + name.slice(1);
}

/** Gives the property that a `setX` method sets; `undefined` for a method of any other name. */
export function propertySetBy(method: string): string | undefined {
  return /^set[A-Z]/.test(method) ? method[3].toLowerCase() + method.slice(4) : undefined;
}

/** Gives the type that a class declares for a property: on the property, or on the parameter of its `setX` method. */
export function propertyTypeOf(type: Class, name: MemberName): unknown {
  const declared = classInfo(type).propertyType(name);
  if (declared !== undefined || typeof name !== 'string') return declared;
  const setter = accessorName('set', name);
  const owner = declaringClassOf(type, setter, false);
  return (
    owner &&
    (findUse(classInfo(type).memberAnnotations(setter), markers.typed)?.attributes ??
      emittedTypes.ofParameters(owner, setter)?.[0])
  );
}

/** Gives the properties that a class shows without an instance: decorated fields, setters and `setX` methods. */
export function declaredPropertiesOf(type: Class): string[] {
  const fields = classInfo(type)
    .decoratedMembers(({ kind, isStatic }) => kind !== 'method' && !isStatic)
    .map(({ member }) => member.name);
  const settable = memberNamesOf(type.prototype).flatMap((name) => {
    const descriptor = findDescriptor(type.prototype as object, name);
    if (descriptor?.set !== undefined) return [name];
    return typeof descriptor?.value === 'function' ? (propertySetBy(name) ?? []) : [];
  });
  return [...new Set([...fields.filter((name) => typeof name === 'string'), ...settable])];
}

/** Gives the type that an initial value such as `3000` gives away. */
export function typeOfValue(value: unknown): unknown {
  if (!isObject(value))
    return { string: String, number: Number, boolean: Boolean, bigint: BigInt }[typeof value as string];
  if (Array.isArray(value)) return value.length > 0 && !isObject(value[0]) ? [typeOfValue(value[0]) ?? String] : Array;
  return [Date, URL, RegExp, Set, Map].find((type) => value instanceof type);
}

/** Sets the property at `path`: through its `setX` method, its accessor or its field. `valueFor` gets its type. */
export function writeProperty(root: object, path: readonly PathSegment[], valueFor: (type: unknown) => unknown): void {
  const target = path.slice(0, -1).reduce(readStep, root);
  const { name, isKey } = path[path.length - 1];
  const record = target as Record<string, unknown>;
  if (isKey && target instanceof Map) {
    target.set(name, valueFor(typeOfValue(target.get(name))));
  } else if (isKey || isPlainObject(target)) {
    if (Array.isArray(target)) assertIndex(target, name, target.length);
    else if (!isPlainObject(target))
      throw badPath(`[${name}] is applied to something that is no list or map.`, 'use a dot.');
    const setter = accessorName('set', name);
    if (!isKey && hasMethod(target, setter)) target[setter](valueFor(undefined));
    else record[name] = valueFor(typeOfValue(record[name]));
  } else {
    writeMember(target, name, valueFor);
  }
}

function writeMember(target: object, name: string, valueFor: (type: unknown) => unknown): void {
  const type = classOf(target);
  const descriptor = findDescriptor(target, name);
  const declared = (type && propertyTypeOf(type, name)) ?? typeOfValue(descriptor?.value);
  const setter = accessorName('set', name);
  if (hasMethod(target, setter)) {
    target[setter](valueFor(declared));
    return;
  }
  const isMethod = typeof descriptor?.value === 'function' && !Object.hasOwn(target, name);
  const known = type === undefined ? [] : declaredPropertiesOf(type);
  if (descriptor === undefined ? !known.includes(name) : isMethod || !(descriptor.writable ?? descriptor.set)) {
    const [nearest] = nearestNames(name, [...known, ...Object.keys(target)]);
    throw badPath(
      `${type?.name ?? 'The object'} has no writable property "${name}".`,
      nearest === undefined ? `add a field, a setter or a method ${setter}().` : `did you mean "${nearest}"?`,
    );
  }
  const value = valueFor(declared);
  const isRecord = declared === undefined && isPlainObject(descriptor?.value);
  (target as Record<string, unknown>)[name] = isRecord ? asRecord(value) : value;
}

/** A `<map>` is how a bean file fills a field that TypeScript would call a `Record`. */
function asRecord(value: unknown): unknown {
  return value instanceof Map && ![...value.keys()].some(isObject) ? Object.fromEntries(value) : value;
}

/** Gives the value at `path`, read through `getX` methods, accessors and fields. */
export function readProperty(root: object, path: readonly PathSegment[]): unknown {
  return readSegment(path.slice(0, -1).reduce(readStep, root), path[path.length - 1]);
}

function readStep(target: object, segment: PathSegment): object {
  const next = readSegment(target, segment);
  // A function is shared by every instance, and leads on to its prototype.
  if (typeof next === 'object' && next !== null) return next;
  throw badPath(
    `The path passes through "${segment.name}", which holds no object.`,
    `set "${segment.name}" first, or give it an initial value.`,
  );
}

function readSegment(target: object, { name, isKey }: PathSegment): unknown {
  if (isKey && target instanceof Map) return target.get(name);
  if (isKey && (Array.isArray(target) || target instanceof Set)) {
    const elements = [...(target as Iterable<unknown>)];
    return elements[assertIndex(elements, name, elements.length - 1)];
  }
  const getter = accessorName('get', name);
  if (!isKey && hasMethod(target, getter)) return target[getter]();
  if (name in target || isPlainObject(target)) return (target as Record<string, unknown>)[name];
  const [nearest] = nearestNames(name, memberNamesOf(target));
  throw badPath(
    `${classOf(target)?.name ?? 'The object'} has no property "${name}".`,
    nearest ? `did you mean "${nearest}"?` : 'correct the path.',
  );
}

function assertIndex(list: readonly unknown[], index: string, highest: number): number {
  if (/^\d+$/.test(index) && Number(index) <= highest) return Number(index);
  throw badPath(`[${index}] is outside a list of ${list.length}.`, 'use an index that the list has.');
}

function findDescriptor(target: object, name: string): PropertyDescriptor | undefined {
  for (let level: object | null = target; level !== null; level = Object.getPrototypeOf(level) as object | null) {
    const descriptor = Object.getOwnPropertyDescriptor(level, name);
    if (descriptor !== undefined) return descriptor;
  }
  return undefined;
}
