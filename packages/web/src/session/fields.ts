import { isDeepStrictEqual } from 'node:util';
import { exceptionFor } from '@beanery/core/spi';
import { classOf, isObject, messageOf } from '@beanery/support';
import type { CreatedBean, SessionBean } from '../container';
import { decode, encode, enumerableKeysOf, symbolKeyError, UnsavableValue, type Json } from './encoding';
import { layoutOf, type FieldName, type Layout } from './layout';
import { unreadable, type SavedState } from './record';
import { assertInstanceCanBeSaved, unsavable } from './refusals';
import { asSupplied, type SuppliedValue } from './supplied';

/** Reads and restores the state of one instance of a session bean. */
export class StateFields {
  readonly #bean: SessionBean;
  readonly #instance: object;
  readonly #marked: Layout['marked'];
  /** The values that the fields had before any saved state was restored. */
  readonly #initial = new Map<FieldName, unknown>();
  readonly #supplied = new Map<FieldName, SuppliedValue>();
  /** The fields whose value has come from the session. */
  readonly #restored = new Set<FieldName>();
  /** The state without this request's changes. It is `undefined` until the first load. */
  #loaded: ReadonlyMap<string, Json | undefined> | undefined;

  constructor(created: CreatedBean) {
    assertInstanceCanBeSaved(created);
    this.#bean = created.bean;
    this.#instance = created.instance as object;
    this.#marked = layoutOf(classOf(created.instance)).marked;
    for (const [name, value] of this.#values()) {
      this.#initial.set(name, value);
      const supplied = asSupplied(value, this.#marked.get(name)?.role, created);
      if (supplied !== undefined) this.#supplied.set(name, supplied);
    }
  }

  read(): SavedState {
    try {
      const state = this.#values().filter(([name, value]) => this.#isState(name, value));
      return Object.fromEntries(state.map(([name, value]) => [name, this.#encode(name, value)]));
    } catch (error) {
      if (!(error instanceof UnsavableValue)) throw error;
      const fix = 'keep plain data, such as an id, in a field of its own, or mark this field @Transient.';
      throw exceptionFor(unsavable(this.#bean, `its field "${error.path}" ${error.message}`, fix));
    }
  }

  /**
   * Gives each field that this request has not changed its value in `saved`, or else its initial value. A regenerated
   * session therefore gets the user who logs in, and nothing of the user who logs out.
   */
  load(saved: SavedState): void {
    const changed = this.#changes();
    for (const name of new Set([...(this.#loaded?.keys() ?? []), ...Object.keys(saved)])) {
      if (changed.has(name) || !this.#isRestorable(name)) continue;
      if (Object.hasOwn(saved, name)) this.#restore(name, saved[name]);
      else this.#reset(name);
    }
    this.#loaded = new Map([...Object.entries(this.read()), ...changed]);
  }

  /** Returns the fields that this request has changed, each with the state that it had before. */
  #changes(): Map<string, Json | undefined> {
    const loaded = this.#loaded;
    if (loaded === undefined) return new Map();
    const now = new Map(Object.entries(this.read()));
    const names = [...loaded.keys(), ...now.keys()].filter(
      (name) => !isDeepStrictEqual(now.get(name), loaded.get(name)),
    );
    return new Map(names.map((name) => [name, loaded.get(name)]));
  }

  /** A field that has been deleted is listed as `undefined`, or its initial value would come back. */
  #values(): [FieldName, unknown][] {
    const names = new Set([...enumerableKeysOf(this.#instance), ...this.#marked.keys(), ...this.#initial.keys()]);
    return [...names].filter((name) => !this.#isIgnored(name)).map((name) => [name, this.#get(name)]);
  }

  #isIgnored(name: FieldName): boolean {
    const { get, set } = Object.getOwnPropertyDescriptor(this.#instance, name) ?? {};
    return this.#marked.get(name)?.role === 'transient' || (get !== undefined && set === undefined);
  }

  #isState(name: FieldName, value: unknown): boolean {
    // What a user has chosen stays saved when it equals this process's setting, since another process's may differ.
    if (this.#restored.has(name) && !isObject(value)) return true;
    return this.#supplied.get(name)?.isIntact(value) !== true;
  }

  /** The state may come from an older version of the class, in which a method or a getter of today was a field. */
  #isRestorable(name: string): boolean {
    if (this.#isIgnored(name)) return false;
    if (this.#initial.has(name) || Object.hasOwn(this.#instance, name)) return true;
    for (let holder: object | null = this.#instance; holder !== null; holder = Reflect.getPrototypeOf(holder)) {
      const inherited = Object.getOwnPropertyDescriptor(holder, name);
      if (inherited !== undefined) return inherited.writable === true && typeof inherited.value !== 'function';
    }
    return true;
  }

  #restore(name: string, json: Json): void {
    const value = this.#decode(name, json);
    if (this.#supplied.get(name)?.isReplaceableBy(value) === false) return;
    this.#set(name, value);
    this.#restored.add(name);
  }

  #reset(name: string): void {
    if (this.#initial.has(name)) this.#set(name, this.#initial.get(name));
    else Reflect.deleteProperty(this.#instance, name);
    this.#restored.delete(name);
  }

  #get(name: FieldName): unknown {
    const marked = this.#marked.get(name);
    return marked === undefined ? Reflect.get(this.#instance, name) : marked.get(this.#instance);
  }

  #set(name: string, value: unknown): void {
    const marked = this.#marked.get(name);
    if (marked === undefined) Reflect.set(this.#instance, name, value);
    else marked.set(this.#instance, value);
  }

  #encode(name: FieldName, value: unknown): Json {
    if (typeof name === 'symbol') throw symbolKeyError('', name);
    if (Object.getOwnPropertyDescriptor(this.#instance, name)?.writable === false) {
      throw new UnsavableValue(name, 'is frozen, so no later request could be given its value');
    }
    const json = encode(value, name);
    if (this.#supplied.get(name)?.isReplaceableBy(value) === false) {
      throw new UnsavableValue(name, 'has been changed, but each request starts it with a dependency or a function');
    }
    return json;
  }

  #decode(name: string, json: Json): unknown {
    try {
      return decode(json);
    } catch (error) {
      throw unreadable(`the field "${name}" of '${this.#bean.name}' is damaged (${messageOf(error)})`);
    }
  }
}
