import type { PropertyValue } from '../api/bean-definition';
import type { Class } from '../api/keys';
import type { Weaving } from '../api/weaver';
import type { ProblemReporter } from '../diagnostics/reporter';
import type { BeanNode } from '../plan/bean-node';
import type { Injection, Override } from '../plan/links';
import type { Extensions } from './extensions';

/** What building a recipe needs from the container, apart from the plan. */
export interface RecipeHost {
  readonly extensions: Extensions;
  readonly reporter: ProblemReporter;
  /** See {@link Weaver.weavingFor}. */
  weavingFor(node: BeanNode, instance: object | undefined): Weaving | undefined;
  /** Gives the class to construct for a bean whose methods lead back to the container. */
  classWithOverrides(node: BeanNode, type: Class, overrides: readonly Override[]): Class;
  /** Links what only `instance` reveals, and throws if that has a problem. */
  injectionsOf(node: BeanNode, instance: object, values?: Iterable<PropertyValue>): readonly Injection[];
  /** Gives the singleton that `object` is already, if this container or an ancestor has initialised it. */
  singletonThatIs(object: unknown): BeanNode | undefined;
  /** Describes a decision that counted on no bean of undeclared type being of `key`. */
  assumptionAbout(key: Class): string | undefined;
  /** Receives a FactoryBean's answer to `isSingleton()`, each time that it is about to make `product`. */
  noteSharing(product: BeanNode, isShared: boolean): void;
}
