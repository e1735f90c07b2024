import type { Class } from '../api/keys';
import { NONE, type BeanNode } from './bean-node';
import { CandidatePool, isAutowireCandidate, isDefaultCandidate } from './candidate-pool';
import type { Catalog } from './catalog';
import { Choice, type Query } from './choice';
import { qualifiersOf, satisfies } from './qualifiers';
import { isVisible, type CandidateSource } from './visibility';

const NO_CHOICE = new Choice(undefined);

/** The nearest container that has a candidate decides: by qualifier, then `@Primary` and `@Fallback`, then the preferred name. */
export function choose(catalog: Catalog, query: Query): Choice {
  const { key, asker } = query;
  if (typeof key === 'string') return chooseByName(catalog, key, query);
  for (let level: Catalog | undefined = catalog; level !== undefined; level = level.parent) {
    const choice =
      level.visibility === undefined ? chooseWithin(level, level, key, query) : chooseVisible(level, key, query);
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
  const own = visibleCandidates(catalog, key, query).filter((node) => node !== asker);
  if (catalog.parent === undefined) return own;
  const isShadowed = ({ name }: BeanNode): boolean => {
    const namesake = catalog.named(name);
    return namesake !== undefined && isVisible(namesake, query);
  };
  return [...own, ...allCandidates(catalog.parent, query).filter((node) => !isShadowed(node))];
}

function visibleCandidates(catalog: Catalog, key: Class, query: Query): readonly BeanNode[] {
  const sources = catalog.visibility?.sourcesFor(query);
  if (sources === undefined) return poolFor(catalog, catalog, key, query).wired;
  const nodes = sources.flatMap((source) => poolFor(catalog, source, key, query).wired);
  return nodes.sort((left, right) => left.number - right.number);
}

function chooseByName(catalog: Catalog, written: string, query: Query): Choice {
  const name = catalog.visibility?.registeredName(written, query) ?? written;
  const namesakes = catalog.registry
    .namesakesOf(name)
    ?.flatMap((each) => catalog.named(each) ?? [])
    .filter((node) => isVisible(node, query));
  if (namesakes !== undefined && namesakes.length > 1) return new Choice(undefined, undefined, namesakes);
  const node = namesakes?.[0] ?? catalog.named(name);
  if (node !== undefined && isVisible(node, query)) return new Choice(node);
  return catalog.parent ? chooseByName(catalog.parent, catalog.registry.canonicalName(name), query) : NO_CHOICE;
}

/** The private beans of the asker's module beat the public ones. */
function chooseVisible(catalog: Catalog, key: Class, query: Query): Choice | undefined {
  for (const source of catalog.visibility?.sourcesFor(query) ?? NONE) {
    const choice = chooseWithin(catalog, source, key, query);
    if (choice !== undefined) return choice;
  }
  return undefined;
}

/** Gives `undefined` when `source` has no candidate. */
function chooseWithin(catalog: Catalog, source: CandidateSource, key: Class, query: Query): Choice | undefined {
  const { asker, preferredName } = query;
  const ofType = source.ofType(key);
  if (ofType.length === 0) return undefined;
  // Nearly every key has one bean, which needs no pool.
  const isSole = ofType.length === 1 && ofType[0] !== asker && isDefaultCandidate(ofType[0]);
  if (isSole && !isQualified(query)) return new Choice(ofType[0]);

  const pool = poolFor(catalog, source, key, query);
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
  const named = preferredName === undefined ? undefined : chooseByName(catalog, preferredName, query).node;
  return named !== asker && pool.hasWired(named) ? new Choice(named, 'name', wired, excluded) : among;
}

function poolFor(catalog: Catalog, source: CandidateSource, key: Class, query: Query): CandidatePool {
  let pool = catalog.poolOf(source.ofType(key));
  const qualifier = query.qualifiers?.[0];
  if (qualifier !== undefined) {
    const named = typeof qualifier === 'string' ? chooseByName(catalog, qualifier, query).node : undefined;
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

function fitsQualifiers(catalog: Catalog, node: BeanNode, query: Query): boolean {
  const offered = qualifiersOf(node);
  return (query.qualifiers ?? NONE).every(
    (wanted) =>
      offered.some((qualifier) => satisfies(qualifier, wanted)) ||
      (typeof wanted === 'string' && chooseByName(catalog, wanted, query).node === node),
  );
}
