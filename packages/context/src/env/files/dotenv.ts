import type { Setting } from '../sources/layer';
import { addSetting, countOf, malformed, type Format } from './documents';

const ASSIGNMENT = /(?:export[^\S\n]+)?([\p{L}\p{N}_.-]+)[^\S\n]*=([^\S\n]*)/uy;
const SPACE_AND_COMMENT = /[^\S\n]*(?:#[^\n]*)?/y;
const ONLY_COMMENT_LEFT = /[^\S\n]*(?:[#\n]|$)/y;
const ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t', '"': '"', '\\': '\\', $: '$' };
const QUOTES = ['"', "'", '`'];

/** Reads a .env file. Node's own `parseEnv` has no line numbers, and joins a malformed line to the next key. */
export const readDotenv: Format = (text, file, heap) => {
  const settings: Setting[] = [];
  let at = 0;
  let line = 1;
  const match = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = at;
    const found = pattern.exec(text);
    if (found !== null) at = pattern.lastIndex;
    return found;
  };
  const skipToLineEnd = (): boolean => match(SPACE_AND_COMMENT) !== null && (at === text.length || text[at] === '\n');

  /** Compose lets `\'` stand for a single quote. At the end of a line it closes the value, as in `'C:\data\'`. */
  function isEscape(quote: string): boolean {
    if (text[at] !== '\\' || quote === '`') return false;
    ONLY_COMMENT_LEFT.lastIndex = at + 2;
    return quote === '"' || (text[at + 1] === "'" && !ONLY_COMMENT_LEFT.test(text));
  }

  function readQuoted(quote: string): string {
    const start = ++at;
    while (at < text.length && text[at] !== quote) at += isEscape(quote) ? 2 : 1;
    if (at >= text.length)
      throw malformed(file, line, 'opens a quote that is never closed', `add the closing ${quote}.`);
    const content = text.slice(start, at++);
    if (!skipToLineEnd()) {
      const fix = 'close each quote, and put the whole value in one pair of a kind that it does not contain.';
      throw malformed(file, line, 'has a quoted value with more text after it', fix);
    }
    line += countOf('\n', content);
    if (quote !== '"') return quote === "'" ? content.replaceAll("\\'", "'") : content;
    return content.replace(/\\(\$\{|.)/g, (escape, escaped: string) => {
      if (escaped !== '${') return ESCAPES[escaped] ?? escape;
      throw malformed(file, line, 'escapes a placeholder with a backslash', 'put the value in single quotes.');
    });
  }

  // A # starts a comment only after a space, so `#fff` and `a#b` are values.
  function readBare(spaceBefore: string): string {
    const rest = spaceBefore + match(/[^\n]*/y)![0];
    const comment = rest.search(/\s#/);
    return (comment < 0 ? rest : rest.slice(0, comment)).trim();
  }

  for (; at < text.length; at++, line++) {
    if (skipToLineEnd()) continue;
    const [, key, space] = match(ASSIGNMENT) ?? [];
    if (key === undefined) {
      throw malformed(
        file,
        line,
        'is not of the form NAME=value',
        'start a comment with #; quote a value of several lines.',
      );
    }
    const origin = `${file}:${line}`;
    const quote = QUOTES.find((mark) => mark === text[at]);
    const value = quote === undefined ? readBare(space) : readQuoted(quote);
    addSetting(settings, { key, value, origin, literal: quote === "'", isAssignment: true }, heap);
  }
  return [settings];
};
