import { isDeepStrictEqual } from 'node:util';
import { isPlainObject } from '@beanery/support';
import type { AnnotationType, AnnotationUse, QualifierValue, TextQualifier } from '../api/annotation-type';
import type { ChoiceReason } from '../api/description';
import type { Class, Key } from '../api/keys';
import { classInfo } from '../classes/class-info';
import { qualifiersIn } from '../classes/injection-sites';
import { NONE, type BeanNode } from './bean-node';
import type { Catalog } from './catalog';

/** A request for beans. */
export interface Query {
  readonly key: Key;
  readonly qualifiers?: readonly QualifierValue[];
  /** The field's name, which decides last. */
  readonly preferredName?: string;
  /** The bean that asks. It is its own last resort, and is left out of its own lists. */
  readonly asker?: BeanNode;
}

export interface Choice {
  /** Absent when there are no candidates, or no single best one. */
  readonly node: BeanNode | undefined;
  /** The beans that the choice was, or could not be, made among. */
  readonly candidates: readonly BeanNode[];
  readonly reason?: ChoiceReason;
}

const NO_CHOICE: Choice = { node: undefined, candidates: NONE };

/** The nearest container that has a candidate decides: by qualifier, then `@Primary`, then the preferred name. */
export function choose(catalog: Catalog, query: Query): Choice {
  const { key, asker } = query;
  if (typeof key === 'string') return chooseByName(catalog, key);
  for (let level: Catalog | undefined = catalog; level !== undefined; level = level.parent) {
    const ofType = level.ofType(key);
    const candidates = eligible(level, ofType, query);
    if (candidates.length > 1) return decide(level, candidates, query.preferredName);
    if (candidates.length === 1) {
      const isQualified = ofType.length > 1 && (query.qualifiers?.length ?? 0) > 0;
      return {
        node: candidates[0],
        candidates: isQualified ? ofType : candidates,
        reason: isQualified ? 'qualifier' : undefined,
      };
    }
    const builtIn = level.builtIn(key);
    if (builtIn !== undefined && !query.qualifiers?.length) return { node: builtIn, candidates: NONE };
  }
  const isOwnCandidate = asker !== undefined && asker.keys.includes(key) && fitsQualifiers(catalog, asker, query);
  return isOwnCandidate && !asker.isInner ? { node: asker, candidates: NONE } : NO_CHOICE;
}

function chooseByName(catalog: Catalog, name: string): Choice {
  const namesakes = catalog.registry.namesakesOf(name);
  if (namesakes !== undefined)
    return { node: undefined, candidates: namesakes.flatMap((each) => catalog.named(each) ?? []) };
  const node = catalog.named(name);
  if (node !== undefined) return { node, candidates: NONE };
  return catalog.parent ? chooseByName(catalog.parent, catalog.registry.canonicalName(name)) : NO_CHOICE;
}

/** Every candidate in registration order: this container's, then those of its ancestors that it does not shadow. */
export function allCandidates(catalog: Catalog, query: Query): readonly BeanNode[] {
  if (typeof query.key === 'string') return [choose(catalog, query).node ?? []].flat();
  const own = eligible(catalog, catalog.ofType(query.key), query);
  if (catalog.parent === undefined) return own;
  return [...own, ...allCandidates(catalog.parent, query).filter((node) => catalog.named(node.name) === undefined)];
}

function eligible(catalog: Catalog, nodes: readonly BeanNode[], query: Query): readonly BeanNode[] {
  const fits = (node: BeanNode): boolean => node !== query.asker && fitsQualifiers(catalog, node, query);
  if (nodes.length === 1 && fits(nodes[0]) && isWired(nodes[0])) return [nodes[0]];
  const candidates = nodes.filter(fits);
  const wired = candidates.filter(isWired);
  // As in Spring, `getBean` still finds a bean that is kept out of autowiring, if it is the only one.
  return wired.length > 0 || query.asker !== undefined ? wired : candidates;
}

function isWired({ definition }: BeanNode): boolean {
  return definition.autowireCandidate !== false;
}

function decide(catalog: Catalog, candidates: readonly BeanNode[], preferredName: string | undefined): Choice {
  const primaries = candidates.filter((node) => node.definition.primary === true);
  if (primaries.length === 1) return { node: primaries[0], candidates, reason: 'primary' };
  if (primaries.length > 1) return { node: undefined, candidates: primaries };
  const named = preferredName === undefined ? undefined : chooseByName(catalog, preferredName).node;
  return named && candidates.includes(named)
    ? { node: named, candidates, reason: 'name' }
    : { node: undefined, candidates };
}

function fitsQualifiers(catalog: Catalog, node: BeanNode, { qualifiers }: Query): boolean {
  if (qualifiers === undefined || qualifiers.length === 0) return true;
  const offered = [
    ...(node.definition.qualifiers ?? []),
    ...qualifiersOfClass(node.type),
    ...qualifiersOfClass(node.factory?.type),
  ];
  return qualifiers.every(
    (wanted) =>
      offered.some((qualifier) => satisfies(qualifier, wanted)) ||
      (typeof wanted === 'string' && chooseByName(catalog, wanted).node === node),
  );
}

function qualifiersOfClass(type: Class | undefined): QualifierValue[] {
  return type === undefined ? [] : qualifiersIn(classInfo(type).annotations);
}

/** An annotation that is wanted with attributes needs those to be equal; the bean may have more. */
function satisfies(offered: QualifierValue | TextQualifier, wanted: QualifierValue): boolean {
  if (typeof offered === 'string' || typeof wanted === 'string') return offered === wanted;
  const want = asUse(wanted);
  if ('texts' in offered) {
    const attributes = isPlainObject(want.attributes) ? want.attributes : { value: want.attributes };
    const isEqual = ([name, value]: [string, unknown]): boolean => offered.texts[name] === String(value);
    return offered.annotationName === want.type.annotationName && Object.entries(attributes).every(isEqual);
  }
  const have = asUse(offered);
  if (have.type.annotationId !== want.type.annotationId) return false;
  if (!isPlainObject(want.attributes)) return isDeepStrictEqual(have.attributes, want.attributes);
  const attributes = Object(have.attributes) as Record<string, unknown>;
  return Object.entries(want.attributes).every(([name, value]) => isDeepStrictEqual(attributes[name], value));
}

function asUse(annotation: AnnotationType | AnnotationUse): AnnotationUse {
  return 'annotationId' in annotation ? { type: annotation, attributes: {} } : annotation;
}

export function describeQualifier(qualifier: QualifierValue): string {
  if (typeof qualifier === 'string') return `"${qualifier}"`;
  return `@${('annotationId' in qualifier ? qualifier : qualifier.type).annotationName}`;
}
