// The `util:` elements stand for these classes. As in Spring they are FactoryBeans, so that no callback runs on the values.
import type { Environment, ResourceLoader } from '@beanery/context';
import { PropertiesCollector } from '@beanery/context/spi';
import type { BeanFactory, ConfigurableListableBeanFactory, FactoryBean, Properties } from '@beanery/core';
import { parsePropertyPath, readProperty } from '@beanery/core/spi';

const SORTED_CLASS = /\b(Tree|ConcurrentSkipList)(Set|Map)$/;

export abstract class ValueFactory<T> implements FactoryBean<T> {
  singleton = true;

  abstract getObject(): T;

  isSingleton(): boolean {
    return this.singleton;
  }
}

export class ListFactoryBean extends ValueFactory<unknown[]> {
  static readonly objectType = Array;
  sourceList: readonly unknown[] = [];
  targetListClass = '';

  getObject(): unknown[] {
    return [...this.sourceList];
  }
}

export class SetFactoryBean extends ValueFactory<Set<unknown>> {
  static readonly objectType = Set;
  sourceSet: ReadonlySet<unknown> = new Set();
  targetSetClass = '';

  getObject(): Set<unknown> {
    return new Set(SORTED_CLASS.test(this.targetSetClass) ? [...this.sourceSet].sort(compare) : this.sourceSet);
  }
}

export class MapFactoryBean extends ValueFactory<Map<unknown, unknown>> {
  static readonly objectType = Map;
  sourceMap: ReadonlyMap<unknown, unknown> = new Map();
  targetMapClass = '';

  getObject(): Map<unknown, unknown> {
    const entries = [...this.sourceMap];
    return new Map(SORTED_CLASS.test(this.targetMapClass) ? entries.sort(([a], [b]) => compare(a, b)) : entries);
  }
}

function compare(left: unknown, right: unknown): number {
  return (left as string) < (right as string) ? -1 : Number(left !== right);
}

export class ConstantFactoryBean extends ValueFactory<unknown> {
  read = (): unknown => null;

  getObject(): unknown {
    return this.read();
  }
}

export class PropertyPathFactoryBean extends ValueFactory<unknown> {
  /** The property is read again for each use. */
  override singleton = false;
  targetObject: object | undefined = undefined;
  targetBeanName: string | undefined = undefined;
  propertyPath = '';
  #beans: BeanFactory | undefined;

  setBeanFactory(beans: BeanFactory): void {
    this.#beans = beans;
  }

  getObject(): unknown {
    const target = this.targetBeanName === undefined ? this.targetObject : this.#beans?.getBean(this.targetBeanName);
    return readProperty(Object(target) as object, parsePropertyPath(this.propertyPath)) ?? null;
  }
}

/** Gives an object whose `getObject()` asks for the bean each time. */
export class ObjectFactoryCreatingFactoryBean extends ValueFactory<{ getObject(): unknown }> {
  targetBeanName = '';
  #beans: BeanFactory | undefined;

  setBeanFactory(beans: BeanFactory): void {
    this.#beans = beans;
  }

  getObject(): { getObject(): unknown } {
    return { getObject: () => this.#beans?.getBean(this.targetBeanName) };
  }
}

export class PropertiesFactoryBean extends ValueFactory<Properties> {
  location: string | undefined = undefined;
  locations: readonly string[] = [];
  properties: Properties | undefined = undefined;
  localOverride = false;
  ignoreResourceNotFound = false;
  fileEncoding: string | undefined = undefined;
  readonly #collector = new PropertiesCollector();
  #loader: ResourceLoader | undefined;
  #factory: ConfigurableListableBeanFactory | undefined;

  setEnvironment(environment: Environment): void {
    this.#collector.setEnvironment(environment);
  }

  /** The first one stays: a `<util:properties>` sets its own before the context offers one. */
  setResourceLoader(loader: ResourceLoader): void {
    this.#collector.setResourceLoader((this.#loader ??= loader));
  }

  setBeanFactory(factory: ConfigurableListableBeanFactory): void {
    this.#factory = factory;
  }

  /** Reads the files, so that a missing one stops the start-up. */
  afterPropertiesSet(): void | Promise<void> {
    const collector = Object.assign(this.#collector, this);
    return collector.postProcessBeanFactory(this.#factory as ConfigurableListableBeanFactory);
  }

  getObject(): Properties {
    return { ...this.#collector.collected };
  }
}
