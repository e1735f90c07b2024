import { waitFor, type Procedure } from '@beanery/support';
import type { GetBeanOptions } from '../../api/bean-lookup';
import type { Dependency } from '../../api/dependencies';
import type { Class, Key } from '../../api/keys';
import type { ScopeHandle } from '../../api/scopes';
import { exceptionFor } from '../../diagnostics/exceptions';
import { destroyInBackground, destroyOne, destroyOrThrow, destructionOrder, throwIfAny } from '../disposal';
import { isAwaitedBy, type DependentScope, type Failure, type Gate } from '../gate';
import type { Lookups } from '../lookups';
import { Signal } from '../signal';
import type { BeanHost, BeanState, Frame, Scope, Tracked } from '../state';
import { isUnderCompiledCreation } from './places';
import { holds, runIn, runInBoth, scopeFor } from './running-scopes';
import { isSupplied } from './supplied-values';

const MOST_RESERVED_PLACES = 128;
/** Every closed scope holds this. Nothing reads it, since no lookup gets past `isClosed`. */
const RELEASED: unknown[] = [];
const CLOSED: Promise<void> = Promise.resolve();

/** A scope that `openScope` has opened. It keeps its beans, and destroys them when it closes. */
export class OpenScope implements Scope, ScopeHandle, DependentScope {
  isClosed = false;
  beans: unknown[];
  frames: Map<number, Frame> | undefined = undefined;
  onCreated: ((bean: BeanState, instance: unknown) => void) | undefined = undefined;
  #owned: OwnedInstances | undefined = undefined;
  #closing: Promise<void> | undefined = undefined;

  constructor(
    readonly name: string,
    readonly host: BeanHost,
    private readonly lookups: Lookups,
  ) {
    this.beans = new Array<unknown>(Math.min(host.scopes.places.count, MOST_RESERVED_PLACES));
  }

  getBean<T>(key: Dependency<T>, typeOrOptions?: Class<T> | GetBeanOptions): T {
    return this.lookups.get(key, typeOrOptions, this) as T;
  }

  getBeanAsync<T>(key: Dependency<T>, typeOrOptions?: Class<T> | GetBeanOptions): Promise<T> {
    return this.lookups.getAsync(key, typeOrOptions, this) as Promise<T>;
  }

  set<T>(key: Key<T>, value: T): this {
    const bean = this.lookups.find(key);
    if (!holds(this, bean)) {
      const { beanName, scope } = bean.node;
      throw exceptionFor({
        code: 'wrong-state',
        message: `'${beanName}' has the scope ${scope}, so a ${this.name} scope cannot supply it.`,
        bean: beanName,
        fix: `declare the key with scopedValue(Key, '${this.name}').`,
      });
    }
    scopeFor(bean, this).beans[bean.placeInScope] = value;
    return this;
  }

  /** Whether the container passed `value` to `bean`, which belongs to this scope. */
  hasSupplied(value: unknown, bean: BeanState): boolean {
    return isSupplied(value, bean, this);
  }

  run<R>(action: (scope: ScopeHandle) => R): R {
    return runIn(this, () => action(this));
  }

  /** Runs `action` in `outer` and, inside that, in this scope. */
  runWithin<R>(outer: OpenScope, action: () => R): R {
    return runInBoth(outer, this, action);
  }

  /** Every container whose singletons the instance may use learns of this scope, whichever one opened it. */
  track(tracked: Tracked): void {
    const owned = (this.#owned ??= { tracked: [], gates: new Set() });
    owned.tracked.push(tracked.bean.node.constructed ? tracked : withoutRepeatedHooks(tracked, owned.tracked));
    for (const { gate } of [this.host, tracked.bean.host]) {
      for (let level: Gate | undefined = gate; level !== undefined; level = level.parent) {
        level.scopes.add(this);
        owned.gates.add(level);
      }
    }
  }

  /** Whether closing has nothing to destroy or wait for, and so can neither fail nor take time. */
  get closesAtOnce(): boolean {
    return this.#owned === undefined && !this.frames?.size && !isUnderCompiledCreation(this);
  }

  close(): Promise<void> {
    // A destroy callback that waited for the closing of its own scope would wait for itself.
    return this.#closing !== undefined && isAwaitedBy(this) ? CLOSED : this.#close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  /** A child that closes takes only its own beans with it, since the scope of its parent goes on. */
  async closeFor(gate: Gate): Promise<void> {
    const owned = this.#owned as OwnedInstances;
    if (this.#closing !== undefined || this.host.gate.lineage.includes(gate)) return this.#close();
    const isLeaving = ({ bean }: Tracked): boolean => bean.host.gate.lineage.includes(gate);
    const leaving = owned.tracked.filter(isLeaving);
    owned.tracked = owned.tracked.filter((tracked) => !isLeaving(tracked));
    gate.scopes.delete(this);
    await destroyInBackground(gate, [this, ...owned.gates], destroyOrThrow(leaving));
  }

  #close(): Promise<void> {
    if (this.#closing !== undefined) return this.#closing.catch(() => undefined);
    this.#closing = CLOSED;
    if (this.closesAtOnce) this.#release();
    else this.#closing = this.#destroyBeans();
    return this.#closing;
  }

  async #destroyBeans(): Promise<void> {
    const { gate } = this.host;
    await destroyInBackground(gate, [this, gate, ...(this.#owned?.gates ?? [])], this.#destruction());
  }

  /** The scope stays usable while its beans are destroyed, since their callbacks may use each other. */
  *#destruction(): Procedure<void> {
    const failures: Failure[] = [];
    try {
      // Compiled code never pauses: by the next turn it has ended, or left frames to wait for.
      if (isUnderCompiledCreation(this)) yield* waitFor(Promise.resolve(), 'A bean');
      // A creation may begin while a destroy callback is awaited, and must not end in a scope that has closed.
      while (this.frames?.size || this.#owned?.tracked.length) {
        yield* this.#awaitCreations();
        for (const tracked of destructionOrder(this.#owned?.tracked.splice(0) ?? []))
          yield* destroyOne(tracked, failures);
      }
      throwIfAny(failures);
    } finally {
      for (const gate of this.#owned?.gates ?? []) gate.scopes.delete(this);
      this.#release();
    }
  }

  *#awaitCreations(): Procedure<void> {
    for (const frame of this.frames?.values() ?? []) {
      yield* waitFor(Promise.allSettled([(frame.signal ??= new Signal()).promise]), `'${frame.bean.node.beanName}'`);
    }
  }

  /** A timer or a keep-alive socket may hold on to a closed scope, which must then not hold the beans. */
  #release(): void {
    this.isClosed = true;
    this.beans = RELEASED;
  }
}

/** A factory may return an object that the scope has under another name, and that must be destroyed only once. */
function withoutRepeatedHooks(tracked: Tracked, earlier: readonly Tracked[]): Tracked {
  const first = earlier.find(({ instance }) => instance === tracked.instance);
  if (first === undefined) return tracked;
  return { ...tracked, hooks: tracked.hooks.filter(({ label }) => !first.hooks.some((hook) => hook.label === label)) };
}

interface OwnedInstances {
  tracked: Tracked[];
  /** The containers that must not destroy their singletons before these instances are destroyed. */
  readonly gates: Set<Gate>;
}
