// @lazy-part handles
import { classOf, isClass, runAsync } from '@beanery/support';
import type { Class } from '../api/keys';
import { GenericBeanDefinition } from '../definition/generic-bean-definition';
import { wrongArgument } from '../diagnostics/arguments';
import { appendInjections } from '../recipe/injection';
import { plainRecipe, type Step } from '../recipe/recipe';
import { destroyOrThrow } from '../runtime/disposal';
import { obtain } from '../runtime/obtain';
import type { BeanState } from '../runtime/state';
import type { Container } from './container';

/** Makes an unregistered prototype that stands for an object made elsewhere. */
function beanFor({ catalog, states }: Container, object: object): BeanState {
  const type = classOf(object);
  const definition = new GenericBeanDefinition({ targetType: type, instanceSupplier: () => object });
  const node = catalog.createInnerNode(type?.name ?? 'object', definition, 'prototype');
  return states.of(node.factory ?? node);
}

/** Makes an unregistered prototype of the class. As in Spring, a FactoryBean is made as itself. */
export function unregisteredBeanOf({ catalog, states }: Container, type: Class): BeanState {
  if (!isClass(type)) throw wrongArgument('createBean', type, 'a class');
  const node = catalog.createInnerNode(type.name || 'object', new GenericBeanDefinition(type), 'prototype');
  return states.of(node.factory ?? node);
}

export function autowireObject(container: Container, object: object): void {
  const { plan, recipes, reporter } = container;
  const bean = beanFor(container, object);
  const { node } = bean;
  const steps: Step[] = [{ op: 'produce', arity: 0, label: 'autowireBean', isAsync: false, produce: () => object }];
  recipes.prepare(bean);
  appendInjections(steps, plan.linksOf(node)?.injections ?? [], { node, sample: object, reporter });
  obtain(bean, { recipe: plainRecipe(steps) });
}

/** Runs the destroy callbacks of `object`, with those of `definedAs` if it is an instance of that bean. */
export function destroyObject(container: Container, object: object, definedAs: BeanState | undefined): Promise<void> {
  const bean = definedAs ?? beanFor(container, object);
  return runAsync(
    destroyOrThrow([{ bean, instance: object, hooks: bean.host.recipes.destroyHooksOf(bean.node, object) }]),
  );
}
