import type { Problem, ProblemRow } from '../api/problem';
import { describePoint, type Point } from '../classes/injection-sites';
import type { BeanNode } from './bean-node';
import type { Edge, NodeProblem } from './links';
import { rowOf } from './lookup-problems';
import { edgesOf, type Plan } from './plan';

/** A longer path keeps the beans nearest to the problem, so that many problems in a deep graph stay cheap. */
const LONGEST_PATH = 100;

/** Gives problems their paths. It is made only when there is a problem, since it reads every edge. */
export class Explainer {
  /** For each bean, the edge by which it is first reached from a bean that nothing needs. */
  readonly #reachedBy = new Map<BeanNode, { from: BeanNode; edge: Edge } | undefined>();

  constructor(plan: Plan, nodes: readonly BeanNode[], roots?: readonly BeanNode[]) {
    const needed = new Set(nodes.flatMap((node) => edgesOf(plan, node).map(({ to }) => to)));
    for (const root of [...(roots ?? nodes.filter((node) => !needed.has(node))), ...nodes]) {
      if (this.#reachedBy.has(root)) continue;
      this.#reachedBy.set(root, undefined);
      const queue = [root];
      for (const from of queue) {
        for (const edge of edgesOf(plan, from)) {
          if (this.#reachedBy.has(edge.to)) continue;
          this.#reachedBy.set(edge.to, { from, edge });
          queue.push(edge.to);
        }
      }
    }
  }

  explain(node: BeanNode, problem: NodeProblem): Problem {
    const steps: ProblemRow[] = [];
    for (let at: BeanNode | undefined = node; at !== undefined && steps.length < LONGEST_PATH;) {
      const reached = this.#reachedBy.get(at);
      steps.unshift(stepOf(at, reached?.edge.point));
      at = reached?.from;
    }
    return problemAt(node, problem, steps);
  }
}

export function stepOf(node: BeanNode, via: Point | undefined): ProblemRow {
  return rowOf(node, via && describePoint(via));
}

/** `steps` lead to `node`. A problem that brings its own, as a cycle does, keeps them. */
export function problemAt(
  node: BeanNode,
  { point, wanted, ...problem }: NodeProblem,
  steps: readonly ProblemRow[],
): Problem {
  const last = wanted ? [{ name: wanted.name, location: wanted.state, note: point && describePoint(point) }] : [];
  const rows = problem.steps ?? [...steps, ...last];
  return {
    ...problem,
    bean: node.beanName,
    path: rows.map(({ name }) => name).filter((name) => name !== '?'),
    location: problem.location ?? point?.source?.location ?? node.location,
    steps: rows,
  };
}
