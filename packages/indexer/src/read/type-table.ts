import { hashOf, isLanguageType } from '@beanery/context/spi';
import { WILDCARD } from '@beanery/core/spi';
import type * as TypeScript from 'typescript';
import type { TypeEntry } from '../content';
import type { Symbols } from './symbols';
import { identityOf, keyOf, type Term, type Terms } from './terms';
import type { Values } from './values';

/** The `types` of an index. A type is entered when it is first mentioned, with everything that it extends. */
export class TypeTable {
  readonly entries = new Map<string, TypeEntry>();
  /** The application's classes that an index can import, with their names here. It grows while it is being read. */
  readonly ownClasses = new Map<TypeScript.Symbol, string>();
  readonly #names = new Map<string, string>();
  readonly #namesakes = new Map<string, number>();

  constructor(
    private readonly symbols: Symbols,
    private readonly terms: Terms,
    private readonly values: Values,
  ) {}

  entryOf(name: string): TypeEntry {
    return this.entries.get(name) ?? {};
  }

  /** Gives the name of a class, an interface or an alias without type arguments. */
  rawNameOf(symbol: TypeScript.Symbol): string {
    const { symbols, values } = this;
    const id = symbols.idOf(symbol);
    return this.enter(id, symbols.nameOf(symbol), (entry, name) => {
      const isOwn = symbols.isOwn(symbol);
      const isKey = symbols.isKey(symbol);
      if (isKey && isOwn) entry.value = values.exportOf(symbol);
      if (isKey && !isOwn) entry.from = values.libraryExportOf(symbol);
      if (entry.value === undefined) entry.id = id;
      if (entry.value === undefined && isOwn) entry.qualifiedName = symbols.qualifiedNameOf(symbol);
      if (entry.value !== undefined && symbol.flags & symbols.ts.SymbolFlags.Class) this.ownClasses.set(symbol, name);
      entry.extends = this.#supertypeNamesOf({ kind: 'named', head: id, parts: [], text: name, symbol });
    });
  }

  /** Gives the name of a named term. `text` replaces the term's own, which spells out every default and alias. */
  nameOf(term: Term, text: string = term.text): string {
    const symbol = term.symbol as TypeScript.Symbol;
    const typeArguments = term.parts.map(identityOf);
    const raw = this.rawNameOf(symbol);
    if (typeArguments.every((each) => each === WILDCARD)) return raw;
    return this.enter(keyOf(term), text, (entry) => {
      Object.assign(entry, { raw, typeArguments });
      entry.extends = this.#supertypeNamesOf(term).filter((name) => !this.entryOf(raw).extends?.includes(name));
      if (this.symbols.beaneryNameOf(symbol) === 'FactoryBean') entry.product = this.#productNameOf(term.parts[0]);
    });
  }

  /** Gives a name to a product that has several types at once, or one of several. */
  nameOfCombination({ kind, parts, text }: Term): string {
    const names = parts.map((part) => (part.kind === 'named' ? this.nameOf(part) : ''));
    const all = names.map((name) => (name === '' ? [] : this.supertypesOf(name)));
    const shared = kind === 'union' ? all[0].filter((name) => all.every((each) => each.includes(name))) : names;
    const id = `${kind} ${hashOf(JSON.stringify(parts.map(identityOf)))}`;
    return this.enter(id, text, (entry) => Object.assign(entry, { id, extends: shared.filter(Boolean) }));
  }

  /** Gives the type itself and all that it answers to. */
  supertypesOf(name: string): string[] {
    return supertypesIn(this.entries, name);
  }

  /** `fill` is called once the name is taken, so that a type may mention itself. */
  enter(identity: string, text: string, fill: (entry: TypeEntry, name: string) => void): string {
    let name = this.#names.get(identity);
    if (name !== undefined) return name;
    const number = (this.#namesakes.get(text) ?? Number(isLanguageType(text))) + 1;
    this.#namesakes.set(text, number);
    name = number === 1 ? text : `${text} #${number}`;
    const entry: TypeEntry = {};
    this.#names.set(identity, name);
    this.entries.set(name, entry);
    fill(entry, name);
    return name;
  }

  /** A product of one of the language's own types, such as an array, is left to what `getObject` says. */
  #productNameOf(product: Term): string | undefined {
    const isNamed = product.kind === 'named' && this.symbols.languageNameOf(product.symbol) === undefined;
    return isNamed ? this.nameOf(product) : undefined;
  }

  #supertypeNamesOf(term: Term): string[] {
    const supertypes = this.terms
      .supertypesOf(term)
      .filter(({ symbol }) => this.symbols.languageNameOf(symbol) !== 'Object');
    return [...new Set(supertypes.map((each) => this.nameOf(each)))];
  }
}

export function supertypesIn(entries: ReadonlyMap<string, TypeEntry>, name: string): string[] {
  const found = new Set([name]);
  for (const each of found) {
    const { raw, extends: above = [] } = entries.get(each) ?? {};
    for (const supertype of raw === undefined ? above : [raw, ...above]) found.add(supertype);
  }
  return [...found];
}
