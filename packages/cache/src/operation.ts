import type { Transaction } from 'beanery/tx';
import { CacheException } from './errors';
import type { Formulas, Invocation } from './formulas';
import type { NamedCache } from './named-cache';
import { allOf } from './steps';
import type { Entry } from './stores/store';

/** A put or an eviction that waits for the method's result. */
export type PreparedChange = (
  result: unknown,
  wasPromised: boolean,
  transactions: readonly Transaction[],
) => Promise<void> | void;

/** One cache annotation on one method, bound to its cache. */
export class Operation {
  constructor(
    /** Names it in an error, as in `@Cacheable on Users.find()`. */
    readonly subject: string,
    readonly cache: NamedCache,
    readonly ttl: number | undefined,
    private readonly formulas: Formulas,
    private readonly allEntries: boolean,
  ) {}

  /** Whether the condition holds. One that needs the result is taken to hold until there is one. */
  mayApplyTo(call: Invocation): boolean {
    const { condition } = this.formulas;
    return condition === undefined || condition.needsResult || Boolean(condition.evaluate(call));
  }

  keyOf(call: Invocation, result?: unknown): string {
    const { key } = this.formulas;
    if (key === undefined) return this.cache.codec.keyOfArguments(call.args, this.subject);
    const chosen = key.evaluate(call, result);
    if (chosen !== undefined && chosen !== null) return this.cache.codec.keyOf(chosen, this.subject);
    throw new CacheException({
      code: 'bad-cache-key',
      message: `${this.subject} has a key that is ${chosen}, as it is when a property is misspelt.`,
      fix: 'make the key give a value, or exclude such calls with a condition.',
    });
  }

  shouldKeep(call: Invocation, result: unknown): boolean {
    return !this.formulas.unless?.evaluate(call, result);
  }

  prepareEviction(call: Invocation): PreparedChange {
    return this.#prepare(call, () => undefined);
  }

  preparePut(call: Invocation): PreparedChange {
    return this.#prepare(call, (result, wasPromised) =>
      this.shouldKeep(call, result) ? this.cache.entryOf(result, wasPromised, this.subject) : undefined,
    );
  }

  /** The key is worked out now if it can be, before the method can change its arguments or anything else. */
  #prepare(call: Invocation, entryOf: (result: unknown, wasPromised: boolean) => Entry | undefined): PreparedChange {
    const { cache, ttl } = this;
    const { key: keyFormula, condition } = this.formulas;
    const isKeyKnown = !keyFormula?.needsResult && !condition?.needsResult;
    const keyFor = (result?: unknown): string | undefined => (this.allEntries ? undefined : this.keyOf(call, result));
    const knownKey = isKeyKnown ? keyFor() : undefined;
    return (result, wasPromised, transactions) => {
      if (condition?.needsResult && !condition.evaluate(call, result)) return undefined;
      const key = isKeyKnown ? knownKey : keyFor(result);
      let entry: Entry | undefined;
      // The method has replaced what the old entry says, so that goes even if the new value is refused.
      return allOf([
        () => void (entry = entryOf(result, wasPromised)),
        () => cache.change({ key, entry, ttl }, transactions),
      ]);
    };
  }
}
