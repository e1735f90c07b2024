import type { Class } from '../api/keys';
import { NONE, type BeanNode } from './bean-node';
import { CandidatePool, isAutowireCandidate, isDefaultCandidate } from './candidate-pool';
import type { Catalog } from './catalog';
import { Choice, type Query } from './choice';
import { qualifiersOf, satisfies } from './qualifiers';

const NO_CHOICE = new Choice(undefined);

/** The nearest container that has a candidate decides: by qualifier, then `@Primary` and `@Fallback`, then the preferred name. */
export function choose(catalog: Catalog, query: Query): Choice {
  const { key, asker } = query;
  if (typeof key === 'string') return chooseByName(catalog, key);
  for (let level: Catalog | undefined = catalog; level !== undefined; level = level.parent) {
    const choice = chooseWithin(level, key, query);
    if (choice !== undefined) return choice;
    const builtIn = level.builtIn(key);
    if (builtIn !== undefined && !isQualified(query)) return new Choice(builtIn);
  }
  const isOwnCandidate = asker !== undefined && asker.keys.includes(key) && fitsQualifiers(catalog, asker, query);
  return isOwnCandidate && !asker.isInner ? new Choice(asker) : NO_CHOICE;
}

/** Gives every candidate in registration order: this container's, then those of its ancestors that it does not shadow. */
export function allCandidates(catalog: Catalog, query: Query): readonly BeanNode[] {
  const { key, asker } = query;
  if (typeof key === 'string') return [choose(catalog, query).node ?? []].flat();
  const own = poolFor(catalog, key, query).wired.filter((node) => node !== asker);
  if (catalog.parent === undefined) return own;
  return [...own, ...allCandidates(catalog.parent, query).filter((node) => catalog.named(node.name) === undefined)];
}

function chooseByName(catalog: Catalog, name: string): Choice {
  const namesakes = catalog.registry.namesakesOf(name)?.flatMap((each) => catalog.named(each) ?? []);
  if (namesakes !== undefined) return new Choice(undefined, undefined, namesakes);
  const node = catalog.named(name);
  if (node !== undefined) return new Choice(node);
  return catalog.parent ? chooseByName(catalog.parent, catalog.registry.canonicalName(name)) : NO_CHOICE;
}

/** Gives `undefined` when this container has no candidate. */
function chooseWithin(catalog: Catalog, key: Class, query: Query): Choice | undefined {
  const { asker, preferredName } = query;
  const ofType = catalog.ofType(key);
  if (ofType.length === 0) return undefined;
  // Nearly every key has one bean, which needs no pool.
  const isSole = ofType.length === 1 && ofType[0] !== asker && isDefaultCandidate(ofType[0]);
  if (isSole && !isQualified(query)) return new Choice(ofType[0]);

  const pool = poolFor(catalog, key, query);
  const { wired, primaries, regulars } = pool;
  const excluded = pool.hasWired(asker) ? asker : undefined;
  const among = new Choice(undefined, undefined, wired, excluded);
  if (among.count === 0) return undefined;
  if (among.count === 1) {
    const [node] = among.candidates();
    return ofType.length > 1 && isQualified(query) ? new Choice(node, 'qualifier', ofType) : new Choice(node);
  }
  const amongPrimaries = new Choice(
    undefined,
    undefined,
    primaries,
    excluded?.definition.primary ? excluded : undefined,
  );
  if (amongPrimaries.count === 1) return new Choice(amongPrimaries.candidates()[0], 'primary', wired, excluded);
  if (amongPrimaries.count > 1) return amongPrimaries;
  const amongRegulars = new Choice(
    undefined,
    undefined,
    regulars,
    excluded?.definition.fallback ? undefined : excluded,
  );
  if (amongRegulars.count === 1) return new Choice(amongRegulars.candidates()[0], 'fallback', wired, excluded);
  const named = preferredName === undefined ? undefined : chooseByName(catalog, preferredName).node;
  return named !== asker && pool.hasWired(named) ? new Choice(named, 'name', wired, excluded) : among;
}

function poolFor(catalog: Catalog, key: Class, query: Query): CandidatePool {
  let pool = catalog.poolOf(key);
  const qualifier = query.qualifiers?.[0];
  if (qualifier !== undefined) {
    const named = typeof qualifier === 'string' ? chooseByName(catalog, qualifier).node : undefined;
    pool = new CandidatePool(
      pool.likelyToHave(qualifier, named).filter((node) => fitsQualifiers(catalog, node, query)),
      isAutowireCandidate,
    );
  }
  // As in Spring, `getBean` still finds a bean that is kept out of autowiring, if there is no other.
  return pool.wired.length > 0 || query.asker !== undefined ? pool : new CandidatePool(pool.nodes, () => true);
}

function isQualified({ qualifiers }: Query): boolean {
  return qualifiers !== undefined && qualifiers.length > 0;
}

function fitsQualifiers(catalog: Catalog, node: BeanNode, { qualifiers = NONE }: Query): boolean {
  const offered = qualifiersOf(node);
  return qualifiers.every(
    (wanted) =>
      offered.some((qualifier) => satisfies(qualifier, wanted)) ||
      (typeof wanted === 'string' && chooseByName(catalog, wanted).node === node),
  );
}
