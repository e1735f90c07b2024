import type { AnnotationType, AnnotationUse } from '../api/annotation-type';
import type { Class } from '../api/keys';
import { markers } from './markers';
import { findRecord, metadataRevision, type MemberName, type MemberRecord } from './store';

/** A class with what it inherits. Every phase of a start asks for it, so it is kept until a decorator next runs. */
interface ClassView {
  readonly revision: number;
  readonly lineage: readonly Class[];
  readonly annotations: readonly AnnotationUse[];
  readonly hasDecoratedMembers: boolean;
}

const views = new WeakMap<Class, ClassView>();

function viewOf(type: Class): ClassView {
  const revision = metadataRevision();
  const known = views.get(type);
  if (known?.revision === revision) return known;

  // By prototypes, because constructors written as functions inherit only there.
  const superclass = classOf(type.prototype);
  const above = superclass && viewOf(superclass);
  const record = findRecord(type);
  const own = record?.annotations ?? [];
  const view = {
    revision,
    lineage: above ? [type, ...above.lineage] : [type],
    annotations: above ? withInherited(own, above.annotations) : own,
    hasDecoratedMembers: (record !== undefined && record.members.length > 0) || above?.hasDecoratedMembers === true,
  };
  views.set(type, view);
  return view;
}

/** `type` and its superclasses, nearest first, without `Object`. */
export function lineageOf(type: Class): readonly Class[] {
  return viewOf(type).lineage;
}

/** Whether a field, accessor or method of the class, or of a superclass, has a decorator. */
export function hasDecoratedMembers(type: Class): boolean {
  return viewOf(type).hasDecoratedMembers;
}

/** The class that `instance` inherits from; `undefined` for a primitive or a plain object of any realm. */
export function classOf(instance: unknown): Class | undefined {
  if (typeof instance !== 'object' || instance === null) return undefined;
  let prototype = Object.getPrototypeOf(instance) as object | null;
  while (prototype !== null && Object.getPrototypeOf(prototype) !== null) {
    const owner: unknown = prototype.constructor;
    // The container's subclasses claim the user's class as their constructor, and are passed over.
    if (typeof owner === 'function' && owner.prototype === prototype) return owner as Class;
    prototype = Object.getPrototypeOf(prototype) as object | null;
  }
  return undefined;
}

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

/** The attributes of each use of a repeatable annotation. */
export function attributesOf<A>(uses: readonly AnnotationUse[], type: AnnotationType<A>): A[] {
  return uses.filter((use) => use.type.annotationId === type.annotationId).map((use) => use.attributes as A);
}

function withInherited(own: readonly AnnotationUse[], above: readonly AnnotationUse[]): readonly AnnotationUse[] {
  return above.length === 0 ? own : [...own, ...above.filter((use) => use.type.inherited)];
}

/** The class's own annotations, then the inherited ones of its superclasses. */
export function classAnnotationsOf(type: Class): readonly AnnotationUse[] {
  return viewOf(type).annotations;
}

export function ownMemberOf(type: Class, name: MemberName, isStatic = false): MemberRecord | undefined {
  return findRecord(type)?.members.find((member) => member.name === name && member.isStatic === isStatic);
}

/** The annotations of the member that instances of `type` have, then the inherited ones of those it overrides. */
export function memberAnnotationsOf(type: Class, name: MemberName): readonly AnnotationUse[] {
  return lineageOf(type)
    .filter((owner) => Object.hasOwn(owner.prototype as object, name) || ownMemberOf(owner, name) !== undefined)
    .map((owner): readonly AnnotationUse[] => ownMemberOf(owner, name)?.annotations ?? [])
    .reduce((found, above, index) => (index === 0 ? above : withInherited(found, above)), []);
}

export interface AnnotatedMember<A> {
  readonly owner: Class;
  readonly member: MemberRecord;
  readonly attributes: A;
}

/** The members with an annotation, a superclass's first. One annotated again in a subclass appears once, there. */
export function annotatedMembersOf<A>(type: Class, annotation: AnnotationType<A>): AnnotatedMember<A>[] {
  if (!hasDecoratedMembers(type)) return [];
  return decoratedMembersOf(type, (member) => findUse(member.annotations, annotation) !== undefined).flatMap(
    ({ owner, member }) =>
      attributesOf(member.annotations, annotation).map((attributes) => ({ owner, member, attributes })),
  );
}

/** As {@link annotatedMembersOf}, for the members that pass a test. */
export function decoratedMembersOf(
  type: Class,
  accepts: (member: MemberRecord) => boolean,
): { owner: Class; member: MemberRecord }[] {
  let found: { owner: Class; member: MemberRecord }[] = [];
  for (const owner of lineageOf(type).toReversed()) {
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

/** What a bean of this class answers to: the class, its superclasses and what they say in `@Implements`. */
export function keysOf(type: Class): readonly Class[] {
  const { lineage, annotations } = viewOf(type);
  if (findUse(annotations, markers.implements) === undefined) return lineage;
  return [...new Set([...lineage, ...attributesOf(annotations, markers.implements).flat().flatMap(keysOf)])];
}

/** The `design:paramtypes` that the compiler emitted on this very class: of its constructor, or of a method. */
export function emittedParameterTypes(owner: Class, name?: MemberName, isStatic = false): unknown[] | undefined {
  return emitted('design:paramtypes', owner, name, isStatic) as unknown[] | undefined;
}

/** The `design:type` of a field or accessor. */
export function emittedType(owner: Class, name: MemberName): unknown {
  return emitted('design:type', owner, name, false);
}

/** The `design:returntype` of a method. */
export function emittedReturnType(owner: Class, name: MemberName, isStatic = false): unknown {
  return emitted('design:returntype', owner, name, isStatic);
}

/** Whether the compiler emitted types for this member. An emitted type may itself be `undefined`. */
export function hasEmittedTypes(owner: Class, name: MemberName, isStatic = false): boolean {
  return Reflect.hasOwnMetadata('design:type', isStatic ? owner : (owner.prototype as object), name);
}

function emitted(key: string, owner: Class, name: MemberName | undefined, isStatic: boolean): unknown {
  if (name === undefined) return Reflect.getOwnMetadata(key, owner);
  return Reflect.getOwnMetadata(key, isStatic ? owner : (owner.prototype as object), name);
}

/** The type that `@Typed`, or else the compiler, gives a property. `Object` says nothing, and is left out. */
export function declaredPropertyType(type: Class, name: MemberName): unknown {
  const typed = findUse(memberAnnotationsOf(type, name), markers.typed);
  const declared: unknown = typed?.attributes ?? Reflect.getMetadata('design:type', type.prototype as object, name);
  return declared === Object ? undefined : declared;
}

/** Tests with `in` first, because a proxy for a remote object answers every `get` with a function. */
export function hasMethod<Name extends MemberName>(
  value: unknown,
  name: Name,
): value is Record<Name, (...args: unknown[]) => unknown> {
  return isObject(value) && name in value && typeof (value as Record<Name, unknown>)[name] === 'function';
}

export function isObject(value: unknown): value is object {
  return (typeof value === 'object' && value !== null) || typeof value === 'function';
}

/** An object literal, of any realm. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}
