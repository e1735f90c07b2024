import { NONE } from '../plan/bean-node';
import type { CycleGroup } from '../plan/plan';
import type { Recipe, Step } from '../recipe/recipe';
import type { BeanState, Frame, GroupLock, Purpose, Requester, Slot } from './state';

const locks = new WeakMap<CycleGroup, GroupLock>();

export function lockOn({ host, node }: BeanState): GroupLock | undefined {
  const group = node.scope === 'singleton' ? host.plan.groupOf(node) : undefined;
  return group && locks.get(group);
}

/** Claims `slot`, and the bean's cycle group, for `task`. */
export function beginFrame(
  task: Requester,
  bean: BeanState,
  recipe: Recipe,
  slot: Slot | undefined,
  purpose: Purpose,
): Frame {
  const isSingleton = slot === bean;
  const frame: Frame = {
    task,
    bean,
    recipe,
    slot,
    scope: purpose.scope,
    asker: purpose.asker,
    point: purpose.point,
    isSingleton,
    lock: isSingleton ? joinGroup(task, bean) : undefined,
    steps: recipe.steps,
    position: 0,
    values: [],
    args: NONE,
    hasInstance: false,
    instance: undefined,
    current: undefined,
    replacedBy: undefined,
    isTracked: false,
    isDetached: false,
    state: 'running',
    early: undefined,
    parked: undefined,
    signal: undefined,
    clock: 0,
  };
  if (slot !== undefined) slot.frame = frame;
  return frame;
}

export function currentStepOf({ steps, position }: Frame): Step | undefined {
  return position < steps.length ? steps[position] : undefined;
}

/** The early reference is made at most once, so that every holder has the same object. */
export function earlyReferenceOf(frame: Frame, holder: BeanState | undefined): unknown {
  frame.early ??= { reference: frame.recipe.earlyReference(frame.instance), holders: new Set() };
  if (holder !== undefined) frame.early.holders.add(holder);
  return frame.early.reference;
}

export function finishFrame(frame: Frame): void {
  frame.state = 'finished';
  if (frame.lock === undefined) publish(frame);
  else frame.lock.finished.push(frame);
  frame.signal?.resolve();
  leaveGroup(frame);
}

/** Gives up the slot. Those who wait for it share the error. */
export function abandonFrame(frame: Frame, error: unknown): void {
  frame.state = 'abandoned';
  if (frame.slot !== undefined) frame.slot.frame = undefined;
  frame.signal?.reject(error);
  leaveGroup(frame);
}

function publish(frame: Frame): void {
  const { slot } = frame;
  if (slot?.frame !== frame) return;
  slot.frame = undefined;
  if (!frame.bean.isUnshared) slot.fill(frame.current, frame.instance);
}

function joinGroup(task: Requester, { host, node }: BeanState): GroupLock | undefined {
  const group = host.plan.groupOf(node);
  if (group === undefined) return undefined;
  const lock = locks.get(group) ?? { group, task, unfinished: 0, finished: [], signal: undefined };
  lock.unfinished++;
  locks.set(group, lock);
  return lock;
}

function leaveGroup({ lock }: Frame): void {
  if (lock === undefined || --lock.unfinished > 0) return;
  locks.delete(lock.group);
  lock.finished.forEach(publish);
  lock.signal?.resolve();
}
