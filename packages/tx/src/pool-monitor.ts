import type { DatabaseTransaction } from './adapter';
import { PoolExhaustedException } from './exceptions';
import type { PhysicalTransaction } from './physical-transaction';

/** Fails a call that waits for a connection when every connection belongs to a transaction that waits for such a call. */
export class PoolMonitor {
  readonly #maxConnections: number;
  readonly #deadlockTimeout: number;
  /** For each transaction, how many of its calls are waiting for another connection. */
  readonly #waits = new Map<PhysicalTransaction, number>();
  #openTransactions = 0;
  /** How many transactions were open at the last stall. Until more or none are, the next stall is not waited out. */
  #stalledAt = Infinity;

  constructor(maxConnections: number | undefined, deadlockTimeout: number) {
    this.#maxConnections = maxConnections ?? Infinity;
    this.#deadlockTimeout = deadlockTimeout;
  }

  noteBegin(): void {
    if (++this.#openTransactions > this.#stalledAt) this.#stalledAt = Infinity;
  }

  noteEnd(): void {
    if (--this.#openTransactions === 0) this.#stalledAt = Infinity;
  }

  /** Runs `action`, which needs a connection besides those of `holders`. `who` names it in the error. */
  async watch<Result>(
    who: string,
    holders: readonly PhysicalTransaction[],
    action: () => PromiseLike<Result>,
  ): Promise<Result> {
    this.#count(holders, 1);
    try {
      if (this.#blockedTransactions() >= Math.min(this.#maxConnections, this.#stalledAt)) {
        throw this.#exhausted(who, holders);
      }
      return await action();
    } finally {
      this.#count(holders, -1);
    }
  }

  /** Like `watch`, but it also gives up on a stall, since a pool's size may be unknown or its connections shared. */
  watchBegin(
    who: string,
    holders: readonly PhysicalTransaction[],
    begin: () => Promise<DatabaseTransaction<unknown>>,
  ): Promise<DatabaseTransaction<unknown>> {
    return this.watch(who, holders, () => {
      const beginning = begin();
      let timer: NodeJS.Timeout | undefined;
      const stall = new Promise<never>((_resolve, reject) => {
        timer = setInterval(() => {
          const isAwaited = holders.some(({ holdsConnection }) => holdsConnection);
          if (!isAwaited || this.#blockedTransactions() < this.#openTransactions) return;
          this.#stalledAt = this.#openTransactions;
          reject(this.#exhausted(who, holders));
          // A pool cannot forget a request, so the connection is given back when it comes. Nobody waits for that.
          beginning.then((unwanted) => unwanted.rollback()).catch(() => undefined);
        }, this.#deadlockTimeout);
      });
      return Promise.race([beginning, stall]).finally(() => clearInterval(timer));
    });
  }

  #count(holders: readonly PhysicalTransaction[], change: number): void {
    for (const holder of holders) {
      const waits = (this.#waits.get(holder) ?? 0) + change;
      if (waits === 0) this.#waits.delete(holder);
      else this.#waits.set(holder, waits);
    }
  }

  #blockedTransactions(): number {
    return [...this.#waits.keys()].filter(({ holdsConnection }) => holdsConnection).length;
  }

  #exhausted(who: string, holders: readonly PhysicalTransaction[]): PoolExhaustedException {
    const need = `${who} needs a second connection, because the transaction of ${holders.at(-1)!.definition.label} is suspended`;
    if (this.#maxConnections === 1) {
      return new PoolExhaustedException(
        `${need}. But there is a single connection, as in PGlite or a pool of one, and its own caller holds it. ` +
          'REQUIRES_NEW and NOT_SUPPORTED inside a transaction need a larger pool. Or use NESTED, or afterCommit().',
      );
    }
    return new PoolExhaustedException(
      `${need}. But the pool is exhausted by its own callers: each of the ${this.#blockedTransactions()} open ` +
        'transactions holds a connection and waits for a REQUIRES_NEW or NOT_SUPPORTED call, which is a deadlock. ' +
        'Make the pool larger than the number of such callers at one time, or move the call to afterCommit().',
    );
  }
}
