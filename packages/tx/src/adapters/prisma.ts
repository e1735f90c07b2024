import type { StatementRouter, TransactionAdapter } from '../adapter';
import { LONGEST_DELAY } from '../definition';
import { IllegalTransactionStateException } from '../exceptions';
import { hasMethods, wrongDatabase } from './argument';
import { assertOutsideTransaction, beginAroundCallback } from './callback-transaction';
import { adoptPool, type PoolOption } from './pool-option';

/** What {@link prismaAdapter} needs of a `PrismaClient`. */
export interface PrismaDatabase {
  $transaction(...args: never[]): unknown;
}

/** A `PrismaClient` or one of its transactions. */
interface Prisma {
  readonly _activeProvider: string;
  $transaction(...args: unknown[]): Promise<unknown>;
  $executeRawUnsafe(sql: string): PromiseLike<unknown>;
}

const ISOLATION_LEVELS = {
  READ_UNCOMMITTED: 'ReadUncommitted',
  READ_COMMITTED: 'ReadCommitted',
  REPEATABLE_READ: 'RepeatableRead',
  SERIALIZABLE: 'Serializable',
};

/** Prisma's own methods that run a query, on the client and on its models. */
const QUERY =
  /^(\$(query|execute)Raw(Unsafe|Typed)?|find(Unique|First)(OrThrow)?|findMany|(create|update|delete)(Many(AndReturn)?)?|upsert|count|aggregate|groupBy)$/;

/** Methods that only the whole client has. */
const OF_THE_CLIENT = ['$connect', '$disconnect', '$on'];

/** Runs transactions on a `PrismaClient`, with any extensions that it has. */
export function prismaAdapter<Database extends PrismaDatabase>(
  database: Database,
  options: PoolOption = {},
): TransactionAdapter<Database> {
  if (!hasMethods(database, '$transaction')) throw wrongDatabase('prismaAdapter', database, 'a PrismaClient');
  const prisma = database as unknown as Prisma;
  return {
    maxConnections: adoptPool('prismaAdapter', options),
    isPostgres: prisma._activeProvider === 'postgresql',
    begin({ isolation, readOnly }) {
      // Prisma's limits of two and five seconds would apply to this adapter alone, and beside the manager's timeout.
      const settings = {
        isolationLevel: isolation && ISOLATION_LEVELS[isolation],
        maxWait: LONGEST_DELAY,
        timeout: LONGEST_DELAY,
      };
      return beginAroundCallback<Prisma>(
        (callback) => prisma.$transaction(callback, settings),
        (transaction, sql) => transaction.$executeRawUnsafe(sql),
        (transaction) => readOnly && transaction.$executeRawUnsafe('SET TRANSACTION READ ONLY'),
      );
    },
    createClient: (router: StatementRouter<Prisma>) => createClient(prisma, router) as Database,
  };
}

type Method = (...args: unknown[]) => unknown;

function invoke(owner: unknown, name: string | symbol, args: unknown[]): unknown {
  return (owner as Record<string | symbol, Method>)[name](...args);
}

function createClient(prisma: Prisma, router: StatementRouter<Prisma>): unknown {
  /** Stands for the part of the client, such as a model, that `partOf` picks. */
  const standIn = (partOf: (client: Prisma) => object, overrides: Record<string, Method> = {}): object =>
    new Proxy(overrides, {
      has: (_overrides, name) => name in partOf(prisma),
      get(_overrides, name): unknown {
        if (Object.hasOwn(overrides, name)) return overrides[name as string];
        const member: unknown = Reflect.get(partOf(prisma), name);
        if (hasMethods(member, 'findMany')) return standIn((client) => Reflect.get(partOf(client), name) as object);
        if (typeof member !== 'function' || name === 'constructor') return member;
        return (...args: unknown[]) => {
          const build = (client: Prisma = prisma): unknown => invoke(partOf(client), name, args);
          // Outside, it must be Prisma's own promise, which $transaction([...]) takes.
          if (!router.isInTransaction() && !router.isSuspended()) return build();
          return QUERY.test(String(name)) ? lazyQuery(build, router) : build(router.getConnection());
        };
      },
    });

  return standIn((client) => client, {
    ...Object.fromEntries(OF_THE_CLIENT.map((name) => [name, (...args: unknown[]) => invoke(prisma, name, args)])),
    $transaction(...args) {
      assertOutsideTransaction(router);
      return prisma.$transaction(...args);
    },
    $extends() {
      throw new IllegalTransactionStateException(
        'An extension of manager.client would not follow transactions. Extend the PrismaClient, and give the result to prismaAdapter().',
      );
    },
  });
}

/** Like Prisma's promise, it runs when it is first awaited, and any other method follows a relation, as in `.posts()`. */
function lazyQuery(build: (client?: Prisma) => unknown, router: StatementRouter<Prisma>): object {
  let running: Promise<unknown> | undefined;
  return new Proxy(
    {},
    {
      get(_target, name): Method | undefined {
        if (name === 'then' || name === 'catch' || name === 'finally') {
          return (...args) =>
            invoke((running ??= router.run((client) => build(client) as PromiseLike<unknown>)), name, args);
        }
        return typeof name === 'symbol'
          ? undefined
          : (...args) => lazyQuery((client) => invoke(build(client), name, args), router);
      },
    },
  );
}
