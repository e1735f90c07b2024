import type { ProblemDraft, ProblemRow } from '@beanery/core';
import { placeOf } from '../advice/rule';
import type { Catalog } from '../pointcut/catalog';
import { compilePointcut, verdictOn, type Subject } from '../pointcut/matcher';
import { leavesOf } from '../pointcut/tree';
import { distinctRows, looksLikeParameter, type UnknownName } from './near-misses';
import type { BeanRule } from './rule-reader';

function warningAbout(rule: BeanRule, code: string, text: string, fix: string): ProblemDraft {
  const { origin, expression } = rule;
  return { code, message: `${origin.label} ${text}`, ...placeOf(origin), excerpt: expression?.slice(0, 200), fix };
}

function listNames(unknown: readonly UnknownName[]): string {
  return [...new Set(unknown.map(({ pattern }) => pattern.text))].join(' or ');
}

function bindingFix(unknown: readonly UnknownName[]): string | undefined {
  if (!unknown.some(({ pattern }) => looksLikeParameter(pattern))) return undefined;
  return 'a pointcut binds no parameters: write a type, an annotation or *, and read args, target or getAnnotation() of the join point.';
}

export function unmatched(rule: BeanRule, unknown: readonly UnknownName[], nearMisses: ProblemRow[]): ProblemDraft {
  const reason = unknown.length === 0 ? '' : `: nothing in this context is named ${listNames(unknown)}`;
  const fix = bindingFix(unknown) ?? 'correct the pointcut, or remove the advice.';
  return { ...warningAbout(rule, 'unmatched-pointcut', `matches no method${reason}.`, fix), nearMisses };
}

export function unknownNames(rule: BeanRule, unknown: readonly UnknownName[]): ProblemDraft {
  const text = `uses a name that means nothing in this context: ${listNames(unknown)}.`;
  const fix = bindingFix(unknown) ?? 'correct the name, or remove that part.';
  const nearMisses = distinctRows(unknown.flatMap((name) => name.nearMisses));
  return { ...warningAbout(rule, 'unknown-pointcut-name', text, fix), nearMisses };
}

export function unadvisableMembers(rule: BeanRule, nearMisses: ProblemRow[]): ProblemDraft {
  const text = 'does not advise some members that carry its annotation.';
  const fix = 'make them ordinary methods, or remove the annotation from them.';
  return { ...warningAbout(rule, 'unadvisable-member', text, fix), nearMisses };
}

/** The methods for which the pointcut's answer hangs on a return type that the compiler did not emit. */
export function unknownReturnTypes(rule: BeanRule, subjects: () => Subject[], catalog: Catalog): ProblemDraft[] {
  if (!leavesOf(rule.tree).some((leaf) => leaf.kind === 'execution' && leaf.returnType.kind !== 'any')) return [];
  const ifTheyMatched = compilePointcut(rule.tree, catalog, true);
  const labels = subjects().flatMap((subject) => {
    const [actual, possible] = [rule.select(subject), ifTheyMatched(subject)];
    if (actual === possible) return [];
    return subject.target.methods
      .filter((method) => Boolean(verdictOn(method, actual)) !== Boolean(verdictOn(method, possible)))
      .filter((method) => method.returnType === undefined)
      .map(({ label }) => label);
  });
  if (labels.length === 0) return [];
  const text = 'asks for a return type, but none was emitted for some methods, so that pattern does not match them.';
  const fix = 'write * as the return type, or decorate the methods and compile with emitDecoratorMetadata.';
  const nearMisses = [...new Set(labels)].map((name) => ({ name }));
  return [{ ...warningAbout(rule, 'unknown-return-type', text, fix), nearMisses }];
}

export function createdTooEarly(rule: BeanRule, beanNames: readonly string[]): ProblemDraft {
  const names = beanNames.map((name) => `'${name}'`).join(', ');
  const text = `does not advise ${names}, which had to be created before it.`;
  return warningAbout(rule, 'created-before-advisor', text, 'inject them with lazy(...), or narrow the pointcut.');
}
