import { isDeepStrictEqual, types } from 'node:util';
import { createAnnotation, type Annotation, type Class, type ProblemDraft } from '@beanery/core';
import {
  classInfo,
  exceptionFor,
  markers,
  type Bean,
  type BeanNode,
  type Catalog,
  type OpenScope,
} from '@beanery/core/spi';
import { classOf, isObject, messageOf } from '@beanery/support';
import { assertNoSymbolKey, decode, encode, UnsavableValue, type Json } from './encoding';
import { isInjected } from './injected';
import { unreadable, type SavedState } from './record';

/** Keeps a field of a session bean out of the session, so each request starts it anew. */
export const Transient: Annotation<never> = createAnnotation<never>('Transient', { inherited: true });

/** What a class says of its fields. */
interface Layout {
  /** Injected or transient. */
  readonly unsaved: ReadonlySet<string | symbol>;
  /** The `#private` fields that would hold state, if anything could read them. */
  readonly unreachable: readonly string[];
}

const NO_LAYOUT: Layout = { unsaved: new Set(), unreachable: [] };
const layouts = new WeakMap<Class, Layout>();

/** The fields of one session bean that are its own state: not its dependencies, settings or methods. */
export class StateFields {
  readonly #fields: Record<string, unknown>;
  readonly #unsaved: ReadonlySet<string | symbol>;
  /** The fields in which the bean has kept an argument or a function. One is state once it holds something else. */
  readonly #given: ReadonlyMap<string, unknown>;
  readonly #initial: ReadonlyMap<string, unknown>;
  /** The state that this request has not caused. `undefined` until the first load. */
  #loaded: ReadonlyMap<string, Json | undefined> | undefined;

  /** `instance` is new, and has no saved state yet. */
  constructor(
    private readonly bean: Bean,
    instance: unknown,
    private readonly scope: OpenScope,
  ) {
    const problems = [...shapeProblems(bean, instance), ...privateFieldProblems(bean, classOf(instance))];
    if (problems.length > 0) throw exceptionFor(problems);
    this.#fields = instance as Record<string, unknown>;
    this.#unsaved = layoutOf(classOf(instance)).unsaved;
    this.#initial = new Map(Object.entries(this.#fields));
    this.#given = new Map([...this.#initial].filter(([, value]) => this.#isGiven(value)));
  }

  read(): SavedState {
    try {
      assertNoSymbolKey(this.#fields, '', this.#unsaved);
      const state = Object.entries(this.#fields).filter(([name, value]) => this.#isState(name, value));
      return Object.fromEntries(state.map(([name, value]) => [name, this.#encode(name, value)]));
    } catch (error) {
      if (!(error instanceof UnsavableValue)) throw error;
      const fix = 'keep plain data there, such as an id, or mark the field @Transient.';
      throw exceptionFor(unsavable(this.bean, `its field "${error.path}" ${error.message}`, fix));
    }
  }

  /**
   * Gives each field that this request has not changed its value in `saved`, or else its initial one. A regenerated
   * session thus gets the user who logs in, and not the one who logs out.
   */
  load(saved: SavedState): void {
    const changed = this.#changes();
    for (const name of new Set([...(this.#loaded?.keys() ?? []), ...Object.keys(saved)])) {
      if (changed.has(name) || !this.#accepts(name)) continue;
      if (Object.hasOwn(saved, name)) Reflect.set(this.#fields, name, this.#decode(name, saved[name]));
      else if (this.#initial.has(name)) Reflect.set(this.#fields, name, this.#initial.get(name));
      else Reflect.deleteProperty(this.#fields, name);
    }
    this.#loaded = new Map([...Object.entries(this.read()), ...changed]);
  }

  /** The fields that this request has changed, each with the state it had before. */
  #changes(): Map<string, Json | undefined> {
    const loaded = this.#loaded;
    if (loaded === undefined) return new Map();
    const now = new Map(Object.entries(this.read()));
    const names = [...loaded.keys(), ...now.keys()].filter(
      (name) => !isDeepStrictEqual(now.get(name), loaded.get(name)),
    );
    return new Map(names.map((name) => [name, loaded.get(name)]));
  }

  #isState(name: string, value: unknown): boolean {
    if (this.#unsaved.has(name)) return false;
    const { get, set } = Object.getOwnPropertyDescriptor(this.#fields, name) ?? {};
    if (get !== undefined && set === undefined) return false;
    return !(this.#given.has(name) && this.#given.get(name) === value && this.#isGiven(value));
  }

  /** The state may come from another version of the class, where what is now a dependency or a getter was data. */
  #accepts(name: string): boolean {
    const given = this.#given.get(name);
    const isDependency = isObject(given) && !isCollection(given);
    const isInherited = name in this.#fields && !Object.hasOwn(this.#fields, name);
    return !this.#unsaved.has(name) && !isDependency && !isInherited;
  }

  #encode(name: string, value: unknown): Json {
    if (Object.getOwnPropertyDescriptor(this.#fields, name)?.writable === false) {
      throw new UnsavableValue(name, 'is frozen, so no later request could be given its value');
    }
    return encode(value, name);
  }

  #decode(name: string, json: Json): unknown {
    try {
      return decode(json);
    } catch (error) {
      throw unreadable(`the field "${name}" of '${this.bean.beanName}' is damaged (${messageOf(error)})`);
    }
  }

  #isGiven(value: unknown): boolean {
    return typeof value === 'function' || isInjected(value, this.bean, this.scope);
  }
}

/** Fails for the session beans whose class alone shows that their state would be lost. */
export function assertSessionClassesCanBeSaved(catalog: Catalog): void {
  const beans = catalog
    .lineage()
    .flatMap(({ nodesInFocus }) => nodesInFocus.filter(({ scope }) => scope === 'session'));
  const problems = beans.flatMap((bean) => privateFieldProblems(bean, bean.type));
  if (problems.length > 0) throw exceptionFor(problems);
}

function isCollection(value: unknown): boolean {
  return Array.isArray(value) || types.isMap(value) || types.isSet(value);
}

function shapeProblems(bean: BeanNode, instance: unknown): ProblemDraft[] {
  if (isObject(instance) && !isCollection(instance) && !types.isDate(instance)) return [];
  const reason = `it is a bare ${classOf(instance)?.name ?? typeof instance}, and only fields are saved`;
  return [unsavable(bean, reason, 'make it a field of an object.')];
}

function privateFieldProblems(bean: BeanNode, type: Class | undefined): ProblemDraft[] {
  return layoutOf(type).unreachable.map((name) =>
    unsavable(bean, `its field "${name}" is out of reach`, 'declare it with the keyword private instead of "#".'),
  );
}

function unsavable({ beanName, location }: BeanNode, reason: string, fix: string): ProblemDraft {
  const message = `'${beanName}' cannot be saved in the session: ${reason}.`;
  return { code: 'unsavable-state', message, bean: beanName, location, fix };
}

function layoutOf(type: Class | undefined): Layout {
  if (type === undefined) return NO_LAYOUT;
  let layout = layouts.get(type);
  if (layout === undefined) {
    const marked = [Transient, markers.autowired, markers.value].flatMap((marker) =>
      classInfo(type).annotatedMembers<unknown>(marker),
    );
    const unsaved = new Set(marked.map(({ member }) => member.name));
    const unreachable = classInfo(type)
      .lineage.flatMap(privateFieldsOf)
      .filter((name) => !unsaved.has(name));
    layouts.set(type, (layout = { unsaved, unreachable }));
  }
  return layout;
}

/** Only its source shows that a class has them. */
function privateFieldsOf(type: Class): string[] {
  const source = Function.prototype.toString.call(type);
  if (!source.includes('#')) return [];
  const { parseExpressionAt } = require('acorn') as typeof import('acorn');
  const options = { ecmaVersion: 'latest', allowImportExportEverywhere: true, checkPrivateFields: false } as const;
  const parsed = parseExpressionAt(source, 0, options);
  return (parsed.type === 'ClassExpression' ? parsed.body.body : []).flatMap((member) =>
    member.type === 'PropertyDefinition' && !member.static && member.key.type === 'PrivateIdentifier'
      ? `#${member.key.name}`
      : [],
  );
}
