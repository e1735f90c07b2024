import {
  GenericBeanDefinition,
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
} from '@beanery/core/spi';
import { isClassSyntax } from '@beanery/support';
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

/** Makes a bean from the dependencies in `List`. */
export type BeanSupplier<T, List extends readonly Dependency[]> = (...args: InjectedArguments<List>) => T | Promise<T>;

const OPTIONS = [
  ...['name', 'scope', 'lazyInit', 'primary', 'fallback', 'order', 'qualifier'],
  ...['dependsOn', 'inject', 'initMethod', 'destroyMethod', 'aware'],
];

export function registerInCode(
  registrar: ClassRegistrar,
  key: Key,
  supplier: ((...args: never) => unknown) | undefined,
  options: BeanRegistration = {},
  isBeforeRefresh: boolean,
): void {
  if (typeof key !== 'string') assertClasses('registerBean', [key]);
  assertKnownOptions('registerBean', options, OPTIONS);
  const type = typeof key === 'string' ? undefined : key;
  if (supplier === undefined && (type === undefined || isToken(type))) {
    throw badArgument(
      'registerBean is given a name or token, but no supplier.',
      'pass a function that makes the bean.',
    );
  }
  if (supplier !== undefined && (typeof supplier !== 'function' || isClassSyntax(supplier))) {
    throw wrongArgument(
      'registerBean',
      supplier,
      'a function that makes the bean, or register a class that has @Implements',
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

  const { name, qualifier, initMethod, destroyMethod, ...same } = withInjectList('registerBean', options);
  const qualifiers = qualifier === undefined ? undefined : [qualifier];
  const settings = Object.entries({
    ...same,
    qualifiers,
    initMethodName: initMethod,
    destroyMethodName: destroyMethod,
  });
  Object.assign(definition, Object.fromEntries(settings.filter(([, value]) => value !== undefined)));

  const explicitName = name ?? (typeof key === 'string' ? key : explicitNameOf(key));
  const beanName = explicitName ?? defaultNameOf(type!);
  const define = (): void => void registrar.define(beanName, definition, explicitName !== undefined);
  if (supplier === undefined && isConditional(classInfo(type!).ownAnnotations))
    registrar.addConditional(beanName, definition, define, isBeforeRefresh);
  else define();
}
