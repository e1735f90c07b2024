// @lazy-part modules
import { appendTo } from '@beanery/support';
import type { BeanDefinition } from '../api/bean-definition';
import { localBeanName, qualifiedBeanName, type BeanModule, type Membership } from '../api/bean-module';
import type { Class, Key } from '../api/keys';
import type { NamePolicy } from '../definition/registry';
import { NONE, type BeanNode } from './bean-node';
import type { Catalog } from './catalog';
import type { Query } from './choice';
import { isPrivate, moduleAsking, type CandidateSource, type Visibility } from './visibility';

interface ModuleState {
  readonly asPublic: Membership;
  readonly asPrivate: Membership;
  /** The registered names of the private beans, by their names and aliases inside the module. */
  readonly names: Map<string, string>;
  /** The exports that no bean has answered to yet. */
  readonly missing: Set<Key>;
  readonly sources: readonly CandidateSource[];
}

/** The beans of one key, by the module that they are private to. The public ones are under `undefined`. */
interface Partition {
  readonly nodes: readonly BeanNode[];
  readonly groups: Map<BeanModule | undefined, BeanNode[]>;
  count: number;
}

/** Makes `catalog` respect modules. `reservedNames` mean something to the context, so no private bean gets one. */
export function createModuleTable(catalog: Catalog, reservedNames: readonly string[]): ModuleTable {
  const table = new ModuleTable(catalog, reservedNames);
  catalog.visibility = catalog.registry.namePolicy = table;
  return table;
}

/** The modules of one container: which beans each of them sees, and how their names are kept apart. */
export class ModuleTable implements Visibility, NamePolicy {
  /** The module that new definitions join. */
  current: BeanModule | undefined;
  readonly #states = new Map<BeanModule | undefined, ModuleState>();
  readonly #nameCounts = new Map<string, number>();
  readonly #partitions = new Map<Class, Partition>();
  readonly #publicSources = [this.#sourceOf(undefined)];

  constructor(
    private readonly catalog: Catalog,
    private readonly reservedNames: readonly string[],
  ) {}

  add(name: string, exports: readonly Key[]): BeanModule {
    const count = (this.#nameCounts.get(name) ?? 0) + 1;
    this.#nameCounts.set(name, count);
    const module = { name: count === 1 ? name : `${name}#${count}`, exports };
    this.#states.set(module, {
      asPublic: { module, isPrivate: false },
      asPrivate: { module, isPrivate: true },
      names: new Map(),
      missing: new Set(exports),
      sources: [this.#sourceOf(module), ...this.#publicSources],
    });
    return module;
  }

  /** Notes that `module` has a bean of this name and these keys, active or not. Returns whether it is exported. */
  offer(module: BeanModule, name: string | undefined, keys: readonly Class[]): boolean {
    let isExported = false;
    for (const key of module.exports) {
      if (typeof key === 'string' ? key !== name : !keys.includes(key)) continue;
      this.#stateOf(module).missing.delete(key);
      isExported = true;
    }
    return isExported;
  }

  missingExportsOf(module: BeanModule): Key[] {
    return [...this.#stateOf(module).missing];
  }

  nameFor(name: string, definition: BeanDefinition): string {
    const module = this.current;
    // A substitute takes over both the name and the membership of its original.
    if (module === undefined && definition.membership !== undefined) return name;
    if (module === undefined) return this.#vacate(name, definition);
    const { names, asPublic, asPrivate } = this.#stateOf(module);
    if (definition.parentName !== undefined)
      definition.parentName = names.get(definition.parentName) ?? definition.parentName;
    const isExported = this.offer(module, name, this.catalog.keysOf(name, definition));
    // A scope is given its values from outside any module.
    const isPublic = isExported || definition.isScopedValue === true || definition.membership?.isPrivate === false;
    definition.membership = isPublic ? asPublic : asPrivate;
    // Inside one module, a second use of a name is judged like any other.
    const used = names.get(name);
    if (used !== undefined) return used;
    if (isPublic) return this.#vacate(name, definition);
    const isTaken = this.catalog.registry.isNameInUse(name) && this.#holderOf(name)?.membership?.module !== module;
    const given = isTaken || this.reservedNames.includes(name) ? qualifiedBeanName(module, name) : name;
    names.set(name, given);
    return given;
  }

  keepsAlias(name: string, alias: string): boolean {
    const names = this.#states.get(this.current)?.names;
    const target = names?.get(name);
    if (names === undefined || target === undefined) return false;
    if ((names.get(alias) ?? target) !== target) throw this.catalog.registry.taken(names.get(alias) as string);
    names.set(alias, target);
    return true;
  }

  sourcesFor(query: Query): readonly CandidateSource[] {
    if (query.reachesPrivate) return [...this.#publicSources, this.catalog];
    return this.#states.get(moduleAsking(query))?.sources ?? this.#publicSources;
  }

  registeredName(name: string, query: Query): string {
    if (name.startsWith('&')) return `&${this.registeredName(name.slice(1), query)}`;
    const looksEverywhere = query.reachesPrivate && !this.catalog.registry.isNameInUse(name);
    const state = looksEverywhere
      ? [...this.#states.values()].find(({ names }) => names.has(name))
      : this.#states.get(moduleAsking(query));
    return state?.names.get(name) ?? name;
  }

  #stateOf(module: BeanModule): ModuleState {
    return this.#states.get(module) as ModuleState;
  }

  #holderOf(name: string): BeanDefinition | undefined {
    return this.catalog.registry.definitions.get(name) ?? this.catalog.objects.get(name);
  }

  /** A private bean gives its name up to a public one, and keeps it inside its module. */
  #vacate(name: string, claimant: BeanDefinition): string {
    const membership = this.#holderOf(name)?.membership;
    if (membership?.isPrivate !== true || localBeanName(name, membership) !== name) return name;
    const moved = qualifiedBeanName(membership.module, name);
    if (!this.catalog.rename(name, moved)) return name;
    if (claimant.factoryBeanName === name) claimant.factoryBeanName = moved;
    const { names } = this.#stateOf(membership.module);
    for (const [local, registered] of names) if (registered === name) names.set(local, moved);
    return name;
  }

  #sourceOf(module: BeanModule | undefined): CandidateSource {
    return { ofType: (key) => this.#privateTo(module, key) };
  }

  #privateTo(module: BeanModule | undefined, key: Class): readonly BeanNode[] {
    const nodes = this.catalog.ofType(key);
    // Nearly every key has one bean, which needs no partition.
    if (nodes.length <= 1) return nodes.length === 1 && ownerOf(nodes[0]) === module ? nodes : NONE;
    let partition = this.#partitions.get(key);
    if (partition?.nodes !== nodes) this.#partitions.set(key, (partition = { nodes, groups: new Map(), count: 0 }));
    for (; partition.count < nodes.length; partition.count++) {
      appendTo(partition.groups, ownerOf(nodes[partition.count]), nodes[partition.count]);
    }
    return partition.groups.get(module) ?? NONE;
  }
}

function ownerOf(node: BeanNode): BeanModule | undefined {
  return isPrivate(node) ? node.declared.membership?.module : undefined;
}
