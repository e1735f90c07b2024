import { localBeanName } from '../api/bean-module';
import type { DependencyDescriptor } from '../api/dependencies';
import type { Class } from '../api/keys';
import type { BeanNode } from './bean-node';
import { sortByOrder } from './order';
import { isPrivate } from './visibility';

type Shape = DependencyDescriptor['shape'];

export function collectionClassOf(shape: Shape): Class {
  return shape === 'map' ? Map : shape === 'set' ? Set : Array;
}

/** Puts `beans`, which are the instances of `nodes`, into a list, a set or a map. */
export function collect(shape: Shape, nodes: readonly BeanNode[], beans: unknown[]): unknown {
  if (shape === 'map') return mapByName(nodes, beans);
  return shape === 'set' ? new Set(sortByOrder(nodes, beans)) : sortByOrder(nodes, beans);
}

/** Gives `beans` by the names that their module knows them by. Null beans are left out. */
export function mapByName<T>(nodes: readonly BeanNode[], beans: readonly T[]): Map<string, T> {
  const map = new Map<string, T>();
  for (const [index, node] of nodes.entries()) {
    const name = localBeanName(node.name, node.declared.membership);
    if (beans[index] !== null && (isPrivate(node) || !map.has(name))) map.set(name, beans[index]);
  }
  return map;
}
