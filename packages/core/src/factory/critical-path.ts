import { stronglyConnected } from '@beanery/support';
import { eagerDependenciesOf } from '../runtime/dependencies';
import type { BeanState } from '../runtime/state';

/** Beans that are made in a row, after the chain `before`. */
interface Chain {
  readonly beans: readonly BeanState[];
  readonly before: Chain | undefined;
  readonly time: number;
}

/** Gives the chain of existing singletons, each needed by the next, whose creation times have the greatest sum. */
export function criticalPathOf(beans: readonly BeanState[]): BeanState[] {
  const chainTo = new Map<BeanState, Chain>();
  let slowest: Chain | undefined;
  const made = beans.filter(({ ready }) => ready);
  // The beans of a cycle are made by one task, so their times add up.
  for (const group of stronglyConnected(made, eagerDependenciesOf)) {
    const before = group
      .flatMap(eagerDependenciesOf)
      .map((bean) => chainTo.get(bean))
      .reduce(slowerOf, undefined);
    const timed = group.filter((bean) => bean.ready && bean.node.kind !== 'builtIn');
    const time = timed.reduce((sum, { creationTime = 0 }) => sum + creationTime, before?.time ?? 0);
    const chain = { beans: timed.sort((left, right) => Number(right.readyAt) - Number(left.readyAt)), before, time };
    for (const bean of group) chainTo.set(bean, chain);
    slowest = slowerOf(slowest, chain);
  }
  const latestFirst: (readonly BeanState[])[] = [];
  for (let chain = slowest; chain !== undefined; chain = chain.before) latestFirst.push(chain.beans);
  return latestFirst.flat().reverse();
}

function slowerOf(left: Chain | undefined, right: Chain | undefined): Chain | undefined {
  return (right?.time ?? -1) >= (left?.time ?? 0) ? right : left;
}
