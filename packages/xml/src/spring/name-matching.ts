// These are Spring's ways of choosing methods and beans from before it had pointcut expressions.
import {
  DefaultPointcutAdvisor,
  ProxyFactoryBean,
  type ClassFilter,
  type Method,
  type MethodMatcher,
  type Pointcut,
} from '@beanery/aop';
import type { BeanFactory, Class, DefaultListableBeanFactory } from '@beanery/core';
import { hasRole } from '@beanery/core/spi';
import { isObject } from '@beanery/support';
import { wildcardPattern } from '../wildcards';

type Texts = string | readonly string[];

function namePattern(names: Texts): RegExp {
  return wildcardPattern([names].flat().flatMap((listed) => listed.match(/[^,\s]+/g) ?? []));
}

function wholeText(patterns: Texts): RegExp[] {
  return [patterns].flat().map((pattern) => new RegExp(`^(?:${pattern.trim()})$`));
}

abstract class MethodPointcut implements Pointcut, MethodMatcher {
  abstract matches(method: Method, targetClass: Class): boolean;

  getClassFilter(): ClassFilter {
    return { matches: () => true };
  }

  getMethodMatcher(): MethodMatcher {
    return this;
  }
}

export class NameMatchMethodPointcut extends MethodPointcut {
  #names = namePattern([]);

  setMappedName(name: string): void {
    this.setMappedNames(name);
  }

  setMappedNames(names: Texts): void {
    this.#names = namePattern(names);
  }

  matches({ name }: Method): boolean {
    return this.#names.test(name);
  }
}

/** Matches the whole of a method's qualified name, such as `shop.Orders.place`. */
export class JdkRegexpMethodPointcut extends MethodPointcut {
  #included: RegExp[] = [];
  #excluded: RegExp[] = [];
  #factory: DefaultListableBeanFactory | undefined;

  setBeanFactory(factory: DefaultListableBeanFactory): void {
    this.#factory = factory;
  }

  setPattern(pattern: string): void {
    this.setPatterns(pattern);
  }

  setPatterns(patterns: Texts): void {
    this.#included = wholeText(patterns);
  }

  setExcludedPattern(pattern: string): void {
    this.setExcludedPatterns(pattern);
  }

  setExcludedPatterns(patterns: Texts): void {
    this.#excluded = wholeText(patterns);
  }

  matches({ name, declaringClass }: Method, targetClass: Class): boolean {
    return [targetClass, declaringClass].some((type) => {
      const qualified = `${this.#factory?.container.aspects.qualifiedNameOf(type) ?? type.name}.${name}`;
      const fits = (pattern: RegExp): boolean => pattern.test(qualified);
      return this.#included.some(fits) && !this.#excluded.some(fits);
    });
  }
}

export class NameMatchMethodPointcutAdvisor extends DefaultPointcutAdvisor {
  override pointcut = new NameMatchMethodPointcut();

  setMappedName(name: string): void {
    this.pointcut.setMappedName(name);
  }

  setMappedNames(names: Texts): void {
    this.pointcut.setMappedNames(names);
  }
}

export class RegexpMethodPointcutAdvisor extends DefaultPointcutAdvisor {
  override pointcut = new JdkRegexpMethodPointcut();

  setBeanFactory(factory: DefaultListableBeanFactory): void {
    this.pointcut.setBeanFactory(factory);
  }

  setPattern(pattern: string): void {
    this.pointcut.setPattern(pattern);
  }

  setPatterns(patterns: Texts): void {
    this.pointcut.setPatterns(patterns);
  }
}

export class BeanNameAutoProxyCreator {
  interceptorNames: readonly string[] = [];
  #names = namePattern([]);
  #beans: BeanFactory | undefined;

  setBeanFactory(beans: BeanFactory): void {
    this.#beans = beans;
  }

  setBeanNames(names: Texts): void {
    this.#names = namePattern(names);
  }

  postProcessAfterInitialization(bean: unknown, name: string): unknown {
    // Only the product of a FactoryBean is advised.
    const isChosen = isObject(bean) && this.#names.test(name) && !hasRole(bean);
    if (!isChosen || namePattern(this.interceptorNames).test(name)) return bean;
    const proxies = Object.assign(new ProxyFactoryBean(), { target: bean, interceptorNames: this.interceptorNames });
    proxies.setBeanFactory(this.#beans as BeanFactory);
    return proxies.getObject();
  }
}
