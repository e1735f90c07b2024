import { AnnotationSupport, shareAcrossCopies, type ApplicationContext, type Logger } from 'beanery';
import type { TransactionAdapter } from './adapter';
import { call, type Work } from './call';
import type { CallbackRunner } from './callbacks';
import {
  assertOptions,
  toMilliseconds,
  TransactionDefinition,
  wrongOption,
  type TransactionOptions,
} from './definition';
import { IllegalTransactionStateException } from './exceptions';
import { Frame } from './frame';
import { takePart } from './participation';
import { PhysicalTransaction } from './physical-transaction';
import { PoolMonitor } from './pool-monitor';
import { Router } from './router';
import type { Transaction, TransactionOutcome } from './transaction';
import { TransactionLevel } from './transaction-level';

/** The options of a {@link TransactionManager}. */
export interface TransactionManagerOptions {
  /** How long all open transactions may wait for second connections before that counts as a deadlock. `'3s'` by default. */
  readonly deadlockTimeout?: number | string;
  /** Where a callback's failure is written. By default it is the context's logger for a bean, and else `console`. */
  readonly logger?: Logger;
}

const RUN = 'manager.run()';
const DEFAULTS = new TransactionDefinition(RUN, {});
const NO_HOLDERS: readonly PhysicalTransaction[] = [];

/** Runs calls in the transactions of one database, and gives them a client that follows those transactions. */
export class TransactionManager<Client = unknown> {
  /** Runs each statement in the caller's transaction, or else on the pool. It can be kept in a field or be a bean. */
  readonly client: Client;

  readonly #adapter: TransactionAdapter<Client>;
  readonly #pool: PoolMonitor;
  #logger: Logger | undefined;

  constructor(adapter: TransactionAdapter<Client>, options: TransactionManagerOptions = {}) {
    const label = 'new TransactionManager()';
    if (typeof adapter?.begin !== 'function' || typeof adapter.createClient !== 'function') {
      const given = adapter?.constructor?.name ?? adapter;
      throw wrongOption(label, 'the first argument', given, 'an adapter, such as pgAdapter(pool)');
    }
    assertOptions(label, options, ['deadlockTimeout', 'logger']);
    const deadlockTimeout = toMilliseconds(label, 'deadlockTimeout', options.deadlockTimeout ?? 3000);
    this.#adapter = adapter;
    this.#logger = options.logger;
    this.#pool = new PoolMonitor(adapter.maxConnections, deadlockTimeout);
    this.client = adapter.createClient(new Router(this, this.#pool));
  }

  /** Does for `work` what `@Transactional` does for a method. It commits if `work` resolves, and else rolls back. */
  run<Result>(work: () => Result | PromiseLike<Result>, options: TransactionOptions = DEFAULTS): Promise<Result> {
    return call(() => {
      if (typeof work !== 'function') throw wrongOption(RUN, 'the first argument', work, 'a function');
      const definition = options instanceof TransactionDefinition ? options : new TransactionDefinition(RUN, options);
      return this.#propagate(work, definition, Frame.of(this));
    });
  }

  /** Whether the caller is in an open transaction of this manager. */
  isActive(): boolean {
    return this.getTransaction() !== undefined;
  }

  /** The caller's open transaction of this manager, if it has one. */
  getTransaction(): Transaction | undefined {
    return Frame.of(this)?.openLevel;
  }

  /**
   * Rolls back without an error, in the call that began the transaction or in a `NESTED` one. In a call that has
   * joined, it makes the call that began the transaction reject with an `UnexpectedRollbackException`.
   */
  setRollbackOnly(): void {
    const level = this.#requireLevel('setRollbackOnly()');
    if (Frame.of(this)!.ownsLevel && !level.physical.isCommitting) level.wantsRollback = true;
    else level.physical.rollbackOnly ??= { reason: 'a call that had joined it called setRollbackOnly()' };
  }

  /** Runs `callback` outside the caller's transaction once that has committed. A failure is only logged. */
  afterCommit(callback: () => unknown): void {
    this.#requireLevel('afterCommit()').afterCommit(callback);
  }

  /** Like `afterCommit`, but for any outcome. */
  afterCompletion(callback: (outcome: TransactionOutcome) => unknown): void {
    this.#requireLevel('afterCompletion()').afterCompletion(callback);
  }

  /** @internal */
  setApplicationContext(context: ApplicationContext): void {
    this.#logger ??= context.getBean(AnnotationSupport).logger;
  }

  #requireLevel(method: string): TransactionLevel {
    const level = Frame.of(this)?.requireUsable();
    if (level !== undefined) return level;
    throw new IllegalTransactionStateException(
      `${method} needs a transaction, and there is none. Call it in a @Transactional method, or ask isActive() first.`,
    );
  }

  #propagate<Result>(
    work: Work<Result>,
    definition: TransactionDefinition,
    caller: Frame | undefined,
  ): Promise<Result> {
    const { propagation, label } = definition;
    if (propagation === 'REQUIRES_NEW') return this.#begin(work, definition, caller);
    if (propagation === 'NOT_SUPPORTED') return this.#suspend(work, caller);

    const level = caller?.requireUsable();
    if (level === undefined) {
      if (propagation === 'REQUIRED' || propagation === 'NESTED') return this.#begin(work, definition, caller);
      if (propagation !== 'MANDATORY') return call(work);
      throw new IllegalTransactionStateException(
        `${label} has the propagation MANDATORY, and its caller has no transaction. Call it from a @Transactional method.`,
      );
    }
    if (level.physical.isCommitting) return this.#propagateAfterCommit(work, definition, caller!, level.physical);
    return takePart(work, definition, caller!);
  }

  /** What a call may do that nobody awaits depends on how the commit ends. */
  async #propagateAfterCommit<Result>(
    work: Work<Result>,
    definition: TransactionDefinition,
    caller: Frame,
    { mutex }: PhysicalTransaction,
  ): Promise<Result> {
    await mutex.lock();
    mutex.unlock();
    return this.#propagate(work, definition, caller);
  }

  #suspend<Result>(work: Work<Result>, caller: Frame | undefined): Promise<Result> {
    return caller === undefined
      ? call(work)
      : new Frame(this, undefined, undefined, caller.holders).run(() => call(work));
  }

  async #begin<Result>(
    work: Work<Result>,
    definition: TransactionDefinition,
    caller: Frame | undefined,
  ): Promise<Result> {
    const holders = caller?.holders ?? NO_HOLDERS;
    // Once async calls are tracked, promises are most of the cost. So this awaits only what it must.
    const begun =
      holders.length === 0
        ? this.#adapter.begin(definition)
        : this.#pool.watchBegin(definition.label, holders, async () => this.#adapter.begin(definition));
    const database = isThenable(begun) ? await begun : begun;
    this.#pool.noteBegin();
    const physical = new PhysicalTransaction(database, definition, this.#adapter.isPostgres === true);
    const level = new TransactionLevel(physical, this.#runCallback);
    const frame = new Frame(this, level, undefined, holders);
    const step = <Value>(action: Work<Value>): Promise<Value> => {
      const running = frame.run(() => call(action));
      return definition.timeout === undefined ? running : physical.withinTimeout(running);
    };
    try {
      let result: Result | undefined;
      let tolerated: { readonly error: unknown } | undefined;
      try {
        result = await step(work);
      } catch (error) {
        if (definition.rollsBackOn(error)) throw error;
        tolerated = { error };
      }
      const { callbacks } = level;
      const { unitOfWork } = database;
      if (callbacks !== undefined && !level.isDoomed) await step(() => callbacks.runBeforeCommit());
      if (unitOfWork !== undefined && !level.isDoomed) await step(() => unitOfWork.flush());
      if (!level.wantsRollback) {
        const preparing = physical.prepareCommit();
        if (preparing !== undefined) await preparing;
        try {
          const committing = physical.sendCommit();
          if (isThenable(committing)) await committing;
        } catch (error) {
          physical.noteCommitFailed(error);
          throw error;
        }
        physical.noteCommitted();
      }
      if (tolerated !== undefined) throw tolerated.error;
      return result as Result;
    } finally {
      if (physical.outcome === undefined) await physical.rollback();
      this.#pool.noteEnd();
      if (level.callbacks !== undefined) await level.callbacks.runAfterCompletion(physical.outcome!);
    }
  }

  readonly #runCallback: CallbackRunner = (callback) =>
    this.#suspend(callback, Frame.of(this)).then(
      () => undefined,
      (error) =>
        (this.#logger ?? console).error('A callback or listener failed after its transaction had ended.', error),
    );
}

shareAcrossCopies('beanery/tx', { TransactionManager });

function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === 'function';
}
