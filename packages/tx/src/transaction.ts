import type { Isolation } from './definition';

/** How a transaction ended. It is `'UNKNOWN'` if the connection failed in the commit, which may have succeeded. */
export type TransactionOutcome = 'COMMITTED' | 'ROLLED_BACK' | 'UNKNOWN';

/**
 * A transaction, or the part of one that a `NESTED` call began. Callbacks run in the order in which they were added,
 * and are awaited before the call that began the transaction returns. A rolled-back `NESTED` call loses its callbacks.
 */
export interface Transaction {
  /** The whole transaction. It is this object itself, except in a `NESTED` call. */
  readonly root: Transaction;
  /** `undefined` for the database's default. */
  readonly isolation: Isolation | undefined;
  /** How the whole transaction ended, or `undefined` while it is open. */
  readonly outcome: TransactionOutcome | undefined;
  /** Whether this part, or one around it, has been rolled back. */
  readonly isRolledBack: boolean;
  /** Whether a failure, or `setRollbackOnly()`, has left this part no way to commit. */
  readonly isRollbackOnly: boolean;
  /** Runs `callback` inside the transaction, just before the commit. If it fails, the transaction is rolled back. */
  beforeCommit(callback: () => unknown): void;
  /** Runs `callback` outside the transaction after the commit, or now if that is past. A failure is only logged. */
  afterCommit(callback: () => unknown): void;
  /** Like `afterCommit`, but for any outcome. With `first` it runs before those without, as a cache's eviction must. */
  afterCompletion(callback: (outcome: TransactionOutcome) => unknown, options?: { readonly first?: boolean }): void;
}
