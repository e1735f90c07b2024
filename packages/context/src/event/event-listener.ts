import type { AnnotationType, Class, ListenerAnnotator, MethodAnnotator } from '@beanery/core';
import {
  annotate,
  asAnnotation,
  assertKnownOptions,
  bareOrCalled,
  builtInAnnotation,
  type DecoratorFunction,
} from '@beanery/core/spi';
import { isPlainObject } from '@beanery/support';
import { assertClasses } from '../decorators/arguments';

/** The options of {@link EventListener}. */
export interface EventListenerOptions<Event = never> {
  /** A function of the event, or an expression such as `'#event.total > 100'`. */
  readonly condition?: string | ((event: Event) => boolean);
  /** Is called in place of the listener. `deliver` tests the condition and calls the listener, whenever it is called. */
  readonly dispatch?: (deliver: () => void | Promise<void>) => unknown;
}

/** The ways to write {@link EventListener}. */
export interface EventListenerDecorator
  extends MethodAnnotator, AnnotationType<EventListenerOptions & { readonly type: Class | undefined }> {
  <Event>(type: Class<Event>, options?: EventListenerOptions<Event>): ListenerAnnotator<Event>;
  (options?: EventListenerOptions): MethodAnnotator;
}

export interface ListenerDeclaration extends EventListenerOptions {
  readonly type: Class | undefined;
}

export const EVENT_LISTENER = builtInAnnotation<ListenerDeclaration>('EventListener');

function eventListener(...args: unknown[]): DecoratorFunction {
  const [type, options = {}] = args.length === 0 || isPlainObject(args[0]) ? [undefined, args[0]] : args;
  if (args.length > 0 && !isPlainObject(args[0])) assertClasses('@EventListener', [type]);
  assertKnownOptions('@EventListener', options as object, ['condition', 'dispatch']);
  return annotate(['method'], { type: EVENT_LISTENER, attributes: { ...(options as object), type } });
}

/**
 * Calls the method with each event of the given class, or of its parameter's emitted type, subclasses included.
 * `@Order` places it. As in Spring, an event that it returns is published in turn.
 */
export const EventListener = asAnnotation(
  bareOrCalled(['method'], eventListener),
  EVENT_LISTENER,
) as EventListenerDecorator;
