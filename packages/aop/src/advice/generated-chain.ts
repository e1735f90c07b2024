import { generate } from '@beanery/support';
import type { AdviceKind } from './advice-kind';
import { detach, isPromise, mayBreakPromise, resumeAfter, whenSettled, type ChainSite, type Link } from './chain';
import { Call, type Step } from './join-point';

const MOST_WRITTEN_ARGUMENTS = 32;

/**
 * Prints what `composeChain` builds from closures. Closures share one source, so V8 sees every advice of the process
 * at each of their calls and inlines none. The text here depends only on the links' kinds and positions.
 */
export function generateChain(site: ChainSite, links: readonly Link[]): Step {
  const { holder, method } = site;
  const constants: Record<string, unknown> = {
    ...{ site, holder, key: method.key, Call },
    ...{ detach, isPromise, resumeAfter, whenSettled },
  };
  const steps = links.map((link, i) => {
    const { receiver, code, test } = link;
    Object.assign(constants, {
      [`link${i}`]: link,
      [`receiver${i}`]: receiver,
      [`code${i}`]: code,
      [`test${i}`]: test,
    });
    const body = bodyOf(link.kind, i);
    const isGuarded = mayBreakPromise(site, link);
    return `
      ${isGuarded ? `const run${i} = (target, args) => { ${body} };` : ''}
      const step${i} = (target, args) => {
        ${test === undefined ? '' : `if (!test${i}(args)) return step${i + 1}(target, args);`}
        ${isGuarded ? alwaysPromising(i) : body}
      };`;
  });
  const last = `const step${links.length} = (target, args) => ${invocation(method.fixedParameterCount)};`;
  return generate('advice', constants, [...steps, last, 'return step0;'].join('\n'));
}

/** V8 inlines a call with its arguments written out, but not one that spreads an array. */
function invocation(usualCount: number): string {
  const spread = 'holder[key].apply(target, args)';
  // A function's `length` can be redefined as anything.
  if (!Number.isInteger(usualCount) || usualCount > MOST_WRITTEN_ARGUMENTS) return spread;
  const usual = Array.from({ length: usualCount }, (_, index) => `, args[${index}]`).join('');
  return `args.length === ${usualCount} ? holder[key].call(target${usual}) : ${spread}`;
}

function bodyOf(kind: AdviceKind, i: number): string {
  const next = `step${i + 1}`;
  if (kind === 'around') return `return code${i}.call(receiver${i}, new Call(site, target, args, ${next}));`;
  if (kind === 'before') {
    return `
      const pending = code${i}.call(receiver${i}, new Call(site, target, args));
      return pending === undefined ? ${next}(target, args) : resumeAfter(pending, site, ${next}, target, args);`;
  }
  const runAfter = (outcome: string): string => `
    const pending = code${i}.call(receiver${i}, new Call(site, target, args)${kind === 'after' ? '' : `, ${outcome}`});
    if (pending !== undefined) detach(pending, site);`;
  return `
    let result;
    try {
      result = ${next}(target, args);
    } catch (error) {
      ${kind === 'afterReturning' ? '' : runAfter('error')}
      throw error;
    }
    if (isPromise(result)) return whenSettled(result, link${i}, new Call(site, target, args));
    ${kind === 'afterThrowing' ? '' : runAfter('result')}
    return result;`;
}

function alwaysPromising(i: number): string {
  return `
    try {
      const result = run${i}(target, args);
      return typeof result?.then === 'function' ? result : Promise.resolve(result);
    } catch (error) {
      return Promise.reject(error);
    }`;
}
