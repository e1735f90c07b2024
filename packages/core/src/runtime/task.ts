import type { Point } from '../classes/injection-sites';
import type { Bean, Slot } from './bean';
import {
  closedContainer,
  creationError,
  errorAt,
  needsWaiting,
  replacedInCycle,
  runtimeCycle,
  type PathEntry,
} from './creation-errors';
import { Frame, lockOn } from './frame';
import { giveUp, wasGivenUp } from './given-up';
import { describeStep, interpret, resume } from './interpreter';
import { currentOrigin, setRunningFrame, taskWaitingAt, type Origin } from './origin';
import type { Recipe } from './recipe';
import { scopeFor, type OpenScope } from './scopes';
import { Signal } from './signal';

export interface Request {
  readonly scope?: OpenScope;
  /** Used instead of the bean's own. */
  readonly recipe?: Recipe;
  /** Whether an unfinished singleton will do, when the caller is part of its creation. */
  readonly acceptsEarly?: boolean;
  /** What to tell a caller who cannot wait for a bean that needs it. */
  readonly waitFix?: string;
  readonly asker?: Bean;
  /** Whether a failure before the first wait is thrown, even by a task that can wait. */
  readonly failsAtOnce?: boolean;
}

interface Waiting {
  readonly promise: PromiseLike<unknown>;
  /** Whether it is the top frame's own promise, rather than another task's progress. */
  readonly isOwn: boolean;
}

const WAIT_FIX = 'use getBeanAsync, or inject the bean so that the container waits for it.';
const INJECTED_WAIT_FIX =
  'a stand-in and getObject cannot wait. Make the bean with getBeanAsync before its first use, or await getObjectAsync of a provider.';
/** Dependencies that only an instance reveals escape validation, so a growing stack is searched for a loop. */
const LOOP_CHECK_INTERVAL = 1024;
/** Likewise for prototypes whose code asks for each other. Each such request costs several frames of the call stack. */
const NESTING_CHECK_INTERVAL = 128;

/**
 * One request for a bean. It drives the interpreter and keeps the paused beans on an array, so the depth of the bean
 * graph never touches the call stack.
 */
export class Task {
  result: unknown = undefined;
  #isDone = false;
  #canWait: boolean;
  readonly #frames: Frame[] = [];
  /** Frames that are set aside, each with its stretch of some `Frame.parked`. */
  #parked: Map<Frame, Frame[]> | undefined = undefined;
  /** Once the container is stopping: the frame after which to give up. */
  #lastFrame: Frame | undefined = undefined;
  #spentTime = 0;
  readonly #origin: Origin | undefined = currentOrigin();
  /** How many tasks are waiting, one inside the other, for this one. */
  readonly #nesting: number;
  #waiters: Map<Task, Signal> | undefined = undefined;

  constructor(
    private readonly root: Bean,
    private readonly request: Request,
    canWait: boolean,
  ) {
    this.#canWait = canWait;
    const caller = taskWaitingAt(this.#origin);
    this.#nesting = caller === undefined ? 0 : caller.#nesting + 1;
  }

  /** Runs as far as it can. Returns a promise if it must wait; `result` is set once that has settled. */
  run(waiting?: Waiting): Promise<void> | undefined {
    const { container } = this.root;
    try {
      waiting ??= this.#advance();
    } catch (error) {
      const failure = this.#fail(error);
      if (!this.#canWait || this.request.failsAtOnce) throw failure.error;
      return failure.cleanup.then(() => Promise.reject(failure.error));
    }
    if (waiting === undefined) return undefined;
    if (this.#canWait) return container.keepOpenFor(this.#finishLater(waiting));

    // The work has begun and cannot be called back. It goes on unobserved, so that close() destroys what it makes.
    const top = this.#frames[this.#frames.length - 1];
    const error = errorAt(
      this.#frames,
      needsWaiting(top.bean, `${describeStep(top.step)} returned a promise`, this.#waitFix),
    );
    this.#canWait = true;
    const creation = container.keepOpenFor(this.#finishLater(waiting));
    giveUp(top.bean, creation).catch((late: unknown) => container.reportUnobserved(late));
    throw error;
  }

  /** Finishes what compiled code has begun, without waiting. `promise` is what the top frame's step has returned. */
  takeOver(frames: readonly Frame[], promise: PromiseLike<unknown> | undefined): unknown {
    this.#frames.push(...frames);
    void this.run(promise && { promise, isOwn: true });
    return this.result;
  }

  get #waitFix(): string {
    return this.request.waitFix ?? (this.request.asker === undefined ? WAIT_FIX : INJECTED_WAIT_FIX);
  }

  async #finishLater(first: Waiting): Promise<void> {
    try {
      for (let waiting: Waiting | undefined = first; waiting !== undefined; waiting = this.#advance()) {
        const value = await waiting.promise;
        const top = this.#frames.at(-1);
        if (waiting.isOwn && top !== undefined) resume(top, value);
        if (this.root.container.state !== 'open') this.#lastFrame ??= top;
      }
    } catch (error) {
      const failure = this.#fail(error);
      await failure.cleanup;
      throw failure.error;
    }
  }

  #advance(): Waiting | undefined {
    const outer = setRunningFrame(undefined);
    try {
      while (!this.#isDone) {
        const frame = this.#frames.at(-1);
        setRunningFrame(frame ?? outer);
        const pause = frame && interpret(frame);
        if (pause?.op === 'await') return { promise: pause.promise, isOwn: true };
        if (frame !== undefined && pause === undefined) {
          this.#finish(frame);
          continue;
        }
        const signal = pause
          ? this.#supply(pause.bean, pause.point, frame)
          : this.#supply(this.root, undefined, undefined);
        if (signal !== undefined) return { promise: signal.promise, isOwn: false };
      }
      return undefined;
    } finally {
      setRunningFrame(outer);
    }
  }

  /** Delivers `bean` to the top frame, or starts making it. Returns a signal if another task must get further first. */
  #supply(bean: Bean, point: Point | undefined, asker: Frame | undefined): Signal | undefined {
    bean.container.prepare(bean);
    let scope = asker === undefined ? this.request.scope : asker.scope;
    let slot: Slot | undefined;
    if (bean.scope === 'singleton') {
      scope = undefined;
      if (!bean.isUnshared) slot = bean;
    } else if (bean.container.opensScope(bean.scope)) {
      scope = scopeFor(bean, scope);
      if (scope.isCompiledCodeMaking(bean)) throw errorAt(this.#pathTo(bean, point), runtimeCycle(bean));
      slot = scope.slotOf(bean);
    }
    if (slot?.ready) return this.#deliver(slot.value);

    const frame = slot?.frame;
    const holder = frame?.state === 'running' ? frame : lockOn(bean);
    if (holder !== undefined && holder.task !== this && !this.#holdsUp(holder.task)) {
      if (!this.#canWait)
        throw errorAt(this.#pathTo(bean, point), needsWaiting(bean, 'another caller is creating it', this.#waitFix));
      holder.signal ??= new Signal();
      (holder.task.#waiters ??= new Map()).set(this, holder.signal);
      return holder.signal;
    }
    if (frame === undefined) this.#begin(bean, slot, scope, asker, point);
    else this.#closeCycle(frame, asker, point);
    return undefined;
  }

  #deliver(value: unknown): undefined {
    const asker = this.#frames.at(-1);
    if (asker === undefined) {
      this.result = value;
      this.#isDone = true;
    } else {
      resume(asker, value);
    }
    return undefined;
  }

  #begin(
    bean: Bean,
    slot: Slot | undefined,
    scope: OpenScope | undefined,
    asker: Frame | undefined,
    point: Point | undefined,
  ): void {
    const { container } = bean;
    if (container.state === 'closed' || (container.state === 'destroying' && slot === bean)) {
      throw errorAt(this.#pathTo(bean, point), closedContainer(bean));
    }
    if (slot === undefined && this.#isLooping(bean)) throw errorAt(this.#pathTo(bean, point), runtimeCycle(bean));
    const recipe = (asker === undefined ? this.request.recipe : undefined) ?? container.recipeFor(bean);
    if (recipe.waitsAt !== undefined && !this.#canWait) {
      throw errorAt(this.#pathTo(bean, point), needsWaiting(bean, `${recipe.waitsAt} is async`, this.#waitFix));
    }
    if (!this.#canWait && wasGivenUp(bean)) {
      throw errorAt(this.#pathTo(bean, point), needsWaiting(bean, 'its creation returned a promise', this.#waitFix));
    }
    const frame = new Frame(this, bean, recipe, slot, scope, asker?.bean ?? this.request.asker, point);
    if (frame.isSingleton) frame.clock = this.#unspentTime();
    this.#frames.push(frame);
  }

  #isLooping(bean: Bean): boolean {
    if ((this.#frames.length + 1) % LOOP_CHECK_INTERVAL === 0) {
      return this.#frames.findLast((frame) => frame.bean === bean || frame.slot !== undefined)?.bean === bean;
    }
    // With arguments, a prototype may well ask for itself until they tell it to stop.
    if ((this.#nesting + 1) % NESTING_CHECK_INTERVAL !== 0 || this.request.recipe !== undefined) return false;
    for (let task = taskWaitingAt(this.#origin); task !== undefined; task = taskWaitingAt(task.#origin)) {
      if (task.root === bean) return true;
    }
    return false;
  }

  /** `wanted` is being made, and cannot finish before `asker` does. */
  #closeCycle(wanted: Frame, asker: Frame | undefined, point: Point | undefined): void {
    const { bean } = wanted;
    const accepts =
      (asker !== undefined || this.request.acceptsEarly === true) && bean.container.planner.allowCircularReferences;
    // Finished, but not yet published, because its cycle group is not.
    if (wanted.state === 'finished') return this.#deliver(wanted.current);
    if (accepts && wanted.hasInstance && wanted.isSingleton)
      return this.#deliver(wanted.earlyReferenceFor(asker?.bean));

    // What it was set aside for may have an instance by now, so it tries again.
    const setAside = this.#parked?.get(wanted);
    if (accepts && setAside !== undefined) return this.#unpark(setAside.splice(setAside.indexOf(wanted)));

    // `wanted` is not even constructed. The nearest singleton that is will be handed over unfinished instead,
    // and it and the frames above it wait for `wanted`. That is why registration order never decides a cycle.
    const from = this.#frames.findLastIndex((frame) => frame === wanted || (frame.hasInstance && frame.isSingleton));
    if (!accepts || wanted.task !== this || from <= 0 || this.#frames[from] === wanted) {
      throw errorAt(this.#pathTo(bean, point), runtimeCycle(bean));
    }
    const stretch = this.#frames.splice(from);
    for (const frame of stretch) (this.#parked ??= new Map()).set(frame, stretch);
    (wanted.parked ??= []).push(stretch);
  }

  #unpark(stretch: readonly Frame[]): void {
    for (const frame of stretch) {
      this.#parked?.delete(frame);
      this.#frames.push(frame);
    }
  }

  /** An asker is not handed a shared bean here: it repeats its request, and finds the bean in its slot. */
  #finish(frame: Frame): void {
    const { bean, early } = frame;
    if (early !== undefined) {
      if (frame.current !== frame.instance && frame.current !== early.reference) {
        throw errorAt(this.#frames, replacedInCycle(bean, frame.replacedBy, early.holders));
      }
      frame.current = early.reference;
    }
    if (!frame.isSingleton && frame.slot !== undefined) frame.scope?.onCreated?.(bean, frame.instance);
    this.#frames.pop();
    if (frame.isSingleton) this.#recordTime(frame);
    bean.hasBeenMade = true;
    frame.finish();
    if (frame.slot === undefined || bean.isUnshared) this.#deliver(frame.current);

    frame.parked?.forEach((stretch) => this.#unpark(stretch));
    if (frame === this.#lastFrame && this.#frames.length > 0) {
      throw errorAt(this.#frames, closedContainer(this.#frames[this.#frames.length - 1].bean));
    }
  }

  #recordTime(frame: Frame): void {
    frame.bean.creationTime = this.#unspentTime() - frame.clock;
    this.#spentTime += frame.bean.creationTime;
  }

  /** A clock that stands still for the time of each finished singleton, so that a bean's time is its own. */
  #unspentTime(): number {
    return performance.now() - this.#spentTime;
  }

  /** Whether `other` cannot go on until this task does, so that waiting for it would never end. */
  #holdsUp(other: Task): boolean {
    const heldUp = new Set<Task>([this]);
    for (const task of heldUp) {
      const caller = taskWaitingAt(task.#origin);
      if (caller !== undefined) heldUp.add(caller);
      for (const [waiter, signal] of task.#waiters ?? []) if (!signal.isSettled) heldUp.add(waiter);
    }
    return heldUp.has(other);
  }

  #pathTo(bean: Bean, point: Point | undefined): PathEntry[] {
    return [...this.#frames, { bean, point }];
  }

  /** Gives up every unfinished bean, and destroys the finished ones that were handed one of them. */
  #fail(thrown: unknown): { error: unknown; cleanup: Promise<unknown> } {
    const error = creationError(this.#frames, describeStep(this.#frames.at(-1)?.step), thrown);
    const unfinished = [...this.#frames.splice(0), ...(this.#parked?.keys() ?? [])];
    for (const frame of unfinished) frame.abandon(error);
    const spoiled = unfinished
      .filter((frame) => frame.isSingleton && (frame.early !== undefined || frame.isTracked))
      .flatMap(({ bean, early }) => [bean, ...(early?.holders ?? [])]);
    const containers = new Set(spoiled.map(({ container }) => container));
    return { error, cleanup: Promise.all([...containers].map((container) => container.discard(spoiled))) };
  }
}
