import type { Class } from '@beanery/core';
import { classOf } from '@beanery/support';

/** Supplies the object behind a proxy: always the same one, or one for each call, as a pool does. */
export interface TargetSource<T extends object = object> {
  /** The class that pointcuts are matched against. */
  getTargetClass(): Class<T>;
  /** `true` promises that `getTarget` always gives the same object, so it is asked once. */
  isStatic(): boolean;
  getTarget(): T;
  /** It is called when a call has ended or its promise has settled, unless the source is static. */
  releaseTarget?(target: T): void;
}

/** Always gives the one object. */
export class SingletonTargetSource<T extends object = object> implements TargetSource<T> {
  readonly #target: T;

  constructor(target: T) {
    this.#target = target;
  }

  getTargetClass(): Class<T> {
    return (classOf(this.#target) ?? Object) as Class<T>;
  }

  isStatic(): boolean {
    return true;
  }

  getTarget(): T {
    return this.#target;
  }
}
