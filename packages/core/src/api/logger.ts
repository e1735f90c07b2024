/** Where warnings, and errors that no caller can receive, are written. */
export interface Logger {
  warn(message: string): void;
  error(message: string, error?: unknown): void;
}
