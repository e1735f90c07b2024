import type { Token } from '@beanery/core';
import { builtInToken } from '@beanery/core/spi';
import type { Method, Pointcut } from '../pointcut/contracts';
import type { MethodInvocation } from './join-point';

/** Surrounds a call. What it returns is the call's result. */
export interface MethodInterceptor {
  invoke(invocation: MethodInvocation): unknown;
}

/** Runs before a call, and stops it by throwing. */
export interface MethodBeforeAdvice {
  before(method: Method, args: unknown[], target: object): unknown;
}

/** Runs when a call has returned or thrown, or its promise has settled. */
export interface AfterAdvice {
  after(method: Method, args: unknown[], target: object): unknown;
}

/** Runs when a call has returned, or its promise is fulfilled. It cannot replace the value. */
export interface AfterReturningAdvice {
  afterReturning(returnValue: unknown, method: Method, args: unknown[], target: object): unknown;
}

/** Runs when a call has thrown, or its promise is rejected. As in Spring, it declares one parameter or all four. */
export interface ThrowsAdvice {
  afterThrowing:
    ((error: unknown) => unknown) | ((method: Method, args: unknown[], target: object, error: unknown) => unknown);
}

/** Advice is recognised by its method names. One object may be several kinds at once. */
export type Advice = MethodInterceptor | MethodBeforeAdvice | AfterAdvice | AfterReturningAdvice | ThrowsAdvice;

/** Advice and where it applies. A bean with both methods is applied to all other beans. */
export interface Advisor {
  getPointcut(): Pointcut;
  getAdvice(): Advice;
  /** Advice with a lower order runs further out. Without an answer, `@Order` decides. */
  getOrder?(): number | undefined;
}
/** Declares the type of a `@Bean` method that returns an {@link Advisor}. */
export const Advisor: Token<Advisor> = builtInToken('Advisor');

/** Spring's name for an {@link Advisor} that has a pointcut, as all have here. */
export type PointcutAdvisor = Advisor;
