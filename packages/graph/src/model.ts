// This module, and those that draw it, also run in the page. They import only types from other packages.
import type { BeanDescription, EdgeDescription, EdgeKind, Problem, SkippedBeanDescription } from '@beanery/core';

/** The part of a description that is drawn, and that a page carries. */
export interface GraphData {
  readonly title: string;
  readonly profiles: readonly string[];
  readonly beans: readonly BeanDescription[];
  readonly edges: readonly EdgeDescription[];
  readonly skipped: readonly SkippedBeanDescription[];
  readonly problems: readonly Problem[];
  readonly warnings: readonly Problem[];
}

export type LinkKind = EdgeKind | 'advice';

/** From a bean to one that it needs, or to an aspect that advises it. */
export interface Link {
  readonly from: GraphNode;
  readonly to: GraphNode;
  readonly kind: LinkKind;
  readonly edge?: EdgeDescription;
  /** It is a step of a cycle that cannot be built. */
  isFaulty: boolean;
}

export interface GraphNode {
  readonly name: string;
  /** A parent context's bean is known by its name alone. */
  readonly bean?: BeanDescription;
  readonly outgoing: Link[];
  readonly incoming: Link[];
  readonly problems: Problem[];
}

export class BeanGraph {
  readonly nodes = new Map<string, GraphNode>();
  /** The faults that belong to no bean, such as a malformed file. */
  readonly otherProblems: Problem[] = [];

  constructor(readonly data: GraphData) {
    for (const bean of data.beans) this.#nodeFor(bean.name, bean);
    for (const edge of data.edges) this.#link(edge.from, edge.to, edge.kind, edge);
    for (const { name, advice } of data.beans) {
      for (const aspect of new Set(advice.map(({ aspect }) => aspect))) this.#link(name, aspect, 'advice');
    }
    for (const problem of data.problems) this.#blame(problem);
  }

  #nodeFor(name: string, bean?: BeanDescription): GraphNode {
    const node = this.nodes.get(name) ?? { name, bean, outgoing: [], incoming: [], problems: [] };
    this.nodes.set(name, node);
    return node;
  }

  #link(from: string, to: string, kind: LinkKind, edge?: EdgeDescription): void {
    const link = { from: this.#nodeFor(from), to: this.#nodeFor(to), kind, edge, isFaulty: false };
    link.from.outgoing.push(link);
    link.to.incoming.push(link);
  }

  #blame(problem: Problem): void {
    const cycle = problem.code === 'cycle' ? (problem.steps ?? []).map(({ name }) => name) : [];
    const blamed = [...new Set([problem.bean, ...cycle])].flatMap((name) => this.nodes.get(name as string) ?? []);
    for (const node of blamed) node.problems.push(problem);
    if (blamed.length === 0) this.otherProblems.push(problem);
    cycle.forEach((name, step) => {
      for (const link of this.nodes.get(name)?.outgoing ?? []) {
        link.isFaulty ||= link.to.name === cycle[step + 1] && link.kind !== 'deferred' && link.kind !== 'advice';
      }
    });
  }
}
