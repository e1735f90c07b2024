import {
  appendTo,
  describeSubject,
  messageOf,
  observing,
  predecessorsOf,
  reachableFrom,
  runEagerly,
  settle,
  stronglyConnected,
  type Procedure,
  type Subject,
} from '@beanery/support';
import { allDependenciesOf, eagerDependenciesOf } from './dependencies';
import { callAwaitedBy, type Failure, type Gate } from './gate';
import type { BeanState, Tracked } from './state';

/**
 * Sorts `completed`, which is in order of completion: dependents first, otherwise the latest first.
 * In a cycle, deferred edges yield to the others; where that leaves a cycle, the earliest goes first, as in Spring.
 */
export function destructionOrder(completed: readonly Tracked[]): Tracked[] {
  if (completed.length < 2) return [...completed];
  const positions = new Map<BeanState, number[]>();
  completed.forEach(({ bean }, position) => appendTo(positions, bean, position));
  const positionOf = (bean: BeanState): number => positions.get(bean)?.[0] ?? -1;

  // A scope's beans are never needed by way of a singleton, so its search stops there.
  const staysInScope = completed[0].bean.node.scope !== 'singleton';
  const dependenciesOf = (bean: BeanState): BeanState[] =>
    staysInScope && bean.node.scope === 'singleton' ? [] : allDependenciesOf(bean);
  const latestFirst = completed.map(({ bean }) => bean).reverse();
  const dependents = predecessorsOf(reachableFrom<BeanState>(latestFirst, dependenciesOf), dependenciesOf);

  function withinCycle(cycle: BeanState[]): BeanState[] {
    const members = new Set(cycle);
    const eagerDependents = predecessorsOf(cycle, (bean) => eagerDependenciesOf(bean).filter((to) => members.has(to)));
    const roots = cycle.sort((left, right) => positionOf(right) - positionOf(left));
    return stronglyConnected(roots, (bean) => eagerDependents.get(bean) ?? []).flatMap((group) =>
      group.sort((left, right) => positionOf(left) - positionOf(right)),
    );
  }

  return stronglyConnected<BeanState>(latestFirst, (bean) => dependents.get(bean) ?? [])
    .flatMap((component) => (component.length > 1 ? withinCycle(component) : component))
    .flatMap((bean) => (positions.get(bean) ?? []).map((position) => completed[position]));
}

/** Runs every hook, one at a time and whatever the others do. It pauses only at a hook that returns a thenable. */
export function* destroyOne({ bean, instance, hooks }: Tracked, failures: Failure[]): Procedure<void> {
  for (const hook of hooks) {
    const label = `'${bean.node.beanName}': ${hook.label}`;
    try {
      const result = hook.run(instance);
      if (result !== instance) yield* settle(result, label);
    } catch (error) {
      failures.push({ label, error });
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
  for (const tracked of destructionOrder(completed)) yield* destroyOne(tracked, failures);
  throwIfAny(failures);
}

/** Runs a destruction that `gate` is kept open for, and whose callbacks must therefore not wait for `waiters`. */
export function destroyInBackground(
  gate: Gate,
  waiters: readonly object[],
  destruction: Procedure<void>,
): Promise<void> | undefined {
  let awaited: Subject = '';
  const pending = callAwaitedBy(waiters, () => runEagerly(observing(destruction, (what) => (awaited = what))));
  return pending && gate.keepOpenFor(pending, () => [describeSubject(awaited)]);
}
