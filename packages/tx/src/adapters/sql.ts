import type { TransactionSettings } from '../adapter';
import type { Isolation } from '../definition';

/** The level as SQL spells it, such as `READ COMMITTED`. */
export function sqlNameOf(isolation: Isolation): string {
  return isolation.replace('_', ' ');
}

/** What follows `BEGIN` or `SET TRANSACTION`, with a space in front. It is empty for the defaults. */
export function transactionModes({ isolation, readOnly }: TransactionSettings): string {
  return (isolation === undefined ? '' : ` ISOLATION LEVEL ${sqlNameOf(isolation)}`) + (readOnly ? ' READ ONLY' : '');
}
