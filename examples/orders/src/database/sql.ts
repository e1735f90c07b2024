import { AsyncLocalStorage } from 'node:async_hooks';
import { Component } from 'beanery';
import { Database, type Query } from './database';

interface Transaction {
  readonly query: Query;
  readonly afterCommit: (() => void)[];
  /** Of the nested calls that rejected. */
  readonly failures: unknown[];
  runningCalls: number;
  hasEnded: boolean;
}

/** Runs each statement in the transaction of the call that it comes from, or by itself if there is none. */
@Component()
export class Sql {
  // Not a request-scoped bean: a request may run two transactions at once, and a job has no request.
  readonly #running = new AsyncLocalStorage<Transaction>();

  constructor(private readonly database: Database) {}

  async query<Row>(statement: string, parameters?: unknown[]): Promise<Row[]> {
    return (this.#current() ?? this.database).query<Row>(statement, parameters);
  }

  /** Joins the caller's transaction, or begins one. */
  async inTransaction<T>(work: () => Promise<T>): Promise<T> {
    const outer = this.#current();
    if (outer === undefined) return this.#begin(work);
    outer.runningCalls++;
    try {
      return await work();
    } catch (error) {
      outer.failures.push(error);
      throw error;
    } finally {
      outer.runningCalls--;
    }
  }

  /** Runs `action` outside the caller's transaction once that has committed, or now if there is none. */
  afterCommit(action: () => void): void {
    const transaction = this.#current();
    if (transaction === undefined) action();
    else transaction.afterCommit.push(action);
  }

  async #begin<T>(work: () => Promise<T>): Promise<T> {
    const afterCommit: (() => void)[] = [];
    const result = await this.database.transaction((query) =>
      this.#runIn({ query, afterCommit, failures: [], runningCalls: 0, hasEnded: false }, work),
    );
    for (const action of afterCommit) {
      try {
        action();
      } catch (error) {
        // The work is saved, so its caller must not hear that it failed.
        console.error('An action after a commit failed.', error);
      }
    }
    return result;
  }

  async #runIn<T>(transaction: Transaction, work: () => Promise<T>): Promise<T> {
    try {
      const result = await this.#running.run(transaction, work);
      // Half of a nested call's writes must not be committed, even if its caller has caught the error.
      const { failures, runningCalls } = transaction;
      if (failures.length > 0) throw new Error('Rolled back, because a nested call failed.', { cause: failures[0] });
      if (runningCalls > 0) throw new Error('Rolled back, because a nested call was not awaited.');
      return result;
    } finally {
      transaction.hasEnded = true;
    }
  }

  #current(): Transaction | undefined {
    const transaction = this.#running.getStore();
    // By now its connection may be serving another request.
    if (transaction?.hasEnded)
      throw new Error('The transaction has ended. Await all work that a @Transactional method starts.');
    return transaction;
  }
}
