// A value is written as JSON. What JSON would drop or change is written as an array that starts with its type's name,
// and so is every array. No two different values therefore have the same text.
import { BUILT_INS } from './built-ins';

const MAX_DEPTH = 100;
const MAX_OBJECTS = 1_000_000;

/** A value has no text that would tell it from every other. The message continues a sentence about `path`. */
export class UnencodableValue extends Error {
  /** Leads from the whole value to the part that is at fault, such as `.lines[2]`. */
  path = '';
}

/** Writes one value. */
export class Encoder {
  /** The objects that hold the one being written. */
  readonly #holders = new Set<object>();
  #objects = 0;

  /** With `isSorting`, values that differ only in the order of their properties or entries get the same text. */
  constructor(
    private readonly classNames: ReadonlyMap<object, string>,
    private readonly isSorting: boolean,
  ) {}

  encode(value: unknown): string {
    switch (typeof value) {
      case 'string':
        return JSON.stringify(value);
      case 'boolean':
        return String(value);
      case 'number':
        if (Object.is(value, -0)) return '-0';
        return Number.isFinite(value) ? String(value) : `["number","${value}"]`;
      case 'bigint':
        return `["bigint","${value}"]`;
      case 'undefined':
        return '["undefined"]';
      case 'object':
        return value === null ? 'null' : this.#encodeWithinLimits(value);
      default:
        throw new UnencodableValue(`is a ${typeof value}`);
    }
  }

  /** The text of each item. */
  encodeEach(items: Iterable<unknown>): string[] {
    const texts: string[] = [];
    for (const item of items) texts.push(this.#encodePart(item, texts.length));
    return texts;
  }

  #encodePart(value: unknown, step: string | number): string {
    try {
      return this.encode(value);
    } catch (error) {
      if (error instanceof UnencodableValue)
        error.path = (typeof step === 'number' ? `[${step}]` : `.${step}`) + error.path;
      throw error;
    }
  }

  #encodeWithinLimits(object: object): string {
    const holders = this.#holders;
    if (holders.has(object)) throw new UnencodableValue('refers back to an object that holds it');
    if (holders.size === MAX_DEPTH) throw new UnencodableValue(`is nested more than ${MAX_DEPTH} levels deep`);
    if (++this.#objects > MAX_OBJECTS) throw new UnencodableValue('is past the limit of a million objects');
    holders.add(object);
    const text = this.#encodeObject(object);
    holders.delete(object);
    return text;
  }

  #encodeObject(object: object): string {
    const prototype = Object.getPrototypeOf(object) as object | null;
    if (prototype === null) return `["dictionary",${this.#encodeProperties(object)}]`;
    if (isObjectPrototype(prototype)) return this.#encodeProperties(object);
    const listedName = this.classNames.get(prototype);
    if (listedName !== undefined) return `["instance",${JSON.stringify(listedName)},${this.#encodeProperties(object)}]`;

    const name = Object.hasOwn(prototype, 'constructor') ? prototype.constructor.name : '';
    const builtIn = BUILT_INS.get(name);
    if (builtIn === undefined || tagOf(object) !== builtIn.tag) {
      throw new UnencodableValue(`is an instance of ${name || tagOf(object)}`);
    }
    if (!ArrayBuffer.isView(object) && !hasItemsOnly(object)) {
      throw new UnencodableValue(`is an instance of ${name} with gaps or added properties`);
    }
    const parts = this.encodeEach(builtIn.partsOf(object as never));
    if (this.isSorting && builtIn.isUnordered) parts.sort();
    return `[${[`"${name}"`].concat(parts).join()}]`;
  }

  #encodeProperties(object: object): string {
    const names = Object.keys(object);
    if (Reflect.ownKeys(object).length > names.length) {
      throw new UnencodableValue('has a property that is named by a symbol, or is not enumerable');
    }
    if (this.isSorting) names.sort();
    const values = object as Record<string, unknown>;
    return `{${names.map((name) => `${JSON.stringify(name)}:${this.#encodePart(values[name], name)}`).join()}}`;
  }
}

/** Recognises that of any realm. */
function isObjectPrototype(prototype: object): boolean {
  return Object.getPrototypeOf(prototype) === null && Object.hasOwn(prototype, 'isPrototypeOf');
}

function tagOf(object: object): string {
  return Object.prototype.toString.call(object).slice('[object '.length, -1);
}

/** Whether the enumerable properties are exactly an array's indexes, which are always listed first. */
function hasItemsOnly(object: object): boolean {
  const names = Object.keys(object);
  const length = Array.isArray(object) ? object.length : 0;
  return names.length === length && (length === 0 || names[length - 1] === String(length - 1));
}
