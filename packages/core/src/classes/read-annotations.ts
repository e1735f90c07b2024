import type { AnnotationType } from '../api/annotation-type';
import type { Class } from '../api/keys';
import { findUse } from '../metadata/reflection';
import { declarationOf } from './annotation-uses';
import { classInfo } from './class-info';

/** Gives the attributes of an annotation on a class, or on one of its members; `undefined` if it is not there. */
export function getAnnotation<Attributes>(
  annotation: AnnotationType<Attributes>,
  type: Class,
  member?: string | symbol,
): Attributes | undefined {
  const uses = member === undefined ? classInfo(type).annotations : classInfo(type).memberAnnotations(member);
  return findUse(uses, annotation)?.attributes;
}

/** The attributes of every use of an annotation on a class or a member, in source order. A subclass's hide inherited ones. */
export function getAnnotations<Attributes>(
  annotation: AnnotationType<Attributes>,
  type: Class,
  member?: string | symbol,
): Attributes[] {
  return declarationOf(annotation, type, member)?.attributes ?? [];
}

/** Gives the attributes of an annotation on each member of a class that has it, inherited members included. */
export function getAnnotatedMembers<Attributes>(
  annotation: AnnotationType<Attributes>,
  type: Class,
): Map<string | symbol, Attributes> {
  return new Map(
    classInfo(type)
      .annotatedMembers(annotation)
      .map(({ member, attributes }) => [member.name, attributes]),
  );
}
