import { setTimeout as sleep } from 'node:timers/promises';
import { isPino, isWinston } from '@beanery/support';
import { PATIENCE_MS, settlesInTime, type Convention } from './convention';
import { endStream, type Stream } from './streams';

interface PinoLogger {
  flush(done: () => void): void;
}

interface WinstonTransport {
  readonly writableLength: number;
  /** True while the file transport holds lines back until its file catches up. */
  readonly _drain?: boolean;
}

type WinstonLogger = Stream & { readonly transports: readonly WinstonTransport[]; close(): void };

const DRAIN_CHECK_MS = 5;

/** The logger is flushed and stays usable, since its destination is often stdout. */
export const pinoLogger: Convention<PinoLogger> = {
  method: 'flush',
  // A child inherits from its parent and shares its destination, and there may be one for each request.
  matches: (instance): instance is PinoLogger => isPino(instance) && !isPino(Object.getPrototypeOf(instance) ?? {}),
  hallmark: 'flush',
  async close(logger, reportForced) {
    if (!(await settlesInTime(new Promise<void>((resolve) => logger.flush(() => resolve())))))
      reportForced(`was not flushed in ${PATIENCE_MS} ms`);
  },
};

/** The `close()` of a winston logger removes the transports, and with them the lines that they have yet to write. */
export const winstonLogger: Convention<WinstonLogger> = {
  method: 'end',
  matches: (instance): instance is WinstonLogger => isWinston(instance),
  hallmark: 'startTimer',
  async close(logger, reportForced) {
    // A child is a view of its parent, which closing it would close too.
    if (!Object.hasOwn(logger, '_writableState')) return;
    if (logger.transports.length > 0) await endStream(logger, reportForced, drained(logger));
    logger.close();
  },
};

/** Ending a logger ends its transports at once, so its lines must have reached them. No event says when they have. */
async function drained(logger: WinstonLogger): Promise<void> {
  const holdsLines = (): boolean =>
    logger.writableLength > 0 ||
    !!logger.readableLength ||
    logger.transports.some((transport) => transport.writableLength > 0 || transport._drain);
  while (!logger.destroyed && holdsLines()) await sleep(DRAIN_CHECK_MS);
}
