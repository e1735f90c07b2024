import { isClass } from '@beanery/support';
import type { DependencyDescriptor, KeyReference } from '../api/dependencies';
import type { EdgeKind } from '../api/description';
import { InjectionPoint } from '../api/extension-points';
import { describeKey, isToken, type Class, type Key } from '../api/keys';
import { beanTypeOf, describePoint, type InjectionSite, type Point } from '../classes/injection-sites';
import { propertySetBy } from '../definition/property-access';
import { problemsOf } from '../diagnostics/exceptions';
import { ABSENT, NONE, type BeanNode, type Fault, type Links, type Source } from './bean-node';
import { allCandidates, choose, type Choice, type Query } from './candidates';
import type { Catalog } from './catalog';
import { readLate } from './late-dependency';
import { lookupFault, unknownTypeFault, withArticle } from './lookup-faults';
import { sortByOrder } from './order';

/** What linking needs of the plan. */
export interface LinkContext {
  readonly catalog: Catalog;
  /** How many faults have been found at this epoch. */
  faultCount: number;
  /** Notes that a decision took the beans known to be of `key` for all there are. */
  assumeComplete(key: Class, decision: () => string): void;
}

/** Resolves one bean's dependencies to nodes, and collects its edges and faults. */
export class Linker {
  readonly links: Links = {
    maker: undefined,
    dependsOn: NONE,
    args: NONE,
    openArguments: NONE,
    injections: NONE,
    overrides: NONE,
    edges: [],
    faults: NONE,
    warnings: NONE,
    unchecked: NONE,
    waitsAt: undefined,
  };

  constructor(
    readonly context: LinkContext,
    readonly node: BeanNode,
  ) {}

  get subject(): string {
    return `'${this.node.beanName}'`;
  }

  fail(fault: Fault, point?: Point): Source {
    this.context.faultCount++;
    this.links.faults = [...this.links.faults, { ...fault, point }];
    return ABSENT;
  }

  warn(fault: Fault, point?: Point): void {
    this.links.warnings = [...this.links.warnings, { ...fault, point }];
  }

  leaveUnchecked(point: Point, reason: string): void {
    this.links.unchecked = [...this.links.unchecked, { point, reason }];
  }

  /** The problems of an error thrown by a value resolver, said of this bean and point. */
  faultsAt(point: Point, error: unknown): Fault[] {
    return problemsOf(error).map((problem) => ({
      ...problem,
      message: `${this.subject}, ${describePoint(point)}: ${problem.message}`,
      bean: this.node.beanName,
      path: undefined,
      location: point.source?.location ?? this.node.location,
    }));
  }

  /** Runs `link`, turning a `BeansException` into faults of this point. */
  attempt(point: Point, link: () => Source): Source {
    try {
      return link();
    } catch (error) {
      return this.#failWith(error, point);
    }
  }

  #failWith(error: unknown, point: Point): Source {
    for (const fault of this.faultsAt(point, error)) this.fail(fault, point);
    return ABSENT;
  }

  /** `undefined` when nothing names a key, or when a function that should give one gives none. */
  keyOf(reference: KeyReference | undefined): Key | undefined {
    const key: unknown = typeof reference === 'function' && !isClass(reference) ? reference() : reference;
    return typeof key === 'string' || isClass(key) ? key : undefined;
  }

  hasKey({ dependency, emitted }: InjectionSite): boolean {
    return dependency.shape !== 'bean' || dependency.key !== undefined || beanTypeOf(emitted) !== undefined;
  }

  unknownType(site: InjectionSite): Fault {
    return unknownTypeFault(this.subject, site, describePoint(site));
  }

  /** The source for a site that asks for beans. */
  beansAt(site: InjectionSite, kind: EdgeKind): Source {
    let dependency: DependencyDescriptor;
    try {
      dependency = readLate(site.dependency);
    } catch (error) {
      return this.#failWith(error, site);
    }
    const isImplicit = site.dependency.key === undefined && dependency.shape === 'bean';
    const key = isImplicit ? beanTypeOf(site.emitted) : this.keyOf(dependency.key);
    if (key === undefined) return this.fail(this.unknownType(site), site);
    if (key === InjectionPoint) return this.#injectionPoint(site);

    const preferredName = typeof site.member === 'string' ? preferredNameOf(site, site.member) : undefined;
    const query: Query = { key, qualifiers: dependency.qualifiers, preferredName, asker: this.node };
    if (dependency.shape === 'bean') return this.#single(query, dependency, site, kind);

    const nodes = allCandidates(this.context.catalog, query);
    if (dependency.shape === 'provider') {
      for (const node of nodes) this.addEdge(node, 'deferred', site);
      return { kind: 'provider', query };
    }
    this.#assumeComplete(key, site);
    return this.#collection(nodes, dependency, site, kind);
  }

  /** The one bean that answers `query`, or a fault. */
  require(query: Query, point: Point, catalog: Catalog = this.context.catalog): BeanNode | undefined {
    const choice = choose(catalog, query);
    if (choice.node === undefined) this.#failLookup(query, choice, point);
    return choice.node;
  }

  /** The source that injects `node`: itself, or a stand-in if it belongs to a scope that this bean may outlive. */
  reference(node: BeanNode, kind: EdgeKind, point: Point, choice?: Choice): Source {
    const needsStandIn = this.#needsStandIn(node);
    this.addEdge(node, needsStandIn ? 'deferred' : kind, point, choice);
    return needsStandIn ? { kind: 'scoped', node } : { kind: 'bean', node, point };
  }

  addEdge(to: BeanNode, kind: EdgeKind, point: Point, choice?: Choice): void {
    this.links.edges.push({ to, kind, point, chosenBy: choice?.reason, among: choice?.reason && choice.candidates });
  }

  /** Reports a bean, found by name, that is known not to be of the type that the point declares. */
  checkType(node: BeanNode, declared: unknown, point: Point): void {
    const type = beanTypeOf(declared);
    if (!type || isToken(type) || !node.constructed || !node.type || node.keys.includes(type)) return;
    this.fail(
      {
        code: 'wrong-type',
        message: `${this.subject} needs ${withArticle(describeKey(type))}, but '${node.name}' is ${withArticle(describeKey(node.type))}.`,
        wanted: { name: node.name, state: 'wrong type' },
        fix: `refer to a bean that is ${withArticle(describeKey(type))}, or change the declared type.`,
      },
      point,
    );
  }

  #needsStandIn({ scope, definition, isInner }: BeanNode): boolean {
    if (scope === 'prototype') return definition.scopedProxy === true && !isInner;
    return scope !== 'singleton' && scope !== this.node.scope;
  }

  #single(query: Query, dependency: DependencyDescriptor, site: InjectionSite, kind: EdgeKind): Source {
    const choice = choose(this.context.catalog, query);
    const { node } = choice;
    const isOptional = dependency.optional === true || (site.hasDefault && !site.isExplicit);
    if (node === undefined || (node === this.node && isOptional)) {
      if (!isOptional || choice.candidates.length > 1) return this.#failLookup(query, choice, site);
      this.#assumeComplete(query.key, site);
      return ABSENT;
    }
    if (typeof query.key === 'string') this.checkType(node, site.emitted, site);
    const mayBeUnset = isOptional && node.definition.isScopedValue === true;
    if (this.#needsStandIn(node) || !(mayBeUnset || dependency.lazy)) return this.reference(node, kind, site, choice);
    this.addEdge(node, 'deferred', site, choice);
    if (mayBeUnset) return { kind: 'ifSet', node };
    return { kind: 'lazy', nodes: [node], type: node.type, derive: ([bean]) => bean };
  }

  #collection(nodes: readonly BeanNode[], { shape, lazy }: DependencyDescriptor, point: Point, kind: EdgeKind): Source {
    const derive = (beans: unknown[]): unknown => {
      if (shape === 'map') return new Map(nodes.map((node, index) => [node.name, beans[index]]));
      return shape === 'set' ? new Set(sortByOrder(nodes, beans)) : sortByOrder(nodes, beans);
    };
    if (lazy !== true)
      return { kind: 'derived', inputs: nodes.map((node) => this.reference(node, kind, point)), derive };
    for (const node of nodes) this.addEdge(node, 'deferred', point);
    return { kind: 'lazy', nodes, type: shape === 'map' ? Map : shape === 'set' ? Set : Array, derive };
  }

  #injectionPoint(point: Point): Source {
    if (this.node.scope === 'prototype') return { kind: 'injectionPoint' };
    const message = `${this.subject} asks for its InjectionPoint, but it is shared and so has no single one.`;
    return this.fail({ code: 'bad-definition', message, fix: `give it @Scope('prototype').` }, point);
  }

  #failLookup(query: Query, choice: Choice, point: Point): Source {
    return this.fail(lookupFault(this.context.catalog, query, choice, this.subject, this.context.faultCount), point);
  }

  #assumeComplete(key: Key, point: Point): void {
    const { beanName } = this.node;
    if (typeof key !== 'string') this.context.assumeComplete(key, () => `${describePoint(point)} of '${beanName}'`);
  }
}

/** A field's name, or the property that a `setX` method sets. */
function preferredNameOf({ role }: InjectionSite, member: string): string | undefined {
  return role === 'parameter' ? propertySetBy(member) : member.replace(/^#/, '');
}
