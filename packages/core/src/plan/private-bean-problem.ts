// @lazy-part modules
import { localBeanName, type BeanModule } from '../api/bean-module';
import { describeKey, isToken } from '../api/keys';
import { declaredTypes } from '../metadata/declared-types';
import type { BeanNode } from './bean-node';
import { choose } from './candidates';
import type { Catalog } from './catalog';
import type { Query } from './choice';
import type { NodeProblem } from './links';
import { isPrivate } from './visibility';

const MOST_MODULES_NAMED = 5;

/** Explains a query that only private beans of other modules would answer. `need` says who asks for what. */
export function privateBeanProblem(catalog: Catalog, query: Query, need: string): NodeProblem | undefined {
  const choice = choose(catalog, { ...query, reachesPrivate: true });
  const found = choice.node === undefined ? choice.candidates(MOST_MODULES_NAMED) : [choice.node];
  const hidden = found.filter((node) => isPrivate(node) && node !== query.asker);
  if (hidden.length === 0) return undefined;
  const [first] = hidden;
  const { name, exports } = moduleOf(first);
  const owners = [...new Set(hidden.map((node) => moduleOf(node).name))].join(' and to ');
  // An interface of a typed index may have no value that `exports` could list, but its bean has a name.
  const isByName = typeof query.key === 'string' || (isToken(query.key) && declaredTypes.of(query.key) !== undefined);
  const key = isByName ? localBeanName(first.beanName, first.declared.membership) : query.key;
  const instead = exports.length > 0 ? `, or use what it exports: ${exports.map(describeKey).join(', ')}` : '';
  return {
    code: 'missing-bean',
    message: `${need}, which is private to the module ${owners}.`,
    wanted: { name: typeof query.key === 'string' ? query.key : describeKey(query.key), state: 'private' },
    nearMisses: hidden.map((node) => ({
      name: node.name,
      location: node.location,
      note: `is private to ${moduleOf(node).name}`,
    })),
    fix: `add ${describeKey(key)} to the exports of ${name}${instead}.`,
  };
}

function moduleOf(node: BeanNode): BeanModule {
  return node.declared.membership?.module as BeanModule;
}
