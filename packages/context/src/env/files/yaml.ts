import type * as Yaml from 'yaml';
import type { HeapBudget } from '../heap-budget';
import { checkDepth, limitExceeded, LIMITS } from '../limits';
import { childKey } from '../sources/keys';
import type { Setting } from '../sources/layer';
import { providedYaml } from '../yaml-library';
import { countOf, duplicateKey, Flattener, malformed, RETYPE_SPACES, type Format } from './documents';

const NULL = /^(?:~|null|Null|NULL)?$/;
const NO_BREAK_SPACE_AS_SYNTAX = /^ *(?:[\w.-]+:|-)?\u00a0/m;
const STANDARD_TAG = 'tag:yaml.org,2002:';
const BYTES_PER_TOKEN = 100;
/** These tokens start a node, which takes this much memory besides. The figures are measured, and rounded up. */
const BYTES_PER_NODE: Partial<Record<Yaml.CST.TokenType, number>> = {
  'flow-seq-start': 1200,
  'flow-map-start': 1200,
  'doc-start': 900,
  'seq-item-ind': 600,
  'explicit-key-ind': 600,
  scalar: 500,
  'single-quoted-scalar': 600,
  'double-quoted-scalar': 600,
  alias: 600,
  anchor: 500,
  tag: 500,
  comma: 450,
  'map-value-ind': 400,
};
const MOST_BYTES_PER_CHARACTER = 1500;
const BYTES_PER_LINE = 120;
/** The library builds quoted text piece by piece, in double quotes one character at a time. */
const BYTES_PER_QUOTED_CHARACTER = 36;
const QUOTE_IT = 'put the value in quotes if it is text.';

/** Reads every scalar as the text it is spelled with, so `007`, `1.10` and `no` reach the converter unchanged. */
export const readYaml: Format = (text, file, heap) => new YamlReader(file, heap).read(text);

/** A member of a mapping, and whether it came there through an alias. */
interface Member {
  readonly key: Yaml.Node;
  readonly value: unknown;
  readonly isAliased: boolean;
}

/** An offset, a range or a token. */
type Place = number | number[] | { readonly offset: number };

class YamlReader {
  readonly #yaml = providedYaml();
  readonly #lines = new this.#yaml.LineCounter();
  readonly #targets = new Map<Yaml.Alias, Yaml.Node>();
  readonly #file: string;
  readonly #heap: HeapBudget;
  readonly #out: Flattener;
  #aliasedNodes = 0;
  #firstError: Error | undefined;

  constructor(file: string, heap: HeapBudget) {
    this.#file = file;
    this.#heap = heap;
    this.#out = new Flattener(file, heap);
  }

  read(text: string): Setting[][] {
    this.#checkMemory(text);
    // The library's own check for repeated keys takes quadratic time.
    const composer = new this.#yaml.Composer({
      schema: 'failsafe',
      resolveKnownTags: false,
      uniqueKeys: false,
      merge: false,
    });
    // The composer would keep every error and warning with its stack, and a bad file can have millions.
    Object.assign(composer, { onError: this.#stopAtError });
    return Array.from(composer.compose(this.#tokens(text), true, text.length), (document) => {
      const [error] = document.errors;
      if (error !== undefined) this.#stopAtError(error.pos, error.code, error.message);
      this.#linkAliases(document);
      const root = document.contents;
      if (this.#yaml.isMap(root)) this.#visit(root, root, false);
      else if (root !== null && !(this.#yaml.isScalar(root) && isNull(root))) {
        throw this.#malformed(root, 'is not a key with a value', 'write "key: value", with a space after the colon.');
      }
      return this.#out.endDocument();
    });
  }

  /** The library holds every token and node of a document at once, which takes hundreds of times the size of its text. */
  #checkMemory(text: string): void {
    if (this.#heap.hasRoomFor(text.length * MOST_BYTES_PER_CHARACTER)) return;
    let bytes = countOf('\n', text) * BYTES_PER_LINE;
    for (const lexeme of new this.#yaml.Lexer().lex(text)) {
      const type = this.#yaml.CST.tokenType(lexeme);
      bytes += BYTES_PER_TOKEN + ((type && BYTES_PER_NODE[type]) ?? 0);
      if (type?.endsWith('quoted-scalar')) bytes += lexeme.length * BYTES_PER_QUOTED_CHARACTER;
      this.#heap.require(bytes);
    }
  }

  /** Watches the parser's stack, because composing recurses. */
  *#tokens(text: string): Generator<Yaml.CST.Token> {
    const parser = new this.#yaml.Parser(this.#lines.addNewLine);
    this.#lines.addNewLine(0);
    for (const lexeme of new this.#yaml.Lexer().lex(text)) {
      this.#checkSpaces(lexeme, parser);
      for (const token of parser.next(lexeme)) {
        if (token.type === 'error') this.#stopAtError(token, 'UNEXPECTED_TOKEN', token.message);
        yield token;
      }
      // Besides the collections, the stack holds the document and a scalar.
      const depth = parser.stack.length - 2;
      if (depth > LIMITS.depth) checkDepth(depth, this.#file, `${this.#file}:${this.#lines.lineStarts.length}`);
    }
    yield* parser.end();
  }

  /** To YAML a no-break space is a letter, so `a:` and `-` before one turn into text, often without an error. */
  #checkSpaces(lexeme: string, { stack }: Yaml.Parser): void {
    if (!lexeme.includes('\u00a0') || /^["'#]/.test(lexeme) || stack.at(-1)?.type === 'block-scalar') return;
    const at = lexeme.search(NO_BREAK_SPACE_AS_SYNTAX);
    if (at < 0) return;
    const line = this.#lines.lineStarts.length + lexeme.slice(0, at).split('\n').length - 1;
    throw malformed(this.#file, line, 'has a no-break space where YAML needs a plain one', RETYPE_SPACES);
  }

  /** Links all aliases in one pass, because the library's `resolve` searches the whole document for each. */
  #linkAliases(document: Yaml.Document): void {
    const anchors = new Map<string, Yaml.Node>();
    this.#yaml.visit(document, {
      Alias: (_, alias) => {
        const target = anchors.get(alias.source);
        if (target === undefined) throw this.#malformed(alias, 'has a * that refers to no anchor above it', QUOTE_IT);
        this.#targets.set(alias, target);
      },
      Value: (_, node) => {
        if (node.anchor !== undefined) anchors.set(node.anchor, node);
        if (node.tag !== undefined && !node.tag.startsWith(STANDARD_TAG)) {
          throw this.#malformed(node, 'has a value that starts with !, which YAML reads as a tag', QUOTE_IT);
        }
      },
    });
  }

  /** `holder` is the node whose line the value is reported at: its key, or the element itself. */
  #visit(written: unknown, holder: Yaml.Node, isAliased: boolean): void {
    const node = this.#resolve(written);
    isAliased ||= node !== written;
    if (isAliased) this.#countAliased(holder);
    const line = this.#lineOf(holder);

    if (this.#yaml.isMap(node)) {
      const members = this.#membersOf(node, 0);
      if (members.size === 0) this.#out.add('', line);
      for (const [name, { key, value, isAliased: isMerged }] of members) {
        this.#out.within(name, this.#lineOf(key), () => this.#visit(value, key, isAliased || isMerged));
      }
    } else if (this.#yaml.isSeq(node)) {
      if (node.items.length === 0) this.#out.add([], line);
      for (const [index, item] of (node.items as Yaml.Node[]).entries()) {
        this.#out.within(index, line, () => this.#visit(item, item, isAliased));
      }
    } else {
      this.#out.add(this.#yaml.isScalar(node) && !isNull(node) ? (node.source ?? '') : '', line);
    }
  }

  /** Gives a mapping's members with those that `<<` merges in. Its own keys win, and then those of the earlier merge. */
  #membersOf(map: Yaml.YAMLMap, mergeDepth: number): Map<string, Member> {
    if (mergeDepth > LIMITS.depth) checkDepth(mergeDepth, this.#file, `${this.#file}:${this.#lineOf(map)}`);
    const members = new Map<string, Member>();
    const ownKeys = new Map<string, Yaml.Node>();
    for (const { key: writtenKey, value } of map.items) {
      const key = this.#resolve(writtenKey);
      if (!this.#yaml.isScalar(key)) throw this.#malformed(map, 'has a list or an object as a key', QUOTE_IT);
      const name = key.source ?? '';
      if (name === '<<' && key.type === 'PLAIN') {
        this.#merge(value, key, members, mergeDepth);
        continue;
      }
      // To YAML, `{ password:x }` has one key and no value, and keys are shown in messages.
      if (value === null && key.type === 'PLAIN' && name.includes(':')) {
        throw this.#malformed(key, 'has a key with no value', 'put a space after the colon.');
      }
      const first = ownKeys.get(name);
      if (first !== undefined) {
        throw duplicateKey(this.#file, this.#lineOf(key), childKey(this.#out.key, name), this.#lineOf(first));
      }
      ownKeys.set(name, key);
      members.set(name, { key, value, isAliased: false });
    }
    return members;
  }

  #merge(written: unknown, key: Yaml.Node, members: Map<string, Member>, mergeDepth: number): void {
    const value = this.#resolve(written);
    for (const item of this.#yaml.isSeq(value) ? value.items : [value]) {
      const source = this.#resolve(item);
      if (!this.#yaml.isMap(source)) throw this.#malformed(key, 'merges what is not an object', 'write <<: *anchor.');
      this.#countAliased(key);
      for (const [name, member] of this.#membersOf(source, mergeDepth + 1)) {
        this.#countAliased(key);
        if (!members.has(name)) members.set(name, { ...member, isAliased: true });
      }
    }
  }

  #resolve(node: unknown): unknown {
    return this.#yaml.isAlias(node) ? this.#targets.get(node) : node;
  }

  #countAliased(node: Yaml.Node): void {
    if (++this.#aliasedNodes <= LIMITS.aliasedNodes) return;
    const location = `${this.#file}:${this.#lineOf(node)}`;
    throw limitExceeded(`The aliases of ${this.#file} expand to`, LIMITS.aliasedNodes, 'nodes', location);
  }

  #lineOf(node: Yaml.Node): number {
    return this.#lines.linePos(node.range?.[0] ?? 0).line;
  }

  #malformed(node: Yaml.Node, cause: string, fix: string): Error {
    return malformed(this.#file, this.#lineOf(node), cause, fix);
  }

  readonly #stopAtError = (place: Place, code: Yaml.ErrorCode, message: string, isWarning = false): void => {
    if (isWarning) return;
    const offset = typeof place === 'number' ? place : Array.isArray(place) ? place[0] : place.offset;
    const { line, col } = this.#lines.linePos(offset);
    // What follows a colon in the library's messages is a piece of the file.
    const cause =
      code === 'TAG_RESOLVE_FAILED' ? 'Unknown tag' : message.replace(/(?<=\w): .*|(?<=sequence) \\.*/s, '');
    const fix = 'indent with spaces, and put a value in single quotes if it has ": " or \\, or starts with a symbol.';
    // The composer catches an error in a nested collection and reports it again, so the first one is kept.
    throw (this.#firstError ??= malformed(this.#file, line, `is not valid YAML at column ${col}: ${cause}`, fix));
  };
}

function isNull(scalar: Yaml.Scalar): boolean {
  return scalar.type === 'PLAIN' && scalar.tag !== `${STANDARD_TAG}str` && NULL.test(scalar.source ?? '');
}
