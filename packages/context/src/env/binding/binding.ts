import { types } from 'node:util';
import { Properties, type Class, type ProblemDraft, type ValueType } from '@beanery/core';
import { classInfo, exceptionFor, isToken, markers, problemsOf, typeInfo, withoutValue } from '@beanery/core/spi';
import { classOf, isClass, isObject, isPlainObject, messageOf } from '@beanery/support';
import { Resource } from '../../io/resource';
import type { Environment } from '../environment';
import { canonicalKey, variableNamesOf } from '../sources/keys';
import { Branch, hasValue } from '../values/branch';
import { convertValue, type Converters } from '../values/convert';
import { Expansion } from '../values/expansion';
import { Inputs } from '../values/inputs';
import type { Resolution } from '../values/resolution';
import { elementOfSchema, membersOfSchema } from '../values/schema';
import { ANY, isBlank, wantedFor } from '../values/wanted';

const READS_AS_TYPED = /^(?:[+-]?\d+(?:\.\d+)?|true|false)$/i;

/** What is known of the place that a value is for. */
interface Target {
  /** Messages call the place by this name, such as `DbSettings.pool.size`. */
  readonly label: string;
  readonly type?: ValueType;
  /** This is the field's default, with which objects and maps merge. */
  readonly initial?: unknown;
  /** A value of the same type, for the elements of a collection that has no declared one. */
  readonly example?: unknown;
  /** The part of the class's schema that describes it. */
  readonly schema?: unknown;
}

/** Binds one object. It goes on after a problem, and gathers them all. */
export class Binding {
  readonly problems: ProblemDraft[] = [];
  /** The labels of the fields that `problems` are about. */
  readonly failed = new Set<string>();
  /** This holds the canonical keys of the fields in `failed`. */
  readonly failedKeys = new Set<string>();
  /** Text that reads as a number or a boolean and has no type: the field of each such key. */
  readonly untyped = new Map<string, string>();
  /** This holds the field names of each bound object, by the object's canonical key. */
  readonly fields = new Map<string, readonly string[]>();
  /** The fields that no source and no default has given a value, and that no schema describes. */
  readonly unset: { readonly object: object; readonly name: string; readonly label: string; readonly key: string }[] =
    [];
  readonly inputs = new Inputs();
  readonly #total = Expansion.ofManyValues();
  readonly #converters: Converters;

  constructor(
    readonly environment: Environment,
    converters: Converters,
  ) {
    this.#converters = converters;
  }

  bindFields(object: object, branch: Branch, { label, example, schema }: Target): void {
    const type = classOf(object);
    const schemas = membersOfSchema(schema);
    const names = [...new Set([...fieldsOf(object), ...Object.keys(example ?? {}), ...Object.keys(schemas)])];
    this.fields.set(canonicalKey(branch.key), names);
    for (const name of names) {
      const member = branch.member(name);
      const field = `${label}.${name}`;
      const declared = type && classInfo(type).settings?.get(name);
      this.#gathering(field, () => {
        const value = this.#valueFor(member, {
          label: field,
          type: type && (classInfo(type).propertyType(name) as ValueType | undefined),
          initial: Reflect.get(object, name),
          example: isObject(example) ? Reflect.get(example, name) : undefined,
          schema: schemas[name],
        });
        if (value !== undefined) this.#assign(object, name, value, member);
        else if (declared?.isOptional === false && schema === undefined && Reflect.get(object, name) === undefined) {
          throw unsetSetting(member.key);
        }
      });
      if (this.failed.has(field)) this.failedKeys.add(canonicalKey(member.key));
      else if (
        declared === undefined &&
        isUndefinedField(object, name) &&
        schemas[name] === undefined &&
        !label.includes('[')
      ) {
        this.unset.push({ object, name, label: field, key: member.key });
      }
    }
  }

  /** Gives `undefined` when the field is to keep its default. */
  #valueFor(branch: Branch, target: Target): unknown {
    const sample = target.initial ?? target.example;
    const type =
      target.type ?? typeOfSample(sample) ?? (elementOfSchema(target.schema) === undefined ? undefined : Array);
    const { kind } = typeInfo(type);
    if (kind === 'list' || kind === 'set') return this.#list(branch, type!, target, firstOf(sample));
    if (kind === 'map') return this.#map(branch, target, firstOf(sample));
    if (type === Properties) return merged(target.initial, this.#single(branch, type, target));
    const isObjectWanted =
      type === undefined ? isPlainObject(sample) || hasMembers(target.schema) : this.#isBoundByFields(type, branch);
    return isObjectWanted
      ? this.#object(branch, type as Class | undefined, target)
      : this.#single(branch, type, target);
  }

  #isBoundByFields(type: ValueType, branch: Branch): boolean {
    if (!isClass(type) || isToken(type) || typeInfo(type).isValueType || type === Resource) return false;
    return branch.setting() === undefined || !this.#converters.conversionService.canConvert(type);
  }

  #single(branch: Branch, type: ValueType | undefined, { label }: Target): unknown {
    const resolution = this.#resolution();
    const value = resolution.read(branch, type === undefined ? ANY : wantedFor(type));
    if (type !== undefined) return convertValue(value, type, resolution, this.#converters);
    if (readsAsTyped(value) && !resolution.isSecret) this.untyped.set(branch.key, label);
    return value;
  }

  #list(branch: Branch, type: ValueType, target: Target, example: unknown): unknown {
    const { kind, elementType } = typeInfo(type);
    const element = { type: elementType, example, schema: elementOfSchema(target.schema) };
    const isUntyped = Object.values(element).every((known) => known === undefined);
    const fits = (candidate: Branch): boolean => this.#readsAnything(candidate, { ...element, label: target.label });
    const elements = elementType === Resource ? undefined : branch.elements(true, isUntyped ? undefined : fits);
    let list: unknown[] | undefined;
    if (elements === undefined) {
      const known = elementType ?? typeOfSample(example);
      // Any list that is left is made of variables that fit no element.
      const text =
        elementType === Resource
          ? branch
          : new Branch(
              branch.key,
              branch.layers.filter((layer) => layer.find(branch.key)),
            );
      list = this.#single(text, known === undefined ? Array : [known], target) as unknown[] | undefined;
      if (known === undefined && readsAsTyped(list)) this.untyped.set(branch.key, target.label);
    } else {
      list = elements.map((each, index) => {
        const label = `${target.label}[${index}]`;
        const asObject = (): unknown => (isUntyped ? this.#object(each, undefined, { label }) : undefined);
        return this.#gathering(label, () => this.#valueFor(each, { ...element, label }) ?? asObject() ?? null);
      });
    }
    const isSet = kind === 'set' || types.isSet(target.initial);
    return list && isSet ? new Set(list) : list;
  }

  /** Binds a throwaway element, to tell whether any of the variables under its key is meant for it. */
  #readsAnything(element: Branch, target: Target): boolean {
    if (hasValue(element)) return true;
    const trial = new Binding(this.environment, this.#converters);
    trial.#gathering(target.label, () => trial.#valueFor(element, target));
    return !trial.inputs.isEmpty || trial.problems.length > 0;
  }

  #map(branch: Branch, target: Target, example: unknown): unknown {
    const defaults = types.isMap(target.initial) ? target.initial : [];
    const { elementType = typeOfSample(example) } = typeInfo(target.type);
    const isUntyped = example === undefined && elementType === undefined;
    if (isUntyped || !isBlank(branch.setting()?.value ?? '')) {
      const resolution = this.#resolution();
      const convert = (value: unknown, type: ValueType | undefined): unknown =>
        type === undefined ? value : convertValue(value, type, resolution, this.#converters);
      const map = convert(resolution.read(branch, wantedFor(Map)), Map) as Map<string, unknown> | undefined;
      if (isUntyped && readsAsTyped(map)) this.untyped.set(branch.key, target.label);
      const entries = Array.from(map ?? [], ([name, value]) => [name, convert(value, elementType)] as const);
      return map && new Map([...defaults, ...entries]);
    }
    const holdsObjects = isPlainObject(example) || !typeInfo(elementType).isValueType;
    const map = new Map(defaults);
    for (const [name, member] of holdsObjects ? branch.members() : branch.leaves()) {
      const label = `${target.label}[${name}]`;
      const value = this.#gathering(label, () =>
        this.#valueFor(member, { label, type: typeInfo(target.type).elementType, initial: map.get(name), example }),
      );
      if (value !== undefined) map.set(name, value);
    }
    return map.size === 0 && (target.initial ?? example) === undefined ? undefined : map;
  }

  #object(branch: Branch, type: Class | undefined, target: Target): unknown {
    const { initial, example, schema } = target;
    const hasFields = type !== undefined || Object.keys(initial ?? example ?? {}).length > 0 || hasMembers(schema);
    if (!branch.hasChildren()) return this.#inPlaceOfObject(branch, type);
    if (!hasFields) {
      const object = this.#resolution().read(branch, wantedFor(Properties));
      if (!isObject(object)) return this.#single(branch, Properties, target);
      if (readsAsTyped(object)) this.untyped.set(branch.key, target.label);
      return object;
    }
    // A plain default is copied, since it may be a constant that others share.
    const object = type === undefined ? { ...(initial as object) } : (initial ?? new (type as new () => object)());
    this.bindFields(object, branch, { ...target, example: type === undefined ? example : undefined });
    return object;
  }

  /** Handles a key that has no keys below it. It may be unset, or hold an object from code, and any other value is an error. */
  #inPlaceOfObject(branch: Branch, type: Class | undefined): unknown {
    const resolution = this.#resolution();
    const value = resolution.read(branch, wantedFor(Number));
    if (value === undefined || (isObject(value) && !Array.isArray(value))) return value;
    throw exceptionFor({
      code: 'conversion-failed',
      message: `${resolution.describe(value)} cannot be converted to ${type?.name ?? 'an object'}: expected keys below it.`,
      fix: `set its fields, as ${branch.key}.name${type === undefined ? '' : `, or add a converter to ${type.name}`}.`,
    });
  }

  #resolution(): Resolution {
    return this.environment.resolution({ partOf: this.inputs, total: this.#total });
  }

  #assign(object: object, name: string, value: unknown, branch: Branch): void {
    try {
      (object as Record<string, unknown>)[name] = value;
    } catch (error) {
      const reason = this.inputs.redact(withoutValue(messageOf(error), value));
      throw exceptionFor({
        code: 'invalid-configuration',
        message: `The value of ${branch.key} (from ${branch.firstSetting()?.origin}) was refused: ${reason}.`,
        fix: 'correct the value, or let the field be set.',
      });
    }
  }

  #gathering<T>(label: string, bind: () => T): T | undefined {
    if (this.#total.isExceeded) return undefined;
    try {
      return bind();
    } catch (error) {
      this.failed.add(label);
      for (const problem of problemsOf(error))
        this.problems.push({ ...problem, message: `${label}: ${problem.message}` });
      return undefined;
    }
  }
}

/** Gives the properties that can be set, apart from methods and what the container injects. */
export function fieldsOf(object: object): string[] {
  const own = Object.keys(object).filter((name) => typeof Reflect.get(object, name) !== 'function');
  const type = classOf(object);
  if (type === undefined) return own;
  const setters = classInfo(type).lineage.flatMap((owner) =>
    Object.entries(Object.getOwnPropertyDescriptors(owner.prototype)).flatMap(([name, { set }]) => (set ? name : [])),
  );
  const typed = classInfo(type)
    .annotatedMembers(markers.typed)
    .map(({ member }) => member.name);
  const injected = injectedMembersOf(type);
  return [...new Set([...own, ...setters, ...typed, ...(classInfo(type).settings?.keys() ?? [])])].filter(
    (name): name is string => typeof name === 'string' && !injected.includes(name),
  );
}

export function injectedMembersOf(type: Class): (string | symbol)[] {
  const members = [
    ...classInfo(type).annotatedMembers(markers.autowired),
    ...classInfo(type).annotatedMembers(markers.value),
  ];
  return members.map(({ member }) => member.name);
}

/** A setter with no getter always reads as `undefined`, so only a plain field counts. */
export function isUndefinedField(object: object, name: string): boolean {
  const own = Object.getOwnPropertyDescriptor(object, name);
  return own === undefined ? !(name in object) : 'value' in own && own.value === undefined;
}

function unsetSetting(key: string): Error {
  return exceptionFor({
    code: 'invalid-configuration',
    message: `No value is set for ${key}, and its declared type requires one.`,
    fix: `set it in a file or with ${variableNamesOf(key)[0]}, or give the field a default or a "?".`,
  });
}

/** Gives `undefined` for a plain object, which is bound by its fields instead. */
function typeOfSample(sample: unknown): ValueType | undefined {
  if (sample === undefined || sample === null) return undefined;
  if (sample instanceof Resource) return Resource;
  return classOf(Object(sample));
}

function firstOf(collection: unknown): unknown {
  const isCollection = Array.isArray(collection) || types.isSet(collection) || types.isMap(collection);
  return isCollection ? collection.values().next().value : undefined;
}

function merged(defaults: unknown, value: unknown): unknown {
  return isPlainObject(defaults) && isPlainObject(value) ? { ...defaults, ...value } : value;
}

function hasMembers(schema: unknown): boolean {
  return Object.keys(membersOfSchema(schema)).length > 0;
}

function readsAsTyped(value: unknown): boolean {
  if (typeof value === 'string') return READS_AS_TYPED.test(value);
  const isContainer = Array.isArray(value) || isPlainObject(value);
  return (types.isMap(value) ? [...value.values()] : isContainer ? Object.values(value) : []).some(readsAsTyped);
}
