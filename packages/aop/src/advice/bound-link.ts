import type { BoundValues } from '../pointcut/bound-values';
import type { AdviceParameter, ChainSite, Link } from './chain';

/**
 * Gives a link that is called like any other, and passes its advice the declared parameters.
 * Advice that declares none is returned as it is, so that it pays nothing for them.
 */
export function withParameters(link: Link, values: BoundValues | undefined, site: ChainSite): Link {
  const { parameters, acceptsOutcome } = link;
  const filled = parameters === undefined ? link.code : passing(parameters, link.code, values, site);
  if (acceptsOutcome === undefined) return filled === link.code ? link : { ...link, code: filled };
  return {
    ...link,
    code(call, outcome) {
      return acceptsOutcome(outcome) ? filled.call(this, call, outcome) : undefined;
    },
  };
}

function passing(
  parameters: readonly AdviceParameter[],
  code: Link['code'],
  values: BoundValues | undefined,
  { standInOf = (target) => target }: ChainSite,
): Link['code'] {
  const readers = parameters.map((parameter): Link['code'] => {
    if (parameter === 'joinPoint') return (call) => call;
    if (parameter === 'outcome') return (_, outcome) => outcome;
    const read = values?.get(parameter.bound);
    return ({ target, args }) => read?.(target, args, standInOf);
  });
  return function (this: unknown, call, outcome) {
    return Reflect.apply(
      code,
      this,
      readers.map((read) => read(call, outcome)),
    );
  };
}
