// @lazy-part weaving
// Answers a pointcut's own questions, outside any container.
import type { Class } from '@beanery/core';
import { Catalog, memoize } from './catalog';
import { linkPointcut } from './link';
import { compilePointcut, verdictOn } from './matcher';
import { targetOfClass } from './target';
import { leavesOf, type PointcutSyntax } from './tree';
import type { Verdict } from './verdict';

const verdictsOf = memoize((syntax: PointcutSyntax) => {
  const select = compilePointcut(linkPointcut(syntax), new Catalog());
  return memoize((type: Class): Map<string, Verdict> => {
    const target = targetOfClass(type);
    const selection = select({ target, beanName: undefined });
    return new Map(target.methods.map((method) => [method.name, verdictOn(method, selection)]));
  });
});

export function matchesAnyMethod(syntax: PointcutSyntax, type: Class): boolean {
  return [...verdictsOf(syntax)(type).values()].some(Boolean);
}

/** Without `args`, a method matches if some call of it could. */
export function matchesMethod(syntax: PointcutSyntax, type: Class, name: string, args?: readonly unknown[]): boolean {
  const verdict = verdictsOf(syntax)(type).get(name) ?? false;
  return typeof verdict === 'boolean' ? verdict : args === undefined || verdict(args);
}

export function mayTestArguments(syntax: PointcutSyntax): boolean {
  return leavesOf(linkPointcut(syntax)).some((leaf) => {
    if (leaf.kind === 'custom') return leaf.pointcut.getMethodMatcher().isRuntime?.();
    return leaf.kind === 'args' || (leaf.kind === 'execution' && leaf.parameters.join() !== '..');
  });
}
