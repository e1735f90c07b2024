// @lazy-part messages
import { exceptionFor } from '@beanery/core/spi';
import { messageOf } from '@beanery/support';
import { parseIcu, UnsupportedStyle, type IcuMessage } from './icu';

/** A list for `{0}`, `{1}`, or an object for `{name}`. */
export type MessageArguments = readonly unknown[] | Readonly<Record<string, unknown>>;

export type Formatter = (args: MessageArguments | null | undefined) => string;

/** How errors refer to a message. */
export interface MessageOrigin {
  readonly name: string;
  readonly location?: string;
}

/** As in Spring, a message asked for without arguments is returned as it is written. */
export function formatterFor(pattern: string, locale: string, origin: MessageOrigin): Formatter {
  let message: IcuMessage | undefined;
  return (args) => {
    if (args === undefined || args === null || (Array.isArray(args) && args.length === 0)) return pattern;
    message ??= parse(pattern, locale, origin);
    try {
      return message(withGapsMarked(args));
    } catch (cause) {
      throw badMessage(origin, 'cannot be formatted', cause, 'pass every argument that it names, of the right type.');
    }
  };
}

function parse(pattern: string, locale: string, origin: MessageOrigin): IcuMessage {
  try {
    return parseIcu(pattern, locale);
  } catch (cause) {
    if (cause instanceof UnsupportedStyle) {
      const { name, location } = origin;
      throw exceptionFor({ code: 'bad-message', message: `${name} ${cause.message}.`, location, fix: cause.fix });
    }
    const fix = "write {0}, {name} or {n, plural, one {...} other {...}}, and a literal brace as '{'.";
    throw badMessage(origin, 'is not a valid ICU message', cause, fix);
  }
}

/** A missing argument shows as `{name}`, as in Java; where a number or a date is needed, it is an error. */
function withGapsMarked(args: MessageArguments): (name: string) => unknown {
  const values = (typeof args === 'object' ? args : [args]) as Record<string, unknown>;
  return (name) => {
    const value = Object.hasOwn(values, name) || !(name in Object.prototype) ? values[name] : undefined;
    if (value === undefined) return gap(name);
    return Array.isArray(value) ? value.join(', ') : value;
  };
}

function gap(name: string): object {
  return {
    [Symbol.toPrimitive](hint: string): string {
      if (hint === 'string') return `{${name}}`;
      throw new TypeError(`the argument {${name}} is missing`);
    },
  };
}

function badMessage({ name, location }: MessageOrigin, problem: string, cause: unknown, fix: string): Error {
  const reason = messageOf(cause)
    .split('\n')[0]
    .replace(/[:.]$/, '')
    // The parser's errors are constants, such as MISSING_OTHER_CLAUSE.
    .replace(/^[A-Z_]+$/, (constant) => constant.toLowerCase().replaceAll('_', ' '));
  return exceptionFor({ code: 'bad-message', message: `${name} ${problem}: ${reason}.`, location, fix, cause });
}
