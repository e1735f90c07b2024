// Turns decorators into bean definitions. Core reads the injection points and the callbacks from the class itself.
import { GenericBeanDefinition, type AnnotationUse, type Class, type SourcePlace } from '@beanery/core';
import {
  attributesOf,
  beanTypeOf,
  classInfo,
  declaredTypes,
  emittedTypes,
  findRecord,
  findUse,
  INFERRED_DESTROY_METHOD,
  isToken,
  markers,
  origins,
  qualifiersIn,
  type MemberRecord,
} from '@beanery/core/spi';
import { BEAN, DEPENDS_ON, FALLBACK, PRIMARY, SCOPE } from '../decorators/beans';
import { isLibraryClass } from './libraries';

/** As in Spring: `OrderService` gives `orderService`, and `URLParser` stays as it is. */
export function defaultNameOf(type: Class): string {
  const name = origins.simpleNameOf(type);
  return isCapital(name.charAt(1)) && isCapital(name.charAt(0)) ? name : name.charAt(0).toLowerCase() + name.slice(1);
}

function isCapital(character: string): boolean {
  return character !== character.toLowerCase();
}

export function explicitNameOf(type: Class): string | undefined {
  return attributesOf(classInfo(type).ownAnnotations, markers.component).find(({ name }) => name)?.name;
}

/** `registeredAt` locates a class that has no decorator. */
export function classDefinitionOf(type: Class, registeredAt: SourcePlace | undefined): GenericBeanDefinition {
  const annotations = classInfo(type).ownAnnotations;
  const definition = new GenericBeanDefinition(type);
  definition.source = findRecord(type)?.site ?? registeredAt;
  const { initMethod, destroyMethod, aware } = findUse(annotations, markers.component)?.attributes ?? {};
  if (isLibraryClass(type)) definition.isLibraryBean = true;
  if (aware !== undefined) definition.aware = aware;
  if (initMethod !== undefined) definition.initMethodName = initMethod;
  if (destroyMethod !== undefined) definition.destroyMethodName = destroyMethod;
  return withSharedSettings(definition, annotations);
}

export interface BeanMethod {
  readonly member: MemberRecord;
  readonly name: string;
  readonly aliases: readonly string[];
  /** What `@Bean` says, or else the compiler. */
  readonly declaredType: Class | undefined;
  /** The definition does not name its factory bean yet. */
  readonly definition: GenericBeanDefinition;
}

export function beanMethodsOf(type: Class): BeanMethod[] {
  return classInfo(type)
    .annotatedMembers(BEAN)
    .map(({ owner, member, attributes }) => {
      const { annotations, isStatic } = member;
      const [name = String(member.name), ...aliases] = [attributes.name ?? []].flat();
      const indexed = declaredTypes.ofMethod(type, owner, member.name, isStatic)?.result;
      const emitted = indexed ? indexed.productType : beanTypeOf(emittedTypes.ofResult(owner, member.name, isStatic));
      const declaredType = attributes.type ?? indexed?.key ?? emitted;
      const keys = [...new Set([emitted, indexed?.key, attributes.type])].filter((key) => key !== undefined);
      const definition = new GenericBeanDefinition({
        beanClass: isStatic ? type : undefined,
        factoryMethodName: member.name,
        targetType: moreSpecific(emitted, attributes.type),
        implementedTypes: keys.length > 1 ? keys : undefined,
        inject: attributes.inject,
        aware: attributes.aware,
        autowireCandidate: attributes.autowireCandidate,
        defaultCandidate: attributes.defaultCandidate,
        initMethodName: attributes.initMethod,
        destroyMethodName: attributes.destroyMethod ?? INFERRED_DESTROY_METHOD,
        order: findUse(annotations, markers.order)?.attributes,
        qualifiers: qualifiersIn(annotations),
        lazyInit: findUse(classInfo(type).ownAnnotations, markers.lazy)?.attributes,
        source: member.site,
      });
      return { member, name, aliases, declaredType, definition: withSharedSettings(definition, annotations) };
    });
}

function moreSpecific(emitted: Class | undefined, declared: Class | undefined): Class | undefined {
  if (emitted === undefined || declared === undefined) return emitted ?? declared;
  return isToken(declared) || classInfo(emitted).keys.includes(declared) ? emitted : declared;
}

/** Applies the decorators that mean the same on a class and on a `@Bean` method. */
function withSharedSettings(
  definition: GenericBeanDefinition,
  annotations: readonly AnnotationUse[],
): GenericBeanDefinition {
  const scope = findUse(annotations, SCOPE);
  const lazy = findUse(annotations, markers.lazy);
  if (scope !== undefined) definition.scope = scope.attributes;
  if (lazy !== undefined) definition.lazyInit = lazy.attributes;
  if (findUse(annotations, PRIMARY) !== undefined) definition.primary = true;
  if (findUse(annotations, FALLBACK) !== undefined) definition.fallback = true;
  if (findUse(annotations, DEPENDS_ON) !== undefined)
    definition.dependsOn = attributesOf(annotations, DEPENDS_ON).flat();
  return definition;
}
