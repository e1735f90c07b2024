import { exceptionFor, messageOf } from '@beanery/core/internal';
import type MessageFormat from '@messageformat/core';

/** A list for `{0}`, `{1}`, or an object for `{name}`. */
export type MessageArguments = readonly unknown[] | Readonly<Record<string, unknown>>;

export type Formatter = (args: MessageArguments | null | undefined) => string;

type CompiledMessage = (args: Record<string, unknown>) => unknown[];

const QUOTED_TEXT = /''|'[{}][^']*'/g;
/** Java's styles for which the library silently uses another: its default date, or dollars in every locale. */
const MISREAD_STYLES = [
  {
    style: /\{[^{},]+,\s*(?:date\s*,(?!\s*::)|time\s*,)(?!\s*(?:short|medium|default|long|full)\s*\})/,
    fault: 'has a date or time style that is not supported',
    fix: 'write short, medium, long or full, or a skeleton such as {0, date, ::yMMdd} or {0, date, ::Hm}.',
  },
  {
    style: /\{[^{},]+,\s*number\s*,(?:\s*currency\s*\}|[^{}]*\u00a4)/,
    fault: 'does not say which currency it shows',
    fix: 'name it, as in {0, number, ::currency/EUR}.',
  },
];

/** How errors refer to a message. */
export interface MessageOrigin {
  readonly name: string;
  readonly location?: string;
}

/** As in Spring, a message asked for without arguments is returned as it is written. */
export function formatterFor(pattern: string, locale: string, origin: MessageOrigin): Formatter {
  let compiled: CompiledMessage | undefined;
  return (args) => {
    if (args === undefined || args === null || (Array.isArray(args) && args.length === 0)) return pattern;
    compiled ??= compile(pattern, locale, origin);
    try {
      return compiled(withGapsMarked(args)).flat(Infinity).map(String).join('');
    } catch (cause) {
      throw badMessage(origin, 'cannot be formatted', cause, 'pass every argument that it names, of the right type.');
    }
  };
}

function compile(pattern: string, locale: string, origin: MessageOrigin): CompiledMessage {
  const syntax = pattern.replace(QUOTED_TEXT, '');
  const misread = MISREAD_STYLES.find(({ style }) => style.test(syntax));
  if (misread !== undefined) {
    const { name, location } = origin;
    throw exceptionFor({ code: 'bad-message', message: `${name} ${misread.fault}.`, location, fix: misread.fix });
  }
  const Compiler = require('@messageformat/core') as typeof MessageFormat;
  try {
    // As a string, {0}{1} would add two numbers. Plural keys are loose because a fallback text is in another language.
    return new Compiler(locale, { returnType: 'values', strictPluralKeys: false }).compile(pattern);
  } catch (cause) {
    const fix = "write {0}, {name} or {n, plural, one {...} other {...}}, and a literal brace as '{'.";
    throw badMessage(origin, 'is not a valid ICU message', cause, fix);
  }
}

/** A missing argument shows as `{name}`, as in Java; where a number or a date is needed, it is an error. */
function withGapsMarked(args: MessageArguments): Record<string, unknown> {
  const values = (typeof args === 'object' ? args : [args]) as Record<string, unknown>;
  const read = (name: string): unknown => {
    const value = Object.hasOwn(values, name) || !(name in Object.prototype) ? values[name] : undefined;
    if (value === undefined) return gap(name);
    return Array.isArray(value) ? value.join(', ') : value;
  };
  return new Proxy({}, { get: (_, name) => read(String(name)) });
}

function gap(name: string): object {
  return {
    [Symbol.toPrimitive](hint: string): string {
      if (hint === 'string') return `{${name}}`;
      throw new TypeError(`the argument {${name}} is missing`);
    },
  };
}

function badMessage({ name, location }: MessageOrigin, fault: string, cause: unknown, fix: string): Error {
  const reason = messageOf(cause).split('\n')[0].replace(/[:.]$/, '');
  return exceptionFor({ code: 'bad-message', message: `${name} ${fault}: ${reason}.`, location, fix, cause });
}
