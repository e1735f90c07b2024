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
import type { AdviceKind } from '../advice/chain';
import type { Pointcut as PointcutContract, PointcutSource } from '../pointcut/contracts';
import { AOP_CONFIG, type AopMode } from './config';

export const ASPECT = builtInAnnotation('Aspect', true);
export const NAMED_POINTCUT = builtInAnnotation<PointcutSource>('Pointcut');
export const ADVICE: Readonly<Record<AdviceKind, AnnotationType<PointcutSource>>> = {
  around: builtInAnnotation('Around'),
  before: builtInAnnotation('Before'),
  after: builtInAnnotation('After'),
  afterReturning: builtInAnnotation('AfterReturning'),
  afterThrowing: builtInAnnotation('AfterThrowing'),
};

/** Classes whose pointcuts others may name though they are no beans. Standard decorators never see the class. */
export const pointcutHolders = new Set<Class>();

/** The options of {@link Aspect}, which are those of `@Component`. */
export interface AspectOptions<List extends readonly Dependency[] = readonly Dependency[]> {
  readonly name?: string;
  /** The constructor's dependencies. */
  readonly inject?: List;
  readonly initMethod?: string;
  readonly destroyMethod?: string;
}

function aspect(options: string | AspectOptions = {}): DecoratorFunction {
  const component = { type: markers.component, attributes: typeof options === 'string' ? { name: options } : options };
  return (...args) => {
    annotate(['class'], { type: ASPECT, attributes: undefined })(...args);
    // In `@Aspect() @Component('timing')`, the name must stand.
    if (!findUse(findRecord(args[0] as Class)?.annotations, markers.component)) annotate(['class'], component)(...args);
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
export function Pointcut(pointcut: PointcutSource): MethodAnnotator {
  const record = annotate(['method'], { type: NAMED_POINTCUT, attributes: pointcut });
  return (...args: unknown[]) => {
    record(...args);
    const [holder, name] = args as [object, unknown];
    if (typeof name === 'string')
      pointcutHolders.add((typeof holder === 'function' ? holder : holder.constructor) as Class);
  };
}

function advice(kind: AdviceKind, pointcut: PointcutSource): MethodAnnotator {
  return annotate(['method'], { type: ADVICE[kind], attributes: pointcut });
}

/** Calls the method with a `ProceedingJoinPoint` in place of each matching call. What it returns is the result. */
export function Around(pointcut: PointcutSource): MethodAnnotator {
  return advice('around', pointcut);
}

/** Calls the method with a `JoinPoint` before each matching call. Throwing stops the call. */
export function Before(pointcut: PointcutSource): MethodAnnotator {
  return advice('before', pointcut);
}

/** Calls the method with a `JoinPoint` when a matching call has returned or thrown, or its promise has settled. */
export function After(pointcut: PointcutSource): MethodAnnotator {
  return advice('after', pointcut);
}

/** Calls the method with a `JoinPoint` and the result, which for a promise is the value that fulfils it. */
export function AfterReturning(pointcut: PointcutSource): MethodAnnotator {
  return advice('afterReturning', pointcut);
}

/** Calls the method with a `JoinPoint` and the error or rejection. The caller still gets it, unless the advice throws. */
export function AfterThrowing(pointcut: PointcutSource): MethodAnnotator {
  return advice('afterThrowing', pointcut);
}

/** The options of {@link EnableAspectJAutoProxy}. */
export interface AutoProxyOptions {
  readonly mode?: AopMode;
}

function enableAutoProxy({ mode }: AutoProxyOptions = {}): DecoratorFunction {
  const source = new SourceSite();
  if (mode !== undefined && mode !== 'weave' && mode !== 'proxy') {
    const message = `@EnableAspectJAutoProxy has no mode "${String(mode)}".`;
    throw exceptionFor({ code: 'bad-option', message, location: source.location, fix: "use 'weave' or 'proxy'." });
  }
  return annotate(['class'], { type: AOP_CONFIG, attributes: { mode, source } });
}

/** On any bean's class, chooses the mode of the whole context. Aspects work without it, in the mode `weave`. */
export const EnableAspectJAutoProxy = bareOrCalled(['class'], enableAutoProxy) as ClassAnnotator &
  ((options?: AutoProxyOptions) => ClassAnnotator);
