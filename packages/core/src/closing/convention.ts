/** Receives the reason when an object had to be closed by force, in words that can follow the bean's name. */
export type ReportForced = (reason: string) => void;

/** How one object is closed. */
export interface Closer {
  /** The destroy method. It is called without arguments, unless there is a `close`. */
  readonly method: string | symbol;
  /** Closes the object in the way that its library requires, and may return a promise. */
  readonly close?: (reportForced: ReportForced) => unknown;
}

/** How the objects of one library are closed, where calling the first dispose symbol, `close` or `shutdown` is wrong. */
export interface Convention<T extends object = object> {
  /** The method that the library's documentation names. A definition that names it too gets the same care. */
  readonly method: string;
  /** Recognises an object by its members, so that no library has to be loaded and every copy of it matches. */
  matches(instance: object): instance is T;
  /** A member that only the library's own classes declare. It tells their dispose method from that of a subclass. */
  readonly hallmark: string;
  /** Closes the object. It does nothing if the object is closed already. */
  close(instance: T, reportForced: ReportForced): unknown;
}

/** How long an object may make no progress in closing before it is closed by force. */
export const PATIENCE_MS = 5000;

/** Whether `pending` settles within {@link PATIENCE_MS}. If it rejects in that time, so does the result. */
export async function settlesInTime(pending: PromiseLike<unknown>): Promise<boolean> {
  let timer: NodeJS.Timeout | undefined;
  const expiry = new Promise<boolean>((resolve) => (timer = setTimeout(resolve, PATIENCE_MS, false)));
  try {
    return await Promise.race([pending.then(() => true), expiry]);
  } finally {
    clearTimeout(timer);
  }
}
