import type { Frame } from './frame';
import { PendingCalls } from './pending-calls';
import type { Step } from './recipe';
import type { Task } from './task';

/** The step whose user code has asked the container for a bean. Until that step ends, its task waits for the answer. */
export interface Origin {
  readonly frame: Frame;
  readonly step: Step | undefined;
}

let running: Frame | undefined;
const awaited = new PendingCalls<Origin>();

/** Notes whose steps are running on the call stack, and returns whose were. */
export function setRunningFrame(frame: Frame | undefined): Frame | undefined {
  const previous = running;
  running = frame;
  return previous;
}

export function currentOrigin(): Origin | undefined {
  return running === undefined ? awaited.current : { frame: running, step: running.step };
}

/** The task that is held up until the request made from `origin` is answered. */
export function taskWaitingAt(origin: Origin | undefined): Task | undefined {
  return origin?.frame.state === 'running' && origin.frame.step === origin.step ? origin.frame.task : undefined;
}

/**
 * Calls an async method so that its origin is known after each `await`. That turns two that await each other from a
 * hang into an error. It is slow, so a bean that is made again and again is watched only until it has been made once.
 */
export function callKeepingOrigin(frame: Frame, call: () => unknown): unknown {
  const isWatched = frame.isSingleton || !frame.bean.hasBeenMade;
  return isWatched ? awaited.run({ frame, step: frame.step }, call) : call();
}
