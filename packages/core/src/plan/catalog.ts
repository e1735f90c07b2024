import { appendTo, classOf } from '@beanery/support';
import type { BeanDefinition, BeanDefinitionSettings } from '../api/bean-definition';
import { optional } from '../api/dependencies';
import { supplyOf, type Class, type Supply } from '../api/keys';
import { firstCopyOf, ownCopyOf } from '../api/shared-keys';
import type { ValueResolver } from '../api/value-resolver';
import { Role } from '../classes/roles';
import { GenericBeanDefinition } from '../definition/generic-bean-definition';
import { assertName, Registry } from '../definition/registry';
import { problemsOf } from '../diagnostics/exceptions';
import { beansFitting, rawTypeOf } from '../metadata/generic-keys';
import { BeanNode, NONE, UNLISTED, type NodeFacts, type NodeKind } from './bean-node';
import { CandidatePool } from './candidate-pool';
import { DefinitionResolver, productFactsOf, type DefinitionScope } from './definition-resolver';
import type { Visibility } from './visibility';

/** Tells a catalog which singletons exist, and hears what becomes of its nodes. */
export interface CatalogObserver {
  /** The node of a singleton that exists is never replaced. */
  isLive(node: BeanNode): boolean;
  /** Called for every change of a definition or an alias. */
  changed(): void;
  /** `node` takes the place, and the number, of one whose definition has been edited. */
  renewed(node: BeanNode): void;
  removed(node: BeanNode): void;
}

/**
 * One container's beans, by name and by type. It follows the registry: an added definition is indexed on the next
 * read, and a removed or edited one rebuilds the index.
 */
export class Catalog implements DefinitionScope {
  readonly registry: Registry;
  readonly definitions: DefinitionResolver = new DefinitionResolver(this);
  parent: Catalog | undefined;
  /** The registered singletons, each as a definition that supplies it. */
  readonly objects = new Map<string, BeanDefinition>();
  /** Limits a start to some beans, for `testContext().only`. The others are checked and made if something asks for them. */
  focus: (() => ReadonlySet<BeanNode>) | undefined;
  /** True once there is a node that `nodes` does not list. */
  hasInnerNodes = false;
  /** It is set once the container has a module. */
  visibility: Visibility | undefined;
  /** For each name that inner beans ask for, this maps their positions to the names that they got. */
  readonly #innerNames = new Map<string, Map<string, string>>();
  readonly #builtIns = new Map<Class, BeanNode>();
  #pools = new WeakMap<readonly BeanNode[], CandidatePool>();
  #nodes: BeanNode[] = [];
  #products: BeanNode[] = [];
  #byName = new Map<string, BeanNode>();
  #byType = new Map<Class, BeanNode[]>();
  #unindexed: string[] = [];
  #isStale = false;
  /** True when a definition refers to a name that is not there, which a later definition or alias may supply. */
  #hasLooseEnds = false;
  #changeCount = 0;
  #nextNumber = 0;

  constructor(
    public values: ValueResolver,
    private readonly observer: CatalogObserver,
  ) {
    this.registry = new Registry({
      added: (name) => this.#add(name),
      aliased: () => this.#add(undefined),
      changed: () => this.invalidate(),
      hasObject: (name) => this.objects.has(name),
      isLive: (name) => this.#byName.has(name) && observer.isLive(this.#byName.get(name) as BeanNode),
    });
  }

  /** Grows when a definition of this container or of an ancestor changes. Links of an older version are made again. */
  get planVersion(): number {
    return this.parent === undefined ? this.#changeCount : this.#changeCount + this.parent.planVersion;
  }

  /** Forgets all that was derived from the definitions, which may have been edited in place. */
  invalidate(): void {
    this.#isStale = true;
    this.#noteChange();
  }

  /** Makes the next check link every bean again, for when values convert differently than they did. */
  forgetLinks(): void {
    this.#noteChange();
  }

  /** With `isDefaultName`, a name that is taken gets a number. */
  addObject(wanted: string, object: unknown, settings?: BeanDefinitionSettings, isDefaultName = false): void {
    const { registry } = this;
    const definition = new GenericBeanDefinition({
      targetType: classOf(object),
      instanceSupplier: () => object,
      ...settings,
    });
    if (!isDefaultName) assertName(wanted, undefined);
    const placed = registry.namePolicy?.nameFor(wanted, definition) ?? wanted;
    const name = isDefaultName ? registry.unusedName(placed) : placed;
    if (registry.isNameInUse(name)) throw registry.taken(name);
    this.objects.set(name, definition);
    this.#add(name);
  }

  removeObject(name: string): void {
    this.objects.delete(name);
    this.registry.remove(name);
  }

  /** Gives the name and the place of a bean that does not exist yet to another definition, or to a finished object. */
  replace(name: string, definition: BeanDefinition, kind: 'defined' | 'object'): void {
    this.objects.delete(name);
    this.registry.register(name, definition, true);
    if (kind === 'object') this.objects.set(name, definition);
    this.invalidate();
  }

  /** Gives a bean another name, unless it exists already. Returns whether it has. */
  rename(name: string, newName: string): boolean {
    const node = this.#byName.get(name);
    if (node !== undefined && this.observer.isLive(node) && node.kind !== 'object') return false;
    const object = this.objects.get(name);
    if (object !== undefined) this.objects.set(newName, object).delete(name);
    this.registry.rename(name, newName);
    return true;
  }

  /** Gives the keys that the beans of a definition will answer to, before it is registered. */
  keysOf(name: string, declared: BeanDefinition): readonly Class[] {
    const facts = this.#factsOf(name, declared, 'defined');
    if (!isFactoryBean(facts)) return facts.keys;
    const factory = new BeanNode({ registry: this.registry, number: UNLISTED, name, kind: 'defined', declared }, facts);
    return [...facts.keys, ...productFactsOf(factory).keys];
  }

  /** Makes one of the container's own objects injectable by these types, unless a bean of the user's answers to them. */
  addBuiltIn(name: string, types: readonly Class[], supplier: () => unknown): void {
    this.#addBuiltIn(name, types, 'singleton', { instanceSupplier: supplier });
  }

  #addScopedToken(type: Class, { scope, refuse, from }: Supply): void {
    const derived = from && {
      inject: [optional(from.key)],
      instanceSupplier: (value: unknown) => (value === undefined ? refuse() : from.derive(value)),
    };
    this.#addBuiltIn(type.name, [type], scope, { instanceSupplier: refuse, isScopedValue: true, ...derived });
  }

  #addBuiltIn(name: string, types: readonly Class[], scope: string, settings: BeanDefinitionSettings): void {
    const definition = new GenericBeanDefinition({ ...settings, scope });
    const place = { registry: this.registry, number: UNLISTED, name, kind: 'builtIn', declared: definition } as const;
    const node = new BeanNode(place, { definition, scope, type: types[0], keys: types });
    for (const type of types) this.#builtIns.set(type, node);
  }

  builtIn(type: Class): BeanNode | undefined {
    // The root holds the node, so that a family of containers shares it, as it shares scopes.
    const supply = this.parent === undefined && !this.#builtIns.has(type) ? supplyOf(type) : undefined;
    if (supply !== undefined) this.#addScopedToken(type, supply);
    return this.#builtIns.get(type) ?? this.#builtIns.get(ownCopyOf(type));
  }

  /** The nodes in registration order. Added ones are appended to the same array, and a rebuild makes a new array. */
  get nodes(): readonly BeanNode[] {
    this.update();
    return this.#nodes;
  }

  /** The nodes that are validated, created, started and told of events without being asked for. */
  get nodesInFocus(): readonly BeanNode[] {
    const focus = this.focus?.();
    return focus === undefined ? this.nodes : this.nodes.filter((node) => focus.has(node));
  }

  /** The nodes in focus that are not plain. Only they can have a misplaced decorator, a listener or a binding. */
  get decoratedNodes(): readonly BeanNode[] {
    return this.nodesInFocus.filter((node) => !node.isPlain);
  }

  /** The nodes that stand for what FactoryBeans make. */
  get products(): readonly BeanNode[] {
    this.update();
    return this.#products;
  }

  ofType(type: Class): readonly BeanNode[] {
    this.update();
    if (rawTypeOf(type) === undefined) return this.#byType.get(firstCopyOf(type)) ?? NONE;
    return beansFitting(type, (key) => this.#byType.get(firstCopyOf(key)) ?? NONE);
  }

  get types(): Iterable<Class> {
    this.update();
    return this.#byType.keys();
  }

  /** This container's node for a name or an alias, with or without `&`. */
  named(name: string): BeanNode | undefined {
    this.update();
    const prefix = name.startsWith('&') ? '&' : '';
    return this.#byName.get(prefix + this.registry.canonicalName(name.slice(prefix.length)));
  }

  /** `nodes` is a list that `ofType` has given, or a module's part of one. */
  poolOf(nodes: readonly BeanNode[]): CandidatePool {
    let pool = this.#pools.get(nodes);
    if (pool === undefined) this.#pools.set(nodes, (pool = new CandidatePool(nodes)));
    return pool.catchUp();
  }

  /** Makes the next choices read `primary` and the qualifiers again, which are often set on a registered definition. */
  forgetPools(): void {
    this.#pools = new WeakMap();
  }

  /** Makes the node of a definition that is not registered: an inner bean, or an object made elsewhere. */
  createInnerNode(position: string, declared: BeanDefinition, scope: string): BeanNode {
    const name = this.#innerNameOf(position, declared.innerBeanName);
    this.hasInnerNodes = true;
    const facts = { ...this.#factsOf(name, declared, 'defined'), scope };
    const place = { registry: this.registry, number: UNLISTED, name, kind: 'defined', declared } as const;
    if (!isFactoryBean(facts)) return new BeanNode(place, facts);
    const factory = new BeanNode({ ...place, name: `&${name}` }, facts);
    return new BeanNode({ ...place, kind: 'product' }, productFactsOf(factory));
  }

  /** As in Spring, a number is added to a name that is taken. The bean at one position always gets the same name. */
  #innerNameOf(position: string, wanted: string | undefined): string {
    if (wanted === undefined) return position;
    const names = this.#innerNames.get(wanted) ?? new Map<string, string>();
    const number = names.size + Number(this.registry.isNameInUse(wanted));
    const name = names.get(position) ?? (number === 0 ? wanted : `${wanted}#${number}`);
    this.#innerNames.set(wanted, names.set(position, name));
    return name;
  }

  /** Gives this catalog, then its ancestors. */
  lineage(): Catalog[] {
    return [this, ...(this.parent?.lineage() ?? [])];
  }

  /** Brings the nodes up to date with the registry. Every read does so by itself. */
  update(): void {
    if (!this.#isStale && this.#unindexed.length === 0) return;
    const previous = this.#isStale ? this.#byName : undefined;
    const names = previous ? [...this.registry.definitions.keys(), ...this.objects.keys()] : this.#unindexed;
    if (previous) {
      [this.#nodes, this.#products, this.#byName, this.#byType] = [[], [], new Map(), new Map()];
      this.forgetPools();
    }
    this.#isStale = this.#hasLooseEnds = false;
    this.#unindexed = [];

    for (const name of names) this.#index(name, previous);
    for (const node of previous?.values() ?? NONE) {
      if (this.#byName.get(node.name)?.number !== node.number) this.observer.removed(node);
    }
  }

  #add(name: string | undefined): void {
    if (name !== undefined) this.#unindexed.push(name);
    this.#isStale ||= this.#hasLooseEnds;
    this.#noteChange();
  }

  #noteChange(): void {
    this.#changeCount++;
    this.observer.changed();
  }

  /** Lists one node, or for a FactoryBean the factory and its product. */
  #index(name: string, previous: ReadonlyMap<string, BeanNode> | undefined): void {
    const object = this.objects.get(name);
    const declared = object ?? (this.registry.definitions.get(name) as BeanDefinition);
    if (declared.abstract === true || this.#byName.has(name)) return;
    const kind = object ? 'object' : 'defined';
    const facts = this.#factsOf(name, declared, kind);
    const { factoryBeanName } = facts.definition;
    this.#hasLooseEnds ||=
      facts.definitionProblems !== undefined ||
      (factoryBeanName !== undefined && !this.registry.isNameInUse(factoryBeanName));

    const node = this.#list(isFactoryBean(facts) ? `&${name}` : name, kind, declared, facts, previous);
    if (isFactoryBean(facts))
      this.#products.push(this.#list(name, 'product', declared, productFactsOf(node), previous));
  }

  #factsOf(name: string, declared: BeanDefinition, kind: NodeKind): NodeFacts {
    try {
      return this.definitions.factsOf(name, declared, kind);
    } catch (error) {
      return { definition: declared, scope: 'singleton', keys: NONE, definitionProblems: problemsOf(error) };
    }
  }

  #list(
    name: string,
    kind: NodeKind,
    declared: BeanDefinition,
    facts: NodeFacts,
    previous: ReadonlyMap<string, BeanNode> | undefined,
  ): BeanNode {
    const namesake = previous?.get(name);
    const known = namesake?.declared === declared && namesake.kind === kind ? namesake : undefined;
    const number = known?.number ?? this.#nextNumber++;
    let node = new BeanNode({ registry: this.registry, number, name, kind, declared }, facts);
    if (known !== undefined) {
      if (this.observer.isLive(known) || saysTheSame(known, node)) node = known;
      else this.observer.renewed(node);
    }
    this.#nodes.push(node);
    this.#byName.set(name, node);
    for (const key of node.keys) appendTo(this.#byType, firstCopyOf(key), node);
    return node;
  }
}

function isFactoryBean({ roles = Role.none }: NodeFacts): boolean {
  return (roles & Role.factoryBean) !== 0;
}

const COMPARED = [
  'definition',
  'scope',
  'type',
  'roles',
  'capabilities',
  'constructed',
  'factory',
  'definitionProblems',
] as const;

function saysTheSame(left: BeanNode, right: BeanNode): boolean {
  const hasSameKeys = left.keys.length === right.keys.length && left.keys.every((key, at) => key === right.keys[at]);
  return hasSameKeys && COMPARED.every((fact) => left[fact] === right[fact]);
}
