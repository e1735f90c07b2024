import { exceptionFor } from '@beanery/core/spi';
import { SaxesParser, type SaxesTagPlain } from 'saxes';
import { Element, type PrefixedAttribute, type ResolvedName } from './element';
import { LIMITS } from './limits';
import { TagPlace, type SourceText } from './places';
import { isForXmlTools, Prefixes } from './prefixes';

const NOT_BLANK = /\S/;
// Comments, CDATA and processing instructions are matched only to be passed over.
const STRAY_AMPERSAND =
  /<!--[^]*?(?:-->|$)|<!\[CDATA\[[^]*?(?:\]\]>|$)|<\?[^]*?(?:\?>|$)|&(?!(?:amp|lt|gt|quot|apos|#\w+);)([\w.-]+;)?/g;

/** Gives the root element of a file. No DTD, schema or entity is read, so nothing but the text has any effect. */
export function parseDocument(source: SourceText): Element {
  return new TreeBuilder(source).build();
}

class TreeBuilder {
  // Prefixes are resolved here, since saxes would refuse the undeclared ones.
  readonly #parser = new SaxesParser({ xmlns: false, position: false });
  readonly #source: SourceText;
  /** Text that was pasted into a file often has a blank line before its XML declaration. */
  readonly #start: number;
  readonly #open: Element[] = [];
  readonly #prefixes = [new Prefixes()];
  #closed: Element | undefined;
  #lastTagEnd = 0;

  constructor(source: SourceText) {
    this.#source = source;
    this.#start = Math.max(0, source.text.search(NOT_BLANK));
  }

  build(): Element {
    const parser = this.#parser;
    parser.on('opentag', (tag) => this.#enter(tag));
    parser.on('closetag', () => this.#leave());
    parser.on('text', (text) => this.#addText(text));
    parser.on('cdata', (text) => this.#addText(text));
    parser.on('error', (error) => this.#refuse(error.message));
    parser.write(this.#source.text.slice(this.#start)).close();
    return this.#closed as Element;
  }

  #enter({ name, attributes }: SaxesTagPlain): void {
    this.#lastTagEnd = this.#start + this.#parser.position;
    const plain: string[] = [];
    let prefixed: string[] | undefined;
    let declared: Map<string, string> | undefined;
    for (const key in attributes) {
      if (key === 'xmlns' || key.startsWith('xmlns:')) {
        (declared ??= new Map()).set(key.slice('xmlns:'.length), attributes[key].trim());
      } else if (key.includes(':')) (prefixed ??= []).push(key);
      else plain.push(key, attributes[key]);
    }
    const outer = this.#prefixes[this.#open.length];
    this.#prefixes.push(declared === undefined ? outer : new Prefixes(declared, outer));

    const others = prefixed && this.#prefixedAttributes(prefixed, attributes);
    const element = new Element(this.#resolve(name), plain, others, this.#source, this.#lastTagEnd);
    this.#open.at(-1)?.append(element);
    if (this.#open.push(element) > LIMITS.levels) {
      const message = `Elements are nested more than ${LIMITS.levels} deep.`;
      throw element.error(
        message,
        'give inner beans ids of their own, and refer to them.',
        undefined,
        'limit-exceeded',
      );
    }
  }

  #leave(): void {
    this.#closed = this.#open.pop();
    this.#prefixes.pop();
  }

  #addText(text: string): void {
    const element = this.#open.at(-1);
    if (element !== undefined && (element.children.length === 0 || NOT_BLANK.test(text))) element.text += text;
  }

  #prefixedAttributes(names: readonly string[], values: Record<string, string>): PrefixedAttribute[] {
    const attributes: PrefixedAttribute[] = [];
    for (const name of names) {
      const resolved = this.#resolve(name);
      const { localName, namespaceURI, kind } = resolved;
      if (kind === undefined && isForXmlTools(resolved)) continue;
      attributes.push({ name, localName, namespaceURI, kind, value: values[name] });
    }
    return attributes;
  }

  #resolve(name: string): ResolvedName {
    const resolved = this.#prefixes[this.#prefixes.length - 1].resolve(name);
    if (resolved !== undefined) return resolved;
    const [prefix] = name.split(':');
    throw exceptionFor({
      code: 'unknown-namespace',
      message: `The prefix of ${name} is not declared.`,
      location: new TagPlace(this.#source, this.#lastTagEnd, name).location,
      fix: `correct it, or add xmlns:${prefix}="..." to <beans>.`,
    });
  }

  #refuse(reason: string): never {
    const offset = Math.max(0, Math.min(this.#start + this.#parser.position, this.#source.text.length) - 1);
    const explanation = this.#strayAmpersand(offset) ?? { offset, ...this.#explain(reason) };
    throw exceptionFor({
      code: 'malformed-xml',
      message: `The file is not well-formed XML: ${explanation.cause}`,
      location: this.#source.locationAt(explanation.offset),
      fix: explanation.fix,
    });
  }

  /** saxes takes everything up to the next ";" for an entity, and so complains far from the cause. */
  #strayAmpersand(end: number): { offset: number; cause: string; fix: string } | undefined {
    if (this.#open.length === 0) return undefined;
    const matches = this.#source.text.slice(this.#lastTagEnd, end + 1).matchAll(STRAY_AMPERSAND);
    for (const { 0: text, 1: entity, index } of matches) {
      if (!text.startsWith('&')) continue;
      const offset = this.#lastTagEnd + index;
      return entity === undefined
        ? { offset, cause: 'an "&" stands alone.', fix: 'write it as &amp;, or put the text in <![CDATA[...]]>.' }
        : {
            offset,
            cause: `${text} is not one of XML's five entities, and no other is ever expanded.`,
            fix: 'write the text itself, or use a ${placeholder}.',
          };
    }
    return undefined;
  }

  #explain(reason: string): { cause: string; fix: string } {
    if (!NOT_BLANK.test(this.#source.text)) return { cause: 'it is empty.', fix: 'write at least <beans/>.' };
    const unclosed = reason.startsWith('unclosed tag')
      ? this.#open.at(-1)
      : reason.startsWith('unexpected close tag') && this.#closed;
    if (!unclosed) return { cause: reason, fix: 'correct the markup here. In a value, write "<" as &lt;.' };
    const { name, location } = unclosed;
    return { cause: `<${name}> at ${location} is not closed.`, fix: `end it with </${name}> or "/>".` };
  }
}
