import type { AnnotationType } from '../api/annotation-type';
import { wrongArgument } from '../diagnostics/arguments';
import { SourceSite } from '../diagnostics/source-site';
import type { Annotator, ClassOrMethodAnnotator } from './decorator-types';
import { annotate, applyInTurn, bareOrCalled, EVERY_TARGET, type DecoratorFunction } from './decorators';
import { markers } from './markers';
import { recordFor } from './store';

/** A decorator made by {@link createAnnotation}. It works bare, called, and called with its attributes. */
export type Annotation<Attributes = unknown> = Annotator &
  ((attributes?: Attributes) => Annotator) &
  AnnotationType<Attributes>;

/**
 * Makes a decorator of your own, for pointcuts, scan filters and qualifiers. It only records its attributes,
 * which are `{}` when none are given. With `inherited`, subclasses and overriding methods carry it too.
 */
export function createAnnotation<Attributes = Record<string, unknown>>(
  name: string,
  options: { readonly inherited?: boolean } = {},
): Annotation<Attributes> {
  const decorator = bareOrCalled(EVERY_TARGET, (attributes: unknown = {}) =>
    annotate(EVERY_TARGET, { type: annotation, attributes }),
  );
  const annotation: AnnotationType = asAnnotation(decorator, {
    annotationName: name,
    annotationId: Symbol(name),
    inherited: options.inherited ?? false,
  });
  recordFor(annotation).site = new SourceSite();
  return annotation as Annotation<Attributes>;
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
export function Order(order: number): ClassOrMethodAnnotator {
  if (typeof order !== 'number') throw wrongArgument('@Order', order, 'a number');
  return annotate(['class', 'method'], { type: markers.order, attributes: order });
}
