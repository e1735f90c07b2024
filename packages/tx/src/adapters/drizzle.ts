import type { StatementRouter, TransactionAdapter } from '../adapter';
import { hasMethods, wrongDatabase } from './argument';
import { assertOutsideTransaction } from './callback-transaction';
import { isPgPool, pgAdapter } from './pg';
import { isPglite, pgliteAdapter } from './pglite';

/** What {@link drizzleAdapter} needs of the result of `drizzle()`. */
export interface DrizzleDatabase {
  select(): unknown;
  transaction(...args: never[]): unknown;
}

interface Drizzle {
  readonly session: Session;
  readonly query: Record<string, object>;
  readonly _: object;
  readonly $replicas?: unknown;
  transaction(...args: unknown[]): unknown;
}

/** Every builder of Drizzle runs its query through one of these. */
interface Session {
  /** The driver's pool. */
  readonly client: unknown;
  prepareQuery(...args: unknown[]): PreparedQuery;
}

type PreparedQuery = Record<'execute' | 'all', (...args: unknown[]) => Promise<unknown>>;

/**
 * Runs transactions on Drizzle over a `Pool` of pg, or over PGlite. The driver's adapter begins and ends them, because
 * Drizzle's own `transaction` keeps the connection when `BEGIN` fails.
 */
export function drizzleAdapter<Database extends DrizzleDatabase>(database: Database): TransactionAdapter<Database> {
  const drizzle = database as unknown as Drizzle;
  const driver =
    hasMethods(drizzle?.session, 'prepareQuery') && !drizzle.$replicas ? drizzle.session.client : undefined;
  const adapter = isPgPool(driver) ? pgAdapter(driver) : isPglite(driver) ? pgliteAdapter(driver) : undefined;
  if (adapter === undefined) {
    throw wrongDatabase('drizzleAdapter', driver ?? database, 'a Drizzle over one Pool of pg or over PGlite');
  }
  return { ...adapter, createClient: (router) => createClient(drizzle, router) as unknown as Database };
}

/** A copy of the database whose queries choose their connection when they run, not when they are built. */
function createClient(drizzle: Drizzle, router: StatementRouter<unknown>): Drizzle {
  const session = extend(drizzle.session, {
    prepareQuery(...args: unknown[]): PreparedQuery {
      const prepared = drizzle.session.prepareQuery(...args);
      const routed = (method: keyof PreparedQuery) =>
        function (this: PreparedQuery, ...values: unknown[]) {
          return router.run((client) => prepared[method].apply(client ? extend(this, { client }) : this, values));
        };
      return extend(prepared, { execute: routed('execute'), all: routed('all') });
    },
  });
  const relationalQueries = Object.entries(drizzle.query).map(([table, query]) => [table, extend(query, { session })]);
  return extend(drizzle, {
    session,
    _: { ...drizzle._, session },
    query: Object.fromEntries(relationalQueries),
    transaction(...args: unknown[]): unknown {
      assertOutsideTransaction(router);
      return drizzle.transaction(...args);
    },
  });
}

/** Makes an object that differs from `original` by `changes`, and leaves `original` as it is. */
function extend<Original extends object>(original: Original, changes: object): Original {
  return Object.assign(Object.create(original), changes);
}
