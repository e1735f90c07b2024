import { exceptionFor } from '@beanery/core/spi';
import { hasMethod } from '@beanery/support';
import { pointcut as everyMethod } from '../pointcut/builder';
import type { Pointcut, PointcutSource } from '../pointcut/contracts';
import { AspectJExpressionPointcut } from '../pointcut/tree-pointcut';
import type { Advice, Advisor } from './contracts';

/** The advice and order that the built-in advisors share. Each can be set by property or by setter. */
export abstract class AbstractPointcutAdvisor implements Advisor {
  /** Advice with a lower order runs further out. */
  order?: number;

  constructor(public advice?: Advice) {}

  abstract getPointcut(): Pointcut;

  getAdvice(): Advice {
    if (this.advice !== undefined) return this.advice;
    throw exceptionFor({ code: 'bad-advice', message: 'The advisor has no advice.', fix: 'set its advice.' });
  }

  setAdvice(advice: Advice): void {
    this.advice = advice;
  }

  getOrder(): number | undefined {
    return this.order;
  }

  setOrder(order: number): void {
    this.order = order;
  }
}

/** Pairs advice with any pointcut. Without one, it applies to every method. */
export class DefaultPointcutAdvisor extends AbstractPointcutAdvisor {
  pointcut: PointcutSource;

  constructor(advice?: Advice);
  constructor(pointcut: PointcutSource, advice: Advice);
  constructor(...args: [Advice?] | [PointcutSource, Advice]) {
    super(args.length === 2 ? args[1] : args[0]);
    this.pointcut = args.length === 2 ? args[0] : everyMethod;
  }

  getPointcut(): Pointcut {
    return typeof this.pointcut === 'string' ? new AspectJExpressionPointcut(this.pointcut) : this.pointcut;
  }

  setPointcut(pointcut: PointcutSource): void {
    this.pointcut = pointcut;
  }
}

/** Pairs advice with a pointcut expression. */
export class AspectJExpressionPointcutAdvisor extends AbstractPointcutAdvisor {
  // Default values, unlike `?`, tell the container at run time that there is nothing to inject.
  constructor(
    public expression: string | undefined = undefined,
    advice: Advice | undefined = undefined,
  ) {
    super(advice);
  }

  getPointcut(): AspectJExpressionPointcut {
    return new AspectJExpressionPointcut(this.expression);
  }

  getExpression(): string | undefined {
    return this.expression;
  }

  setExpression(expression: string): void {
    this.expression = expression;
  }
}

/** It also works on a class's prototype. */
export function isAdvisor(candidate: unknown): candidate is Advisor {
  return hasMethod(candidate, 'getAdvice') && hasMethod(candidate, 'getPointcut');
}
