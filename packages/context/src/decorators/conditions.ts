import type { AnnotationType, BeanDefinitionRegistry, ClassOrMethodAnnotator, KeyReference } from '@beanery/core';
import { annotate, asAnnotation, assertKnownOptions, badArgument, builtInAnnotation } from '@beanery/core/spi';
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
export const ON_BEAN = builtInAnnotation<readonly KeyReference[]>('ConditionalOnBean');
export const ON_MISSING_BEAN = builtInAnnotation<readonly KeyReference[]>('ConditionalOnMissingBean');

/** Defines the bean only if one of the expressions holds, such as `prod` or `prod & !(eu | us)`. */
export const Profile: ((...expressions: (string | readonly string[])[]) => ClassOrMethodAnnotator) &
  AnnotationType<readonly string[]> = asAnnotation(
  (...expressions: (string | readonly string[])[]): ClassOrMethodAnnotator => {
    const attributes = expressions.flat();
    if (attributes.length === 0 || attributes.some((expression) => typeof expression !== 'string')) {
      throw badArgument('@Profile is given no profile.', "write @Profile('prod').");
    }
    return annotate(BEAN_TARGETS, { type: PROFILE, attributes });
  },
  PROFILE,
);

/** Defines the bean only if `condition` returns true. */
export const Conditional: ((condition: Condition) => ClassOrMethodAnnotator) & AnnotationType<Condition> = asAnnotation(
  (condition: Condition): ClassOrMethodAnnotator => {
    if (typeof condition !== 'function') {
      throw badArgument('@Conditional is given no function.', 'write @Conditional(({ environment }) => ...).');
    }
    return annotate(BEAN_TARGETS, { type: CONDITIONAL, attributes: condition });
  },
  CONDITIONAL,
);

/** Defines the bean only if the property is set and not `false`, or has the given value. */
export const ConditionalOnProperty: ((key: string, options?: PropertyConditionOptions) => ClassOrMethodAnnotator) &
  AnnotationType<PropertyConditionOptions & { readonly key: string }> = asAnnotation(
  (key: string, options: PropertyConditionOptions = {}): ClassOrMethodAnnotator => {
    if (typeof key !== 'string') {
      throw badArgument('@ConditionalOnProperty is given no key.', "write @ConditionalOnProperty('cache.enabled').");
    }
    assertKnownOptions('@ConditionalOnProperty', options, ['havingValue', 'matchIfMissing']);
    return annotate(BEAN_TARGETS, { type: ON_PROPERTY, attributes: { ...options, key } });
  },
  ON_PROPERTY,
);

/**
 * Defines the bean only if no other answers to any of `keys`, or without keys to its own type.
 * It is decided after all other definitions, so the order of registration does not matter.
 */
export const ConditionalOnMissingBean: ((...keys: KeyReference[]) => ClassOrMethodAnnotator) &
  AnnotationType<readonly KeyReference[]> = asAnnotation((...keys: KeyReference[]): ClassOrMethodAnnotator => {
  return annotate(BEAN_TARGETS, { type: ON_MISSING_BEAN, attributes: keys });
}, ON_MISSING_BEAN);

/**
 * Defines the bean only if each of `keys` has a bean, here or in a parent.
 * It is decided after all other definitions, so the order of registration does not matter.
 */
export const ConditionalOnBean: ((...keys: KeyReference[]) => ClassOrMethodAnnotator) &
  AnnotationType<readonly KeyReference[]> = asAnnotation((...keys: KeyReference[]): ClassOrMethodAnnotator => {
  return annotate(BEAN_TARGETS, { type: ON_BEAN, attributes: keys });
}, ON_BEAN);
