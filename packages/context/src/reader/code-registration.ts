import {
  GenericBeanDefinition,
  type Class,
  type Dependency,
  type InjectedArguments,
  type Key,
  type KeyReference,
} from '@beanery/core';
import {
  assertKnownOptions,
  badArgument,
  classInfo,
  INFERRED_DESTROY_METHOD,
  isToken,
  SourceSite,
  wrongArgument,
  type Container,
} from '@beanery/core/spi';
import { isClass, isClassSyntax } from '@beanery/support';
import { assertClasses, withInjectList } from '../decorators/arguments';
import type { ClassRegistrar } from './class-registrar';
import { isConditional } from './conditions';
import { classDefinitionOf, defaultNameOf, explicitNameOf } from './definitions';

/** The options of `registerBean`. They overrule the class's decorators. */
export interface BeanRegistration<List extends readonly Dependency[] = readonly Dependency[]> {
  readonly name?: string;
  readonly scope?: string;
  readonly lazyInit?: boolean;
  readonly primary?: boolean;
  readonly fallback?: boolean;
  readonly order?: number;
  readonly qualifier?: string;
  readonly dependsOn?: readonly KeyReference[];
  /** The dependencies of the supplier or the constructor. */
  readonly inject?: List;
  readonly initMethod?: string;
  /** For a supplier, the default is that of a `@Bean` method. */
  readonly destroyMethod?: string;
  /** `false` keeps the Aware setters from being called, for a bean whose `setEnvironment` means something else. */
  readonly aware?: boolean;
}

/** The options of `registerBean` that bind a key to a class. */
export interface ClassBinding<
  T,
  List extends readonly Dependency[] = readonly Dependency[],
> extends BeanRegistration<List> {
  readonly useClass: NoInfer<new (...args: InjectedArguments<List>) => T>;
}

/** The options of `registerSingleton`. */
export type SingletonRegistration = Pick<BeanRegistration, 'name' | 'primary' | 'order' | 'qualifier'>;

/** Makes a bean from the dependencies in `List`. */
export type BeanSupplier<T, List extends readonly Dependency[]> = (...args: InjectedArguments<List>) => T | Promise<T>;

const OPTIONS = [
  ...['name', 'scope', 'lazyInit', 'primary', 'fallback', 'order', 'qualifier'],
  ...['dependsOn', 'inject', 'initMethod', 'destroyMethod', 'aware'],
];

/** Implements every form of `registerBean`. */
export function registerInCode(
  registrar: ClassRegistrar,
  key: Key,
  supplierOrOptions: object | undefined,
  lastOptions: BeanRegistration = {},
  isBeforeRefresh: boolean,
): void {
  const [supplier, given] =
    typeof supplierOrOptions === 'object'
      ? [undefined, supplierOrOptions]
      : [supplierOrOptions as unknown, lastOptions];
  if (typeof key !== 'string') assertClasses('registerBean', [key]);
  assertKnownOptions('registerBean', given, supplier === undefined ? [...OPTIONS, 'useClass'] : OPTIONS);
  if (supplier !== undefined && (typeof supplier !== 'function' || isClassSyntax(supplier))) {
    throw wrongArgument('registerBean', supplier, 'a function that makes the bean, or { useClass: Impl }');
  }
  const { useClass, ...options } = given as BeanRegistration & { useClass?: unknown };
  const keyType = typeof key === 'string' ? undefined : key;
  const type = 'useClass' in given ? checkedClass(useClass) : keyType;
  if (supplier === undefined && (type === undefined || isToken(type))) {
    throw badArgument(
      'registerBean is given a name or token, but no supplier.',
      'pass a function that makes the bean, or { useClass: Impl }.',
    );
  }
  const source = new SourceSite();
  const definition =
    type !== undefined && supplier === undefined
      ? classDefinitionOf(type, source)
      : new GenericBeanDefinition({
          targetType: type,
          instanceSupplier: supplier as () => unknown,
          destroyMethodName: INFERRED_DESTROY_METHOD,
          source,
        });
  if (keyType !== undefined && keyType !== type) definition.implementedTypes = [keyType];

  const { name, qualifier, initMethod, destroyMethod, ...same } = withInjectList('registerBean', options);
  const qualifiers = qualifier === undefined ? undefined : [qualifier];
  const settings = Object.entries({
    ...same,
    qualifiers,
    initMethodName: initMethod,
    destroyMethodName: destroyMethod,
  });
  Object.assign(definition, Object.fromEntries(settings.filter(([, value]) => value !== undefined)));

  const explicitName = name ?? (typeof key === 'string' ? key : explicitNameOf(type!));
  const beanName = explicitName ?? defaultNameOf(type!);
  const define = (): void => void registrar.define(beanName, definition, explicitName !== undefined);
  if (supplier === undefined && isConditional(classInfo(type!).ownAnnotations))
    registrar.addConditional(beanName, definition, define, isBeforeRefresh);
  else define();
}

function checkedClass(useClass: unknown): Class {
  if (isClass(useClass) && !isToken(useClass)) return useClass;
  throw wrongArgument('The option "useClass" of registerBean', useClass, 'the class to construct');
}

/** Implements `registerSingleton`. */
export function registerObject(
  { catalog }: Container,
  key: Key,
  bean: unknown,
  options: SingletonRegistration = {},
): void {
  assertKnownOptions('registerSingleton', options, ['name', 'primary', 'order', 'qualifier']);
  const { name, qualifier, primary, order } = options;
  const settings = { primary, order, qualifiers: qualifier === undefined ? undefined : [qualifier] };
  if (typeof key !== 'function') return catalog.addObject(name ?? key, bean, settings);
  assertClasses('registerSingleton', [key]);
  if (bean === undefined) throw wrongArgument('registerSingleton', bean, 'the object after its key');
  const typed = { ...settings, implementedTypes: [key], source: new SourceSite() };
  catalog.addObject(name ?? defaultNameOf(key), bean, typed, name === undefined);
}
