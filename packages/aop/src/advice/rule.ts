import type { ProblemDraft, SourcePlace } from '@beanery/core';
import { exceptionFor } from '@beanery/core/spi';
import { appendTo } from '@beanery/support';
import { verdictOn, type Selector, type Subject } from '../pointcut/matcher';
import type { MethodModel } from '../pointcut/target';
import type { ArgumentsTest } from '../pointcut/verdict';
import type { AdviceOutline, Link } from './chain';

/** Where advice was written, for messages. */
export interface Origin {
  /** Such as `@Around Timing.time`. */
  readonly label: string;
  readonly bean?: string;
  readonly source?: SourcePlace;
}

/** Advice and its pointcut, in the one form that aspects, advisors and XML all come down to. */
export interface Rule {
  readonly origin: Origin;
  readonly select: Selector;
  /** The aspect or advisor. One that already advises an object's method is not applied to it again. */
  readonly identity: object;
  outline(): readonly AdviceOutline[];
  /** `undefined` while the aspect is being created. */
  links(): readonly Link[] | undefined;
  /** Compared from the left; lower is further out. */
  precedence(): readonly number[];
}

export interface Match {
  readonly rule: Rule;
  readonly method: MethodModel;
  readonly test: ArgumentsTest | undefined;
}

export function matchRules(rules: readonly Rule[], subject: Subject): Match[] {
  const matches: Match[] = [];
  for (const rule of rules) {
    const selection = rule.select(subject);
    if (selection === false) continue;
    for (const method of subject.target.methods) {
      const verdict = verdictOn(method, selection);
      if (verdict !== false) matches.push({ rule, method, test: verdict === true ? undefined : verdict });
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
    const [left, right] = [a.rule.precedence(), b.rule.precedence()];
    const differs = left.findIndex((value, index) => value !== right[index]);
    return differs < 0 ? 0 : left[differs] - right[differs];
  });
}

/** Whether the advice makes the call wait, which only a method that returns a promise can. */
export function makesCallWait(rule: Rule): boolean {
  return rule.outline().some(({ kind, isAsync }) => isAsync && (kind === 'around' || kind === 'before'));
}

/** One problem for each async advice that would turn synchronous methods into asynchronous ones. */
export function asyncAdviceProblems(matches: readonly Match[]): ProblemDraft[] {
  return [...groupBy(matches, ({ rule }) => rule)].flatMap(([rule, own]) => {
    if (!makesCallWait(rule)) return [];
    const labels = [...new Set(own.filter(({ method }) => !method.isAsync).map(({ method }) => method.label))];
    if (labels.length === 0) return [];
    const more = labels.length > MOST_NAMED ? ` and ${labels.length - MOST_NAMED} more` : '';
    return {
      code: 'async-advice',
      message:
        `${rule.origin.label} is async, but it matches methods that are not, ` +
        `whose callers would get a promise: ${labels.slice(0, MOST_NAMED).join(', ')}${more}.`,
      ...placeOf(rule.origin),
      fix: 'mark those methods async, or narrow the pointcut, as with && execution(async * *(..)).',
    };
  });
}

const MOST_NAMED = 20;

/** Throws the {@link asyncAdviceProblems}, if there are any. */
export function refuseAsyncAdvice(matches: readonly Match[]): void {
  const problems = asyncAdviceProblems(matches);
  if (problems.length > 0) throw exceptionFor(problems);
}

export function placeOf({ bean, source }: Origin): Pick<ProblemDraft, 'bean' | 'location'> {
  return { bean, location: source?.location };
}
