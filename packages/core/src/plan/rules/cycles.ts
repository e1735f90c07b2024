import { stronglyConnected } from '@beanery/support';
import type { BeanNode, Edge, Fault } from '../bean-node';
import { stepOf } from '../explain';
import type { Rule } from './rule';

/** A cycle can be built only if one of its edges is a singleton's property: that bean can be handed over unfinished. */
export const cyclesCanBeBuilt: Rule = (nodes, context) => {
  const unbreakable = (node: BeanNode): Edge[] =>
    node.edges.filter(({ to, kind }) => {
      const isBreakable = kind === 'property' && node.scope === 'singleton' && context.allowCircularReferences;
      return to.group === node.group && kind !== 'deferred' && !isBreakable;
    });
  const inCycles = nodes.filter(({ group }) => group !== undefined);
  for (const component of stronglyConnected(inCycles, (node) => unbreakable(node).map(({ to }) => to))) {
    const members = new Set(component);
    const edges = shortestCycle(component[0], (node) => unbreakable(node).filter(({ to }) => members.has(to)));
    if (edges !== undefined)
      context.fail(component[0], cycleFault(component[0], edges, context.allowCircularReferences));
  }
};

function shortestCycle(start: BeanNode, edgesOf: (node: BeanNode) => Edge[]): Edge[] | undefined {
  const reachedBy = new Map<BeanNode, { from: BeanNode; edge: Edge }>();
  const queue = [start];
  for (const from of queue) {
    for (const edge of edgesOf(from)) {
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

function cycleFault(start: BeanNode, edges: readonly Edge[], allowCircularReferences: boolean): Fault {
  const through = edges.length === 1 ? '' : `, through a cycle of ${edges.length} beans`;
  let fix = 'inject one of these with lazy(Key) or provider(Key), or into a field of a singleton.';
  if (edges.every(({ kind }) => kind === 'depends-on')) fix = 'remove one of these depends-on declarations.';
  else if (!allowCircularReferences)
    fix = 'inject one of these with lazy(Key) or provider(Key); allowCircularReferences is off.';
  return {
    code: 'cycle',
    message: `'${start.beanName}' needs itself before it can exist${through}.`,
    steps: [stepOf(start, undefined), ...edges.map(({ to, point }) => stepOf(to, point))],
    fix,
  };
}
