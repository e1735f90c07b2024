import { pgAdapter, type TransactionAdapter } from 'beanery/tx';
import { Pool } from 'pg';
import { Database } from './database';
import type { Sql } from './sql';

const CONNECTION_TIMEOUT = 30_000;

/** A PostgreSQL server, through a pool. Each transaction has a connection of its own. */
export class PostgresDatabase extends Database {
  readonly adapter: TransactionAdapter<Sql>;
  readonly #pool: Pool;

  constructor(url: string, poolSize: number) {
    super();
    this.#pool = new Pool({ connectionString: url, max: poolSize, connectionTimeoutMillis: CONNECTION_TIMEOUT });
    // The pool reports here that it has lost an idle connection. If nobody listened, the process would end.
    this.#pool.on('error', (error) => console.error(`Database: ${error.message}`));
    this.adapter = pgAdapter(this.#pool);
  }

  close(): Promise<void> {
    return this.#pool.end();
  }
}
