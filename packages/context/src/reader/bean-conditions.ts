// @lazy-part bean-conditions
// The conditions that ask which other beans there are.
import type { AnnotationType, AnnotationUse, BeanDefinition, Class, Key, KeyReference } from '@beanery/core';
import {
  attributesOf,
  describeKey,
  exceptionFor,
  type BeanModule,
  type BeanNode,
  type Container,
} from '@beanery/core/spi';
import { isClass } from '@beanery/support';
import { ON_BEAN, ON_MISSING_BEAN } from '../decorators/conditions';
import type { Refusal } from './conditions';

/** A bean whose conditions are in question. */
export interface Conditioned {
  readonly name: string;
  readonly annotations: readonly AnnotationUse[];
  readonly definition: BeanDefinition;
  readonly ownType: Class | undefined;
  /** A condition sees the private beans of its own module only. */
  readonly module: BeanModule | undefined;
}

/** Decides `@ConditionalOnMissingBean`, once every other definition is known. */
export function missingBeanRefusal(bean: Conditioned, container: Container): Refusal | undefined {
  const keys = keysOf(ON_MISSING_BEAN, bean);
  for (const key of keys) {
    const present = otherBeanOf(key, bean, container);
    if (present === undefined) continue;
    const reason = `applies only without a bean for ${describeKey(key)}, and '${present.beanName}' is one`;
    return { reason, remedy: undefined };
  }
  // A bean that declares no type would be taken for the very one that its condition had missed.
  for (const key of bean.ownType === undefined ? [] : keys.filter(isClass)) {
    container.planner.assumeComplete(key, () => `the missing-bean condition of '${bean.name}'`);
  }
  return undefined;
}

/** Decides `@ConditionalOnBean`. Unless `isFinal`, the bean that it lacks may still be defined. */
export function requiredBeanRefusal(bean: Conditioned, container: Container, isFinal = true): Refusal | undefined {
  const absent = keysOf(ON_BEAN, bean).find((key) => otherBeanOf(key, bean, container) === undefined);
  if (absent === undefined) return undefined;
  if (isFinal && isClass(absent))
    container.planner.assumeComplete(absent, () => `the @ConditionalOnBean of '${bean.name}'`);
  const wanted = `a bean for ${describeKey(absent)}`;
  return { reason: `needs ${wanted}, and there is none`, remedy: `define ${wanted}` };
}

/** As in Spring Boot, a bean that would not be injected by its type alone counts only under its name. */
function otherBeanOf(key: Key, { definition: own, module }: Conditioned, { lookups }: Container): BeanNode | undefined {
  const counts = ({ autowireCandidate, defaultCandidate }: BeanDefinition): boolean =>
    typeof key === 'string' || (autowireCandidate !== false && defaultCandidate !== false);
  return lookups.candidates({ key, module }).find(({ declared, definition }) => declared !== own && counts(definition));
}

/** A condition that names no key asks about the bean's own type. */
function keysOf(condition: AnnotationType<readonly KeyReference[]>, { annotations, ownType }: Conditioned): Key[] {
  const uses = attributesOf(annotations, condition);
  const given = uses.flat();
  return (given.length > 0 || uses.length === 0 ? given : [ownType]).map((reference) => keyOf(reference, condition));
}

function keyOf(reference: KeyReference | undefined, { annotationName }: AnnotationType): Key {
  const key: unknown = typeof reference === 'function' && !isClass(reference) ? reference() : reference;
  if (typeof key === 'string' || isClass(key)) return key;
  throw exceptionFor({
    code: 'unknown-type',
    message: `@${annotationName} has no key, and the bean declares no type.`,
    fix: `name the key, as in @${annotationName}(Key); in an import cycle, () => Key.`,
  });
}
