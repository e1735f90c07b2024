import { classOf, isObject, type MemberName } from '@beanery/support';
import type { BeanPostProcessor } from '../api/bean-post-processor';
import type { Class } from '../api/keys';
import { Capability } from '../classes/capabilities';
import { classInfo } from '../classes/class-info';
import { closerOf, INFERRED_DESTROY_METHOD } from '../closing/closer';
import { declaredDestroyCallbacksOf, type Callback } from '../definition/callbacks';
import { markers } from '../metadata/markers';
import type { BeanNode } from '../plan/bean-node';
import { callbackOf } from './injection';
import type { DestroyHook } from './recipe';
import type { RecipeHost } from './recipe-host';

/** Whether an instance with these capabilities could have a destroy hook. A plain bean is not even asked. */
export function mayHaveDestroyHooks(
  node: BeanNode,
  capabilities: number,
  processors: readonly BeanPostProcessor[],
): boolean {
  return (
    (capabilities & Capability.disposable) !== 0 ||
    node.definition.destroyMethodName !== undefined ||
    processors.length > 0 ||
    (!node.isPlain && node.type !== undefined && classInfo(node.type).annotatedMembers(markers.preDestroy).length > 0)
  );
}

/** Gives the before-destruction processors, `@PreDestroy` methods, `DisposableBean` and the destroy method, in that order. */
export function destroyHooksOf(
  host: RecipeHost,
  node: BeanNode,
  instance: unknown,
  processors = host.extensions.processorsFor(node),
): DestroyHook[] {
  const hooks: DestroyHook[] = [];
  for (const processor of processors) {
    if (processor.postProcessBeforeDestruction === undefined || processor.requiresDestruction?.(instance) === false)
      continue;
    const label = `${host.extensions.nameOf(processor)}.postProcessBeforeDestruction()`;
    hooks.push({ label, run: (bean) => processor.postProcessBeforeDestruction?.(bean, node.beanName) });
  }
  const declared = declaredCallbacksOf(node, instance);
  for (const callback of declared) {
    const method = callbackOf(instance, callback);
    hooks.push({ label: labelOf(callback.name), run: (bean) => method.call(bean as never) });
  }
  return [...hooks, ...closingHookOf(host, node, instance, declared)];
}

/** A second name for an object adds only a destroy method that the object's first bean does not call. */
export function destroyHooksOfAlias(
  host: RecipeHost,
  node: BeanNode,
  original: BeanNode,
  instance: unknown,
): DestroyHook[] {
  const isInferred = node.definition.destroyMethodName === INFERRED_DESTROY_METHOD;
  // The object outlives this bean's scope, so only an explicit method may touch it then.
  if (isInferred && original.scope !== node.scope) return [];
  const method = closerOf(instance, original.definition)?.method;
  const called = [...declaredCallbacksOf(original, instance), ...(method === undefined ? [] : [{ name: method }])];
  return closingHookOf(host, node, instance, called);
}

/** The class of an instance is nearly always the planned one, which is quicker to confirm than to find. */
export function actualClassOf({ constructed, prototype, type }: BeanNode, instance: unknown): Class | undefined {
  return constructed && isObject(instance) && Object.getPrototypeOf(instance) === prototype ? type : classOf(instance);
}

function declaredCallbacksOf(node: BeanNode, instance: unknown): Callback[] {
  const type = actualClassOf(node, instance);
  const keys = node.constructed || type === undefined ? node.keys : [...node.keys, ...classInfo(type).keys];
  return declaredDestroyCallbacksOf(instance, type, keys);
}

function closingHookOf(
  host: RecipeHost,
  node: BeanNode,
  instance: unknown,
  called: readonly Callback[],
): DestroyHook[] {
  const method = closerOf(instance, node.definition)?.method;
  if (method === undefined || called.some(({ name }) => name === method)) return [];
  return [{ label: labelOf(method), run: (bean) => closeInstance(host, node, bean) }];
}

function closeInstance({ reporter }: RecipeHost, { beanName, definition }: BeanNode, instance: unknown): unknown {
  const closer = closerOf(instance, definition);
  if (closer === undefined) return undefined;
  if (closer.close === undefined) return callbackOf(instance, { name: closer.method }).call(instance as never);
  return closer.close((reason) => reporter.logger.warn(`[close-timeout] '${beanName}' ${reason}.`));
}

function labelOf(method: MemberName): string {
  return `its destroy method ${String(method)}()`;
}
