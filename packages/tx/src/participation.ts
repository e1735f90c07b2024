import { call, type Work } from './call';
import type { TransactionDefinition } from './definition';
import { IllegalTransactionStateException } from './exceptions';
import { Frame } from './frame';
import type { TransactionLevel } from './transaction-level';

/** Runs `work` in the open transaction of `caller`, within a savepoint if it is `NESTED`. */
export function takePart<Result>(
  work: Work<Result>,
  definition: TransactionDefinition,
  caller: Frame,
): Promise<Result> {
  assertCanJoin(definition, caller.openLevel!.physical.definition);
  return (definition.propagation === 'NESTED' ? nest : join)(work, definition, caller);
}

async function join<Result>(work: Work<Result>, definition: TransactionDefinition, caller: Frame): Promise<Result> {
  const level = caller.openLevel!;
  const frame = new Frame(caller.manager, level, caller, caller.suspended);
  try {
    return await frame.run(() => call(work));
  } catch (cause) {
    if (definition.rollsBackOn(cause) && !level.isDiscarded) {
      const fix = 'To go on after such a failure, give that call the propagation NESTED, or noRollbackFor';
      const reason = `${definition.label} had joined the transaction and failed. ${fix}`;
      level.physical.rollbackOnly ??= { reason, cause };
    }
    throw cause;
  } finally {
    frame.noteReturn();
  }
}

async function nest<Result>(work: Work<Result>, definition: TransactionDefinition, caller: Frame): Promise<Result> {
  const parent = caller.openLevel!;
  const { childMutex, physical } = parent;
  await childMutex.lock();
  try {
    if (caller.openLevel === parent) await physical.unitOfWork?.flush();
    await physical.mutex.lock();
    // While it waited, its caller may have returned without awaiting it.
    const opening = caller.openLevel === parent ? parent.openChild() : Promise.resolve(undefined);
    const level = await opening.finally(() => physical.mutex.unlock());
    if (level !== undefined) return await runInSavepoint(work, definition, caller, level);
  } finally {
    childMutex.unlock();
  }
  if (caller.requireUsable() !== undefined) return nest(work, definition, caller);
  throw new IllegalTransactionStateException(
    `${definition.label} is NESTED, and its caller's transaction was committed before its turn came. Await the call.`,
  );
}

async function runInSavepoint<Result>(
  work: Work<Result>,
  definition: TransactionDefinition,
  caller: Frame,
  level: TransactionLevel,
): Promise<Result> {
  const frame = new Frame(caller.manager, level, caller, caller.suspended);
  try {
    const result = await frame.run(() => call(work));
    if (!level.isDoomed) await frame.run(() => level.physical.unitOfWork?.flush());
    return result;
  } catch (error) {
    level.wantsRollback ||= definition.rollsBackOn(error);
    throw error;
  } finally {
    frame.noteReturn();
    await (level.wantsRollback ? level.discard(definition) : level.release(definition));
  }
}

function assertCanJoin(definition: TransactionDefinition, existing: TransactionDefinition): void {
  if (definition.propagation === 'NEVER') {
    throw new IllegalTransactionStateException(
      `${definition.label} has the propagation NEVER, and was called in the transaction of ${existing.label}. ` +
        'Call it outside, or give it the propagation NOT_SUPPORTED.',
    );
  }
  if (definition.needsStrongerIsolationThan(existing)) {
    throw new IllegalTransactionStateException(
      `${definition.label} needs the isolation ${definition.isolation}, and cannot join the transaction of ` +
        `${existing.label}, which has ${existing.isolation ?? "the database's default"}. ` +
        'Raise the isolation there, or use the propagation REQUIRES_NEW here.',
    );
  }
}
