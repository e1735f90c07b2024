import { assertKnownOptions, badArgument } from '@beanery/core/spi';

/** The options of {@link requestScope} and {@link fastifyRequestScope}. */
export interface RequestScopeOptions {
  /**
   * After the client hangs up, the scope stays open until the handler ends the response or fails, for at most this
   * many milliseconds. The default is 0, which closes the scope at once.
   */
  readonly linger?: number;
}

/** Node fires a longer timer at once. */
export const MAX_TIMEOUT = 2 ** 31 - 1;

export function lingerIn(owner: string, options: RequestScopeOptions): number {
  assertKnownOptions(owner, options, ['linger']);
  const { linger = 0 } = options;
  assertWholeNumber(`The linger of ${owner}`, linger, MAX_TIMEOUT);
  return linger;
}

export function assertWholeNumber(subject: string, value: unknown, largest: number): void {
  if (Number.isInteger(value) && (value as number) >= 0 && (value as number) <= largest) return;
  const shown = typeof value === 'string' ? `the text "${value}"` : String(value);
  throw badArgument(`${subject} is ${shown}.`, `pass a whole number from 0 to ${largest}.`);
}
