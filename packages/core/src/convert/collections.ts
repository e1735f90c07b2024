import { types } from 'node:util';
import { isPlainObject } from '../metadata/reflection';
import { Refusal } from './failure';
import { textOf } from './scalars';

const MAX_DEPTH = 100;

export function isList(value: unknown): value is unknown[] | Set<unknown> {
  return Array.isArray(value) || types.isSet(value);
}

/** The elements of a list, the comma-separated parts of text, or else the value alone. */
export function toArray(value: unknown): unknown[] {
  if (Array.isArray(value)) return value;
  if (types.isSet(value)) return [...value];
  if (typeof value !== 'string') return [value];
  return value === '' ? [] : value.split(',').map((part) => part.trim());
}

export function toMap(value: unknown): Map<unknown, unknown> {
  if (typeof value !== 'string') return new Map(entriesOf(value));
  const fix = 'write key=value pairs, separated by commas or on lines of their own.';
  return new Map(parsePairs(value.trim().split(/[\r\n]/.test(value.trim()) ? /[\r\n]/ : ','), /=/, fix));
}

/** Nested values get the keys that a .properties file would give them. An object of strings is returned as it is. */
export function toProperties(value: unknown): Record<string, unknown> {
  if (isPlainObject(value) && Object.values(value).every((entry) => typeof entry === 'string')) return value;
  // `fromEntries` defines its keys, so `__proto__` is one like any other.
  if (typeof value === 'string') {
    return Object.fromEntries(parsePairs(value.split(/[\r\n]/), /[=:]/, 'write one key=value pair on each line.'));
  }
  return Object.fromEntries(entriesOf(value).flatMap(([key, entry]) => flatten(String(key), entry, 1)));
}

function flatten(key: string, value: unknown, depth: number): [string, unknown][] {
  if (depth > MAX_DEPTH) {
    throw new Refusal(`expected at most ${MAX_DEPTH} levels of nesting`, 'check whether the value contains itself.');
  }
  if (isList(value)) return [...value].flatMap((element, index) => flatten(`${key}[${index}]`, element, depth + 1));
  if (isPlainObject(value) || types.isMap(value)) {
    return entriesOf(value).flatMap(([name, entry]) => flatten(`${key}.${String(name)}`, entry, depth + 1));
  }
  return [[key, textOf(value) ?? value ?? '']];
}

function entriesOf(value: unknown): [unknown, unknown][] {
  if (types.isMap(value)) return [...value];
  if (isPlainObject(value)) return Object.entries(value);
  throw new Refusal('expected keys with values', 'give a map, an object or key=value pairs.');
}

function parsePairs(parts: string[], separator: RegExp, fix: string): [string, string][] {
  return parts
    .map((part) => part.trim())
    .filter((part) => /^[^#!]/.test(part))
    .map((part, index) => {
      const at = part.search(separator);
      if (at < 1) throw new Refusal(`expected key=value as entry ${index + 1}`, fix);
      return [part.slice(0, at).trim(), part.slice(at + 1).trim()];
    });
}
