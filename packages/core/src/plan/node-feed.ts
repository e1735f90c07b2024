import type { BeanNode } from './bean-node';
import type { Catalog } from './catalog';

/** Hands out each of a catalog's nodes once, so that a late registration costs its reader only the new nodes. */
export class NodeFeed {
  #nodes: readonly BeanNode[] | undefined;
  #count = 0;

  constructor(private readonly catalog: Catalog) {}

  get hasNews(): boolean {
    const { nodes } = this.catalog;
    return nodes !== this.#nodes || nodes.length > this.#count;
  }

  /** Gives the nodes that are new since the last call. After a removal or an edit it gives all, with `isRebuilt`. */
  take(): { readonly nodes: readonly BeanNode[]; readonly isRebuilt: boolean } {
    const { nodes } = this.catalog;
    const isRebuilt = nodes !== this.#nodes;
    const added = nodes.slice(isRebuilt ? 0 : this.#count);
    this.#nodes = nodes;
    this.#count = nodes.length;
    return { nodes: added, isRebuilt };
  }
}
