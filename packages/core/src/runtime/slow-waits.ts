import { describeSubject, observing, type Procedure, type Subject } from '@beanery/support';
import type { BeanHost } from './state';

const SLOW_AFTER_MS = 10_000;

const CODES = { start: '[slow-start] The start', close: '[slow-close] Closing' };

/** Runs a start or a close. If it waits for long, the log says for which beans; that stops nothing. */
export function* reportingSlowWaits<T>(
  { gate, reporter }: BeanHost,
  activity: keyof typeof CODES,
  procedure: Procedure<T>,
): Procedure<T> {
  let timer: NodeJS.Timeout | undefined;
  let pausedAt: Subject = '';
  let reported = '';
  let elapsed = 0;
  function report(): void {
    const pending = gate.describePending();
    const awaited = [...new Set(pending.length > 0 ? pending : [describeSubject(pausedAt)])].join('; ');
    elapsed += SLOW_AFTER_MS;
    if (awaited === reported) return;
    reported = awaited;
    reporter.logger.warn(`${CODES[activity]} has taken ${elapsed / 1000} s so far, and is waiting for ${awaited}.`);
  }
  try {
    return yield* observing(procedure, (what) => {
      pausedAt = what;
      timer ??= setInterval(report, SLOW_AFTER_MS).unref();
    });
  } finally {
    clearInterval(timer);
  }
}
