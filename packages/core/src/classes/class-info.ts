import { classOf, type MemberName } from '@beanery/support';
import type { AnnotationType, AnnotationUse } from '../api/annotation-type';
import type { Class } from '../api/keys';
import { declaredTypes, type DeclaredType } from '../metadata/declared-types';
import { builtInAnnotation, markers } from '../metadata/markers';
import { attributesOf, findUse, membersIn, ownMemberOf, type DeclaredMember } from '../metadata/reflection';
import { findRecord, metadataVersion, type MemberRecord } from '../metadata/store';
import { recogniseWrapper } from '../metadata/wrappers';
import {
  constructorSignatureOf,
  injectedMembersIn,
  parameterSitesOf,
  type InjectedMember,
  type InjectionSite,
  type Signature,
} from './injection-sites';

export interface AnnotatedMember<A> extends DeclaredMember {
  readonly attributes: A;
}

const NONE: readonly never[] = [];

/** What a class declares and inherits. Each fact is worked out once, and serves every phase of every context. */
export class ClassInfo {
  /** This is read once, because V8 is slow to read one property from thousands of different classes. */
  readonly prototype: object;
  /** The class and its superclasses, nearest first, without `Object`. */
  readonly lineage: readonly Class[];
  /** The lineage without the classes that a wrapper in it stands for, so that each class decorator counts once. */
  readonly declarers: readonly Class[];
  /** A subclass is a bean of its own, so its name, scope and conditions come from these alone. */
  readonly ownAnnotations: readonly AnnotationUse[];
  /** The class's own annotations, then the inherited ones of its superclasses. */
  readonly annotations: readonly AnnotationUse[];
  /** Whether a field, accessor or method of the class, or of a superclass, has a decorator. */
  readonly hasDecoratedMembers: boolean;
  /** True for a class with no superclass and no decorator but one stereotype, which most checks can pass over. */
  readonly isPlain: boolean;
  readonly #hasAliases: boolean;
  #keys: readonly Class[] | undefined;
  #constructorSignature: Signature | undefined;
  #constructorSites: readonly InjectionSite[] | undefined;
  #injectedMembers: readonly InjectedMember[] | undefined;

  constructor(
    readonly type: Class,
    readonly version: number,
  ) {
    this.prototype = type.prototype as object;
    const record = findRecord(type);
    const wrapped = record?.wraps?.prototype === this.prototype ? undefined : record?.wraps;
    // The prototypes are followed, because a constructor that is written as a function inherits only there.
    const superclass = wrapped ?? classOf(this.prototype);
    const above = superclass && classInfo(superclass);
    this.lineage = above ? [type, ...above.lineage] : [type];
    this.ownAnnotations = record?.annotations ?? NONE;
    if (above === undefined) {
      this.declarers = this.lineage;
      this.annotations = this.ownAnnotations;
    } else {
      const wrapsSuperclass = record !== undefined && above.ownAnnotations === this.ownAnnotations;
      this.declarers = [type, ...above.declarers.slice(wrapsSuperclass ? 1 : 0)];
      this.annotations = wrapsSuperclass ? above.annotations : withInherited(this.ownAnnotations, above.annotations);
    }
    this.#hasAliases = record?.aliases !== undefined || (above !== undefined && above.#hasAliases);
    this.hasDecoratedMembers = (record?.members.length ?? 0) > 0 || above?.hasDecoratedMembers === true;
    this.isPlain =
      above === undefined &&
      !this.hasDecoratedMembers &&
      !this.#hasAliases &&
      !record?.parameters.length &&
      isAtMostStereotype(this.annotations);
  }

  /** What a bean of this class answers to: the class, its superclasses, and what they implement. */
  get keys(): readonly Class[] {
    return (this.#keys ??= withDeclaredSupertypes(this.#annotatedKeys()));
  }

  #annotatedKeys(): readonly Class[] {
    const classes = this.#hasAliases ? [...new Set(this.lineage.flatMap(withAliases))] : this.lineage;
    if (findUse(this.annotations, markers.implements) === undefined) return classes;
    const implemented = attributesOf(this.annotations, markers.implements).flat();
    return [...new Set([...classes, ...implemented.flatMap((key) => classInfo(key).keys)])];
  }

  get constructorSignature(): Signature {
    return (this.#constructorSignature ??= constructorSignatureOf(this.lineage));
  }

  get constructorSites(): readonly InjectionSite[] {
    // The copy has no room to spare, unlike an array that has grown.
    return (this.#constructorSites ??= parameterSitesOf(this.constructorSignature).slice());
  }

  /** The `@Autowired` and `@Value` members, in the order in which they are injected. */
  get injectedMembers(): readonly InjectedMember[] {
    return (this.#injectedMembers ??= this.hasDecoratedMembers ? injectedMembersIn(this.lineage) : NONE);
  }

  /** Gives the members that have an annotation, a superclass's first, once for each use of it. */
  annotatedMembers<A>(annotation: AnnotationType<A>): AnnotatedMember<A>[] {
    if (!this.hasDecoratedMembers) return [];
    return this.decoratedMembers((member) => findUse(member.annotations, annotation) !== undefined).flatMap(
      ({ owner, member }) =>
        attributesOf(member.annotations, annotation).map((attributes) => ({ owner, member, attributes })),
    );
  }

  decoratedMembers(accepts: (member: MemberRecord) => boolean): DeclaredMember[] {
    return membersIn(this.lineage, accepts);
  }

  ownMember(name: MemberName, isStatic = false): MemberRecord | undefined {
    return ownMemberOf(this.type, name, isStatic);
  }

  /** Gives the annotations of the member that instances have, then the inherited ones of those that it overrides. */
  memberAnnotations(name: MemberName): readonly AnnotationUse[] {
    return this.lineage
      .filter((owner) => Object.hasOwn(owner.prototype as object, name) || ownMemberOf(owner, name) !== undefined)
      .map((owner): readonly AnnotationUse[] => ownMemberOf(owner, name)?.annotations ?? NONE)
      .reduce((found, above, index) => (index === 0 ? above : withInherited(found, above)), NONE);
  }

  /** The fields that a typed index has found for `@ConfigurationProperties` to bind. */
  get settings(): ReadonlyMap<MemberName, DeclaredType> | undefined {
    return this.lineage.map((type) => declaredTypes.of(type)?.settings).find((settings) => settings !== undefined);
  }

  /** Gives the type that `@Typed`, or else the compiler, declares for a property. `Object` says nothing, and is left out. */
  propertyType(name: MemberName): unknown {
    const typed = findUse(this.memberAnnotations(name), markers.typed);
    const indexed = this.settings?.get(name) ?? declaredTypes.ofField(this.type, this.lineage.at(-1) as Class, name);
    const declared: unknown =
      typed?.attributes ?? indexed?.valueType ?? Reflect.getMetadata('design:type', this.prototype, name);
    return declared === Object ? undefined : declared;
  }
}

const known = new WeakMap<Class, ClassInfo>();

/** The result is kept until a decorator next runs, since that may have changed the class or a superclass. */
export function classInfo(type: Class): ClassInfo {
  let info = known.get(type);
  if (info?.version === metadataVersion()) return info;
  recogniseWrapper(type);
  known.set(type, (info = new ClassInfo(type, metadataVersion())));
  return info;
}

/** Adds what a typed index says that the keys extend and implement. An interface may extend a class that implements it. */
function withDeclaredSupertypes(keys: readonly Class[]): readonly Class[] {
  if (!keys.some((key) => declaredTypes.of(key)?.supertypes?.length)) return keys;
  const all = new Set(keys);
  for (const key of all) {
    for (const supertype of declaredTypes.of(key)?.supertypes ?? NONE) {
      for (const each of classInfo(supertype).lineage) all.add(each);
    }
  }
  return [...all];
}

function withAliases(type: Class): Class[] {
  return [type, ...(findRecord(type)?.aliases ?? [])];
}

function withInherited(own: readonly AnnotationUse[], above: readonly AnnotationUse[]): readonly AnnotationUse[] {
  return above.length === 0 ? own : [...own, ...above.filter((use) => use.type.inherited)];
}

const PLAIN_STEREOTYPES = ['Service', 'Repository', 'Controller'].map((name) => builtInAnnotation(name).annotationId);

/** A stereotype is recorded as itself and as `@Component`. */
function isAtMostStereotype(uses: readonly AnnotationUse[]): boolean {
  if (uses.length === 0) return true;
  if (uses.length > 2 || uses[uses.length - 1].type.annotationId !== markers.component.annotationId) return false;
  return uses.length === 1 || PLAIN_STEREOTYPES.includes(uses[0].type.annotationId);
}
