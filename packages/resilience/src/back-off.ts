/** How long to wait between attempts. Times are in milliseconds. */
export interface BackOff {
  readonly delay: number;
  readonly multiplier: number;
  readonly maxDelay: number;
  readonly jitter: number;
}

/** The longest wait that one of Node's timers can hold, which is almost 25 days. */
export const LONGEST_DELAY = 2 ** 31 - 1;

/** The wait before a retry; the first is number 1. As in Spring, the jitter grows with the wait. */
export function delayBefore(retry: number, { delay, multiplier, maxDelay, jitter }: BackOff): number {
  const growth = delay === 0 ? 1 : Math.min(multiplier ** (retry - 1), maxDelay / delay);
  const shortest = Math.max((delay - jitter) * growth, delay);
  const longest = Math.min((delay + jitter) * growth, maxDelay);
  return shortest + Math.random() * (longest - shortest);
}
