// @lazy-part bean-queries
// What a factory answers about one bean by its name, and about the beans with an annotation.
import { classOf, isClass } from '@beanery/support';
import type { AnnotationType, AnnotationUse } from '../api/annotation-type';
import type { BeanDefinition } from '../api/bean-definition';
import type { SmartFactoryBean } from '../api/extension-points';
import type { Class } from '../api/keys';
import { classInfo } from '../classes/class-info';
import { assertBeanName, wrongArgument } from '../diagnostics/arguments';
import { findUse } from '../metadata/reflection';
import type { BeanNode } from '../plan/bean-node';
import type { Catalog } from '../plan/catalog';
import { throwIfAny } from '../runtime/disposal';
import type { Failure } from '../runtime/gate';
import { revealedTypeOf } from '../runtime/revealed-types';
import type { BeanState } from '../runtime/state';
import type { Container } from './container';

export function isSingletonBean(container: Container, name: string): boolean {
  const template = abstractDefinitionOf(container, name);
  if (template !== undefined) return template.isSingleton();
  const { node } = container.lookups.named(name);
  return node.scope === 'singleton' && factoryOf(container, node)?.isSingleton?.() !== false;
}

export function isPrototypeBean(container: Container, name: string): boolean {
  const template = abstractDefinitionOf(container, name);
  if (template !== undefined) return template.isPrototype();
  const { node } = container.lookups.named(name);
  if (node.scope === 'prototype') return true;
  const factory = factoryOf(container, node);
  return factory?.isPrototype?.() === true || factory?.isSingleton?.() === false;
}

export function typeOfBean(container: Container, name: string): Class | undefined {
  const template = abstractDefinitionOf(container, name);
  return template === undefined ? knownTypeOf(container, container.lookups.named(name).node) : template.beanClass;
}

export function isBeanOfType(container: Container, name: string, type: Class): boolean {
  if (!isClass(type)) throw wrongArgument('isTypeMatch', type, 'a class or a token');
  const known = typeOfBean(container, name);
  if (type === Object || (known !== undefined && classInfo(known).keys.includes(type))) return true;
  if (abstractDefinitionOf(container, name) !== undefined) return false;
  const { node } = container.lookups.named(name);
  return homeOf(container, node).ofType(type).includes(node);
}

export function nodesWithAnnotation(container: Container, annotation: AnnotationType): BeanNode[] {
  assertAnnotation(annotation);
  return container.catalog.nodes.filter(
    (node) => !node.name.startsWith('&') && useOn(container, node, annotation) !== undefined,
  );
}

export function annotationOnBean<Attributes>(
  container: Container,
  name: string,
  annotation: AnnotationType<Attributes>,
): Attributes | undefined {
  assertAnnotation(annotation);
  const template = abstractDefinitionOf(container, name);
  if (template !== undefined) return useOnClass(template.beanClass, annotation)?.attributes;
  return useOn(container, container.lookups.named(name).node, annotation)?.attributes;
}

/** A registered object exists from the start, although the container takes it in only when it is first asked for. */
export function existingSingleton(container: Container, name: string): BeanState | undefined {
  assertBeanName(name);
  const named = container.catalog.named(name);
  const node = named?.factory ?? named;
  if (node?.kind === 'object' && container.gate.isOpen) container.obtain(node);
  const bean = node && container.states.of(node);
  return bean?.ready ? bean : undefined;
}

export async function destroyNamedSingleton(container: Container, name: string): Promise<void> {
  const bean = existingSingleton(container, name);
  // Once closing has begun, it destroys the singletons in their order.
  if (bean === undefined || !container.gate.isOpen) return;
  const failures: Failure[] = [];
  const destruction = container.instances.discard([bean], failures);
  if (bean.node.kind === 'object') container.catalog.removeObject(bean.node.beanName);
  else container.catalog.invalidate();
  await destruction;
  throwIfAny(failures);
}

/** An abstract definition has no node, but can be asked about as in Spring. */
function abstractDefinitionOf({ catalog }: Container, name: string): BeanDefinition | undefined {
  assertBeanName(name);
  const canonical = catalog.registry.canonicalName(name);
  const declared = catalog.registry.definitions.get(canonical);
  return declared?.abstract === true ? catalog.definitions.merged(canonical, declared) : undefined;
}

function factoryOf(container: Container, { factory }: BeanNode): Partial<SmartFactoryBean> | undefined {
  return factory && (container.obtain(factory) as Partial<SmartFactoryBean>);
}

function knownTypeOf({ states }: Container, node: BeanNode): Class | undefined {
  return (node.constructed ? undefined : classOf(states.of(node).value)) ?? revealedTypeOf(node, states) ?? node.type;
}

function homeOf({ catalog }: Container, node: BeanNode): Catalog {
  return catalog.lineage().find(({ registry }) => registry === node.registry) as Catalog;
}

/** As in Spring, the bean's class comes first, then the FactoryBean that makes it, and then its factory method. */
function useOn<A>(container: Container, node: BeanNode, annotation: AnnotationType<A>): AnnotationUse<A> | undefined {
  return (
    useOnClass(knownTypeOf(container, node), annotation) ??
    useOnClass(node.type, annotation) ??
    useOnClass(node.factory?.type, annotation) ??
    useOnFactoryMethod(homeOf(container, node), node.definition, annotation)
  );
}

function useOnClass<A>(type: Class | undefined, annotation: AnnotationType<A>): AnnotationUse<A> | undefined {
  return type && findUse(classInfo(type).annotations, annotation);
}

/** An override that has no decorator is still the `@Bean` method that it overrides. */
function useOnFactoryMethod<A>(
  catalog: Catalog,
  { factoryMethodName, factoryBeanName, beanClass }: BeanDefinition,
  annotation: AnnotationType<A>,
): AnnotationUse<A> | undefined {
  const isStatic = factoryBeanName === undefined;
  const owner = isStatic ? beanClass : catalog.named(factoryBeanName)?.type;
  if (factoryMethodName === undefined || owner === undefined) return undefined;
  const [declared] = classInfo(owner).lineage.flatMap(
    (type) => classInfo(type).ownMember(factoryMethodName, isStatic) ?? [],
  );
  const inherited = isStatic ? undefined : classInfo(owner).memberAnnotations(factoryMethodName);
  return findUse(declared?.annotations, annotation) ?? findUse(inherited, annotation);
}

function assertAnnotation(annotation: unknown): void {
  if (typeof (annotation as Partial<AnnotationType> | undefined)?.annotationId === 'symbol') return;
  throw wrongArgument('A lookup by annotation', annotation, 'a decorator of Beanery, or one from createAnnotation');
}
