import type * as Parser from '@formatjs/icu-messageformat-parser';
import type * as Library from 'intl-messageformat';

/** Gives an argument's value by its name. */
type ArgumentReader = (name: string) => unknown;

type NumberOptions = Parser.NumberSkeleton['parsedOptions'];

export type IcuMessage = (read: ArgumentReader) => string;

/** A style for which the library would silently use another. */
export class UnsupportedStyle extends Error {
  constructor(
    problem: string,
    readonly fix: string,
  ) {
    super(problem);
  }
}

/** This matches a pair of apostrophes, or quoted text, or else a lone apostrophe. */
const APOSTROPHES = /''|'[{}#][^']*(?:''[^']*)*'(?!')|'/g;
const DATE_STYLES = ['short', 'medium', 'long', 'full'];
const FORMATS: Partial<Library.Formats> = { date: { short: { year: 'numeric' } } };
/** This matches Java's plain patterns, such as `#,##0.00`. */
const DECIMAL_PATTERN = /^(?=[#0])([#,]*[0,]*)(?:\.(0*)(#*))?(%?)$/;
/** Marks the arguments that are shown as dates. No argument's name has a space. */
const AS_DATE = 'date ';

/** Parses `pattern`, for a library that interprets it, and so works where code generation is refused. */
export function parseIcu(pattern: string, locale: string): IcuMessage {
  // These load on first use. Their later major versions are ES modules, which jest cannot require.
  const parser = require('@formatjs/icu-messageformat-parser') as typeof Parser;
  const { IntlMessageFormat } = require('intl-messageformat') as typeof Library;

  // The parser would start a quotation at the apostrophe of l'<b> or l'{0}.
  const escaped = pattern.replace(APOSTROPHES, (found) => (found === "'" ? "''" : found));
  const elements = parser.parse(escaped, { ignoreTag: true, locale: new Intl.Locale(locale) });
  adapt(elements, parser);
  const message = new IntlMessageFormat(elements, locale, FORMATS);
  return (read) => {
    const values = new Proxy({}, { has: () => true, get: (_, name) => valueFor(String(name), read) });
    return message
      .formatToParts(values)
      .map(({ value }) => String(value))
      .join('');
  };
}

function valueFor(name: string, read: ArgumentReader): unknown {
  if (name.startsWith(AS_DATE)) return new Date(read(name.slice(AS_DATE.length)) as string);
  const value = read(name);
  // The library shows false and null as nothing.
  return value || typeof value === 'number' ? value : String(value);
}

function adapt(elements: readonly Parser.MessageFormatElement[], parser: typeof Parser): void {
  for (const element of elements) {
    if (parser.isSelectElement(element) || parser.isPluralElement(element)) {
      // An argument may be the text "constructor".
      Object.setPrototypeOf(element.options, null);
      for (const { value } of Object.values(element.options)) adapt(value, parser);
    } else if (parser.isDateElement(element) || parser.isTimeElement(element)) {
      element.value = AS_DATE + element.value;
      element.style ??= 'medium';
      if (typeof element.style === 'string') element.style = dateStyle(element.style);
    } else if (parser.isNumberElement(element) && element.style) {
      const { style } = element;
      const parsedOptions = typeof style === 'string' ? numberOptions(style) : withIcuPercent(style.parsedOptions);
      element.style = { type: parser.SKELETON_TYPE.number, tokens: [], parsedOptions };
    }
  }
}

function dateStyle(style: string): string {
  if (style === 'default') return 'medium';
  if (DATE_STYLES.includes(style)) return style;
  throw new UnsupportedStyle(
    'has a date or time style that is not supported',
    'write short, medium, long or full, or a skeleton such as {0, date, ::yMMdd} or {0, date, ::Hm}.',
  );
}

/** A skeleton's percent sign does not multiply by 100, and that of `Intl` does. */
function withIcuPercent(options: NumberOptions): NumberOptions {
  return options.style === 'percent' ? { ...options, scale: (options.scale ?? 1) / 100 } : options;
}

function numberOptions(style: string): NumberOptions {
  if (style === 'integer') return { maximumFractionDigits: 0 };
  if (style === 'percent') return { style };
  if (/^currency|\u00a4/.test(style)) {
    throw new UnsupportedStyle('does not say which currency it shows', 'name it, as in {0, number, ::currency/EUR}.');
  }
  const [, whole, zeros = '', optional = '', percent] = DECIMAL_PATTERN.exec(style) ?? [];
  if (whole === undefined) {
    throw new UnsupportedStyle(
      'has a number style that is not supported',
      'write integer, percent, a plain pattern such as #,##0.00, or a skeleton such as {0, number, ::scientific}.',
    );
  }
  return {
    style: percent ? 'percent' : 'decimal',
    useGrouping: whole.includes(','),
    minimumIntegerDigits: Math.max(1, whole.replace(/[#,]/g, '').length),
    minimumFractionDigits: zeros.length,
    maximumFractionDigits: zeros.length + optional.length,
  };
}
