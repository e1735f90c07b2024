import { reachableFrom } from '@beanery/support';
import { NONE } from '../plan/bean-node';
import type { Edge } from '../plan/links';
import { eagerTargetsOf, edgesOf } from '../plan/plan';
import type { BeanState } from './state';

/** Gives the edges that the plan knows of, then those that only the run has shown. */
export function edgesOfBean({ host, node, discovered }: BeanState): readonly Edge[] {
  const planned = edgesOf(host.plan, node);
  return discovered.length === 0 ? planned : [...planned, ...discovered];
}

/** Records dependencies that the plan could not know. Starting, stopping and destruction respect them too. */
export function discoverEdges(bean: BeanState, edges: readonly Edge[]): void {
  const known = new Set(edgesOfBean(bean).map(({ to }) => to));
  const fresh = edges.filter(({ to }) => !known.has(to));
  if (fresh.length > 0) bean.discovered = [...bean.discovered, ...fresh];
}

/** Gives the beans that must exist, or at least be constructed, before `bean` is finished. */
export function eagerDependenciesOf(bean: BeanState): BeanState[] {
  return eagerTargetsOf(edgesOfBean(bean)).map((node) => bean.host.states.of(node));
}

/** Gives everything that `bean` may use, at any time. */
export function allDependenciesOf(bean: BeanState): BeanState[] {
  return [...edgesOfBean(bean).map(({ to }) => bean.host.states.of(to)), ...bean.aspects];
}

/** Gives `roots`, and the beans that making them would have to make. */
export function unmadeBelow(roots: Iterable<BeanState>): Set<BeanState> {
  return reachableFrom(roots, (bean) => (bean.ready ? NONE : eagerDependenciesOf(bean)));
}

/** Gives a singleton that `bean` is or holds, and whose destruction has begun. */
export function destroyedPartOf(bean: BeanState): BeanState | undefined {
  if (bean.host.gate.lineage.every(({ phase }) => phase !== 'destroying')) return undefined;
  return [...reachableFrom([bean], eagerDependenciesOf)].find(({ isDestroyed }) => isDestroyed);
}
