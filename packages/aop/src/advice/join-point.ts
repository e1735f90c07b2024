import type { AnnotationType } from '@beanery/core';
import type { Method } from '../pointcut/contracts';
import type { MethodModel } from '../pointcut/target';

/** One call of an advised method. */
export interface JoinPoint<Target = object> {
  /** The object that the method runs on. It is never a proxy. */
  readonly target: Target;
  readonly args: unknown[];
  /** It is empty outside a container. */
  readonly beanName: string;
  /** `label`, such as `Orders.place`, and `location`, which is `file:line` for a decorated method, are for messages. */
  readonly method: Method & { readonly label: string; readonly location: string | undefined };
  /** Gives the attributes of an annotation on the method, or else on the target's class or the declaring class. */
  getAnnotation<Attributes>(annotation: AnnotationType<Attributes>): Attributes | undefined;
  /** As {@link getAnnotation}, but gives every use there, in source order. */
  getAnnotations<Attributes>(annotation: AnnotationType<Attributes>): Attributes[];
}

/** What around advice receives. */
export interface ProceedingJoinPoint<Target = object> extends JoinPoint<Target> {
  /** Runs the inner advice and the method, with `args` if they are given. Call it any number of times, or never. */
  proceed(args?: readonly unknown[]): unknown;
}

/** What a `MethodInterceptor` receives. The getters are Spring's names for the properties. */
export interface MethodInvocation<Target = object> extends ProceedingJoinPoint<Target> {
  getMethod(): Method;
  getArguments(): unknown[];
  getThis(): Target;
}

/** Runs what is left of a chain. */
export type Step = (target: object, args: unknown[]) => unknown;

/** The advised method of one bean. */
export interface Site {
  readonly method: MethodModel;
  readonly beanName: string;
}

/**
 * It holds the next step and no position, which is why `proceed` can be repeated. One class serves every chain and
 * every kind of advice, so that advice which is shared by many methods still sees one shape.
 */
export class Call implements MethodInvocation {
  declare readonly target: object;
  declare readonly args: unknown[];
  declare readonly beanName: string;
  declare readonly method: MethodModel;
  readonly #next: Step;

  constructor(site: Site, target: object, args: unknown[], next: Step = refuseToProceed) {
    this.target = target;
    this.args = args;
    this.beanName = site.beanName;
    this.method = site.method;
    this.#next = next;
  }

  proceed(args?: readonly unknown[]): unknown {
    return this.#next(this.target, args === undefined ? this.args : checkArguments(args));
  }

  getAnnotation<Attributes>(annotation: AnnotationType<Attributes>): Attributes | undefined {
    return this.method.getAnnotationInScope(annotation);
  }

  getAnnotations<Attributes>(annotation: AnnotationType<Attributes>): Attributes[] {
    return this.method.getAnnotationsInScope(annotation);
  }

  getMethod(): Method {
    return this.method;
  }

  getArguments(): unknown[] {
    return this.args;
  }

  getThis(): object {
    return this.target;
  }
}

function refuseToProceed(): never {
  throw new TypeError('Only around advice can call proceed(). Other advice just returns, and the call goes on.');
}

function checkArguments(args: unknown): unknown[] {
  if (!Array.isArray(args)) throw new TypeError('proceed() takes the arguments as one array, as in proceed([id]).');
  return args;
}
