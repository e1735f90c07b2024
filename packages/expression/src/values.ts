import { types } from 'node:util';
import { failed } from './errors';
import { deeper, type Budget } from './limits';

/** A plain object or a `Map`. The language treats the two alike. */
export type Dictionary = Record<string, unknown> | Map<unknown, unknown>;

export function isRecord(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null || value === process.env;
}

export function isDictionary(value: unknown): value is Dictionary {
  return isRecord(value) || types.isMap(value);
}

export function entriesOf(dictionary: Dictionary, budget: Budget): [unknown, unknown][] {
  const entries = types.isMap(dictionary) ? [...dictionary] : Object.entries(dictionary);
  budget.spend(entries.length);
  return entries;
}

export function isList(value: unknown): value is unknown[] | Set<unknown> {
  return Array.isArray(value) || types.isSet(value);
}

export function elementsOf(list: unknown[] | Set<unknown>, budget: Budget): readonly unknown[] {
  if (Array.isArray(list)) return list;
  budget.spend(list.size);
  return [...list];
}

/** What a selection or a projection sees of a dictionary. */
export class MapEntry {
  constructor(
    readonly key: unknown,
    readonly value: unknown,
  ) {}

  getKey(): unknown {
    return this.key;
  }

  getValue(): unknown {
    return this.value;
  }
}

export function isNumeric(value: unknown): value is number | bigint {
  return typeof value === 'number' || typeof value === 'bigint';
}

export function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice('[object '.length, -1);
}

/** Gives the value's type, for a message. The value itself may be a secret. */
export function describe(value: unknown): string {
  if (value === null || value === undefined) return 'null';
  if (typeof value !== 'object') return `a ${typeof value}`;
  if (isList(value)) return 'a list';
  if (isDictionary(value)) return 'a map';
  return `an instance of ${value.constructor?.name || 'a class'}`;
}

export function toText(value: unknown, budget: Budget, depth = 0): string {
  if (typeof value !== 'object' || value === null) {
    if (typeof value !== 'function') return String(value ?? null);
    throw failed('A function cannot be made into text.', 'call it, with parentheses.');
  }
  const textOf = (part: unknown): string => toText(part, budget, deeper(depth));
  if (isList(value)) {
    const elements = elementsOf(value, budget);
    budget.spend(elements.length);
    return budget.join(Array.from(elements, textOf), ',');
  }
  if (types.isMap(value) || (isRecord(value) && !hasOwnText(value))) {
    const entries = entriesOf(value, budget).map((entry) => budget.join(entry.map(textOf), '='));
    return `{${budget.join(entries, ', ')}}`;
  }
  if (value instanceof MapEntry) return budget.join([value.key, value.value].map(textOf), '=');
  return types.isDate(value) ? value.toISOString() : String(value);
}

function hasOwnText(record: Record<string, unknown>): boolean {
  return Object.hasOwn(record, 'toString') && typeof record.toString === 'function';
}

/** There is no truthiness: only a boolean, or text that spells one, will do. */
export function toBoolean(value: unknown): boolean {
  if (typeof value === 'boolean') return value;
  if (typeof value === 'string') {
    if (/^(?:true|yes|on|1)$/i.test(value.trim())) return true;
    if (/^(?:false|no|off|0)$/i.test(value.trim())) return false;
  }
  throw failed(`Expected true or false, but found ${describe(value)}.`, 'compare it with something, as in x != null.');
}

export function toInteger(value: unknown): number {
  const isReadable = typeof value === 'bigint' || (typeof value === 'string' && /^\s*[+-]?\d+\s*$/.test(value));
  const number = isReadable ? Number(value) : value;
  if (Number.isSafeInteger(number)) return number as number;
  const found = typeof value === 'number' ? 'a number that is not one' : describe(value);
  throw failed(`Expected a whole number, but found ${found}.`, 'give a whole number.');
}

/** Collections and dates are equal by content, other objects by identity or by their own `equals`. */
export function equals(left: unknown, right: unknown, budget: Budget, depth = 0): boolean {
  budget.spend(1);
  if (typeof left === 'string' && typeof right === 'string') budget.scan(Math.min(left.length, right.length));
  if ((left ?? null) === (right ?? null)) return true;
  if (isNumeric(left) && isNumeric(right)) return compare(left, right) === 0;
  if (typeof left !== 'object' || typeof right !== 'object' || left === null || right === null) return false;

  const same = (one: unknown, other: unknown): boolean => equals(one, other, budget, deeper(depth));
  if (Array.isArray(left) && Array.isArray(right)) {
    return left.length === right.length && left.every((element, index) => same(element, right[index]));
  }
  if (types.isSet(left) && types.isSet(right)) {
    return left.size === right.size && elementsOf(left, budget).every((element) => right.has(element));
  }
  if (isDictionary(left) && isDictionary(right)) {
    const [entries, others] = [entriesOf(left, budget), new Map(entriesOf(right, budget))];
    return (
      entries.length === others.size && entries.every(([key, own]) => others.has(key) && same(own, others.get(key)))
    );
  }
  if (types.isDate(left) && types.isDate(right)) return left.getTime() === right.getTime();
  return 'equals' in left && typeof left.equals === 'function' && left.equals(right) === true;
}

/** Negative, zero or positive; `NaN` if either side is. `null` comes before everything. */
export function compare(left: unknown, right: unknown): number {
  if (left === null || right === null) return Number(left !== null) - Number(right !== null);
  if (types.isDate(left) && types.isDate(right)) return left.getTime() - right.getTime();
  const alike = typeof left === typeof right && (typeof left === 'string' || typeof left === 'boolean');
  if (alike || (isNumeric(left) && isNumeric(right))) {
    const [one, other] = [left, right] as number[];
    return one < other ? -1 : one > other ? 1 : one <= other ? 0 : NaN;
  }
  if (typeof left === 'object' && 'compareTo' in left && typeof left.compareTo === 'function') {
    return Number(left.compareTo(right));
  }
  throw failed(`Cannot compare ${describe(left)} with ${describe(right)}.`, 'give both sides the same type.');
}
