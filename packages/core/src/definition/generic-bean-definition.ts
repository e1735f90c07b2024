import type {
  AutowireMode,
  BeanDefinition,
  BeanDefinitionSettings,
  ConstructorArgument,
  ConstructorArguments,
  PropertyValue,
  PropertyValues,
  SourcePlace,
} from '../api/bean-definition';
import type { KeyReference } from '../api/dependencies';
import type { Class } from '../api/keys';
import { exceptionFor } from '../diagnostics/exceptions';

/** Property values by name, in the order in which they were first added. */
export class MutablePropertyValues implements PropertyValues {
  readonly #values = new Map<string, PropertyValue>();

  constructor(values: Iterable<PropertyValue> = []) {
    for (const { name, value, source } of values) this.add(name, value, source);
  }

  add(name: string, value: unknown, source?: SourcePlace): this {
    this.#values.set(name, { name, value, source });
    return this;
  }

  get(name: string): unknown {
    return this.#values.get(name)?.value;
  }

  contains(name: string): boolean {
    return this.#values.has(name);
  }

  remove(name: string): void {
    this.#values.delete(name);
  }

  [Symbol.iterator](): Iterator<PropertyValue> {
    return this.#values.values();
  }
}

class ConstructorArgumentValues implements ConstructorArguments {
  readonly #arguments: ConstructorArgument[] = [];

  add(argument: ConstructorArgument): this {
    const { index, name, source } = argument;
    if (index !== undefined && !(Number.isInteger(index) && index >= 0 && index < MOST_ARGUMENTS)) {
      throw exceptionFor({
        code: 'bad-definition',
        message: `${index} is not an argument index.`,
        location: source?.location,
        fix: `use a whole number from 0 to ${MOST_ARGUMENTS - 1}.`,
      });
    }
    const replaced = this.#arguments.findIndex((known) => isSameParameter(known, index, name));
    this.#arguments[replaced < 0 ? this.#arguments.length : replaced] = { ...argument };
    return this;
  }

  addIndexedArgumentValue(index: number, value: unknown): this {
    return this.add({ index, value });
  }

  addGenericArgumentValue(value: unknown): this {
    return this.add({ value });
  }

  [Symbol.iterator](): Iterator<ConstructorArgument> {
    return this.#arguments.values();
  }
}

const MOST_ARGUMENTS = 256;

export function isSameParameter(argument: ConstructorArgument, index?: number, name?: string): boolean {
  return index !== undefined ? argument.index === index : name !== undefined && argument.name === name;
}

// The settings are declared by merging, not as fields, so that a definition stores only those that are set.
// eslint-disable-next-line @typescript-eslint/no-empty-object-type, @typescript-eslint/no-unsafe-declaration-merging
export interface GenericBeanDefinition extends BeanDefinitionSettings {}

/** The one implementation of {@link BeanDefinition}. As a property or argument value, it is an inner bean. */
// eslint-disable-next-line @typescript-eslint/no-unsafe-declaration-merging
export class GenericBeanDefinition implements BeanDefinition {
  #properties: MutablePropertyValues | undefined;
  #arguments: ConstructorArgumentValues | undefined;

  constructor(beanClassOrSettings?: Class | BeanDefinitionSettings) {
    if (typeof beanClassOrSettings === 'function') this.beanClass = beanClassOrSettings;
    else Object.assign(this, beanClassOrSettings);
  }

  /** @internal Reads without allocating, since most definitions have none. */
  static propertiesOf(definition: BeanDefinition): Iterable<PropertyValue> {
    return #properties in definition ? (definition.#properties ?? NONE) : definition.getPropertyValues();
  }

  /** @internal Most definitions have none, which this tells without iterating. */
  static hasArguments(definition: BeanDefinition): boolean {
    return GenericBeanDefinition.argumentsOf(definition) !== NONE;
  }

  /** @internal */
  static hasProperties(definition: BeanDefinition): boolean {
    return GenericBeanDefinition.propertiesOf(definition) !== NONE;
  }

  /** @internal */
  static argumentsOf(definition: BeanDefinition): Iterable<ConstructorArgument> {
    return #arguments in definition ? (definition.#arguments ?? NONE) : definition.getConstructorArgumentValues();
  }

  getPropertyValues(): PropertyValues {
    return (this.#properties ??= new MutablePropertyValues());
  }

  getConstructorArgumentValues(): ConstructorArguments {
    return (this.#arguments ??= new ConstructorArgumentValues());
  }

  getBeanClass(): Class | undefined {
    return this.beanClass;
  }

  setBeanClass(beanClass: Class): void {
    this.beanClass = beanClass;
  }

  getBeanClassName(): string | undefined {
    return this.beanClassName ?? this.beanClass?.name;
  }

  setBeanClassName(name: string): void {
    this.beanClassName = name;
    this.beanClass = undefined;
  }

  getScope(): string {
    return this.scope || 'singleton';
  }

  setScope(scope: string): void {
    this.scope = scope;
  }

  isSingleton(): boolean {
    return this.getScope() === 'singleton';
  }

  isPrototype(): boolean {
    return this.scope === 'prototype';
  }

  isLazyInit(): boolean {
    return this.lazyInit === true;
  }

  setLazyInit(lazyInit: boolean): void {
    this.lazyInit = lazyInit;
  }

  isPrimary(): boolean {
    return this.primary === true;
  }

  setPrimary(primary: boolean): void {
    this.primary = primary;
  }

  setDependsOn(...keys: KeyReference[]): void {
    this.dependsOn = keys;
  }

  setInitMethodName(name: string): void {
    this.initMethodName = name;
  }

  setDestroyMethodName(name: string): void {
    this.destroyMethodName = name;
  }

  setParentName(name: string): void {
    this.parentName = name;
  }

  setAbstract(isAbstract: boolean): void {
    this.abstract = isAbstract;
  }

  setAutowireMode(mode: AutowireMode): void {
    this.autowireMode = mode;
  }

  setAutowireCandidate(isCandidate: boolean): void {
    this.autowireCandidate = isCandidate;
  }

  setDefaultCandidate(isCandidate: boolean): void {
    this.defaultCandidate = isCandidate;
  }

  setFallback(fallback: boolean): void {
    this.fallback = fallback;
  }

  setTargetType(targetType: Class): void {
    this.targetType = targetType;
  }

  setFactoryBeanName(name: string): void {
    this.factoryBeanName = name;
  }

  setFactoryMethodName(name: string): void {
    this.factoryMethodName = name;
  }

  setInstanceSupplier(supplier: () => unknown): void {
    this.instanceSupplier = supplier;
  }
}

const NONE: readonly never[] = [];
