import type { MemberName } from '@beanery/support';
import type { BeanDefinition } from '../api/bean-definition';
import type { ChoiceReason, EdgeKind } from '../api/description';
import type { Class } from '../api/keys';
import type { ProblemDraft } from '../api/problem';
import type { BeanInfo } from '../api/weaver';
import type { Point } from '../classes/injection-sites';
import { ANY_PROCESSOR, Role } from '../definition/callbacks';
import type { MemberRecord } from '../metadata/store';
import type { Query } from './candidates';

/**
 * - `defined`: made as its definition says.
 * - `product`: what a FactoryBean makes. The FactoryBean itself is the node `&name`.
 * - `object`: a registered singleton.
 * - `builtIn`: the container's own objects, injectable by type and otherwise unseen.
 */
export type NodeKind = 'defined' | 'product' | 'object' | 'builtIn';

/** Where a value comes from, once every name and type is resolved. */
export type Source =
  | { readonly kind: 'constant'; readonly value: unknown }
  | { readonly kind: 'bean'; readonly node: BeanNode; readonly point: Point }
  | { readonly kind: 'derived'; readonly inputs: readonly Source[]; derive(values: unknown[]): unknown }
  /** A stand-in that asks for the bean on every use. */
  | { readonly kind: 'scoped'; readonly node: BeanNode }
  /** A stand-in that asks for its beans on first use. */
  | {
      readonly kind: 'lazy';
      readonly nodes: readonly BeanNode[];
      readonly type: Class | undefined;
      derive(beans: unknown[]): unknown;
    }
  | { readonly kind: 'provider'; readonly query: Query }
  /** A scoped value, or nothing if the holder's scope has not been given it. */
  | { readonly kind: 'ifSet'; readonly node: BeanNode }
  | { readonly kind: 'injectionPoint' };

/** The source of something optional that is not there, or of a point that has a fault. */
export const ABSENT: Source = { kind: 'constant', value: undefined };

export interface Edge {
  readonly to: BeanNode;
  readonly kind: EdgeKind;
  readonly point: Point;
  readonly chosenBy?: ChoiceReason;
  readonly among?: readonly BeanNode[];
}

/** A problem of one bean, before its path is worked out. */
export interface Fault extends ProblemDraft {
  readonly point?: Point;
  /** The last row of the path: what was wanted, and a word on what became of it. */
  readonly wanted?: { readonly name: string; readonly state: string };
}

/** How the instance comes to be. */
export type Maker =
  | { readonly kind: 'constructor'; readonly type: Class }
  | { readonly kind: 'function'; readonly label: string; readonly isAsync: boolean; call(args: unknown[]): unknown };

/**
 * One value that is put into an instance. With `isLate`, only the instance shows the type to convert to,
 * so the source gives a function from that type to the value.
 */
export type Injection =
  | { readonly kind: 'field'; readonly member: MemberRecord; readonly source: Source; readonly isLate: boolean }
  | { readonly kind: 'method'; readonly member: MemberRecord; readonly sources: readonly Source[] }
  | { readonly kind: 'property'; readonly point: Point; readonly source: Source; readonly isLate: boolean };

export type Override =
  | { readonly kind: 'lookup' | 'replace'; readonly method: MemberName; readonly node: BeanNode }
  | { readonly kind: 'route'; readonly method: MemberName; readonly beanName: string };

/** What linking has found out about a bean. */
export interface Links {
  maker: Maker | undefined;
  /** Made first and not injected. */
  dependsOn: readonly Source[];
  /** For an instance factory method, the first is the factory bean. */
  args: readonly Source[];
  /** Parameters that nothing fills, so that only `getBean` with `args` can make this bean. */
  openArguments: readonly { readonly position: number; readonly fault: Fault }[];
  injections: readonly Injection[];
  overrides: readonly Override[];
  edges: Edge[];
  faults: readonly Fault[];
  warnings: readonly Fault[];
  unchecked: readonly { readonly point: Point; readonly reason: string }[];
  /** The first method declared async on the way to a finished bean. */
  waitsAt: string | undefined;
}

export const NONE: readonly never[] = [];

/** Beans that need each other, and are therefore made by one caller at a time. */
export type CycleGroup = readonly BeanNode[];

/** A bean as the plan sees it: no instance, only what its definition and its class say. */
export class BeanNode implements BeanInfo {
  definition: BeanDefinition;
  type: Class | undefined = undefined;
  prototype: object | undefined = undefined;
  keys: readonly Class[] = NONE;
  scope = 'singleton';
  constructed = false;
  roles: number = Role.none;
  /** Why the definition could not be understood. Such a node is found by name only, and is never linked. */
  defects: readonly Fault[] = NONE;
  /** Of a product. */
  factory: BeanNode | undefined = undefined;
  isInner = false;
  links: Links | undefined = undefined;
  group: CycleGroup | undefined = undefined;
  /** The plan's epoch when `links` was made, and when this bean and all it needs were found sound. */
  linkedAt = -1;
  checkedAt = -1;
  /** Whether the singleton exists. It is then never linked again. */
  ready = false;

  constructor(
    readonly name: string,
    readonly kind: NodeKind,
    /** As registered, without its parents' settings. */
    readonly declared: BeanDefinition,
  ) {
    this.definition = declared;
  }

  setType(type: Class | undefined, keys: readonly Class[]): void {
    this.type = type;
    this.prototype = type?.prototype as object | undefined;
    this.keys = keys;
  }

  /** Without the `&` of a FactoryBean. */
  get beanName(): string {
    return this.roles & Role.factoryBean ? this.name.slice(1) : this.name;
  }

  get isInfrastructure(): boolean {
    return (this.roles & ANY_PROCESSOR) !== 0;
  }

  get location(): string | undefined {
    return this.definition.source?.location;
  }

  get edges(): readonly Edge[] {
    return this.links?.edges ?? NONE;
  }
}

/** The beans that must exist, or at least be constructed, before `node` is finished. */
export function eagerDependenciesOf(node: BeanNode): BeanNode[] {
  const dependencies: BeanNode[] = [];
  for (const edge of node.edges) if (edge.kind !== 'deferred') dependencies.push(edge.to);
  return dependencies;
}
