import type { BeanDefinitionRegistry, ClassOrMethodAnnotator, KeyReference } from '@beanery/core';
import { annotate, assertKnownOptions, badArgument, builtInAnnotation } from '@beanery/core/spi';
import type { Environment } from '../env/environment';
import { BEAN_TARGETS } from './beans';

/** What a {@link Conditional} may consult. The registry holds the definitions read so far. */
export interface ConditionContext {
  readonly environment: Environment;
  readonly registry: BeanDefinitionRegistry;
}

/** Decides whether a bean is defined. */
export type Condition = (context: ConditionContext) => boolean;

/** The options of {@link ConditionalOnProperty}. */
export interface PropertyConditionOptions {
  /** The value is compared without regard to case. By default, anything but `false` matches. */
  readonly havingValue?: string | number | boolean;
  /** Whether the bean is defined when the property is not set. */
  readonly matchIfMissing?: boolean;
}

export interface PropertyCondition extends PropertyConditionOptions {
  readonly key: string;
}

export const PROFILE = builtInAnnotation<readonly string[]>('Profile');
export const CONDITIONAL = builtInAnnotation<Condition>('Conditional');
export const ON_PROPERTY = builtInAnnotation<PropertyCondition>('ConditionalOnProperty');
export const ON_MISSING_BEAN = builtInAnnotation<readonly KeyReference[]>('ConditionalOnMissingBean');

/** Defines the bean only if one of the expressions holds, such as `prod` or `prod & !(eu | us)`. */
export function Profile(...expressions: (string | readonly string[])[]): ClassOrMethodAnnotator {
  const attributes = expressions.flat();
  if (attributes.length === 0 || attributes.some((expression) => typeof expression !== 'string')) {
    throw badArgument('@Profile is given no profile.', "write @Profile('prod').");
  }
  return annotate(BEAN_TARGETS, { type: PROFILE, attributes });
}

/** Defines the bean only if `condition` returns true. */
export function Conditional(condition: Condition): ClassOrMethodAnnotator {
  if (typeof condition !== 'function') {
    throw badArgument('@Conditional is given no function.', 'write @Conditional(({ environment }) => ...).');
  }
  return annotate(BEAN_TARGETS, { type: CONDITIONAL, attributes: condition });
}

/** Defines the bean only if the property is set and not `false`, or has the given value. */
export function ConditionalOnProperty(key: string, options: PropertyConditionOptions = {}): ClassOrMethodAnnotator {
  if (typeof key !== 'string') {
    throw badArgument('@ConditionalOnProperty is given no key.', "write @ConditionalOnProperty('cache.enabled').");
  }
  assertKnownOptions('@ConditionalOnProperty', options, ['havingValue', 'matchIfMissing']);
  return annotate(BEAN_TARGETS, { type: ON_PROPERTY, attributes: { ...options, key } });
}

/**
 * Defines the bean only if no other answers to any of `keys`, or without keys to its own type.
 * It is decided after all other definitions, so the order of registration does not matter.
 */
export function ConditionalOnMissingBean(...keys: KeyReference[]): ClassOrMethodAnnotator {
  return annotate(BEAN_TARGETS, { type: ON_MISSING_BEAN, attributes: keys });
}
