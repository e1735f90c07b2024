import type { SourcePlace } from '@beanery/core';
import { exceptionFor } from '@beanery/core/spi';
import { TagPlace, type SourceText } from './places';

/** The name of an element or attribute. */
export interface XmlName {
  /** The name as it is written, with its prefix. */
  readonly name: string;
  readonly localName: string;
  /** It is empty for a name that is in no namespace. */
  readonly namespaceURI: string;
}

/** An attribute with a prefix, such as `cache:ttl`. */
export interface XmlAttribute extends XmlName {
  readonly value: string;
}

/** An element of a bean file. */
export interface XmlElement extends XmlName, SourcePlace {
  readonly children: readonly XmlElement[];
  /** The text directly inside it, CDATA included. */
  readonly text: string;
  /** Gives the value of an attribute that has no prefix. */
  getAttribute(name: string): string | undefined;
}

export interface ResolvedName extends XmlName {
  /**
   * The usual spelling, whatever the prefix: `bean`, `util:list`, `p:size`. It is absent outside Spring's
   * namespaces.
   */
  readonly kind: string | undefined;
}

export type PrefixedAttribute = XmlAttribute & ResolvedName;

const NONE: readonly never[] = [];

export class Element implements XmlElement {
  children: readonly Element[] = NONE;
  text = '';
  readonly #name: ResolvedName;
  readonly #source: SourceText;
  readonly #end: number;

  constructor(
    name: ResolvedName,
    /** The attributes without a prefix. Names and values alternate in one array, since a large file has a million. */
    readonly attributes: readonly string[],
    readonly prefixedAttributes: readonly PrefixedAttribute[] = NONE,
    source: SourceText,
    end: number,
  ) {
    this.#name = name;
    this.#source = source;
    this.#end = end;
  }

  get name(): string {
    return this.#name.name;
  }

  get localName(): string {
    return this.#name.localName;
  }

  get namespaceURI(): string {
    return this.#name.namespaceURI;
  }

  get kind(): string | undefined {
    return this.#name.kind;
  }

  get location(): string | undefined {
    return this.place().location;
  }

  append(child: Element): void {
    if (this.children === NONE) this.children = [child];
    else (this.children as Element[]).push(child);
  }

  getAttribute(name: string): string | undefined {
    const { attributes } = this;
    for (let index = 0; index < attributes.length; index += 2) {
      if (attributes[index] === name) return attributes[index + 1];
    }
    return undefined;
  }

  /** Gives an attribute's trimmed value, or `undefined` if that is blank. */
  word(name: string): string | undefined {
    return this.getAttribute(name)?.trim() || undefined;
  }

  required(name: string): string {
    const word = this.word(name);
    if (word !== undefined) return word;
    throw this.error(`<${this.name}> has no ${name}.`, `add ${name}="...".`, name);
  }

  /** Gives the names that an attribute lists, with commas, semicolons or spaces between them. */
  words(name: string): readonly string[] {
    return this.getAttribute(name)?.match(/[^,;\s]+/g) ?? NONE;
  }

  /** Gives `undefined` when the attribute is absent or says `default`. */
  flag(name: string): boolean | undefined {
    const word = this.word(name);
    return word === undefined || word === 'default' ? undefined : word === 'true';
  }

  integer(name: string, word: string | undefined = this.word(name)): number | undefined {
    if (word === undefined) return undefined;
    if (/^[-+]?\d+$/.test(word)) return Number(word);
    throw this.error(`${name}="${word}" is not a whole number.`, 'write it in digits.', name);
  }

  childrenOfKind(kind: string): Element[] {
    return this.children.filter((child) => child.kind === kind);
  }

  place(attribute?: string): SourcePlace {
    return new TagPlace(this.#source, this.#end, attribute);
  }

  error(message: string, fix: string, attribute?: string, code = 'bad-definition'): Error {
    return exceptionFor({ code, message, fix, location: this.place(attribute).location });
  }
}
