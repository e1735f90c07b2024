import type { DatabaseTransaction, StatementRouter, TransactionAdapter, TransactionSettings } from '../adapter';
import { hasMethods, wrongDatabase } from './argument';
import { refuseOwnTransaction } from './callback-transaction';
import { sqlNameOf } from './sql';

/** What {@link typeOrmAdapter} needs of a `DataSource`. */
export interface TypeOrmDataSource<EntityManager> {
  readonly manager: EntityManager;
  createQueryRunner(): unknown;
}

interface DataSource {
  readonly options: { readonly type: string };
  readonly driver: { readonly master?: { readonly options?: { readonly max?: number } } };
  manager: unknown;
  createQueryRunner(mode?: string): QueryRunner;
  createEntityManager(): unknown;
}

/** TypeORM's wrapper of one connection, which it takes from the pool on first use. */
interface QueryRunner {
  query(...args: unknown[]): Promise<unknown>;
  stream(...args: unknown[]): Promise<unknown>;
  connect(): Promise<unknown>;
  startTransaction(isolation?: string): Promise<void>;
  commitTransaction(): Promise<void>;
  rollbackTransaction(): Promise<void>;
  release(): Promise<void>;
}

/** Runs transactions on a `DataSource` of TypeORM. The client is an `EntityManager`, whose repositories follow it. */
export function typeOrmAdapter<EntityManager>(
  database: TypeOrmDataSource<EntityManager>,
): TransactionAdapter<EntityManager> {
  const dataSource = database as unknown as DataSource;
  // The drivers for SQLite have a single runner, so independent calls would share its transaction.
  if (
    !hasMethods(dataSource, 'createQueryRunner') ||
    dataSource.createQueryRunner() === dataSource.createQueryRunner()
  ) {
    throw wrongDatabase('typeOrmAdapter', database, 'a DataSource with a pool of connections');
  }
  return {
    // A DataSource has no pool until it is initialised.
    get maxConnections() {
      return dataSource.driver.master?.options?.max;
    },
    isPostgres: dataSource.options.type === 'postgres',
    begin: (settings) => begin(dataSource.createQueryRunner(), settings),
    createClient: (router: StatementRouter<QueryRunner>) => createClient(dataSource, router) as EntityManager,
  };
}

async function begin(
  runner: QueryRunner,
  { isolation, readOnly }: TransactionSettings,
): Promise<DatabaseTransaction<QueryRunner>> {
  const rollback = async (): Promise<void> => {
    // A subscriber that throws keeps TypeORM from sending the ROLLBACK, and the pool must not get an open transaction.
    await runner
      .rollbackTransaction()
      .catch(() => runner.query('ROLLBACK'))
      .finally(() => runner.release());
  };
  const abandon = async (error: unknown): Promise<never> => {
    await Promise.allSettled([rollback()]);
    throw error;
  };
  try {
    await runner.startTransaction(isolation && sqlNameOf(isolation));
    if (readOnly) await runner.query('SET TRANSACTION READ ONLY');
  } catch (error) {
    return abandon(error);
  }
  return {
    connection: runner,
    execute: (sql) => runner.query(sql),
    commit: () => runner.commitTransaction().then(() => runner.release(), abandon),
    rollback,
  };
}

/** TypeORM asks its data source for a runner for each operation. Within a transaction, this one gives a stand-in. */
function createClient(dataSource: DataSource, router: StatementRouter<QueryRunner>): unknown {
  const queryOnPool = (args: unknown[]): Promise<unknown> => {
    const runner = dataSource.createQueryRunner();
    return runner.query(...args).finally(() => runner.release());
  };
  const routed = Object.create(dataSource) as DataSource;
  routed.createQueryRunner = (mode) => {
    const runner = dataSource.createQueryRunner(mode);
    const { connect, query, stream } = runner;
    if (!router.isInTransaction()) {
      // It keeps its own connection. The router only fails it if suspended callers hold the whole pool.
      return Object.assign(runner, { query: (...args: unknown[]) => router.run(() => query.apply(runner, args)) });
    }
    const refuse = async (): Promise<never> => refuseOwnTransaction();
    return Object.assign(runner, {
      manager: routed.manager,
      // This keeps save() and remove() from beginning a transaction of their own.
      isTransactionActive: true,
      query: (...args: unknown[]) => router.run((own) => own?.query(...args) ?? queryOnPool(args)),
      stream: async (...args: unknown[]) => router.getConnection()?.stream(...args) ?? stream.apply(runner, args),
      connect: async () => router.getConnection()?.connect() ?? connect.call(runner),
      startTransaction: refuse,
      commitTransaction: refuse,
      rollbackTransaction: refuse,
    });
  };
  return (routed.manager = routed.createEntityManager());
}
