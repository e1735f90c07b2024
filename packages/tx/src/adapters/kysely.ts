import type { StatementRouter, TransactionAdapter } from '../adapter';
import { hasMethods, wrongDatabase } from './argument';
import { assertOutsideTransaction, beginAroundCallback, refuseOwnTransaction } from './callback-transaction';
import { adoptPool, type PoolOption } from './pool-option';
import { sqlNameOf } from './sql';

/** What {@link kyselyAdapter} needs of a `Kysely`. */
export interface KyselyDatabase<Client> {
  withoutPlugins(): Client;
  transaction(): unknown;
}

/** A `Kysely` or one of its transactions. */
interface Kysely {
  readonly introspection: unknown;
  getExecutor(): Executor;
  withoutPlugins(): Kysely;
  transaction(): TransactionBuilder;
  startTransaction(): unknown;
  connection(): unknown;
  destroy(): Promise<void>;
}

interface TransactionBuilder {
  setIsolationLevel(level: string): TransactionBuilder;
  setAccessMode(mode: string): TransactionBuilder;
  execute(callback: (transaction: Kysely) => Promise<void>): Promise<unknown>;
}

interface Executor {
  readonly adapter: Record<'supportsTransactionalDdl' | 'supportsReturning' | 'supportsMultipleConnections', boolean>;
  readonly plugins: readonly unknown[];
  compileQuery(node: object, queryId: object): unknown;
  provideConnection(consumer: (connection: Connection) => Promise<unknown>): Promise<unknown>;
  stream(...args: unknown[]): AsyncIterable<unknown>;
}

interface Connection {
  executeQuery(...args: unknown[]): Promise<unknown>;
}

/** Runs transactions on Kysely. The client is a second `Kysely` on the same pool, with the same plugins. */
export function kyselyAdapter<Client>(
  database: KyselyDatabase<Client>,
  options: PoolOption = {},
): TransactionAdapter<Client> {
  if (!hasMethods(database, 'getExecutor', 'transaction')) throw wrongDatabase('kyselyAdapter', database, 'a Kysely');
  const poolSize = adoptPool('kyselyAdapter', options);
  const kysely = database as unknown as Kysely;
  const { adapter } = kysely.getExecutor();
  return {
    maxConnections: adapter.supportsMultipleConnections === false ? 1 : poolSize,
    // Of Kysely's dialects, only PostgreSQL has both.
    isPostgres: adapter.supportsTransactionalDdl && adapter.supportsReturning,
    begin({ isolation, readOnly }) {
      let builder = kysely.transaction();
      if (isolation !== undefined) builder = builder.setIsolationLevel(sqlNameOf(isolation).toLowerCase());
      if (readOnly) builder = builder.setAccessMode('read only');
      return beginAroundCallback<Kysely>((callback) => builder.execute(callback), executeSql);
    },
    createClient: (router: StatementRouter<Kysely>) => createClient(kysely, router) as Client,
  };
}

/** Runs a query that has already been through the plugins. */
function execute(target: Kysely, ...args: unknown[]): Promise<unknown> {
  return target.getExecutor().provideConnection((connection) => connection.executeQuery(...args));
}

function executeSql(target: Kysely, sql: string): Promise<unknown> {
  const node = { kind: 'RawNode', sqlFragments: [sql], parameters: [] };
  return execute(target, target.getExecutor().compileQuery(node, { queryId: sql }));
}

/** A `Kysely` whose driver has one connection, which hands each query to the real one. */
function createClient(kysely: Kysely, router: StatementRouter<Kysely>): Kysely {
  const executor = kysely.getExecutor();
  const connection = {
    executeQuery: (...args: unknown[]) => router.run((transaction) => execute(transaction ?? kysely, ...args)),
    streamQuery: (...args: unknown[]) =>
      (router.getConnection() ?? kysely)
        .withoutPlugins()
        .getExecutor()
        .stream(...args),
  };
  const driver = {
    init: async () => undefined,
    acquireConnection: async () => connection,
    releaseConnection: async () => undefined,
    beginTransaction: async () => refuseOwnTransaction(),
    destroy: () => kysely.destroy(),
  };
  const dialect = {
    createDriver: () => driver,
    createQueryCompiler: () => executor,
    // Otherwise Kysely would queue the client's queries, and one from the pool would block a transaction's.
    createAdapter: () => Object.create(executor.adapter, { supportsMultipleConnections: { value: true } }) as unknown,
    createIntrospector: () => kysely.introspection,
  };
  // `kysely` itself may be of a subclass whose constructor takes other arguments.
  const KyselyClass = kysely.withoutPlugins().constructor as new (config: object) => Kysely;
  const client = new KyselyClass({ dialect, plugins: executor.plugins });
  for (const method of ['transaction', 'startTransaction', 'connection'] as const) {
    Object.assign(client, {
      [method]() {
        assertOutsideTransaction(router);
        return kysely[method]();
      },
    });
  }
  return client;
}
