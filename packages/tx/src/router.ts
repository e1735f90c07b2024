import type { StatementRouter } from './adapter';
import { Frame } from './frame';
import type { PoolMonitor } from './pool-monitor';

type Statement<Result> = (connection: unknown) => PromiseLike<Result>;

/** Sends each statement of one manager's client to the transaction of the call that it comes from. */
export class Router implements StatementRouter<unknown> {
  readonly #manager: object;
  readonly #pool: PoolMonitor;

  constructor(manager: object, pool: PoolMonitor) {
    this.#manager = manager;
    this.#pool = pool;
  }

  async run<Result>(statement: Statement<Result>): Promise<Result> {
    const frame = Frame.of(this.#manager);
    const physical = frame?.requireUsable()?.physical;
    if (physical !== undefined) {
      const turn = physical.mutex.lock();
      if (turn !== undefined) await turn;
      // The transaction may have ended while the statement waited.
      const level = frame!.openLevel;
      try {
        if (level !== undefined) {
          level.noteStatement();
          return await physical.send(statement);
        }
      } catch (cause) {
        physical.failure ??= { cause };
        throw cause;
      } finally {
        physical.mutex.unlock();
      }
      frame!.requireUsable();
    }
    const holders = frame?.holders;
    if (!holders?.length) return await statement(undefined);
    return await this.#pool.watch('A statement outside a transaction', holders, () => statement(undefined));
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
}
