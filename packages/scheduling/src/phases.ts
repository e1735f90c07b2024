/** When this package's lifecycle beans stop; higher stops earlier. */
export const Phase = {
  /** Schedules start after everything else, and stop first. */
  schedules: Number.MAX_SAFE_INTEGER,
  /** After the servers, whose last requests may make such calls, and before the ordinary beans, which the calls use. */
  asyncCalls: 1_000_000,
  /** For the calls that other beans make as they stop. */
  lateAsyncCalls: Number.MIN_SAFE_INTEGER,
} as const;
