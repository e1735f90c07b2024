import type { BeanLookup } from './bean-lookup';
import type { Key } from './keys';

/** A scope of your own, for `registerScope`. It decides which instance is current and when it ends. */
export interface BeanScope {
  /** Returns the current instance of the bean, calling `create` if there is none. */
  get(name: string, create: () => unknown): unknown;
  /** Receives the callback that destroys the instance being created. Call it when the scope ends. */
  registerDestructionCallback?(name: string, destroy: () => Promise<void>): void;
}

/** One open request, session or other unit of work, with its own beans. */
export interface ScopeHandle extends BeanLookup, AsyncDisposable {
  readonly name: string;
  /** Supplies this scope's value for a key declared with `scopedValue`. */
  set<T>(key: Key<T>, value: T): this;
  /** Makes this the current scope for `action` and everything that it awaits. */
  run<R>(action: (scope: ScopeHandle) => R): R;
  /** Destroys this scope's beans, dependents first. Closing twice is harmless. */
  close(): Promise<void>;
}
