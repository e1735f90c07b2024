// @lazy-part values
import { exceptionFor } from '@beanery/core/spi';
import { checkDepth } from '../limits';
import { canonicalKey, childKey, segmentsOf, variableNamesOf, withoutBrackets } from '../sources/keys';
import type { Layer, Setting } from '../sources/layer';

interface List {
  readonly layer: Layer;
  readonly indexes: ReadonlySet<number>;
}

/** Everything that the layers say at and below one key. Objects merge key by key; a list comes whole from one layer. */
export class Branch {
  readonly #depth: number;

  constructor(
    readonly key: string,
    /** The strongest layer comes first. */
    readonly layers: readonly Layer[],
    depth = 0,
  ) {
    if (depth > 0) checkDepth(depth, `The key ${key.slice(0, 40)}...`);
    this.#depth = depth;
  }

  /** Gives the strongest value at the key itself. */
  setting(): Setting | undefined {
    for (const layer of this.layers) {
      const setting = layer.find(this.key);
      if (setting !== undefined) return setting;
    }
    return undefined;
  }

  /** Gives every value at the key itself, strongest first. */
  *settings(): Generator<Setting> {
    for (const layer of this.layers) {
      const setting = layer.find(this.key);
      if (setting !== undefined) yield setting;
    }
  }

  /** Gives the value at the key, or else the first one below it. */
  firstSetting(): Setting | undefined {
    return this.setting() ?? (this.elements(false)?.[0] ?? [...this.members().values()][0])?.firstSetting();
  }

  member(name: string): Branch {
    return new Branch(childKey(this.key, name), this.layers, this.#depth + 1);
  }

  /**
   * Gives `undefined` unless the strongest layer that knows the key has it as a list. Unless a list `isExpected`, numbers
   * that do not start at 0 are not taken for one. Most variables belong to other programs, so an element that they
   * give counts only if it `fits`.
   */
  elements(isExpected: boolean, fits?: (element: Branch) => boolean): Branch[] | undefined {
    const list = this.strongestList(isExpected, fits);
    if (list === undefined) return undefined;
    return Array.from({ length: list.indexes.size }, (_, index) => {
      if (!list.indexes.has(index)) throw this.#gap(index, list.layer);
      return this.#element(index, list.layer);
    });
  }

  /** Gives the elements that are to be joined into text. An absent key is common, and must not index the variables. */
  elementsAsText(): Branch[] | undefined {
    const layers = this.layers.filter((layer) => !layer.holdsVariables || layer.setsValueAt(this.key));
    return new Branch(this.key, layers, this.#depth).elements(false, hasValue);
  }

  /** Gives the layer that {@link elements} reads, and the indexes there. */
  strongestList(isExpected: boolean, fits = (element: Branch) => this.#isLikeOtherElements(element)): List | undefined {
    for (const layer of this.layers) {
      if (layer.find(this.key) !== undefined) return undefined;
      let indexes = layer.childrenOf(this.key)?.indexes;
      if (indexes === undefined || !(isExpected || indexes.has(0))) continue;
      if (layer.holdsVariables) indexes = new Set([...indexes].filter((index) => fits(this.#element(index, layer))));
      if (indexes.size > 0) return { layer, indexes };
    }
    return undefined;
  }

  hasChildren(countingVariables = true): boolean {
    return this.layers.some(
      (layer) => (countingVariables || !layer.holdsVariables) && layer.childrenOf(this.key) !== undefined,
    );
  }

  /** Tells whether a layer has it as an object of its own, rather than as the common start of flat keys. */
  isNested(): boolean {
    return this.layers.some((layer) => layer.childrenOf(this.key)?.isNested);
  }

  /** Gives the members in the order and spelling of the weakest layer that has each. Those of variables alone come last. */
  members(): Map<string, Branch> {
    const members = new Map<string, Branch>();
    // Other layers may give a known member again, in another spelling or by its first word. These sets recognise that.
    const spellings = new Set<string>();
    const starts = new Set<string>();
    const weakestFirst = this.layers.toReversed();
    const tables = weakestFirst.filter((layer) => !layer.holdsVariables);
    const variables = weakestFirst.filter((layer) => layer.holdsVariables);
    let unnoted: string[] = [];

    for (const layer of [...tables, ...variables]) {
      const names = layer.childrenOf(this.key)?.names;
      if (names === undefined) continue;
      for (const name of unnoted) {
        const [separated, joined = separated] = variableNamesOf(name).map((variable) => variable.toLowerCase());
        spellings.add(canonicalKey(name)).add(separated).add(joined);
        const segments = segmentsOf(name);
        if (segments.length > 1) starts.add(segments[0]);
        if (separated.includes('_')) starts.add(`_${separated.split('_')[0]}`);
      }
      unnoted = [];
      for (const name of names) {
        const member = this.member(name);
        const isStart = starts.has(layer.holdsVariables ? `_${name}` : name);
        if (spellings.has(canonicalKey(name)) || (isStart && layer.find(member.key) === undefined)) continue;
        members.set(withoutBrackets(name), member);
        unnoted.push(name);
      }
    }
    return members;
  }

  /** Gives the members that have a value or a list, however far down, by their keys from here. */
  *leaves(): Generator<[string, Branch]> {
    for (const [name, member] of this.members()) {
      const hasChildren = member.hasChildren();
      const isList = hasChildren && member.elements(false) !== undefined;
      if (isList || !hasChildren || member.setting() !== undefined) yield [name, member];
      if (isList || !hasChildren) continue;
      for (const [rest, leaf] of member.leaves()) yield [`${name}.${rest}`, leaf];
    }
  }

  #element(index: number, layer: Layer): Branch {
    return new Branch(`${this.key}[${index}]`, [layer], this.#depth + 1);
  }

  /** Where a file has a list of single values, a variable with more words after the index is no element of it. */
  #isLikeOtherElements(element: Branch): boolean {
    return hasValue(element) || !this.layers.some((layer) => !layer.holdsVariables && layer.setsValueAt(this.key));
  }

  #gap(index: number, layer: Layer): Error {
    return exceptionFor({
      code: 'incomplete-list',
      message: `The list ${this.key} in ${layer.name} has no element [${index}].`,
      fix: 'number the elements from 0, without gaps. A list comes whole from one source, so give all of it there.',
    });
  }
}

/** Gives the origin of the value at `key`, or of the first element of the list there. */
export function originAt(key: string, layers: readonly Layer[]): string | undefined {
  const branch = new Branch(key, layers);
  return (branch.elements(false)?.[0].firstSetting() ?? branch.setting())?.origin;
}

export function hasValue(branch: Branch): boolean {
  return branch.setting() !== undefined;
}

/** Gives the key of the list that `key` of `layer` is within, if a stronger layer gives that list anew. */
export function replacedListOf(key: string, layer: Layer, layers: readonly Layer[]): string | undefined {
  const end = key.search(/\[\d+\]/);
  if (end < 0) return undefined;
  const list = key.slice(0, end);
  return new Branch(list, layers).strongestList(true)?.layer === layer ? undefined : list;
}
