import type { BeanDefinition, BeanDefinitionRegistry } from './bean-definition';
import type { BeanFactory, ConfigurableListableBeanFactory } from './bean-factory';
import type { Class, Token } from './keys';
import { builtInToken } from './shared-keys';

/** Edits definitions before any application bean exists. */
export interface BeanFactoryPostProcessor {
  postProcessBeanFactory(beanFactory: ConfigurableListableBeanFactory): void | Promise<void>;
}
/** Declares the type of a `@Bean` method that returns an object literal. A class needs no marker. */
export const BeanFactoryPostProcessor: Token<BeanFactoryPostProcessor> = builtInToken('BeanFactoryPostProcessor');

/** Adds definitions. These run before every {@link BeanFactoryPostProcessor}, until no new one appears. */
export interface BeanDefinitionRegistryPostProcessor extends Partial<BeanFactoryPostProcessor> {
  postProcessBeanDefinitionRegistry(registry: BeanDefinitionRegistry): void | Promise<void>;
}
/** Declares the type of a `@Bean` method that returns an object literal. A class needs no marker. */
export const BeanDefinitionRegistryPostProcessor: Token<BeanDefinitionRegistryPostProcessor> = builtInToken(
  'BeanDefinitionRegistryPostProcessor',
);

/** Called once every dependency is injected. Dependents wait for a returned promise. */
export interface InitializingBean {
  afterPropertiesSet(): void | PromiseLike<void>;
}

/** Called once every eager singleton exists. */
export interface SmartInitializingSingleton {
  afterSingletonsInstantiated(): void | PromiseLike<void>;
}

/** Told its own name before it is initialised. */
export interface BeanNameAware {
  setBeanName(name: string): void;
}

/** Given its factory before it is initialised. */
export interface BeanFactoryAware {
  setBeanFactory(beanFactory: BeanFactory): void;
}

/**
 * A bean that stands for the object it makes; `&name` gives the factory itself.
 * Declare `static objectType` to make the product injectable by type.
 */
export interface FactoryBean<T = unknown> {
  getObject(): T | Promise<T>;
  /** Whether one product is shared. */
  isSingleton(): boolean;
  /** Lets lookups find a product that declares no type, once the factory exists. Injection needs a declared type. */
  getObjectType?(): unknown;
}
/** Declares the type of a `@Bean` method that returns an object literal. A class needs no marker. */
export const FactoryBean: Token<FactoryBean> = builtInToken('FactoryBean');

/** A {@link FactoryBean} that says more about its product. */
export interface SmartFactoryBean<T = unknown> extends FactoryBean<T> {
  /** `true` has the product made during the start, and not when it is first needed. */
  isEagerInit?(): boolean;
  /** What the container's `isPrototype` answers for a product that is shared. */
  isPrototype?(): boolean;
}

/** A bean that is destroyed by a call to `destroy()`. */
export interface DisposableBean {
  destroy(): void | PromiseLike<void>;
}
/** `destroy` is too common a name to call unasked, so say `@Implements(DisposableBean)`. */
export const DisposableBean: Token<DisposableBean> = builtInToken('DisposableBean');

/** A bean that is sorted by its `getOrder()`, lowest first. */
export interface Ordered {
  getOrder(): number;
}
/** Say `@Implements(Ordered)`; a post-processor or advisor needs only the method. */
export const Ordered: Token<Ordered> = builtInToken('Ordered');

/** A bean that is sorted before everything that is merely {@link Ordered}. */
export type PriorityOrdered = Ordered;
/** Say `@Implements(PriorityOrdered)`. */
export const PriorityOrdered: Token<PriorityOrdered> = builtInToken('PriorityOrdered');

/** Stands in for a method of another bean. */
export interface MethodReplacer {
  reimplement(target: object, methodName: string, args: unknown[]): unknown;
}

/** Replaces `new` for the beans that the container constructs. */
export interface InstantiationStrategy {
  instantiate(beanClass: Class, args: readonly unknown[], beanName: string, definition: BeanDefinition): object;
}

/** Where a prototype is being injected. Take it as a parameter of the prototype's `@Bean` method. */
export interface InjectionPoint {
  readonly beanName: string;
  readonly declaringClass: Class | undefined;
  /** The field or method; `undefined` for a constructor. */
  readonly member: string | symbol | undefined;
  readonly parameterIndex: number | undefined;
}
/** Injects the {@link InjectionPoint} that a prototype is being made for. */
export const InjectionPoint: Token<InjectionPoint> = builtInToken('InjectionPoint');
