import type { Trigger } from './triggers';

// Node cannot set a timer for 25 days or more, and its timers notice neither a changed clock nor a suspended machine.
const LONGEST_SLEEP = 60_000;

/** Resolves to `true` once the clock has reached `time`, or to `false` as soon as `signal` aborts. */
export function sleepUntil(time: number, signal: AbortSignal): Promise<boolean> {
  if (signal.aborted) return Promise.resolve(false);
  return new Promise((resolve) => {
    let timer: NodeJS.Timeout;
    const end = (): void => {
      clearTimeout(timer);
      signal.removeEventListener('abort', end);
      resolve(!signal.aborted);
    };
    const sleep = (): void => {
      const left = Math.max(0, time - Date.now());
      timer = setTimeout(() => (Date.now() < time ? sleep() : end()), Math.min(left, LONGEST_SLEEP));
    };
    signal.addEventListener('abort', end);
    sleep();
  });
}

/** Calls and awaits `onTick` whenever the trigger is due from `start` on, until `signal` aborts. */
export async function followTrigger(
  trigger: Trigger,
  start: number,
  signal: AbortSignal,
  onTick: (due: number) => Promise<void>,
): Promise<void> {
  let due = trigger.first(start);
  while (due !== undefined && (await sleepUntil(due, signal))) {
    await onTick(due);
    due = trigger.next(due, Date.now());
  }
}
