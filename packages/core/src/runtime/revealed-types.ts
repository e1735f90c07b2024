import { hasMethod, isClass } from '@beanery/support';
import type { Class } from '../api/keys';
import { classInfo } from '../classes/class-info';
import { wrongArgument } from '../diagnostics/arguments';
import type { BeanNode } from '../plan/bean-node';
import type { Catalog } from '../plan/catalog';
import type { BeanStates } from './state';

/** Gives what `getObjectType()` says of a product, if its factory exists. The plan never knows this type. */
export function revealedTypeOf({ factory }: BeanNode, states: BeanStates): Class | undefined {
  const bean = factory && states.of(factory).value;
  const type = hasMethod(bean, 'getObjectType') ? bean.getObjectType() : undefined;
  return isClass(type) ? type : undefined;
}

/** Gives the products that are of `type` by their factory's word alone. */
export function revealedProductsOf(catalog: Catalog, states: BeanStates, type: Class): BeanNode[] {
  return catalog.products.filter((node) => {
    const revealed = node.keys.includes(type) ? undefined : revealedTypeOf(node, states);
    return revealed !== undefined && classInfo(revealed).keys.includes(type);
  });
}

/** Gives one container's beans that are known by now to be of `type`, in registration order. */
export function nodesOfType(
  { catalog, states }: { readonly catalog: Catalog; readonly states: BeanStates },
  type: Class,
): readonly BeanNode[] {
  if (!isClass(type)) throw wrongArgument('A lookup by type', type, 'a class or a token');
  if (type === Object) return catalog.nodes.filter(({ name }) => !name.startsWith('&'));
  const revealed = revealedProductsOf(catalog, states, type);
  if (revealed.length === 0) return [...catalog.ofType(type)];
  const found = new Set([...catalog.ofType(type), ...revealed]);
  return catalog.nodes.filter((node) => found.has(node));
}
