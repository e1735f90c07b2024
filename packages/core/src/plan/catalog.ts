import { appendTo, classOf, isClass, nearestNames } from '@beanery/support';
import type { BeanDefinition } from '../api/bean-definition';
import { isToken, supplyOf, type Class } from '../api/keys';
import type { ValueResolver } from '../api/value-resolver';
import { classInfo } from '../classes/class-info';
import { beanTypeOf } from '../classes/injection-sites';
import { declaringClassOf, Role, rolesOf } from '../definition/callbacks';
import { GenericBeanDefinition } from '../definition/generic-bean-definition';
import { mergeDefinitions } from '../definition/merge';
import { assertName, Registry } from '../definition/registry';
import { exceptionFor, problemsOf } from '../diagnostics/exceptions';
import { emittedTypes } from '../metadata/emitted-types';
import { NONE, type BeanNode, type NodeKind } from './bean-node';

export type NodeFactory = (name: string, kind: NodeKind, declared: BeanDefinition) => BeanNode;

const MOST_PARENTS = 200;

/**
 * One container's beans, by name and by type. It follows the registry: an added definition is indexed on the next
 * read, and any other change rebuilds the index. Nodes outlive a rebuild, because they hold the singletons.
 */
export class Catalog {
  readonly registry: Registry;
  parent: Catalog | undefined;
  /** Grows with every change. What was linked at an earlier epoch is stale. */
  epoch = 0;
  /** The registered singletons, each as a definition that supplies it. */
  readonly objects = new Map<string, BeanDefinition>();
  /** Set by a test that starts only some beans. The others are checked and made if something asks for them. */
  focus: (() => ReadonlySet<BeanNode>) | undefined;
  readonly #builtIns = new Map<Class, BeanNode>();
  readonly #createNode: NodeFactory;
  readonly #onChange: () => void;
  #nodes: BeanNode[] = [];
  #byName = new Map<string, BeanNode>();
  #byType = new Map<Class, BeanNode[]>();
  #unindexed: string[] = [];
  #isStale = false;
  #hasDefects = false;

  constructor(
    public values: ValueResolver,
    createNode: NodeFactory,
    onChange: () => void,
  ) {
    this.#createNode = createNode;
    this.#onChange = onChange;
    this.registry = new Registry({
      added: (name) => this.#add(name),
      changed: () => this.invalidate(),
      hasObject: (name) => this.objects.has(name),
      isLive: (name) => this.#byName.get(name)?.ready === true,
    });
  }

  /** Forgets all that was derived from the definitions, which may have been edited in place. */
  invalidate(): void {
    this.#isStale = true;
    this.#advance();
  }

  addObject(name: string, object: unknown): void {
    assertName(name, undefined);
    if (this.registry.isNameInUse(name)) throw this.registry.taken(name);
    const targetType = classOf(object);
    this.objects.set(name, new GenericBeanDefinition({ targetType, instanceSupplier: () => object }));
    this.#add(name);
  }

  /** Gives the name and the place of a bean that does not exist yet to another definition, or to a finished object. */
  replace(name: string, definition: BeanDefinition, kind: 'defined' | 'object'): void {
    this.objects.delete(name);
    this.registry.register(name, definition, true);
    if (kind === 'object') this.objects.set(name, definition);
    this.invalidate();
  }

  /** Makes one of the container's own objects injectable by these types, unless a bean of the user's answers to them. */
  addBuiltIn(name: string, types: readonly Class[], supplier: () => unknown, scope = 'singleton'): void {
    const settings = { instanceSupplier: supplier, scope, isScopedValue: scope !== 'singleton' };
    const node = this.#createNode(name, 'builtIn', new GenericBeanDefinition(settings));
    node.scope = scope;
    node.setType(types[0], types);
    for (const type of types) this.#builtIns.set(type, node);
  }

  builtIn(type: Class): BeanNode | undefined {
    // At the root, so that a family of containers shares one node, as it shares scopes.
    const supply = this.parent === undefined && !this.#builtIns.has(type) ? supplyOf(type) : undefined;
    if (supply !== undefined) this.addBuiltIn(type.name, [type], supply.refuse, supply.scope);
    return this.#builtIns.get(type);
  }

  /** In registration order. */
  get nodes(): readonly BeanNode[] {
    this.#update();
    return this.#nodes;
  }

  /** The nodes that are validated, created, started and told of events without being asked for. */
  get nodesInFocus(): readonly BeanNode[] {
    const focus = this.focus?.();
    return focus === undefined ? this.nodes : this.nodes.filter((node) => focus.has(node));
  }

  ofType(type: Class): readonly BeanNode[] {
    this.#update();
    return this.#byType.get(type) ?? NONE;
  }

  get types(): Iterable<Class> {
    this.#update();
    return this.#byType.keys();
  }

  /** This container's node for a name or an alias, with or without `&`. */
  named(name: string): BeanNode | undefined {
    this.#update();
    const prefix = name.startsWith('&') ? '&' : '';
    return this.#byName.get(prefix + this.registry.canonicalName(name.slice(prefix.length)));
  }

  /** The node of a definition that is not registered: an inner bean, or an object made elsewhere. */
  createInnerNode(name: string, declared: BeanDefinition, scope: string): BeanNode {
    const nodes = this.#nodesFor(name, declared, 'defined', undefined);
    for (const node of nodes) Object.assign(node, { scope, isInner: true });
    return nodes[nodes.length - 1];
  }

  /** The definition with its parents' settings filled in, and its class name and scope resolved. */
  merged(name: string, declared: BeanDefinition, depth = 0): BeanDefinition {
    const { parentName, beanClass, beanClassName, scope } = declared;
    const isResolved = (beanClass !== undefined || beanClassName === undefined) && !scope?.includes('${');
    if (parentName === undefined && isResolved) return declared;

    const parent = parentName === undefined ? undefined : this.#mergedParent(name, parentName, depth);
    const merged = mergeDefinitions(parent, declared);
    merged.scope &&= this.values.resolveText(merged.scope);
    if (merged.beanClassName !== undefined) {
      merged.beanClass ??= merged.reflector?.resolveClass(this.values.resolveText(merged.beanClassName));
    }
    return merged;
  }

  #mergedParent(childName: string, written: string, depth: number): BeanDefinition {
    if (depth > MOST_PARENTS) {
      throw exceptionFor({
        code: 'bad-definition',
        message: `The parents of this definition form a loop, or a chain longer than ${MOST_PARENTS}.`,
        fix: `remove the parent of '${childName}'.`,
      });
    }
    const parentName = this.values.resolveText(written);
    // A definition may extend its namesake in the parent factory.
    const shadows = this.registry.canonicalName(parentName) === childName;
    for (const catalog of this.lineage().slice(shadows ? 1 : 0)) {
      const name = catalog.registry.canonicalName(parentName);
      const parent = catalog.registry.definitions.get(name);
      if (parent !== undefined) return catalog.merged(name, parent, depth + 1);
    }
    throw exceptionFor({
      code: 'missing-bean',
      message: `The parent definition '${parentName}' does not exist.`,
      nearMisses: nearestNames(parentName, this.registry.names).map((name) => ({ name })),
      fix: 'define it, or correct the name.',
    });
  }

  /** This catalog, then its ancestors. */
  lineage(): Catalog[] {
    return [this, ...(this.parent?.lineage() ?? [])];
  }

  #add(name: string): void {
    this.#unindexed.push(name);
    // It may be the parent that an earlier definition lacked.
    this.#isStale ||= this.#hasDefects;
    this.#advance();
  }

  #advance(): void {
    this.epoch++;
    this.#onChange();
  }

  #update(): void {
    if (!this.#isStale && this.#unindexed.length === 0) return;
    const previous = this.#isStale ? this.#byName : undefined;
    const names = previous ? [...this.registry.definitions.keys(), ...this.objects.keys()] : this.#unindexed;
    if (previous) [this.#nodes, this.#byName, this.#byType] = [[], new Map(), new Map()];
    this.#isStale = this.#hasDefects = false;
    this.#unindexed = [];

    for (const name of names) {
      const object = this.objects.get(name);
      const declared = object ?? (this.registry.definitions.get(name) as BeanDefinition);
      if (declared.abstract === true || this.#byName.has(name)) continue;
      for (const node of this.#nodesFor(name, declared, object ? 'object' : 'defined', previous)) {
        this.#nodes.push(node);
        this.#byName.set(node.name, node);
        for (const key of node.keys) appendTo(this.#byType, key, node);
      }
    }
  }

  /** One node, or for a FactoryBean the factory and its product. */
  #nodesFor(
    name: string,
    declared: BeanDefinition,
    kind: NodeKind,
    previous: Map<string, BeanNode> | undefined,
  ): BeanNode[] {
    const nodeFor = (nodeName: string, nodeKind: NodeKind): BeanNode => {
      const known = previous?.get(nodeName);
      return known?.declared === declared && known.kind === nodeKind
        ? known
        : this.#createNode(nodeName, nodeKind, declared);
    };
    let definition: BeanDefinition;
    try {
      definition = this.merged(name, declared);
    } catch (error) {
      this.#hasDefects = true;
      return [Object.assign(nodeFor(name, kind), { defects: problemsOf(error), keys: NONE })];
    }

    const type = this.#typeOf(definition, 0);
    const keys = keysFor(type, definition.implementedTypes);
    const shape: unknown = kind === 'object' ? definition.instanceSupplier?.() : type?.prototype;
    const roles = rolesOf(shape, keys);
    const node = nodeFor(roles & Role.factoryBean ? `&${name}` : name, kind);
    if (!node.ready) {
      node.definition = definition;
      node.defects = NONE;
      node.setType(type, keys);
      node.roles = roles;
      node.scope = definition.getScope();
      node.constructed = definition.instanceSupplier === undefined && definition.factoryMethodName === undefined;
    }
    if (!(roles & Role.factoryBean)) return [node];

    const objectType = objectTypeOf(type);
    const product = nodeFor(name, 'product');
    product.setType(objectType, keysFor(objectType, undefined));
    return [node, Object.assign(product, { definition, scope: node.scope, factory: node })];
  }

  #typeOf(definition: BeanDefinition, depth: number): Class | undefined {
    const { targetType, factoryMethodName: method, factoryBeanName, beanClass } = definition;
    if (method === undefined)
      return definition.instanceSupplier ? (targetType ?? beanClass) : (beanClass ?? targetType);
    if (targetType !== undefined) return targetType;
    const isStatic = factoryBeanName === undefined;
    const factoryType = isStatic ? beanClass : this.#factoryTypeOf(factoryBeanName, depth);
    const owner = factoryType && !isToken(factoryType) ? declaringClassOf(factoryType, method, isStatic) : undefined;
    return owner && beanTypeOf(emittedTypes.ofResult(owner, method, isStatic));
  }

  /** Read from the definition, since the factory's node may be indexed later. Its own node reports its defects. */
  #factoryTypeOf(name: string, depth: number): Class | undefined {
    const canonical = this.registry.canonicalName(name);
    const declared = this.registry.definitions.get(canonical) ?? this.objects.get(canonical);
    if (declared === undefined) return this.parent?.named(canonical)?.type;
    try {
      return depth > MOST_PARENTS ? undefined : this.#typeOf(this.merged(canonical, declared), depth + 1);
    } catch (error) {
      problemsOf(error);
      return undefined;
    }
  }
}

function keysFor(type: Class | undefined, implemented: readonly Class[] | undefined): readonly Class[] {
  const keys = type === undefined ? NONE : classInfo(type).keys;
  return implemented === undefined
    ? keys
    : [...new Set([...keys, ...implemented.flatMap((each) => classInfo(each).keys)])];
}

function objectTypeOf(factoryType: Class | undefined): Class | undefined {
  const objectType: unknown = (factoryType as { objectType?: unknown } | undefined)?.objectType;
  return isClass(objectType) ? objectType : undefined;
}
