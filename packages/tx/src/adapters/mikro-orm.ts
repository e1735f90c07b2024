import type { DatabaseTransaction, StatementRouter, TransactionAdapter, TransactionSettings } from '../adapter';
import { TransactionException } from '../exceptions';
import { hasMethods, wrongDatabase } from './argument';
import { assertOutsideTransaction } from './callback-transaction';
import { sqlNameOf } from './sql';

/** What {@link mikroOrmAdapter} needs of a `MikroORM`. */
export interface MikroOrmDatabase<EntityManager> {
  readonly em: EntityManager;
}

interface EntityManager extends Record<(typeof OWN_TRANSACTIONS)[number], (...args: unknown[]) => Promise<unknown>> {
  driver: Driver;
  readonly config: { get(option: 'pool'): { readonly max?: number } | undefined };
  fork(options?: object): EntityManager;
  getContext(validate?: boolean): EntityManager;
  getPlatform(): { getDefaultSchemaName(): string | undefined };
  /** A transaction of Knex in MikroORM 6, and of Kysely in 7. */
  getTransactionContext(): { isCompleted?(): boolean; readonly executionPromise?: Promise<unknown> };
  flush(): Promise<unknown>;
  clear(): void;
}

interface Driver {
  readonly connection: Connection;
  convertException(error: unknown): unknown;
}

/** Every statement goes through this. */
interface Connection {
  execute(
    sql: unknown,
    parameters?: unknown,
    method?: unknown,
    context?: unknown,
    ...others: unknown[]
  ): Promise<unknown>;
}

const OWN_TRANSACTIONS = ['transactional', 'begin', 'commit', 'rollback'] as const;

/**
 * Runs transactions on MikroORM with an SQL driver. Each has an empty identity map of its own, which is flushed before
 * the commit. The client is an `EntityManager`, which outside a transaction acts as `orm.em` does.
 */
export function mikroOrmAdapter<Client>(orm: MikroOrmDatabase<Client>): TransactionAdapter<Client> {
  if (!hasMethods(orm?.em, 'fork', 'execute'))
    throw wrongDatabase('mikroOrmAdapter', orm, 'a MikroORM with an SQL driver');
  const root = orm.em as EntityManager;
  const { connection } = root.driver;
  let router: StatementRouter<EntityManager>;
  const execute: Connection['execute'] = (sql, parameters, method, context, ...others) =>
    router.run((em) => connection.execute(sql, parameters, method, em?.getTransactionContext() ?? context, ...others));
  const driver: Driver = Object.assign(Object.create(root.driver), {
    connection: withExecute(connection, execute),
    convertException: (error: unknown) =>
      error instanceof TransactionException ? error : root.driver.convertException(error),
  });
  // A fork hands its driver to its parts as it is made, so the driver is replaced one fork earlier.
  const fork = (): EntityManager => Object.assign(root.fork(), { driver }).fork();
  return {
    maxConnections: root.config.get('pool')?.max,
    // Only PostgreSQL calls its default schema so.
    isPostgres: root.getPlatform().getDefaultSchemaName() === 'public',
    begin: (settings) => begin(fork(), connection, settings),
    createClient: (given: StatementRouter<EntityManager>) => createClient(root, fork(), (router = given)) as Client,
  };
}

function withExecute(connection: Connection, execute: Connection['execute']): Connection {
  return new Proxy(connection, {
    get(target, name): unknown {
      const member: unknown = name === 'execute' ? execute : Reflect.get(target, name);
      // The connection has private fields, so its methods need the real object.
      return typeof member === 'function' ? member.bind(target) : member;
    },
  });
}

async function begin(
  em: EntityManager,
  connection: Connection,
  { isolation, readOnly }: TransactionSettings,
): Promise<DatabaseTransaction<EntityManager>> {
  await em.begin({ isolationLevel: isolation && sqlNameOf(isolation).toLowerCase(), readOnly });
  const context = em.getTransactionContext();
  // Knex goes on when BEGIN has failed. The error is then in this promise.
  if (context.isCompleted?.()) await context.executionPromise;
  return {
    connection: em,
    unitOfWork: em,
    execute: (sql) => connection.execute(sql, [], 'run', context),
    async commit() {
      // The manager has flushed. The flush within em.commit() would wait for this very commit.
      em.flush = async () => undefined;
      try {
        await em.commit();
      } catch (error) {
        await Promise.allSettled([em.rollback()]);
        throw error;
      }
    },
    rollback: () => em.rollback(),
  };
}

/** Every method of an `EntityManager` asks `getContext` which one should do the work. */
function createClient(
  root: EntityManager,
  client: EntityManager,
  router: StatementRouter<EntityManager>,
): EntityManager {
  client.getContext = (validate) => router.getConnection() ?? root.getContext(validate);
  for (const method of OWN_TRANSACTIONS) {
    client[method] = async (...args) => {
      assertOutsideTransaction(router);
      return root[method](...args);
    };
  }
  return client;
}
