import { hasMethod } from '@beanery/support';
import type { Convention } from './convention';

interface MysqlClient {
  /** A pool has the first of these, and a connection the second. */
  readonly _closed?: boolean;
  readonly _closing?: boolean;
  end(done: (error?: Error | null) => void): void;
}

/** A pool or a connection of mysql2's callback API. Its `Symbol.dispose` does not wait for the running queries. */
export const mysqlClient: Convention<MysqlClient> = {
  method: 'end',
  // A connection that belongs to a pool is released, not ended.
  matches: (instance): instance is MysqlClient =>
    hasMethod(instance, 'escapeId') && hasMethod(instance, 'promise') && !('release' in instance),
  hallmark: 'escapeId',
  async close(client) {
    if (client._closed || client._closing) return;
    await new Promise<void>((resolve, reject) => client.end((error) => (error ? reject(error) : resolve())));
  },
};
