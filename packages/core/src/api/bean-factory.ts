import type { AnnotationType } from './annotation-type';
import type { BeanDefinition, BeanDefinitionRegistry } from './bean-definition';
import type { BeanLookup } from './bean-lookup';
import type { ObjectProvider } from './object-provider';
import type { BeanPostProcessor } from './bean-post-processor';
import type { Class, Token } from './keys';
import type { BeanScope } from './scopes';
import { builtInToken } from './shared-keys';

/** The read side of a container. */
export interface BeanFactory extends BeanLookup {
  getBeanProvider<T>(key: Class<T>): ObjectProvider<T>;
  /** This container's beans of the type, by name, in registration order. A parent's are not included. */
  getBeansOfType<T>(type: Class<T>): Map<string, T>;
  getBeanNamesForType(type: Class): string[];
  getBeanDefinitionNames(): string[];
  /** Gives the other names of the bean that `name` refers to. */
  getAliases(name: string): string[];
  containsBean(name: string): boolean;
  isSingleton(name: string): boolean;
  isPrototype(name: string): boolean;
  /** `undefined` for a factory product whose type is not declared and that has not been made yet. */
  getType(name: string): Class | undefined;
  isTypeMatch?(name: string, type: Class): boolean;
}
/** Injects the container's own factory. */
export const BeanFactory: Token<BeanFactory> = builtInToken('BeanFactory');

/** What a context or a `DefaultListableBeanFactory` answers besides. */
export interface ListableBeanFactory extends BeanFactory {
  /** Whether the bean answers to the class or token, as far as is known without creating it. */
  isTypeMatch(name: string, type: Class): boolean;
  /** Gives this container's beans whose class or `@Bean` method has the annotation. It creates none. */
  getBeanNamesForAnnotation(annotation: AnnotationType): string[];
  /** Gives the beans of {@link getBeanNamesForAnnotation} by name, creating them if need be. */
  getBeansWithAnnotation(annotation: AnnotationType): Map<string, unknown>;
  /** Gives the attributes of the annotation on the bean's class, or else on its `@Bean` method. */
  findAnnotationOnBean<Attributes>(name: string, annotation: AnnotationType<Attributes>): Attributes | undefined;
}

/** A factory that can still be configured; what factory post-processors receive. */
export interface ConfigurableListableBeanFactory extends ListableBeanFactory, BeanDefinitionRegistry {
  removeAlias(alias: string): void;
  /** Gives this container's singleton if it exists, and never creates it. For a FactoryBean it gives the factory. */
  getSingleton(name: string): unknown;
  containsSingleton(name: string): boolean;
  /** Destroys a singleton and those that hold it, which are made again on demand. A registered object is removed. */
  destroySingleton(name: string): Promise<void>;
  /** Constructs, injects and initialises an instance that is no bean. The caller destroys it, with `destroyBean`. */
  createBean<T>(type: Class<T>): T;
  /** As {@link createBean}, awaiting async init methods and dependencies. */
  createBeanAsync<T>(type: Class<T>): Promise<T>;
  /** Adds a finished object. The container neither initialises nor destroys it. */
  registerSingleton(name: string, bean: unknown): void;
  /** Without `scope`, declares a scope that `openScope(name)` opens, like `request`. */
  registerScope(name: string, scope?: BeanScope): void;
  addBeanPostProcessor(processor: BeanPostProcessor): void;
  /** Gives a copy of the definition with its parents' settings filled in. */
  getMergedBeanDefinition(name: string): BeanDefinition;
  /** Injects the `@Autowired` and `@Value` members of an object made elsewhere. */
  autowireBean<T extends object>(bean: T): T;
  /** Runs the destroy callbacks of a prototype, or of an object made elsewhere. */
  destroyBean(bean: object): Promise<void>;
  destroyBean(name: string, bean: object): Promise<void>;
}
