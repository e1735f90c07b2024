import type { Class } from '@beanery/core';
import { hasMethod } from '@beanery/support';
import type { ClassFilter, MethodMatcher, Pointcut, PointcutSource } from './contracts';
import { parsePointcut } from './parser';
import { malformedPointcut } from './scanner';
import { matchesAnyMethod, matchesMethod, mayTestArguments } from './standalone';
import type { PointcutSyntax } from './tree';

/** A method, or just its name. */
export type MethodOrName = string | { readonly name: string };

/** The pointcuts whose structure Beanery can see, and so check and explain. */
export abstract class TreePointcut implements Pointcut, ClassFilter, MethodMatcher {
  /** @internal */
  abstract get syntax(): PointcutSyntax;

  getClassFilter(): ClassFilter {
    return this;
  }

  getMethodMatcher(): MethodMatcher {
    return this;
  }

  /** Whether any method of the class can match. */
  matches(targetClass: Class): boolean;
  /** Whether the method can match, or with `args`, whether that call does. */
  matches(method: MethodOrName, targetClass: Class, args?: readonly unknown[]): boolean;
  matches(first: Class | MethodOrName, targetClass?: Class, args?: readonly unknown[]): boolean {
    if (targetClass === undefined) return matchesAnyMethod(this.syntax, first as Class);
    return matchesMethod(this.syntax, targetClass, typeof first === 'string' ? first : first.name, args);
  }

  isRuntime(): boolean {
    return mayTestArguments(this.syntax);
  }
}

/** A pointcut written in the expression language. A malformed expression is refused as it is set. */
export class AspectJExpressionPointcut extends TreePointcut {
  #expression: string | undefined;
  #syntax: PointcutSyntax | undefined;

  // A default value, unlike `?`, tells the container at run time that there is nothing to inject.
  constructor(expression: string | undefined = undefined) {
    super();
    if (expression !== undefined) this.expression = expression;
  }

  get expression(): string | undefined {
    return this.#expression;
  }

  set expression(expression: string) {
    if (typeof expression !== 'string') throw notAPointcut(expression);
    this.#syntax = parsePointcut(expression);
    this.#expression = expression;
  }

  /** @internal */
  get syntax(): PointcutSyntax {
    if (this.#syntax === undefined) throw malformedPointcut('The pointcut has no expression.', 'set its expression.');
    return this.#syntax;
  }

  getExpression(): string | undefined {
    return this.expression;
  }

  setExpression(expression: string): void {
    this.expression = expression;
  }
}

export function syntaxOf(source: PointcutSource): PointcutSyntax {
  if (typeof source === 'string') return { kind: 'text', expression: source };
  if (source instanceof TreePointcut && !overridesMatching(source)) return source.syntax;
  if (!isPointcut(source)) throw notAPointcut(source);
  return { kind: 'custom', pointcut: source };
}

/** Gives the expression, if the pointcut was written as one. */
export function expressionOf(source: PointcutSource): string | undefined {
  if (typeof source === 'string') return source;
  return source instanceof AspectJExpressionPointcut ? source.expression : undefined;
}

export function isPointcut(value: unknown): value is Pointcut {
  return hasMethod(value, 'getClassFilter') && hasMethod(value, 'getMethodMatcher');
}

function overridesMatching(pointcut: TreePointcut): boolean {
  const names = ['matches', 'getClassFilter', 'getMethodMatcher'] as const;
  return names.some((name) => pointcut[name] !== TreePointcut.prototype[name]);
}

function notAPointcut(value: unknown): Error {
  return malformedPointcut(
    `Expected a pointcut, but found ${value === undefined || value === null ? value : `a value of type ${typeof value}`}.`,
    'give an expression, something built from `pointcut`, or an object with getClassFilter and getMethodMatcher.',
  );
}
