// @lazy-part weaving
import { SourceSite } from '@beanery/core/spi';
import type { Advisor } from '../advice/contracts';
import { linksOf } from '../advice/interceptors';
import { matchRules, refuseAsyncAdvice, type Rule } from '../advice/rule';
import { Catalog } from '../pointcut/catalog';
import { linkPointcut } from '../pointcut/link';
import { compilePointcut } from '../pointcut/matcher';
import { targetOfClass, targetOfInstance, type Target } from '../pointcut/target';
import { syntaxOf } from '../pointcut/tree-pointcut';
import { withoutApplied, type AdvicePlan } from '../weave/advised-objects';
import { canWeaveInstance, weaveInstance } from '../weave/weave';
import { StandIns } from './stand-in';
import type { TargetSource } from './target-source';

export function proxyOf<T extends object>(source: TargetSource<T>, advisors: readonly Advisor[]): T {
  if (!source.isStatic()) {
    return new StandIns(planFor(targetOfClass(source.getTargetClass()), advisors)).ofSource(source) as T;
  }
  const target = source.getTarget();
  return new StandIns(planForInstance(target, advisors)).of(target) as T;
}

/** Gives the target itself, or a proxy if the target is frozen. */
export function weaveTarget<T extends object>(target: T, advisors: readonly Advisor[]): T {
  const plan = planForInstance(target, advisors);
  if (!canWeaveInstance(target, plan)) return new StandIns(plan).of(target) as T;
  weaveInstance(target, plan);
  return target;
}

/** An advisor that a container or an earlier `weave()` has applied to the instance does not apply again. */
function planForInstance(instance: object, advisors: readonly Advisor[]): AdvicePlan {
  const plan = planFor(targetOfInstance(instance), advisors);
  return { ...plan, matches: withoutApplied(plan.matches, instance) };
}

function planFor(target: Target, advisors: readonly Advisor[]): AdvicePlan {
  const catalog = new Catalog();
  const source = new SourceSite();
  const rules = advisors.map((advisor, index): Rule => {
    const links = linksOf(advisor.getAdvice());
    return {
      select: compilePointcut(linkPointcut(syntaxOf(advisor.getPointcut())), catalog),
      advice: {
        origin: { label: `Advisor ${index + 1}`, source },
        beanName: '',
        identity: advisor,
        outline: () => links,
        links: () => links,
        precedence: () => [index],
      },
    };
  });
  const matches = matchRules(rules, { target, beanName: undefined });
  refuseAsyncAdvice(matches);
  return { matches, beanName: '', logger: console };
}
