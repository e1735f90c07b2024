import type { Isolation } from './definition';

/** Connects a {@link TransactionManager} to a database library. `Connection` is whatever runs a transaction's statements. */
export interface TransactionAdapter<Client, Connection = unknown> {
  /** The size of the pool, if it is known. With it, a call that can never get a connection fails at once. */
  readonly maxConnections?: number;
  /** Turns on what only PostgreSQL needs: the check for an aborted transaction, and `statement_timeout`. */
  readonly isPostgres?: boolean;
  /** Takes a connection and begins a transaction on it. If that fails, it gives the connection back. */
  begin(settings: TransactionSettings): PromiseLike<DatabaseTransaction<Connection>> | DatabaseTransaction<Connection>;
  /** Makes `manager.client`, which sends every statement through `router`. It is called once. */
  createClient(router: StatementRouter<Connection>): Client;
}

/** How the database must begin a transaction. */
export interface TransactionSettings {
  /** `undefined` for the database's default. */
  readonly isolation: Isolation | undefined;
  readonly readOnly: boolean;
}

/** A transaction that an adapter has begun. Either `commit` or `rollback` is called, once. Each method may be async. */
export interface DatabaseTransaction<Connection> {
  readonly connection: Connection;
  /** Runs one of the manager's own statements, such as `SAVEPOINT`. */
  execute(sql: string): unknown;
  /** Gives the connection back, even if the commit fails. */
  commit(): unknown;
  /** Gives the connection back, even if the rollback fails. */
  rollback(): unknown;
  /** For a library that collects changes in memory. */
  readonly unitOfWork?: UnitOfWork;
}

/** The changes that a library has collected in a transaction, and has yet to write. */
export interface UnitOfWork {
  /** Writes them. It is called within the transaction before the commit, and before and after a `NESTED` call. */
  flush(): PromiseLike<unknown>;
  /** Forgets them. It is called after a `NESTED` call has been rolled back. */
  clear(): void;
}

/** Tells an adapter's client where the caller's statements must run. */
export interface StatementRouter<Connection> {
  /**
   * Calls `statement` with the connection of the caller's transaction, or with `undefined` if it must use the pool.
   * A transaction runs one statement at a time. Rejects without calling it if the transaction was rolled back.
   */
  run<Result>(statement: (connection: Connection | undefined) => PromiseLike<Result>): Promise<Result>;
  /** The connection that `run` would give, for a cursor or a stream, which cannot wait for its turn. */
  getConnection(): Connection | undefined;
  /** False if the caller's statements certainly use the pool. */
  isInTransaction(): boolean;
  /** Whether a transaction of the caller's is suspended, so that a statement on the pool could wait for it for ever. */
  isSuspended(): boolean;
}
