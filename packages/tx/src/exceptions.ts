import { shareAcrossCopies } from 'beanery';

/** The base of the errors that a {@link TransactionManager} throws. The database's own errors are never wrapped. */
export class TransactionException extends Error {
  override name = 'TransactionException';
}

/** The call needs a transaction that it does not have, or has one that it cannot use. */
export class IllegalTransactionStateException extends TransactionException {
  override name = 'IllegalTransactionStateException';
}

/** The call returned normally, but its work had to be rolled back. `cause` is the failure that it did not pass on. */
export class UnexpectedRollbackException extends TransactionException {
  override name = 'UnexpectedRollbackException';
}

/** The transaction ran past its `timeout`, and was rolled back. */
export class TransactionTimedOutException extends TransactionException {
  override name = 'TransactionTimedOutException';
}

/** The call needs a second connection, and the pool has none that its own callers do not hold. */
export class PoolExhaustedException extends IllegalTransactionStateException {
  override name = 'PoolExhaustedException';
}

shareAcrossCopies('beanery/tx', {
  TransactionException,
  IllegalTransactionStateException,
  UnexpectedRollbackException,
  TransactionTimedOutException,
  PoolExhaustedException,
});
