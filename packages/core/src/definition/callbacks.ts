import { hasMethod, type MemberName } from '@beanery/support';
import type { BeanDefinition } from '../api/bean-definition';
import { DisposableBean } from '../api/extension-points';
import type { Class } from '../api/keys';
import { Capability } from '../classes/capabilities';
import { classInfo } from '../classes/class-info';
import type { Shape } from '../classes/methods';
import { closerOf, INFERRED_DESTROY_METHOD } from '../closing/closer';
import { markers } from '../metadata/markers';
import type { MemberRecord } from '../metadata/store';

/** A method that the container calls. */
export type Callback = Pick<MemberRecord, 'name' | 'privateAccess'>;

export function mayHaveInitCallbacks(
  type: Class | undefined,
  definition: BeanDefinition,
  capabilities: number,
): boolean {
  return (
    (capabilities & Capability.initializing) !== 0 ||
    definition.initMethodName !== undefined ||
    (type !== undefined && classInfo(type).hasDecoratedMembers)
  );
}

/** Gives the `@PostConstruct` methods, a superclass's first; `afterPropertiesSet`; the init method. Each appears once. */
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

/** Whether the class or the definition asks the container to call this method. An inferred destroy method does not count. */
export function isDeclaredCallback(
  name: MemberName,
  { definition, keys }: { readonly definition: BeanDefinition; readonly keys: readonly Class[] },
  type: Class,
): boolean {
  const { prototype } = classInfo(type);
  const callbacks = [
    ...initCallbacksOf(prototype, type, definition),
    ...declaredDestroyCallbacksOf(prototype, type, keys),
  ];
  return name === definition.destroyMethodName || callbacks.some((callback) => callback.name === name);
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

/** Gives the init and destroy methods that the definition insists on and `shape` lacks. */
export function missingCallbacksOf(shape: Shape, definition: BeanDefinition): { kind: string; name: string }[] {
  const { initMethodName, enforceInitMethod, destroyMethodName, enforceDestroyMethod } = definition;
  if (!initMethodName && !destroyMethodName) return [];
  return [
    { kind: 'init', name: enforceInitMethod === false ? '' : (initMethodName ?? '') },
    { kind: 'destroy', name: enforceDestroyMethod === false ? '' : (destroyMethodName ?? '') },
  ].filter(({ name }) => name !== '' && name !== INFERRED_DESTROY_METHOD && !hasMethod(shape, name));
}
