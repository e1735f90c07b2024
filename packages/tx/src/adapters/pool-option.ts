import { assertOptions } from '../definition';
import { wrongDatabase } from './argument';
import { ignoreLostConnection, isPgPool, type PgPool, type PoolClient } from './pg';

/** The option of the adapters for libraries that hide their pool. */
export interface PoolOption {
  /**
   * The `Pool` of pg that the library was given. With it, a deadlock in the pool is found at once, and a connection that
   * is lost in a transaction cannot end the process.
   */
  readonly pool?: PgPool;
}

/** Listens to the connections that the pool lends, and gives its size. */
export function adoptPool(adapter: string, options: PoolOption): number | undefined {
  assertOptions(`${adapter}()`, options, ['pool']);
  const { pool } = options;
  if (pool === undefined) return undefined;
  if (!isPgPool(pool)) throw wrongDatabase(adapter, pool, 'followed by { pool } with a Pool of pg');
  const events = pool as unknown as NodeJS.EventEmitter;
  events.on('acquire', (client: PoolClient) => client.on('error', ignoreLostConnection));
  events.on('release', (_error, client: PoolClient) => client.off('error', ignoreLostConnection));
  return pool.options.max;
}
