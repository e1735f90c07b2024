import { waitFor, type Procedure } from '@beanery/support';
import { PendingCalls } from './pending-calls';

/**
 * - `open`: anything may be made.
 * - `stopping`: running creations end and open scopes close. What they have to give up is not begun again.
 * - `destroying`: the singletons are destroyed and no new one is made. Only destroy callbacks may still open a scope.
 * - `closed`: nothing is made.
 */
export type Phase = 'open' | 'stopping' | 'destroying' | 'closed';

/** What a caller wants to begin. */
export type Admission = 'singleton' | 'singleton again' | 'scope' | 'other bean';

/** A callback that threw during shutdown. */
export interface Failure {
  /** Says whose callback it was, as in `'pool': its destroy method end()`. */
  readonly label: string;
  readonly error: unknown;
}

/** A scope whose beans must be destroyed before the singletons of a container. */
export interface DependentScope {
  readonly name: string;
  /** Destroys what must not outlive the container of `gate`, and then leaves `gate.scopes`. */
  closeFor(gate: Gate): Promise<void>;
}

/** Each label lists those who wait for the call to end. */
const awaitedCalls = new PendingCalls<readonly object[]>();

/** Calls `action` such that its code can tell, after any `await`, that `waiters` are waiting for it. */
export function callAwaitedBy<R>(waiters: readonly object[], action: () => R): R {
  return awaitedCalls.run([...waiters, ...(awaitedCalls.current ?? [])], action);
}

/** Whether the running code would wait for itself if it waited for `waiter`. */
export function isAwaitedBy(waiter: object): boolean {
  return awaitedCalls.current?.includes(waiter) ?? false;
}

/** The one owner of whether a container is open. It says what may begin, and knows what closing has to wait for. */
export class Gate {
  parent: Gate | undefined = undefined;
  /** The open scopes, of any container in the family, that hold something which may use this container's singletons. */
  readonly scopes = new Set<DependentScope>();
  #phase: Phase = 'open';
  /** The work under way, each with a function that names the beans which it is waiting for. */
  readonly #pending = new Map<Promise<unknown>, () => string[]>();

  constructor(private readonly onChange: () => void) {}

  /** This gate, then those of the container's ancestors. */
  get lineage(): Gate[] {
    return [this, ...(this.parent?.lineage ?? [])];
  }

  get phase(): Phase {
    return this.#phase;
  }

  get isOpen(): boolean {
    return this.#phase === 'open';
  }

  /** Whether a creation, or the clean-up after a failed one, is under way. */
  get isBusy(): boolean {
    return this.#pending.size > 0;
  }

  enter(phase: Phase): void {
    this.#phase = phase;
    this.onChange();
  }

  admits(what: Admission): boolean {
    switch (this.#phase) {
      case 'open':
        return true;
      case 'stopping':
        return what !== 'singleton again';
      case 'destroying':
        return what === 'other bean' || (what === 'scope' && isAwaitedBy(this));
      case 'closed':
        return false;
    }
  }

  /** Calls a hook that closing waits for, and that therefore must not wait for the closing. */
  callAwaited<R>(hook: () => R): R {
    return callAwaitedBy([this], hook);
  }

  /** Makes closing wait for `work`. */
  keepOpenFor<T>(work: Promise<T>, describe: () => string[]): Promise<T> {
    const forget = (): boolean => this.#pending.delete(settled);
    const settled: Promise<unknown> = work.then(forget, forget);
    this.#pending.set(settled, describe);
    return work;
  }

  /** Names the beans whose own code the work under way is waiting for. */
  describePending(): string[] {
    return [...this.#pending.values()].flatMap((describe) => describe());
  }

  /** Waits for the work under way and closes the scopes, until neither is left. */
  *drain(failures: Failure[]): Procedure<void> {
    while (this.#pending.size > 0 || this.scopes.size > 0) {
      const closing = [...this.scopes].map((scope) =>
        scope.closeFor(this).catch((error: unknown) => failures.push({ label: `An open ${scope.name} scope`, error })),
      );
      yield* waitFor(Promise.all([...this.#pending.keys(), ...closing]), 'Closing');
    }
  }
}
