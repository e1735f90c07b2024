import type { AutowireMode, BeanDefinitionSettings } from '../api/bean-definition';
import type { KeyReference } from '../api/dependencies';
import type { Class, Key } from '../api/keys';
import { GenericBeanDefinition } from './generic-bean-definition';
import { RuntimeBeanReference } from './value-specs';

/** Writes a definition in one expression. */
export class BeanDefinitionBuilder {
  readonly #definition: GenericBeanDefinition;

  private constructor(settings: BeanDefinitionSettings) {
    this.#definition = new GenericBeanDefinition(settings);
  }

  /** With a `supplier`, the class only says what type it gives. */
  static genericBeanDefinition<T>(beanClass?: Class<T>, supplier?: () => T | Promise<T>): BeanDefinitionBuilder {
    return new BeanDefinitionBuilder({ beanClass, instanceSupplier: supplier });
  }

  /** With a `factoryMethodName`, the bean is what that static method of the class returns. */
  static rootBeanDefinition(beanClass: Class, factoryMethodName?: string): BeanDefinitionBuilder {
    return new BeanDefinitionBuilder({ beanClass, factoryMethodName });
  }

  static childBeanDefinition(parentName: string): BeanDefinitionBuilder {
    return new BeanDefinitionBuilder({ parentName });
  }

  addConstructorArgValue(value: unknown): this {
    this.#definition.getConstructorArgumentValues().addGenericArgumentValue(value);
    return this;
  }

  addConstructorArgReference(key: Key): this {
    return this.addConstructorArgValue(new RuntimeBeanReference(key));
  }

  addPropertyValue(name: string, value: unknown): this {
    this.#definition.getPropertyValues().add(name, value);
    return this;
  }

  addPropertyReference(name: string, key: Key): this {
    return this.addPropertyValue(name, new RuntimeBeanReference(key));
  }

  addDependsOn(key: KeyReference): this {
    return this.#set({ dependsOn: [...(this.#definition.dependsOn ?? []), key] });
  }

  setParentName(parentName: string): this {
    return this.#set({ parentName });
  }

  setAbstract(isAbstract: boolean): this {
    return this.#set({ abstract: isAbstract });
  }

  setScope(scope: string): this {
    return this.#set({ scope });
  }

  setLazyInit(lazyInit: boolean): this {
    return this.#set({ lazyInit });
  }

  setPrimary(primary: boolean): this {
    return this.#set({ primary });
  }

  setFallback(fallback: boolean): this {
    return this.#set({ fallback });
  }

  setAutowireMode(autowireMode: AutowireMode): this {
    return this.#set({ autowireMode });
  }

  setInitMethodName(initMethodName: string): this {
    return this.#set({ initMethodName });
  }

  setDestroyMethodName(destroyMethodName: string): this {
    return this.#set({ destroyMethodName });
  }

  /** Names a static method of the bean class. */
  setFactoryMethod(factoryMethodName: string): this {
    return this.#set({ factoryMethodName });
  }

  setFactoryMethodOnBean(factoryMethodName: string, factoryBeanName: string): this {
    return this.#set({ factoryMethodName, factoryBeanName });
  }

  /** Makes the product of a factory method, or of a FactoryBean, injectable by type. */
  setTargetType(targetType: Class): this {
    return this.#set({ targetType });
  }

  getBeanDefinition(): GenericBeanDefinition {
    return this.#definition;
  }

  #set(settings: BeanDefinitionSettings): this {
    Object.assign(this.#definition, settings);
    return this;
  }
}
