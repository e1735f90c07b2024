/** Gives milliseconds on a steady clock. `performance.now()` would make every start load perf_hooks, which takes 3 ms. */
export function steadyNow(): number {
  const time = process.hrtime();
  return time[0] * 1000 + time[1] / 1e6;
}

let origin: number | undefined;

/** Turns a reading of {@link steadyNow} into milliseconds since 1970. */
export function toEpochTime(reading: number): number {
  origin ??= performance.timeOrigin + performance.now() - steadyNow();
  return origin + reading;
}
