import {
  GenericBeanDefinition,
  type BeanDefinition,
  type BeanDefinitionSettings,
  type Class,
  type DefaultListableBeanFactory,
  type Key,
  type SourcePlace,
} from '@beanery/core';
import { badArgument, builtInAnnotation, describeKey, exceptionFor, SourceSite } from '@beanery/core/spi';
import { isObject, type Procedure } from '@beanery/support';
import { assertClasses } from '../decorators/arguments';
import type { ComponentScanOptions } from '../decorators/imports';
import type { Environment } from '../env/environment';
import type { ClassPath } from '../io/class-path';
import type { DefaultResourceLoader } from '../io/resource-loader';
import { classesOf } from '../scan/exported-classes';
import type { ScanOptions } from '../scan/scanner';
import { defaultNameOf } from './definitions';

/** What a context lends to whatever adds definitions to it. */
export interface ReaderHost extends ScanOptions {
  readonly factory: DefaultListableBeanFactory;
  readonly environment: Environment;
  readonly classPath: ClassPath;
  readonly resourceLoader: DefaultResourceLoader;
  /** The context's option of that name. */
  readonly classes: Readonly<Record<string, Class>>;
  /** Takes the components among `classes`, as a scan does. */
  select(classes: readonly Class[], options?: ComponentScanOptions): void;
  scan(path: string, callerFile: string | undefined, options?: ComponentScanOptions): Procedure<void>;
  /**
   * Does what `select` does, but registers now the classes that have no condition, so that they keep their place in a
   * file.
   */
  selectNow(
    classes: readonly Class[],
    options: ComponentScanOptions,
    defaults: BeanDefinitionSettings,
  ): Procedure<void>;
}

/** Adds definitions while a context reads its sources. It throws its problems as one `BeansException`. */
export type DefinitionLoader = (host: ReaderHost) => Procedure<void> | void;

/** Lets another package's decorator bring definitions of its own. */
export const DEFINITION_LOADER = builtInAnnotation<DefinitionLoader>('ImportResource');

/** A source made by a function such as {@link moduleOf} or {@link scopedValue}. */
export class DefinitionSource {
  // Keeps the type nominal, so that the compiler does not take any object for a source.
  declare private readonly brand: never;
  /** @internal */
  readonly load: DefinitionLoader;
  /** @internal The code of the problems that only follow from its failing to load. */
  readonly consequence: string;

  /** @internal */
  constructor(load: DefinitionLoader, consequence = 'missing-bean') {
    this.load = load;
    this.consequence = consequence;
  }
}

/** Where a context's beans come from: a class, a folder or glob, a {@link DefinitionSource}, or a list of these. */
export type Source = Class | string | DefinitionSource | readonly Source[];

/** Gives the components that a module exports, as in `moduleOf(await import('./orders.js'))`. */
export function moduleOf(namespace: object): DefinitionSource {
  if (!isObject(namespace) || namespace instanceof Promise) {
    throw badArgument('moduleOf is not given a module.', "pass the namespace of import * as, or await import('...').");
  }
  return new DefinitionSource((host) => host.select(classesOf(namespace)));
}

/** Declares a key whose value each open scope supplies with `set`, such as the current user. */
export function scopedValue(key: Key, scope = 'request'): DefinitionSource {
  if (typeof key !== 'string') assertClasses('scopedValue', [key]);
  const source = new SourceSite();
  return new DefinitionSource(({ factory }) => {
    const { catalog } = factory.container;
    const known = typeof key === 'string' ? [catalog.named(key)] : catalog.ofType(key);
    if (known.some((node) => node?.definition.isScopedValue && node.scope === scope)) return;
    const definition = suppliedDefinitionOf(key, scope, source);
    if (typeof key === 'string') factory.registerBeanDefinition(key, definition);
    else catalog.registry.registerWithDefaultName(defaultNameOf(key), definition);
  });
}

function suppliedDefinitionOf(key: Key, scope: string, source: SourcePlace): BeanDefinition {
  const instanceSupplier = (): never => {
    const message = `This ${scope} scope has been given no value for ${describeKey(key)}.`;
    throw exceptionFor({ code: 'scope-not-active', message, fix: `call scope.set(${describeKey(key)}, value) first.` });
  };
  const targetType = typeof key === 'string' ? undefined : key;
  return new GenericBeanDefinition({ targetType, scope, instanceSupplier, isScopedValue: true, source });
}
