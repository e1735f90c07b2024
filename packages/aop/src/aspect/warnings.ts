import type { Class, ProblemDraft, ProblemRow } from '@beanery/core';
import { origins, type BeanInfo } from '@beanery/core/spi';
import { problemAbout } from '../advice/origin';
import { distinctRows, looksLikeParameter, type UnknownName } from './near-misses';
import type { BeanRule } from './rule-reader';

function warningAbout({ advice, expression }: BeanRule, code: string, text: string, fix: string): ProblemDraft {
  return { ...problemAbout(advice.origin, code, text, fix), excerpt: expression?.slice(0, 200) };
}

function listNames(unknown: readonly UnknownName[]): string {
  return [...new Set(unknown.map(({ pattern }) => pattern.text))].join(' or ');
}

function bindingFix(unknown: readonly UnknownName[]): string | undefined {
  if (!unknown.some(({ pattern }) => looksLikeParameter(pattern))) return undefined;
  return 'only a declared name is bound: declare it, as in { bind: { id: String } } or arg-names="id, audit:Audited".';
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

export function unknownReturnTypes(rule: BeanRule, labels: Iterable<string>): ProblemDraft {
  const text = 'asks for a return type, but none was emitted for some methods, so that pattern does not match them.';
  const fix = 'write * as the return type, or decorate the methods and compile with emitDecoratorMetadata.';
  return { ...warningAbout(rule, 'unknown-return-type', text, fix), nearMisses: [...labels].map((name) => ({ name })) };
}

export function methodMadeAccessor(rule: BeanRule, label: string): ProblemDraft {
  const text = `does not advise ${label}, since a decorator has turned that method into an accessor.`;
  const fix = 'remove that decorator and bind the method in the constructor, or exclude the method from the pointcut.';
  return warningAbout(rule, 'unadvisable-member', text, fix);
}

export function annotationOnClass(
  rule: BeanRule,
  { name, type, definition }: BeanInfo,
  annotation: string,
): ProblemDraft {
  const text = `looks for @${annotation} on methods only, but ${origins.simpleNameOf(type as Class)} has it on the class.`;
  const fix = `put @${annotation} on the methods, or add || @within(${annotation}) to the pointcut.`;
  return { ...warningAbout(rule, 'annotation-on-class', text, fix), bean: name, location: definition.source?.location };
}

export function neverAdvised(rule: BeanRule, bean: BeanInfo, { name, location }: ProblemRow): ProblemDraft {
  const text = `does not advise ${name}, since aspects, advisors, post-processors and @Bean methods are never advised.`;
  const fix = 'move the method to an ordinary bean, or remove its annotation.';
  return { ...warningAbout(rule, 'never-advised', text, fix), bean: bean.name, location };
}

export function createdTooEarly(rule: BeanRule, beanNames: readonly string[]): ProblemDraft {
  const names = beanNames.map((name) => `'${name}'`).join(', ');
  const text = `does not advise ${names}, which had to be created before it.`;
  return warningAbout(rule, 'created-before-advisor', text, 'inject them with lazy(...), or narrow the pointcut.');
}
