import type {
  AnnotationType,
  Class,
  ClassAnnotator,
  ConstructorInjector,
  Dependency,
  InjectedArguments,
  MethodAnnotator,
} from '@beanery/core';
import {
  annotate,
  asAnnotation,
  bareOrCalled,
  builtInAnnotation,
  exceptionFor,
  findRecord,
  findUse,
  markers,
  SourceSite,
  type DecoratorFunction,
} from '@beanery/core/spi';
import type { AdviceKind } from '../advice/advice-kind';
import type { Pointcut as PointcutContract, PointcutSource } from '../pointcut/contracts';
import { AOP_CONFIG, type AopMode } from './config';

export const ASPECT = builtInAnnotation('Aspect', true);
/** Keeps what `@Aspect` was given, since the options of a `@Component` beside it may take their place. */
export const ASPECT_OPTIONS = builtInAnnotation<AspectOptions>('Aspect.options');
export const NAMED_POINTCUT = builtInAnnotation<PointcutAttributes>('Pointcut');
export const ADVICE: Readonly<Record<AdviceKind, AnnotationType<PointcutAttributes>>> = {
  around: builtInAnnotation('Around'),
  before: builtInAnnotation('Before'),
  after: builtInAnnotation('After'),
  afterReturning: builtInAnnotation('AfterReturning'),
  afterThrowing: builtInAnnotation('AfterThrowing'),
};

/** A pointcut without options is recorded by itself, which is the form that an older copy of Beanery reads and writes. */
export type PointcutAttributes = PointcutSource | readonly [pointcut: PointcutSource, options: unknown];

function withOptions(pointcut: PointcutSource, options: unknown): PointcutAttributes {
  return options === undefined ? pointcut : [pointcut, options];
}

/** A class that a value must be an instance of. `String` and its kin stand for primitives, and `Object` for anything. */
export type ValueClass = Class | BigIntConstructor | SymbolConstructor;

/** The options of every advice, and of {@link Pointcut}. */
export interface AdviceOptions {
  /**
   * The names that the pointcut binds, in the order of the method's last parameters.
   * Each has the class or the annotation that narrows the match.
   */
  readonly bind?: Readonly<Record<string, ValueClass | AnnotationType>>;
}

/** The options of {@link AfterReturning}. */
export interface AfterReturningOptions extends AdviceOptions {
  /** The advice runs only for a result of this class. */
  readonly returning?: ValueClass;
}

/** The options of {@link AfterThrowing}. */
export interface AfterThrowingOptions extends AdviceOptions {
  /** The advice runs only for an error of this class. */
  readonly throwing?: ValueClass;
}

/** Others may name the pointcuts of these classes, though they are no beans. A standard decorator cannot add its class. */
export const pointcutHolders = new Set<Class>();

/** The options of {@link Aspect}, which are those of `@Component`. */
export interface AspectOptions<List extends readonly Dependency[] = readonly Dependency[]> {
  readonly name?: string;
  /** The constructor's dependencies. */
  readonly inject?: List;
  readonly initMethod?: string;
  readonly destroyMethod?: string;
}

function aspect(nameOrOptions: string | AspectOptions = {}): DecoratorFunction {
  const attributes = typeof nameOrOptions === 'string' ? { name: nameOrOptions } : nameOrOptions;
  return (...args) => {
    annotate(['class'], { type: ASPECT, attributes: undefined }, { type: ASPECT_OPTIONS, attributes })(...args);
    // Core lists the classes that have a class decorator, and lets go of those that are made at run time.
    pointcutHolders.delete(args[0] as Class);
    // In `@Aspect() @Component('timing')`, the component keeps its name.
    const isComponent = findUse(findRecord(args[0] as Class)?.annotations, markers.component) !== undefined;
    if (!isComponent) annotate(['class'], { type: markers.component, attributes })(...args);
  };
}

/** Marks a component whose methods advise other beans, and switches aspects on. An aspect is never advised itself. */
export const Aspect = asAnnotation(bareOrCalled(['class'], aspect), ASPECT) as ClassAnnotator &
  (<const List extends readonly Dependency[]>(
    options: AspectOptions<List> & { readonly inject: List },
  ) => ConstructorInjector<InjectedArguments<List>>) &
  ((nameOrOptions?: string | AspectOptions<never>) => ClassAnnotator) &
  AnnotationType<undefined>;

/** Chooses where advice applies: the methods that pass the matcher, in the classes that pass the filter. */
export type Pointcut = PointcutContract;

/** Gives a pointcut the method's name, for use as `name()`, or as `Class.name()` from another aspect. */
export function Pointcut(pointcut: PointcutSource, options?: AdviceOptions): MethodAnnotator {
  const record = annotate(['method'], { type: NAMED_POINTCUT, attributes: withOptions(pointcut, options) });
  return (...args: unknown[]) => {
    record(...args);
    const [holder, name] = args as [object, unknown];
    if (typeof name === 'string')
      pointcutHolders.add((typeof holder === 'function' ? holder : holder.constructor) as Class);
  };
}

function advice(kind: AdviceKind, pointcut: PointcutSource, options: unknown): MethodAnnotator {
  return annotate(['method'], { type: ADVICE[kind], attributes: withOptions(pointcut, options) });
}

/** Calls the method with a `ProceedingJoinPoint` in place of each matching call. What it returns is the result. */
export function Around(pointcut: PointcutSource, options?: AdviceOptions): MethodAnnotator {
  return advice('around', pointcut, options);
}

/** Calls the method with a `JoinPoint` before each matching call. Throwing stops the call. */
export function Before(pointcut: PointcutSource, options?: AdviceOptions): MethodAnnotator {
  return advice('before', pointcut, options);
}

/** Calls the method with a `JoinPoint` when a matching call has returned or thrown, or its promise has settled. */
export function After(pointcut: PointcutSource, options?: AdviceOptions): MethodAnnotator {
  return advice('after', pointcut, options);
}

/** Calls the method with a `JoinPoint` and the result, which for a promise is the value that fulfils it. */
export function AfterReturning(pointcut: PointcutSource, options?: AfterReturningOptions): MethodAnnotator {
  return advice('afterReturning', pointcut, options);
}

/** Calls the method with a `JoinPoint` and the error or rejection. The caller still gets it, unless the advice throws. */
export function AfterThrowing(pointcut: PointcutSource, options?: AfterThrowingOptions): MethodAnnotator {
  return advice('afterThrowing', pointcut, options);
}

/** The options of {@link EnableAspectJAutoProxy}. */
export interface AutoProxyOptions {
  readonly mode?: AopMode;
}

function enableAutoProxy({ mode, ...others }: AutoProxyOptions = {}): DecoratorFunction {
  const source = new SourceSite();
  if (mode !== undefined && mode !== 'weave' && mode !== 'proxy') {
    const message = `@EnableAspectJAutoProxy has no mode "${String(mode)}".`;
    throw exceptionFor({ code: 'bad-option', message, location: source.location, fix: "use 'weave' or 'proxy'." });
  }
  return annotate(['class'], { type: AOP_CONFIG, attributes: { mode, source, unknownOptions: Object.keys(others) } });
}

/** On any bean's class, chooses the mode of the whole context. Aspects work without it, in the mode `weave`. */
export const EnableAspectJAutoProxy = bareOrCalled(['class'], enableAutoProxy) as ClassAnnotator &
  ((options?: AutoProxyOptions) => ClassAnnotator);
