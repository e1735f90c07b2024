import {
  type AnnotationType,
  value,
  type Annotator,
  type CheckedMethodAnnotator,
  type Converted,
  type Dependency,
  type Injected,
  type InjectedArguments,
  type Injector,
  type KeyReference,
  type MethodAnnotator,
  type ValueType,
} from '@beanery/core';
import {
  annotate,
  asAnnotation,
  assertKnownOptions,
  badArgument,
  bareOrCalled,
  EVERY_TARGET,
  isDependencyDescriptor,
  markers,
  UNDEFINED_KEY,
  type DecoratorFunction,
  type TargetKind,
} from '@beanery/core/spi';
import { isPlainObject } from '@beanery/support';
import { withInjectList } from './arguments';

const INJECTION_POINTS: readonly TargetKind[] = ['field', 'accessor', 'method', 'parameter'];

/** The options of {@link Autowired}. */
export interface AutowiredOptions {
  /** With `false` and no such bean, a field keeps its value and a method is not called. */
  readonly required?: boolean;
}

/** The ways to write {@link Autowired}. Bare comes first, or a standard decorator's context would pass for options. */
export type AutowiredDecorator = Injector & {
  <const D extends Dependency>(dependency: D, options?: AutowiredOptions): Injector<Injected<D>>;
  <const List extends readonly Dependency[]>(
    options: AutowiredOptions & { readonly inject: List },
  ): CheckedMethodAnnotator<InjectedArguments<List>>;
  (options?: AutowiredOptions): Injector;
};

function autowired(...args: unknown[]): DecoratorFunction {
  const [first, second = {}] = args;
  const hasDependency = args.length > 0 && (isDependencyDescriptor(first) || !isPlainObject(first));
  const options = (hasDependency ? second : (first ?? {})) as AutowiredOptions & { inject?: readonly Dependency[] };
  assertKnownOptions('@Autowired', options, ['required', 'inject']);
  const { inject, required = true } = withInjectList('@Autowired', options);
  const dependency = hasDependency ? (first ?? UNDEFINED_KEY) : undefined;
  const targets = inject === undefined ? INJECTION_POINTS : (['method'] as const);
  return annotate(targets, { type: markers.autowired, attributes: { dependency, inject, required } });
}

/** Injects a field, setter, method or (in legacy mode) parameter: by the given dependency, or by its emitted type. */
export const Autowired: AutowiredDecorator & AnnotationType<AutowiredOptions> = asAnnotation(
  bareOrCalled(INJECTION_POINTS, autowired) as AutowiredDecorator,
  markers.autowired,
);

/**
 * Injects text such as `'${db.port:5432}'` or `'#{pool.size * 2}'`, converted to `type`, or else to the emitted type,
 * or else to that of the field's initial value.
 */
export const Value: (<const V extends ValueType = never>(text: string, type?: V) => Injector<Converted<V>>) &
  AnnotationType<Dependency> = asAnnotation(
  <const V extends ValueType = never>(text: string, type?: V): Injector<Converted<V>> => {
    if (typeof text !== 'string') throw badArgument('@Value is given no text.', "write @Value('${key}').");
    return annotate(INJECTION_POINTS, { type: markers.value, attributes: value(text, type) });
  },
  markers.value,
);

/** On a bean, gives it a label. On an injection point, asks for the bean with that label or name. */
export const Qualifier: ((qualifier: string) => Annotator) & AnnotationType<string> = asAnnotation(
  (qualifier: string): Annotator => {
    if (typeof qualifier !== 'string') throw badArgument('@Qualifier is given no name.', "write @Qualifier('name').");
    return annotate(EVERY_TARGET, { type: markers.qualifier, attributes: qualifier });
  },
  markers.qualifier,
);

/**
 * On a singleton, creates it on first use; on a configuration class, its `@Bean` methods too.
 * On an injection point, injects a stand-in that finds the bean on first use.
 */
export const Lazy = asAnnotation(
  bareOrCalled(EVERY_TARGET, (isLazy: boolean = true) =>
    annotate(EVERY_TARGET, { type: markers.lazy, attributes: isLazy }),
  ),
  markers.lazy,
) as Annotator & ((isLazy?: boolean) => Annotator) & AnnotationType<boolean>;

/** Replaces the method with a lookup of `key`, or of its return type. Its arguments go to a prototype's constructor. */
export const Lookup = asAnnotation(
  bareOrCalled(['method'], (key?: KeyReference) => annotate(['method'], { type: markers.lookup, attributes: key })),
  markers.lookup,
) as MethodAnnotator & ((key?: KeyReference) => MethodAnnotator) & AnnotationType<KeyReference | undefined>;

/** Gives a property its type at run time, for XML and `@ConfigurationProperties`. */
export const Typed: ((type: ValueType) => Injector) & AnnotationType<ValueType> = asAnnotation(
  (type: ValueType): Injector => {
    return annotate(['field', 'accessor', 'method'], { type: markers.typed, attributes: type });
  },
  markers.typed,
);
