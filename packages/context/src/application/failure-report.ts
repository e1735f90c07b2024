import { BeansException, type Logger } from '@beanery/core';
import { exceptionFor, problemsOf } from '@beanery/core/spi';
import { isObject, messageOf } from '@beanery/support';
import { maskCredentials } from '../env/secrets';

const MOST_FRAMES = 5;
const MOST_CAUSES = 10;
const FRAME = /^\s+at .+:\d+:\d+\)?$/;
const LIBRARY_FRAME = /[ (]node:|[\\/]node_modules[\\/]/;
// A linked copy of Beanery is outside node_modules, and source maps turn its bundles back into its packages.
const OWN_FOLDER = /^(.*)[\\/](?:dist[\\/]bundles|packages[\\/]\w+[\\/]src)\b/;

/** Logs why the application did not start, and returns the exception to reject with. */
export function reportFailure(error: unknown, logger: Logger): BeansException {
  const exception = error instanceof BeansException ? error : startFailed(error);
  const causes = causesOf(problemsOf(exception).map(({ cause }) => cause));
  const blocks = ['The application failed to start.', exception.message, ...causes.map(describeCause)];
  logger.error(blocks.map(maskCredentials).join('\n\n'));

  // Node prints the stack and the cause of a rejection that nobody handles, which would bury the report.
  exception.stack = `${exception.name}: The application failed to start. The report has been logged.`;
  const { cause } = exception;
  if (cause !== undefined) Object.defineProperty(exception, 'cause', { get: () => cause });
  return exception;
}

function startFailed(cause: unknown): BeansException {
  const message = `The start was stopped by "${messageOf(cause)}".`;
  return exceptionFor({ code: 'start-failed', message, fix: 'see the cause of this error.', cause });
}

/** Gives the errors with those behind them, such as one for each address that refused a connection. */
function causesOf(errors: readonly unknown[]): Partial<Error>[] {
  const found = new Set<Partial<AggregateError>>(errors.filter(isObject));
  for (const error of found) {
    if (found.size >= MOST_CAUSES) break;
    for (const inner of [error.cause, error.errors].flat()) if (isObject(inner)) found.add(inner);
  }
  return [...found].slice(0, MOST_CAUSES);
}

function describeCause(cause: Partial<Error>): string {
  const frames = String(cause.stack).split('\n').filter(isOfApplication).slice(0, MOST_FRAMES);
  return [`Caused by ${cause.name ?? 'an object'}: ${messageOf(cause)}`, ...frames].join('\n');
}

function isOfApplication(line: string): boolean {
  if (!FRAME.test(line) || LIBRARY_FRAME.test(line)) return false;
  const ownRoot = typeof __dirname === 'string' ? OWN_FOLDER.exec(__dirname)?.[1] : undefined;
  return ownRoot === undefined || OWN_FOLDER.exec(line)?.[1].endsWith(ownRoot) !== true;
}
