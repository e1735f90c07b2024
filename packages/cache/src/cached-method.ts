import type { Logger, ProceedingJoinPoint } from 'beanery';
import { mayHaveCommitted, type Transaction } from 'beanery/tx';
import type { Operation, PreparedChange } from './operation';
import { allOf, andThen, isThenable } from './steps';

/** The cache annotations of one method, each kind in source order. */
export interface Operations {
  readonly earlyEvictions: readonly Operation[];
  readonly reads: readonly Operation[];
  readonly puts: readonly Operation[];
  readonly evictions: readonly Operation[];
}

/** Runs the calls of one method of one bean, in Spring's order: early evictions, reads, the method, puts, evictions. */
export class CachedMethod {
  readonly #operations: Operations;
  readonly #onlyReads: boolean;
  /** A method that is not declared async may still return a promise. That shows only once it has run. */
  #returnsPromise: boolean | undefined;

  constructor(
    operations: Operations,
    isAsync: boolean,
    private readonly logger: Logger,
  ) {
    const { earlyEvictions, puts, evictions } = (this.#operations = operations);
    this.#onlyReads = earlyEvictions.length + puts.length + evictions.length === 0;
    this.#returnsPromise = isAsync || undefined;
  }

  invoke(call: ProceedingJoinPoint, transactions: readonly Transaction[]): unknown {
    return this.#onlyReads ? this.#read(0, call, transactions) : this.#invokeAndChange(call, transactions);
  }

  #invokeAndChange(call: ProceedingJoinPoint, transactions: readonly Transaction[]): unknown {
    const applying = (kind: keyof Operations): Operation[] =>
      this.#operations[kind].filter((operation) => operation.mayApplyTo(call));
    const puts = applying('puts');
    // A put needs the method to run, so there is nothing to read, and the result goes to those caches too.
    if (puts.length > 0) puts.push(...applying('reads'));
    const before = applying('earlyEvictions').map((each) => each.prepareEviction(call, transactions));
    const after = [
      ...puts.map((each) => each.preparePut(call, transactions)),
      ...applying('evictions').map((each) => each.prepareEviction(call, transactions)),
    ];
    return andThen(allOf(before.map((each) => () => each.apply(undefined, false))), () => {
      const result = puts.length > 0 ? this.#proceed(call) : this.#read(0, call, transactions);
      const isPromised = isThenable(result);
      const finish = (value: unknown): unknown =>
        andThen(allOf(after.map((each) => () => each.apply(value, isPromised))), () => value);
      return isPromised ? Promise.resolve(result).then(finish, (error) => this.#fail(error, after)) : finish(result);
    });
  }

  async #fail(error: unknown, changes: readonly PreparedChange[]): Promise<never> {
    try {
      if (mayHaveCommitted(error)) await allOf(changes.map((each) => each.discardOldEntry));
    } catch (evictionError) {
      this.logger.error('An eviction failed, after a commit whose outcome is unknown.', evictionError);
    }
    throw error;
  }

  /** Asks the cache at `index`, which on a miss asks the next one. The last one asks the method. */
  #read(index: number, call: ProceedingJoinPoint, transactions: readonly Transaction[]): unknown {
    const { reads } = this.#operations;
    if (index === reads.length) return this.#proceed(call);
    const operation = reads[index];
    if (!operation.mayApplyTo(call)) return this.#read(index + 1, call, transactions);
    const key = operation.keyOf(call);
    const entry = operation.cache.peek(key, transactions);
    // Only a run can show whether this method's callers expect a promise, like those of the entry's maker.
    if (entry === undefined || (entry.wasPromised && this.#returnsPromise === undefined)) {
      return this.#load(index, key, call, transactions);
    }
    const value = operation.cache.readValue(entry);
    return this.#returnsPromise === true ? Promise.resolve(value) : value;
  }

  #load(index: number, key: string, call: ProceedingJoinPoint, transactions: readonly Transaction[]): unknown {
    const operation = this.#operations.reads[index];
    const loader = {
      subject: operation.subject,
      ttl: operation.ttl,
      isAsync: this.#returnsPromise === true,
      run: () => this.#read(index + 1, call, transactions),
      shouldKeep: (result: unknown) => operation.shouldKeep(call, result),
    };
    return operation.cache.load(key, loader, transactions);
  }

  #proceed(call: ProceedingJoinPoint): unknown {
    const result = call.proceed();
    // One plain result settles it, as the callers must then be ready for another.
    if (this.#returnsPromise !== false) this.#returnsPromise = isThenable(result);
    return result;
  }
}
