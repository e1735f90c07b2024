import { isObject } from '@beanery/support';
import { runDetached } from '../api/async-local';
import type { Point } from '../classes/injection-sites';
import type { NodeProblem } from '../plan/links';
import { steadyNow } from './clock';
import {
  closedContainer,
  creationError,
  destroyedDependency,
  errorAt,
  needsWaiting,
  replacedInCycle,
  runtimeCycle,
  type PathEntry,
} from './creation-errors';
import { destroyedPartOf } from './dependencies';
import { abandonFrame, beginFrame, currentStepOf, earlyReferenceOf, finishFrame, lockOn } from './frame';
import { isAwaitedBy } from './gate';
import { giveUp, wasGivenUp } from './given-up';
import { describeStep, interpret, resume } from './interpreter';
import { chainOfWaits, currentOrigin, gatesWaitingFor, setRunningFrame, taskWaitingAt } from './origin';
import { isCompiledCodeMaking, slotIn } from './scopes/places';
import { scopeFor } from './scopes/running-scopes';
import { Signal } from './signal';
import type { BeanRequest, BeanState, Frame, Origin, Requester, Scope, Slot } from './state';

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
export class Task implements Requester {
  result: unknown = undefined;
  /** True when it gave up because its container is closing or its start is failing, and not for a problem of its own. */
  wasInterrupted = false;
  readonly frames: Frame[] = [];
  readonly origin: Origin | undefined = currentOrigin();
  readonly nesting: number;
  waiters: Map<Requester, Signal> | undefined = undefined;
  #isDone = false;
  #canWait: boolean;
  /** Frames that are set aside, each with its stretch of some `Frame.parked`. */
  #parked: Map<Frame, Frame[]> | undefined = undefined;
  /** The frame after which to give up, once the container is closing or the start is failing. */
  #lastFrame: Frame | undefined = undefined;
  #spentTime = 0;
  #waiting: Waiting | undefined = undefined;

  constructor(
    readonly root: BeanState,
    private readonly request: BeanRequest,
    canWait: boolean,
  ) {
    this.#canWait = canWait;
    const caller = taskWaitingAt(this.origin);
    this.nesting = caller === undefined ? 0 : caller.nesting + 1;
  }

  /** Runs as far as it can. Returns a promise if it must wait; `result` is set once that has settled. */
  run(waiting?: Waiting): Promise<void> | undefined {
    try {
      waiting ??= this.#advance();
    } catch (error) {
      const failure = this.#fail(error);
      if (!this.#canWait || this.request.failsAtOnce) throw failure.error;
      return failure.cleanup.then(() => Promise.reject(failure.error));
    }
    if (waiting === undefined) return undefined;
    if (this.#canWait) return this.#goOnLater(waiting);

    // The work has begun and cannot be called back. It goes on unobserved, so that close() destroys what it makes.
    const top = this.frames[this.frames.length - 1];
    const error = errorAt(
      this.frames,
      needsWaiting(top.bean.node, `${describeStep(currentStepOf(top))} returned a promise`, this.#waitFix),
    );
    this.#canWait = true;
    giveUp(top.bean, this.#goOnLater(waiting));
    throw error;
  }

  /** Finishes what compiled code has begun, without waiting. `promise` is what the top frame's step has returned. */
  takeOver(frames: readonly Frame[], promise: PromiseLike<unknown> | undefined): unknown {
    this.frames.push(...frames);
    void this.run(promise && { promise, isOwn: true });
    return this.result;
  }

  claimProduct(frame: Frame): BeanState | undefined {
    const products = this.request.start?.products;
    const { instance, isSingleton, bean } = frame;
    if (products === undefined || !isSingleton || bean.node.constructed || !isObject(instance)) return undefined;
    const first = products.get(instance);
    if (first?.state === 'running' && chainOfWaits(first.task, this) === undefined) return first.bean;
    products.set(instance, frame);
    return undefined;
  }

  get #waitFix(): string {
    return this.request.waitFix ?? (this.request.asker === undefined ? WAIT_FIX : INJECTED_WAIT_FIX);
  }

  #goOnLater(first: Waiting): Promise<void> {
    const creation = this.#finishLater(first);
    const describe = (): string[] => {
      const top = this.#waiting?.isOwn ? this.frames.at(-1) : undefined;
      return top === undefined ? [] : [`'${top.bean.node.beanName}': ${describeStep(currentStepOf(top))}`];
    };
    for (const gate of gatesWaitingFor(this)) void gate.keepOpenFor(creation, describe);
    return creation;
  }

  async #finishLater(first: Waiting): Promise<void> {
    try {
      for (this.#waiting = first; this.#waiting !== undefined; this.#waiting = this.#advance()) {
        const value = await this.#waiting.promise;
        const top = this.frames.at(-1);
        if (this.#waiting.isOwn && top !== undefined) resume(top, value);
        if (!this.root.host.gate.isOpen || this.request.start?.isFailing) this.#lastFrame ??= top;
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
        const frame = this.frames.at(-1);
        setRunningFrame(frame ?? outer);
        const pause = frame && (frame.isDetached ? runDetached(() => interpret(frame)) : interpret(frame));
        if (pause?.op === 'await') return { promise: pause.promise, isOwn: true };
        if (frame !== undefined && pause === undefined) {
          this.#finish(frame);
          continue;
        }
        const wanted = frame && pause ? frame.bean.host.states.of(pause.node) : this.root;
        const promise = this.#supply(wanted, pause?.point, frame);
        if (promise !== undefined) return { promise, isOwn: false };
      }
      return undefined;
    } finally {
      setRunningFrame(outer);
    }
  }

  /** Delivers `bean` to the top frame, or starts making it. Returns a promise if another task must get further first. */
  #supply(bean: BeanState, point: Point | undefined, asker: Frame | undefined): Promise<void> | undefined {
    bean.host.recipes.prepare(bean);
    const { node, host } = bean;
    let scope = asker === undefined ? this.request.scope : asker.scope;
    let slot: Slot | undefined;
    if (node.scope === 'singleton') {
      scope = undefined;
      if (!bean.isUnshared) slot = bean;
    } else if (host.scopes.isOpenable(node.scope)) {
      scope = scopeFor(bean, scope);
      if (isCompiledCodeMaking(scope, bean)) throw errorAt(this.#pathTo(bean, point), runtimeCycle(node));
      slot = slotIn(scope, bean);
    }
    if (slot?.ready) return this.#deliver(slot.value);

    const frame = slot?.frame;
    const holder = frame?.state === 'running' ? frame : lockOn(bean);
    if (holder !== undefined && holder.task !== this && chainOfWaits(holder.task, this) === undefined) {
      this.#assertCanWait(bean, point, 'another caller is creating it');
      holder.signal ??= new Signal();
      (holder.task.waiters ??= new Map()).set(this, holder.signal);
      return holder.signal.promise;
    }
    if (bean.cleanup !== undefined) {
      if (isAwaitedBy(bean)) throw errorAt(this.#pathTo(bean, point), runtimeCycle(node));
      this.#assertCanWait(bean, point, 'an instance that failed is still being destroyed');
      return bean.cleanup;
    }
    if (frame === undefined) this.#begin(bean, slot, scope, asker, point);
    else this.#closeCycle(frame, asker, point);
    return undefined;
  }

  #assertCanWait(bean: BeanState, point: Point | undefined, reason: string): void {
    if (!this.#canWait) throw errorAt(this.#pathTo(bean, point), needsWaiting(bean.node, reason, this.#waitFix));
  }

  #deliver(value: unknown): undefined {
    const asker = this.frames.at(-1);
    if (asker === undefined) {
      this.result = value;
      this.#isDone = true;
    } else {
      resume(asker, value);
    }
    return undefined;
  }

  #begin(
    bean: BeanState,
    slot: Slot | undefined,
    scope: Scope | undefined,
    asker: Frame | undefined,
    point: Point | undefined,
  ): void {
    const { node, host } = bean;
    const refusal = this.#refusalOf(bean, slot);
    if (refusal !== undefined) throw errorAt(this.#pathTo(bean, point), refusal);
    const recipe = host.recipes.recipeFor(bean, scope, asker === undefined ? this.request : undefined);
    if (!this.#canWait && (recipe.waitsAt !== undefined || wasGivenUp(bean))) {
      const reason = recipe.waitsAt === undefined ? 'its creation returned a promise' : `${recipe.waitsAt} is async`;
      throw errorAt(this.#pathTo(bean, point), needsWaiting(node, reason, this.#waitFix));
    }
    const frame = beginFrame(this, bean, recipe, slot, { scope, asker: asker?.bean ?? this.request.asker, point });
    if (bean.progress === 'new') bean.progress = 'begun';
    // A context that is started inside a scope, as a child may be, is meant to see that scope.
    frame.isDetached = frame.isSingleton ? this.request.start === undefined : asker?.isDetached === true;
    if (frame.isSingleton) frame.clock = steadyNow() - this.#spentTime;
    this.frames.push(frame);
  }

  #refusalOf(bean: BeanState, slot: Slot | undefined): NodeProblem | undefined {
    const { node, host, progress } = bean;
    const singleton = progress === 'new' ? 'singleton' : 'singleton again';
    if (!host.gate.admits(slot === bean ? singleton : 'other bean')) return closedContainer(node);
    if (slot === undefined) return this.#isLooping(bean) ? runtimeCycle(node) : undefined;
    const destroyed = slot === bean ? undefined : destroyedPartOf(bean);
    // What a destroy callback asks for is its author's business.
    return destroyed && !isAwaitedBy(destroyed.host.gate) ? destroyedDependency(node, destroyed.node) : undefined;
  }

  #isLooping(bean: BeanState): boolean {
    if ((this.frames.length + 1) % LOOP_CHECK_INTERVAL === 0) {
      return this.frames.findLast((frame) => frame.bean === bean || frame.slot !== undefined)?.bean === bean;
    }
    // With arguments, a prototype may well ask for itself until they tell it to stop.
    if ((this.nesting + 1) % NESTING_CHECK_INTERVAL !== 0 || !isPlain(this.request)) return false;
    for (let task = taskWaitingAt(this.origin); task !== undefined; task = taskWaitingAt(task.origin)) {
      if (task.root === bean) return true;
    }
    return false;
  }

  /** `wanted` is being made, and cannot finish before `asker` does. */
  #closeCycle(wanted: Frame, asker: Frame | undefined, point: Point | undefined): void {
    const { bean } = wanted;
    const accepts =
      (asker !== undefined || this.request.acceptsEarly === true) && bean.host.plan.allowCircularReferences;
    // Finished, but not yet published, because its cycle group is not.
    if (wanted.state === 'finished') return this.#deliver(wanted.current);
    if (accepts && wanted.hasInstance && wanted.isSingleton)
      return this.#deliver(earlyReferenceOf(wanted, asker?.bean));

    // What it was set aside for may have an instance by now, so it tries again.
    const setAside = this.#parked?.get(wanted);
    if (accepts && setAside !== undefined) return this.#unpark(setAside.splice(setAside.indexOf(wanted)));

    // `wanted` is not even constructed. The nearest singleton that is will be handed over unfinished instead,
    // and it and the frames above it wait for `wanted`. That is why registration order never decides a cycle.
    const from = this.frames.findLastIndex((frame) => frame === wanted || (frame.hasInstance && frame.isSingleton));
    if (!accepts || wanted.task !== this || from <= 0 || this.frames[from] === wanted) {
      // The cycle may run through other tasks, as when two async `@Bean` methods call each other.
      const others =
        chainOfWaits(wanted.task, this)
          ?.slice(0, -1)
          .flatMap(({ frames }) => frames) ?? [];
      throw errorAt([...others, ...this.#pathTo(bean, point)], runtimeCycle(bean.node));
    }
    const stretch = this.frames.splice(from);
    for (const frame of stretch) (this.#parked ??= new Map()).set(frame, stretch);
    (wanted.parked ??= []).push(stretch);
  }

  #unpark(stretch: readonly Frame[]): void {
    for (const frame of stretch) {
      this.#parked?.delete(frame);
      this.frames.push(frame);
    }
  }

  /** An asker is not handed a shared bean here: it repeats its request, and finds the bean in its slot. */
  #finish(frame: Frame): void {
    const { bean, early } = frame;
    if (early !== undefined) {
      if (frame.current !== frame.instance && frame.current !== early.reference) {
        throw errorAt(this.frames, replacedInCycle(bean.node, frame.replacedBy, early.holders));
      }
      frame.current = early.reference;
    }
    if (!frame.isSingleton && frame.slot !== undefined) frame.scope?.onCreated?.(bean, frame.instance);
    this.frames.pop();
    if (frame.isSingleton) this.#recordTime(frame);
    bean.progress = 'made';
    finishFrame(frame);
    if (frame.slot === undefined || bean.isUnshared) this.#deliver(frame.current);

    frame.parked?.forEach((stretch) => this.#unpark(stretch));
    if (frame === this.#lastFrame && this.frames.length > 0) {
      this.wasInterrupted = true;
      throw errorAt(this.frames, closedContainer(this.frames[this.frames.length - 1].bean.node));
    }
  }

  /** The task's clock stands still for the time of each finished singleton, so that a bean's time is its own. */
  #recordTime({ bean, clock }: Frame): void {
    bean.readyAt = steadyNow();
    bean.creationTime = bean.readyAt - this.#spentTime - clock;
    this.#spentTime += bean.creationTime;
  }

  #pathTo(bean: BeanState, point: Point | undefined): PathEntry[] {
    return [...this.frames, { bean, point }];
  }

  /** Gives up every unfinished bean, and destroys the finished ones that were handed one of them. */
  #fail(thrown: unknown): { error: unknown; cleanup: Promise<unknown> } {
    // This is noted now, and not after the clean-up, which may take long.
    if (this.request.start !== undefined) this.request.start.isFailing = true;
    const top = this.frames.at(-1);
    const error = creationError(this.frames, describeStep(top && currentStepOf(top)), thrown);
    const unfinished = [...this.frames.splice(0), ...(this.#parked?.keys() ?? [])];
    for (const frame of unfinished) abandonFrame(frame, error);
    const spoiled = unfinished
      .filter((frame) => frame.isSingleton && (frame.early !== undefined || frame.isTracked))
      .flatMap(({ bean, early }) => [bean, ...(early?.holders ?? [])]);
    const hosts = new Set(spoiled.map(({ host }) => host));
    return { error, cleanup: Promise.all([...hosts].map(({ instances }) => instances.discard(spoiled))) };
  }
}

/** Whether the bean is made by its usual recipe, with its usual arguments. */
export function isPlain({ args, recipe }: BeanRequest): boolean {
  return recipe === undefined && !args?.length;
}
