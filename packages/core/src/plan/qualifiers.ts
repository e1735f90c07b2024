import { isDeepStrictEqual } from 'node:util';
import { isObject, isPlainObject } from '@beanery/support';
import type { AnnotationType, AnnotationUse, QualifierValue, TextQualifier } from '../api/annotation-type';
import type { Class } from '../api/keys';
import { classInfo } from '../classes/class-info';
import { qualifiersIn } from '../classes/injection-sites';
import type { BeanNode } from './bean-node';

/** Gives the qualifiers of a bean's definition, of its class, and of the FactoryBean that makes it. */
export function qualifiersOf({ definition, type, factory }: BeanNode): (QualifierValue | TextQualifier)[] {
  return [...(definition.qualifiers ?? []), ...qualifiersOfClass(type), ...qualifiersOfClass(factory?.type)];
}

/**
 * Gives the texts that a qualifier is indexed by. A bean that satisfies a wanted qualifier
 * has every label of it, so the beans with any one of them are all that need to be compared.
 */
export function labelsOf(qualifier: QualifierValue | TextQualifier): string[] {
  if (typeof qualifier === 'string') return [qualifier];
  const [name, attributes] =
    'texts' in qualifier
      ? [qualifier.annotationName, qualifier.texts]
      : [asUse(qualifier).type.annotationName, asUse(qualifier).attributes];
  const entries = isObject(attributes) ? Object.entries(attributes) : [['value', attributes]];
  const simple = entries.filter(([, value]) => value !== undefined && !isObject(value));
  return [`@${name}`, ...simple.map(([attribute, value]) => `@${name} ${attribute}=${String(value)}`)];
}

function qualifiersOfClass(type: Class | undefined): QualifierValue[] {
  return type === undefined ? [] : qualifiersIn(classInfo(type).annotations);
}

/** An annotation that is wanted with attributes needs those to be equal; the bean may have more. */
export function satisfies(offered: QualifierValue | TextQualifier, wanted: QualifierValue): boolean {
  if (typeof offered === 'string' || typeof wanted === 'string') return offered === wanted;
  const want = asUse(wanted);
  if ('texts' in offered) {
    const attributes = isPlainObject(want.attributes) ? want.attributes : { value: want.attributes };
    const isEqual = ([name, value]: [string, unknown]): boolean => offered.texts[name] === String(value);
    return offered.annotationName === want.type.annotationName && Object.entries(attributes).every(isEqual);
  }
  const have = asUse(offered);
  if (have.type.annotationId !== want.type.annotationId) return false;
  if (!isPlainObject(want.attributes)) return isDeepStrictEqual(have.attributes, want.attributes);
  const attributes = Object(have.attributes) as Record<string, unknown>;
  return Object.entries(want.attributes).every(([name, value]) => isDeepStrictEqual(attributes[name], value));
}

function asUse(annotation: AnnotationType | AnnotationUse): AnnotationUse {
  return 'annotationId' in annotation ? { type: annotation, attributes: {} } : annotation;
}

export function describeQualifier(qualifier: QualifierValue): string {
  if (typeof qualifier === 'string') return `"${qualifier}"`;
  return `@${('annotationId' in qualifier ? qualifier : qualifier.type).annotationName}`;
}
