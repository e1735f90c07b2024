import type { AnnotationType, Class } from '@beanery/core';

/** A method that can be advised. */
export interface Method {
  /** A method that a symbol names has the symbol's description in brackets. */
  readonly name: string;
  /** The class whose body holds the code that runs; `Object` for a method of an object literal. */
  readonly declaringClass: Class;
  /** Whether it is `async`, or its emitted return type is `Promise`. */
  readonly isAsync: boolean;
  /**
   * The types that the compiler emitted. There are none for an undecorated method, or without
   * `emitDecoratorMetadata`.
   */
  readonly parameterTypes: readonly Class[] | undefined;
  /** Gives the attributes of an annotation on the method itself. */
  getAnnotation<Attributes>(annotation: AnnotationType<Attributes>): Attributes | undefined;
}

/** Chooses classes. It is asked once for each. */
export interface ClassFilter {
  matches(targetClass: Class): boolean;
}

/** Chooses methods. It is asked once for each class and method, without `args`. */
export interface MethodMatcher {
  matches(method: Method, targetClass: Class, args?: readonly unknown[]): boolean;
  /** `true` has each call of a chosen method tested again, with its `args`. */
  isRuntime?(): boolean;
}

/** Chooses where advice applies: the methods that pass the matcher, in the classes that pass the filter. */
export interface Pointcut {
  getClassFilter(): ClassFilter;
  getMethodMatcher(): MethodMatcher;
}

/** An expression, something built from `pointcut`, or a {@link Pointcut} of your own. */
export type PointcutSource = string | Pointcut;
