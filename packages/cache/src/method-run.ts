import { AsyncLocal, type ProceedingJoinPoint } from 'beanery';
import { activeTransactions, type Transaction } from 'beanery/tx';
import type { PreparedChange } from './operation';
import { allOf } from './steps';

const currentRun = new AsyncLocal<MethodRun>();

/**
 * One call on its way from the cache to the method and back. The cache surrounds `@Transactional`, and so cannot see
 * a transaction that the method begins. A second advice, inside that transaction, reports to this object.
 */
export class MethodRun {
  #transactions: readonly Transaction[] = [];

  constructor(private readonly changes: PreparedChange[] = []) {}

  /** The advice inside `@Transactional`. It hands the puts and evictions to the method's own transaction. */
  static async proceedInTransaction(call: ProceedingJoinPoint): Promise<unknown> {
    // It is missing if an aspect in between has left the caller's async context.
    const run = currentRun.get() ?? new MethodRun();
    run.#transactions = activeTransactions();
    const result = await call.proceed();
    await run.applyChanges(result, true, run.#transactions);
    return result;
  }

  /** A method that calls `setRollbackOnly()` returns normally, with a result that was never committed. */
  get isRolledBack(): boolean {
    return this.#transactions.some((transaction) => transaction.isRolledBack);
  }

  /** Calls a `@Transactional` method. */
  proceedToTransaction(call: ProceedingJoinPoint): unknown {
    return currentRun.run(this, () => call.proceed());
  }

  /** Applies the changes that have not been applied yet. */
  applyChanges(result: unknown, wasPromised: boolean, transactions: readonly Transaction[]): Promise<void> | void {
    return allOf(this.changes.splice(0).map((change) => () => change(result, wasPromised, transactions)));
  }
}
