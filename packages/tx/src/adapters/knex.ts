import type { StatementRouter, TransactionAdapter } from '../adapter';
import { hasMethods, wrongDatabase } from './argument';
import { assertOutsideTransaction, beginAroundCallback } from './callback-transaction';
import { sqlNameOf } from './sql';

/** What {@link knexAdapter} needs of a `Knex`. */
export interface KnexDatabase {
  withUserParams(params: never): unknown;
  transaction(...args: never[]): unknown;
}

/** A `Knex` or one of its transactions. Every query that it builds is run by `client.runner`. */
interface Knex {
  readonly userParams: object;
  readonly executionPromise: Promise<unknown>;
  readonly client: {
    readonly dialect: string;
    readonly pool?: { readonly max: number };
    runner(builder: unknown): Runner;
    transaction(...args: unknown[]): unknown;
  };
  withUserParams(params: object): Knex;
  transaction(callback: (transaction: Knex) => Promise<void>, config: object): PromiseLike<unknown>;
  raw(sql: string): PromiseLike<unknown>;
  isCompleted(): boolean;
}

interface Runner {
  run(): Promise<unknown>;
  stream(...args: unknown[]): unknown;
  pipe(...args: unknown[]): unknown;
}

/** Runs transactions on Knex. The client is a second `Knex` on the same pool. */
export function knexAdapter<Database extends KnexDatabase>(database: Database): TransactionAdapter<Database> {
  if (!hasMethods(database, 'withUserParams', 'transaction')) throw wrongDatabase('knexAdapter', database, 'a Knex');
  const knex = database as unknown as Knex;
  return {
    maxConnections: knex.client.pool?.max,
    isPostgres: knex.client.dialect === 'postgresql',
    begin({ isolation, readOnly }) {
      const config = { isolationLevel: isolation && sqlNameOf(isolation).toLowerCase(), readOnly };
      return beginAroundCallback<Knex>(
        (callback) => knex.transaction(callback, config),
        (transaction, sql) => transaction.raw(sql),
        // Knex runs the callback even when BEGIN has failed. The error is then in this promise.
        (transaction) => transaction.isCompleted() && transaction.executionPromise,
      );
    },
    createClient: (router: StatementRouter<Knex>) => createClient(knex, router) as unknown as Database,
  };
}

function createClient(knex: Knex, router: StatementRouter<Knex>): Knex {
  const copy = knex.withUserParams(knex.userParams);
  const runnerOf = (builder: unknown, transaction: Knex = knex): Runner => transaction.client.runner(builder);
  copy.client.runner = (builder) => ({
    run: () => router.run((transaction) => runnerOf(builder, transaction).run()),
    stream: (...args) => runnerOf(builder, router.getConnection()).stream(...args),
    pipe: (...args) => runnerOf(builder, router.getConnection()).pipe(...args),
  });
  copy.client.transaction = (...args) => {
    assertOutsideTransaction(router);
    return knex.client.transaction(...args);
  };
  return copy;
}
