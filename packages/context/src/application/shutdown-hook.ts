import type { Logger } from '@beanery/core';

interface Closable {
  close(): Promise<void>;
}

const SIGNALS = ['SIGINT', 'SIGTERM'] as const;
/** 128 and the signal's number, as a shell reports it. */
const EXIT_CODES = { SIGINT: 130, SIGTERM: 143 };
/** One Ctrl-C can arrive twice: from the terminal, and again from npm, which forwards it. */
const ECHO_MS = 1000;

// One pair of listeners for the process, so that it exits only when every hooked context has closed.
const hooked = new Map<Closable, Logger>();
let isShuttingDown = false;
/** The first signal, for as long as another like it would be its echo. */
let echoing: string | undefined;

export function addShutdownHook(context: Closable, logger: Logger): void {
  if (hooked.size === 0 && !isShuttingDown) for (const signal of SIGNALS) process.on(signal, onSignal);
  hooked.set(context, logger);
}

export function removeShutdownHook(context: Closable): void {
  if (!hooked.delete(context) || hooked.size > 0 || isShuttingDown) return;
  for (const signal of SIGNALS) process.off(signal, onSignal);
}

/** Whether a signal has come, so that the process ends once its contexts have closed. */
export function isExiting(): boolean {
  return isShuttingDown;
}

function onSignal(signal: (typeof SIGNALS)[number]): void {
  if (signal === echoing) return;
  const exitCode = EXIT_CODES[signal];
  if (isShuttingDown) process.exit(exitCode);
  isShuttingDown = true;
  echoing = signal;
  setTimeout(() => (echoing = undefined), ECHO_MS).unref();
  // Also the code of a process whose event loop runs dry before a destroy hook has settled.
  process.exitCode = exitCode;
  void closeAll().then(() => process.exit(exitCode));
}

/** Closes the latest context first, which puts children before their parents. */
async function closeAll(): Promise<void> {
  for (const [context, logger] of [...hooked].reverse()) {
    await context.close().catch((error: unknown) => logger.error('Closing the context failed.', error));
  }
}
