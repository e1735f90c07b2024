import { classOf, runAsync } from '@beanery/support';
import { GenericBeanDefinition } from '../definition/generic-bean-definition';
import { asBean, type Bean } from '../runtime/bean';
import type { Container } from '../runtime/container';
import { destroyOrThrow } from '../runtime/disposal';
import { lowerInjections } from '../runtime/injection';
import { destroyHooksOf } from '../runtime/lifecycle';
import { plainRecipe, type Step } from '../runtime/recipe';

/** An unregistered prototype that stands for an object made elsewhere. */
function beanFor(container: Container, object: object): Bean {
  const type = classOf(object);
  const definition = new GenericBeanDefinition({ targetType: type, instanceSupplier: () => object });
  const node = container.catalog.createInnerNode(type?.name ?? 'object', definition, 'prototype');
  return asBean(node.factory ?? node);
}

export function autowireObject(container: Container, object: object): void {
  const bean = beanFor(container, object);
  const steps: Step[] = [{ op: 'produce', arity: 0, label: 'autowireBean', isAsync: false, produce: () => object }];
  container.prepare(bean);
  lowerInjections(steps, bean.links?.injections ?? [], bean, object);
  container.obtain(bean, { recipe: plainRecipe(steps) });
}

/** Runs the destroy callbacks of `object`, with those of `definedAs` if it is an instance of that bean. */
export function destroyObject(container: Container, object: object, definedAs: Bean | undefined): Promise<void> {
  const bean = definedAs ?? beanFor(container, object);
  return runAsync(destroyOrThrow([{ bean, instance: object, hooks: destroyHooksOf(bean, object) }]));
}
