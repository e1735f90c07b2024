import { types } from 'node:util';
import { createAnnotation, type Annotation, type Class, type ProblemDraft } from '@beanery/core';
import {
  annotatedMembersOf,
  classOf,
  exceptionFor,
  isObject,
  lineageOf,
  markers,
  type Bean,
  type BeanNode,
  type Catalog,
  type OpenScope,
} from '@beanery/core/internal';
import { decode, encode, UnsavableValue, type Json } from './encoding';
import { isInjected } from './injected';

/** Keeps a field of a session bean out of the session, so each request starts it anew. */
export const Transient: Annotation<never> = createAnnotation<never>('Transient', { inherited: true });

/** By field name. */
export type SavedState = Readonly<Record<string, Json>>;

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
    this.#given = new Map(Object.entries(this.#fields).filter(([, value]) => this.#isGiven(value)));
  }

  read(): SavedState {
    const isState = ([name, value]: [string, unknown]): boolean =>
      !this.#unsaved.has(name) && !(this.#given.has(name) && this.#given.get(name) === value && this.#isGiven(value));
    try {
      const state = Object.entries(this.#fields).filter(isState);
      return Object.fromEntries(state.map(([name, value]) => [name, encode(value, name)]));
    } catch (error) {
      if (!(error instanceof UnsavableValue)) throw error;
      const fix = 'keep plain data there, such as an id, or mark the field @Transient.';
      throw exceptionFor(unsavable(this.bean, `its field "${error.path}" ${error.message}`, fix));
    }
  }

  /** The state may come from another version of the class, where a field that is now a dependency was data. */
  write(state: SavedState): void {
    for (const [name, saved] of Object.entries(state)) {
      const isDependency = isObject(this.#given.get(name)) && !isCollection(this.#given.get(name));
      if (this.#unsaved.has(name) || isDependency) continue;
      const value = decode(saved);
      Object.defineProperty(this.#fields, name, { value, enumerable: true, writable: true, configurable: true });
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
      annotatedMembersOf<unknown>(type, marker),
    );
    const unsaved = new Set(marked.map(({ member }) => member.name));
    const unreachable = lineageOf(type)
      .flatMap(privateFieldsOf)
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
