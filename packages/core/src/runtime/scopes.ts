import { AsyncLocalStorage } from 'node:async_hooks';
import type { GetBeanOptions } from '../api/bean-factory';
import type { Class, Key } from '../api/keys';
import type { ScopeHandle } from '../api/scopes';
import { exceptionFor } from '../diagnostics/exceptions';
import type { Bean, Slot } from './bean';
import type { Container } from './container';
import { destroyOrThrow, type Tracked } from './disposal';
import { Signal } from './signal';
import { runAsync, waitFor, type Work } from './work';

/** The scopes that are running, innermost first. */
interface Running {
  readonly scope: OpenScope;
  readonly outer: Running | undefined;
}

// One for all scopes, and not before the first is run: once a storage has run, every `await` in the process costs more.
let running: AsyncLocalStorage<Running> | undefined;

/** The open scope that holds `bean` for this caller: `explicit` if it fits, otherwise the innermost that is running. */
export function scopeFor(bean: Bean, explicit: OpenScope | undefined): OpenScope {
  let scope = explicit?.holds(bean) ? explicit : undefined;
  for (
    let entry = scope ? undefined : running?.getStore();
    entry !== undefined && scope === undefined;
    entry = entry.outer
  ) {
    if (entry.scope.holds(bean)) scope = entry.scope;
  }
  if (scope !== undefined && !scope.isClosed) return scope;
  throw exceptionFor({
    code: 'scope-not-active',
    message: `'${bean.beanName}' belongs to a ${bean.scope} scope, and ${scope ? 'this one has closed' : 'none is running'}.`,
    bean: bean.beanName,
    location: bean.location,
    fix: scope
      ? 'await the work before the scope ends, or copy what it needs out of the bean first.'
      : `use it inside runInScope(...) or openScope('${bean.scope}').run(...), not from a constructor, an init method or a timer.`,
  });
}

const CLOSED: Promise<void> = Promise.resolve();

export class OpenScope implements ScopeHandle {
  isClosed = false;
  /** Sees each bean of this scope once it is initialised, before any caller does. */
  onCreated: ((name: string, instance: unknown) => void) | undefined = undefined;
  readonly #slots = new Map<Bean, Slot>();
  #tracked: Tracked[] | undefined = undefined;
  #closing: Promise<void> | undefined = undefined;

  constructor(
    readonly name: string,
    private readonly container: Container,
  ) {}

  /** A scope serves the context that opened it, and that context's parents and children. */
  holds(bean: Bean): boolean {
    return (
      bean.scope === this.name && (bean.container === this.container || bean.container.isRelatedTo(this.container))
    );
  }

  slotOf(bean: Bean): Slot {
    let slot = this.#slots.get(bean);
    if (slot === undefined) this.#slots.set(bean, (slot = { ready: false, value: undefined, frame: undefined }));
    return slot;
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
    Object.assign(scopeFor(bean, this).slotOf(bean), { ready: true, value });
    return this;
  }

  run<R>(action: (scope: ScopeHandle) => R): R {
    running ??= new AsyncLocalStorage();
    return running.run({ scope: this, outer: running.getStore() }, action, this);
  }

  close(): Promise<void> {
    if (this.#closing !== undefined) return this.#closing.catch(() => undefined);
    this.#closing = CLOSED;
    if (this.#tracked === undefined && this.#unfinished().length === 0) this.#release();
    else this.#closing = this.container.keepOpenFor(runAsync(this.#destroy()));
    return this.#closing;
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  /** The scope stays usable while its beans are destroyed, since their callbacks may use each other. */
  *#destroy(): Work<void> {
    try {
      for (let [frame] = this.#unfinished(); frame !== undefined; [frame] = this.#unfinished()) {
        yield* waitFor(Promise.allSettled([(frame.signal ??= new Signal()).promise]), 'A bean');
      }
      while (this.#tracked?.length) yield* destroyOrThrow(this.#tracked.splice(0));
    } finally {
      this.container.scopesToClose.delete(this);
      this.#release();
    }
  }

  #unfinished(): NonNullable<Slot['frame']>[] {
    const frames: NonNullable<Slot['frame']>[] = [];
    for (const { frame } of this.#slots.values()) if (frame !== undefined) frames.push(frame);
    return frames;
  }

  /** A timer or a keep-alive socket may hold on to a closed scope; it must not hold the beans. */
  #release(): void {
    this.isClosed = true;
    this.#slots.clear();
  }
}
