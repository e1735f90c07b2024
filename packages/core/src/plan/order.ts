import { classOf, hasMethod } from '@beanery/support';
import { Ordered, PriorityOrdered } from '../api/extension-points';
import { classInfo } from '../classes/class-info';
import { markers } from '../metadata/markers';
import { findUse } from '../metadata/reflection';
import type { BeanNode } from './bean-node';

/** `@Order` on the `@Bean` method, on the class, or on the FactoryBean that makes it. */
export function declaredOrderOf(node: BeanNode): number | undefined {
  const own =
    node.definition.order ?? (node.type && findUse(classInfo(node.type).annotations, markers.order)?.attributes);
  return own ?? (node.factory && declaredOrderOf(node.factory));
}

/** Sorts `beans`, the instances of `nodes`: `PriorityOrdered` first, then by order, then as they came. Null beans are left out. */
export function sortByOrder<T>(nodes: readonly BeanNode[], beans: readonly T[]): T[] {
  if (beans.length < 2) return beans.filter((bean) => bean !== null);
  return beans
    .flatMap((bean, index) => (bean === null ? [] : { bean, ...rankOf(nodes[index], bean) }))
    .sort((left, right) => left.tier - right.tier || compareOrders(left.order, right.order))
    .map(({ bean }) => bean);
}

/** An absent order comes last. */
export function compareOrders(left = Infinity, right = Infinity): number {
  return left === right ? 0 : left < right ? -1 : 1;
}

export function rankOf(node: BeanNode, bean: unknown): { tier: number; order: number | undefined } {
  // A product may be of a subclass that says more than its declared type does.
  const actual = node.constructed ? undefined : classOf(bean);
  const keys = actual ? [...node.keys, ...classInfo(actual).keys] : node.keys;
  const isPriority = keys.includes(PriorityOrdered);
  const isOrdered = isPriority || keys.includes(Ordered) || node.isInfrastructure;
  // A scoped bean is only a stand-in here, and cannot be asked outside its scope.
  const canAsk = node.scope === 'singleton' || node.scope === 'prototype';
  const order =
    isOrdered && canAsk && hasMethod(bean, 'getOrder')
      ? Number(bean.getOrder())
      : (declaredOrderOf(node) ?? (actual && findUse(classInfo(actual).annotations, markers.order)?.attributes));
  return { tier: isPriority ? 0 : 1, order };
}

/** The order of beans in lists, which also holds for listeners and runners. */
export const ordering = { compare: compareOrders, declaredOrderOf, rankOf, sort: sortByOrder };
