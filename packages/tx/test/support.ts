import type { StatementRouter, TransactionAdapter } from 'beanery/tx';

/** The client of {@link recordingAdapter}. */
export interface Recorder {
  /** Logs the text, with the number of the transaction that it runs in, as in `'1: text'`, or else as `'pool: text'`. */
  write(text: string): Promise<void>;
}

/** An adapter with no database. It logs each statement, as in `['1: BEGIN', '1: text', '1: COMMIT']`. */
export function recordingAdapter(log: string[] = []): TransactionAdapter<Recorder> {
  let transactions = 0;
  return {
    async begin({ isolation, readOnly }) {
      const connection = ++transactions;
      const execute = async (sql: string) => void log.push(`${connection}: ${sql}`);
      await execute(['BEGIN', isolation, readOnly && 'READ ONLY'].filter(Boolean).join(' '));
      return { connection, execute, commit: () => execute('COMMIT'), rollback: () => execute('ROLLBACK') };
    },
    createClient: (router: StatementRouter<unknown>) => ({
      write: (text) => router.run(async (connection) => void log.push(`${connection ?? 'pool'}: ${text}`)),
    }),
  };
}
