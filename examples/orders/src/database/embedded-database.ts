import { join } from 'node:path';
import { PGlite } from '@electric-sql/pglite';
import { Database, queryOn, type Query } from './database';
import { lockDirectory } from './directory-lock';

/** PostgreSQL inside this process. It has one connection, so transactions and lone statements take turns. */
export class EmbeddedDatabase extends Database {
  readonly query: Query;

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
    this.query = queryOn(pglite);
  }

  transaction<T>(work: (query: Query) => Promise<T>): Promise<T> {
    return this.pglite.transaction((transaction) => work(queryOn(transaction)));
  }

  async close(): Promise<void> {
    // Takes the last turn, behind any transaction whose client has hung up.
    await this.query('select');
    await this.pglite.close();
    this.unlock();
  }
}
