import type { MemberName } from '@beanery/support';
import type { AnnotationType, AnnotationUse } from '../api/annotation-type';
import type { Class } from '../api/keys';
import { findRecord, type MemberRecord } from './store';

export function findUse<A>(
  uses: readonly AnnotationUse[] | undefined,
  type: AnnotationType<A>,
): AnnotationUse<A> | undefined {
  // The most called function of a start. An index is the cheapest loop for code that V8 has not yet optimised.
  for (let index = 0; uses !== undefined && index < uses.length; index++) {
    if (uses[index].type.annotationId === type.annotationId) return uses[index] as AnnotationUse<A>;
  }
  return undefined;
}

/** Gives the attributes of each use of a repeatable annotation. */
export function attributesOf<A>(uses: readonly AnnotationUse[], type: AnnotationType<A>): A[] {
  return uses.filter((use) => use.type.annotationId === type.annotationId).map((use) => use.attributes as A);
}

export function ownMemberOf(type: Class, name: MemberName, isStatic = false): MemberRecord | undefined {
  return findRecord(type)?.members.find((member) => member.name === name && member.isStatic === isStatic);
}

/** A decorated member, with the class that declares it. */
export interface DeclaredMember {
  readonly owner: Class;
  readonly member: MemberRecord;
}

/** The decorated members that pass a test, a superclass's first. One that a subclass decorates again appears once, there. */
export function membersIn(lineage: readonly Class[], accepts: (member: MemberRecord) => boolean): DeclaredMember[] {
  let found: DeclaredMember[] = [];
  for (const owner of lineage.toReversed()) {
    const own = findRecord(owner)?.members.filter(accepts) ?? [];
    if (own.length === 0) continue;
    found = found.filter((above) => !own.some((member) => overrides(member, above.member)));
    for (const member of own) found.push({ owner, member });
  }
  return found;
}

function overrides(member: MemberRecord, above: MemberRecord): boolean {
  return member.name === above.name && member.isStatic === above.isStatic && member.privateAccess === undefined;
}
