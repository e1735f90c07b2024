import type { StatementRouter, TransactionAdapter } from '../adapter';
import { hasMethods, wrongDatabase } from './argument';
import { beginAroundCallback } from './callback-transaction';
import { transactionModes } from './sql';

/** What {@link pgliteAdapter} needs of a `PGlite`. */
export interface PgliteDatabase {
  query(...args: never[]): Promise<unknown>;
  sql(...args: never[]): Promise<unknown>;
  exec(sql: string): Promise<unknown>;
  transaction(callback: (transaction: unknown) => Promise<void>): Promise<unknown>;
}

/** The client of {@link pgliteAdapter}, as in `PgliteClient<PGlite>`. */
export type PgliteClient<Database extends PgliteDatabase> = Pick<Database, 'query' | 'sql' | 'exec'>;

type Method = 'query' | 'sql' | 'exec';
type Connection = Record<Method, (...args: unknown[]) => Promise<unknown>>;

/** Runs transactions on PGlite. It has one connection, so transactions and lone statements take turns. */
export function pgliteAdapter<Database extends PgliteDatabase>(
  pglite: Database,
): TransactionAdapter<PgliteClient<Database>> {
  if (!isPglite(pglite)) throw wrongDatabase('pgliteAdapter', pglite, 'a PGlite');
  return {
    maxConnections: 1,
    isPostgres: true,
    begin(settings) {
      const modes = transactionModes(settings);
      return beginAroundCallback<Connection>(
        (callback) => pglite.transaction((transaction) => callback(transaction as Connection)),
        (connection, sql) => connection.exec(sql),
        (connection) => modes !== '' && connection.exec(`SET TRANSACTION${modes}`),
      );
    },
    createClient(router: StatementRouter<Connection>) {
      const routed =
        (method: Method) =>
        (...args: unknown[]) =>
          router.run((connection) => (connection ?? (pglite as Connection))[method](...args));
      return { query: routed('query'), sql: routed('sql'), exec: routed('exec') };
    },
  };
}

export function isPglite(value: unknown): value is PgliteDatabase {
  return hasMethods(value, 'query', 'sql', 'exec', 'transaction');
}
