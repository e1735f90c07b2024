import { runAsync, waitFor, type Procedure } from '@beanery/support';
import { AsyncLocal } from '../api/async-local';
import type { GetBeanOptions } from '../api/bean-factory';
import type { Class, Key } from '../api/keys';
import type { ScopeHandle } from '../api/scopes';
import { exceptionFor } from '../diagnostics/exceptions';
import type { Bean, Slot } from './bean';
import { running as compiledCode } from './compiler/running';
import type { Container } from './container';
import { destroyOrThrow, type Tracked } from './disposal';
import type { Frame } from './frame';
import { Signal } from './signal';

/** The scopes that are running, innermost first. */
interface Running {
  readonly scope: OpenScope;
  readonly outer: Running | undefined;
}

const running = new AsyncLocal<Running>();

/** The open scope that holds `bean` for this caller: `explicit` if it fits, otherwise the innermost that is running. */
export function scopeFor(bean: Bean, explicit: OpenScope | undefined): OpenScope {
  return explicit !== undefined && !explicit.isClosed && explicit.holds(bean) ? explicit : searchScope(bean, explicit);
}

/** Whether this caller has no scope for `bean`, or one that lacks the value. A closed scope is a fault, not an absence. */
export function isAbsentFromScope(bean: Bean, explicit: OpenScope | undefined): boolean {
  if (!bean.container.opensScope(bean.scope)) return false;
  const scope = nearestScope(bean, explicit);
  if (scope === undefined) return true;
  return bean.definition.isScopedValue === true && !scope.isClosed && !scope.slotOf(bean).ready;
}

function nearestScope(bean: Bean, explicit: OpenScope | undefined): OpenScope | undefined {
  if (explicit?.holds(bean)) return explicit;
  let entry = running.get();
  while (entry !== undefined && !entry.scope.holds(bean)) entry = entry.outer;
  return entry?.scope;
}

function searchScope(bean: Bean, explicit: OpenScope | undefined): OpenScope {
  const scope = nearestScope(bean, explicit);
  if (scope !== undefined && !scope.isClosed) return scope;
  throw exceptionFor({
    code: 'scope-not-active',
    message: `'${bean.beanName}' belongs to a ${bean.scope} scope, and ${scope ? 'this one has closed' : 'none is running'}.`,
    bean: bean.beanName,
    location: bean.location,
    fix: scope
      ? 'await the work before the scope ends, or copy what it needs out of the bean first. The scopes of an HTTP request end with its response, or when its client hangs up.'
      : `use it inside runInScope(...) or openScope('${bean.scope}').run(...), not from a constructor, an init method or a timer.`,
  });
}

const MOST_RESERVED_PLACES = 128;
/** What every closed scope holds. Nothing reads it, since no lookup gets past `isClosed`. */
const RELEASED: unknown[] = [];
const CLOSED: Promise<void> = Promise.resolve();

/** Holds the place of a bean that is being made. */
const BEING_MADE = Symbol('being made');

export function isBeingMade(value: unknown): boolean {
  return value === BEING_MADE;
}

/** The finished bean at `place`, if there is one. */
export function valueInScope({ beans }: OpenScope, place: number): unknown {
  return isBeingMade(beans[place]) ? undefined : beans[place];
}

/** Returns what is at `place`. If that is nothing, the caller must publish a bean there, or release it. */
export function claimInScope({ beans }: OpenScope, place: number): unknown {
  const found = beans[place];
  if (found === undefined) beans[place] = BEING_MADE;
  return found;
}

export function publishInScope(
  scope: OpenScope,
  place: number,
  bean: Bean,
  instance: unknown,
  value: unknown,
): unknown {
  scope.onCreated?.(bean, instance);
  if (!scope.isClosed) scope.beans[place] = value;
  return value;
}

export function releaseInScope({ beans }: OpenScope, place: number): void {
  if (isBeingMade(beans[place])) beans[place] = undefined;
}

/** Whether the caller may be code of one of the scope's beans that compiled code is making. */
function isUnderCompiledCreation(scope: OpenScope): boolean {
  return compiledCode.depth > 0 && scope.beans.includes(BEING_MADE);
}

/** The interpreter's view of one place in a scope. */
class ScopedSlot implements Slot {
  constructor(
    private readonly scope: OpenScope,
    private readonly place: number,
  ) {}

  get ready(): boolean {
    return this.value !== undefined;
  }

  get value(): unknown {
    return valueInScope(this.scope, this.place);
  }

  get frame(): Frame | undefined {
    return this.scope.frames?.get(this.place);
  }

  set frame(frame: Frame | undefined) {
    const { scope, place } = this;
    if (frame === undefined) {
      scope.frames?.delete(place);
      releaseInScope(scope, place);
    } else {
      (scope.frames ??= new Map()).set(place, frame);
      claimInScope(scope, place);
    }
  }

  fill(value: unknown): void {
    this.scope.beans[this.place] = value;
  }
}

export class OpenScope implements ScopeHandle {
  isClosed = false;
  /** Sees each bean of this scope once it is initialised, before any caller does. */
  onCreated: ((bean: Bean, instance: unknown) => void) | undefined = undefined;
  /** By each bean's place. An array, because a scope is opened for every request. */
  beans: unknown[];
  /** The interpreter's creations under way, by place. */
  frames: Map<number, Frame> | undefined = undefined;
  #tracked: Tracked[] | undefined = undefined;
  #closing: Promise<void> | undefined = undefined;

  constructor(
    readonly name: string,
    private readonly container: Container,
  ) {
    this.beans = new Array<unknown>(Math.min(container.scopePlaces.count, MOST_RESERVED_PLACES));
  }

  /** A scope serves the context that opened it, and that context's parents and children. */
  holds(bean: Bean): boolean {
    return (
      bean.scope === this.name && (bean.container === this.container || bean.container.isRelatedTo(this.container))
    );
  }

  slotOf(bean: Bean): Slot {
    return new ScopedSlot(this, bean.placeInScope);
  }

  /** Such code keeps no frames, and is always further up the caller's own stack. */
  isCompiledCodeMaking({ placeInScope }: Bean): boolean {
    return isBeingMade(this.beans[placeInScope]) && this.frames?.has(placeInScope) !== true;
  }

  track(tracked: Tracked): void {
    if (this.#tracked === undefined) this.container.scopesToClose.add(this);
    (this.#tracked ??= []).push(tracked);
  }

  getBean<T>(key: Key<T>, typeOrOptions?: Class<T> | GetBeanOptions): T {
    return this.container.lookups.get(key, typeOrOptions, this) as T;
  }

  getBeanAsync<T>(key: Key<T>, typeOrOptions?: Class<T> | GetBeanOptions): Promise<T> {
    return this.container.lookups.getAsync(key, typeOrOptions, this) as Promise<T>;
  }

  set<T>(key: Key<T>, value: T): this {
    const bean = this.container.lookups.find(key);
    if (!this.holds(bean)) {
      throw exceptionFor({
        code: 'wrong-state',
        message: `'${bean.beanName}' has the scope ${bean.scope}, so a ${this.name} scope cannot supply it.`,
        bean: bean.beanName,
        fix: `declare the key with scopedValue(Key, '${this.name}').`,
      });
    }
    scopeFor(bean, this).beans[bean.placeInScope] = value;
    return this;
  }

  run<R>(action: (scope: ScopeHandle) => R): R {
    return running.run({ scope: this, outer: running.get() }, () => action(this));
  }

  /** Like `outer.run(() => this.run(action))`, at half the cost: an HTTP request enters its scopes for every event. */
  runWithin<R>(outer: OpenScope, action: () => R): R {
    const current = running.get();
    if (current?.scope === this && current.outer?.scope === outer) return action();
    return running.run({ scope: this, outer: { scope: outer, outer: current } }, action);
  }

  /** Whether closing has nothing to destroy or wait for, and so can neither fail nor take time. */
  get closesAtOnce(): boolean {
    return this.#tracked === undefined && !this.frames?.size && !isUnderCompiledCreation(this);
  }

  close(): Promise<void> {
    if (this.#closing !== undefined) return this.#closing.catch(() => undefined);
    this.#closing = CLOSED;
    if (this.closesAtOnce) this.#release();
    else this.#closing = this.container.keepOpenFor(runAsync(this.#destroy()));
    return this.#closing;
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  /** The scope stays usable while its beans are destroyed, since their callbacks may use each other. */
  *#destroy(): Procedure<void> {
    try {
      // Compiled code never pauses: by the next turn it has ended, or left frames to wait for.
      if (isUnderCompiledCreation(this)) yield* waitFor(Promise.resolve(), 'A bean');
      for (const frame of this.frames?.values() ?? []) {
        yield* waitFor(Promise.allSettled([(frame.signal ??= new Signal()).promise]), 'A bean');
      }
      while (this.#tracked?.length) yield* destroyOrThrow(this.#tracked.splice(0));
    } finally {
      this.container.scopesToClose.delete(this);
      this.#release();
    }
  }

  /** A timer or a keep-alive socket may hold on to a closed scope; it must not hold the beans. */
  #release(): void {
    this.isClosed = true;
    this.beans = RELEASED;
  }
}
