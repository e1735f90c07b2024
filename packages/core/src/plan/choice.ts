import type { QualifierValue } from '../api/annotation-type';
import type { BeanModule } from '../api/bean-module';
import type { ChoiceReason } from '../api/description';
import type { Key } from '../api/keys';
import { NONE, type BeanNode } from './bean-node';

/** A request for beans. */
export interface Query {
  readonly key: Key;
  /** How the key is written at the point, if not by its own name. */
  readonly alias?: string;
  readonly qualifiers?: readonly QualifierValue[];
  /** The field's name, which decides last. */
  readonly preferredName?: string;
  /** The bean that asks. It is its own last resort, and is left out of its own lists. */
  readonly asker?: BeanNode;
  /** The module whose private beans it sees. Default: that of `asker`. */
  readonly module?: BeanModule;
  /** Falls back on the private beans of every module, as a test may. */
  readonly reachesPrivate?: boolean;
}

/** The answer to a {@link Query} for one bean. */
export class Choice {
  /** How many beans the choice was, or could not be, made among. */
  readonly count: number;
  readonly #pool: readonly BeanNode[];
  readonly #excluded: BeanNode | undefined;

  /** `pool` is shared and may grow, so it is not copied. `excluded` is a member of it that is no candidate. */
  constructor(
    /** Absent when there are no candidates, or no single best one. */
    readonly node: BeanNode | undefined,
    readonly reason?: ChoiceReason | 'fallback',
    pool: readonly BeanNode[] = NONE,
    excluded?: BeanNode,
  ) {
    this.#pool = pool;
    this.#excluded = excluded;
    this.count = pool.length - (excluded === undefined ? 0 : 1);
  }

  get isAmbiguous(): boolean {
    return this.node === undefined && this.count > 1;
  }

  /** Gives the first `most` candidates, in registration order. */
  candidates(most = Infinity): BeanNode[] {
    const count = Math.min(most, this.count);
    return this.#pool
      .slice(0, count + 1)
      .filter((node) => node !== this.#excluded)
      .slice(0, count);
  }
}
