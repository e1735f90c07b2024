// @lazy-part dependency-lookup
import type { ObjectProvider } from '../api/object-provider';
import type { DependencyDescriptor } from '../api/dependencies';
import { allCandidates, choose } from '../plan/candidates';
import type { Catalog } from '../plan/catalog';
import type { Query } from '../plan/choice';
import { collect, collectionClassOf } from '../plan/collections';
import { readLate } from '../plan/late-dependency';
import { obtain, obtainAsync } from './obtain';
import { isAbsentFromScope } from './scopes/running-scopes';
import { createLazyStandIn } from './lazy-stand-in';
import type { BeanRequest, BeanState, BeanStates, Scope } from './state';

/** What the lookup of a dependency needs of its container. */
export interface LookupHost {
  readonly catalog: Catalog;
  readonly states: BeanStates;
  queryFor(key: unknown, qualifiers?: Query['qualifiers']): Query;
  /** Throws unless exactly one bean is the best answer. */
  require(query: Query): BeanState;
  providerFor(query: Query, scope: Scope | undefined): ObjectProvider<unknown>;
}

/** The beans that a dependency needs, and how its value follows from their instances. */
interface Answer {
  readonly beans: readonly BeanState[];
  derive(instances: unknown[]): unknown;
}

/** Gives what `dependency` would inject into a bean outside every module. */
export function getDependency(host: LookupHost, dependency: DependencyDescriptor, request: BeanRequest): unknown {
  return valueOf(answerTo(host, dependency, request), request);
}

export async function getDependencyAsync(
  host: LookupHost,
  dependency: DependencyDescriptor,
  request: BeanRequest,
): Promise<unknown> {
  const { beans, derive } = answerTo(host, dependency, request);
  const instances: unknown[] = [];
  for (const bean of beans) instances.push(await obtainAsync(bean, request));
  return derive(instances);
}

function valueOf({ beans, derive }: Answer, request: BeanRequest): unknown {
  return derive(beans.map((bean) => obtain(bean, request)));
}

function constant(value: unknown): Answer {
  return { beans: [], derive: () => value };
}

function answerTo(host: LookupHost, given: DependencyDescriptor, request: BeanRequest): Answer {
  const dependency = readLate(given);
  const { shape } = dependency;
  if (shape === 'value') return valueAnswer(host, dependency);
  const query = host.queryFor(dependency.key, dependency.qualifiers);
  if (shape === 'provider') return constant(host.providerFor(query, request.scope));
  const answer =
    shape === 'bean' ? singleAnswer(host, query, dependency, request) : collectionAnswer(host, query, dependency);
  if (dependency.lazy !== true || answer.beans.length === 0) return answer;

  const type = shape === 'bean' ? answer.beans[0].node.type : collectionClassOf(shape);
  return constant(createLazyStandIn(type, answer.beans, () => valueOf(answer, request)));
}

function singleAnswer(
  host: LookupHost,
  query: Query,
  { optional }: DependencyDescriptor,
  { scope }: BeanRequest,
): Answer {
  const choice = choose(host.catalog, query);
  if (optional && choice.node === undefined && !choice.isAmbiguous) return constant(undefined);
  const bean = host.require(query);
  return optional && isAbsentFromScope(bean, scope) ? constant(undefined) : { beans: [bean], derive: ([only]) => only };
}

function collectionAnswer({ catalog, states }: LookupHost, query: Query, { shape }: DependencyDescriptor): Answer {
  const nodes = allCandidates(catalog, query);
  return { beans: nodes.map((node) => states.of(node)), derive: (instances) => collect(shape, nodes, instances) };
}

function valueAnswer(host: LookupHost, { text = '', valueType }: DependencyDescriptor): Answer {
  const { catalog } = host;
  const prepared = catalog.values.prepare(text, (key) => choose(catalog, { key }).node !== undefined);
  return {
    beans: prepared.beanNames.map((key) => host.require({ key })),
    derive: (instances) => prepared.get(valueType, instances),
  };
}
