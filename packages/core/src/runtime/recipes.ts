import type { PropertyValue } from '../api/bean-definition';
import type { Class } from '../api/keys';
import type { Weaving } from '../api/weaver';
import type { ProblemReporter } from '../diagnostics/reporter';
import { NONE, type BeanNode } from '../plan/bean-node';
import type { Catalog } from '../plan/catalog';
import { problemAt } from '../plan/explain';
import { linkInstance } from '../plan/link-bean';
import type { Injection, Links, Override } from '../plan/links';
import type { Planner } from '../plan/planner';
import { destroyHooksOf } from '../recipe/destroy-hooks';
import type { Extensions } from '../recipe/extensions';
import type { DestroyHook, Recipe } from '../recipe/recipe';
import { RecipeBuilder } from '../recipe/recipe-builder';
import type { RecipeHost } from '../recipe/recipe-host';
import type { Aspects } from './aspects';
import { discoverEdges } from './dependencies';
import type { Instances } from './instances';
import type { Lookups } from './lookups';
import { classWithOverrides } from './overrides';
import { throughCustomScope } from './scopes/custom-scopes';
import type { BeanHost, BeanRequest, BeanState, RecipeSupplier, Scope } from './state';

/** What supplying recipes needs from the container. */
export interface RecipeSources extends BeanHost {
  readonly catalog: Catalog;
  readonly planner: Planner;
  readonly extensions: Extensions;
  readonly aspects: Aspects;
  readonly lookups: Lookups;
  readonly instances: Instances;
}

/** Keeps each bean's recipe up to date with the plan, and answers a {@link RecipeBuilder}'s questions about the run. */
export class Recipes implements RecipeSupplier, RecipeHost {
  readonly extensions: Extensions;
  readonly reporter: ProblemReporter;

  constructor(private readonly sources: RecipeSources) {
    this.extensions = sources.extensions;
    this.reporter = sources.reporter;
  }

  prepare(bean: BeanState): void {
    const { aspects, catalog, planner } = this.sources;
    aspects.ensureStarted();
    if (bean.ready || planner.isChecked(bean.node)) return;
    // This may give the bean a new node.
    catalog.update();
    this.reporter.report(planner.check(bean.node));
  }

  recipeFor(bean: BeanState, scope: Scope | undefined, request: BeanRequest | undefined): Recipe {
    if (request?.recipe !== undefined) return request.recipe;
    const args = bean.node.kind === 'defined' ? request?.args : undefined;
    const recipe = args?.length ? this.#build(bean, args) : this.#usualRecipeOf(bean);
    const customScope = this.sources.scopes.custom(bean.node.scope);
    return customScope === undefined ? recipe : throughCustomScope(bean, customScope, recipe, scope);
  }

  destroyHooksOf(node: BeanNode, instance: unknown): DestroyHook[] {
    return destroyHooksOf(this, node, instance);
  }

  weavingFor(node: BeanNode, instance: object | undefined): Weaving | undefined {
    return this.sources.aspects.weavingFor(this.sources.states.of(node), instance);
  }

  classWithOverrides(node: BeanNode, type: Class, overrides: readonly Override[]): Class {
    const { states, lookups } = this.sources;
    return overrides.length === 0 ? type : classWithOverrides(states.of(node), lookups, type, overrides);
  }

  injectionsOf(node: BeanNode, instance: object, values?: Iterable<PropertyValue>): readonly Injection[] {
    const { injections, problems, warnings, edges } = linkInstance(this.sources.planner, node, instance, values);
    this.reporter.report({
      problems: problems.map((problem) => ({ ...problemAt(node, problem, []), steps: undefined })),
      warnings: problems.length > 0 ? [] : warnings.map((warning) => problemAt(node, warning, [])),
    });
    discoverEdges(this.sources.states.of(node), edges);
    return injections;
  }

  singletonThatIs(object: unknown): BeanNode | undefined {
    const node = this.sources.instances.ownerOf(object)?.node;
    return node?.kind === 'defined' ? node : undefined;
  }

  assumptionAbout(key: Class): string | undefined {
    return this.sources.planner.assumptions.get(key)?.();
  }

  noteSharing(product: BeanNode, isShared: boolean): void {
    this.sources.states.of(product).isUnshared = !isShared;
  }

  #usualRecipeOf(bean: BeanState): Recipe {
    const version = this.sources.recipeVersion.ofFamily;
    if (bean.recipe === undefined || bean.recipeVersion !== version) {
      bean.recipe = this.#build(bean, NONE);
      bean.recipeVersion = version;
    }
    return bean.recipe;
  }

  #build({ node }: BeanState, args: readonly unknown[]): Recipe {
    return new RecipeBuilder(this, node, this.sources.plan.linksOf(node) as Links, args);
  }
}
