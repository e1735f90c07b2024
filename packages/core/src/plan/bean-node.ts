import type { BeanDefinition } from '../api/bean-definition';
import type { Class } from '../api/keys';
import type { ProblemDraft } from '../api/problem';
import type { BeanInfo } from '../api/weaver';
import { capabilitiesOf, Capability } from '../classes/capabilities';
import { classInfo } from '../classes/class-info';
import { ANY_PROCESSOR, Role } from '../classes/roles';
import type { Registry } from '../definition/registry';
import { metadataVersion } from '../metadata/store';

/**
 * - `defined`: made as its definition says.
 * - `product`: what a FactoryBean makes. The FactoryBean itself is the node `&name`.
 * - `object`: a registered singleton.
 * - `builtIn`: the container's own objects, injectable by type and otherwise unseen.
 */
export type NodeKind = 'defined' | 'product' | 'object' | 'builtIn';

export const NONE: readonly never[] = [];

/** The number of a node that no catalog lists, such as an inner bean. */
export const UNLISTED = -1;

/** Where a node stands in its container. */
export interface NodePlace {
  /** Identifies the container that the node belongs to. */
  readonly registry: Registry;
  /** Indexes that container's tables. A node that replaces another, for the same definition, takes over its number. */
  readonly number: number;
  readonly name: string;
  readonly kind: NodeKind;
  /** The definition as it was registered, without its parents' settings. */
  readonly declared: BeanDefinition;
}

/** What a definition and its class say of a bean. */
export interface NodeFacts {
  readonly definition: BeanDefinition;
  readonly scope: string;
  readonly type?: Class;
  readonly keys: readonly Class[];
  readonly roles?: number;
  readonly capabilities?: number;
  /** The FactoryBean that makes this product. */
  readonly factory?: BeanNode;
  /** Why the definition could not be understood. Such a node is found by name only, and is never linked. */
  readonly definitionProblems?: readonly ProblemDraft[];
}

/** A bean as the plan sees it. It never changes and holds no instance: an edited definition gets a new node. */
export class BeanNode implements BeanInfo, NodePlace {
  readonly registry: Registry;
  readonly number: number;
  readonly name: string;
  readonly kind: NodeKind;
  readonly declared: BeanDefinition;
  readonly definition: BeanDefinition;
  readonly scope: string;
  readonly type: Class | undefined;
  readonly prototype: object | undefined;
  readonly keys: readonly Class[];
  readonly roles: number;
  /** The {@link Capability} flags of `prototype`. */
  readonly capabilities: number;
  readonly constructed: boolean;
  readonly factory: BeanNode | undefined;
  readonly definitionProblems: readonly ProblemDraft[];
  /** Spares each phase of a start the lookup of the class, until a decorator next runs. */
  #isPlain = false;
  #isPlainAt = -1;

  constructor(place: NodePlace, facts: NodeFacts) {
    const { definition, type, definitionProblems = NONE } = facts;
    this.registry = place.registry;
    this.number = place.number;
    this.name = place.name;
    this.kind = place.kind;
    this.declared = place.declared;
    this.definition = definition;
    this.scope = facts.scope;
    this.type = type;
    this.prototype = type && classInfo(type).prototype;
    this.keys = facts.keys;
    this.roles = facts.roles ?? Role.none;
    this.capabilities = facts.capabilities ?? Capability.unknown;
    this.constructed =
      place.kind === 'defined' &&
      definitionProblems.length === 0 &&
      definition.instanceSupplier === undefined &&
      definition.factoryMethodName === undefined;
    this.factory = facts.factory;
    this.definitionProblems = definitionProblems;
  }

  /** The name without the `&` of a FactoryBean. */
  get beanName(): string {
    return this.roles & Role.factoryBean ? this.name.slice(1) : this.name;
  }

  get isPlain(): boolean {
    if (this.#isPlainAt === metadataVersion()) return this.#isPlain;
    const { constructed, capabilities, keys, type } = this;
    this.#isPlain =
      constructed &&
      capabilities === Capability.none &&
      keys.length === 1 &&
      type !== undefined &&
      classInfo(type).isPlain;
    this.#isPlainAt = metadataVersion();
    return this.#isPlain;
  }

  get isInner(): boolean {
    return this.number === UNLISTED && this.kind !== 'builtIn';
  }

  get isInfrastructure(): boolean {
    return (this.roles & ANY_PROCESSOR) !== 0;
  }

  get location(): string | undefined {
    return this.definition.source?.location;
  }
}

/** Gives the {@link Capability} flags of an instance of `node`. A factory's product may be anything, so it is not read. */
export function capabilitiesOfInstance(node: BeanNode, instance: unknown): number {
  return node.constructed ? capabilitiesOf(instance, node) : Capability.unknown;
}
