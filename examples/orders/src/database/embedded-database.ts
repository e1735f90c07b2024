import { join } from 'node:path';
import { PGlite } from '@electric-sql/pglite';
import { pgliteAdapter, type TransactionAdapter } from 'beanery/tx';
import { Database } from './database';
import { lockDirectory } from './directory-lock';
import type { Sql } from './sql';

/** PostgreSQL inside this process. It has one connection, so transactions and lone statements take turns. */
export class EmbeddedDatabase extends Database {
  readonly adapter: TransactionAdapter<Sql>;

  static async open(directory: string): Promise<EmbeddedDatabase> {
    const unlock = lockDirectory(directory);
    try {
      return new EmbeddedDatabase(await PGlite.create(join(directory, 'pglite')), unlock);
    } catch (error) {
      unlock();
      throw error;
    }
  }

  private constructor(
    private readonly pglite: PGlite,
    private readonly unlock: () => void,
  ) {
    super();
    this.adapter = pgliteAdapter(pglite);
  }

  async close(): Promise<void> {
    // Takes the last turn, behind any transaction that is still running.
    await this.pglite.query('select');
    await this.pglite.close();
    this.unlock();
  }
}
