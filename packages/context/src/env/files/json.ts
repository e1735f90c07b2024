import type { HeapBudget } from '../heap-budget';
import type { Setting } from '../sources/layer';
import { duplicateKey, Flattener, malformed, type Format } from './documents';

const SCALAR = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null/y;
const FIX = 'correct the syntax: keys and text go in double quotes, with commas between members.';

/**
 * Reads JSON, with the comments and trailing commas that people leave in it. `JSON.parse` would round long numbers,
 * give no lines, drop a repeated key without a word, and quote the file in its errors. jsonc-parser refuses the no-break
 * spaces of pasted text, and an application that is bundled with it cannot load it.
 */
export const readJson: Format = (text, file, heap) => [new JsonReader(text, file, heap).read()];

class JsonReader {
  readonly #text: string;
  readonly #file: string;
  readonly #out: Flattener;
  #at = 0;
  #line = 1;

  constructor(text: string, file: string, heap: HeapBudget) {
    this.#text = text;
    this.#file = file;
    this.#out = new Flattener(file, heap);
  }

  read(): Setting[] {
    if (this.#peek() === undefined) return [];
    if (this.#peek() !== '{') throw this.#expected('an object', 'put the settings in { }.');
    this.#value();
    if (this.#peek() !== undefined) throw this.#expected('the end of the file');
    return this.#out.endDocument();
  }

  #value(): void {
    if (this.#take('{')) this.#object();
    else if (this.#take('[')) this.#items(']', [], (index) => this.#out.within(index, this.#line, () => this.#value()));
    else this.#out.add(this.#peek() === '"' ? this.#string() : this.#scalar(), this.#line);
  }

  #object(): void {
    const lines = new Map<string, number>();
    this.#items('}', '', () => {
      if (this.#peek() !== '"') throw this.#expected('a key in double quotes');
      const name = this.#string();
      const line = this.#line;
      if (!this.#take(':')) throw this.#expected('a colon');
      this.#out.within(name, line, () => {
        if (lines.has(name)) throw duplicateKey(this.#file, line, this.#out.key, lines.get(name)!);
        lines.set(name, line);
        this.#value();
      });
    });
  }

  #items(closer: string, empty: '' | readonly [], readItem: (index: number) => void): void {
    if (this.#peek() === closer) this.#out.add(empty, this.#line);
    for (let index = 0; !this.#take(closer); index++) {
      readItem(index);
      if (!this.#take(',') && this.#peek() !== closer) throw this.#expected(`a comma or ${closer}`);
    }
  }

  #string(): string {
    const text = this.#text;
    const start = this.#at++;
    while (this.#at < text.length && text[this.#at] !== '"') this.#at += text[this.#at] === '\\' ? 2 : 1;
    try {
      return JSON.parse(text.slice(start, ++this.#at)) as string;
    } catch {
      const fix = 'close the quote, double each backslash, and write a line break as \\n and a tab as \\t.';
      throw malformed(this.#file, this.#line, 'has text that is not a valid JSON string', fix);
    }
  }

  #scalar(): string {
    SCALAR.lastIndex = this.#at;
    const [spelling] = SCALAR.exec(this.#text) ?? [];
    if (spelling === undefined) throw this.#expected('a value');
    this.#at += spelling.length;
    return spelling === 'null' ? '' : spelling;
  }

  #take(character: string): boolean {
    return this.#peek() === character && ++this.#at > 0;
  }

  /** The next character that is neither space nor comment. */
  #peek(): string | undefined {
    const text = this.#text;
    for (;;) {
      let end = this.#at + 1;
      if (text.startsWith('//', this.#at)) end = text.indexOf('\n', end) + 1 || text.length;
      else if (text.startsWith('/*', this.#at)) end = this.#endOfBlockComment();
      else if (!/\s/.test(text.charAt(this.#at))) return text[this.#at];
      for (; this.#at < end; this.#at++) if (text[this.#at] === '\n') this.#line++;
    }
  }

  #endOfBlockComment(): number {
    const closer = this.#text.indexOf('*/', this.#at + 2);
    if (closer < 0)
      throw malformed(this.#file, this.#line, 'opens a comment that is never closed', 'add the closing */.');
    return closer + 2;
  }

  #expected(what: string, fix = FIX): Error {
    const column = this.#at - this.#text.lastIndexOf('\n', this.#at - 1);
    return malformed(this.#file, this.#line, `is not valid JSON: expected ${what} at column ${column}`, fix);
  }
}
