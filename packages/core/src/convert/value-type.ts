import { globalState, isObject, isPlainObject } from '@beanery/support';
import { token, type Class } from '../api/keys';
import {
  DataSize,
  Duration,
  Integer,
  Properties,
  type EnumObject,
  type StandardSchema,
  type ValueType,
} from '../api/value-types';

const LANGUAGE_TYPES = { String, Number, Boolean, BigInt, Date, URL, RegExp, Array, Set, Map };
const TOKEN_TYPES = { Integer, Duration, DataSize, Properties };

/** The types that are converted to with no registered converter, apart from lists, enums and schemas. */
export type BuiltInName = keyof typeof LANGUAGE_TYPES | keyof typeof TOKEN_TYPES;

const NAMES = new Map<unknown, string>(Object.entries(LANGUAGE_TYPES).map(([name, type]) => [type, name]));

// Tells the `Duration` of a second installed copy of Beanery from a token that a user happened to call so.
const BUILT_IN = Symbol.for('beanery.valueType');
for (const [name, type] of Object.entries(TOKEN_TYPES)) Object.defineProperty(type, BUILT_IN, { value: name });

const elementTypes = globalState('element-types.v1', () => new WeakMap<object, ValueType>());

/** Makes the type of a set or a map whose values are converted to `element`, as a typed index declares it. */
export function collectionType(name: 'Set' | 'Map', element: ValueType): ValueType {
  const type = Object.defineProperty(token(name), BUILT_IN, { value: name });
  elementTypes.set(type, element);
  return type;
}

/** Which built-in type this is, whichever realm or copy of Beanery it comes from. */
export function builtInNameOf(type: unknown): BuiltInName | undefined {
  if (typeof type !== 'function') return undefined;
  const name: unknown = NAMES.get(type) ?? Object.getOwnPropertyDescriptor(type, BUILT_IN)?.value;
  if (name !== undefined) return name as BuiltInName;
  return Object.hasOwn(LANGUAGE_TYPES, type.name) && isNative(type) ? (type.name as BuiltInName) : undefined;
}

/** `Object`, of any realm: the type that every value has. */
export function isAnyType(type: unknown): boolean {
  return typeof type === 'function' && type.name === 'Object' && isNative(type);
}

function isNative(type: object): boolean {
  return Function.prototype.toString.call(type).includes('[native code]');
}

export function isSchema(type: unknown): type is StandardSchema {
  return isObject(type) && typeof (type as Partial<StandardSchema>)['~standard']?.validate === 'function';
}

export function isEnumObject(type: unknown): type is EnumObject {
  if (!isPlainObject(type)) return false;
  const values = Object.values(type);
  return values.length > 0 && values.every((value) => typeof value === 'string' || typeof value === 'number');
}

/** Gives an enum's names and values, without the entries by which a numeric enum maps values back to names. */
export function membersOf(type: EnumObject): [name: string, value: string | number][] {
  return Object.entries(type).filter(
    ([name, value]) => !(typeof value === 'string' && typeof type[value] === 'number' && `${type[value]}` === name),
  );
}

export function isTypedList(type: unknown): type is readonly [ValueType] {
  return Array.isArray(type) && type.length === 1;
}

/** `[T]`, `Array` or `Set`: a type for which empty text is an empty collection, not an absent value. */
export function isListType(type: unknown): boolean {
  const name = builtInNameOf(type);
  return name === 'Array' || name === 'Set' || isTypedList(type);
}

/** Tells whether `type` is a built-in conversion target. A list is one if its element is, or is a class. */
export function isValueType(type: unknown): type is ValueType {
  if (isTypedList(type)) return typeof type[0] === 'function' || isValueType(type[0]);
  return builtInNameOf(type) !== undefined || isSchema(type) || isEnumObject(type);
}

export function isSameType(left: unknown, right: unknown): boolean {
  if (left === right) return true;
  if (isTypedList(left)) return isTypedList(right) && isSameType(left[0], right[0]);
  const name = builtInNameOf(left);
  return name !== undefined && name === builtInNameOf(right);
}

/** What a reader of configuration needs to know of a target type. */
export interface TypeInfo {
  /** A `scalar` is read from one piece of text, as a number or an enum is. A `class` is any class of the user's. */
  readonly kind: 'any' | 'text' | 'scalar' | 'list' | 'set' | 'map' | 'properties' | 'schema' | 'class';
  /** True when the default conversion service converts to it, or to its elements, with no added converter. */
  readonly isValueType: boolean;
  /** `T`, for a list that is written `[T]`, and for a set or a map that is declared to hold `T`. */
  readonly elementType: ValueType | undefined;
  /** The type as a message names it. */
  readonly name: string;
}

const KINDS: Partial<Record<BuiltInName, TypeInfo['kind']>> = {
  String: 'text',
  Array: 'list',
  Set: 'set',
  Map: 'map',
  Properties: 'properties',
};

const typeInfos = new WeakMap<object, TypeInfo>();

export function typeInfo(type: unknown): TypeInfo {
  let info = isObject(type) ? typeInfos.get(type) : undefined;
  if (info !== undefined) return info;
  const elementType = isTypedList(type) ? type[0] : elementTypes.get(type as object);
  info = { kind: kindOf(type), isValueType: isValueType(type), elementType, name: describeType(type as ValueType) };
  if (isObject(type)) typeInfos.set(type, info);
  return info;
}

function kindOf(type: unknown): TypeInfo['kind'] {
  const name = builtInNameOf(type);
  if (name !== undefined) return KINDS[name] ?? 'scalar';
  if (type === undefined || isAnyType(type)) return 'any';
  if (isTypedList(type)) return 'list';
  if (isSchema(type)) return 'schema';
  return isEnumObject(type) ? 'scalar' : 'class';
}

/** Gives the type as a message names it: `Number`, `[Duration]`, `enum { RED, GREEN }`, `schema`. */
export function describeType(type: ValueType): string {
  if (isTypedList(type)) return `[${describeType(type[0])}]`;
  if (isSchema(type)) return 'schema';
  if (isEnumObject(type)) {
    const names = membersOf(type).map(([name]) => name);
    return `enum { ${names.join(', ')} }`;
  }
  if (typeof type === 'function') return builtInNameOf(type) ?? ((type as Class).name || '(anonymous class)');
  return isObject(type) ? '(not a type)' : String(type);
}
