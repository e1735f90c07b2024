import { isClass } from '@beanery/support';
import type { DependencyDescriptor, KeyReference } from '../api/dependencies';
import type { EdgeKind } from '../api/description';
import { InjectionPoint } from '../api/extension-points';
import { describeKey, isToken, type Class, type Key } from '../api/keys';
import { beanTypeOf, describePoint, mayLackDefault, type InjectionSite, type Point } from '../classes/injection-sites';
import { propertySetBy } from '../definition/property-access';
import { problemsOf } from '../diagnostics/exceptions';
import { NONE, type BeanNode } from './bean-node';
import { allCandidates, choose } from './candidates';
import type { Catalog } from './catalog';
import type { Choice, Query } from './choice';
import { collect, collectionClassOf } from './collections';
import { readLate } from './late-dependency';
import { ABSENT, type Edge, type Links, type NodeProblem, type ValueSource } from './links';
import { lookupProblem, unknownTypeProblem, withArticle } from './lookup-problems';
import { qualifiedKeyOf } from './qualified-values';

/** What linking needs of the plan. */
export interface LinkContext {
  readonly catalog: Catalog;
  /** How many problems the running check has found. */
  problemCount: number;
  /** Notes that a decision took the beans known to be of `key` for all there are. */
  assumeComplete(key: Class, decision: () => string): void;
}

/** A bean's links, while they are being worked out. */
type LinksDraft = { -readonly [Field in keyof Links]: Links[Field] } & { edges: Edge[] };

/** Resolves one bean's dependencies to nodes, and collects its edges and problems. */
export class Linker {
  readonly links: LinksDraft = {
    maker: undefined,
    dependsOn: NONE,
    args: NONE,
    openArguments: NONE,
    injections: NONE,
    overrides: NONE,
    edges: [],
    problems: NONE,
    warnings: NONE,
    hints: NONE,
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

  /** An array that has grown by `push` has room for 16 more, so the two that every bean keeps are trimmed. */
  finish(): Links {
    const { links } = this;
    links.args = links.args.length > 0 ? links.args.slice() : NONE;
    links.edges = links.edges.slice();
    return links;
  }

  fail(problem: NodeProblem, point?: Point): ValueSource {
    this.context.problemCount++;
    this.links.problems = [...this.links.problems, { ...problem, point }];
    return ABSENT;
  }

  warn(problem: NodeProblem, point?: Point): void {
    this.links.warnings = [...this.links.warnings, { ...problem, point }];
  }

  leaveUnchecked(point: Point, reason: string): void {
    this.links.unchecked = [...this.links.unchecked, { point, reason }];
  }

  /** Gives the problems of an error thrown by a value resolver, said of this bean and point. */
  problemsAt(point: Point, error: unknown): NodeProblem[] {
    return problemsOf(error).map((problem) => ({
      ...problem,
      message: `${this.subject}, ${describePoint(point)}: ${problem.message}`,
      bean: this.node.beanName,
      path: undefined,
      location: point.source?.location ?? this.node.location,
    }));
  }

  /** Runs `link`, turning a `BeansException` into problems of this point. */
  attempt(point: Point, link: () => ValueSource): ValueSource {
    try {
      return link();
    } catch (error) {
      return this.#failWith(error, point);
    }
  }

  #failWith(error: unknown, point: Point): ValueSource {
    for (const problem of this.problemsAt(point, error)) this.fail(problem, point);
    return ABSENT;
  }

  /** `undefined` when nothing names a key, or when a function that should give one gives none. */
  keyOf(reference: KeyReference | undefined): Key | undefined {
    const key: unknown = typeof reference === 'function' && !isClass(reference) ? reference() : reference;
    return typeof key === 'string' || isClass(key) ? key : undefined;
  }

  hasKey(site: InjectionSite): boolean {
    const { shape, key } = site.dependency;
    return shape !== 'bean' || key !== undefined || this.#implicitKeyOf(site) !== undefined;
  }

  #implicitKeyOf(site: InjectionSite): Key | undefined {
    return beanTypeOf(site.emitted) ?? qualifiedKeyOf(this.context.catalog, site, this.node);
  }

  unknownType(site: InjectionSite): NodeProblem {
    return unknownTypeProblem(this.subject, site, describePoint(site));
  }

  /** Gives the source for a site that asks for beans. */
  beansAt(site: InjectionSite, kind: EdgeKind): ValueSource {
    let dependency: DependencyDescriptor;
    try {
      dependency = readLate(site.dependency);
    } catch (error) {
      return this.#failWith(error, site);
    }
    const isImplicit = site.dependency.key === undefined && dependency.shape === 'bean';
    const key = isImplicit ? this.#implicitKeyOf(site) : this.keyOf(dependency.key);
    if (key === undefined) return this.fail(this.unknownType(site), site);
    if (key === InjectionPoint) return this.#injectionPoint(site);

    const preferredName = typeof site.member === 'string' ? preferredNameOf(site, site.member) : undefined;
    const query: Query = {
      key,
      qualifiers: dependency.qualifiers,
      preferredName,
      asker: this.node,
      alias: site.declared?.alias,
    };
    if (dependency.shape === 'bean') return this.#single(query, dependency, site, kind);

    const nodes = allCandidates(this.context.catalog, query);
    if (dependency.shape === 'provider') {
      for (const node of nodes) this.addEdge(node, 'deferred', site);
      return { kind: 'provider', query };
    }
    this.#assumeComplete(key, site);
    return this.#collection(nodes, dependency, site, kind);
  }

  /** The one bean that answers `query`, or a problem. */
  require(wanted: Query, point: Point, catalog: Catalog = this.context.catalog): BeanNode | undefined {
    const query = { ...wanted, module: this.node.declared.membership?.module };
    const choice = choose(catalog, query);
    if (choice.node === undefined) this.#failLookup(query, choice, point);
    return choice.node;
  }

  /** Gives the source that injects `node`: itself, or a stand-in if it belongs to a scope that this bean may outlive. */
  reference(node: BeanNode, kind: EdgeKind, point: Point, choice?: Choice): ValueSource {
    const needsStandIn = this.#needsStandIn(node);
    this.addEdge(node, needsStandIn ? 'deferred' : kind, point, choice);
    return needsStandIn ? { kind: 'scoped', node } : { kind: 'bean', node, point };
  }

  addEdge(to: BeanNode, kind: EdgeKind, point: Point, choice?: Choice): void {
    this.links.edges.push({ to, kind, point, choice: choice?.reason && choice });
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

  #single(query: Query, dependency: DependencyDescriptor, site: InjectionSite, kind: EdgeKind): ValueSource {
    const choice = choose(this.context.catalog, query);
    const { node } = choice;
    const isOptional = dependency.optional === true || (site.hasDefault && !site.isExplicit);
    if (node === undefined || (node === this.node && isOptional)) {
      if (!isOptional || choice.isAmbiguous) return this.#failLookup(query, choice, site);
      if (dependency.optional !== true && mayLackDefault(site)) this.#hintAtMissing(query.key, site);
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

  #hintAtMissing(key: Key, point: Point): void {
    const hint: NodeProblem = {
      code: 'unfilled-parameter',
      message: `${this.subject} gets undefined for ${describePoint(point)}: no bean is ${withArticle(describeKey(key))}, and a class that is compiled to ES5 does not show whether it needs one.`,
      fix: 'add the bean, or set target to es2022. If it is optional, say @Autowired({ required: false }).',
      point,
    };
    this.links.hints = [...this.links.hints, hint];
  }

  #collection(
    nodes: readonly BeanNode[],
    { shape, lazy }: DependencyDescriptor,
    point: Point,
    kind: EdgeKind,
  ): ValueSource {
    const derive = (beans: unknown[]): unknown => collect(shape, nodes, beans);
    if (lazy !== true)
      return { kind: 'derived', inputs: nodes.map((node) => this.reference(node, kind, point)), derive };
    for (const node of nodes) this.addEdge(node, 'deferred', point);
    return { kind: 'lazy', nodes, type: collectionClassOf(shape), derive };
  }

  #injectionPoint(point: Point): ValueSource {
    if (this.node.scope === 'prototype') return { kind: 'injectionPoint' };
    const message = `${this.subject} asks for its InjectionPoint, but it is shared and so has no single one.`;
    return this.fail({ code: 'bad-definition', message, fix: `give it @Scope('prototype').` }, point);
  }

  #failLookup(query: Query, choice: Choice, point: Point): ValueSource {
    return this.fail(
      lookupProblem(this.context.catalog, query, choice, this.subject, this.context.problemCount),
      point,
    );
  }

  #assumeComplete(key: Key, point: Point): void {
    const { beanName } = this.node;
    if (typeof key !== 'string') this.context.assumeComplete(key, () => `${describePoint(point)} of '${beanName}'`);
  }
}

/** Gives a field's name, or the property that a `setX` method sets. */
function preferredNameOf({ role }: InjectionSite, member: string): string | undefined {
  return role === 'parameter' ? propertySetBy(member) : member.replace(/^#/, '');
}
