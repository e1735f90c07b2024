import type { Problem, ProblemRow } from '../api/problem';
import { describePoint, type Point } from '../classes/injection-sites';
import type { BeanNode, Edge, Fault } from './bean-node';
import { rowOf } from './lookup-faults';

/** A longer path keeps the beans nearest to the fault, so that many faults in a deep graph stay cheap. */
const LONGEST_PATH = 100;

/** Gives faults their paths. Made only when there is a fault, since it reads every edge. */
export class Explainer {
  /** For each bean, the edge by which it is first reached from a bean that nothing needs. */
  readonly #reachedBy = new Map<BeanNode, { from: BeanNode; edge: Edge } | undefined>();

  constructor(nodes: readonly BeanNode[], roots?: readonly BeanNode[]) {
    const needed = new Set(nodes.flatMap((node) => node.edges.map(({ to }) => to)));
    for (const root of [...(roots ?? nodes.filter((node) => !needed.has(node))), ...nodes]) {
      if (this.#reachedBy.has(root)) continue;
      this.#reachedBy.set(root, undefined);
      const queue = [root];
      for (const from of queue) {
        for (const edge of from.edges) {
          if (this.#reachedBy.has(edge.to)) continue;
          this.#reachedBy.set(edge.to, { from, edge });
          queue.push(edge.to);
        }
      }
    }
  }

  explain(node: BeanNode, fault: Fault): Problem {
    const steps: ProblemRow[] = [];
    for (let at: BeanNode | undefined = node; at !== undefined && steps.length < LONGEST_PATH;) {
      const reached = this.#reachedBy.get(at);
      steps.unshift(stepOf(at, reached?.edge.point));
      at = reached?.from;
    }
    return problemAt(node, fault, steps);
  }
}

export function stepOf(node: BeanNode, via: Point | undefined): ProblemRow {
  return rowOf(node, via && describePoint(via));
}

/** `steps` lead to `node`. A fault that brings its own, as a cycle does, keeps them. */
export function problemAt(node: BeanNode, { point, wanted, ...fault }: Fault, steps: readonly ProblemRow[]): Problem {
  const last = wanted ? [{ name: wanted.name, location: wanted.state, note: point && describePoint(point) }] : [];
  const rows = fault.steps ?? [...steps, ...last];
  return {
    ...fault,
    bean: node.beanName,
    path: rows.map(({ name }) => name).filter((name) => name !== '?'),
    location: fault.location ?? point?.source?.location ?? node.location,
    steps: rows,
  };
}
