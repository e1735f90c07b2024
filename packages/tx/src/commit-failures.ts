import type { TransactionOutcome } from './transaction';

/** The errors are the driver's own, so they are remembered here and not marked. */
const uncertain = new WeakSet<object>();

/** Judges a commit that failed with `error`. */
export function outcomeOfFailedCommit(error: unknown): TransactionOutcome {
  const { code } = Object(error) as { code?: unknown };
  // An SQLSTATE shows that the server answered. The classes 08 and 57 are about a lost connection.
  if (typeof code === 'string' && /^(?!08|57)[\dP][\dA-Z]{4}$/.test(code)) return 'ROLLED_BACK';
  uncertain.add(Object(error));
  return 'UNKNOWN';
}

/** Whether `error` came from a commit whose outcome is `'UNKNOWN'`. Such a call must not simply be repeated. */
export function mayHaveCommitted(error: unknown): boolean {
  return uncertain.has(error as object);
}
