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

export function isPgPool(value: unknown): value is PgPool & Queryable {
  return hasMethods(value, 'connect', 'query') && 'totalCount' in (value as object);
}

/** The pool does not listen to a connection that it has lent, and an `error` event that nobody hears ends the process. */
export function ignoreLostConnection(): void {}

async function begin(pool: PgPool, settings: TransactionSettings): Promise<PgTransaction> {
  const transaction = new PgTransaction((await pool.connect()) as PoolClient);
  try {
    await transaction.execute(`BEGIN${transactionModes(settings)}`);
    return transaction;
  } catch (error) {
    await transaction.rollback();
    throw error;
  }
}

class PgTransaction implements DatabaseTransaction<Queryable> {
  constructor(readonly connection: PoolClient) {
    connection.on('error', ignoreLostConnection);
  }

  execute(sql: string): Promise<unknown> {
    return this.connection.query(sql);
  }

  commit(): Promise<unknown> {
    return this.execute('COMMIT').then(
      () => this.#release(false),
      async (error) => {
        // This shows whether the connection can be used again, as it can after a serialization failure.
        await this.rollback();
        throw error;
      },
    );
  }

  rollback(): Promise<unknown> {
    return this.execute('ROLLBACK').then(
      () => this.#release(false),
      () => this.#release(true),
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
