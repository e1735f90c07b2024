import type { DatabaseTransaction, UnitOfWork } from './adapter';
import { outcomeOfFailedCommit } from './commit-failures';
import type { TransactionDefinition } from './definition';
import { TransactionTimedOutException, UnexpectedRollbackException } from './exceptions';
import { Mutex } from './mutex';
import type { TransactionOutcome } from './transaction';

/** Why a transaction cannot commit. `reason` completes "it was rolled back, because". */
export interface RollbackReason {
  readonly reason: string;
  readonly cause?: unknown;
}

/** A transaction in the database, from its begin until its connection is given back. Many calls may share it. */
export class PhysicalTransaction {
  /** Whoever sends anything to the connection holds this. So nothing can reach it after the commit or rollback. */
  readonly mutex = new Mutex();
  outcome: TransactionOutcome | undefined;
  /** True from the moment that the call which began it asks for the commit. */
  isCommitting = false;
  holdsConnection = true;
  rollbackOnly: RollbackReason | undefined;
  /** The first statement that failed since the last rollback to a savepoint. */
  failure: { readonly cause: unknown } | undefined;

  readonly #database: DatabaseTransaction<unknown>;
  readonly #isPostgres: boolean;
  #deadline: number | undefined;
  #hasUnseenStatements = false;
  #savepoints = 0;

  constructor(
    database: DatabaseTransaction<unknown>,
    readonly definition: TransactionDefinition,
    isPostgres: boolean,
  ) {
    this.#database = database;
    this.#isPostgres = isPostgres;
    if (definition.timeout !== undefined) this.#deadline = performance.now() + definition.timeout;
  }

  get unitOfWork(): UnitOfWork | undefined {
    return this.#database.unitOfWork;
  }

  /** Whether the transaction's time ran out while it was open. */
  get hasTimedOut(): boolean {
    return this.#deadline !== undefined && performance.now() >= this.#deadline;
  }

  /** Whether PostgreSQL will refuse every further statement. */
  get isAborted(): boolean {
    return this.#isPostgres && this.failure !== undefined;
  }

  /** For a cursor or a stream, whose failure the manager cannot see. */
  lendConnection(): unknown {
    this.#hasUnseenStatements = true;
    return this.#database.connection;
  }

  /** Runs a statement of the user's. The caller holds the mutex. */
  send<Result>(statement: (connection: unknown) => PromiseLike<Result>): PromiseLike<Result> {
    const { connection } = this.#database;
    if (this.#deadline === undefined) return statement(connection);
    const remaining = Math.ceil(this.#deadline - performance.now());
    if (remaining <= 0) throw this.timeoutError();
    if (!this.#isPostgres) return statement(connection);
    // A rollback waits for the running statement, so the server must end it. A shorter limit of the user's stays.
    const current = `nullif(extract(epoch FROM current_setting('statement_timeout')::interval) * 1000, 0)`;
    const limit = `SELECT set_config('statement_timeout', least(${current}, ${remaining})::int::text, true)`;
    return Promise.resolve(this.#database.execute(limit)).then(() => statement(connection));
  }

  /** Settles as `work` does, unless the time runs out first. */
  async withinTimeout<Result>(work: Promise<Result>): Promise<Result> {
    let timer: NodeJS.Timeout | undefined;
    const expiry = new Promise<never>((_resolve, reject) => {
      timer = setTimeout(() => {
        // A timer may fire a moment before the clock reaches the deadline.
        this.#deadline = 0;
        reject(this.timeoutError());
      }, this.#deadline! - performance.now());
    });
    try {
      return await Promise.race([work, expiry]);
    } catch (cause) {
      throw this.hasTimedOut && !(cause instanceof TransactionTimedOutException) ? this.timeoutError({ cause }) : cause;
    } finally {
      clearTimeout(timer);
    }
  }

  timeoutError(options?: ErrorOptions): TransactionTimedOutException {
    const { label, timeout } = this.definition;
    const message = `The transaction of ${label} was rolled back, because it ran past its timeout of ${timeout} ms.`;
    return new TransactionTimedOutException(message, options);
  }

  /** The caller holds the mutex, here and in the next two methods. */
  async createSavepoint(): Promise<string> {
    const name = `beanery_${++this.#savepoints}`;
    await this.#database.execute(`SAVEPOINT ${name}`);
    return name;
  }

  async releaseSavepoint(name: string): Promise<void> {
    await this.#database.execute(`RELEASE SAVEPOINT ${name}`);
  }

  /** Never rejects: if it fails, the whole transaction is marked for rollback. */
  async rollbackToSavepoint(name: string): Promise<void> {
    try {
      await this.#database.execute(`ROLLBACK TO SAVEPOINT ${name}`);
      await this.releaseSavepoint(name);
      this.failure = undefined;
      this.unitOfWork?.clear();
    } catch (cause) {
      this.rollbackOnly ??= { reason: 'the rollback of a NESTED call failed', cause };
    }
  }

  /**
   * Takes the mutex for the commit, behind the statements that are waiting. If the transaction cannot commit, it rolls
   * back and rejects. It makes no promise in the usual case, and nor do the three steps that follow it.
   */
  prepareCommit(): Promise<void> | undefined {
    this.isCommitting = true;
    const turn = this.mutex.lock();
    const isReady = turn === undefined && !this.#mayBeAborted && !this.hasTimedOut && this.rollbackOnly === undefined;
    return isReady ? undefined : this.#checkBeforeCommit(turn);
  }

  sendCommit(): unknown {
    return this.#database.commit();
  }

  noteCommitted(): void {
    this.#end('COMMITTED');
    this.#noteReleased();
  }

  noteCommitFailed(error: unknown): void {
    this.#end(outcomeOfFailedCommit(error));
    this.#noteReleased();
  }

  /** Refuses the statements that are waiting, and rolls back after the one that is running. Never rejects. */
  async rollback(): Promise<void> {
    this.#end('ROLLED_BACK');
    await this.mutex.lock();
    await this.#sendRollback();
  }

  get #mayBeAborted(): boolean {
    return this.#isPostgres && (this.failure !== undefined || this.#hasUnseenStatements);
  }

  async #checkBeforeCommit(turn: Promise<void> | undefined): Promise<void> {
    await turn;
    if (this.#mayBeAborted) await this.#detectAbort();
    if (!this.hasTimedOut && this.rollbackOnly === undefined) return;
    const error = this.hasTimedOut ? this.timeoutError() : unexpectedRollback(this.definition, this.rollbackOnly!);
    this.#end('ROLLED_BACK');
    await this.#sendRollback();
    throw error;
  }

  #noteReleased(): void {
    this.holdsConnection = false;
    this.mutex.unlock();
  }

  #end(outcome: TransactionOutcome): void {
    this.outcome = outcome;
    if (!this.hasTimedOut) this.#deadline = undefined;
  }

  async #sendRollback(): Promise<void> {
    try {
      await this.#database.rollback();
    } catch {
      // The connection is lost, which rolls back too. The caller needs the error that led here, not this one.
    }
    this.#noteReleased();
  }

  /** PostgreSQL answers the COMMIT of an aborted transaction with a rollback and no error, which most libraries miss. */
  async #detectAbort(): Promise<void> {
    try {
      await this.#database.execute('SELECT 1');
    } catch (cause) {
      this.rollbackOnly ??= this.failure
        ? swallowedFailure(this.failure)
        : { reason: 'a statement failed, or the connection was lost', cause };
    }
  }
}

export function swallowedFailure({ cause }: { readonly cause: unknown }): RollbackReason {
  const fix = 'To go on after a statement that may fail, run it in a NESTED call';
  return { reason: `a statement failed, and the error was caught. ${fix}`, cause };
}

export function unexpectedRollback(
  { label }: TransactionDefinition,
  { reason, cause }: RollbackReason,
): UnexpectedRollbackException {
  const message = `The work of ${label} was rolled back, because ${reason}.`;
  return new UnexpectedRollbackException(message, cause === undefined ? undefined : { cause });
}
