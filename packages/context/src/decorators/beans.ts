import type {
  AnnotationType,
  CheckedMethodAnnotator,
  Class,
  ClassOrMethodAnnotator,
  Dependency,
  InjectedArguments,
  Key,
  KeyReference,
  MethodAnnotator,
} from '@beanery/core';
import {
  annotate,
  asAnnotation,
  assertKnownOptions,
  badArgument,
  bareOrCalled,
  builtInAnnotation,
  markers,
  type DecoratorFunction,
  type TargetKind,
} from '@beanery/core/spi';
import { isPlainObject } from '@beanery/support';
import { assertClasses, withInjectList } from './arguments';

/** The options of {@link Bean}. */
export interface BeanOptions<T = unknown, List extends readonly Dependency[] = readonly Dependency[]> {
  /** A name, or a name and its aliases. Default: the method's name. */
  readonly name?: string | readonly string[];
  /** What the bean is injected by. Needed where no return type is emitted, and on an async method. */
  readonly type?: Class<T>;
  /** The method's dependencies. */
  readonly inject?: List;
  readonly initMethod?: string;
  /** Default: a dispose symbol, `close` or `shutdown`, if the bean has one. `''` calls none. */
  readonly destroyMethod?: string;
  /** `false` keeps the Aware setters from being called, for a bean whose `setEnvironment` means something else. */
  readonly aware?: boolean;
  /** `false` keeps the bean out of injection by type. */
  readonly autowireCandidate?: boolean;
  /** `false` lets the bean be injected by type only where a qualifier asks for it. */
  readonly defaultCandidate?: boolean;
}

/** The ways to write {@link Bean}. */
export interface BeanDecorator extends MethodAnnotator, AnnotationType<BeanOptions> {
  <T = unknown>(key?: Key<T>): CheckedMethodAnnotator<never, T>;
  <T = unknown, const List extends readonly Dependency[] = never>(
    options: BeanOptions<T, List>,
  ): CheckedMethodAnnotator<InjectedArguments<List>, T>;
}

/** A decorator for a class or a `@Bean` method that takes no arguments, and works bare or called. */
export type BeanMarker = ClassOrMethodAnnotator & (() => ClassOrMethodAnnotator);

/** A decorator for a method that takes no arguments, and works bare or called. */
export type MethodMarker = MethodAnnotator & (() => MethodAnnotator);

export const BEAN = builtInAnnotation<BeanOptions>('Bean');
export const SCOPE = builtInAnnotation<string>('Scope');
export const PRIMARY = builtInAnnotation<object>('Primary');
export const FALLBACK = builtInAnnotation<object>('Fallback');
export const DEPENDS_ON = builtInAnnotation<readonly KeyReference[]>('DependsOn');

export const BEAN_TARGETS: readonly TargetKind[] = ['class', 'method'];
const OPTIONS = [
  'name',
  'type',
  'inject',
  'initMethod',
  'destroyMethod',
  'aware',
  'autowireCandidate',
  'defaultCandidate',
] satisfies (keyof BeanOptions)[];

function bean(...args: unknown[]): DecoratorFunction {
  const [given] = args;
  const byKey = typeof given === 'string' ? { name: given } : { type: given };
  const options = args.length === 0 ? {} : isPlainObject(given) ? given : byKey;
  assertKnownOptions('@Bean', options, OPTIONS);
  if ('type' in options) assertClasses('@Bean', [options.type]);
  return annotate(['method'], { type: BEAN, attributes: withInjectList('@Bean', options as BeanOptions) });
}

/** Makes what the method returns a bean. The method may be async or static, and its parameters are injected. */
export const Bean = asAnnotation(bareOrCalled(['method'], bean), BEAN) as BeanDecorator;

/** `singleton` (the default), `prototype`, `request`, `session`, or a name given to `registerScope`. */
export const Scope: ((name: string) => ClassOrMethodAnnotator) & AnnotationType<string> = asAnnotation(
  (name: string): ClassOrMethodAnnotator => {
    if (typeof name !== 'string') throw badArgument('@Scope is given no name.', "write @Scope('prototype').");
    return annotate(BEAN_TARGETS, { type: SCOPE, attributes: name });
  },
  SCOPE,
);

function scopeMarker(name: string): BeanMarker {
  const decorator = annotate(BEAN_TARGETS, { type: SCOPE, attributes: name });
  return bareOrCalled(BEAN_TARGETS, () => decorator) as BeanMarker;
}

/** Its attributes are an empty object, so that reading it tells present from absent. */
function marker(targets: readonly TargetKind[], type: AnnotationType<object>): BeanMarker & AnnotationType<object> {
  const decorator = annotate(targets, { type, attributes: Object.freeze({}) });
  return asAnnotation(bareOrCalled(targets, () => decorator) as BeanMarker, type);
}

/** One instance for each request scope. */
export const RequestScope: BeanMarker = scopeMarker('request');

/** One instance for each session scope. */
export const SessionScope: BeanMarker = scopeMarker('session');

/** A singleton, unless a scope named `application` is registered. */
export const ApplicationScope: BeanMarker = scopeMarker('application');

/** Wins when several beans fit one injection point. */
export const Primary: BeanMarker & AnnotationType<object> = marker(BEAN_TARGETS, PRIMARY);

/** Loses when one other bean, which is no fallback, fits the same injection point. Lists still have it. */
export const Fallback: BeanMarker & AnnotationType<object> = marker(BEAN_TARGETS, FALLBACK);

/** Has these beans created before this one and destroyed after it, without injecting them. */
export const DependsOn: ((...keys: KeyReference[]) => ClassOrMethodAnnotator) &
  AnnotationType<readonly KeyReference[]> = asAnnotation((...keys: KeyReference[]): ClassOrMethodAnnotator => {
  return annotate(BEAN_TARGETS, { type: DEPENDS_ON, attributes: keys });
}, DEPENDS_ON);

/** Called once the bean is injected. Dependents wait for a returned promise. */
export const PostConstruct: MethodMarker & AnnotationType<object> = marker(['method'], markers.postConstruct);

/** Called when the bean's context or scope closes, before its dependencies are destroyed. It may be async. */
export const PreDestroy: MethodMarker & AnnotationType<object> = marker(['method'], markers.preDestroy);
