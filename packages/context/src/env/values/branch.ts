import { exceptionFor } from '@beanery/core/spi';
import { checkDepth } from '../limits';
import { canonicalKey, childKey, segmentsOf, variableNamesOf, withoutBrackets } from '../sources/keys';
import type { Layer, Setting } from '../sources/layer';

/** Everything that the layers say at and below one key. Objects merge key by key; a list comes whole from one layer. */
export class Branch {
  readonly #depth: number;

  constructor(
    readonly key: string,
    /** Strongest first. */
    readonly layers: readonly Layer[],
    depth = 0,
  ) {
    if (depth > 0) checkDepth(depth, `The key ${key.slice(0, 40)}...`);
    this.#depth = depth;
  }

  /** The strongest value at the key itself. */
  setting(): Setting | undefined {
    for (const layer of this.layers) {
      const setting = layer.find(this.key);
      if (setting !== undefined) return setting;
    }
    return undefined;
  }

  /** Every value at the key itself, strongest first. */
  *settings(): Generator<Setting> {
    for (const layer of this.layers) {
      const setting = layer.find(this.key);
      if (setting !== undefined) yield setting;
    }
  }

  /** The value at the key, or else the first one below it. */
  firstSetting(): Setting | undefined {
    return this.setting() ?? (this.elements(false)?.[0] ?? [...this.members().values()][0])?.firstSetting();
  }

  member(name: string): Branch {
    return new Branch(childKey(this.key, name), this.layers, this.#depth + 1);
  }

  /**
   * `undefined` unless the strongest layer that knows the key has it as a list. Unless a list `isExpected`, numbers
   * that do not start at 0 are not taken for one.
   */
  elements(isExpected: boolean): Branch[] | undefined {
    for (const layer of this.layers) {
      if (layer.find(this.key) !== undefined) return undefined;
      const indexes = layer.childrenOf(this.key)?.indexes;
      if (indexes === undefined || indexes.size === 0 || !(isExpected || indexes.has(0))) continue;
      return Array.from({ length: indexes.size }, (_, index) => {
        if (!indexes.has(index)) throw this.#gap(index, layer);
        return new Branch(`${this.key}[${index}]`, [layer], this.#depth + 1);
      });
    }
    return undefined;
  }

  hasChildren(countingVariables = true): boolean {
    return this.layers.some(
      (layer) => (countingVariables || !layer.holdsVariables) && layer.childrenOf(this.key) !== undefined,
    );
  }

  /** Whether a layer has it as an object of its own, rather than as the common start of flat keys. */
  isNested(): boolean {
    return this.layers.some((layer) => layer.childrenOf(this.key)?.isNested);
  }

  /** By name, in the order and spelling of the weakest layer that has each. Those that only variables have come last. */
  members(): Map<string, Branch> {
    const members = new Map<string, Branch>();
    // The other spellings and the first words of the members so far, which other layers give as names of their own.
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

  /** The members that have a value or a list, however far down, by their keys from here. */
  *leaves(): Generator<[string, Branch]> {
    for (const [name, member] of this.members()) {
      const hasChildren = member.hasChildren();
      const isList = hasChildren && member.elements(false) !== undefined;
      if (isList || !hasChildren || member.setting() !== undefined) yield [name, member];
      if (isList || !hasChildren) continue;
      for (const [rest, leaf] of member.leaves()) yield [`${name}.${rest}`, leaf];
    }
  }

  #gap(index: number, layer: Layer): Error {
    return exceptionFor({
      code: 'incomplete-list',
      message: `The list ${this.key} in ${layer.name} has no element [${index}].`,
      fix: 'number the elements from 0, without gaps. A list comes whole from one source, so give all of it there.',
    });
  }
}

/** Whether `key`, of `layer`, is within a list that a stronger layer gives anew. */
export function isReplacedElement(key: string, layer: Layer, layers: readonly Layer[]): boolean {
  const end = key.search(/\[\d+\]/);
  if (end < 0) return false;
  const list = key.slice(0, end);
  return layer !== layers.find((other) => other.find(list) ?? other.childrenOf(list)?.indexes.size);
}
