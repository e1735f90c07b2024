// Session stores keep JSON. What JSON would drop or change is written as { "@type": ..., value: ... }.
import { types } from 'node:util';
import { classOf, isPlainObject } from '@beanery/support';

export type Json = null | boolean | number | string | readonly Json[] | { readonly [key: string]: Json };

const TAG = '@type';
const MAX_DEPTH = 100;

/** Thrown for a value that cannot be saved. Its message completes a sentence that begins "The field ...". */
export class UnsavableValue extends Error {
  constructor(
    readonly path: string,
    message: string,
  ) {
    super(message);
  }
}

function tagged(type: string, value: Json = null): Json {
  return { [TAG]: type, value };
}

export function encode(value: unknown, path: string, holders: readonly object[] = []): Json {
  switch (typeof value) {
    case 'string':
    case 'boolean':
      return value;
    case 'number':
      if (Object.is(value, -0)) return tagged('number', '-0');
      return Number.isFinite(value) ? value : tagged('number', String(value));
    case 'bigint':
      return tagged('bigint', String(value));
    case 'undefined':
      return tagged('undefined');
    case 'object':
      return value === null ? null : encodeObject(value, path, holders);
    default:
      throw new UnsavableValue(path, `holds a ${typeof value}`);
  }
}

function encodeObject(value: object, path: string, holders: readonly object[]): Json {
  if (holders.includes(value)) throw new UnsavableValue(path, 'refers back to an object that holds it');
  if (holders.length >= MAX_DEPTH) throw new UnsavableValue(path, `is nested more than ${MAX_DEPTH} levels deep`);
  if (types.isProxy(value)) throw new UnsavableValue(path, 'holds a proxy, such as the stand-in of a scoped bean');
  const inner = [...holders, value];
  const list = (items: Iterable<unknown>): Json[] =>
    Array.from(items, (item, index) => encode(item, `${path}[${index}]`, inner));

  if (isPlainObject(value)) {
    const symbol = enumerableKeysOf(value).find((key) => typeof key === 'symbol');
    if (symbol !== undefined) throw symbolKeyError(path, symbol);
    const entries = Object.entries(value).map(([key, item]) => [key, encode(item, `${path}.${key}`, inner)] as const);
    if (Object.getPrototypeOf(value) === null) return tagged('Dictionary', entries);
    return Object.hasOwn(value, TAG) ? tagged('Object', entries) : Object.fromEntries(entries);
  }
  // Comparing names accepts another realm's class, and refuses a subclass, which would come back as its base class.
  const name = classOf(value)?.name;
  if (name === 'Array' && Array.isArray(value)) return list(value);
  if ((name === 'Map' && types.isMap(value)) || (name === 'Set' && types.isSet(value)))
    return tagged(name, list(value));
  if (name === 'Date' && types.isDate(value)) return tagged(name, encode(value.getTime(), path));
  throw new UnsavableValue(path, `holds an instance of ${name || 'a class'}`);
}

export function enumerableKeysOf(object: object): (string | symbol)[] {
  return Reflect.ownKeys(object).filter((key) => Object.prototype.propertyIsEnumerable.call(object, key));
}

export function symbolKeyError(path: string, key: symbol): UnsavableValue {
  return new UnsavableValue(`${path}[${String(key)}]`, 'has a symbol for its name');
}

export function decode(json: Json): unknown {
  if (Array.isArray(json)) return json.map(decode);
  if (!isPlainObject(json)) return json;
  const { [TAG]: type, value } = json as Record<string, Json>;
  switch (type) {
    case 'number':
      return Number(value);
    case 'bigint':
      return BigInt(value as string);
    case 'undefined':
      return undefined;
    case 'Date':
      return new Date(decode(value) as number);
    case 'Map':
      return new Map(decode(value) as [unknown, unknown][]);
    case 'Set':
      return new Set(decode(value) as unknown[]);
    case 'Object':
      return Object.fromEntries(decode(value) as [string, unknown][]);
    case 'Dictionary':
      return Object.setPrototypeOf(Object.fromEntries(decode(value) as [string, unknown][]), null);
    case undefined:
      return Object.fromEntries(Object.entries(json).map(([key, item]) => [key, decode(item as Json)]));
    default:
      throw new Error(`no type is called ${JSON.stringify(type)}`);
  }
}
