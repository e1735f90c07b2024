import { UNLISTED, type BeanNode } from './bean-node';

/** Holds one value for each node of a container, beside the node and indexed by its number. */
export class NodeTable<T extends object> {
  /** `null` marks the number of a node that has been removed. */
  readonly #byNumber: (T | null | undefined)[] = [];
  /** Unlisted and removed nodes keep their value only for as long as something refers to them. */
  #unlisted: WeakMap<BeanNode, T> | undefined;

  get(node: BeanNode): T | undefined {
    const value = node.number === UNLISTED ? null : this.#byNumber[node.number];
    return value === null ? this.#unlisted?.get(node) : value;
  }

  set(node: BeanNode, value: T): T {
    const values = this.#byNumber;
    // A large gap would make V8 turn the array into a hash table.
    while (values.length <= node.number) values.push(undefined);
    if (node.number === UNLISTED || values[node.number] === null) (this.#unlisted ??= new WeakMap()).set(node, value);
    else values[node.number] = value;
    return value;
  }

  /** Stops keeping alive the value of a node whose definition has been removed or replaced. */
  release(node: BeanNode): void {
    const value = this.get(node);
    if (value === undefined) return;
    this.#byNumber[node.number] = null;
    this.set(node, value);
  }

  /** Whether {@link values} leaves any out. */
  get hasUnlisted(): boolean {
    return this.#unlisted !== undefined;
  }

  values(): T[] {
    return this.#byNumber.filter((value) => value !== null && value !== undefined);
  }
}
