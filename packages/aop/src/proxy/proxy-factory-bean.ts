import type { BeanFactory, BeanFactoryAware, FactoryBean } from '@beanery/core';
import { isAdvisor } from '../advice/advisors';
import type { Advice } from '../advice/contracts';
import { adviceKindsOf } from '../advice/interceptors';
import { badTarget, ProxyFactory } from './proxy-factory';
import type { TargetSource } from './target-source';

/** A bean that stands for a proxy of another. Its product has no declared type, so inject it by name. */
export class ProxyFactoryBean implements FactoryBean<object>, BeanFactoryAware {
  target?: object;
  /** The bean to advise, instead of `target`. */
  targetName?: string;
  targetSource?: TargetSource;
  /**
   * Advice and advisor beans, outermost first, as a list or separated by commas. `audit*` means all that start so.
   * Where nothing else gives a target, the last name may.
   */
  interceptorNames: readonly string[] | string = [];
  /** `false` makes a new proxy, and looks `targetName` up again, for each use. */
  singleton = true;
  #beans: BeanFactory | undefined;

  setBeanFactory(beanFactory: BeanFactory): void {
    this.#beans = beanFactory;
  }

  isSingleton(): boolean {
    return this.singleton;
  }

  getObject(): object {
    const chain = this.#names().map((name) => this.#bean(name));
    let target = this.targetName === undefined ? this.target : this.#bean(this.targetName);
    if (this.targetSource === undefined && !isInterceptor(chain.at(-1))) target ??= chain.pop();
    const factory = new ProxyFactory(target);
    if (this.targetSource !== undefined) factory.setTargetSource(this.targetSource);
    if (factory.getTargetSource() === undefined) {
      throw badTarget('The ProxyFactoryBean has no target.', 'set its target, targetName or targetSource.');
    }
    for (const interceptor of chain) {
      if (isAdvisor(interceptor)) factory.addAdvisor(interceptor);
      else factory.addAdvice(interceptor as Advice);
    }
    return factory.getProxy();
  }

  #names(): string[] {
    const listed = [this.interceptorNames].flat().flatMap((names) => names.split(','));
    return listed
      .map((name) => name.trim())
      .filter(Boolean)
      .flatMap((name) => (name.endsWith('*') ? this.#interceptorsStartingWith(name.slice(0, -1)) : name));
  }

  #interceptorsStartingWith(prefix: string): string[] {
    const beans = this.#beanFactory();
    return beans
      .getBeanNamesForType(Object)
      .filter((name) => name.startsWith(prefix) && isInterceptor(beans.getType(name)?.prototype));
  }

  #bean(name: string): object {
    return this.#beanFactory().getBean(name) as object;
  }

  #beanFactory(): BeanFactory {
    if (this.#beans !== undefined) return this.#beans;
    throw badTarget('The ProxyFactoryBean is not in a container.', 'register it as a bean, or use a ProxyFactory.');
  }
}

function isInterceptor(candidate: unknown): boolean {
  return isAdvisor(candidate) || adviceKindsOf(candidate).length > 0;
}
