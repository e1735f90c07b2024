// Built-in values have Java's methods, so that Spring's expressions carry over, and those of JavaScript that only read.
import { types } from 'node:util';
import { failed } from './errors';
import type { Budget } from './limits';
import { repeat } from './operators';
import { findAll, matchesWhole } from './patterns';
import { allowedName } from './sandbox';
import { indexOf, lastIndexOf, paidForNormalising, splitAt } from './text-search';
import {
  compare,
  describe,
  elementsOf,
  entriesOf,
  equals,
  isDictionary,
  isList,
  isNumeric,
  MapEntry,
  toInteger,
  toText,
  type Dictionary,
} from './values';

/** The arguments of a call, each read as the type that the method needs. */
export class Call {
  constructor(
    readonly name: string,
    readonly args: readonly unknown[],
    readonly budget: Budget,
  ) {}

  value(index: number): unknown {
    if (index < this.args.length) return this.args[index];
    throw failed(`${this.name}() needs an argument ${index + 1}.`, 'add the argument.');
  }

  text(index: number, fallback?: string): string {
    if (index >= this.args.length && fallback !== undefined) return fallback;
    const value = this.value(index);
    if (value !== null) return toText(value, this.budget);
    throw failed(`Argument ${index + 1} of ${this.name}() is null.`, "give it text, or add ?: ''.");
  }

  integer(index: number): number {
    return toInteger(this.value(index));
  }

  optionalInteger(index: number): number | undefined {
    return index < this.args.length ? this.integer(index) : undefined;
  }

  list(index: number): readonly unknown[] {
    const value = this.value(index);
    if (isList(value)) return elementsOf(value, this.budget);
    throw failed(`${this.name}() needs a list, not ${describe(value)}.`, 'write the elements in braces.');
  }

  /** A start and an optional end that lie within `length`. */
  range(length: number): [number, number] {
    const [start, end] = [this.integer(0), this.optionalInteger(1) ?? length];
    if (start >= 0 && start <= end && end <= length) return [start, end];
    throw failed(`The range given to ${this.name}() is out of bounds.`, 'keep within the length, or use slice().');
  }
}

/** How many arguments a method takes at most, and what it does. */
type Method<Target> = readonly [arity: number, run: (target: Target, call: Call) => unknown];
type Methods<Target> = Readonly<Record<string, Method<Target>>>;

export function elementAt(sequence: ArrayLike<unknown>, index: number): unknown {
  if (index >= 0 && index < sequence.length) return sequence[index];
  throw failed(`The index is out of bounds for ${describe(sequence)}.`, 'check the size first; indexes start at 0.');
}

/** Gives `undefined` if there is no such key. */
export function valueAt(dictionary: Dictionary, key: unknown): unknown {
  if (types.isMap(dictionary)) return dictionary.get(key);
  if (key === null) return undefined;
  const name = allowedName(toKey(key));
  return Object.hasOwn(dictionary, name) ? dictionary[name] : undefined;
}

export function toKey(key: unknown): string {
  if (typeof key === 'string' || typeof key === 'boolean' || isNumeric(key)) return String(key);
  throw failed(`Expected a key, but found ${describe(key)}.`, 'give text or a number.');
}

const ANY: Methods<unknown> = {
  toString: [0, (value: unknown, call: Call) => toText(value, call.budget)] as const,
  equals: [1, (value, call) => equals(value, call.value(0), call.budget)],
  compareTo: [1, (value, call) => compare(value, call.value(0))],
};

const STRING: Methods<string> = {
  length: [0, (text) => text.length],
  isEmpty: [0, (text) => text === ''],
  isBlank: [0, (text) => text.trim() === ''],
  charAt: [1, (text, call) => elementAt(text, call.integer(0))],
  at: [1, (text, call) => text.at(call.integer(0))],
  charCodeAt: [1, (text, call) => text.charCodeAt(call.integer(0))],
  codePointAt: [1, (text, call) => text.codePointAt(call.integer(0))],
  contains: [1, (text, call) => indexOf(text, call.text(0)) >= 0],
  includes: [2, (text, call) => indexOf(text, call.text(0), call.optionalInteger(1)) >= 0],
  startsWith: [2, (text, call) => text.startsWith(call.text(0), call.optionalInteger(1))],
  endsWith: [1, (text, call) => text.endsWith(call.text(0))],
  indexOf: [2, (text, call) => indexOf(text, call.text(0), call.optionalInteger(1))],
  lastIndexOf: [2, (text, call) => lastIndexOf(text, call.text(0), call.optionalInteger(1))],
  equalsIgnoreCase: [1, (text, call) => call.value(0) !== null && text.toLowerCase() === call.text(0).toLowerCase()],
  localeCompare: [
    1,
    (text, call) => paidForNormalising(text, call.budget).localeCompare(paidForNormalising(call.text(0), call.budget)),
  ],
  matches: [1, (text, call) => matchesWhole(text, call.value(0), call.budget)],
  substring: [2, (text, call) => text.slice(...call.range(text.length))],
  slice: [2, (text, call) => text.slice(call.optionalInteger(0), call.optionalInteger(1))],
  toUpperCase: [0, (text) => text.toUpperCase()],
  toLowerCase: [0, (text) => text.toLowerCase()],
  normalize: [1, (text, call) => paidForNormalising(text, call.budget).normalize(call.text(0, 'NFC'))],
  trim: [0, (text) => text.trim()],
  strip: [0, (text) => text.trim()],
  trimStart: [0, (text) => text.trimStart()],
  trimEnd: [0, (text) => text.trimEnd()],
  padStart: [2, (text, call) => text.padStart(paddedLength(call), call.text(1, ' '))],
  padEnd: [2, (text, call) => text.padEnd(paddedLength(call), call.text(1, ' '))],
  repeat: [1, (text, call) => repeat(text, call.integer(0), call.budget)],
  concat: [Infinity, (text, call) => call.budget.join([text, ...call.args.map((_, index) => call.text(index))])],
  replace: [2, (text, call) => call.budget.join(call.budget.list(splitAt(text, call.text(0))), call.text(1))],
  replaceAll: [2, (text, call) => replaceMatches(text, call, Infinity)],
  replaceFirst: [2, (text, call) => replaceMatches(text, call, 1)],
  split: [2, split],
};

function paddedLength(call: Call): number {
  call.budget.reserveText(Math.max(0, call.integer(0)));
  return call.integer(0);
}

/** Gives the text before, between and after the matches. */
function around(text: string, matches: readonly RegExpExecArray[]): string[] {
  const starts = [0, ...matches.map((match) => match.index + match[0].length)];
  return starts.map((start, index) => text.slice(start, matches[index]?.index));
}

function replaceMatches(text: string, call: Call, most: number): string {
  const matches = findAll(text, call.value(0), call.budget).slice(0, most);
  // Every second piece is the number of a group.
  const pieces = call.text(1).split(/\$(\d)/);
  call.budget.spend(pieces.length * matches.length);
  const replacementOf = (match: RegExpExecArray): string[] =>
    pieces.map((piece, index) => (index % 2 === 0 ? piece : (match[Number(piece)] ?? '')));
  return call.budget.join(
    around(text, matches).flatMap((part, index) => (index === 0 ? part : [...replacementOf(matches[index - 1]), part])),
  );
}

/** As in Java, a positive limit leaves the rest in the last part, and with no limit empty parts at the end are dropped. */
function split(text: string, call: Call): string[] {
  const limit = call.optionalInteger(1) ?? 0;
  const separators = findAll(text, call.value(0), call.budget).filter((match) => match.index > 0 || match[0] !== '');
  const parts = around(text, limit > 0 ? separators.slice(0, limit - 1) : separators);
  while (limit === 0 && text !== '' && parts.at(-1) === '') parts.pop();
  return call.budget.list(parts);
}

const NUMBER: Methods<number> = {
  toString: [1, (number: number, call: Call) => number.toString(call.optionalInteger(0))] as const,
  toFixed: [1, (number, call) => number.toFixed(call.optionalInteger(0))],
  toPrecision: [1, (number, call) => number.toPrecision(call.optionalInteger(0))],
  intValue: [0, (number) => Math.trunc(number) + 0],
  longValue: [0, (number) => Math.trunc(number) + 0],
  doubleValue: [0, (number) => number],
};

const contains: Method<readonly unknown[]> = [1, (list, call) => list.some(equalTo(call.value(0), call))];

const LIST: Methods<readonly unknown[]> = {
  size: [0, (list) => list.length],
  length: [0, (list) => list.length],
  isEmpty: [0, (list) => list.length === 0],
  get: [1, (list, call) => elementAt(list, call.integer(0))],
  at: [1, (list, call) => list.at(call.integer(0))],
  contains,
  includes: contains,
  has: contains,
  containsAll: [1, (list, call) => call.list(0).every((wanted) => list.some(equalTo(wanted, call)))],
  indexOf: [1, (list, call) => list.findIndex(equalTo(call.value(0), call))],
  lastIndexOf: [1, (list, call) => list.findLastIndex(equalTo(call.value(0), call))],
  subList: [2, (list, call) => call.budget.list(list.slice(...call.range(list.length)))],
  slice: [2, (list, call) => call.budget.list(list.slice(call.optionalInteger(0), call.optionalInteger(1)))],
  concat: [1, (list, call) => call.budget.list([...list, ...call.list(0)])],
  toArray: [0, (list, call) => call.budget.list([...list])],
  toReversed: [0, (list, call) => call.budget.list([...list]).reverse()],
  toSorted: [0, sorted],
  join: [1, join],
};

function equalTo(wanted: unknown, call: Call): (element: unknown) => boolean {
  return (element) => equals(wanted, element, call.budget);
}

function sorted(list: readonly unknown[], { budget }: Call): unknown[] {
  return budget.list(Array.from(list, (element) => element ?? null)).sort((left, right) => {
    if (typeof left === 'string') budget.scan(left.length);
    return compare(left, right);
  });
}

function join(list: readonly unknown[], call: Call): string {
  call.budget.spend(list.length);
  const parts = Array.from(list, (element) => toText(element, call.budget));
  return call.budget.join(parts, call.text(0, ','));
}

const containsKey: Method<Dictionary> = [1, (map, call) => hasKey(map, call.value(0))];
const keys = listOfEntries(([key]) => key);
const entries = listOfEntries(([key, value]) => new MapEntry(key, value));

const DICTIONARY: Methods<Dictionary> = {
  size: [0, sizeOf],
  isEmpty: [0, (map, call) => sizeOf(map, call) === 0],
  get: [1, (map, call) => valueAt(map, call.value(0))],
  getOrDefault: [2, (map, call) => (hasKey(map, call.value(0)) ? valueAt(map, call.value(0)) : call.value(1))],
  containsKey,
  has: containsKey,
  containsValue: [
    1,
    (map, call) => entriesOf(map, call.budget).some(([, value]) => equalTo(call.value(0), call)(value)),
  ],
  keySet: keys,
  keys,
  values: listOfEntries(([, value]) => value),
  entrySet: entries,
  entries,
};

function sizeOf(map: Dictionary, call: Call): number {
  return types.isMap(map) ? map.size : entriesOf(map, call.budget).length;
}

function hasKey(map: Dictionary, key: unknown): boolean {
  return types.isMap(map) ? map.has(key) : key !== null && Object.hasOwn(map, toKey(key));
}

function listOfEntries(pick: (entry: [unknown, unknown]) => unknown): Method<Dictionary> {
  return [0, (map, call) => call.budget.list(entriesOf(map, call.budget).map(pick))];
}

const DATE_PARTS = ['FullYear', 'Month', 'Date', 'Day', 'Hours', 'Minutes', 'Seconds', 'Milliseconds'] as const;
const DATE: Methods<Date> = {
  ...Object.fromEntries(
    DATE_PARTS.flatMap((part) => [`get${part}`, `getUTC${part}`] as const).map((name) => [
      name,
      [0, (date: Date) => date[name]()] as const,
    ]),
  ),
  getTime: [0, (date) => date.getTime()],
  getTimezoneOffset: [0, (date) => date.getTimezoneOffset()],
  toISOString: [0, (date) => date.toISOString()],
  before: [1, (date, call) => compare(date, call.value(0)) < 0],
  after: [1, (date, call) => compare(date, call.value(0)) > 0],
};

const REGEXP: Methods<RegExp> = {
  test: [1, (pattern, call) => findAll(call.text(0), pattern, call.budget).length > 0],
};

/** The call, ready to run, if `target` is a built-in value that has such a method. */
export function builtInMethod(target: unknown, call: Call): (() => unknown) | undefined {
  const find = <Target>(methods: Methods<Target>, self: () => Target): (() => unknown) | undefined => {
    if (!Object.hasOwn(methods, call.name)) return undefined;
    const [arity, run] = methods[call.name];
    if (call.args.length <= arity) return () => run(self(), call);
    throw failed(`${call.name}() was given too many arguments.`, `give it at most ${arity}.`);
  };
  let method: (() => unknown) | undefined;
  if (typeof target === 'string') {
    call.budget.scan(target.length);
    method = find(STRING, () => target);
  } else if (typeof target === 'number') method = find(NUMBER, () => target);
  else if (isList(target)) method = find(LIST, () => elementsOf(target, call.budget));
  else if (isDictionary(target)) method = find(DICTIONARY, () => target);
  else if (types.isDate(target)) method = find(DATE, () => target);
  else if (types.isRegExp(target)) method = find(REGEXP, () => target);
  return method ?? find(ANY, () => target);
}
