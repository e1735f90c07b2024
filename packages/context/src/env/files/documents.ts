// @lazy-part config-files
import { exceptionFor } from '@beanery/core/spi';
import type { HeapBudget } from '../heap-budget';
import { checkDepth, limitExceeded, LIMITS } from '../limits';
import { childKey } from '../sources/keys';
import type { Setting } from '../sources/layer';

/** Reads a file's text, with `\n` for every line break, into the settings of each of its documents. */
export type Format = (text: string, file: string, heap: HeapBudget) => Setting[][];

/** This covers a setting, its place in a layer, and what binding or describing it allocates. */
const BYTES_PER_SETTING = 700;
const BYTES_PER_CHARACTER = 6;
/** V8 builds a replaced text from pieces, of which each escape or carriage return makes two. */
const BYTES_PER_REPLACEMENT = 130;

export const RETYPE_SPACES = 'type the spaces again; text copied from a web page often has no-break ones.';

/** Makes the error for bad syntax. It never quotes the file, since any line may hold a secret. */
export function malformed(file: string, line: number, cause: string, fix: string): Error {
  const location = `${file}:${line}`;
  return exceptionFor({ code: 'malformed-file', message: `Line ${line} of ${file} ${cause}.`, location, fix });
}

/** The text as a {@link Format} takes it. Any bytes read as Latin-1 properties, so a binary file is told by its NUL. */
export function linesOf(text: string, file: string, heap: HeapBudget): string {
  heap.keep(text.length * BYTES_PER_CHARACTER);
  heap.require((countOf('\r', text) + countOf('\\', text)) * BYTES_PER_REPLACEMENT);
  const lines = text.replace(/\r\n?/g, '\n');
  const nul = lines.indexOf('\0');
  if (nul < 0) return lines;
  const line = countOf('\n', lines.slice(0, nul)) + 1;
  throw malformed(file, line, 'has a NUL character, so it is not text', 'save the file as plain text in UTF-8.');
}

export function countOf(character: string, text: string): number {
  let count = 0;
  for (let at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1)) count++;
  return count;
}

/** Every format adds its settings through this, so that a file stops as soon as the heap could not hold it. */
export function addSetting(settings: Setting[], setting: Setting, heap: HeapBudget): void {
  const { key, path = [] } = setting;
  heap.keep(BYTES_PER_SETTING + key.length * BYTES_PER_CHARACTER + path.length * 8);
  settings.push(setting);
}

export function duplicateKey(file: string, line: number, key: string, firstLine: number): Error {
  return malformed(file, line, `repeats the key ${key} of line ${firstLine}`, 'remove one of them, or merge the two.');
}

/** Turns the nested objects and lists of one file into flat keys, as a parser walks them. */
export class Flattener {
  readonly #file: string;
  readonly #heap: HeapBudget;
  readonly #path: string[] = [];
  readonly #keys = [''];
  readonly #settings: Setting[] = [];
  readonly #lines: number[] = [];
  #keyCharacters = 0;

  constructor(file: string, heap: HeapBudget) {
    this.#file = file;
    this.#heap = heap;
  }

  /** Gives the key that the walk has reached. */
  get key(): string {
    return this.#keys.at(-1)!;
  }

  /** Runs `visit` one level down, under a member's name or an element's index. */
  within(name: string | number, line: number, visit: () => void): void {
    const segment = typeof name === 'number' ? `[${name}]` : name;
    this.#keys.push(childKey(this.key, segment));
    if (this.#path.push(segment) > LIMITS.depth) checkDepth(Infinity, this.#file, `${this.#file}:${line}`);
    visit();
    this.#path.pop();
    this.#keys.pop();
  }

  /** `null` and an empty object are empty text; an empty list stays a list. */
  add(value: string | readonly [], line: number): void {
    if (this.#path.length === 0) return;
    const origin = `${this.#file}:${line}`;
    if ((this.#keyCharacters += this.key.length) > LIMITS.keyCharacters) {
      throw limitExceeded(`The keys of ${this.#file} have`, LIMITS.keyCharacters, 'characters in all', origin);
    }
    this.#lines.push(line);
    addSetting(this.#settings, { key: this.key, value, origin, path: [...this.#path] }, this.#heap);
  }

  /** Gives the settings that were added since the last call. */
  endDocument(): Setting[] {
    const settings = this.#settings.splice(0);
    const lines = this.#lines.splice(0);
    // A parser sees a key repeated in one object, but not `a.b` written both flat and nested.
    const firstLines = new Map<string, number>();
    for (const [index, { key }] of settings.entries()) {
      if (firstLines.has(key)) throw duplicateKey(this.#file, lines[index], key, firstLines.get(key)!);
      firstLines.set(key, lines[index]);
    }
    return settings;
  }
}
