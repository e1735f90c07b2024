import { sharedState } from './shared-state';
import type { TransactionOutcome } from './transaction';

/** The errors are the driver's own, so they are remembered here and not marked. */
const uncertain = sharedState('uncertain-commits', () => new WeakSet<object>());

interface DatabaseError {
  readonly code?: unknown;
  readonly cause?: { readonly originalCode?: unknown };
  readonly meta?: { readonly driverAdapterError?: DatabaseError };
}

/** Prisma keeps it in a cause, and the other libraries in `code`. */
function sqlStateOf(error: DatabaseError): unknown {
  return (error.meta?.driverAdapterError ?? error).cause?.originalCode ?? error.code;
}

/** Judges a commit that failed with `error`. */
export function outcomeOfFailedCommit(error: unknown): TransactionOutcome {
  // An SQLSTATE shows that the server answered. The classes 08 and 57 are about a lost connection.
  if (/^(?!08|57)(\d[\dA-Z]|P0)[\dA-Z]{3}$/.test(String(sqlStateOf(Object(error))))) return 'ROLLED_BACK';
  uncertain.add(Object(error));
  return 'UNKNOWN';
}

/** Whether `error` came from a commit whose outcome is `'UNKNOWN'`. Such a call must not simply be repeated. */
export function mayHaveCommitted(error: unknown): boolean {
  return uncertain.has(error as object);
}
