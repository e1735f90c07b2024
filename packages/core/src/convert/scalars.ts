// @lazy-part conversion
import { types } from 'node:util';
import { nearestNames } from '@beanery/support';
import type { EnumObject } from '../api/value-types';
import { ConversionProblem } from './failure';
import { parseBigInt, parseDataSize, parseDuration, parseInteger, parseNumber } from './numbers';
import { membersOf } from './value-type';

const PARSERS = {
  Number: parseNumber,
  Integer: parseInteger,
  BigInt: parseBigInt,
  Duration: parseDuration,
  DataSize: parseDataSize,
  Boolean: parseBoolean,
  Date: parseDate,
  URL: parseUrl,
  RegExp: parseRegExp,
};

/** `text` is trimmed and not empty. */
export function parseScalar(type: keyof typeof PARSERS, text: string): unknown {
  return PARSERS[type](text);
}

/** Gives the text of a single value, and `undefined` for a collection, a bean or anything else that has none. */
export function textOf(value: unknown): string | undefined {
  if (typeof value === 'string') return value;
  if (typeof value === 'number' || typeof value === 'boolean' || typeof value === 'bigint') return String(value);
  if (types.isDate(value)) return Number.isNaN(value.getTime()) ? undefined : value.toISOString();
  if (types.isRegExp(value)) return value.flags === '' ? value.source : String(value);
  return value instanceof URL ? value.href : undefined;
}

function parseBoolean(text: string): boolean {
  if (/^(?:true|yes|on|1)$/i.test(text)) return true;
  if (/^(?:false|no|off|0)$/i.test(text)) return false;
  throw new ConversionProblem('expected a boolean', 'write true or false; yes, no, on, off, 1 and 0 also work.');
}

const ISO_DATE = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d{1,9})?)?) ?(?:(Z)|([+-]\d\d)(?::?(\d\d))?)?)?$/i;

function parseDate(text: string): Date {
  const fix = 'write the year first, such as 2024-01-31 or 2024-01-31T09:30:00Z.';
  const match = ISO_DATE.exec(text);
  if (match === null) throw new ConversionProblem('expected an ISO 8601 date', fix);
  const [, day, time, utc, hours, minutes = '00'] = match as (string | undefined)[];
  const offset = hours === undefined ? (utc?.toUpperCase() ?? '') : `${hours}:${minutes}`;
  const date = new Date(time === undefined ? day! : `${day}T${time}${offset}`);
  // `Date` would read the 30th of February as a day in March.
  if (Number.isNaN(date.getTime()) || !new Date(day!).toISOString().startsWith(day!)) {
    throw new ConversionProblem('expected a day and a time that exist', fix);
  }
  return date;
}

function parseUrl(text: string): URL {
  // `localhost:8080` is a valid URL whose scheme is `localhost`, which nobody means.
  if (!URL.canParse(text) || /^(?!tel:|sms:)[\w.-]+:\d+(?:[/?#]|$)/i.test(text)) {
    throw new ConversionProblem('expected an absolute URL', 'start with the scheme, as in https://example.com/path.');
  }
  return new URL(text);
}

function parseRegExp(text: string): RegExp {
  // Slashes alone do not make a literal, because patterns for paths, such as `/api/`, have them too.
  const [, source, flags] = /^\/(.+)\/([gimsuy]*)$/s.exec(text) ?? [];
  const isLiteral = source !== undefined && (flags !== '' || source.startsWith('^') || source.endsWith('$'));
  try {
    return isLiteral ? new RegExp(source, flags) : new RegExp(text);
  } catch (error) {
    // The engine's message quotes the pattern, and ends with the problem.
    const problem = (error as Error).message.split(': ').at(-1)!.toLowerCase();
    throw new ConversionProblem(
      `expected a regular expression (${problem})`,
      'write a JavaScript pattern, or /pattern/flags.',
    );
  }
}

/** Finds a member by its value, then by its name, and then by either without regard to case, `-` and `_`. */
export function parseEnum(text: string, type: EnumObject): string | number {
  const members = membersOf(type);
  const exact = members.find(([, value]) => String(value) === text) ?? members.find(([name]) => name === text);
  if (exact !== undefined) return exact[1];

  const wanted = relaxed(text);
  const close = members.filter((member) => member.some((word) => typeof word === 'string' && relaxed(word) === wanted));
  if (new Set(close.map(([, value]) => value)).size === 1) return close[0][1];

  const names = members.map(([name]) => name);
  const [nearest] = nearestNames(text, names);
  throw new ConversionProblem(
    `expected one of ${names.join(', ')}`,
    nearest === undefined ? 'write one of those names.' : `write one of those names; the nearest is ${nearest}.`,
  );
}

function relaxed(word: string): string {
  return word.toLowerCase().replace(/[-_ ]/g, '');
}
