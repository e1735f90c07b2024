import type { StatementRouter } from './adapter';
import { call } from './call';
import { Frame } from './frame';
import type { PoolMonitor } from './pool-monitor';
import type { TransactionLevel } from './transaction-level';

type Statement<Result> = (connection: unknown) => PromiseLike<Result>;

/** Sends each statement of one manager's client to the transaction of the call that it comes from. */
export class Router implements StatementRouter<unknown> {
  readonly #manager: object;
  readonly #pool: PoolMonitor;

  constructor(manager: object, pool: PoolMonitor) {
    this.#manager = manager;
    this.#pool = pool;
  }

  run<Result>(statement: Statement<Result>): Promise<Result> {
    return call(() => {
      const frame = Frame.of(this.#manager);
      const level = frame?.requireUsable();
      if (level === undefined) return this.#runOnPool(statement, frame);
      const turn = level.physical.mutex.lock();
      if (turn === undefined) return runInTurn(statement, level);
      return turn.then(() => {
        // The transaction may have ended while the statement waited.
        if (frame!.openLevel !== undefined) return runInTurn(statement, frame!.openLevel);
        level.physical.mutex.unlock();
        return this.run(statement);
      });
    });
  }

  getConnection(): unknown {
    const level = Frame.of(this.#manager)?.requireUsable();
    if (level === undefined) return undefined;
    level.noteStatement();
    return level.physical.lendConnection();
  }

  isInTransaction(): boolean {
    const frame = Frame.of(this.#manager);
    return frame !== undefined && (frame.openLevel !== undefined || frame.isRefused);
  }

  isSuspended(): boolean {
    return Frame.of(this.#manager)?.suspended.some(({ holdsConnection }) => holdsConnection) === true;
  }

  #runOnPool<Result>(statement: Statement<Result>, frame: Frame | undefined): PromiseLike<Result> {
    const holders = frame?.holders;
    if (!holders?.length) return statement(undefined);
    return this.#pool.watch('A statement outside a transaction', holders, () => statement(undefined));
  }
}

/** The caller has locked the transaction's mutex, and this unlocks it. */
function runInTurn<Result>(statement: Statement<Result>, level: TransactionLevel): Promise<Result> {
  const { physical } = level;
  level.noteStatement();
  return call(() => physical.send(statement)).then(
    (result) => {
      physical.mutex.unlock();
      return result;
    },
    (cause: unknown) => {
      physical.failure ??= { cause };
      physical.mutex.unlock();
      throw cause;
    },
  );
}
