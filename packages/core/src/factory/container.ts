import { classOf, isClass, type Procedure } from '@beanery/support';
import type { BeanHandle } from '../api/bean-lookup';
import type { Class } from '../api/keys';
import type { Problem } from '../api/problem';
import type { ValueResolver } from '../api/value-resolver';
import { wrongArgument } from '../diagnostics/arguments';
import { mergeResults, ProblemReporter, type CheckResult } from '../diagnostics/reporter';
import type { BeanNode } from '../plan/bean-node';
import { Catalog } from '../plan/catalog';
import type { Plan } from '../plan/plan';
import { Planner } from '../plan/planner';
import { Extensions } from '../recipe/extensions';
import { Aspects } from '../runtime/aspects';
import { allDependenciesOf, destroyedPartOf } from '../runtime/dependencies';
import { Gate } from '../runtime/gate';
import { Handles } from '../runtime/handles';
import { Instances } from '../runtime/instances';
import { Lookups } from '../runtime/lookups';
import { createBean, obtain, obtainAsync, runsIntoAsync } from '../runtime/obtain';
import { isClosingWaitingForCaller } from '../runtime/origin';
import { RecipeVersion } from '../runtime/recipe-version';
import { Recipes, type RecipeSources } from '../runtime/recipes';
import { ScopeRegistry } from '../runtime/scopes/scope-registry';
import { reportingSlowWaits } from '../runtime/slow-waits';
import { BeanStates, type BeanState } from '../runtime/state';

/** Puts together the parts of one bean factory. Each part is given only the others that it needs. */
export class Container implements RecipeSources {
  readonly reporter = new ProblemReporter();
  readonly recipeVersion = new RecipeVersion();
  readonly gate: Gate;
  readonly scopes: ScopeRegistry;
  readonly extensions: Extensions;
  readonly catalog: Catalog;
  readonly planner: Planner;
  readonly plan: Plan;
  readonly states: BeanStates;
  readonly instances: Instances;
  readonly lookups: Lookups;
  readonly handles: Handles;
  readonly aspects: Aspects;
  readonly recipes: Recipes;

  constructor(values: ValueResolver) {
    const discardRecipes = (): void => void this.recipeVersion.current++;
    const isLive = (node: BeanNode): boolean => this.states.of(node).ready;
    this.gate = new Gate(discardRecipes);
    this.scopes = new ScopeRegistry(discardRecipes);
    this.extensions = new Extensions(discardRecipes);
    this.catalog = new Catalog(values, {
      isLive,
      changed: () => {
        discardRecipes();
        this.lookups.forgetChoices();
      },
      renewed: (node) => void (this.states.of(node).node = node),
      removed: (node) => {
        this.instances.index();
        this.planner.release(node);
        this.states.release(node);
      },
    });
    this.plan = this.planner = new Planner(this.catalog, this.scopes.names, isLive);
    this.states = new BeanStates(this, this.catalog.registry);
    this.instances = new Instances(this);
    this.lookups = new Lookups(this.catalog, this.states);
    this.handles = new Handles(this.lookups);
    this.aspects = new Aspects(this, this.catalog, this.lookups);
    this.recipes = new Recipes(this);
  }

  setParent(parent: Container): void {
    this.gate.parent = parent.gate;
    this.recipeVersion.parent = parent.recipeVersion;
    this.catalog.parent = parent.catalog;
    this.planner.parent = parent.planner;
    this.states.parent = parent.states;
    this.instances.parent = parent.instances;
    this.scopes.inherit(parent.scopes);
    this.catalog.invalidate();
  }

  /** Gives every problem of every bean and pointcut. */
  checkAll(): Required<CheckResult<Problem>> {
    return mergeResults(this.planner.checkAll(), this.aspects.check());
  }

  /** Returns the bean, creating it if that needs no waiting. */
  obtain(node: BeanNode): unknown {
    return obtain(this.states.of(node), {});
  }

  obtainAsync(node: BeanNode): Promise<unknown> {
    return obtainAsync(this.states.of(node), {});
  }

  /** Gives the beans of a type in every module, without creating one. */
  handlesOf<T>(type: Class<T>): BeanHandle<T>[] {
    if (!isClass(type)) throw wrongArgument('getBeanHandles', type, 'a class or a token');
    return this.catalog.ofType(type).map((node) => ({
      beanName: node.name,
      getBean: () => this.obtain(node) as T,
      getBeanAsync: () => this.obtainAsync(node) as Promise<T>,
    }));
  }

  /** Gives the class of a factory's product if that exists, and otherwise the declared type. */
  actualTypeOf(node: BeanNode): Class | undefined {
    return (node.constructed ? undefined : classOf(this.states.of(node).value)) ?? node.type;
  }

  /** Returns the bean, as a step of a start. */
  create(node: BeanNode, canWait: boolean): Procedure<unknown> {
    return createBean(this.states.of(node), canWait);
  }

  /** Returns the bean, and pauses only if it has a method that is declared async. Otherwise a failure is thrown at once. */
  *obtainEagerly(node: BeanNode): Procedure<unknown> {
    const bean = this.states.of(node);
    return !bean.ready && runsIntoAsync(bean) ? yield* createBean(bean, true, {}) : obtain(bean, {});
  }

  /** Gives the singletons that exist and may have one of the {@link Capability} flags, each object once. */
  singletonsWith(capability: number): BeanState[] {
    const found: BeanState[] = [];
    for (const node of this.catalog.nodes) {
      const bean = this.states.of(node);
      if (bean.ready && bean.capabilities & capability && !this.isSecondName(node, bean.instance)) found.push(bean);
    }
    return found;
  }

  /** Whether `object`, which `node` gives, is a singleton that has another name first. */
  isSecondName(node: BeanNode, object: unknown): boolean {
    const owner = node.constructed ? undefined : this.instances.ownerOf(object);
    return owner !== undefined && owner !== this.states.of(node);
  }

  /** Gives everything that `bean` may use, at any time. */
  dependenciesOf(bean: BeanState): BeanState[] {
    return allDependenciesOf(bean);
  }

  /** Whether closing has begun to destroy the bean or something that it holds, or would refuse to make it. */
  isLostToClosing(node: BeanNode): boolean {
    const bean = this.states.of(node);
    return (!bean.ready && this.gate.phase === 'destroying') || destroyedPartOf(bean) !== undefined;
  }

  /** Whether the caller is code of a bean that closing has to wait for. */
  get isWaitingForCaller(): boolean {
    return isClosingWaitingForCaller(this.gate);
  }

  /** Runs a start or a close, and logs what it is waiting for if that takes long. */
  watch<T>(activity: 'start' | 'close', procedure: Procedure<T>): Procedure<T> {
    return reportingSlowWaits(this, activity, procedure);
  }
}
