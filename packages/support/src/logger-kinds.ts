import { hasMethod } from './objects';

/** Recognises a logger of pino, and so Fastify's too. */
export function isPino(logger: object): boolean {
  return Symbol.for('pino.serializers') in logger;
}

/** Recognises a logger of winston 3. */
export function isWinston(logger: object): boolean {
  return 'transports' in logger && hasMethod(logger, 'startTimer') && hasMethod(logger, 'end');
}
