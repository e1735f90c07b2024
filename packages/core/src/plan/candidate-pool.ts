import { appendTo } from '@beanery/support';
import type { QualifierValue } from '../api/annotation-type';
import { NONE, type BeanNode } from './bean-node';
import { labelsOf, qualifiersOf } from './qualifiers';

/** The beans of one key, indexed so that a choice among them does not take longer when there are more. */
export class CandidatePool {
  /** The beans that take part in injection by type. */
  readonly wired: BeanNode[] = [];
  readonly primaries: BeanNode[] = [];
  /** The wired beans that are no fallback. */
  readonly regulars: BeanNode[] = [];
  readonly #positions = new Map<BeanNode, number>();
  readonly #byLabel = new Map<string, BeanNode[]>();
  #labelledCount = 0;

  /** `nodes` may grow later. `isWired` picks those that take part. */
  constructor(
    readonly nodes: readonly BeanNode[],
    private readonly isWired = isDefaultCandidate,
  ) {
    this.catchUp();
  }

  /** Indexes the nodes that have been added since the last call. */
  catchUp(): this {
    for (let position = this.#positions.size; position < this.nodes.length; position++) {
      const node = this.nodes[position];
      this.#positions.set(node, position);
      if (!this.isWired(node)) continue;
      this.wired.push(node);
      if (node.definition.primary === true) this.primaries.push(node);
      if (node.definition.fallback !== true) this.regulars.push(node);
    }
    return this;
  }

  hasWired(node: BeanNode | undefined): node is BeanNode {
    return node !== undefined && this.#positions.has(node) && this.isWired(node);
  }

  /** Gives the beans that may have `qualifier`, in registration order. `named` is the bean that has it as its name. */
  likelyToHave(qualifier: QualifierValue, named: BeanNode | undefined): readonly BeanNode[] {
    for (const node of this.nodes.slice(this.#labelledCount)) {
      for (const label of new Set(qualifiersOf(node).flatMap(labelsOf))) appendTo(this.#byLabel, label, node);
    }
    this.#labelledCount = this.nodes.length;
    const labelled = labelsOf(qualifier)
      .map((label): readonly BeanNode[] => this.#byLabel.get(label) ?? NONE)
      .reduce((fewest, nodes) => (nodes.length < fewest.length ? nodes : fewest));
    if (named === undefined || !this.#positions.has(named) || labelled.includes(named)) return labelled;
    const positionOf = (node: BeanNode): number => this.#positions.get(node) as number;
    return [...labelled, named].sort((left, right) => positionOf(left) - positionOf(right));
  }
}

/** Whether the bean is injected by type where a qualifier asks for it. */
export function isAutowireCandidate({ definition }: BeanNode): boolean {
  return definition.autowireCandidate !== false;
}

/** Whether the bean is injected by type alone. */
export function isDefaultCandidate(node: BeanNode): boolean {
  return isAutowireCandidate(node) && node.definition.defaultCandidate !== false;
}
