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
import { classOf, isClass, isObject, isPlainObject, type Procedure } from '@beanery/support';
import { assertClasses } from '../decorators/arguments';
import type { ComponentScanOptions } from '../decorators/imports';
import type { Environment } from '../env/environment';
import type { ClassPath } from '../io/class-path';
import type { DefaultResourceLoader } from '../io/resource-loader';
import { classesOf } from '../scan/exported-classes';
import type { ScanOptions } from '../scan/scanner';
import type { ClassRegistrar } from './class-registrar';
import { defaultNameOf } from './definitions';

/** What a context lends to whatever adds definitions to it. */
export interface ReaderHost extends ScanOptions {
  readonly factory: DefaultListableBeanFactory;
  readonly environment: Environment;
  readonly classPath: ClassPath;
  readonly resourceLoader: DefaultResourceLoader;
  /** The context's option of that name. */
  readonly classes: Readonly<Record<string, Class>>;
  readonly registrar: ClassRegistrar;
  /** Runs `load` once every class and every configuration file has been read. */
  defer(load: DefinitionLoader): void;
  /** Adds sources as `@Import` does. A path starts from the file of `site`. */
  include(sources: readonly SingleSource[], site: SourceSite): Procedure<void>;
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

// A registered symbol, so that a library's own copy of Beanery can make sources.
const SOURCE = Symbol.for('beanery.source.v1');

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
    Object.defineProperty(this, SOURCE, { value: true });
  }

  /** @internal */
  static [Symbol.hasInstance](value: unknown): boolean {
    return isObject(value) && SOURCE in value;
  }
}

/** Where a context's beans come from: a class, a folder or glob, a {@link DefinitionSource}, or a list of these. */
export type Source = Class | string | DefinitionSource | readonly Source[];

export type SingleSource = Class | string | DefinitionSource;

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

export function flattenSources(sources: readonly Source[]): SingleSource[] {
  return (sources as readonly unknown[]).flat(Infinity).map((source) => {
    if (isClass(source) || typeof source === 'string' || source instanceof DefinitionSource) return source;
    throw badSource(source);
  });
}

export function isModule(value: object): boolean {
  return '__esModule' in value || Symbol.toStringTag in value;
}

export function badSource(source: unknown): Error {
  if (source === undefined) {
    return badArgument('A source is undefined, which an import cycle causes.', 'import the class from its own file.');
  }
  if (isPlainObject(source)) {
    return isModule(source)
      ? badArgument('A module is given as a source.', 'wrap it, as in moduleOf(namespace).')
      : badArgument(
          'A plain object is given as a source.',
          "pass the options once, as the constructor's last argument.",
        );
  }
  return badArgument(
    `A source is ${classOf(source) ? `an instance of ${classOf(source)?.name}` : `of type ${typeof source}`}.`,
    'pass a class, a path, moduleOf(...), registrar(...) or scopedValue(...). A finished object goes to registerSingleton.',
  );
}
