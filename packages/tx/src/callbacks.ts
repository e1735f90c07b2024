import type { TransactionOutcome } from './transaction';

/** Runs a callback outside the transaction. It logs a failure, and so never rejects. */
export type CallbackRunner = (callback: () => unknown) => Promise<void>;

/** The part of a transaction in which a callback was added. */
interface Owner {
  /** Whether it was rolled back to a savepoint, which drops its callbacks. */
  readonly isDiscarded: boolean;
}

type CompletionCallback = (outcome: TransactionOutcome) => unknown;

/** The callbacks of one transaction. */
export class Callbacks {
  readonly #beforeCommit: [Owner, () => unknown][] = [];
  readonly #first: [Owner, CompletionCallback][] = [];
  readonly #others: [Owner, CompletionCallback][] = [];
  readonly #runOutside: CallbackRunner;
  #outcome: TransactionOutcome | undefined;

  constructor(runOutside: CallbackRunner, outcome: TransactionOutcome | undefined) {
    this.#runOutside = runOutside;
    this.#outcome = outcome;
  }

  addBeforeCommit(owner: Owner, callback: () => unknown): void {
    this.#beforeCommit.push([owner, callback]);
  }

  addAfterCompletion(owner: Owner, callback: CompletionCallback, isFirst: boolean): void {
    const outcome = this.#outcome;
    if (outcome === undefined) (isFirst ? this.#first : this.#others).push([owner, callback]);
    else if (!owner.isDiscarded) void this.#runOutside(() => callback(outcome));
  }

  /** Also runs those that are added meanwhile. */
  async runBeforeCommit(): Promise<void> {
    for (const [owner, callback] of this.#beforeCommit) if (!owner.isDiscarded) await callback();
    this.#beforeCommit.length = 0;
  }

  async runAfterCompletion(outcome: TransactionOutcome): Promise<void> {
    this.#outcome = outcome;
    for (const [owner, callback] of [...this.#first.splice(0), ...this.#others.splice(0)]) {
      if (!owner.isDiscarded) await this.#runOutside(() => callback(outcome));
    }
  }
}
