import type { Class } from '@beanery/core';
import { classOf } from '@beanery/support';
import { isAdvisor } from '../advice/advisors';
import type { Advisor } from '../advice/contracts';
import { pointcut } from '../pointcut/builder';
import type { Method, PointcutSource } from '../pointcut/contracts';
import { targetOfClass } from '../pointcut/target';
import { layersOf } from '../weave/advised-objects';

/** Answers questions about advised objects and pointcuts. */
export const AopUtils = {
  /** Whether `value` is a stand-in made for advice. A woven bean is the instance itself, so it is not one. */
  isAopProxy(value: unknown): boolean {
    return layersOf(value)[0]?.isProxy ?? false;
  },

  /** Whether any method of `value` has advice, in either mode. */
  isAdvised(value: unknown): boolean {
    return layersOf(value).some(({ plan }) => plan.matches.length > 0);
  },

  /** Gives the object behind all of `value`'s proxies, or `value` itself if it is no proxy or its target changes. */
  getTarget<T extends object>(value: T): T {
    return (layersOf(value).findLast((layer) => layer.target !== undefined)?.target ?? value) as T;
  },

  /** Gives the user's class, for a proxy, a woven bean or any other object. */
  getTargetClass<T extends object>(value: T): Class<T> {
    return (classOf(value) ?? Object) as Class<T>;
  },

  /** Gives what a `MethodMatcher` receives for that method, or `undefined` if it cannot be advised. */
  getMethod(type: Class, name: string | symbol): Method | undefined {
    return targetOfClass(type).methods.find((method) => method.key === name);
  },

  /** Whether any method of the class can match. */
  canApply(source: PointcutSource | Advisor, type: Class): boolean {
    return pointcut.and(isAdvisor(source) ? source.getPointcut() : source).matches(type);
  },
};
