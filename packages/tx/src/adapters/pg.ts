import type { DatabaseTransaction, StatementRouter, TransactionAdapter, TransactionSettings } from '../adapter';
import { hasMethods, wrongDatabase } from './argument';
import { transactionModes } from './sql';

/* eslint-disable @typescript-eslint/ban-ts-comment */
/** The client of {@link pgAdapter}: the `query` method of pg's `Pool`. */
/** @ts-ignore Only the users of pg have its types installed. */
export type PgClient = Pick<import('pg').Pool, 'query'>;
/* eslint-enable @typescript-eslint/ban-ts-comment */

/** What {@link pgAdapter} needs of pg's `Pool`. */
export interface PgPool {
  readonly totalCount: number;
  readonly options: { readonly max?: number };
  connect(): Promise<unknown>;
}

export interface Queryable {
  query(...args: unknown[]): Promise<unknown>;
}

export interface PoolClient extends Queryable {
  on(event: 'error', listener: () => void): unknown;
  off(event: 'error', listener: () => void): unknown;
  release(destroy?: boolean): void;
}

type Pool = PgPool & Queryable & { connect(callback: (error: unknown, client: PoolClient) => void): void };

/** Runs transactions on a `Pool` of pg. */
export function pgAdapter(pool: PgPool): TransactionAdapter<PgClient> {
  // A lone Client is refused, because independent calls would share its transaction.
  if (!isPgPool(pool)) throw wrongDatabase('pgAdapter', pool, 'a Pool of pg');
  return {
    maxConnections: pool.options.max,
    isPostgres: true,
    begin: (settings) => begin(pool, settings),
    createClient: (router: StatementRouter<Queryable>) =>
      ({ query: (...args: unknown[]) => query(pool, router, args) }) as PgClient,
  };
}

export function isPgPool(value: unknown): value is Pool {
  return hasMethods(value, 'connect', 'query') && 'totalCount' in (value as object);
}

/** The pool does not listen to a connection that it has lent, and an `error` event that nobody hears ends the process. */
export function ignoreLostConnection(): void {}

/** This and the commit use pg's callbacks, because every promise costs more once async calls are tracked. */
function begin(pool: Pool, settings: TransactionSettings): Promise<PgTransaction> {
  return new Promise((resolve, reject) =>
    pool.connect((error, client) => {
      if (error) return reject(error);
      const transaction = new PgTransaction(client);
      transaction.send(`BEGIN${transactionModes(settings)}`, () => resolve(transaction), reject);
    }),
  );
}

class PgTransaction implements DatabaseTransaction<Queryable> {
  constructor(readonly connection: PoolClient) {
    connection.on('error', ignoreLostConnection);
  }

  execute(sql: string): Promise<unknown> {
    return this.connection.query(sql);
  }

  commit(): Promise<void> {
    return new Promise((resolve, reject) => this.send('COMMIT', () => resolve(this.#release(false)), reject));
  }

  rollback(): Promise<void> {
    return this.execute('ROLLBACK').then(
      () => this.#release(false),
      () => this.#release(true),
    );
  }

  /** After a failure it rolls back, which shows whether the connection can be used again. */
  send(sql: string, onSuccess: () => void, onFailure: (error: unknown) => void): void {
    void this.connection.query(sql, (error: unknown) =>
      error ? this.rollback().finally(() => onFailure(error)) : onSuccess(),
    );
  }

  #release(isBroken: boolean): void {
    this.connection.off('error', ignoreLostConnection);
    this.connection.release(isBroken);
  }
}

function query(pool: Queryable, router: StatementRouter<Queryable>, args: unknown[]): unknown {
  // pg returns a cursor or a stream itself, at once.
  if (hasMethods(args[0], 'submit')) return (router.getConnection() ?? pool).query(...args);

  const last = args.at(-1);
  if (typeof last !== 'function') return router.run((connection) => (connection ?? pool).query(...args));

  // pg itself would run the callback in the async context, and so the transaction, of whoever opened the connection.
  const callback = last as (error: unknown, result?: unknown) => void;
  (query(pool, router, args.slice(0, -1)) as Promise<unknown>).then((result) => callback(undefined, result), callback);
  return undefined;
}
