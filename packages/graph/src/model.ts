// This module, and those that draw it, also run in the page. They import only types from other packages.
import type {
  BeanDescription,
  EdgeDescription,
  EdgeKind,
  Problem,
  ProblemRow,
  SkippedBeanDescription,
} from '@beanery/core';

/** The part of a description that is drawn, and that a page carries. */
export interface GraphData {
  readonly title: string;
  readonly profiles: readonly string[];
  readonly beans: readonly BeanDescription[];
  readonly edges: readonly EdgeDescription[];
  readonly skipped: readonly SkippedBeanDescription[];
  readonly problems: readonly Problem[];
  readonly warnings: readonly Problem[];
  /** The slowest chain of the start, from the first bean made to the last. */
  readonly criticalPath: readonly string[];
}

export type LinkKind = EdgeKind | 'advice';

/** A link leads from a bean to one that it needs, or to an aspect that advises it. */
export interface Link {
  readonly from: GraphNode;
  readonly to: GraphNode;
  readonly kind: LinkKind;
  readonly edge?: EdgeDescription;
  /** It is a step of a cycle that cannot be built. */
  hasProblem: boolean;
}

export interface GraphNode {
  readonly name: string;
  /** It is absent for a parent context's bean, which is known by its name alone, and for a missing one. */
  readonly bean?: BeanDescription;
  /** It stands for something that a bean needs and that nothing provides. */
  readonly isMissing: boolean;
  readonly outgoing: Link[];
  readonly incoming: Link[];
  readonly problems: Problem[];
}

export class BeanGraph {
  readonly nodes = new Map<string, GraphNode>();
  /** The problems that belong to no bean, such as a malformed file. */
  readonly otherProblems: Problem[] = [];

  constructor(readonly data: GraphData) {
    for (const bean of data.beans) this.#nodeFor(bean.name, bean);
    for (const edge of data.edges) this.#link(edge.from, edge.to, edge.kind, edge);
    for (const { name, advice } of data.beans) {
      for (const aspect of new Set(advice.map(({ aspect }) => aspect))) this.#link(name, aspect, 'advice');
    }
    for (const problem of data.problems) this.#blame(problem);
  }

  get criticalPath(): GraphNode[] {
    return this.data.criticalPath.flatMap((name) => this.nodes.get(name) ?? []);
  }

  #nodeFor(name: string, bean?: BeanDescription, isMissing = false): GraphNode {
    const node = this.nodes.get(name) ?? { name, bean, isMissing, outgoing: [], incoming: [], problems: [] };
    this.nodes.set(name, node);
    return node;
  }

  #link(from: string, to: string, kind: LinkKind, edge?: EdgeDescription): void {
    const link = { from: this.#nodeFor(from), to: this.#nodeFor(to), kind, edge, hasProblem: false };
    link.from.outgoing.push(link);
    link.to.incoming.push(link);
  }

  #blame(problem: Problem): void {
    const owner = this.nodes.get(problem.bean as string);
    const blamed = new Set(owner === undefined ? [] : [owner]);
    if (problem.code === 'cycle') {
      for (const link of linksOfCycle((problem.steps ?? []).flatMap(({ name }) => this.nodes.get(name) ?? []))) {
        link.hasProblem = true;
        blamed.add(link.to);
      }
    }
    const wanted = problem.steps?.at(-1);
    if (owner !== undefined && wanted?.location === 'missing') blamed.add(this.#addMissing(owner, wanted));
    for (const node of blamed) node.problems.push(problem);
    if (blamed.size === 0) this.otherProblems.push(problem);
  }

  #addMissing({ name: from }: GraphNode, { name, note = '' }: ProblemRow): GraphNode {
    // A bean of that name may exist, and still not be what is asked for.
    const to = this.nodes.get(name)?.isMissing === false ? `${name} (missing)` : name;
    const node = this.#nodeFor(to, undefined, true);
    this.#link(from, to, 'constructor', { from, to, kind: 'constructor', via: note });
    return node;
  }
}

/** A problem's steps are one cycle. This gives its links, and those of every cycle that overlaps it and cannot be built either. */
function linksOfCycle(steps: readonly GraphNode[]): Link[] {
  const isNeeded = ({ kind }: Link): boolean => kind !== 'deferred' && kind !== 'advice';
  const isBreakable = ({ kind, from }: Link): boolean => kind === 'property' && from.bean?.scope === 'singleton';
  const own = steps
    .slice(1)
    .map((to, index) => steps[index].outgoing.filter((link) => link.to === to && isNeeded(link)));
  // A singleton's property is on a reported cycle only where circular references are switched off.
  const isStrict = own.some((links) => links.length > 0 && links.every(isBreakable));
  const holds = (link: Link): boolean => isNeeded(link) && (isStrict || !isBreakable(link));
  const reached = (direction: 'outgoing' | 'incoming', end: 'to' | 'from'): Set<GraphNode> => {
    const found = new Set(steps);
    for (const node of found) for (const link of node[direction]) if (holds(link)) found.add(link[end]);
    return found;
  };
  const [after, before] = [reached('outgoing', 'to'), reached('incoming', 'from')];
  return [...after].flatMap(({ outgoing }) => outgoing.filter((link) => holds(link) && before.has(link.to)));
}
