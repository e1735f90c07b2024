import type { QualifierValue, TextQualifier } from './annotation-type';
import type { Membership } from './bean-module';
import type { Dependency, KeyReference } from './dependencies';
import type { Class } from './keys';
import type { ValueType } from './value-types';

/** Where something was written. */
export interface SourcePlace {
  /** `file:line`, or `file:line:column`; relative to the working directory when it is inside it. */
  readonly location: string | undefined;
}

/** How a definition's unannotated properties or parameters are filled. */
export type AutowireMode = 'no' | 'byName' | 'byType' | 'constructor';

/** A value for a property. `name` may be a path such as `pool.size` or `hosts[0]`. */
export interface PropertyValue {
  readonly name: string;
  value: unknown;
  readonly source?: SourcePlace;
}

/** The property values of a definition, in the order in which they are set. */
export interface PropertyValues extends Iterable<PropertyValue> {
  /** Sets a property, replacing an earlier value of that name. */
  add(name: string, value: unknown, source?: SourcePlace): this;
  get(name: string): unknown;
  contains(name: string): boolean;
  remove(name: string): void;
}

/** An argument of a constructor or factory method. It is placed by `index`, `name`, `type` or order, in that order. */
export interface ConstructorArgument {
  value: unknown;
  readonly index?: number;
  readonly name?: string;
  readonly type?: ValueType;
  readonly source?: SourcePlace;
}

/** The explicit arguments of a definition's constructor or factory method. */
export interface ConstructorArguments extends Iterable<ConstructorArgument> {
  add(argument: ConstructorArgument): this;
  addIndexedArgumentValue(index: number, value: unknown): this;
  addGenericArgumentValue(value: unknown): this;
}

/**
 * Replaces a method: with a lookup of a bean (by its return type, if no key is given), with a call to a
 * `MethodReplacer` bean, or with the bean that this `@Bean` method defines.
 */
export type MethodOverride =
  | { readonly method: string; readonly lookup: KeyReference | undefined }
  | { readonly method: string; readonly replacer: string }
  | { readonly method: string | symbol; readonly defines: string };

/** What a textual format knows and core cannot find out without reading files or parsing code. */
export interface DefinitionReflector {
  /** Throws a `BeansException` for a name that it cannot resolve. */
  resolveClass(name: string): Class;
  /** Gives the parameters of a class's constructor or of a method; `undefined` when the source does not show them. */
  parametersOf(callable: object): { names: readonly (string | undefined)[]; hasRest: boolean } | undefined;
}

/** The settings of a definition. Each one that is left out comes from the parent definition or the default. */
export interface BeanDefinitionSettings {
  /** The class to construct, or the owner of a static factory method. */
  beanClass?: Class;
  /** A key of the context's `classes` option, or a name that `reflector` resolves. It may have placeholders. */
  beanClassName?: string;
  reflector?: DefinitionReflector;
  /** The type that a factory method or supplier gives. Beside the class of a FactoryBean, the type of its product. */
  targetType?: Class;
  /** Further tokens and abstract classes that the bean answers to. */
  implementedTypes?: readonly Class[];
  parentName?: string;
  /** The name that the bean is given when it is a value of another definition. It cannot be looked up by it. */
  innerBeanName?: string;
  /** A template for other definitions, never a bean. */
  abstract?: boolean;
  scope?: string;
  /** Inject a stand-in even for a prototype, so that each use gets a new instance. */
  scopedProxy?: boolean;
  /** @internal Each scope is given the value with `set`, or goes without. The supplier only says so. */
  isScopedValue?: boolean;
  /** @internal The application did not ask for this bean, so advice of it that matches nothing is no mistake. */
  isLibraryBean?: boolean;
  /** @internal It is absent for a bean outside every module. */
  membership?: Membership;
  lazyInit?: boolean;
  primary?: boolean;
  /** Makes the bean lose to a candidate that is no fallback. */
  fallback?: boolean;
  order?: number;
  qualifiers?: readonly (QualifierValue | TextQualifier)[];
  /** `false` keeps the bean out of injection by type. */
  autowireCandidate?: boolean;
  /** `false` lets the bean be injected by type only where a qualifier asks for it. */
  defaultCandidate?: boolean;
  autowireMode?: AutowireMode;
  dependsOn?: readonly KeyReference[];
  /** The dependencies of the constructor, factory method or supplier. */
  inject?: readonly Dependency[];
  factoryBeanName?: string;
  factoryMethodName?: string | symbol;
  instanceSupplier?: (...args: never[]) => unknown;
  /** `false` keeps the Aware setters from being called, for a bean whose `setEnvironment` means something else. */
  aware?: boolean;
  initMethodName?: string;
  /** `false` makes a missing init method no error. */
  enforceInitMethod?: boolean;
  /** `'(inferred)'` picks `close` or `shutdown`; any other value, `''` too, also turns the dispose symbols off. */
  destroyMethodName?: string;
  /** `false` makes a missing destroy method no error. */
  enforceDestroyMethod?: boolean;
  methodOverrides?: readonly MethodOverride[];
  description?: string;
  source?: SourcePlace;
}

/**
 * The recipe for a bean, as data. Decorators, XML and code all yield these, and factory post-processors may edit them.
 * The methods are Spring's names for the most used settings.
 */
export interface BeanDefinition extends BeanDefinitionSettings {
  getPropertyValues(): PropertyValues;
  getConstructorArgumentValues(): ConstructorArguments;
  getBeanClass(): Class | undefined;
  setBeanClass(beanClass: Class): void;
  getScope(): string;
  setScope(scope: string): void;
  isSingleton(): boolean;
  isPrototype(): boolean;
  isLazyInit(): boolean;
  setLazyInit(lazyInit: boolean): void;
  isPrimary(): boolean;
  setPrimary(primary: boolean): void;
  setDependsOn(...keys: KeyReference[]): void;
  setInitMethodName(name: string): void;
  setDestroyMethodName(name: string): void;
}

/** Holds definitions by name. */
export interface BeanDefinitionRegistry {
  registerBeanDefinition(name: string, definition: BeanDefinition): void;
  removeBeanDefinition(name: string): void;
  getBeanDefinition(name: string): BeanDefinition;
  containsBeanDefinition(name: string): boolean;
  getBeanDefinitionNames(): string[];
  getBeanDefinitionCount(): number;
  registerAlias(name: string, alias: string): void;
  removeAlias?(alias: string): void;
  getAliases(name: string): string[];
}
