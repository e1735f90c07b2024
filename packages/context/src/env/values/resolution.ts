// @lazy-part values
import { ConversionFailedException, type ProblemDraft, type ValueType } from '@beanery/core';
import { exceptionFor, typeInfo, withoutValue } from '@beanery/core/spi';
import { isObject, messageOf } from '@beanery/support';
import { checkDepth } from '../limits';
import { looksSecret, quoted } from '../secrets';
import { withBuiltInValue } from '../sources/built-in-values';
import { variableNamesOf } from '../sources/keys';
import type { Layer, Setting } from '../sources/layer';
import { Branch, hasValue } from './branch';
import { Expansion, type Cost } from './expansion';
import { Inputs } from './inputs';
import { nearKeysOf, type SearchEffort } from './near-keys';
import { isSchema } from './schema';
import { parseTemplate, sourceOf, type Embedded, type Placeholder, type Template } from './template';
import { ANY, isBlank, TEXT, type Wanted } from './wanted';

const MOST_ORIGINS_SHOWN = 3;
const USUAL_NAME = /^(?:[A-Z_][A-Z\d_]*|[a-z][\w-]*\.[\w.-]+)$/;

/** The random values that properties have drawn, so that a property has one value however often it is read. */
export type RandomValues = Map<string, unknown>;

/** Starts the making of a value against an environment's sources. */
export interface Resolver {
  resolution(options?: Partial<ResolutionOptions>): Resolution;
}

export interface ResolutionOptions {
  /** The strongest layer comes first. */
  readonly layers: readonly Layer[];
  /** This is called with each key for which a value is found. */
  readonly onFound: (key: string) => void;
  readonly randomValues: RandomValues;
  /** Without this, the error for a missing key suggests no other keys. */
  readonly searchEffort?: SearchEffort;
  /** The inputs of the object that the value is for. */
  readonly partOf?: Inputs;
  /** This counts what the placeholders of this value and of related ones have expanded to. */
  readonly total?: Expansion;
  /** Leaves a placeholder that has no value as it is written. */
  readonly lenient?: boolean;
  /** Evaluates the expressions of a template. Those in a property's value are never parsed. */
  readonly evaluate?: (embedded: Embedded) => unknown;
}

export function startResolution(options: ResolutionOptions): Resolution {
  return new Resolution(options);
}

/**
 * Makes one value. It looks keys up and replaces placeholders, and remembers what went in, so that a problem
 * can name its origins and mask a secret.
 */
export class Resolution {
  readonly inputs: Inputs;
  readonly #options: ResolutionOptions;
  /** The settings whose placeholders are being replaced, outermost first. */
  readonly #open: Setting[] = [];
  /** For each open setting, this counts the random values that it has drawn so far. */
  readonly #draws: number[] = [];
  readonly #origins = new Set<string>();
  readonly #missing = new Map<string, ProblemDraft>();
  /** Values that each use the last one twice would otherwise take exponential time to reach the limit. */
  #expanded: Map<string, Cost & { readonly text: string }> | undefined;
  readonly #total: Expansion;
  #firstKey: string | undefined;
  #fix: string | undefined;
  #expansion = Expansion.ofOneValue();

  constructor(options: ResolutionOptions) {
    this.#options = options;
    this.#total = options.total ?? Expansion.ofManyValues();
    this.inputs = new Inputs(options.partOf);
  }

  /** Tells whether the result may hold a secret. */
  get isSecret(): boolean {
    return this.inputs.secretKey !== undefined;
  }

  /** Gives `undefined` when nothing is set there. */
  read(at: string | Branch, wanted: Wanted, hasDefault = false): unknown {
    const branch = typeof at === 'string' ? this.#branch(at, hasDefault) : at;
    this.#firstKey ??= branch.key;
    return this.#complete(this.#read(branch, wanted));
  }

  /** Gives the value of this very setting, whatever stronger sources say of its key. */
  readSetting(setting: Setting): unknown {
    return this.#complete(this.#valueOf(setting, setting.key, TEXT));
  }

  require(key: string, wanted: Wanted): unknown {
    return this.expand([{ source: `\${${key}}`, key: [key], fallback: undefined }], wanted);
  }

  /** A template of one placeholder or expression gives its value, which need not be text. */
  expand(template: Template, wanted: Wanted): unknown {
    return this.#complete(this.#expand(template, wanted));
  }

  /** Replaces the placeholders of each, with every missing value in one error. */
  texts(texts: readonly string[]): string[] {
    return this.#complete(texts.map((text) => this.#join(parseTemplate(text), TEXT)));
  }

  /** Runs `convert`, and says of its failure which value it was and where that came from. */
  converting<T>(value: unknown, type: ValueType, convert: () => T): T {
    try {
      return convert();
    } catch (error) {
      const known = error instanceof ConversionFailedException ? error : undefined;
      const cause = known === undefined ? error : known.cause;
      // It may be a default or an expression's result, which no lookup has seen.
      this.inputs.note('', value, this.isSecret);
      const told = known?.reason ?? withoutValue(messageOf(error), value);
      const reason = cause !== undefined || [type].flat().some(isSchema) ? this.inputs.redact(told) : told;
      throw exceptionFor({
        code: 'conversion-failed',
        message: `${this.describe(value)} cannot be converted to ${typeInfo(type).name}: ${reason}.`,
        fix: this.#fix ?? known?.fix ?? 'correct the value.',
        cause: this.inputs.safeCause(cause),
      });
    }
  }

  /** Describes the value as the subject of a sentence: `The value "abc" of db.port (from app.yml:3)`. */
  describe(value: unknown): string {
    const origins = [...this.#origins];
    if (origins.length > MOST_ORIGINS_SHOWN) origins.splice(MOST_ORIGINS_SHOWN, Infinity, '...');
    const shown = isObject(value) ? 'The value' : `The value ${quoted(String(value), this.isSecret)}`;
    const subject = this.#firstKey === undefined ? shown : `${shown} of ${this.#firstKey}`;
    if (origins.length > 0) return `${subject} (from ${origins.join(', ')})`;
    return this.#firstKey === undefined ? subject : `${subject} (from the placeholder's default)`;
  }

  #complete<T>(value: T): T {
    if (this.#missing.size > 0) throw exceptionFor([...this.#missing.values()]);
    return value;
  }

  /** A default beats a built-in value, because a key such as `user.dir` may be the application's own. */
  #branch(key: string, hasDefault: boolean): Branch {
    const { layers } = this.#options;
    return new Branch(key, hasDefault ? layers : withBuiltInValue(key, layers));
  }

  #read(branch: Branch, wanted: Wanted): unknown {
    const { shape, blankIsAbsent } = wanted;
    const fits = wanted.holdsValues ? hasValue : undefined;
    const elements = shape === 'list' || shape === 'any' ? branch.elements(shape === 'list', fits) : undefined;
    if (elements !== undefined) return this.#readElements(elements);

    let blank: unknown;
    for (const setting of branch.settings()) {
      if (this.#isBeingAssigned(setting)) continue;
      const value = this.#valueOf(setting, branch.key, wanted);
      if (!isBlank(value)) return value;
      if (blankIsAbsent) continue;
      blank = value;
      break;
    }
    if (shape === 'map' || shape === 'object' || (shape === 'any' && branch.hasChildren(false))) {
      const entries = this.#entries(branch, shape === 'map');
      // `fromEntries` defines its keys, so `__proto__` is one like any other.
      if (entries.length > 0) return shape === 'map' ? new Map(entries) : Object.fromEntries(entries);
      // An empty object in a file is stored as empty text.
      if (shape !== 'any' && branch.setting() !== undefined) return shape === 'map' ? new Map() : {};
    }
    const list = blank === undefined && shape === 'text' ? branch.elementsAsText() : undefined;
    return list === undefined ? blank : this.#readElements(list);
  }

  #isBeingAssigned(setting: Setting): boolean {
    if (!setting.isAssignment) return false;
    const at = this.#open.indexOf(setting);
    // Reached by way of another key, it is a real circle.
    return at >= 0 && this.#open.slice(at).every(({ key }) => key === setting.key);
  }

  #readElements(elements: readonly Branch[]): unknown[] {
    return elements.map((element) => this.#read(element, ANY) ?? Object.fromEntries(this.#entries(element, false)));
  }

  #entries(branch: Branch, keepsFlatKeys: boolean): [string, unknown][] {
    return [...branch.members()].flatMap(([name, member]): [string, unknown][] => {
      const elements = member.elements(false);
      if (elements !== undefined) return [[name, this.#readElements(elements)]];
      const setting = member.setting();
      const own = setting && this.#valueOf(setting, member.key, TEXT);
      const isFlat = keepsFlatKeys && !member.isNested();
      const below = member.hasChildren() ? this.#entries(member, isFlat) : [];
      if (below.length === 0) return own === undefined ? [] : [[name, own]];
      const hasOwn = own !== undefined && !isBlank(own);
      if (!hasOwn && !isFlat) return [[name, Object.fromEntries(below)]];
      // A key with a value cannot also hold an object, so what is below it stays flat beside it.
      const flat = below.map(([rest, value]): [string, unknown] => [`${name}.${rest}`, value]);
      return hasOwn ? [[name, own], ...flat] : flat;
    });
  }

  #valueOf(setting: Setting, key: string, wanted: Wanted): unknown {
    const value = setting.isRandom ? this.#keepDrawn(setting.value) : setting.value;
    this.#options.onFound(key);
    if (!(wanted.blankIsAbsent && isBlank(value))) this.#origins.add(setting.origin);
    this.inputs.note(key, value, setting.isSecret);
    this.#fix ??= setting.fix;
    // Each bean gets an empty list of its own.
    if (typeof value !== 'string') return Array.isArray(value) ? [...value] : value;

    if (this.#open.length > 0) this.#spend({ placeholders: 1, characters: value.length });
    if (setting.literal || !value.includes('${')) return value;
    if (this.#open.some((open) => open.key === setting.key && open.origin === setting.origin)) {
      throw this.#circular(setting);
    }
    if (this.#open.length === 0) this.#expansion = Expansion.ofOneValue();
    checkDepth(this.#open.push(setting), `The chain of placeholders from ${this.#open[0].key}`, this.#open[0].origin);
    this.#draws.push(0);
    try {
      return this.#open.length === 1 ? this.#expand(templateOf(setting), wanted) : this.#expandOnce(setting, wanted);
    } finally {
      this.#open.pop();
      this.#draws.pop();
    }
  }

  /** Gives what this place in the open setting drew the first time. Outside a property, every draw is new. */
  #keepDrawn(fresh: unknown): unknown {
    const holder = this.#open.at(-1);
    if (holder === undefined) return fresh;
    const { randomValues } = this.#options;
    const id = [holder.key, holder.origin, this.#draws[this.#draws.length - 1]++].join('\0');
    if (!randomValues.has(id)) randomValues.set(id, fresh);
    return randomValues.get(id);
  }

  #expandOnce(setting: Setting, wanted: Wanted): unknown {
    const { key, origin } = setting;
    // In `PATH=${PATH}:x` the name means something else at each level, so the holder is a part of the identity.
    const id = [key, origin, this.#open.at(-2)!.key === key, wanted.shape, wanted.blankIsAbsent].join('\0');
    const known = this.#expanded?.get(id);
    if (known !== undefined) {
      this.#spend(known);
      return known.text;
    }
    const { placeholders, characters } = this.#expansion;
    const text = this.#expand(templateOf(setting), wanted);
    if (typeof text !== 'string') return text;
    (this.#expanded ??= new Map()).set(id, {
      text,
      placeholders: this.#expansion.placeholders - placeholders,
      characters: this.#expansion.characters - characters,
    });
    return text;
  }

  #spend(cost: Cost): void {
    this.#expansion.spend(cost, this.#open[0]);
    this.#total.spend(cost, this.#open[0]);
  }

  #expand(template: Template, wanted: Wanted): unknown {
    const [only] = template;
    if (template.length !== 1 || typeof only === 'string') return this.#join(template, wanted);
    return 'code' in only ? this.#evaluate(only) : this.#replace(only, wanted, this.#open.length === 0);
  }

  #evaluate(embedded: Embedded): unknown {
    // An expression that so much as mentions a secret may give it.
    this.inputs.note(embedded.code);
    return this.#options.evaluate!(embedded);
  }

  #join(template: Template, { blankIsAbsent }: Wanted): string {
    let text = '';
    for (const part of template) {
      if (typeof part === 'string') text += part;
      else if ('code' in part) text += asText(this.#evaluate(part));
      else text += asText(this.#replace(part, { shape: 'text', blankIsAbsent }, false));
    }
    return text;
  }

  /** A blank value that counts as absent is an error if the placeholder `isWholeValue`, since nothing is left to convert. */
  #replace(placeholder: Placeholder, wanted: Wanted, isWholeValue: boolean): unknown {
    const { source, key: keyParts, fallback, operator } = placeholder;
    const missingBefore = this.#missing.size;
    const key = this.#join(keyParts, TEXT);
    if (this.#missing.size > missingBefore) return source;
    // As in Spring, `${a:b}` is first tried as the key `a:b`, and only then as a key with a default.
    const wholeKey = fallback && this.#branch(source.slice(2, -1), true);
    const branch = wholeKey?.setting() ? wholeKey : this.#branch(key, fallback !== undefined);
    this.#firstKey ??= branch.key;
    this.inputs.note(key);

    if (operator !== undefined && branch !== wholeKey) return this.#operate(placeholder, branch, wanted);
    const value = this.#read(branch, wanted);
    if (value !== undefined) return value;
    if (fallback !== undefined) return this.#expand(fallback, wanted);
    const blank = [...branch.settings()].find((setting) => !this.#isBeingAssigned(setting));
    if (blank !== undefined && !isWholeValue) return '';
    if (!this.#options.lenient && !this.#missing.has(key))
      this.#missing.set(key, this.#unresolved(key, keyParts, blank));
    return source;
  }

  /** Applies a shell's operator as Docker Compose does. */
  #operate({ source, fallback, operator }: Placeholder, branch: Branch, wanted: Wanted): unknown {
    const { sign, rejectsEmpty } = operator!;
    const value = this.#read(branch, sign === '-' ? wanted : { ...wanted, blankIsAbsent: false });
    const isSet = value !== undefined && !(rejectsEmpty && value === '');
    if (sign === '+') return isSet ? this.#expand(fallback!, wanted) : '';
    if (isSet) return value;
    if (sign === '-') return this.#expand(fallback!, wanted);
    const holder = this.#open.at(-1)!;
    const reason = fallback!.length === 0 ? '' : `: ${quoted(sourceOf(fallback!), false)}`;
    const message = `The value of ${holder.key} (from ${holder.origin}) requires ${branch.key}, which is ${value === undefined ? 'not set' : 'empty'}${reason}.`;
    const problem = { code: 'unresolved-placeholder', message, fix: `set the variable ${branch.key}.` };
    if (!this.#options.lenient) this.#missing.set(branch.key, problem);
    return source;
  }

  #unresolved(sought: string, parts: Template, blank: Setting | undefined): ProblemDraft {
    // A key that is made from a secret is shown as it is written.
    const key = parts.some(isObject) && this.inputs.holdsSecret ? sourceOf(parts) : sought;
    const holder = this.#open.at(-1);
    const need = holder === undefined ? '' : ` The value of ${holder.key} (from ${holder.origin}) refers to it.`;
    const code = 'unresolved-placeholder';
    if (blank !== undefined) {
      const message = `The value of ${key} (from ${blank.origin}) is empty.${need}`;
      return { code, message, fix: `give it a value, or give the placeholder a default: \${${key}:default}.` };
    }
    if (holder !== undefined && mayBePartOfSecret(key, holder)) {
      const message = `The value of ${holder.key} (from ${holder.origin}) has a \${...} that names no property.`;
      return { code, message, fix: 'set that property; or, if the ${ is a part of the secret, write it as ${:$}{.' };
    }
    if (key !== sought) {
      const fix = 'set it, or give the placeholder a default. Its full name is not shown, as it may hold a secret.';
      return { code, message: `No value is set for ${key}.${need}`, fix };
    }
    const { layers, searchEffort } = this.#options;
    const [variable] = variableNamesOf(key);
    return {
      code,
      message: `No value is set for ${key === '' ? 'the empty key' : key}.${need}`,
      nearMisses: searchEffort && nearKeysOf(key, layers, searchEffort),
      fix: `set it in a file or with the variable ${variable}, or give the placeholder a default: \${${key}:default}.`,
    };
  }

  #circular(setting: Setting): Error {
    const circle = [...this.#open.slice(this.#open.findIndex((open) => open.key === setting.key)), setting];
    return exceptionFor({
      code: 'circular-placeholder',
      message: `The value of ${setting.key} refers to itself: ${circle.map(({ key }) => key).join(' -> ')}.`,
      location: setting.origin,
      fix: 'give one of these keys a value of its own.',
    });
  }
}

function templateOf({ value, isAssignment }: Setting): Template {
  return parseTemplate(value as string, isAssignment ? 'shell' : 'placeholders');
}

/** A generated password may hold `${...}` by chance. */
function mayBePartOfSecret(name: string, { key, value }: Setting): boolean {
  return looksSecret(key) && value !== `\${${name}}` && !USUAL_NAME.test(name);
}

/** Gives a value as it appears within a longer text. */
export function asText(value: unknown): string {
  if (Array.isArray(value)) return value.map(asText).join(',');
  if (value instanceof Date) return value.toJSON() ?? '';
  return isObject(value) && typeof value.toString !== 'function' ? '[object Object]' : String(value ?? '');
}
