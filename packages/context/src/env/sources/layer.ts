import { canonicalKey, canonicalSegmentsOf, indexIn, segmentsOf, variableNamesOf } from './keys';
import type { PropertySource } from './property-source';

/** One value in one source. */
export interface Setting {
  /** As the source spells it. */
  readonly key: string;
  /** Text, or an object that was given in code, such as a `Date`. */
  readonly value: unknown;
  readonly origin: string;
  /** Placeholders in it are not replaced. */
  readonly literal?: boolean;
  /** As in a shell, its own name in its value means what weaker sources say: `PORT=${PORT:-80}`. */
  readonly isAssignment?: boolean;
  /** The fix for a value that does not convert, where its source knows a likelier one than the converter. */
  readonly fix?: string;
  /** The keys of the nested objects and lists that lead to it, where it was not written as one flat key. */
  readonly path?: readonly string[];
}

/** What one layer has directly under a key. */
export interface Children {
  /** As written, so a key of a nested object keeps its dots. */
  readonly names: ReadonlySet<string>;
  readonly indexes: ReadonlySet<number>;
  /** Whether they were written as an object, rather than as flat keys with a common start. */
  readonly isNested: boolean;
}

/** A source as lookups see it: with relaxed names, origins, and the tree that its keys form. */
export abstract class Layer implements PropertySource {
  /** Variables have no case or dots to tell where a name ends, and most belong to other programs. */
  readonly holdsVariables: boolean = false;

  constructor(
    readonly name: string,
    readonly isFile = false,
  ) {}

  abstract find(key: string): Setting | undefined;
  abstract childrenOf(key: string): Children | undefined;
  abstract settings(): Iterable<Setting>;

  getProperty(key: string): unknown {
    return this.find(key)?.value;
  }

  getPropertyNames(): string[] {
    return Array.from(this.settings(), (setting) => setting.key);
  }

  getOrigin(key: string): string | undefined {
    return this.find(key)?.origin;
  }
}

class KeyNode implements Children {
  readonly names = new Set<string>();
  readonly indexes = new Set<number>();
  readonly #below = new Map<string, KeyNode>();
  isNested = false;

  /** The nodes of leaves are never made: they would be most of the tree, and say nothing. */
  static descend(from: KeyNode, segments: readonly string[]): KeyNode | undefined {
    return segments.reduce<KeyNode | undefined>((node, segment) => node && node.#below.get(segment), from);
  }

  ensure(segment: string): KeyNode {
    if (!this.#below.has(segment)) this.#below.set(segment, new KeyNode());
    return this.#below.get(segment)!;
  }
}

/** Keys with dots and brackets, as files, flags and code give them. */
export class TableLayer extends Layer {
  readonly #byKey = new Map<string, Setting>();
  readonly #byCanonicalKey = new Map<string, Setting>();
  #tree: KeyNode | undefined;

  /** Of two settings with one key, the later counts. */
  constructor(name: string, settings: Iterable<Setting>, isFile = false) {
    super(name, isFile);
    for (const setting of settings) {
      this.#byKey.set(setting.key, setting);
      const canonical = canonicalKey(setting.key);
      if (canonical !== setting.key) this.#byCanonicalKey.set(canonical, setting);
    }
  }

  find(key: string): Setting | undefined {
    if (this.#byKey.size === 0) return undefined;
    const exact = this.#byKey.get(key);
    if (exact !== undefined) return exact;
    const canonical = canonicalKey(key);
    return this.#byKey.get(canonical) ?? this.#byCanonicalKey.get(canonical);
  }

  childrenOf(key: string): Children | undefined {
    if (this.#byKey.size === 0) return undefined;
    return KeyNode.descend((this.#tree ??= this.#buildTree()), canonicalSegmentsOf(key));
  }

  settings(): Iterable<Setting> {
    return this.#byKey.values();
  }

  #buildTree(): KeyNode {
    const root = new KeyNode();
    for (const { key, path = [key] } of this.#byKey.values()) {
      let node = root;
      let above: string | undefined;
      for (const written of path) {
        for (const [position, segment] of segmentsOf(written).entries()) {
          if (above !== undefined) node = node.ensure(canonicalKey(above));
          above = segment;
          const index = indexIn(segment);
          const startsNestedKey = position === 0 && node !== root;
          if (index === undefined) node.names.add(startsNestedKey ? written : segment);
          else node.indexes.add(index);
          node.isNested ||= startsNestedKey;
        }
      }
    }
    return root;
  }
}

/** Environment variables, of the process or of a .env file. */
export class VariableLayer extends Layer {
  override readonly holdsVariables = true;
  readonly #get: (name: string) => Setting | undefined;
  readonly #names: () => Iterable<string>;
  #tree: KeyNode | undefined;

  /** Takes functions, because listing `process.env` costs far more than reading a variable. */
  constructor(name: string, get: (name: string) => Setting | undefined, names: () => Iterable<string>, isFile = false) {
    super(name, isFile);
    this.#get = get;
    this.#names = names;
  }

  find(key: string): Setting | undefined {
    let found = this.#get(key);
    if (found !== undefined) return found;
    for (const name of variableNamesOf(key)) {
      found ??= this.#get(name) ?? (name.includes('_') ? this.#get(name.toLowerCase()) : undefined);
    }
    return found;
  }

  childrenOf(key: string): Children | undefined {
    const tree = (this.#tree ??= this.#buildTree());
    const nodes = variableNamesOf(key)
      .map((name) => KeyNode.descend(tree, name.split('_')))
      .filter((node) => node !== undefined);
    if (nodes.length < 2) return nodes[0];
    return {
      names: new Set(nodes.flatMap((node) => [...node.names])),
      indexes: new Set(nodes.flatMap((node) => [...node.indexes])),
      isNested: false,
    };
  }

  settings(): Iterable<Setting> {
    return [...this.#names()].flatMap((name) => this.#get(name) ?? []);
  }

  #buildTree(): KeyNode {
    const root = new KeyNode();
    for (const name of this.#names()) {
      const words = name.split(/[_.]/);
      let node = root;
      for (let position = 1; position < words.length; position++) {
        node = node.ensure(words[position - 1].toUpperCase());
        const word = words[position];
        // A number may be an index or a map's key; only the reader knows which it wants.
        if (/^\d+$/.test(word)) node.indexes.add(Number(word));
        if (word !== '') node.names.add(word.toLowerCase());
      }
    }
    return root;
  }
}
