import type { HeapBudget } from '../heap-budget';

/** What one layer has directly under a key. */
export interface Children {
  /** The names are as written, so a key of a nested object keeps its dots. */
  readonly names: ReadonlySet<string>;
  readonly indexes: ReadonlySet<number>;
  /** True when they were written as an object, and not as flat keys with a common start. */
  readonly isNested: boolean;
}

const NONE: ReadonlySet<never> = new Set();
const BYTES_PER_NODE = 600;

/** A node of the tree that a layer's keys form. Leaves get no node, since they would be most of the tree. */
export class KeyNode implements Children {
  isNested = false;
  // Most nodes need only one or two of these, and an empty collection is large.
  #names: Set<string> | undefined;
  #indexes: Set<number> | undefined;
  #children: Map<string, KeyNode> | undefined;

  get names(): ReadonlySet<string> {
    return this.#names ?? NONE;
  }

  get indexes(): ReadonlySet<number> {
    return this.#indexes ?? NONE;
  }

  addName(name: string): void {
    (this.#names ??= new Set()).add(name);
  }

  addIndex(index: number): void {
    (this.#indexes ??= new Set()).add(index);
  }

  descendant(segments: readonly string[]): KeyNode | undefined {
    return segments.reduce<KeyNode | undefined>((node, segment) => node && node.#children?.get(segment), this);
  }

  ensureChild(segment: string, heap: HeapBudget | undefined): KeyNode {
    let child = this.#children?.get(segment);
    if (child === undefined) {
      heap?.keep(BYTES_PER_NODE);
      (this.#children ??= new Map()).set(segment, (child = new KeyNode()));
    }
    return child;
  }
}
