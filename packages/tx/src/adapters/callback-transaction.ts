import type { DatabaseTransaction, StatementRouter } from '../adapter';
import { IllegalTransactionStateException } from '../exceptions';

/** Only a signal to the library. No caller ever sees it. */
const ROLLBACK = new Error('The transaction manager asked for a rollback.');

/**
 * Begins a transaction in a library that runs one around a callback. The callback stays pending until the commit or
 * rollback, so the library itself gives the connection back. `prepare` runs first, inside the transaction.
 */
export function beginAroundCallback<Connection>(
  transact: (callback: (connection: Connection) => Promise<void>) => PromiseLike<unknown>,
  execute: (connection: Connection, sql: string) => PromiseLike<unknown>,
  prepare?: (connection: Connection) => unknown,
): Promise<DatabaseTransaction<Connection>> {
  return new Promise((resolve, reject) => {
    const hold = async (connection: Connection): Promise<void> => {
      await prepare?.(connection);
      await new Promise<void>((finish, fail) =>
        resolve({
          connection,
          execute: (sql) => execute(connection, sql),
          commit() {
            finish();
            return ended;
          },
          rollback() {
            fail(ROLLBACK);
            return ended.catch(() => undefined);
          },
        }),
      );
    };
    const ended = Promise.resolve(transact(hold));
    ended.catch(reject);
  });
}

/** A library's own transaction would take a second connection, or end the manager's behind its back. */
export function assertOutsideTransaction(router: StatementRouter<unknown>): void {
  if (router.isInTransaction()) refuseOwnTransaction();
}

export function refuseOwnTransaction(): never {
  throw new IllegalTransactionStateException(
    "The library's own transactions cannot be used here, on the client of a TransactionManager. " +
      "Use manager.run(work, { propagation: 'NESTED' }), or @Transactional.",
  );
}
