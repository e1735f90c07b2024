import type {
  AnnotationType,
  Class,
  ClassAnnotator,
  ConstructorInjector,
  Dependency,
  InjectedArguments,
  KeyReference,
} from '@beanery/core';
import {
  annotate,
  asAnnotation,
  assertKnownOptions,
  bareOrCalled,
  builtInAnnotation,
  markers,
  wrongArgument,
  type DecoratorFunction,
} from '@beanery/core/spi';
import { assertClasses, withInjectList } from './arguments';

/** The options of `@Component` and the other stereotypes. */
export interface ComponentOptions<List extends readonly Dependency[] = readonly Dependency[]> {
  /** Default: the class's name with a small first letter. */
  readonly name?: string;
  /** The constructor's dependencies. Needed where the compiler emits no types. */
  readonly inject?: List;
  readonly initMethod?: string;
  readonly destroyMethod?: string;
  /** `false` keeps the Aware setters from being called, for a bean whose `setEnvironment` means something else. */
  readonly aware?: boolean;
}

/** Makes a class a bean that a scan finds. It is also an annotation, for pointcuts and scan filters. */
export interface Stereotype extends AnnotationType<ComponentOptions> {
  (target: Class, context?: ClassDecoratorContext): void;
  <const List extends readonly Dependency[]>(
    options: ComponentOptions<List> & { readonly inject: List },
  ): ConstructorInjector<InjectedArguments<List>>;
  (nameOrOptions?: string | ComponentOptions<never>): ClassAnnotator;
}

/** The options of {@link Configuration}. */
export interface ConfigurationOptions<
  List extends readonly Dependency[] = readonly Dependency[],
> extends ComponentOptions<List> {
  /** Makes the class a module: the beans of its `@Bean` methods, scans and imports are private to it, except these. */
  readonly exports?: readonly KeyReference[];
}

/** The type of {@link Configuration}. */
export interface ConfigurationStereotype extends Stereotype {
  <const List extends readonly Dependency[]>(
    options: ConfigurationOptions<List> & { readonly inject: List },
  ): ConstructorInjector<InjectedArguments<List>>;
  (options: ConfigurationOptions<never>): ClassAnnotator;
}

const OPTIONS = ['name', 'inject', 'initMethod', 'destroyMethod', 'aware'] satisfies (keyof ComponentOptions)[];

function stereotype(type: AnnotationType, known: readonly string[] = OPTIONS): Stereotype {
  const types = [...new Set([type, markers.component])];
  const label = `@${type.annotationName}`;
  const annotateWith = (attributes: ComponentOptions): DecoratorFunction =>
    annotate(['class'], ...types.map((each) => ({ type: each, attributes })));
  const withoutOptions = annotateWith({});
  const decorator = bareOrCalled(['class'], (nameOrOptions?: string | ComponentOptions) => {
    if (nameOrOptions === undefined) return withoutOptions;
    const options: ConfigurationOptions = typeof nameOrOptions === 'string' ? { name: nameOrOptions } : nameOrOptions;
    assertKnownOptions(label, options, known);
    if (options.exports !== undefined && !Array.isArray(options.exports)) {
      throw wrongArgument(`The option "exports" of ${label}`, options.exports, 'a list, as in exports: [Key]');
    }
    return annotateWith(withInjectList(label, options));
  });
  return asAnnotation(decorator, type) as Stereotype;
}

/** Makes a class a bean. As an annotation it matches every stereotype. */
export const Component: Stereotype = stereotype(markers.component);
/** A component that holds business logic. */
export const Service: Stereotype = stereotype(builtInAnnotation('Service'));
/** A component that reads and writes stored data. */
export const Repository: Stereotype = stereotype(builtInAnnotation('Repository'));
/** A component that answers requests. */
export const Controller: Stereotype = stereotype(builtInAnnotation('Controller'));
/** A component in which `this.otherBean()` returns the container's bean instead of making another. */
export const Configuration = stereotype(markers.configuration, [...OPTIONS, 'exports']) as ConfigurationStereotype;

/** What is an instance of every one of `Keys`. */
export type InstanceOfAll<Keys extends readonly unknown[]> = Keys extends readonly [Class<infer First>, ...infer Rest]
  ? First & InstanceOfAll<Rest>
  : unknown;

/** Makes the class and its subclasses answer to these tokens and abstract classes. */
export const Implements: (<Keys extends readonly Class[]>(
  ...keys: Keys
) => ClassAnnotator<Class<InstanceOfAll<Keys>>>) &
  AnnotationType<readonly Class[]> = asAnnotation(
  <Keys extends readonly Class[]>(...keys: Keys): ClassAnnotator<Class<InstanceOfAll<Keys>>> => {
    assertClasses('@Implements', keys);
    return annotate(['class'], { type: markers.implements, attributes: keys });
  },
  markers.implements,
);
