import { Callbacks, type CallbackRunner } from './callbacks';
import { wrongOption, type Isolation, type TransactionDefinition } from './definition';
import { IllegalTransactionStateException } from './exceptions';
import { Mutex } from './mutex';
import { swallowedFailure, unexpectedRollback, type PhysicalTransaction } from './physical-transaction';
import type { Transaction, TransactionOutcome } from './transaction';

/** A whole transaction, or a savepoint within one. The open levels of a transaction form one chain. */
export class TransactionLevel implements Transaction {
  readonly root: TransactionLevel;
  /** Set by `setRollbackOnly()` in the call that began this level, which then ends without an error. */
  wantsRollback = false;

  readonly #parent: TransactionLevel | undefined;
  readonly #runOutside: CallbackRunner;
  #callbacks: Callbacks | undefined;
  #child: TransactionLevel | undefined;
  #childMutex: Mutex | undefined;
  #savepoint = '';
  #state: 'open' | 'released' | 'discarded' = 'open';
  #holdsOthersStatements = false;

  constructor(
    readonly physical: PhysicalTransaction,
    runOutside: CallbackRunner,
    parent?: TransactionLevel,
  ) {
    this.root = parent?.root ?? this;
    this.#runOutside = runOutside;
    this.#parent = parent;
  }

  get isolation(): Isolation | undefined {
    return this.physical.definition.isolation;
  }

  get outcome(): TransactionOutcome | undefined {
    return this.physical.outcome;
  }

  /** Whether this level, or one around it, was rolled back to its savepoint. */
  get isDiscarded(): boolean {
    return this.#state === 'discarded' || this.#parent?.isDiscarded === true;
  }

  get isRolledBack(): boolean {
    return this.outcome === 'ROLLED_BACK' || this.isDiscarded;
  }

  /** Like `isRollbackOnly`, but it leaves a failed statement to the database, which may have recovered from it. */
  get isDoomed(): boolean {
    return this.wantsRollback || this.physical.rollbackOnly !== undefined;
  }

  get isRollbackOnly(): boolean {
    const { rollbackOnly, isAborted, hasTimedOut } = this.physical;
    return (
      this.wantsRollback || (this.#parent?.isRollbackOnly ?? (rollbackOnly !== undefined || isAborted || hasTimedOut))
    );
  }

  /** The level that takes this one's statements: itself, or after its release the nearest open one around it. */
  get current(): TransactionLevel {
    return this.#state === 'released' ? this.#parent!.current : this;
  }

  /** Those of the whole transaction, or `undefined` if none was added. */
  get callbacks(): Callbacks | undefined {
    return this.root.#callbacks;
  }

  /** `NESTED` calls on one level hold this, because their savepoints cannot be open side by side. */
  get childMutex(): Mutex {
    return (this.#childMutex ??= new Mutex());
  }

  beforeCommit(callback: () => unknown): void {
    assertCallback('beforeCommit()', callback);
    if (this.physical.isCommitting || this.outcome !== undefined) {
      throw new IllegalTransactionStateException('beforeCommit() came too late: the transaction is already ending.');
    }
    this.#ensureCallbacks().addBeforeCommit(this, callback);
  }

  afterCommit(callback: () => unknown): void {
    assertCallback('afterCommit()', callback);
    this.afterCompletion((outcome) => outcome === 'COMMITTED' && callback());
  }

  afterCompletion(callback: (outcome: TransactionOutcome) => unknown, options?: { readonly first?: boolean }): void {
    assertCallback('afterCompletion()', callback);
    this.#ensureCallbacks().addAfterCompletion(this, callback, options?.first === true);
  }

  /** Notes that a statement of this level is about to run inside the savepoints that are open below it. */
  noteStatement(): void {
    for (let level = this.#child; level !== undefined; level = level.#child) level.#holdsOthersStatements = true;
  }

  /** Opens a savepoint. The caller holds `childMutex` and the transaction's mutex. */
  async openChild(): Promise<TransactionLevel> {
    const child = new TransactionLevel(this.physical, this.#runOutside, this);
    child.#savepoint = await this.physical.createSavepoint();
    return (this.#child = child);
  }

  /** Keeps the work of a `NESTED` call. If it cannot, it rolls that work back and rejects. */
  async release(definition: TransactionDefinition): Promise<void> {
    const { physical } = this;
    await physical.mutex.lock();
    try {
      if (this.#state !== 'open' || this.isDiscarded || this.outcome !== undefined) return;
      await physical.releaseSavepoint(this.#savepoint);
      // SQL releases the savepoints inside it too. Those of calls that nobody awaited may still be open.
      for (let level = this.#child; level !== undefined; level = level.#child) level.#state = 'released';
      this.#state = 'released';
      this.#parent!.#child = undefined;
    } catch (cause) {
      const reason = swallowedFailure(physical.failure ?? { cause });
      await this.#rollbackToSavepoint(definition);
      throw unexpectedRollback(definition, reason);
    } finally {
      physical.mutex.unlock();
    }
  }

  /** Undoes the work of a `NESTED` call. Never rejects. */
  async discard(definition: TransactionDefinition): Promise<void> {
    const { physical } = this;
    await physical.mutex.lock();
    if (this.#state === 'released') {
      physical.rollbackOnly ??= {
        reason: `${definition.label} failed after its caller had returned without awaiting it`,
      };
    } else if (!this.isDiscarded && this.outcome === undefined) await this.#rollbackToSavepoint(definition);
    physical.mutex.unlock();
  }

  async #rollbackToSavepoint({ label }: TransactionDefinition): Promise<void> {
    this.#state = 'discarded';
    this.#parent!.#child = undefined;
    if (this.#holdsOthersStatements) {
      const fix = 'Await a NESTED call before running other statements';
      const reason = `the rollback of ${label} undid statements that its caller ran at the same time. ${fix}`;
      this.physical.rollbackOnly ??= { reason };
    }
    await this.physical.rollbackToSavepoint(this.#savepoint);
  }

  #ensureCallbacks(): Callbacks {
    const { holdsConnection, outcome } = this.physical;
    return (this.root.#callbacks ??= new Callbacks(this.#runOutside, holdsConnection ? undefined : outcome));
  }
}

function assertCallback(label: string, callback: unknown): void {
  if (typeof callback !== 'function') throw wrongOption(label, 'the callback', callback, 'a function');
}
