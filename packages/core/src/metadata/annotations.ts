import type { AnnotationBehaviour } from '../api/annotation-support';
import type { AnnotationType } from '../api/annotation-type';
import { wrongArgument } from '../diagnostics/arguments';
import { SourceSite } from '../diagnostics/source-site';
import { noteBehaviour } from './annotation-behaviours';
import type { Annotator, ClassOrMethodAnnotator } from './decorator-types';
import {
  annotate,
  applyInTurn,
  bareOrCalled,
  EVERY_TARGET,
  type DecoratorFunction,
  type TargetKind,
} from './decorators';
import { markers } from './markers';
import { recordFor } from './store';

/** A decorator made by {@link createAnnotation}. It works bare, called, and called with its attributes. */
export type Annotation<Attributes = unknown> = Annotator &
  ((attributes?: Attributes) => Annotator) &
  AnnotationType<Attributes>;

/** A decorator made by {@link createAnnotation} whose arguments are turned into its attributes. */
export type AnnotationWith<Args extends unknown[], Attributes> = ([] extends Args ? Annotator : unknown) &
  ((...args: Args) => Annotator) &
  AnnotationType<Attributes>;

/** The options of {@link createAnnotation}. */
export interface AnnotationOptions<Attributes = unknown> extends AnnotationBehaviour<Attributes> {
  /** Makes subclasses and overriding methods carry it too. */
  readonly inherited?: boolean;
  /** Where it may stand. Default: anywhere, except that one with `imports` or `check` is never for a parameter. */
  readonly targets?: readonly TargetKind[];
}

/**
 * Makes a decorator of your own, for pointcuts, scan filters and qualifiers. It records its attributes, which are `{}`
 * when none are given. With `imports` and `check` it brings its own aspect and its own validation.
 */
export function createAnnotation<Attributes, Args extends unknown[]>(
  name: string,
  options: AnnotationOptions<NoInfer<Attributes>> & {
    /** Turns the decorator's arguments into the attributes, and may refuse them by throwing. */
    readonly attributes: (...args: Args) => Attributes;
  },
): AnnotationWith<Args, Attributes>;
export function createAnnotation<Attributes = Record<string, unknown>>(
  name: string,
  options?: AnnotationOptions<Attributes>,
): Annotation<Attributes>;
export function createAnnotation(
  name: string,
  options: AnnotationOptions & { readonly attributes?: (...args: unknown[]) => unknown } = {},
): AnnotationType {
  const { attributes = (given: unknown = {}) => given, inherited = false, targets: wanted = EVERY_TARGET } = options;
  const hasBehaviour = options.imports !== undefined || options.check !== undefined;
  if (options.imports !== undefined && typeof options.imports !== 'function') {
    throw wrongArgument(`The option "imports" of @${name}`, options.imports, 'a function, as in () => [AuditAspect]');
  }
  const targets = hasBehaviour ? wanted.filter((kind) => kind !== 'parameter') : wanted;
  const decorator = bareOrCalled(EVERY_TARGET, (...args: unknown[]) => {
    if (hasBehaviour) noteBehaviour(annotation, options);
    return annotate(targets, { type: annotation, attributes: attributes(...args) });
  });
  const annotation: AnnotationType = asAnnotation(decorator, {
    annotationName: name,
    annotationId: Symbol(name),
    inherited,
    repeatable: options.repeatable,
  });
  recordFor(annotation).site = new SourceSite();
  return annotation;
}

/** Makes a decorator usable wherever its annotation type is: in pointcuts, filters and `getAnnotation`. */
export function asAnnotation<D extends object, A>(decorator: D, type: AnnotationType<A>): D & AnnotationType<A> {
  return Object.assign(Object.defineProperty(decorator, 'name', { value: type.annotationName }), type);
}

/** Makes one decorator, usable bare or called, that applies all of `decorators`. */
export function composeAnnotations(...decorators: ((...args: never[]) => unknown)[]): Annotator & (() => Annotator) {
  for (const decorator of decorators) {
    if (typeof decorator !== 'function') throw wrongArgument('composeAnnotations', decorator, 'decorators only');
  }
  const applyAll: DecoratorFunction = (...args) => applyInTurn(decorators as DecoratorFunction[], args);
  return bareOrCalled(EVERY_TARGET, () => applyAll) as Annotator & (() => Annotator);
}

/** Places a bean in lists, and orders aspects, listeners and post-processors. Lower comes first. */
export const Order: ((order: number) => ClassOrMethodAnnotator) & AnnotationType<number> = asAnnotation(
  (order: number): ClassOrMethodAnnotator => {
    if (typeof order !== 'number') throw wrongArgument('@Order', order, 'a number');
    return annotate(['class', 'method'], { type: markers.order, attributes: order });
  },
  markers.order,
);
