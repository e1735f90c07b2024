import {
  AopUtils,
  badArgument,
  Integer,
  pointcut,
  type AnnotatedElement,
  type AnnotationCheck,
  type AnnotationSupport,
  type AnnotationType,
  type PointcutBuilder,
} from 'beanery';

export type Resolver = Pick<AnnotationSupport, 'resolve'>;

const ASYNC_METHODS = 'execution(async * *(..))';

/** The methods that carry the annotation, and the async methods of a class that carries it. */
export function methodsCoveredBy(annotation: AnnotationType): PointcutBuilder {
  return pointcut.annotatedWith(annotation).or(pointcut.targetAnnotatedWith(annotation).and(ASYNC_METHODS));
}

/** Reports a use that would have a synchronous caller wait, or that covers no method. */
export function checkIsAsync(annotation: string, use: AnnotatedElement, check: AnnotationCheck, fix: string): void {
  if (use.member === undefined && !AopUtils.canApply(ASYNC_METHODS, use.beanClass)) {
    const message = `${annotation} on ${use.label} does nothing, because the class has no async method.`;
    check.warn({ code: 'needs-async', message, fix: 'mark the methods async that it should cover.' });
  } else if (use.member !== undefined && !use.isAsync) {
    check.error({
      code: 'needs-async',
      message: `${annotation} cannot make ${use.label} wait, because it is not async.`,
      fix,
    });
  }
}

/** Reads a whole number, which may be given as a placeholder or as `Infinity`. */
export function countOf(option: string, value: number | string, least: number, resolver: Resolver): number {
  const count = value === Infinity ? value : resolver.resolve(value, Integer);
  if (count >= least) return count;
  throw badArgument(`${option} must be ${least} or more, but is ${count}.`, 'raise it.');
}
