import type { ProblemDraft } from '@beanery/core';
import { exceptionFor } from '@beanery/core/spi';
import { appendTo } from '@beanery/support';
import type { Binder, BoundValues } from '../pointcut/bound-values';
import { verdictOn, type Selector, type Subject } from '../pointcut/matcher';
import type { MethodModel } from '../pointcut/target';
import type { ArgumentsTest } from '../pointcut/verdict';
import type { AdviceOutline, Link } from './chain';
import { problemAbout, type Origin } from './origin';

/**
 * Gives the advice of one rule. Woven classes and proxies keep it for as long as they live,
 * so it must not refer to the weaver or to any of its indexes.
 */
export interface AdviceSource {
  readonly origin: Origin;
  /** The aspect or advisor bean. It is empty outside a container. */
  readonly beanName: string;
  /** The aspect or advisor. One that already advises an object's method is not applied to it again. */
  readonly identity: object;
  outline(): readonly AdviceOutline[];
  /** Gives `undefined` while the aspect is being created. */
  links(): readonly Link[] | undefined;
  /** The numbers are compared from the left, and the lower one is further out. */
  precedence(): readonly number[];
}

/** Advice and its pointcut, in the one form that aspects, advisors and XML all come down to. */
export interface Rule {
  readonly advice: AdviceSource;
  readonly select: Selector;
  /** It is present if the pointcut binds parameters. */
  readonly bind?: Binder;
}

/** One piece of advice on one method. */
export interface Match {
  readonly advice: AdviceSource;
  readonly method: MethodModel;
  readonly test: ArgumentsTest | undefined;
  readonly values: BoundValues | undefined;
}

/** Matches the rules against `methods`, which by default are those of the subject that can be advised. */
export function matchRules(rules: readonly Rule[], subject: Subject, methods?: readonly MethodModel[]): Match[] {
  const matches: Match[] = [];
  for (const { advice, select, bind } of rules) {
    const selection = select(subject);
    if (selection === false) continue;
    for (const method of methods ?? subject.target.methods) {
      const verdict = verdictOn(method, selection);
      if (verdict === false) continue;
      matches.push({ advice, method, test: verdict === true ? undefined : verdict, values: bind?.(subject, method) });
    }
  }
  return matches;
}

export function groupBy<Key>(matches: readonly Match[], keyOf: (match: Match) => Key): Map<Key, Match[]> {
  const groups = new Map<Key, Match[]>();
  for (const match of matches) appendTo(groups, keyOf(match), match);
  return groups;
}

export function outermostFirst(matches: readonly Match[]): Match[] {
  return matches.toSorted((a, b) => {
    const [left, right] = [a.advice.precedence(), b.advice.precedence()];
    const differs = left.findIndex((value, index) => value !== right[index]);
    return differs < 0 ? 0 : left[differs] - right[differs];
  });
}

/** Whether the advice makes the call wait, which only a method that returns a promise can. */
export function makesCallWait(advice: AdviceSource): boolean {
  return advice.outline().some(({ kind, isAsync }) => isAsync && (kind === 'around' || kind === 'before'));
}

const MOST_NAMED = 20;

/** Gives one problem for each async advice that would turn synchronous methods into asynchronous ones. */
export function asyncAdviceProblems(matches: readonly Match[]): ProblemDraft[] {
  return [...groupBy(matches, ({ advice }) => advice)].flatMap(([advice, own]) => {
    if (!makesCallWait(advice)) return [];
    const labels = [...new Set(own.filter(({ method }) => !method.isAsync).map(({ method }) => method.label))];
    if (labels.length === 0) return [];
    const more = labels.length > MOST_NAMED ? ` and ${labels.length - MOST_NAMED} more` : '';
    const text =
      'is async, but it matches methods that are not, ' +
      `whose callers would get a promise: ${labels.slice(0, MOST_NAMED).join(', ')}${more}.`;
    const fix = 'mark those methods async, or narrow the pointcut, as with && execution(async * *(..)).';
    return problemAbout(advice.origin, 'async-advice', text, fix);
  });
}

/** Throws the {@link asyncAdviceProblems}, if there are any. */
export function refuseAsyncAdvice(matches: readonly Match[]): void {
  const problems = asyncAdviceProblems(matches);
  if (problems.length > 0) throw exceptionFor(problems);
}
