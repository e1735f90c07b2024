import { inspect } from 'node:util';
import type { Logger } from '@beanery/core';
import { isPino, isWinston } from '@beanery/support';

/**
 * Gives a logger that takes an error after the message, as the console does. Called in that way, pino drops the error,
 * and winston drops its cause and, in most formats, its stack.
 */
export function adaptLogger(logger: Logger): Logger {
  const warn = (message: string): void => logger.warn(message);
  if (isPino(logger)) {
    const pino = logger as unknown as { error(fields: object, message: string): void };
    return { warn, error: (message, error) => pino.error({ err: error }, message) };
  }
  if (isWinston(logger)) {
    return {
      warn,
      error: (message, error) => logger.error(error === undefined ? message : `${message}\n${inspect(error)}`),
    };
  }
  return logger;
}
