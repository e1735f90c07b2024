import { Pool } from 'pg';
import { Database, queryOn, type Query } from './database';

const CONNECTION_TIMEOUT = 30_000;

/** A PostgreSQL server, through a pool. Each transaction has a connection of its own. */
export class PostgresDatabase extends Database {
  readonly query: Query;
  readonly #pool: Pool;

  constructor(url: string, poolSize: number) {
    super();
    this.#pool = new Pool({ connectionString: url, max: poolSize, connectionTimeoutMillis: CONNECTION_TIMEOUT });
    this.query = queryOn(this.#pool);
    // Unheard, either event would end the process. The pool replaces the connection, and repeats the error if it was idle.
    this.#pool.on('connect', (client) => client.on('error', (error) => console.error(`Database: ${error.message}`)));
    this.#pool.on('error', () => undefined);
  }

  async transaction<T>(work: (query: Query) => Promise<T>): Promise<T> {
    const client = await this.#pool.connect();
    let isBroken = false;
    try {
      await client.query('begin');
      const result = await work(queryOn(client));
      // After a statement has failed, PostgreSQL answers COMMIT with a rollback, and no error.
      const { command } = await client.query('commit');
      if (command !== 'COMMIT') throw new Error('Rolled back, because a statement failed.');
      return result;
    } catch (error) {
      await client.query('rollback').catch(() => (isBroken = true));
      throw error;
    } finally {
      client.release(isBroken);
    }
  }

  close(): Promise<void> {
    return this.#pool.end();
  }
}
