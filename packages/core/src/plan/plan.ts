import { NONE, type BeanNode } from './bean-node';
import type { Edge, Links } from './links';

/** Beans that need each other, and are therefore made by one caller at a time. */
export type CycleGroup = readonly BeanNode[];

/** The checked bean graph of a container and its ancestors. Creation reads it, and never changes it. */
export interface Plan {
  readonly allowCircularReferences: boolean;
  /** Gives `undefined` for a node that no check has reached yet. */
  linksOf(node: BeanNode): Links | undefined;
  groupOf(node: BeanNode): CycleGroup | undefined;
}

export function edgesOf(plan: Plan, node: BeanNode): readonly Edge[] {
  return plan.linksOf(node)?.edges ?? NONE;
}

/** Gives the beans that must exist, or at least be constructed, before the owner of `edges` is finished. */
export function eagerTargetsOf(edges: readonly Edge[]): BeanNode[] {
  const targets = edges.map(({ to }) => to);
  return edges.some(isDeferred) ? targets.filter((_, index) => !isDeferred(edges[index])) : targets;
}

function isDeferred({ kind }: Edge): boolean {
  return kind === 'deferred';
}
