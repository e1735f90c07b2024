import { canGenerateCode } from '@beanery/support';
import { withParameters } from './bound-link';
import { composeChain, type ChainSite, type Link } from './chain';
import { generateChain } from './generated-chain';
import type { Step } from './join-point';
import { outermostFirst, type Match } from './rule';

// Generating a chain costs about as much as it saves on this many calls.
const CALLS_BEFORE_GENERATING = 1000;

/** The advice on one method of one bean. It is composed on the first call, and generated once calls are many. */
export class AdvisedMethod {
  readonly #site: ChainSite;
  readonly #matches: readonly Match[];
  #links: readonly Link[] = [];
  #chain: Step | undefined;
  #calls = 0;

  constructor(site: ChainSite, matches: readonly Match[]) {
    this.#site = site;
    this.#matches = matches;
  }

  run(target: object, args: unknown[]): unknown {
    if (this.#chain === undefined) return this.#compose()(target, args);
    if (++this.#calls === CALLS_BEFORE_GENERATING) {
      // This is written only once, so that V8 treats it as a constant and inlines through it.
      this.run = canGenerateCode() ? generateChain(this.#site, this.#links) : this.#chain;
    }
    return this.#chain(target, args);
  }

  #compose(): Step {
    // The links are fetched before sorting, since an aspect may give its order only once it exists.
    const linksOf = new Map(this.#matches.map(({ advice }) => [advice, advice.links()]));
    this.#links = outermostFirst(this.#matches).flatMap(({ advice, test, values }) =>
      (linksOf.get(advice) ?? []).map((link) => ({ ...withParameters(link, values, this.#site), test })),
    );
    const chain = composeChain(this.#site, this.#links);
    // A call made on the way to creating an aspect goes without that aspect, and such a chain is not kept.
    if (![...linksOf.values()].includes(undefined)) this.#chain = chain;
    return chain;
  }
}
