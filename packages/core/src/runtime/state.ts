// The records that a running container keeps beside its plan. They refer to each other, so they share this file.
import type { Point } from '../classes/injection-sites';
import type { Registry } from '../definition/registry';
import type { ProblemReporter } from '../diagnostics/reporter';
import { capabilitiesOfInstance, NONE, type BeanNode } from '../plan/bean-node';
import type { Edge } from '../plan/links';
import { NodeTable } from '../plan/node-table';
import type { CycleGroup, Plan } from '../plan/plan';
import type { DestroyHook, HandleSource, Recipe, Step } from '../recipe/recipe';
import type { Gate } from './gate';
import type { RecipeVersion } from './recipe-version';
import type { ScopeRegistry } from './scopes/scope-registry';
import type { Signal } from './signal';

/** What the creation of a bean needs from the container that the bean belongs to. */
export interface BeanHost {
  readonly plan: Plan;
  readonly states: BeanStates;
  readonly gate: Gate;
  readonly scopes: ScopeRegistry;
  readonly reporter: ProblemReporter;
  readonly recipeVersion: RecipeVersion;
  readonly recipes: RecipeSupplier;
  readonly instances: InstanceKeeper;
  readonly handles: HandleFactory;
}

export interface RecipeSupplier {
  /** Links and checks what `bean` needs, unless that has been done since the definitions last changed. */
  prepare(bean: BeanState): void;
  /** Gives the recipe for a request. It is `undefined` for the dependency of another bean. */
  recipeFor(bean: BeanState, scope: Scope | undefined, request: BeanRequest | undefined): Recipe;
  destroyHooksOf(node: BeanNode, instance: unknown): DestroyHook[];
}

export interface InstanceKeeper {
  /** Hands an initialised instance to whoever destroys it. */
  track(tracked: Tracked, scope: Scope | undefined): void;
  /** Called for each singleton that has become ready. */
  remember(singleton: BeanState): void;
  /** Destroys and forgets the singletons that hold one of `spoiled`, whose creation has failed. */
  discard(spoiled: readonly BeanState[]): Promise<void> | undefined;
}

export interface HandleFactory {
  handleFor(source: HandleSource, holder: BeanState, purpose: Purpose): unknown;
}

/** Where a shared instance lives. Beans travel in slots, never as promise values, which would swallow a `then`. */
export interface Slot {
  readonly ready: boolean;
  readonly value: unknown;
  /** The creation under way. */
  frame: Frame | undefined;
  fill(value: unknown, instance: unknown): void;
}

/** Makes one bean without waiting. */
export type Compiled = (scope: Scope | undefined, asker: BeanState | undefined) => unknown;

/** What has become of one node of the plan. A singleton's state is its slot. */
export class BeanState implements Slot {
  ready = false;
  value: unknown = undefined;
  /** The object that was made, which `value` differs from if advice or a post-processor has wrapped it. */
  instance: unknown = undefined;
  frame: Frame | undefined = undefined;
  recipe: Recipe | undefined = undefined;
  /** The {@link RecipeVersion} that `recipe` was built for. */
  recipeVersion = -1;
  compiled: Compiled | undefined = undefined;
  /** How often the interpreter has been asked for the bean. */
  uses = 0;
  /** How far the bean has come. Once it has been `made`, a failure does not take that back. */
  progress: 'new' | 'begun' | 'made' = 'new';
  /** True from the moment that the singleton's destruction begins. */
  isDestroyed = false;
  /** True when the FactoryBean's `isSingleton()` returned false, so each lookup makes a new product. */
  isUnshared = false;
  /** The destruction of an instance whose creation failed. The next creation waits for it. */
  cleanup: Promise<void> | undefined = undefined;
  /** The dependencies that only the run has shown, such as a call from one `@Bean` method to another. */
  discovered: readonly Edge[] = NONE;
  /** The aspects that advise the bean, which must outlive it. */
  aspects: readonly BeanState[] = NONE;
  /** For a singleton: the milliseconds that it took without its dependencies, and `steadyNow()` at the end. */
  creationTime: number | undefined = undefined;
  readyAt: number | undefined = undefined;
  #placeInScope = -1;
  #capabilities: number | undefined = undefined;

  constructor(
    readonly host: BeanHost,
    /** It is replaced when the definition is edited before the bean exists. */
    public node: BeanNode,
  ) {}

  /** For a scoped bean, the index at which every scope keeps it. */
  get placeInScope(): number {
    if (this.#placeInScope < 0) this.#placeInScope = this.host.scopes.places.count++;
    return this.#placeInScope;
  }

  /** The {@link Capability} flags of the singleton if it exists, and otherwise those of its class. */
  get capabilities(): number {
    return this.ready ? (this.#capabilities ??= capabilitiesOfInstance(this.node, this.value)) : this.node.capabilities;
  }

  fill(value: unknown, instance: unknown): void {
    this.value = value;
    this.instance = instance;
    this.ready = true;
    this.recipe = undefined;
    this.host.instances.remember(this);
  }

  forget(): void {
    this.ready = this.isDestroyed = false;
    this.value = this.instance = this.#capabilities = this.creationTime = this.readyAt = undefined;
  }
}

/** The state of each node of a container, and through `parent` of its ancestors. */
export class BeanStates {
  parent: BeanStates | undefined = undefined;
  readonly #table = new NodeTable<BeanState>();

  constructor(
    private readonly host: BeanHost,
    private readonly registry: Registry,
  ) {}

  of(node: BeanNode): BeanState {
    if (node.registry !== this.registry) return (this.parent as BeanStates).of(node);
    return this.#table.get(node) ?? this.#table.set(node, new BeanState(this.host, node));
  }

  /** Whether the node belongs to this container or to an ancestor. */
  knows(node: BeanNode): boolean {
    return node.registry === this.registry || this.parent?.knows(node) === true;
  }

  release(node: BeanNode): void {
    this.#table.release(node);
  }

  get hasUnlisted(): boolean {
    return this.#table.hasUnlisted;
  }

  /** Gives the states of the registered beans. */
  values(): BeanState[] {
    return this.#table.values();
  }
}

/** An initialised instance that has something to run when its owner closes. */
export interface Tracked {
  readonly bean: BeanState;
  readonly instance: unknown;
  readonly hooks: readonly DestroyHook[];
}

/** An open request, session or other unit of work, as the creation of its beans sees it. */
export interface Scope {
  readonly name: string;
  /** The container that opened it. */
  readonly host: BeanHost;
  readonly isClosed: boolean;
  /** The instances, by each bean's place. It is an array because a scope is opened for every request. */
  readonly beans: unknown[];
  /** The interpreter's creations under way, by place. */
  frames: Map<number, Frame> | undefined;
  /** Sees each bean of this scope once it is initialised, before any caller does. */
  readonly onCreated: ((bean: BeanState, instance: unknown) => void) | undefined;
  track(tracked: Tracked): void;
}

/** What a bean is being made for. */
export interface Purpose {
  /** The scope that asked for it, directly or through its own beans. */
  readonly scope: Scope | undefined;
  /** The bean and the point that it is being injected into. */
  readonly asker: BeanState | undefined;
  readonly point: Point | undefined;
}

/** How a caller wants a bean. */
export interface BeanRequest {
  readonly scope?: Scope;
  readonly asker?: BeanState;
  /** These replace the leading arguments of the constructor or factory method. */
  readonly args?: readonly unknown[];
  /** It is followed in place of the bean's own. */
  readonly recipe?: Recipe;
  /** Whether an unfinished singleton will do, when the caller is part of its creation. */
  readonly acceptsEarly?: boolean;
  /** What to tell a caller who cannot wait for a bean that needs it. */
  readonly waitFix?: string;
  /** Whether a failure before the first wait is thrown, even by a task that can wait. */
  readonly failsAtOnce?: boolean;
  /** Present when the request is part of a start. */
  readonly start?: Start;
}

/** What the requests of one start share. */
export interface Start {
  /** A failure sets it, and then nothing new is begun. */
  isFailing: boolean;
  /** In a concurrent start, the frame that sets up each object that a singleton's factory has returned. */
  readonly products?: WeakMap<object, Frame>;
}

/** One request for a bean, as other requests see it. */
export interface Requester {
  readonly root: BeanState;
  /** The beans that it is making, outermost first. */
  readonly frames: readonly Frame[];
  readonly origin: Origin | undefined;
  /** How many requests are waiting, one inside the other, for this one. */
  readonly nesting: number;
  /** The other requests that wait for one of its beans. */
  waiters: Map<Requester, Signal> | undefined;
  /** Claims the instance of `frame`. If another request is still setting that object up, gives the bean to wait for. */
  claimProduct(frame: Frame): BeanState | undefined;
}

/** The step whose user code has asked the container for a bean. Until that step ends, its task waits for the answer. */
export interface Origin {
  readonly frame: Frame;
  readonly step: Step | undefined;
}

/**
 * A task's hold on a cycle group. The group's beans refer to each other unfinished, so other callers see none of them
 * until all are done. Groups never depend on each other in a cycle, so these locks cannot deadlock.
 */
export interface GroupLock {
  readonly group: CycleGroup;
  readonly task: Requester;
  unfinished: number;
  readonly finished: Frame[];
  signal: Signal | undefined;
}

/** One bean in the making: the interpreter's registers, and the bean's claim on its slot. */
export interface Frame extends Purpose {
  readonly task: Requester;
  readonly bean: BeanState;
  readonly recipe: Recipe;
  readonly slot: Slot | undefined;
  readonly isSingleton: boolean;
  readonly lock: GroupLock | undefined;
  steps: readonly Step[];
  position: number;
  readonly values: unknown[];
  /** The values that the `produce` step was given. */
  args: readonly unknown[];
  hasInstance: boolean;
  instance: unknown;
  current: unknown;
  /** Names the last post-processor that replaced the bean. */
  replacedBy: string | undefined;
  isTracked: boolean;
  /** True when the bean's code must not see the scopes of the caller who happened to ask first. */
  isDetached: boolean;
  state: 'running' | 'finished' | 'abandoned';
  /** Set once another bean has been given this one unfinished. */
  early: { readonly reference: unknown; readonly holders: Set<BeanState> } | undefined;
  /** Stretches of the task's stack that are set aside until this bean is finished. */
  parked: Frame[][] | undefined;
  signal: Signal | undefined;
  /** For a singleton, its task's clock when it was begun. */
  clock: number;
}
