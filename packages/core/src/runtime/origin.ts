import { compiledCalls } from './compiled-calls';
import { currentStepOf } from './frame';
import { isAwaitedBy, type Gate } from './gate';
import { PendingCalls } from './pending-calls';
import type { Frame, Origin, Requester } from './state';

let running: Frame | undefined;
const awaited = new PendingCalls<Origin>();

/** Notes whose steps are running on the call stack, and returns whose were. */
export function setRunningFrame(frame: Frame | undefined): Frame | undefined {
  const previous = running;
  running = frame;
  return previous;
}

export function currentOrigin(): Origin | undefined {
  return running === undefined ? awaited.current : { frame: running, step: currentStepOf(running) };
}

/** Gives the task that is held up until the request made from `origin` is answered. */
export function taskWaitingAt(origin: Origin | undefined): Requester | undefined {
  return origin?.frame.state === 'running' && currentStepOf(origin.frame) === origin.step
    ? origin.frame.task
    : undefined;
}

/**
 * Calls an async method so that its origin is known after each `await`. That turns two that await each other from a
 * hang into an error. It is slow, so a bean that is made again and again is watched only until it has been made once.
 */
export function callKeepingOrigin(frame: Frame, call: () => unknown): unknown {
  const isWatched = frame.isSingleton || frame.bean.progress !== 'made';
  return isWatched ? awaited.run({ frame, step: currentStepOf(frame) }, call) : call();
}

/** Whether the caller is code of a bean that is being made, started, stopped or destroyed, which closing waits for. */
export function isClosingWaitingForCaller(gate: Gate): boolean {
  // Recording whose compiled code it is would cost every creation a store, and answering at once can never hang.
  if (compiledCalls.depth > 0 || isAwaitedBy(gate)) return true;
  const origin = currentOrigin();
  const task = taskWaitingAt(origin);
  return task !== undefined && (origin?.frame.bean.host.gate === gate || gatesWaitingFor(task).includes(gate));
}

/** The ancestors of a container wait for its scoped beans too, because they destroy those before their own singletons. */
export function gatesWaitingFor({ root: { host, node } }: Requester): Gate[] {
  return host.scopes.isOpenable(node.scope) ? host.gate.lineage : [host.gate];
}

/**
 * Gives the tasks from `other` to `task`, each of which cannot go on until the next does; `undefined` if `other` does
 * not depend on `task`. If there is such a chain, `task` would wait for `other` for ever.
 */
export function chainOfWaits(other: Requester, task: Requester): Requester[] | undefined {
  const waitsFor = new Map<Requester, Requester | undefined>([[task, undefined]]);
  for (const awaited of waitsFor.keys()) {
    const waiters = [...(awaited.waiters ?? [])].flatMap(([waiter, signal]) => (signal.isSettled ? [] : waiter));
    for (const waiter of [taskWaitingAt(awaited.origin), ...waiters]) {
      if (waiter !== undefined && !waitsFor.has(waiter)) waitsFor.set(waiter, awaited);
    }
  }
  if (!waitsFor.has(other)) return undefined;
  const chain: Requester[] = [];
  for (let next: Requester | undefined = other; next !== undefined; next = waitsFor.get(next)) chain.push(next);
  return chain;
}
