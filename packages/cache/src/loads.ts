import { AsyncLocal } from 'beanery';
import type { Entry, Load } from './stores/store';

/** A load from its miss until its result is kept or dropped. */
export interface OpenLoad extends Load {
  isStale: boolean;
  /** Set when other callers may wait for this load. */
  shared: Promise<Entry> | undefined;
  /** The load whose method made this call. */
  outer: OpenLoad | undefined;
}

const currentLoad = new AsyncLocal<OpenLoad>();

/** The open loads of one cache, so that a miss can wait for one, and an eviction can overrule them. */
export class Loads {
  readonly #byKey = new Map<string, Set<OpenLoad>>();

  open(key: string): OpenLoad {
    const load: OpenLoad = { key, isStale: false, shared: undefined, outer: currentLoad.get() };
    this.#byKey.set(key, (this.#byKey.get(key) ?? new Set<OpenLoad>()).add(load));
    return load;
  }

  /** Runs the method of a load, so that the calls it makes do not wait for that load. */
  run<R>(load: OpenLoad, method: () => R): R {
    return currentLoad.run(load, method);
  }

  close(load: OpenLoad): void {
    // What the method has left running still refers to the load, and must not keep more than that alive.
    load.shared = load.outer = undefined;
    const loads = this.#byKey.get(load.key);
    if (loads?.delete(load) && loads.size === 0) this.#byKey.delete(load.key);
  }

  /** The result of an open load that the caller can wait for. */
  sharedResultOf(key: string): Promise<Entry> | undefined {
    for (const load of this.#byKey.get(key) ?? []) {
      if (load.shared !== undefined && !isCalledBy(load)) return load.shared;
    }
    return undefined;
  }

  /** Marks the loads of a key as stale, or without a key all loads. */
  invalidate(key: string | undefined): void {
    for (const each of key === undefined ? this.#byKey.keys() : [key]) {
      for (const load of this.#byKey.get(each) ?? []) load.isStale = true;
      this.#byKey.delete(each);
    }
  }
}

function isCalledBy(load: OpenLoad): boolean {
  let caller = currentLoad.get();
  while (caller !== undefined && caller !== load) caller = caller.outer;
  return caller === load;
}
