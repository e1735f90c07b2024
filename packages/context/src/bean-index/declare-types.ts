// @lazy-part typed-index
import { Properties, token, type Class, type ValueType } from '@beanery/core';
import { collectionType, declaredTypes, genericKey, isToken, origins } from '@beanery/core/spi';
import type { Declaration, DeclaredMethod, DeclaredType, TypeArgument } from '@beanery/core/spi';
import { globalState, isClass, type MemberName } from '@beanery/support';
import { assertLoaded, PROPERTIES_ERASURE } from './format';
import type { DetailedTypeUse, IndexedType, Refusal, TypedBeanIndex, TypeUse } from './format';
import { explainRefusal } from './refusals';

/** The names that an index uses without listing them, with what a compiler emits for each. */
const LANGUAGE_TYPES = new Map<string, unknown>(
  Object.entries({
    ...{ string: String, number: Number, boolean: Boolean, bigint: BigInt, symbol: Symbol },
    ...{ void: undefined, object: Object, Function, Promise, Array, Set, Map },
  }),
);
const PRIMITIVES = new Set(['string', 'number', 'boolean', 'bigint', 'symbol']);
const ERASED_SHAPES = { list: Array, set: Set, map: Map, provider: Object };

/** Tokens are kept by the id of their declaration, so that two indexes agree on the interfaces that they share. */
const tokens = globalState('indexed-tokens.v1', () => new Map<string, Class>());

export function isLanguageType(name: string): boolean {
  return LANGUAGE_TYPES.has(name);
}

export function detailsOf(use: TypeUse): DetailedTypeUse {
  return typeof use === 'string' ? { type: use } : use;
}

/** Gives a type's text from its name in an index. */
export function textOf(name: string): string {
  return name.replace(/ #\d+$/, '');
}

/** Tells the container what an index knows of each class and interface. */
export function declareTypes(types: TypedBeanIndex['types']): void {
  new TypeDeclarer(new Map(Object.entries(types))).declareAll();
}

class TypeDeclarer {
  readonly #keys = new Map<string, Class | undefined>();
  readonly #plainUses = new Map<string, DeclaredType>();
  readonly #settingsClasses = new Map<string, Class>();

  constructor(private readonly entries: ReadonlyMap<string, IndexedType>) {}

  declareAll(): void {
    for (const [name, entry] of this.entries) {
      const key = this.#keyOf(name);
      if (key !== undefined) declaredTypes.declare(key, this.#declarationOf(key, entry));
    }
  }

  #declarationOf(key: Class, entry: IndexedType): Declaration {
    const { parameters, inheritsConstructor, fields, methods, staticMethods } = entry;
    const toType = (use: TypeUse): DeclaredType => this.#typeOf(use);
    const methodOf = (name: MemberName, isStatic: boolean): DeclaredMethod | undefined => {
      const listed = (isStatic ? staticMethods : methods) ?? {};
      if (typeof name !== 'string' || !Object.hasOwn(listed, name)) return undefined;
      const [result, ...parameters] = listed[name].map(toType);
      return { result, parameters };
    };
    return {
      supertypes: this.#supertypesOf(key, entry),
      ...(parameters && { parameters: parameters.map(toType), inheritsConstructor }),
      ...(fields && { fields: mapOf(fields, toType) }),
      ...((methods ?? staticMethods) && { methodOf }),
      ...(entry.product !== undefined && { product: toType(entry.product) }),
      ...(entry.settings && { settings: this.#settingsOf(entry.settings) }),
    };
  }

  /** The index of a type's own source may name supertypes that its package does not export, so another only adds. */
  #supertypesOf(key: Class, { raw, extends: above = [], ...entry }: IndexedType): Class[] {
    const listed = (raw === undefined ? above : [raw, ...above]).flatMap((name) => this.#keyOf(name) ?? []);
    const { value, qualifiedName } = raw === undefined ? entry : (this.entries.get(raw) ?? {});
    const isOwn = (value ?? qualifiedName) !== undefined;
    return isOwn ? listed : [...new Set([...(declaredTypes.of(key)?.supertypes ?? []), ...listed])];
  }

  #keyOf(name: string): Class | undefined {
    if (!this.#keys.has(name)) this.#keys.set(name, this.#createKey(textOf(name), this.entries.get(name) ?? {}));
    return this.#keys.get(name);
  }

  #createKey(text: string, entry: IndexedType): Class | undefined {
    const { value, from, id, qualifiedName, raw, typeArguments } = entry;
    if ('value' in entry) return assertLoaded(text, value) as Class;
    if (raw !== undefined) return genericKey(this.#keyOf(raw) as Class, typeArguments as TypeArgument[], text);
    const exported = from && exportOf(...from);
    if (exported !== undefined || id === undefined) return exported;
    const key = tokens.get(id) ?? token(text);
    tokens.set(id, key);
    if (qualifiedName !== undefined) origins.record(key, { qualifiedName });
    return key;
  }

  #typeOf(use: TypeUse): DeclaredType {
    if (typeof use !== 'string') return this.#createType(use);
    const type = this.#plainUses.get(use) ?? this.#createType({ type: use });
    this.#plainUses.set(use, type);
    return type;
  }

  #createType({ type, shape, optional = false, promise, alias }: DetailedTypeUse, element?: ValueType): DeclaredType {
    const { raw = type, erasure = type, constants, refusal = plainRefusalOf(type) } = this.entries.get(type) ?? {};
    const key = this.#keyOf(type);
    const rawKey = this.#keyOf(raw);
    const erased = rawKey ?? (LANGUAGE_TYPES.has(erasure) ? LANGUAGE_TYPES.get(erasure) : Object);
    const valueType = element ?? constants ?? conversionOf(erasure) ?? (isToken(rawKey) ? undefined : rawKey);
    return {
      erased: promise ? Promise : shape === undefined ? erased : ERASED_SHAPES[shape],
      key,
      rawKey,
      productType: isToken(rawKey) ? key : rawKey,
      alias,
      shape: shape ?? 'bean',
      isOptional: optional,
      valueType: shape === undefined ? valueType : collectionOf(shape, valueType),
      refusal: key === undefined && refusal !== undefined ? explainRefusal(refusal, textOf(type), shape) : undefined,
    };
  }

  #settingsOf(settings: NonNullable<IndexedType['settings']>): Map<string, DeclaredType> {
    return mapOf(settings, (use) => this.#createType(detailsOf(use), this.#settingsClassOf(detailsOf(use).type)));
  }

  /** Settings that are declared as an interface or inline are bound into an instance of a class that is made for them. */
  #settingsClassOf(name: string): Class | undefined {
    const { settings, value } = this.entries.get(name) ?? {};
    if (settings === undefined || (value !== undefined && !isToken(value))) return undefined;
    let type = this.#settingsClasses.get(name);
    if (type === undefined) {
      type = Object.defineProperty(class {}, 'name', { value: textOf(name) });
      this.#settingsClasses.set(name, type);
      declaredTypes.declare(type, { settings: this.#settingsOf(settings) });
    }
    return type;
  }
}

/** `object`, `Array` and the like are all that is left of an erased type, and are explained as emitted types are. */
function plainRefusalOf(type: string): Refusal | undefined {
  return isLanguageType(type) && !PRIMITIVES.has(type) && type !== 'void' ? undefined : 'value';
}

function conversionOf(erasure: string): ValueType | undefined {
  if (erasure === PROPERTIES_ERASURE) return Properties;
  return PRIMITIVES.has(erasure) ? (LANGUAGE_TYPES.get(erasure) as Class) : undefined;
}

function collectionOf(shape: keyof typeof ERASED_SHAPES, element: ValueType | undefined): ValueType {
  if (element === undefined || shape === 'provider') return ERASED_SHAPES[shape];
  return shape === 'list' ? [element] : collectionType(shape === 'set' ? 'Set' : 'Map', element);
}

/** An ES module sees the exports of a CommonJS library on its default export, and often nowhere else. */
function exportOf(module: object, name: string): Class | undefined {
  const exports = module as Record<string, Record<string, unknown> | undefined>;
  return [exports[name], exports.default?.[name]].find((value) => isClass(value)) as Class | undefined;
}

function mapOf<From, To>(record: Readonly<Record<string, From>>, convert: (value: From) => To): Map<string, To> {
  const map = new Map<string, To>();
  for (const [name, value] of Object.entries(record)) map.set(name, convert(value));
  return map;
}
