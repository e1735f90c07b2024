import { exceptionFor } from '@beanery/core/spi';
import { hasMethod, isAsyncFunction } from '@beanery/support';
import type { Callable, MethodModel } from '../pointcut/target';
import { ADVICE_KINDS, type AdviceKind } from './advice-kind';
import { stepFor, type AdviceOutline, type Link } from './chain';
import type {
  Advice,
  AfterAdvice,
  AfterReturningAdvice,
  MethodBeforeAdvice,
  MethodInterceptor,
  ThrowsAdvice,
} from './contracts';
import type { JoinPoint, MethodInvocation } from './join-point';

const METHOD_OF_KIND: Readonly<Record<AdviceKind, string>> = {
  around: 'invoke',
  before: 'before',
  after: 'after',
  afterReturning: 'afterReturning',
  afterThrowing: 'afterThrowing',
};

/** Lets one kind of advice stand where a {@link MethodInterceptor} is wanted. */
export abstract class AdviceInterceptor<A extends Advice> implements MethodInterceptor {
  /** @internal */
  abstract get kind(): AdviceKind;

  // A default value, unlike `?`, tells the container at run time that there is nothing to inject.
  constructor(public advice: A | undefined = undefined) {}

  setAdvice(advice: A): void {
    this.advice = advice;
  }

  invoke(invocation: MethodInvocation): unknown {
    const site = { method: invocation.method as MethodModel, beanName: invocation.beanName, logger: console };
    const step = stepFor(site, linkFor(this.advice, this.kind), () => invocation.proceed());
    return step(invocation.target, invocation.args);
  }
}

/** Adapts a {@link MethodBeforeAdvice}. */
export class MethodBeforeAdviceInterceptor extends AdviceInterceptor<MethodBeforeAdvice> {
  /** @internal */
  get kind(): AdviceKind {
    return 'before';
  }
}

/** Adapts an {@link AfterAdvice}. */
export class AfterAdviceInterceptor extends AdviceInterceptor<AfterAdvice> {
  /** @internal */
  get kind(): AdviceKind {
    return 'after';
  }
}

/** Adapts an {@link AfterReturningAdvice}. */
export class AfterReturningAdviceInterceptor extends AdviceInterceptor<AfterReturningAdvice> {
  /** @internal */
  get kind(): AdviceKind {
    return 'afterReturning';
  }
}

/** Adapts a {@link ThrowsAdvice}. */
export class ThrowsAdviceInterceptor extends AdviceInterceptor<ThrowsAdvice> {
  /** @internal */
  get kind(): AdviceKind {
    return 'afterThrowing';
  }
}

export function adviceKindsOf(candidate: unknown): AdviceKind[] {
  return ADVICE_KINDS.filter((kind) => hasMethod(candidate, METHOD_OF_KIND[kind]));
}

/** Says what kinds of advice the instances of a class will be, as far as its prototype tells. */
export function outlineOf(prototype: unknown): AdviceOutline[] {
  if (prototype instanceof AdviceInterceptor) return [{ kind: prototype.kind, isAsync: false }];
  return adviceKindsOf(prototype).length === 0 ? [{ kind: 'unknown', isAsync: false }] : linksOf(prototype);
}

/** Gives one link for each kind of advice that the object is. An adapter is replaced by what it adapts. */
export function linksOf(advice: unknown): Link[] {
  if (advice instanceof AdviceInterceptor && advice.invoke === AdviceInterceptor.prototype.invoke) {
    return [linkFor(advice.advice, advice.kind)];
  }
  const kinds = adviceKindsOf(advice);
  if (kinds.length === 0) throw badAdvice(advice, Object.values(METHOD_OF_KIND));
  // An interceptor is in charge of the whole call; any other such methods are its own helpers.
  return (kinds.includes('around') ? kinds.slice(0, 1) : kinds).map((kind) => linkFor(advice, kind));
}

function linkFor(advice: unknown, kind: AdviceKind): Link {
  const name = METHOD_OF_KIND[kind];
  if (!hasMethod(advice, name)) throw badAdvice(advice, [name]);
  const code = advice[name];
  return { kind, isAsync: isAsyncFunction(code), receiver: advice, code: withJoinPoint(kind, code) };
}

function withJoinPoint(kind: AdviceKind, code: Callable): Link['code'] {
  if (kind === 'around') return code;
  return function (this: unknown, { method, args, target }: JoinPoint, outcome?: unknown) {
    if (kind === 'afterReturning') return code.call(this, outcome, method, args, target);
    if (kind !== 'afterThrowing') return code.call(this, method, args, target);
    return code.length > 1 ? code.call(this, method, args, target, outcome) : code.call(this, outcome);
  };
}

function badAdvice(advice: unknown, names: readonly string[]): Error {
  return exceptionFor({
    code: 'bad-advice',
    message: advice === undefined || advice === null ? 'No advice is set.' : 'The advice has no method to call.',
    fix: `set as the advice an object with a method named ${names.join(' or ')}.`,
  });
}
