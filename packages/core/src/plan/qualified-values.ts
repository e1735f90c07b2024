import type { Class, Key } from '../api/keys';
import type { InjectionSite } from '../classes/injection-sites';
import type { BeanNode } from './bean-node';
import { choose } from './candidates';
import type { Catalog } from './catalog';

/** These types alone do not say which bean is meant. */
const GENERAL_TYPES = new Set<unknown>([Map, Set, Array, WeakMap, WeakSet, String, Number, Boolean, BigInt]);

/** Gives the key of the bean that a point's qualifier picks out, where that bean is itself a collection or a plain value. */
export function qualifiedKeyOf(catalog: Catalog, site: InjectionSite, asker: BeanNode): Key | undefined {
  const { qualifiers = [] } = site.dependency;
  if (qualifiers.length === 0 || !GENERAL_TYPES.has(site.emitted)) return undefined;
  const key = site.emitted as Class;
  const choice = choose(catalog, { key, qualifiers, asker });
  if (choice.node !== undefined || choice.isAmbiguous) return key;

  // A factory method is not indexed under such a return type, so its bean is found by name.
  const [name] = qualifiers;
  if (typeof name !== 'string' || qualifiers.length > 1) return undefined;
  const { node } = choose(catalog, { key: name, asker });
  const home = catalog.lineage().find(({ registry }) => registry === node?.registry);
  return node !== undefined && home?.definitions.emittedResultOf(node.definition) === key ? name : undefined;
}
