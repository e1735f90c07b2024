import { AsyncLocalStorage } from 'node:async_hooks';
import { types } from 'node:util';
import type { Frame } from './frame';
import type { Step } from './recipe';
import type { Task } from './task';

/** The step whose user code has asked the container for a bean. Until that step ends, its task waits for the answer. */
export interface Origin {
  readonly frame: Frame;
  readonly step: Step | undefined;
}

let running: Frame | undefined;
let awaited: AsyncLocalStorage<Origin> | undefined;
let awaitedCount = 0;

/** Notes whose steps are running on the call stack, and returns whose were. */
export function setRunningFrame(frame: Frame | undefined): Frame | undefined {
  const previous = running;
  running = frame;
  return previous;
}

export function currentOrigin(): Origin | undefined {
  return running === undefined ? awaited?.getStore() : { frame: running, step: running.step };
}

/** The task that is held up until the request made from `origin` is answered. */
export function taskWaitingAt(origin: Origin | undefined): Task | undefined {
  return origin?.frame.state === 'running' && origin.frame.step === origin.step ? origin.frame.task : undefined;
}

/**
 * Calls an async method so that its origin is known after each `await`. That turns two that await each other from a
 * hang into an error. The storage slows every promise in the process, so it is switched off as soon as none is pending.
 */
export function callKeepingOrigin(frame: Frame, call: () => unknown): unknown {
  const storage = (awaited ??= new AsyncLocalStorage());
  const release = (): void => {
    if (--awaitedCount === 0) storage.disable();
  };
  awaitedCount++;
  let result: unknown;
  try {
    result = storage.run({ frame, step: frame.step }, call);
    return result;
  } finally {
    if (types.isPromise(result)) result.then(release, release);
    else release();
  }
}
