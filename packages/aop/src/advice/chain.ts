// @lazy-part weaving
import { types } from 'node:util';
import type { Logger } from '@beanery/core';
import { isThenable, type MemberName } from '@beanery/support';
import type { Callable } from '../pointcut/target';
import type { ArgumentsTest } from '../pointcut/verdict';
import type { AdviceKind } from './advice-kind';
import { Call, type JoinPoint, type Site, type Step } from './join-point';

/** What is known of a piece of advice before its aspect exists. */
export interface AdviceOutline {
  readonly kind: AdviceKind | 'unknown';
  readonly isAsync: boolean;
  /** The name of the aspect's method. */
  readonly name?: string;
}

/** One parameter of an advice method: the join point, the result or error, or a name that the pointcut binds. */
export type AdviceParameter = 'joinPoint' | 'outcome' | { readonly bound: string };

/** A piece of advice, ready to call. */
export interface Link extends AdviceOutline {
  readonly kind: AdviceKind;
  readonly receiver: unknown;
  /** `outcome` is the result or the error, for the kinds that receive one. */
  code(joinPoint: JoinPoint, outcome?: unknown): unknown;
  /** A call whose arguments fail this test skips the link. */
  readonly test?: ArgumentsTest;
  /** What `code` takes, if that is not the join point and then the outcome. */
  readonly parameters?: readonly AdviceParameter[];
  /** The advice runs only for a result or an error that passes this test. */
  readonly acceptsOutcome?: (outcome: unknown) => boolean;
}

export interface ChainSite extends Site {
  /** Holds the unadvised function. It is read at each call, as `super.method()` would, so a later spy is seen. */
  readonly holder: Readonly<Record<MemberName, Callable>>;
  readonly logger: Pick<Logger, 'error'>;
  /** Gives the proxy that stands before a target. It is absent where the target itself is woven. */
  readonly standInOf?: (target: object) => object;
}

/** Joins `links`, outermost first, out of closures. generated-chain.ts must behave the same. */
export function composeChain(site: ChainSite, links: readonly Link[]): Step {
  const { holder } = site;
  const { key } = site.method;
  return links.reduceRight<Step>(
    (next, link) => {
      const plain = stepFor(site, link, next);
      const step = mayBreakPromise(site, link) ? alwaysPromising(plain) : plain;
      const { test } = link;
      return test === undefined ? step : (target, args) => (test(args) ? step(target, args) : next(target, args));
    },
    (target, args) => holder[key].apply(target, args),
  );
}

export function stepFor(site: Omit<ChainSite, 'holder'>, link: Link, next: Step): Step {
  const { kind, receiver, code } = link;
  if (kind === 'around') return (target, args) => code.call(receiver, new Call(site, target, args, next));
  if (kind === 'before') {
    return (target, args) => {
      const pending = code.call(receiver, new Call(site, target, args));
      return pending === undefined ? next(target, args) : resumeAfter(pending, site, next, target, args);
    };
  }
  return (target, args) => {
    let result: unknown;
    try {
      result = next(target, args);
    } catch (error) {
      if (kind !== 'afterReturning') detach(runAfter(link, new Call(site, target, args), error), site);
      throw error;
    }
    if (isPromise(result)) return whenSettled(result, link, new Call(site, target, args));
    if (kind !== 'afterThrowing') detach(runAfter(link, new Call(site, target, args), result), site);
    return result;
  };
}

/** Whether the link could make an async method throw, or give a plain value. An async function does neither. */
export function mayBreakPromise({ method }: Site, { kind, isAsync }: Link): boolean {
  return method.isAsync && !(kind === 'around' && isAsync);
}

/** An async method rejects instead of throwing, and gives a promise even if advice answers in its place. */
function alwaysPromising(step: Step): Step {
  return (target, args) => {
    try {
      const result = step(target, args);
      return isThenable(result) ? result : Promise.resolve(result);
    } catch (error) {
      return Promise.reject(error);
    }
  };
}

/** Only a native promise counts, since a query builder has a `then` too. The first tests spare a call into C++. */
export function isPromise(value: unknown): value is Promise<unknown> {
  return typeof value === 'object' && value !== null && 'then' in value && types.isPromise(value);
}

function runAfter({ kind, receiver, code }: Link, call: JoinPoint, outcome: unknown): unknown {
  return kind === 'after' ? code.call(receiver, call) : code.call(receiver, call, outcome);
}

/** Continues the call when before advice has returned a value, which may be a promise to wait for. */
export function resumeAfter(
  pending: unknown,
  site: Omit<ChainSite, 'holder'>,
  next: Step,
  target: object,
  args: unknown[],
): unknown {
  if (isPromise(pending) && site.method.isAsync) return pending.then(() => next(target, args));
  detach(pending, site);
  return next(target, args);
}

export function whenSettled(promise: Promise<unknown>, link: Link, call: JoinPoint): Promise<unknown> {
  const onValue = (value: unknown): unknown => {
    const pending = runAfter(link, call, value);
    return isPromise(pending) ? pending.then(() => value) : value;
  };
  const onError = (error: unknown): unknown => {
    const pending = runAfter(link, call, error);
    if (!isPromise(pending)) throw error;
    return pending.then(() => Promise.reject(error));
  };
  const { kind } = link;
  return promise.then(kind === 'afterThrowing' ? undefined : onValue, kind === 'afterReturning' ? undefined : onError);
}

/** A synchronous method cannot wait for its advice's promise, and an unhandled rejection would end the process. */
export function detach(pending: unknown, { method, logger }: Omit<ChainSite, 'holder'>): void {
  if (!isPromise(pending)) return;
  pending.catch((error: unknown) => logger.error(`Advice on ${method.label} failed, and no caller awaits it.`, error));
}
