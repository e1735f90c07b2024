import { isAbsolute } from 'node:path';
import type { ClassPathModules } from '@beanery/context/spi';
import type { Class, DefinitionReflector, ProblemDraft, ValueType } from '@beanery/core';
import {
  decoratedClasses,
  exceptionFor,
  formatLocation,
  origins,
  problemsOf,
  runSync,
  typeInfo,
  wrappers,
} from '@beanery/core/spi';
import { isClass, nearestNames, parametersOf, type Parameters, type Procedure } from '@beanery/support';
import { counterpartOf, SPRING_NAMES } from '../spring/counterparts';
import { JAVA_CONSTANTS, javaTypeOf } from '../spring/java-types';
import { memberOf } from '../spring/member-factory-beans';

export interface ClassSources {
  readonly classes: Readonly<Record<string, Class>>;
  readonly modules: ClassPathModules;
  readonly roots: () => readonly string[];
  qualifiedNameOf(type: Class): string;
}

// Matches `shop.Outer$Inner` and `shop.Outer.Inner`.
const NESTED_NAME = /^((?:[^.$]+\.){0,50}\p{Lu}[^.$]*)[.$](\p{Lu}[^.$]*)$/u;

/** Neither member is set when nothing has the name. */
interface Outcome {
  readonly value?: unknown;
  problems?: readonly ProblemDraft[];
}

/** Finds what the names in one file stand for: classes, and also enums, tokens, annotations and constants. */
export class ClassFinder implements DefinitionReflector {
  readonly #outcomes = new Map<string, Outcome>();
  readonly #sources: ClassSources;
  readonly #xmlFile: string | undefined;

  constructor(sources: ClassSources, xmlFile: string | undefined) {
    this.#sources = sources;
    this.#xmlFile = xmlFile;
  }

  /** Looks a name up while waiting is possible, so that the methods below find ES modules too. */
  *preload(name: string): Procedure<void> {
    if (!this.#outcomes.has(name)) this.#outcomes.set(name, yield* this.#attempt(name, true));
  }

  /** Gives `undefined` for a name that cannot be resolved. */
  peek(name: string): unknown {
    return this.#outcomeOf(name).value;
  }

  find(name: string): unknown {
    const outcome = this.#outcomeOf(name);
    if (outcome.value !== undefined) return outcome.value;
    throw exceptionFor((outcome.problems ??= [this.#notFound(name)]));
  }

  resolveClass(name: string): Class {
    const found = this.find(name);
    if (isClass(found)) return found;
    throw exceptionFor(unknownClass(`${name} is not a class.`, 'name a class, or use <util:constant> for a value.'));
  }

  /** Gives a type that text is converted to, or `undefined` for `Object`, which every value has. */
  resolveType(name: string): ValueType | undefined {
    if (name.endsWith('[]')) return [this.resolveType(name.slice(0, -2)) ?? String];
    const type = javaTypeOf(name) ?? this.find(name);
    if (type === Object) return undefined;
    if (isClass(type) || typeInfo(type).isValueType) return type as ValueType;
    throw exceptionFor(unknownClass(`${name} is not a type.`, 'name a class, an enum or a schema.'));
  }

  /** Reads a constant such as `shop.Size.LARGE` or `./sizes#LARGE`. */
  resolveConstant(path: string): unknown {
    const { owner, member } = splitConstant(path);
    return member === undefined ? this.find(owner) : memberOf(this.resolveOwner(owner), member, owner);
  }

  /** Finds what holds static members: a class, an enum, or the stand-in for one of Java's such as `java.lang.Math`. */
  resolveOwner(name: string): unknown {
    return JAVA_CONSTANTS.get(name.replace(/^java\.lang\./, '')) ?? this.find(name);
  }

  parametersOf(callable: object): Parameters | undefined {
    return parametersOf(callable);
  }

  #outcomeOf(name: string): Outcome {
    let outcome = this.#outcomes.get(name);
    if (outcome === undefined) {
      outcome = runSync(this.#attempt(name, false), 'use refreshAsync().');
      this.#outcomes.set(name, outcome);
    }
    return outcome;
  }

  *#attempt(name: string, canWait: boolean): Procedure<Outcome> {
    try {
      return { value: yield* this.#lookUp(name, canWait) };
    } catch (error) {
      return { problems: problemsOf(error) };
    }
  }

  *#lookUp(name: string, canWait: boolean): Procedure<unknown> {
    const { classes } = this.#sources;
    if (Object.hasOwn(classes, name)) return classes[name];
    if (name.includes('#')) return yield* this.#fromModule(name, canWait);
    return (yield* this.#fromClassPath(name, canWait)) ?? counterpartOf(name) ?? (yield* this.#nested(name, canWait));
  }

  /** Finds a static member, or an export of a namespace, where Java has a nested class. */
  *#nested(name: string, canWait: boolean): Procedure<unknown> {
    const [, outerName, member] = NESTED_NAME.exec(name) ?? [];
    if (outerName === undefined) return undefined;
    const outer = Object(yield* this.#lookUp(outerName, canWait)) as Record<string, unknown>;
    return Object.hasOwn(outer, member) ? outer[member] : undefined;
  }

  *#fromModule(name: string, canWait: boolean): Procedure<unknown> {
    const { modules } = this.#sources;
    const hash = name.lastIndexOf('#');
    const [specifier, exported] = [name.slice(0, hash), name.slice(hash + 1)];
    const file = modules.resolve(specifier, this.#xmlFile);
    if (file === undefined) {
      const fix = /^(\.|$)/.test(specifier)
        ? 'write ./file#Export, with a path that starts from the XML file.'
        : 'install the package. If only import can load it, pass the class in the option classes.';
      throw exceptionFor(unknownClass(`The module of ${name} is not found.`, fix));
    }
    const namespace = yield* modules.load(file, canWait);
    const value = modules.exportNamed(namespace, exported);
    if (value === undefined) {
      const [nearest] = nearestNames(exported, Object.keys(Object(namespace)));
      const fix = nearest === undefined ? 'export it, or correct the name.' : `did you mean ${specifier}#${nearest}?`;
      throw exceptionFor(unknownClass(`${specifier} does not export "${exported}".`, fix));
    }
    const mayBeOwn = specifier.startsWith('.') || isAbsolute(specifier);
    // A barrel that only passes a class on must not decide its qualified name.
    if (mayBeOwn && isClass(value) && modules.declares(file, value.name)) noteFile(value, file);
    return value;
  }

  *#fromClassPath(name: string, canWait: boolean): Procedure<unknown> {
    const { modules, qualifiedNameOf } = this.#sources;
    const folders = name.split('.');
    const simpleName = folders.pop() as string;
    const files = modules.index.filesWith(folders, simpleName);
    const exporters = new Map<unknown, string>();
    for (const file of files) exporters.set(modules.exportNamed(yield* modules.load(file, canWait), simpleName), file);
    exporters.delete(undefined);
    if (exporters.size > 1) {
      const places = [...exporters.values()].map((file) => formatLocation(file)).join(' and ');
      throw exceptionFor(unknownClass(`${name} is in both ${places}.`, `write ./file#${simpleName} to choose one.`));
    }
    for (const [value, file] of exporters) return isClass(value) ? noteFile(value, file) : value;

    // A decorator has seen the classes that no import reaches: those of a bundle, and those that are not exported.
    const decorated = decoratedClasses().findLast(
      (type) => origins.simpleNameOf(type) === simpleName && qualifiedNameOf(type) === name,
    );
    if (decorated !== undefined || files.length === 0) return decorated && wrappers.replacementOf(decorated);
    const message = `${formatLocation(files[0])} declares ${simpleName}, but an import does not get it from there.`;
    throw exceptionFor(unknownClass(message, 'export it from a file other than the entry file.'));
  }

  #notFound(name: string): ProblemDraft {
    const { classes, modules, roots } = this.#sources;
    const simple = (qualified: string): string => qualified.slice(qualified.lastIndexOf('.') + 1);
    const own = [...Object.keys(classes), ...modules.index.qualifiedNames, ...modules.index.exportsNear(name)];
    const springPackage = name.includes('.springframework.') && name.slice(0, -simple(name).length);
    const known = springPackage ? [...own, ...SPRING_NAMES.map((each) => springPackage + each)] : own;
    // Simple names are compared, since a long package name would make every class in it look similar.
    const others = known.filter((each) => each !== name);
    const simpleNames = others.map(simple);
    const [meant] = simpleNames.includes(simple(name)) ? [simple(name)] : nearestNames(simple(name), simpleNames);
    const namesakes = others.filter((each) => simple(each) === meant);
    const nearest: string | undefined = nearestNames(name, namesakes)[0] ?? namesakes[0];
    const searched = roots().map((root) => formatLocation(root));
    const otherwise = springPackage
      ? 'remove the bean, or pass a class of your own under this name in the option classes.'
      : `export it from a file in its package's folder on the class path (${searched.join(', ')}), write ./file#Export, or pass it in the option classes.`;
    return unknownClass(
      `There is no class ${name}${springPackage ? ', and Beanery has no counterpart of it' : ''}.`,
      nearest === undefined ? otherwise : `did you mean ${nearest}?`,
    );
  }
}

/** Gives the name to look up for a constant, and the member to read of what it gives. */
export function splitConstant(path: string): { owner: string; member?: string } {
  const dot = path.lastIndexOf('.');
  return dot > path.lastIndexOf('#') ? { owner: path.slice(0, dot), member: path.slice(dot + 1) } : { owner: path };
}

/** Gives a class without decorators its qualified name, for pointcuts. */
function noteFile(type: Class, file: string): Class {
  if (origins.fileOf(type) === undefined) origins.record(type, { file });
  return type;
}

function unknownClass(message: string, fix: string): ProblemDraft {
  return { code: 'unknown-class', message, fix };
}
