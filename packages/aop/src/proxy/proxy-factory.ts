import type { Class } from '@beanery/core';
import { exceptionFor } from '@beanery/core/spi';
import { DefaultPointcutAdvisor, isAdvisor } from '../advice/advisors';
import type { Advice, Advisor } from '../advice/contracts';
import { proxyOf, weaveTarget } from './apply-advisors';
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

  /** Gives a stand-in that calls the untouched target. The target's calls on `this` are not advised. */
  getProxy(): T {
    return proxyOf(this.#source(), this.getAdvisors());
  }

  /** Advises the target itself, calls on `this` included, and returns it. For a frozen target it gives a proxy. */
  weave(): T {
    const source = this.#source();
    if (!source.isStatic()) throw badTarget('A target that changes from call to call cannot be woven, only proxied.');
    return weaveTarget(source.getTarget(), this.getAdvisors());
  }

  #source(): TargetSource<T> {
    const source = this.getTargetSource();
    if (source === undefined) throw badTarget('The ProxyFactory has no target.');
    return source;
  }
}

export function badTarget(message: string, fix = 'give the factory one object as its target.'): Error {
  return exceptionFor({ code: 'bad-target', message, fix });
}
