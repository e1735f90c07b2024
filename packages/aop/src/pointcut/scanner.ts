// @lazy-part weaving
import type { BeansException } from '@beanery/core';
import { exceptionFor } from '@beanery/core/spi';

export const LONGEST_POINTCUT = 10_000;
export const DEEPEST_POINTCUT = 100;

const EXCERPT_WIDTH = 100;
const SPACE = /\s*/y;
// A word may hold hyphens, because folders are part of a qualified name.
const WORD = /[\p{ID_Continue}$*.-]*/uy;

/** Gives the part of `expression` around `offset`, on one line, with a caret under it. */
export function excerptAt(expression: string, offset: number): string {
  const start = Math.max(0, Math.min(offset - EXCERPT_WIDTH / 2, expression.length - EXCERPT_WIDTH));
  const end = start + EXCERPT_WIDTH;
  const [head, tail] = [start > 0 ? '... ' : '', end < expression.length ? ' ...' : ''];
  const line = expression.slice(start, end).replace(/[\s\p{Cc}]/gu, ' ');
  return `${head}${line}${tail}\n${' '.repeat(head.length + offset - start)}^`;
}

export function malformedPointcut(message: string, fix: string, excerpt?: string): BeansException {
  return exceptionFor({ code: 'malformed-pointcut', message, fix, excerpt });
}

/** Reads an expression piece by piece. Space between pieces is skipped; a dotted name is one piece. */
export class Scanner {
  offset = 0;
  #depth = 0;

  constructor(readonly expression: string) {
    if (expression.length > LONGEST_POINTCUT) {
      throw malformedPointcut(
        `The pointcut has ${expression.length} characters, and the limit is ${LONGEST_POINTCUT}.`,
        'use wildcards or an annotation instead of listing every method.',
        excerptAt(expression, 0),
      );
    }
    this.#advance(0);
  }

  get atEnd(): boolean {
    return this.offset === this.expression.length;
  }

  sees(symbol: string): boolean {
    return this.expression.startsWith(symbol, this.offset);
  }

  /** Gives what `pattern`, which must be sticky, matches at the current offset. */
  peek(pattern = WORD): string {
    pattern.lastIndex = this.offset;
    return pattern.exec(this.expression)?.[0] ?? '';
  }

  read(pattern = WORD): string {
    const text = this.peek(pattern);
    this.#advance(text.length);
    return text;
  }

  take(symbol: string): boolean {
    if (!this.sees(symbol)) return false;
    this.#advance(symbol.length);
    return true;
  }

  takeWord(word: string): boolean {
    return this.peek() === word && this.take(word);
  }

  /** Goes back to where it was if `attempt` gives nothing. */
  tentatively<T>(attempt: () => T | undefined | false): T | undefined {
    const { offset } = this;
    const result = attempt();
    if (result) return result;
    this.offset = offset;
    return undefined;
  }

  nested<T>(parse: () => T): T {
    if (++this.#depth > DEEPEST_POINTCUT) {
      this.fail(`The pointcut is nested more than ${DEEPEST_POINTCUT} levels deep.`, 'remove brackets or negations.');
    }
    const result = parse();
    this.#depth--;
    return result;
  }

  expected(what: string, fix: string): never {
    const piece = this.peek() || String.fromCodePoint(this.expression.codePointAt(this.offset) ?? 0);
    this.fail(`Expected ${what}, but ${this.atEnd ? 'the pointcut ends' : `found "${piece.slice(0, 40)}"`}.`, fix);
  }

  fail(message: string, fix: string, offset = this.offset): never {
    throw malformedPointcut(message, fix, excerptAt(this.expression, offset));
  }

  #advance(length: number): void {
    this.offset += length;
    this.offset += this.peek(SPACE).length;
  }
}
