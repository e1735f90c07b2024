// @lazy-part conversion
import type * as Parser from 'properties-file/parser';
import { types } from 'node:util';
import { isPlainObject } from '@beanery/support';
import { ConversionProblem } from './failure';
import { textOf } from './scalars';

const MAX_DEPTH = 100;
// Split at its commas, it would keep its brackets and quotes.
const JSON_LIST_OF_TEXT = /^\s*\[\s*".*"\s*\]\s*$/s;

export function isList(value: unknown): value is unknown[] | Set<unknown> {
  return Array.isArray(value) || types.isSet(value);
}

/** Gives the elements of a list, the comma-separated parts of text, or else the value alone. */
export function toArray(value: unknown): unknown[] {
  if (Array.isArray(value)) return value;
  if (types.isSet(value)) return [...value];
  if (typeof value !== 'string') return [value];
  if (JSON_LIST_OF_TEXT.test(value)) {
    throw new ConversionProblem(
      'expected values separated by commas, not JSON',
      'write a,b with no brackets or quotes.',
    );
  }
  return value === '' ? [] : value.split(',').map((part) => part.trim());
}

export function toMap(value: unknown): Map<unknown, unknown> {
  if (typeof value !== 'string') return new Map(entriesOf(value));
  return new Map(parsePairs(value.trim().split(/[\r\n]/.test(value.trim()) ? /[\r\n]/ : ',')));
}

/** Nested values get the keys that a .properties file would give them. An object of strings is returned as it is. */
export function toProperties(value: unknown): Record<string, unknown> {
  if (isPlainObject(value) && Object.values(value).every((entry) => typeof entry === 'string')) return value;
  // `fromEntries` defines its keys, so `__proto__` is one like any other.
  if (typeof value === 'string') return Object.fromEntries(parsePropertiesText(value));
  return Object.fromEntries(entriesOf(value).flatMap(([key, entry]) => flatten(String(key), entry, 1)));
}

function flatten(key: string, value: unknown, depth: number): [string, unknown][] {
  if (depth > MAX_DEPTH) {
    throw new ConversionProblem(
      `expected at most ${MAX_DEPTH} levels of nesting`,
      'check whether the value contains itself.',
    );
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
  throw new ConversionProblem('expected keys with values', 'give a map, an object or name=value pairs.');
}

function parsePairs(parts: string[]): [string, string][] {
  return parts
    .map((part) => part.trim())
    .filter((part) => /^[^#!]/.test(part))
    .map((part, index) => {
      const at = part.indexOf('=');
      if (at > 0) return [part.slice(0, at).trim(), part.slice(at + 1).trim()];
      const fix = 'write name=value pairs, separated by commas or on lines of their own.';
      throw new ConversionProblem(`expected name=value as entry ${index + 1}`, fix);
    });
}

function parsePropertiesText(text: string): [string, string][] {
  const { Properties } = require('properties-file/parser') as typeof Parser;
  let nodes: readonly Parser.PropertiesNode[];
  try {
    ({ nodes } = new Properties(text));
  } catch {
    throw new ConversionProblem(
      'expected four hexadecimal digits after \\u',
      'double each backslash of a Windows path.',
    );
  }
  const entries = nodes.filter((node) => node.type === 'property');
  // Java reads any word as a key with no value, but text without one separator was not meant for this type.
  if (entries.length > 0 && entries.every(({ separatorChar }) => separatorChar === undefined)) {
    throw new ConversionProblem('expected name=value lines', 'write one name=value pair on each line.');
  }
  return entries.map(({ key, value }) => [key, value]);
}
