import type { HeapBudget } from '../heap-budget';
import { KeyNode, type Children } from './key-tree';
import { canonicalKey, canonicalSegmentsOf, indexIn, segmentsOf, variableNamesOf } from './keys';
import type { PropertySource } from './property-source';

/** One value in one source. */
export interface Setting {
  /** The key as the source spells it. */
  readonly key: string;
  /** Text, or an object that was given in code, such as a `Date`. */
  readonly value: unknown;
  readonly origin: string;
  /** True when the placeholders in the value are not replaced. */
  readonly literal?: boolean;
  /** True when the value is masked whatever its key. */
  readonly isSecret?: boolean;
  /** True when each lookup draws a new value. */
  readonly isRandom?: boolean;
  /**
   * True for a line of a dotenv file. It may use a shell's operators, and its own name in its value means what the
   * weaker sources say, as in `PORT=${PORT:-80}`.
   */
  readonly isAssignment?: boolean;
  /** The fix for a value that does not convert, when its source knows a likelier one than the converter. */
  readonly fix?: string;
  /** The keys of the nested objects and lists that lead to it, when it was not written as one flat key. */
  readonly path?: readonly string[];
}

/** A source as lookups see it: with relaxed names, origins, and the tree that its keys form. */
export abstract class Layer implements PropertySource {
  /** Variables need care: they have no case or dots to tell where a name ends, and most belong to other programs. */
  readonly holdsVariables: boolean = false;

  constructor(
    readonly name: string,
    readonly isFile = false,
  ) {}

  abstract find(key: string): Setting | undefined;
  abstract childrenOf(key: string): Children | undefined;
  abstract settings(): Iterable<Setting>;

  /** Tells whether {@link settingsAt} gives anything. */
  setsValueAt(key: string): boolean {
    return (this.find(key) ?? this.find(`${key}[0]`)) !== undefined;
  }

  /** Gives the value at `key`, or else the elements of the list of plain values there. It indexes no keys. */
  settingsAt(key: string): Setting[] {
    const own = this.find(key);
    if (own !== undefined) return [own];
    const elements: Setting[] = [];
    for (let next; (next = this.find(`${key}[${elements.length}]`)) !== undefined;) elements.push(next);
    return elements;
  }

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

/** Holds keys with dots and brackets, as files, flags and code give them. */
export class TableLayer extends Layer {
  readonly #byKey = new Map<string, Setting>();
  readonly #byCanonicalKey = new Map<string, Setting>();
  readonly #heap: HeapBudget | undefined;
  #tree: KeyNode | undefined;

  /** Of two settings with one key, the later counts. The layer of a file is given that file's `heap`. */
  constructor(name: string, settings: Iterable<Setting>, heap?: HeapBudget) {
    super(name, heap !== undefined);
    this.#heap = heap;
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
    return (this.#tree ??= this.#buildTree()).descendant(canonicalSegmentsOf(key));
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
          if (above !== undefined) node = node.ensureChild(canonicalKey(above), this.#heap);
          above = segment;
          const index = indexIn(segment);
          const startsNestedKey = position === 0 && node !== root;
          if (index === undefined) node.addName(startsNestedKey ? written : segment);
          else node.addIndex(index);
          node.isNested ||= startsNestedKey;
        }
      }
    }
    return root;
  }
}

/** A `Map` fits this. The process's variables are read one by one, because listing `process.env` is slow. */
export interface Variables {
  get(name: string): Setting | undefined;
  keys(): Iterable<string>;
}

const SERVICE_LINK = /^(.+?)_(?:SERVICE_HOST|SERVICE_PORT(?:_\w+)?|PORT(?:_\d+_[A-Z]+(?:_[A-Z]+)?)?)$/;

/** Holds environment variables, of the process or of a file. */
export class VariableLayer extends Layer {
  override readonly holdsVariables = true;
  readonly #variables: Variables;
  readonly #heap: HeapBudget | undefined;
  #tree: KeyNode | undefined;

  /** The layer of a file is given that file's `heap`. */
  constructor(name: string, variables: Variables, heap?: HeapBudget) {
    super(name, heap !== undefined);
    this.#variables = variables;
    this.#heap = heap;
  }

  find(key: string): Setting | undefined {
    const variables = this.#variables;
    let found = variables.get(key);
    if (found !== undefined) return found;
    for (const name of variableNamesOf(key)) {
      found ??= variables.get(name) ?? (name.includes('_') ? variables.get(name.toLowerCase()) : undefined);
    }
    return found;
  }

  childrenOf(key: string): Children | undefined {
    const tree = (this.#tree ??= this.#buildTree());
    const nodes = variableNamesOf(key)
      .map((name) => tree.descendant(name.split('_')))
      .filter((node) => node !== undefined);
    if (nodes.length < 2) return nodes[0];
    return {
      names: new Set(nodes.flatMap((node) => [...node.names])),
      indexes: new Set(nodes.flatMap((node) => [...node.indexes])),
      isNested: false,
    };
  }

  settings(): Iterable<Setting> {
    return [...this.#variables.keys()].flatMap((name) => this.#variables.get(name) ?? []);
  }

  #buildTree(): KeyNode {
    const root = new KeyNode();
    for (const name of this.#variables.keys()) {
      const words = name.split(/[_.]/);
      let node = root;
      for (let position = 1; position < words.length; position++) {
        node = node.ensureChild(words[position - 1].toUpperCase(), this.#heap);
        const word = words[position];
        // A number may be an index or a map's key, and only the reader knows which it wants.
        if (/^\d+$/.test(word) && !this.#isServiceLink(name)) node.addIndex(Number(word));
        if (word !== '') node.addName(word.toLowerCase());
      }
    }
    return root;
  }

  /** Kubernetes sets `NAME_SERVICE_HOST`, `NAME_PORT=tcp://...` and more for each Service. They are never a list. */
  #isServiceLink(name: string): boolean {
    const service = SERVICE_LINK.exec(name)?.[1];
    if (service === undefined || this.#variables.get(`${service}_SERVICE_HOST`) === undefined) return false;
    return /^(?:tcp|udp|sctp):\/\//.test(String(this.#variables.get(`${service}_PORT`)?.value));
  }
}
