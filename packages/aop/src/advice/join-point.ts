import type { AnnotationType } from '@beanery/core';
import type { Method } from '../pointcut/contracts';
import type { MethodModel } from '../pointcut/target';

/** One call of an advised method. */
export interface JoinPoint<Target = object> {
  /** The object that the method runs on; never a proxy. */
  readonly target: Target;
  readonly args: unknown[];
  /** Empty outside a container. */
  readonly beanName: string;
  readonly method: Method;
  /** The attributes of an annotation on the method, or else on the target's class or the declaring class. */
  getAnnotation<Attributes>(annotation: AnnotationType<Attributes>): Attributes | undefined;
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

/** Generated chains make objects with these four fields and this prototype too. */
export class Call implements JoinPoint {
  declare readonly target: object;
  declare readonly args: unknown[];
  declare readonly beanName: string;
  declare readonly method: MethodModel;

  constructor(site: Site, target: object, args: unknown[]) {
    this.target = target;
    this.args = args;
    this.beanName = site.beanName;
    this.method = site.method;
  }

  getAnnotation<Attributes>(annotation: AnnotationType<Attributes>): Attributes | undefined {
    return this.method.getAnnotationInScope(annotation);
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

/** It holds the next step and no position, which is why `proceed` can be repeated. */
export class ProceedingCall extends Call implements MethodInvocation {
  readonly #next: Step;

  constructor(site: Site, target: object, args: unknown[], next: Step) {
    super(site, target, args);
    this.#next = next;
  }

  proceed(args?: readonly unknown[]): unknown {
    return this.#next(this.target, args === undefined ? this.args : checkArguments(args));
  }
}

export function checkArguments(args: unknown): unknown[] {
  if (!Array.isArray(args)) throw new TypeError('proceed() takes the arguments as one array, as in proceed([id]).');
  return args;
}
