import { AsyncLocal } from 'beanery';
import { IllegalTransactionStateException } from './exceptions';
import type { PhysicalTransaction } from './physical-transaction';
import { sharedState } from './shared-state';
import type { Transaction } from './transaction';
import type { TransactionLevel } from './transaction-level';

/** The innermost frame of each manager, the latest first. */
const frames = sharedState('frames', () => new AsyncLocal<readonly Frame[]>());

const NONE: readonly never[] = Object.freeze([]);

/** One call's part in a transaction. It follows the call, and all the work that the call starts, across `await`. */
export class Frame {
  /** Whether the call returned while its transaction was still open. */
  #hasReturned = false;

  constructor(
    readonly manager: object,
    /** `undefined` for a call that runs outside any transaction. */
    readonly level: TransactionLevel | undefined,
    /** The frame of the call that it joined, or `undefined` if it began or suspended a transaction. */
    readonly caller: Frame | undefined,
    /** The transactions of its callers that wait for it, each with a connection. */
    readonly suspended: readonly PhysicalTransaction[],
  ) {}

  static of(manager: object): Frame | undefined {
    return frames.get()?.find((frame) => frame.manager === manager);
  }

  /** The level that the call's work belongs to, while that is open. */
  get openLevel(): TransactionLevel | undefined {
    const { level } = this;
    return level === undefined || level.outcome !== undefined || level.isDiscarded ? undefined : level.current;
  }

  /** Whether the call began its level, by beginning a transaction or a savepoint. */
  get ownsLevel(): boolean {
    return this.caller === undefined || this.caller.level?.current !== this.level?.current;
  }

  /** The transactions that hold a connection until this call returns. */
  get holders(): readonly PhysicalTransaction[] {
    const all = this.level === undefined ? this.suspended : [...this.suspended, this.level.physical];
    return all.filter(({ holdsConnection }) => holdsConnection);
  }

  /** Whether the call's transaction has ended in a way that forbids further work. */
  get isRefused(): boolean {
    const { level } = this;
    if (level === undefined || this.openLevel !== undefined) return false;
    return level.outcome !== 'COMMITTED' || level.isDiscarded || this.#isCutOff;
  }

  /** Like `openLevel`, but it throws for work that has outlived its transaction and must not go on. */
  requireUsable(): TransactionLevel | undefined {
    if (this.isRefused) throw this.#refusal(this.level!);
    return this.openLevel;
  }

  run<Result>(work: () => Result): Result {
    const others = frames.get()?.filter(({ manager }) => manager !== this.manager);
    return frames.run(others === undefined ? [this] : [this, ...others], work);
  }

  noteReturn(): void {
    this.#hasReturned = this.level!.outcome === undefined;
  }

  /** Whether the transaction ended in the middle of this call, or of a call around it that had joined too. */
  get #isCutOff(): boolean {
    return this.caller !== undefined && (!this.#hasReturned || this.caller.#isCutOff);
  }

  #refusal({ physical, isRolledBack, outcome }: TransactionLevel): Error {
    if (physical.hasTimedOut && outcome === 'ROLLED_BACK') return physical.timeoutError();
    const cause = isRolledBack
      ? `has been rolled back${outcome === 'ROLLED_BACK' ? '' : ' to a savepoint'}`
      : outcome === 'UNKNOWN'
        ? 'lost its connection in the commit'
        : 'was committed in the middle of a call that had joined it';
    return new IllegalTransactionStateException(
      `This work was started in the transaction of ${physical.definition.label}, which ${cause}. ` +
        'Await all the work that a transaction starts, or start it with runDetached() if it is independent.',
    );
  }
}

/** The caller's open transactions: one for each manager that has one, the innermost first. Suspended ones are left out. */
export function activeTransactions(): readonly Transaction[] {
  return frames.get()?.flatMap(({ openLevel }) => openLevel ?? NONE) ?? NONE;
}

/** The transaction whose outcome decides about an event that is published now. It may have been rolled back already. */
export function transactionOfEvent(): Transaction | undefined {
  const frame = frames.get()?.find(({ openLevel, isRefused }) => openLevel !== undefined || isRefused);
  return frame?.level?.current;
}
