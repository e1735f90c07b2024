import { isClass, isClassSyntax, type MemberName } from '@beanery/support';
import type { AnnotationUse, QualifierValue } from '../api/annotation-type';
import type { SourcePlace } from '../api/bean-definition';
import { toDescriptor, type Dependency, type DependencyDescriptor } from '../api/dependencies';
import type { Class } from '../api/keys';
import { declaredTypes, type DeclaredType } from '../metadata/declared-types';
import { emittedTypes } from '../metadata/emitted-types';
import { isBuiltInAnnotation, markers } from '../metadata/markers';
import { findUse, membersIn, ownMemberOf } from '../metadata/reflection';
import { findRecord, isAnyClassWrapped, type MemberRecord } from '../metadata/store';

/** A place where a bean needs something. */
export interface Point {
  readonly role: 'parameter' | 'field' | 'property' | 'method' | 'factory' | 'depends-on';
  readonly owner?: Class;
  /** Absent for a parameter of a constructor or supplier. */
  readonly member?: MemberName;
  readonly index?: number;
  readonly source?: SourcePlace;
}

/** A point, with what its decorators and the compiler say of it. */
export interface InjectionSite extends Point {
  readonly dependency: DependencyDescriptor;
  readonly emitted: unknown;
  readonly hasMetadata: boolean;
  /** A parameter that may be left out, because it has a default value or follows one that has. */
  readonly hasDefault: boolean;
  /** Whether a decorator or an `inject` list asks for it. */
  readonly isExplicit: boolean;
  /** Present if a typed index decides what is injected, because nothing else names a key. */
  readonly declared?: DeclaredType;
}

export interface InjectedMember {
  readonly member: MemberRecord;
  /** A field or a setter has one site, and a method has one for each parameter. */
  readonly sites: readonly InjectionSite[];
  /** With `required: false`, the positions of the parameters that a method is not called without. */
  readonly needed: readonly number[];
}

export function describePoint({ role, member, index }: Point): string {
  const name = `"${String(member)}"`;
  if (role === 'parameter') {
    const position = `parameter ${(index ?? 0) + 1}`;
    return member === undefined ? `constructor ${position}` : `${position} of ${name}`;
  }
  return role === 'depends-on' ? role : role === 'factory' ? `factory method ${name}` : `${role} ${name}`;
}

const NOT_BEAN_TYPES = new Set<unknown>([
  ...[Object, Function, Promise, Array, Set, Map, WeakSet, WeakMap],
  ...[String, Number, Boolean, BigInt, Symbol],
]);

/** Gives an emitted type that can be a key; `undefined` for one that says nothing, such as `Object`. */
export function beanTypeOf(emitted: unknown): Class | undefined {
  return isClass(emitted) && !NOT_BEAN_TYPES.has(emitted) ? emitted : undefined;
}

/** Gives the class whose constructor receives the arguments of `new type(...)`, or that lists them in `inject`. */
function constructorOwnerOf(lineage: readonly Class[]): Class {
  const type = lineage[0];
  if (lineage.length === 1) return type;
  const declaring = lineage.findIndex(declaresParameters);
  return declaring <= 0 ? type : (lineage.slice(0, declaring).find(hasOwnConstructor) ?? lineage[declaring]);
}

/** A wrapper passes its arguments on, unless it is a class with a constructor that takes others. */
function withoutWrappers(type: Class): Class {
  const wrapped = findRecord(type)?.wraps;
  if (wrapped === undefined || (isClassSyntax(type) && hasOwnConstructor(type))) return type;
  return withoutWrappers(wrapped);
}

function declaresParameters(type: Class): boolean {
  const record = findRecord(type);
  if (record !== undefined && (record.parameters.length > 0 || injectListOf(type) !== undefined)) return true;
  return emittedTypes.ofParameters(type) !== undefined || requiredParameterCount(type) > 0;
}

/** Constructors written as functions, such as Node's `EventEmitter`, count their optional parameters too. */
function requiredParameterCount(type: Class): number {
  return type.length > 0 && sourceOf(type).startsWith('class') ? type.length : 0;
}

/** Whether a parameter counts as optional only because its class is compiled to ES5, where a default is a statement. */
export function mayLackDefault({ owner, member, index = 0, declared }: InjectionSite): boolean {
  if (owner === undefined || member !== undefined || declared !== undefined || isClassSyntax(owner)) return false;
  const source = sourceOf(owner);
  const name = /\(([^)]*)\)/.exec(source)?.[1].split(',')[index]?.trim();
  return !!name && !source.includes(`(${name} === void 0)`);
}

/** Without metadata only the source tells `constructor() {}` from none. Compilers add one that spreads into `super`. */
function hasOwnConstructor(type: Class): boolean {
  const source = sourceOf(type);
  return /(?<![.\w$])constructor\s*\(/.test(source) && !/super\(\s*\.\.\./.test(source);
}

function sourceOf(type: Class): string {
  return Function.prototype.toString.call(type);
}

function injectListOf(type: Class): readonly Dependency[] | undefined {
  return findUse(findRecord(type)?.annotations, markers.component)?.attributes.inject;
}

/** The parameters of a constructor, a factory method or a supplier. */
export interface Signature {
  readonly owner?: Class;
  readonly member?: MemberName;
  readonly isStatic?: boolean;
  readonly requiredCount: number;
  readonly inject: readonly Dependency[] | undefined;
  /** The class that has inherited the constructor or the method from `owner`, and may fill in its type parameters. */
  readonly heir?: Class;
}

export function constructorSignatureOf(lineage: readonly Class[]): Signature {
  const owner = constructorOwnerOf(isAnyClassWrapped() ? lineage.map(withoutWrappers) : lineage);
  return { owner, heir: lineage[0], requiredCount: requiredParameterCount(owner), inject: injectListOf(owner) };
}

export function parameterSitesOf(signature: Signature): InjectionSite[] {
  const declared = declaredParametersOf(signature);
  const sites = annotatedSitesOf(signature, declared);
  return declared === undefined ? sites : sites.map((site, index) => withDeclaredType(site, declared[index]));
}

function declaredParametersOf({
  owner,
  heir = owner,
  member,
  isStatic,
}: Signature): readonly DeclaredType[] | undefined {
  if (owner === undefined || heir === undefined) return undefined;
  if (member === undefined) return declaredTypes.ofConstructor(heir, owner);
  return declaredTypes.ofMethod(heir, owner, member, isStatic)?.parameters;
}

/** A key that a decorator or an `inject` list names comes before the declared type. */
function withDeclaredType(site: InjectionSite, declared: DeclaredType | undefined): InjectionSite {
  if (declared === undefined) return site;
  const { dependency } = site;
  const { key, shape, isOptional, valueType, erased } = declared;
  const optional = dependency.optional === true || isOptional;
  if (dependency.shape === 'value')
    return { ...site, emitted: valueType ?? erased, dependency: { ...dependency, optional } };
  if (dependency.key !== undefined || dependency.shape !== 'bean') return { ...site, emitted: erased };
  const asked = key === undefined ? dependency : { ...dependency, key, shape, optional };
  return {
    ...site,
    declared,
    emitted: erased,
    hasMetadata: true,
    hasDefault: site.hasDefault || isOptional,
    dependency: asked,
  };
}

function annotatedSitesOf(signature: Signature, declared: readonly DeclaredType[] | undefined): InjectionSite[] {
  const { owner, member, isStatic, requiredCount, inject } = signature;
  const emitted =
    declared?.map(({ erased }) => erased) ?? (owner && emittedTypes.ofParameters(owner, member, isStatic));
  const record = owner && (member === undefined ? findRecord(owner) : ownMemberOf(owner, member, isStatic));
  const count = Math.max(inject?.length ?? emitted?.length ?? requiredCount, record?.parameters.length ?? 0);
  const sites: InjectionSite[] = [];
  for (let index = 0; index < count; index++) {
    const annotations = record?.parameters[index];
    sites.push({
      role: 'parameter',
      owner,
      member,
      index,
      source: member === undefined ? undefined : record?.site,
      dependency: dependencyOf(annotations, inject?.[index]),
      emitted: emitted?.[index],
      hasMetadata: emitted !== undefined,
      hasDefault: index >= requiredCount,
      isExplicit: annotations !== undefined || index < (inject?.length ?? 0),
    });
  }
  return sites;
}

/** Gives the `@Autowired` and `@Value` members: a superclass's first, and within a class fields before methods. */
export function injectedMembersIn(lineage: readonly Class[]): InjectedMember[] {
  const members = membersIn(lineage, isInjected);
  if (members.length > 1) {
    const owners = members.map(({ owner }) => owner);
    const rank = ({ owner, member }: (typeof members)[number]): number =>
      owners.indexOf(owner) * 2 + Number(member.kind !== 'field');
    members.sort((left, right) => rank(left) - rank(right));
  }
  return members.map(({ owner, member }) => {
    const { sites, needed } =
      member.kind === 'method'
        ? methodSitesOf(lineage[0], owner, member)
        : { sites: [fieldSiteOf(lineage[0], owner, member)], needed: [] };
    const subclasses = member.privateAccess === undefined ? lineage.slice(0, lineage.indexOf(owner)) : [];
    const overrides = subclasses.flatMap((subclass) => ownMemberOf(subclass, member.name) ?? []);
    return { member, sites: overrides.reduceRight(asOverridden, sites), needed };
  });
}

/** An override is injected even if it does not repeat `@Autowired`, and what it says of a point replaces what it inherits. */
function asOverridden(sites: readonly InjectionSite[], override: MemberRecord): readonly InjectionSite[] {
  const ofMember = sites.length === 1 ? override.annotations.filter(({ type }) => isBuiltInAnnotation(type)) : [];
  return sites.map((site, index) => {
    const own = dependencyOf(override.parameters[index] ?? ofMember, undefined);
    const inherited = site.dependency;
    if (own.key !== undefined || own.shape !== 'bean') return { ...site, isExplicit: true, dependency: own };
    const dependency = {
      ...inherited,
      optional: own.optional === true || inherited.optional,
      lazy: own.lazy === true || inherited.lazy,
      qualifiers: own.qualifiers?.length ? own.qualifiers : inherited.qualifiers,
    };
    return { ...site, dependency };
  });
}

function isInjected({ annotations }: MemberRecord): boolean {
  return findUse(annotations, markers.autowired) !== undefined || findUse(annotations, markers.value) !== undefined;
}

function fieldSiteOf(heir: Class, owner: Class, { name, annotations, site }: MemberRecord): InjectionSite {
  const typed = findUse(annotations, markers.typed)?.attributes;
  const annotated: InjectionSite = {
    role: 'field',
    owner,
    member: name,
    index: undefined,
    source: site,
    dependency: dependencyOf(annotations, undefined),
    emitted: typed ?? emittedTypes.ofMember(owner, name),
    hasMetadata: emittedTypes.existFor(owner, name),
    hasDefault: false,
    isExplicit: true,
  };
  return typed === undefined ? withDeclaredType(annotated, declaredTypes.ofField(heir, owner, name)) : annotated;
}

/** What is said on a method with one parameter, as in `@Autowired(Clock) setClock(clock)`, is said of the parameter. */
function methodSitesOf(heir: Class, owner: Class, member: MemberRecord): Omit<InjectedMember, 'member'> {
  const method = (member.isStatic ? owner : (owner.prototype as object))[member.name as never] as unknown;
  const autowired = findUse(member.annotations, markers.autowired)?.attributes;
  const shared = dependencyOf(
    member.annotations.filter(({ type }) => isBuiltInAnnotation(type)),
    undefined,
  );
  const namesOne = shared.key !== undefined || shared.shape !== 'bean';
  const signature = {
    owner,
    heir,
    member: member.name,
    isStatic: member.isStatic,
    requiredCount: typeof method === 'function' ? method.length : 0,
    inject: autowired?.inject ?? (namesOne ? [undefined as unknown as Dependency] : undefined),
  };
  const declared = declaredParametersOf(signature);
  const sites = annotatedSitesOf(signature, declared);
  const isSole = sites.length === 1 && autowired?.inject === undefined && member.parameters.length === 0;
  const isOptionalItself = ({ dependency }: InjectionSite): boolean =>
    (isSole ? toDescriptor(autowired?.dependency) : dependency).optional === true;
  return {
    sites: sites.map((site, index) => {
      const dependency = isSole ? shared : site.dependency;
      const annotated = { ...site, dependency: shared.optional ? { ...dependency, optional: true } : dependency };
      return withDeclaredType(annotated, declared?.[index]);
    }),
    needed: autowired?.required === false ? sites.flatMap((site, index) => (isOptionalItself(site) ? [] : index)) : [],
  };
}

function dependencyOf(
  annotations: readonly AnnotationUse[] | undefined,
  listed: Dependency | undefined,
): DependencyDescriptor {
  if (annotations === undefined) return toDescriptor(listed);
  const autowired = findUse(annotations, markers.autowired)?.attributes;
  const base = findUse(annotations, markers.value)?.attributes ?? toDescriptor(autowired?.dependency ?? listed);
  return {
    ...base,
    optional: base.optional === true || autowired?.required === false,
    lazy: base.lazy === true || findUse(annotations, markers.lazy)?.attributes === true,
    qualifiers: [...(base.qualifiers ?? []), ...qualifiersIn(annotations)],
  };
}

/** Gives the `@Qualifier` names and the user's own annotations. */
export function qualifiersIn(annotations: readonly AnnotationUse[]): QualifierValue[] {
  return annotations.flatMap((use): QualifierValue[] => {
    if (use.type.annotationId === markers.qualifier.annotationId) return [use.attributes as string];
    return isBuiltInAnnotation(use.type) ? [] : [use];
  });
}
