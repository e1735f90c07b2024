import type { SessionHost } from './session/session-beans';

/** What differs between frameworks in the handling of one request. */
export interface Host extends SessionHost {
  /** Calls `onDone` if the handler finishes in a way that, after a hang-up, never leads to `response.end()`. */
  watchHandler(onDone: () => void): void;
}
