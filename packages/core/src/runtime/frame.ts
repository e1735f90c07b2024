import type { Point } from '../classes/injection-sites';
import type { CycleGroup } from '../plan/bean-node';
import type { Bean, Slot } from './bean';
import type { Occasion, Recipe, Step } from './recipe';
import type { OpenScope } from './scopes';
import type { Signal } from './signal';
import type { Task } from './task';

/**
 * A task's hold on a cycle group. The group's beans refer to each other unfinished, so other callers see none of them
 * until all are done. Groups never depend on each other in a cycle, so these locks cannot deadlock.
 */
export interface GroupLock {
  readonly group: CycleGroup;
  readonly task: Task;
  unfinished: number;
  readonly finished: Frame[];
  signal: Signal | undefined;
}

const locks = new WeakMap<CycleGroup, GroupLock>();

export function lockOn(bean: Bean): GroupLock | undefined {
  return bean.group && bean.scope === 'singleton' ? locks.get(bean.group) : undefined;
}

/** One bean in the making: the interpreter's registers, and the bean's claim on its slot. */
export class Frame implements Occasion {
  steps: readonly Step[];
  position = 0;
  readonly values: unknown[] = [];
  hasInstance = false;
  instance: unknown = undefined;
  current: unknown = undefined;
  /** The last post-processor that replaced the bean. */
  replacedBy: string | undefined = undefined;
  isTracked = false;
  state: 'running' | 'finished' | 'abandoned' = 'running';
  /** Set once another bean has been given this one unfinished. */
  early: { readonly reference: unknown; readonly holders: Set<Bean> } | undefined = undefined;
  /** Stretches of the task's stack, set aside until this bean is finished. */
  parked: Frame[][] | undefined = undefined;
  signal: Signal | undefined = undefined;
  /** For a singleton: its task's clock when it was begun. */
  clock = 0;
  #lock: GroupLock | undefined = undefined;

  constructor(
    readonly task: Task,
    readonly bean: Bean,
    readonly recipe: Recipe,
    readonly slot: Slot | undefined,
    readonly scope: OpenScope | undefined,
    readonly asker: Bean | undefined,
    readonly point: Point | undefined,
  ) {
    this.steps = recipe.steps;
    if (slot !== undefined) slot.frame = this;
    const { group } = bean;
    if (!this.isSingleton || group === undefined) return;
    this.#lock = locks.get(group) ?? { group, task, unfinished: 0, finished: [], signal: undefined };
    this.#lock.unfinished++;
    locks.set(group, this.#lock);
  }

  get isSingleton(): boolean {
    return this.slot === this.bean;
  }

  get step(): Step | undefined {
    return this.steps[this.position];
  }

  /** Made at most once, so that every holder has the same object. */
  earlyReferenceFor(holder: Bean | undefined): unknown {
    this.early ??= { reference: this.recipe.earlyReference(this.instance), holders: new Set() };
    if (holder !== undefined) this.early.holders.add(holder);
    return this.early.reference;
  }

  finish(): void {
    this.state = 'finished';
    if (this.#lock === undefined) this.#publish();
    else this.#lock.finished.push(this);
    this.signal?.resolve();
    this.#unlock();
  }

  /** Gives up the slot. Those who wait for it share the error. */
  abandon(error: unknown): void {
    this.state = 'abandoned';
    if (this.slot !== undefined) this.slot.frame = undefined;
    this.signal?.reject(error);
    this.#unlock();
  }

  #publish(): void {
    const { slot, bean } = this;
    if (slot?.frame !== this) return;
    slot.frame = undefined;
    if (bean.isUnshared) return;
    slot.fill(this.current);
    if (this.isSingleton) bean.recipe = undefined;
  }

  #unlock(): void {
    const lock = this.#lock;
    if (lock === undefined || --lock.unfinished > 0) return;
    locks.delete(lock.group);
    for (const frame of lock.finished) frame.#publish();
    lock.signal?.resolve();
  }
}
