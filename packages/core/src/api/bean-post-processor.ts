import type { BeanDefinition, PropertyValues } from './bean-definition';
import type { Class, Token } from './keys';
import { builtInToken } from './shared-keys';

/**
 * Takes part in the creation of other beans. One hook is enough to be recognised.
 * A hook that returns a bean replaces the current one; `undefined` or `null` keeps it.
 */
export interface BeanPostProcessor {
  /** Asked once for each definition. Beans that it declines pay nothing for this processor. */
  appliesTo?(definition: BeanDefinition): boolean;
  /** A bean returned here is used as it is: only the after-initialization hooks still run. */
  postProcessBeforeInstantiation?(beanClass: Class, beanName: string): unknown;
  /** `false` skips the injection of properties. */
  postProcessAfterInstantiation?(bean: unknown, beanName: string): boolean | void;
  /** Runs before properties are injected. It may inject its own, and edit or replace the definition's values. */
  postProcessProperties?(values: PropertyValues, bean: unknown, beanName: string): PropertyValues | void;
  /** What the other beans of a cycle receive while this one is unfinished. */
  getEarlyBeanReference?(bean: unknown, beanName: string): unknown;
  postProcessBeforeInitialization?(bean: unknown, beanName: string): unknown;
  postProcessAfterInitialization?(bean: unknown, beanName: string): unknown;
  requiresDestruction?(bean: unknown): boolean;
  postProcessBeforeDestruction?(bean: unknown, beanName: string): void | Promise<void>;
}
/** Declares the type of a `@Bean` method that returns an object literal. A class needs no marker. */
export const BeanPostProcessor: Token<BeanPostProcessor> = builtInToken('BeanPostProcessor');
