import {
  appendTo,
  messageOf,
  predecessorsOf,
  reachableFrom,
  settle,
  stronglyConnected,
  type Procedure,
} from '@beanery/support';
import { eagerDependenciesOf, type BeanNode } from '../plan/bean-node';
import { asBean, type Bean } from './bean';
import type { DestroyHook } from './recipe';

/** An initialised instance that has something to run when its owner closes. */
export interface Tracked {
  readonly bean: Bean;
  readonly instance: unknown;
  readonly hooks: readonly DestroyHook[];
}

/** A callback that threw during shutdown. */
export interface Failure {
  /** Such as `'pool': its destroy method end()`. */
  readonly label: string;
  readonly error: unknown;
}

/** Everything that `node` may use, at any time. */
export function allDependenciesOf(node: BeanNode): BeanNode[] {
  return [...node.edges.map(({ to }) => to), ...asBean(node).aspects];
}

/**
 * Sorts `completed`, which is in order of completion: dependents first, otherwise the latest first.
 * In a cycle, deferred edges yield to the others; where that leaves a cycle, the earliest goes first, as in Spring.
 */
export function destructionOrder(completed: readonly Tracked[]): Tracked[] {
  if (completed.length < 2) return [...completed];
  const positions = new Map<BeanNode, number[]>();
  completed.forEach(({ bean }, position) => appendTo(positions, bean, position));
  const positionOf = (node: BeanNode): number => positions.get(node)?.[0] ?? -1;

  // A scope's beans are never needed by way of a singleton, so its search stops there.
  const staysInScope = completed[0].bean.scope !== 'singleton';
  const dependenciesOf = (node: BeanNode): BeanNode[] =>
    staysInScope && node.scope === 'singleton' ? [] : allDependenciesOf(node);
  const latestFirst = completed.map(({ bean }) => bean).reverse();
  const dependents = predecessorsOf(reachableFrom<BeanNode>(latestFirst, dependenciesOf), dependenciesOf);

  function withinCycle(cycle: BeanNode[]): BeanNode[] {
    const members = new Set(cycle);
    const eagerDependents = predecessorsOf(cycle, (node) => eagerDependenciesOf(node).filter((to) => members.has(to)));
    const roots = cycle.sort((left, right) => positionOf(right) - positionOf(left));
    return stronglyConnected(roots, (node) => eagerDependents.get(node) ?? []).flatMap((group) =>
      group.sort((left, right) => positionOf(left) - positionOf(right)),
    );
  }

  return stronglyConnected<BeanNode>(latestFirst, (node) => dependents.get(node) ?? [])
    .flatMap((component) => (component.length > 1 ? withinCycle(component) : component))
    .flatMap((node) => (positions.get(node) ?? []).map((position) => completed[position]));
}

/** Runs every hook, one at a time and whatever the others do. It pauses only at a hook that returns a thenable. */
export function* destroyAll(completed: readonly Tracked[], failures: Failure[]): Procedure<void> {
  for (const { bean, instance, hooks } of destructionOrder(completed)) {
    for (const { label, run } of hooks) {
      try {
        const result = run(instance);
        if (result !== instance) yield* settle(result, label);
      } catch (error) {
        failures.push({ label: `'${bean.beanName}': ${label}`, error });
      }
    }
  }
}

export function throwIfAny(failures: readonly Failure[]): void {
  if (failures.length === 0) return;
  const lines = failures.map(({ label, error }) => `  ${label} threw "${messageOf(error)}"`);
  const message = [
    `${failures.length === 1 ? 'A callback' : `${failures.length} callbacks`} failed; all others ran.`,
    ...lines,
  ];
  throw new AggregateError(
    failures.map(({ error }) => error),
    message.join('\n'),
  );
}

/** Destroys `completed`, and then throws if any hook did. */
export function* destroyOrThrow(completed: readonly Tracked[]): Procedure<void> {
  const failures: Failure[] = [];
  yield* destroyAll(completed, failures);
  throwIfAny(failures);
}
