import type { MemberName } from '@beanery/support';
import type { AnnotationType } from '../api/annotation-type';
import type { Class } from '../api/keys';
import type { SourceSite } from '../diagnostics/source-site';
import { attributesOf, ownMemberOf } from '../metadata/reflection';
import { findRecord, type MemberRecord } from '../metadata/store';
import { classInfo } from './class-info';

/** The uses of one annotation on one class or member. */
export interface AnnotatedDeclaration<Attributes = unknown> {
  /** `undefined` when the annotation is on the class. */
  readonly member: MemberRecord | undefined;
  readonly site: SourceSite | undefined;
  /** Those of each use, in source order. */
  readonly attributes: Attributes[];
}

/**
 * The uses that apply to a class, or to the member that its instances have. As in Java, those of a subclass or an
 * overriding method hide the inherited ones.
 */
export function declarationOf<Attributes>(
  annotation: AnnotationType<Attributes>,
  type: Class,
  name: MemberName | undefined,
): AnnotatedDeclaration<Attributes> | undefined {
  for (const owner of classInfo(type).lineage) {
    const member = name === undefined ? undefined : ownMemberOf(owner, name);
    if (name !== undefined && member === undefined && !Object.hasOwn(owner.prototype as object, name)) continue;
    const record = name === undefined ? findRecord(owner) : member;
    const attributes = attributesOf(record?.annotations ?? [], annotation);
    if (attributes.length > 0) return { member, site: record?.site, attributes };
    if (!annotation.inherited) break;
  }
  return undefined;
}

/** The class, if it has the annotation, and then each member that has it, a superclass's first. */
export function declarationsIn<Attributes>(
  annotation: AnnotationType<Attributes>,
  type: Class,
): AnnotatedDeclaration<Attributes>[] {
  const members = classInfo(type)
    .lineage.toReversed()
    .flatMap((owner) => findRecord(owner)?.members ?? []);
  const names = new Set(members.filter(({ isStatic }) => !isStatic).map(({ name }) => name));
  const statics = members
    .filter(({ isStatic }) => isStatic)
    .map((member) => ({ member, site: member.site, attributes: attributesOf(member.annotations, annotation) }));
  return [
    ...[undefined, ...names].flatMap((name) => declarationOf(annotation, type, name) ?? []),
    ...statics.filter(({ attributes }) => attributes.length > 0),
  ];
}
