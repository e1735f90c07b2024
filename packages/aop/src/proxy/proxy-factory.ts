import type { Class } from '@beanery/core';
import { exceptionFor, SourceSite } from '@beanery/core/spi';
import { DefaultPointcutAdvisor, isAdvisor } from '../advice/advisors';
import type { Advice, Advisor } from '../advice/contracts';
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
import { SingletonTargetSource, type TargetSource } from './target-source';

/** A target and its advisors, outermost first. */
export class AdvisedSupport<T extends object = object> {
  #targetSource: TargetSource<T> | undefined;
  readonly #advisors: Advisor[] = [];

  setTarget(target: T): this {
    if (typeof target !== 'object' || target === null) throw badTarget('The target of a proxy must be an object.');
    return this.setTargetSource(new SingletonTargetSource(target));
  }

  setTargetSource(targetSource: TargetSource<T>): this {
    this.#targetSource = targetSource;
    return this;
  }

  getTargetSource(): TargetSource<T> | undefined {
    return this.#targetSource;
  }

  getTargetClass(): Class<T> | undefined {
    return this.#targetSource?.getTargetClass();
  }

  /** Adds advice for every method, inside what was added before. */
  addAdvice(advice: Advice): this {
    return this.addAdvisor(new DefaultPointcutAdvisor(advice));
  }

  /** Adds an advisor inside those added before, whatever its `getOrder()` says. */
  addAdvisor(advisor: Advisor): this {
    if (!isAdvisor(advisor)) {
      const fix = 'give an object with getPointcut and getAdvice, or call addAdvice.';
      throw exceptionFor({ code: 'bad-advice', message: 'This is not an advisor.', fix });
    }
    this.#advisors.push(advisor);
    return this;
  }

  removeAdvisor(advisor: Advisor): boolean {
    const index = this.#advisors.indexOf(advisor);
    return index >= 0 && this.#advisors.splice(index, 1).length > 0;
  }

  getAdvisors(): Advisor[] {
    return [...this.#advisors];
  }
}

/** Advises an object without a container. A proxy keeps the advisors that the factory had when it was made. */
export class ProxyFactory<T extends object = object> extends AdvisedSupport<T> {
  /** Takes the target, or settings to copy. */
  constructor(target?: T | AdvisedSupport<T>) {
    super();
    if (target instanceof AdvisedSupport) {
      const source = target.getTargetSource();
      if (source !== undefined) this.setTargetSource(source);
      for (const advisor of target.getAdvisors()) this.addAdvisor(advisor);
    } else if (target !== undefined) {
      this.setTarget(target);
    }
  }

  /** A stand-in that calls the untouched target. The target's calls on `this` are not advised. */
  getProxy(): T {
    const source = this.#source();
    if (!source.isStatic())
      return new StandIns(this.#plan(targetOfClass(source.getTargetClass()))).ofSource(source) as T;
    const target = source.getTarget();
    return new StandIns(this.#planFor(target)).of(target) as T;
  }

  /** Advises the target itself, calls on `this` included, and returns it. For a frozen target it gives a proxy. */
  weave(): T {
    const source = this.#source();
    if (!source.isStatic()) throw badTarget('A target that changes from call to call cannot be woven, only proxied.');
    const target = source.getTarget();
    const plan = this.#planFor(target);
    if (!canWeaveInstance(target, plan)) return new StandIns(plan).of(target) as T;
    weaveInstance(target, plan);
    return target;
  }

  #source(): TargetSource<T> {
    const source = this.getTargetSource();
    if (source === undefined) throw badTarget('The ProxyFactory has no target.');
    return source;
  }

  /** An advisor that a container or an earlier `weave()` has applied to the target does not apply again. */
  #planFor(target: object): AdvicePlan {
    const plan = this.#plan(targetOfInstance(target));
    return { ...plan, matches: withoutApplied(plan.matches, target) };
  }

  #plan(target: Target): AdvicePlan {
    const catalog = new Catalog();
    const rules = this.getAdvisors().map((advisor, index): Rule => {
      const links = linksOf(advisor.getAdvice());
      return {
        origin: { label: `Advisor ${index + 1}`, source: new SourceSite() },
        identity: advisor,
        select: compilePointcut(linkPointcut(syntaxOf(advisor.getPointcut())), catalog),
        outline: () => links,
        links: () => links,
        precedence: () => [index],
      };
    });
    const matches = matchRules(rules, { target, beanName: undefined });
    refuseAsyncAdvice(matches);
    return { matches, beanName: '', logger: console };
  }
}

export function badTarget(message: string, fix = 'give the factory one object as its target.'): Error {
  return exceptionFor({ code: 'bad-target', message, fix });
}
