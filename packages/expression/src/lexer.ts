import { ExpressionException, malformed, type UnplacedProblem } from './errors';
import { exceeded, MAX_SOURCE_LENGTH } from './limits';
import type { Placeholder, TextParts } from './syntax';

export type Token = { readonly at: number; readonly text: string } & Readonly<
  | { kind: 'name' | 'symbol' | 'placeholder' | 'end' }
  | { kind: 'number'; value: number }
  | { kind: 'string'; parts: TextParts }
>;

const SPACE = /\s*/y;
const NAME = /[\p{L}_$][\p{L}\p{M}\p{N}_$]*/uy;
const SYMBOL = /[?^$!]\[|\?[.:]|[=!<>]=|&&|\|\||\+\+|--|[-+*/%^!<>=?:.,()[\]{}#@&]/y;
const NUMBER = /(0x[\da-f]+|\d+(?![.]\d|[\dedf]))l?|(\d+(?:\.\d+)?(?:e[+-]?\d+)?)[df]?/iy;

/** Reads tokens on demand, so that in a template the parser decides which `}` ends an expression. */
export class Lexer {
  position = 0;
  /** The plain text of a template does not count towards the limit on length. */
  #plainLength = 0;
  /** For each `{`, where its `}` is. Only placeholders need it. */
  readonly #closers: Map<number, number> | undefined;

  constructor(
    readonly source: string,
    withPlaceholders: boolean,
  ) {
    if (withPlaceholders) this.#closers = pairBraces(source);
  }

  next(): Token {
    this.#match(SPACE);
    const token = this.#token();
    if (this.position - this.#plainLength > MAX_SOURCE_LENGTH) {
      this.fail(exceeded('The expression', MAX_SOURCE_LENGTH, 'characters'), MAX_SOURCE_LENGTH + this.#plainLength);
    }
    return token;
  }

  /** Reads a template's text up to its next `#{`, or to its end. */
  plainText(): TextParts {
    const start = this.position;
    const parts = this.#textUntil('#{');
    this.#plainLength += this.position - start;
    return parts;
  }

  fail(problem: UnplacedProblem, at: number): never {
    throw new ExpressionException(problem, this.source, at);
  }

  #token(): Token {
    const at = this.position;
    const first = this.source.at(at);
    if (first === undefined) return { kind: 'end', at, text: '' };
    if (first === "'" || first === '"') return this.#string(first);
    if (first >= '0' && first <= '9') return this.#number();
    const placeholder = this.#placeholder();
    if (placeholder !== undefined) return { kind: 'placeholder', at, text: placeholder.placeholder };
    const symbol = this.#match(SYMBOL);
    if (symbol !== null) return { kind: 'symbol', at, text: symbol[0] };
    const name = this.#match(NAME);
    if (name !== null) return { kind: 'name', at, text: name[0] };
    const character = String.fromCodePoint(this.source.codePointAt(at)!);
    const fix = character === '|' ? "write || or 'or'." : 'remove it, or put it in quotes.';
    return this.fail(malformed(`The character '${character}' has no meaning here.`, fix), at);
  }

  #number(): Token {
    const at = this.position;
    const [text, whole, decimal] = this.#match(NUMBER)!;
    const value = Number(whole ?? decimal);
    if (whole === undefined ? !Number.isFinite(value) : !Number.isSafeInteger(value)) {
      this.fail(malformed('This number is too large to be held exactly.', 'put it in quotes, as text.'), at);
    }
    return { kind: 'number', at, text, value };
  }

  #string(quote: string): Token {
    const at = this.position++;
    const parts: (string | Placeholder)[] = [];
    for (;;) {
      for (const part of this.#textUntil(quote)) parts.push(part);
      if (this.position === this.source.length) {
        this.fail(
          malformed('This text has no closing quote.', `end it with ${quote}; inside it, double the quote.`),
          at,
        );
      }
      if (this.source[++this.position] !== quote) break;
      parts.push(quote);
      this.position++;
    }
    return { kind: 'string', at, text: this.source.slice(at, this.position), parts };
  }

  /** Stops before `end`, unless that is inside a placeholder. */
  #textUntil(end: string): TextParts {
    const parts: (string | Placeholder)[] = [];
    let start = this.position;
    while (this.position < this.source.length && !this.source.startsWith(end, this.position)) {
      const before = this.position;
      const placeholder = this.#placeholder();
      if (placeholder === undefined) {
        this.position++;
        continue;
      }
      if (before > start) parts.push(this.source.slice(start, before));
      parts.push(placeholder);
      start = this.position;
    }
    if (this.position > start) parts.push(this.source.slice(start, this.position));
    return parts;
  }

  #placeholder(): Placeholder | undefined {
    const start = this.position;
    const closer = this.source[start] === '$' ? this.#closers?.get(start + 1) : undefined;
    if (closer === undefined) return undefined;
    this.position = closer + 1;
    return { placeholder: this.source.slice(start, this.position) };
  }

  #match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.position;
    const match = pattern.exec(this.source);
    if (match !== null) this.position = pattern.lastIndex;
    return match;
  }
}

function pairBraces(source: string): Map<number, number> {
  const closers = new Map<number, number>();
  const open: number[] = [];
  for (let at = 0; at < source.length; at++) {
    if (source[at] === '{') open.push(at);
    else if (source[at] === '}' && open.length > 0) closers.set(open.pop()!, at);
  }
  return closers;
}
