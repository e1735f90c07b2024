import { AsyncLocalStorage } from 'node:async_hooks';
import { globalState } from '@beanery/support';

/** The values that are in force. A list, because a call rarely has more than two or three. */
interface Binding {
  readonly local: object;
  readonly value: unknown;
  readonly next: Binding | undefined;
}

// Once a storage has run, every `await` in the process costs more. So there is one, and it runs only on demand.
// It is global, so that `runDetached` also leaves what a library's own copy of Beanery has set.
const storage = globalState('async-local.v1', () => new AsyncLocalStorage<Binding | undefined>());

/** A value that follows a call through every `await`. All of them, and the scopes, share one `AsyncLocalStorage`. */
export class AsyncLocal<T> {
  /** Gives the value of the innermost {@link run} that led here. */
  get(): T | undefined {
    let binding = storage.getStore();
    while (binding !== undefined && binding.local !== this) binding = binding.next;
    return binding?.value as T | undefined;
  }

  /** Makes `value` the current one for `action` and everything that it starts. */
  run<R>(value: T | undefined, action: () => R): R {
    return storage.run({ local: this, value, next: without(this, storage.getStore()) }, action);
  }
}

/** Runs `action` outside the caller's scopes and transaction: every {@link AsyncLocal} is unset in there. */
export function runDetached<R>(action: () => R): R {
  return storage.getStore() === undefined ? action() : storage.run(undefined, action);
}

/** The hidden value is dropped, or a job that starts its successor would keep all its predecessors alive. */
function without(local: object, bindings: Binding | undefined): Binding | undefined {
  if (bindings === undefined) return undefined;
  if (bindings.local === local) return bindings.next;
  const next = without(local, bindings.next);
  return next === bindings.next ? bindings : { ...bindings, next };
}
