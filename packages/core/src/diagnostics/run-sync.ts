import { describeSubject, type Procedure } from '@beanery/support';
import { exceptionFor } from './exceptions';

export const REFRESH_FIX = 'start with refreshAsync(), or with the static createBean() of the context.';

/** Runs `work` without waiting: a pause becomes an error, and its promise goes to `abandon`. */
export function runSync<T>(work: Procedure<T>, fix = REFRESH_FIX, abandon?: (settled: Promise<unknown>) => void): T {
  let step = work.next();
  while (!step.done) {
    const settled = Promise.allSettled([step.value.promise]);
    abandon?.(settled);
    step = work.throw(
      exceptionFor({ code: 'needs-waiting', message: `${describeSubject(step.value.what)} needs waiting.`, fix }),
    );
  }
  return step.value;
}
