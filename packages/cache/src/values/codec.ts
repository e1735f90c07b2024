import { badArgument, shareAcrossCopies, type Class } from 'beanery';
import { CacheException } from '../errors';
import { BUILT_INS } from './built-ins';
import { Encoder, UnencodableValue } from './encoder';

/** The key that a method with these arguments has by default. A `key` function returns one to name such an entry. */
export class SimpleKey {
  readonly args: readonly unknown[];

  constructor(...args: unknown[]) {
    this.args = args;
  }
}

shareAcrossCopies('beanery/cache', { SimpleKey });

const OPENING_BRACKET = '['.charCodeAt(0);
const READS_PRIVATE_MEMBER = /\bthis\.#/;

/** Turns arguments into keys, and results into text and back. `subject` says in an error whose they are. */
export class Codec {
  readonly #prototypes = new Map<string, object>();
  readonly #classNames = new Map<object, string>();

  constructor(classes: Readonly<Record<string, Class>>) {
    for (const [name, type] of Object.entries(classes)) {
      assertPlainFields(name, type);
      this.#prototypes.set(name, type.prototype as object);
      this.#classNames.set(type.prototype as object, name);
    }
  }

  keyOfArguments(args: readonly unknown[], subject: string): string {
    const first = args[0];
    // The commonest key is not copied. It cannot equal an encoded one, since those start with a bracket.
    if (args.length === 1 && typeof first === 'string' && first.charCodeAt(0) !== OPENING_BRACKET) return first;
    return this.#encodeKey(args, subject);
  }

  /** A key that the user has chosen names the same entry as a single argument of that value. */
  keyOf(key: unknown, subject: string): string {
    return this.keyOfArguments(key instanceof SimpleKey ? key.args : [key], subject);
  }

  encode(value: unknown, subject: string): string {
    try {
      return new Encoder(this.#classNames, false).encode(value);
    } catch (error) {
      if (!(error instanceof UnencodableValue)) throw error;
      throw new CacheException({
        code: 'uncacheable-value',
        message: `${subject} cannot be cached, because it would not come back as it is: value${error.path} ${error.message}.`,
        fix: "return plain data, or list the class in the CacheManager's option classes.",
      });
    }
  }

  decode(text: string): unknown {
    return this.#revive(JSON.parse(text));
  }

  #encodeKey(args: readonly unknown[], subject: string): string {
    try {
      return `[${new Encoder(this.#classNames, true).encodeEach(args).join()}]`;
    } catch (error) {
      if (!(error instanceof UnencodableValue)) throw error;
      throw new CacheException({
        code: 'bad-cache-key',
        message: `${subject} has a key with no value to compare: args${error.path} ${error.message}.`,
        fix: 'give it a key of plain data, as in { key: (user: User) => user.id }.',
      });
    }
  }

  #revive(json: unknown): unknown {
    if (typeof json !== 'object' || json === null) return json;
    if (!Array.isArray(json)) {
      return Object.fromEntries(Object.entries(json).map(([name, part]) => [name, this.#revive(part)]));
    }
    const [type, ...parts] = json.map((part) => this.#revive(part)) as [string, ...never[]];
    switch (type) {
      case 'undefined':
        return undefined;
      case 'number':
        return Number(parts[0]);
      case 'bigint':
        return BigInt(parts[0]);
      case 'dictionary':
        return Object.setPrototypeOf(parts[0], null);
      case 'instance':
        return Object.setPrototypeOf(parts[1], known(this.#prototypes, parts[0]));
      default:
        return known(BUILT_INS, type).build(parts as never);
    }
  }
}

function known<T>(types: ReadonlyMap<string, T>, name: string): T {
  const type = types.get(name);
  if (type === undefined) throw new Error(`the class ${name} is not listed`);
  return type;
}

/** An instance is rebuilt without its constructor, which alone can give it `#private` members or a built-in's state. */
function assertPlainFields(name: string, type: Class): void {
  if (typeof type !== 'function' || type.prototype === undefined) {
    throw badArgument(`The option classes has "${name}", which is not a class.`, 'write it as in classes: { User }.');
  }
  for (let owner = type; owner.prototype !== undefined; owner = Object.getPrototypeOf(owner) as Class) {
    const source = Function.prototype.toString.call(owner);
    if (!READS_PRIVATE_MEMBER.test(source) && !source.endsWith('{ [native code] }')) continue;
    throw badArgument(
      `The option classes has "${name}", whose instances cannot be rebuilt: ${owner.name} keeps its state hidden.`,
      'keep the state in ordinary fields, or cache plain data.',
    );
  }
}
