import type { TransactionAdapter } from 'beanery/tx';
import type { Sql } from './sql';

/** An open database, embedded or on a server. Repositories use `Sql`. */
export abstract class Database {
  abstract readonly adapter: TransactionAdapter<Sql>;

  /** Waits for the transactions that are running. */
  abstract close(): Promise<void>;
}
