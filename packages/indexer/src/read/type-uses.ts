import { PROPERTIES_ERASURE, textOf, type DetailedTypeUse, type Refusal, type TypeUse } from '@beanery/context/spi';
import type * as TypeScript from 'typescript';
import type { TypeEntry } from '../content';
import type { Erasure } from './signature-cache';
import type { Symbols } from './symbols';
import { contains, keyOf, type Term, type Terms } from './terms';
import type { TypeTable } from './type-table';

type Shape = DetailedTypeUse['shape'];

/** What each of the language's types that can never be a key is erased to. */
const ERASURES = new Map(
  Object.entries({
    ...{ Array: 'Array', ReadonlyArray: 'Array', Set: 'Set', ReadonlySet: 'Set', Map: 'Map', ReadonlyMap: 'Map' },
    ...{ Promise: 'Promise', PromiseLike: 'Promise', Function: 'Function', Object: 'object' },
    ...{ WeakMap: 'object', WeakSet: 'object', Iterable: 'object', Record: 'object' },
    ...{ String: 'string', Number: 'number', Boolean: 'boolean', BigInt: 'bigint', Symbol: 'symbol' },
  }),
);
const SHAPES = new Map<string | undefined, Shape>([
  ['Array', 'list'],
  ['Set', 'set'],
  ['Map', 'map'],
]);

/** Describes the type of a parameter, a field or a result, and enters what it mentions in the table. */
export class TypeUses {
  constructor(
    private readonly symbols: Symbols,
    private readonly terms: Terms,
    private readonly table: TypeTable,
  ) {}

  /** For a place that may be injected. `node` is its annotation, from which the type gets its text. */
  ofPoint(declared: TypeScript.Type, node: TypeScript.TypeNode | undefined, mayBeLeftOut = false): TypeUse {
    // The 3 of `readonly retries = 3` is a default, and not the only value allowed.
    const { type, isOptional } = this.unwrap(node ? declared : this.symbols.checker.getBaseTypeOfLiteralType(declared));
    const whole = this.#tokenAliasOf(type, node);
    const [shape, element] = whole === undefined ? this.collectionOf(type) : [undefined, type];
    const name = whole ?? (shape && this.#tokenAliasOf(element, node)) ?? this.#nameOf(element, node);
    const written = this.#isNamed(element) ? this.#writtenTextOf(element, node) : undefined;
    const alias = written === textOf(name) ? undefined : written;
    const optional = isOptional || mayBeLeftOut || undefined;
    return (shape ?? optional ?? alias) === undefined ? name : { type: name, shape, optional, alias };
  }

  ofRestParameter(type: TypeScript.Type): TypeUse {
    return this.#refused(`...${this.terms.textOf(type)}`, 'rest', { erasure: 'Array' });
  }

  /** For what a decorated method returns. A result that cannot be a key makes a bean that is known by its name alone. */
  ofResult(declared: TypeScript.Type, node: TypeScript.TypeNode | undefined): TypeUse {
    const promise = this.#languageErasureOf(declared) === 'Promise';
    const { type } = this.unwrap((promise && this.symbols.checker.getAwaitedType(declared)) || declared);
    const aliased = this.#tokenAliasOf(type, node);
    if (aliased !== undefined) return promise ? { type: aliased, promise } : aliased;
    const term = this.terms.of(type);
    const isCombined = (term.kind === 'union' || term.kind === 'intersection') && this.erasureOf(type) === 'object';
    const name = this.#isNamed(type)
      ? this.table.nameOf(term, this.#textFor(type, term, node))
      : isCombined && term.parts.some(({ kind }) => kind === 'named')
        ? this.table.nameOfCombination(term)
        : this.erasureOf(type);
    return promise ? { type: name, promise } : name;
  }

  /** For the signature of a method that is not injected, of which a pointcut sees no type arguments. */
  erased(declared: TypeScript.Type): Erasure {
    const { type } = this.unwrap(declared);
    return this.#isNamed(type) ? (this.terms.of(type).symbol as TypeScript.Symbol) : this.erasureOf(type);
  }

  ofErasure(erasure: Erasure): string {
    return typeof erasure === 'string' ? erasure : this.table.rawNameOf(erasure);
  }

  /** Takes off what does not change which bean is meant: `| undefined`, `| null` and `Readonly<>`. */
  unwrap(declared: TypeScript.Type): { type: TypeScript.Type; isOptional: boolean } {
    const { ts, checker } = this.symbols;
    const isOptional = declared.isUnion() && declared.types.some(({ flags }) => flags & ts.TypeFlags.Undefined);
    const type = declared.isUnion() ? checker.getNonNullableType(declared) : declared;
    const isReadonly = this.symbols.languageNameOf(type.aliasSymbol) === 'Readonly';
    return { type: isReadonly ? (type.aliasTypeArguments?.[0] ?? type) : type, isOptional };
  }

  /** Gives the shape of a collection or a provider and the type of its elements, or else the type itself. */
  collectionOf(type: TypeScript.Type): [Shape, TypeScript.Type] {
    const { ts, checker } = this.symbols;
    const isProvider = type.symbol?.name === 'ObjectProvider' && this.symbols.beaneryNameOf(type.symbol) !== undefined;
    const shape = isProvider ? 'provider' : SHAPES.get(this.#languageErasureOf(type));
    if (shape === undefined) return [undefined, type];
    const [first, second] = checker.getTypeArguments(type as TypeScript.TypeReference);
    if (shape !== 'map') return [shape, this.unwrap(first).type];
    return first.flags & ts.TypeFlags.String ? [shape, this.unwrap(second).type] : [undefined, type];
  }

  /** Gives the name of the language's own type that is left of `type` at run time. */
  erasureOf(type: TypeScript.Type): string {
    const { ts, checker } = this.symbols;
    const { StringLike, NumberLike, BooleanLike, BigIntLike, ESSymbolLike, VoidLike, Never, Null } = ts.TypeFlags;
    if (type.isUnionOrIntersection()) {
      const members = new Set(type.types.map((member) => this.erasureOf(member)));
      // A branded primitive is an intersection with an object type.
      if (type.isIntersection()) members.delete('object');
      return members.size === 1 ? [...members][0] : 'object';
    }
    const primitives = {
      string: StringLike,
      number: NumberLike,
      boolean: BooleanLike,
      bigint: BigIntLike,
      symbol: ESSymbolLike,
    };
    for (const name in primitives) if (type.flags & primitives[name as keyof typeof primitives]) return name;
    if (type.flags & (VoidLike | Never | Null)) return 'void';
    if (checker.isTupleType(type)) return 'Array';
    const isFunction = (): boolean => type.getCallSignatures().length + type.getConstructSignatures().length > 0;
    return this.#languageErasureOf(type) ?? (isFunction() ? 'Function' : 'object');
  }

  #nameOf(type: TypeScript.Type, node: TypeScript.TypeNode | undefined): string {
    const { ts } = this.symbols;
    const term = this.terms.of(type);
    const incomplete = (['unresolved', 'open'] as const).find((kind) => contains(term, kind));
    if (incomplete === undefined && this.#isNamed(type))
      return this.table.nameOf(term, this.#textFor(type, term, node));

    const erasure = this.erasureOf(type);
    // The checker calls an unresolved type `any` once a `?` has added `undefined` to it.
    const isNameLost = term.kind === 'unresolved' && term.text === 'any';
    const text = this.#writtenTextOf(type, node) ?? (isNameLost ? node?.getText() : undefined) ?? term.text;
    if (text === erasure && erasure !== 'object' && erasure !== 'Function') return erasure;
    const isWrapper = erasure === 'Array' || this.symbols.languageNameOf(term.symbol) !== undefined;
    const isValue = erasure !== 'object' && erasure !== 'Function' && !isWrapper;
    const kind =
      term.kind === 'union' || term.kind === 'intersection' ? term.kind : isWrapper ? 'wrapper' : 'anonymous';
    const saysNothing = term.kind === 'wildcard' || type.flags & ts.TypeFlags.NonPrimitive;
    return this.#refused(
      text,
      incomplete ?? (isValue ? 'value' : saysNothing ? 'any' : kind),
      this.#conversionOf(type),
      keyOf(term),
    );
  }

  /** Gives the name of the alias with a token by which some part of an annotation denotes `type`. */
  #tokenAliasOf(type: TypeScript.Type, node: TypeScript.Node | undefined): string | undefined {
    const { ts, checker } = this.symbols;
    if (node === undefined) return undefined;
    const alias = this.terms.tokenAliasAt(node);
    const denoted = alias && this.unwrap(checker.getTypeFromTypeNode(node as TypeScript.TypeNode)).type;
    if (!alias || !denoted || contains(alias, 'open') || keyOf(this.terms.of(denoted)) !== keyOf(this.terms.of(type))) {
      return ts.forEachChild(node, (child) => this.#tokenAliasOf(type, child));
    }
    const name = this.table.nameOf(alias);
    Object.assign(this.table.entryOf(name), this.#conversionOf(type));
    return name;
  }

  #conversionOf(type: TypeScript.Type): TypeEntry {
    const erasure = this.erasureOf(type);
    const isOfStrings =
      type.getStringIndexType() === this.symbols.checker.getStringType() && type.getProperties().length === 0;
    return {
      erasure: isOfStrings && erasure === 'object' ? PROPERTIES_ERASURE : erasure,
      constants: this.#constantsOf(type),
    };
  }

  #refused(text: string, refusal: Refusal, details: TypeEntry, identity = ''): string {
    return this.table.enter(`${refusal} ${text} ${identity}`, text, (entry) =>
      Object.assign(entry, { refusal }, details),
    );
  }

  /** Whether the type has a declaration by which a bean can answer to it. */
  #isNamed(type: TypeScript.Type): boolean {
    const { symbol } = this.terms.of(type);
    if (symbol === undefined || ERASURES.has(this.symbols.languageNameOf(symbol) ?? '')) return false;
    return !type.isIntersection() || this.erasureOf(type) === 'object' || this.erasureOf(type) === 'Function';
  }

  #languageErasureOf({ symbol, aliasSymbol }: TypeScript.Type): string | undefined {
    const { symbols } = this;
    return (
      ERASURES.get(symbols.languageNameOf(symbol) ?? '') ?? ERASURES.get(symbols.languageNameOf(aliasSymbol) ?? '')
    );
  }

  /** The members are sorted, because the checker orders those of a union by when it first met them. */
  #constantsOf(type: TypeScript.Type): Record<string, string | number> | undefined {
    const members = type.isUnion() ? type.types : [type];
    const literals = members.filter((member) => member.isStringLiteral() || member.isNumberLiteral());
    if (literals.length < members.length) return undefined;
    const pairs = literals.map(({ symbol, value }) => [symbol?.name ?? String(value), value] as const);
    return Object.fromEntries(pairs.sort(([left], [right]) => (left < right ? -1 : 1)));
  }

  /** Every place shares a type's text, so the written one is taken only if it names the type by its own name. */
  #textFor(type: TypeScript.Type, term: Term, node: TypeScript.TypeNode | undefined): string {
    const written = term.parts.length === 0 ? undefined : this.#writtenTextOf(type, node);
    return written?.startsWith(`${term.text.split('<')[0]}<`) ? written : term.text;
  }

  /** Finds the part of an annotation that denotes `type`. An inherited annotation may have none. */
  #writtenTextOf(type: TypeScript.Type, node: TypeScript.Node | undefined): string | undefined {
    const { ts, checker } = this.symbols;
    if (node === undefined || !ts.isTypeNode(node)) return undefined;
    if (checker.getTypeFromTypeNode(node) === type) return node.getText().replace(/\s+/g, ' ');
    return ts.forEachChild(node, (child) => this.#writtenTextOf(type, child));
  }
}
