/** Runs one statement, with `parameters` bound to its `$1`, `$2` and so on, and returns its rows. */
export type Query = <Row>(statement: string, parameters?: unknown[]) => Promise<Row[]>;

/** What the two drivers have in common. Repositories use `Sql`, which knows the caller's transaction. */
export abstract class Database {
  abstract readonly query: Query;

  /** Gives `work` a connection to itself. Commits if it resolves, and rolls back if it rejects. */
  abstract transaction<T>(work: (query: Query) => Promise<T>): Promise<T>;

  /** Waits for the transactions that are running. */
  abstract close(): Promise<void>;
}

export function queryOn(driver: {
  query(statement: string, parameters?: unknown[]): Promise<{ rows: unknown[] }>;
}): Query {
  return async <Row>(statement: string, parameters?: unknown[]) =>
    (await driver.query(statement, parameters)).rows as Row[];
}
