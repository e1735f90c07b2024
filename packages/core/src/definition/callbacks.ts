import { hasMethod, isAsyncFunction, type MemberName } from '@beanery/support';
import type { BeanDefinition } from '../api/bean-definition';
import {
  BeanDefinitionRegistryPostProcessor,
  BeanFactoryPostProcessor,
  BeanPostProcessor,
  DisposableBean,
  FactoryBean,
} from '../api/extension-points';
import type { Class } from '../api/keys';
import { classInfo } from '../classes/class-info';
import { closerOf, INFERRED_DESTROY_METHOD } from '../closing/closer';
import { emittedTypes } from '../metadata/emitted-types';
import { markers } from '../metadata/markers';
import type { MemberRecord } from '../metadata/store';

/** An instance, or the prototype that stands for instances not yet made. */
export type Shape = unknown;

/** A method that the container calls. */
export type Callback = Pick<MemberRecord, 'name' | 'privateAccess'>;

export const BEAN_PROCESSOR_HOOKS = [
  'postProcessBeforeInstantiation',
  'postProcessAfterInstantiation',
  'postProcessProperties',
  'getEarlyBeanReference',
  'postProcessBeforeInitialization',
  'postProcessAfterInitialization',
  'postProcessBeforeDestruction',
] as const satisfies (keyof BeanPostProcessor)[];

/** The extension points that the container must know of before it creates the bean, as bit flags. */
export const Role = { none: 0, registryProcessor: 1, factoryProcessor: 2, beanProcessor: 4, factoryBean: 8 } as const;

export const ANY_PROCESSOR: number = Role.registryProcessor | Role.factoryProcessor | Role.beanProcessor;

const ROLE_BY_KEY = new Map<Class, number>([
  [BeanDefinitionRegistryPostProcessor, Role.registryProcessor],
  [BeanFactoryPostProcessor, Role.factoryProcessor],
  [BeanPostProcessor, Role.beanProcessor],
  [FactoryBean, Role.factoryBean],
]);

export function rolesOf(shape: Shape, keys: readonly Class[] = []): number {
  let roles: number = Role.none;
  for (const key of keys) roles |= ROLE_BY_KEY.get(key) ?? Role.none;
  if (hasMethod(shape, 'postProcessBeanDefinitionRegistry')) roles |= Role.registryProcessor;
  if (hasMethod(shape, 'postProcessBeanFactory')) roles |= Role.factoryProcessor;
  if (BEAN_PROCESSOR_HOOKS.some((hook) => hasMethod(shape, hook))) roles |= Role.beanProcessor;
  if (hasMethod(shape, 'getObject') && hasMethod(shape, 'isSingleton')) roles |= Role.factoryBean;
  return roles;
}

/** `@PostConstruct` methods, a superclass's first; `afterPropertiesSet`; the init method. Each appears once. */
export function initCallbacksOf(shape: Shape, type: Class | undefined, definition: BeanDefinition): Callback[] {
  const callbacks: Callback[] = type
    ? classInfo(type)
        .annotatedMembers(markers.postConstruct)
        .map(({ member }) => member)
    : [];
  addIfPresent(callbacks, shape, 'afterPropertiesSet');
  addIfPresent(callbacks, shape, definition.initMethodName);
  return callbacks;
}

/** `@PreDestroy` methods, a subclass's first; `DisposableBean`; the named or inferred method. Each appears once. */
export function destroyCallbacksOf(
  shape: Shape,
  type: Class | undefined,
  keys: readonly Class[],
  definition: BeanDefinition,
): Callback[] {
  const callbacks = declaredDestroyCallbacksOf(shape, type, keys);
  addIfPresent(callbacks, shape, closerOf(shape, definition)?.method);
  return callbacks;
}

/** The destroy callbacks that the class declares, which run before the destroy method. */
export function declaredDestroyCallbacksOf(shape: Shape, type: Class | undefined, keys: readonly Class[]): Callback[] {
  const callbacks = type && classInfo(type).hasDecoratedMembers ? preDestroyMethodsOf(type) : [];
  if (keys.includes(DisposableBean)) addIfPresent(callbacks, shape, 'destroy');
  return callbacks;
}

function preDestroyMethodsOf(type: Class): Callback[] {
  return classInfo(type)
    .annotatedMembers(markers.preDestroy)
    .sort((left, right) => classInfo(right.owner).lineage.length - classInfo(left.owner).lineage.length)
    .map(({ member }) => member);
}

function addIfPresent(callbacks: Callback[], shape: Shape, name: MemberName | undefined): void {
  if (name && hasMethod(shape, name) && !callbacks.some((known) => known.name === name)) callbacks.push({ name });
}

/** The init and destroy methods that the definition insists on and `shape` lacks. */
export function missingCallbacksOf(shape: Shape, definition: BeanDefinition): { kind: string; name: string }[] {
  const { initMethodName, enforceInitMethod, destroyMethodName, enforceDestroyMethod } = definition;
  if (!initMethodName && !destroyMethodName) return [];
  return [
    { kind: 'init', name: enforceInitMethod === false ? '' : (initMethodName ?? '') },
    { kind: 'destroy', name: enforceDestroyMethod === false ? '' : (destroyMethodName ?? '') },
  ].filter(({ name }) => name !== '' && name !== INFERRED_DESTROY_METHOD && !hasMethod(shape, name));
}

/** Whether the method is `async`, or its emitted return type is `Promise`. */
export function isDeclaredAsync(type: Class, name: MemberName, isStatic = false): boolean {
  const owner = declaringClassOf(type, name, isStatic);
  if (owner === undefined) return false;
  return isAsyncFunction(methodOf(owner, name, isStatic)) || emittedTypes.ofResult(owner, name, isStatic) === Promise;
}

export function declaringClassOf(type: Class, name: MemberName, isStatic: boolean): Class | undefined {
  return classInfo(type).lineage.find((owner) => Object.hasOwn(isStatic ? owner : (owner.prototype as object), name));
}

/** Reads the descriptor, so that a getter is never run on a prototype. */
export function methodOf(
  owner: Class,
  name: MemberName,
  isStatic: boolean,
): ((...args: unknown[]) => unknown) | undefined {
  const method: unknown = Object.getOwnPropertyDescriptor(isStatic ? owner : owner.prototype, name)?.value;
  return typeof method === 'function' ? (method as (...args: unknown[]) => unknown) : undefined;
}

/** The names of an object's members, inherited ones too, for suggesting the nearest. */
export function memberNamesOf(shape: Shape): string[] {
  const names: string[] = [];
  for (
    let level = Object(shape) as object;
    Object.getPrototypeOf(level) !== null;
    level = Object.getPrototypeOf(level) as object
  ) {
    names.push(...Object.getOwnPropertyNames(level));
  }
  return names.filter((name) => name !== 'constructor');
}
