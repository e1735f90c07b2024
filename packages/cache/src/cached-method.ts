import type { ProceedingJoinPoint } from 'beanery';
import type { Transaction } from 'beanery/tx';
import { MethodRun } from './method-run';
import type { Operation } from './operation';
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
    private readonly isTransactional: boolean,
  ) {
    const { earlyEvictions, puts, evictions } = (this.#operations = operations);
    this.#onlyReads = earlyEvictions.length + puts.length + evictions.length === 0;
    this.#returnsPromise = isAsync || undefined;
  }

  invoke(call: ProceedingJoinPoint, transactions: readonly Transaction[]): unknown {
    return this.#onlyReads ? this.#read(0, call, transactions, undefined) : this.#invokeAndChange(call, transactions);
  }

  #invokeAndChange(call: ProceedingJoinPoint, transactions: readonly Transaction[]): unknown {
    const applying = (kind: keyof Operations): Operation[] =>
      this.#operations[kind].filter((operation) => operation.mayApplyTo(call));
    const puts = applying('puts');
    // A put needs the method to run, so there is nothing to read, and the result goes to those caches too.
    if (puts.length > 0) puts.push(...applying('reads'));
    const early = applying('earlyEvictions').map((each) => each.prepareEviction(call));
    // Until the commit, others can load the old value again. A read of this method is meant to refill the entry.
    const evictsAgain = this.isTransactional && this.#operations.reads.length === 0;
    const run = new MethodRun([
      ...(evictsAgain ? early : []),
      ...puts.map((each) => each.preparePut(call)),
      ...applying('evictions').map((each) => each.prepareEviction(call)),
    ]);
    return andThen(allOf(early.map((evict) => () => evict(undefined, false, transactions))), () => {
      const result = puts.length > 0 ? this.#proceed(call, run) : this.#read(0, call, transactions, run);
      return andThen(result, (value) =>
        andThen(run.applyChanges(value, isThenable(result), transactions), () => value),
      );
    });
  }

  /** Asks the cache at `index`, which on a miss asks the next one. The last one asks the method. */
  #read(
    index: number,
    call: ProceedingJoinPoint,
    transactions: readonly Transaction[],
    run: MethodRun | undefined,
  ): unknown {
    const { reads } = this.#operations;
    if (index === reads.length) return this.#proceed(call, run);
    const operation = reads[index];
    if (!operation.mayApplyTo(call)) return this.#read(index + 1, call, transactions, run);
    const key = operation.keyOf(call);
    const entry = operation.cache.peek(key, transactions);
    // Only a run can show whether this method's callers expect a promise, like those of the entry's maker.
    if (entry === undefined || (entry.wasPromised && this.#returnsPromise === undefined)) {
      return this.#load(index, key, call, transactions, run);
    }
    const value = operation.cache.readValue(entry);
    return this.#returnsPromise === true ? Promise.resolve(value) : value;
  }

  #load(
    index: number,
    key: string,
    call: ProceedingJoinPoint,
    transactions: readonly Transaction[],
    run = new MethodRun(),
  ): unknown {
    const operation = this.#operations.reads[index];
    const loader = {
      subject: operation.subject,
      ttl: operation.ttl,
      isAsync: this.#returnsPromise === true,
      run: () => this.#read(index + 1, call, transactions, run),
      shouldKeep: (result: unknown) => !run.isRolledBack && operation.shouldKeep(call, result),
    };
    return operation.cache.load(key, loader, transactions);
  }

  #proceed(call: ProceedingJoinPoint, run = new MethodRun()): unknown {
    const result = this.isTransactional ? run.proceedToTransaction(call) : call.proceed();
    // One plain result settles it, as the callers must then be ready for another.
    if (this.#returnsPromise !== false) this.#returnsPromise = isThenable(result);
    return result;
  }
}
