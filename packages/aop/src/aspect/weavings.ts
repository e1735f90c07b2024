// Builds what the container keeps for each advised bean. These closures must not reach the weaver or its indexes.
import type { AdviceDescription } from '@beanery/core';
import type { Weaving } from '@beanery/core/spi';
import { classOf } from '@beanery/support';
import { groupBy, outermostFirst, refuseAsyncAdvice, type Match } from '../advice/rule';
import { StandIns } from '../proxy/stand-in';
import { withoutApplied, type AdvicePlan } from '../weave/advised-objects';
import { weaveClass } from '../weave/weave';

/** The container constructs a subclass that overrides the advised methods. */
export function bySubclass(plan: AdvicePlan): Weaving {
  return { ...descriptionOf(plan.matches), extend: (base) => weaveClass(base, plan) };
}

/** A proxy stands before each instance. `matchLiteral` finds the advice of an object literal, as each has its own methods. */
export function byProxy(plan: AdvicePlan, matchLiteral: (instance: object) => readonly Match[]): Weaving {
  const standIns = new StandIns(plan);
  const expose = (instance: object): object => {
    const own = classOf(instance) === undefined ? matchLiteral(instance) : plan.matches;
    // A factory may return a bean that has its advice already.
    const matches = withoutApplied(own, instance);
    if (matches === plan.matches) return standIns.of(instance);
    refuseAsyncAdvice(matches);
    return matches.length === 0 ? instance : new StandIns({ ...plan, matches }).of(instance);
  };
  return { ...descriptionOf(plan.matches), expose };
}

function descriptionOf(matches: readonly Match[]): Pick<Weaving, 'aspects' | 'describe'> {
  return {
    aspects: [...new Set(matches.map(({ advice }) => advice.beanName))],
    describe: () => describeAdvice(matches),
  };
}

export function describeAdvice(matches: readonly Match[]): AdviceDescription[] {
  const ordered = [...groupBy(matches, ({ method }) => method).values()].flatMap(outermostFirst);
  return ordered.flatMap(({ advice, method }) =>
    advice.outline().map(({ kind, name }) => ({
      method: method.name,
      kind,
      aspect: advice.beanName,
      ...(name === undefined ? {} : { advice: name }),
    })),
  );
}
