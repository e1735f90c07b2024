import { stronglyConnected } from '@beanery/support';
import type { BeanNode } from '../bean-node';
import { stepOf } from '../explain';
import type { Edge, NodeProblem } from '../links';
import { edgesOf } from '../plan';
import type { Rule } from './rule';

/** A cycle can be built only if one of its edges is a singleton's property: that bean can be handed over unfinished. */
export const cyclesCanBeBuilt: Rule = (nodes, context) => {
  const { plan } = context;
  if (context.cycles.length === 0) return;
  const unbreakable = (node: BeanNode): Edge[] =>
    edgesOf(plan, node).filter(({ to, kind }) => {
      const isBreakable = kind === 'property' && node.scope === 'singleton' && plan.allowCircularReferences;
      return plan.groupOf(to) === plan.groupOf(node) && kind !== 'deferred' && !isBreakable;
    });
  const inCycles = nodes.filter((node) => plan.groupOf(node) !== undefined);
  for (const component of stronglyConnected(inCycles, (node) => unbreakable(node).map(({ to }) => to))) {
    const members = new Set(component);
    const edges = shortestCycle(component[0], (node) => unbreakable(node).filter(({ to }) => members.has(to)));
    if (edges === undefined) continue;
    for (const { to } of edges) members.delete(to);
    context.fail(component[0], cycleProblem(component[0], edges, [...members], plan.allowCircularReferences));
  }
};

function shortestCycle(start: BeanNode, edgesFrom: (node: BeanNode) => Edge[]): Edge[] | undefined {
  const reachedBy = new Map<BeanNode, { from: BeanNode; edge: Edge }>();
  const queue = [start];
  for (const from of queue) {
    for (const edge of edgesFrom(from)) {
      if (reachedBy.has(edge.to)) continue;
      reachedBy.set(edge.to, { from, edge });
      queue.push(edge.to);
    }
    if (reachedBy.has(start)) break;
  }
  const edges: Edge[] = [];
  for (
    let step = reachedBy.get(start);
    step !== undefined;
    step = step.from === start ? undefined : reachedBy.get(step.from)
  ) {
    edges.push(step.edge);
  }
  return edges.length > 0 ? edges.reverse() : undefined;
}

/** `others` are on further cycles that share beans with this one, and would be reported next. */
function cycleProblem(
  start: BeanNode,
  edges: readonly Edge[],
  others: readonly BeanNode[],
  allowCircularReferences: boolean,
): NodeProblem {
  const through = edges.length === 1 ? '' : `, through a cycle of ${edges.length} beans`;
  const names = others.map(({ beanName }) => `'${beanName}'`).join(', ');
  const overlap = others.length === 0 ? '' : ` Cycles that overlap it go through ${names}.`;
  let fix = 'inject one of these with lazy(Key) or provider(Key), or into a field of a singleton.';
  if (edges.every(({ kind }) => kind === 'depends-on')) fix = 'remove one of these depends-on declarations.';
  else if (!allowCircularReferences)
    fix = 'inject one of these with lazy(Key) or provider(Key); allowCircularReferences is off.';
  return {
    code: 'cycle',
    message: `'${start.beanName}' needs itself before it can exist${through}.${overlap}`,
    steps: [stepOf(start, undefined), ...edges.map(({ to, point }) => stepOf(to, point))],
    fix,
  };
}
