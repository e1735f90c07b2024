import { hashOf } from '@beanery/context/spi';
import { WILDCARD, type TypeArgument } from '@beanery/core/spi';
import type * as TypeScript from 'typescript';
import type { Symbols } from './symbols';

/**
 * A type as a tree of declarations. The checker cannot be asked to put type arguments into a heritage clause, so that
 * is done on terms.
 */
export interface Term {
  readonly kind: 'named' | 'union' | 'intersection' | 'wildcard' | 'open' | 'unresolved' | 'other';
  /** Identifies the type without its arguments. */
  readonly head: string;
  readonly parts: readonly Term[];
  readonly text: string;
  /** The class, interface or alias of a named term. */
  readonly symbol?: TypeScript.Symbol;
}

/** What each type parameter stands for. */
type Bindings = ReadonlyMap<TypeScript.Type, Term>;

const UNBOUND: Bindings = new Map();
/** A type can expand for ever. Two that agree in this many parts count as one. */
const MOST_PARTS = 1500;
const LONGEST_TEXT = 80;

export function identityOf({ kind, head, parts }: Term): TypeArgument {
  if (kind === 'wildcard' || kind === 'open' || kind === 'unresolved') return WILDCARD;
  return parts.length === 0 ? head : [head, ...parts.map(identityOf)];
}

export function keyOf(term: Term): string {
  return term.parts.length === 0 ? String(identityOf(term)) : JSON.stringify(identityOf(term));
}

export function contains(term: Term, kind: Term['kind']): boolean {
  return term.kind === kind || term.parts.some((part) => contains(part, kind));
}

/** Turns the checker's types into terms. */
export class Terms {
  readonly #known = new Map<TypeScript.Type, Term>();
  readonly #enclosing = new Set<TypeScript.Type>();
  #partsLeft = 0;

  constructor(private readonly symbols: Symbols) {}

  of(type: TypeScript.Type): Term {
    let term = this.#known.get(type);
    if (term === undefined) this.#known.set(type, (term = this.#bound(type, UNBOUND)));
    return term;
  }

  /** Gives what a named type extends and implements directly, with its type arguments filled in. */
  supertypesOf({ symbol, parts, head }: Term): Term[] {
    const { ts, checker } = this.symbols;
    return (symbol?.declarations ?? []).flatMap((declaration) => {
      if (ts.isTypeAliasDeclaration(declaration)) {
        const aliased = checker.getTypeFromTypeNode(declaration.type);
        const bindings = this.#bindingsOf(declaration, parts);
        const members = (aliased.isIntersection() ? aliased.types : [aliased]).map((each) =>
          this.#bound(each, bindings),
        );
        return members.filter((member) => member.head !== head && member.kind === 'named');
      }
      if (!ts.isClassLike(declaration) && !ts.isInterfaceDeclaration(declaration)) return [];
      const nodes = declaration.heritageClauses?.flatMap(({ types }) => types) ?? [];
      const bindings = this.#bindingsOf(declaration, parts);
      return nodes.flatMap(
        (node) =>
          this.tokenAliasAt(node, bindings) ?? this.#namedIn(this.#bound(checker.getTypeAtLocation(node), bindings)),
      );
    });
  }

  /**
   * The checker forgets an alias such as `type HttpRequest = IncomingMessage`, but one that has a token of its name is
   * a key of its own. This gives its term if the node names one, or names a plain alias of one.
   */
  tokenAliasAt(node: TypeScript.Node, bindings: Bindings = UNBOUND): Term | undefined {
    const { ts, checker } = this.symbols;
    if (!ts.isTypeReferenceNode(node) && !ts.isExpressionWithTypeArguments(node)) return undefined;
    const symbol = this.symbols.at(ts.isTypeReferenceNode(node) ? node.typeName : node.expression);
    const declaration = symbol?.declarations?.find(ts.isTypeAliasDeclaration);
    if (symbol === undefined || declaration === undefined) return undefined;
    const nodes = declaration.typeParameters?.map((each, index) => node.typeArguments?.[index] ?? each.default ?? node);
    const parts = nodes?.map((each) => this.#bound(checker.getTypeFromTypeNode(each), bindings)) ?? [];
    if (this.symbols.isKey(symbol)) return this.#named(symbol, parts);
    const isCircular = checker.getTypeFromTypeNode(node).flags & ts.TypeFlags.Any;
    return isCircular ? undefined : this.tokenAliasAt(declaration.type, this.#bindingsOf(declaration, parts));
  }

  /** Gives a type's text on one line, without the absolute paths by which the checker names modules. */
  textOf(type: TypeScript.Type): string {
    const text = this.symbols.checker.typeToString(type).replace(/import\("[^"]*?([^"/]*)"[^)]*\)/g, 'import("$1")');
    return text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}...` : text;
  }

  /** A mixin gives an intersection of nameless classes, and what counts is what those extend and implement. */
  #namedIn(term: Term): Term[] {
    if (term.kind === 'intersection') return term.parts.flatMap((part) => this.#namedIn(part));
    if (term.symbol === undefined) return [];
    const declaration = term.symbol.valueDeclaration;
    const isMixin = declaration && this.symbols.ts.findAncestor(declaration, this.symbols.ts.isFunctionLike);
    return isMixin ? this.supertypesOf(term) : [term];
  }

  #bindingsOf({ typeParameters }: { typeParameters?: readonly TypeScript.Node[] }, terms: readonly Term[]): Bindings {
    if (typeParameters === undefined) return UNBOUND;
    const { checker } = this.symbols;
    return new Map(
      terms.map((term, index) => [checker.getTypeAtLocation(typeParameters[index] ?? typeParameters[0]), term]),
    );
  }

  #bound(type: TypeScript.Type, bindings: Bindings): Term {
    this.#partsLeft = MOST_PARTS;
    return this.#part(type, bindings);
  }

  #part(type: TypeScript.Type, bindings: Bindings): Term {
    const bound = bindings.get(type);
    if (bound !== undefined) return bound;
    if (this.#enclosing.has(type) || this.#partsLeft-- <= 0) return leaf('other', '...');
    this.#enclosing.add(type);
    const term = this.#create(type, bindings);
    this.#enclosing.delete(type);
    return term;
  }

  #create(type: TypeScript.Type, bindings: Bindings): Term {
    const { ts, checker } = this.symbols;
    const { TypeFlags } = ts;
    const partsOf = (types: readonly TypeScript.Type[]): Term[] => types.map((each) => this.#part(each, bindings));
    if (type.flags & TypeFlags.Object) return this.#object(type as TypeScript.ObjectType, bindings);
    if (type.flags & (TypeFlags.Any | TypeFlags.Unknown)) {
      const isWritten = type === checker.getAnyType() || (type.flags & TypeFlags.Unknown) !== 0;
      return leaf(isWritten ? 'wildcard' : 'unresolved', this.textOf(type));
    }
    if (type.flags & (TypeFlags.InstantiableNonPrimitive | TypeFlags.Index)) return leaf('open', this.textOf(type));
    if (type.isIntersection() && type.aliasSymbol)
      return this.#aliased(type.aliasSymbol, partsOf(type.aliasTypeArguments ?? []));
    if (type.isUnionOrIntersection()) {
      const kind = type.isUnion() ? 'union' : 'intersection';
      const members = partsOf(type.types).flatMap((part) => (part.kind === kind ? part.parts : part));
      // The checker orders members by when it first met them.
      const distinct = new Map(members.map((member) => [keyOf(member), member]));
      const parts = [...distinct.keys()].sort().map((key) => distinct.get(key) as Term);
      const isPrinted = bindings === UNBOUND || type.aliasSymbol !== undefined;
      const text = isPrinted ? this.textOf(type) : parts.map(({ text }) => text).join(kind === 'union' ? ' | ' : ' & ');
      return { kind, head: kind, parts, text };
    }
    const text = this.textOf(type);
    return {
      ...leaf('other', text),
      head: type.symbol
        ? `${this.symbols.idOf(type.symbol)} ${text}`
        : type.isStringLiteral()
          ? JSON.stringify(type.value)
          : text,
    };
  }

  #object(type: TypeScript.ObjectType, bindings: Bindings): Term {
    const { ts, checker } = this.symbols;
    const partsOf = (types: readonly TypeScript.Type[]): Term[] => types.map((each) => this.#part(each, bindings));
    if (type.objectFlags & ts.ObjectFlags.Reference) {
      const { target } = type as TypeScript.TypeReference;
      // The arguments of enclosing functions come first, and the type of `this` may come last.
      const first = target.outerTypeParameters?.length ?? 0;
      const all = checker.getTypeArguments(type as TypeScript.TypeReference);
      const parts = partsOf(all.slice(first, first + (target.localTypeParameters?.length ?? 0)));
      if (!checker.isTupleType(type)) return this.#declared(target.symbol, parts);
      return { kind: 'other', head: 'tuple', parts, text: `[${parts.map(({ text }) => text).join(', ')}]` };
    }
    if (type.objectFlags & ts.ObjectFlags.ClassOrInterface) return this.#declared(type.symbol, []);
    if (type.aliasSymbol) return this.#aliased(type.aliasSymbol, partsOf(type.aliasTypeArguments ?? []));
    const { Class, Enum, ValueModule } = ts.SymbolFlags;
    const text = this.textOf(type);
    if (type.symbol?.flags & (Class | Enum | ValueModule))
      return { ...leaf('other', text), head: `typeof ${this.symbols.idOf(type.symbol)}` };
    return this.#anonymous(type, text, bindings);
  }

  /** A type without a name can only be told from another by its members. */
  #anonymous(type: TypeScript.ObjectType, text: string, bindings: Bindings): Term {
    const { ts, checker } = this.symbols;
    const properties = type.getProperties().toSorted((left, right) => (left.name < right.name ? -1 : 1));
    const signatures = [...type.getCallSignatures(), ...type.getConstructSignatures()].filter(
      ({ typeParameters }) => typeParameters === undefined,
    );
    const members = [
      ...[...properties, ...signatures.flatMap(({ parameters }) => parameters)].map((each) =>
        checker.getTypeOfSymbol(each),
      ),
      ...signatures.map((signature) => signature.getReturnType()),
      ...checker.getIndexInfosOfType(type).map((info) => info.type),
    ].map((member) => this.#part(member, bindings));
    if (members.some((member) => contains(member, 'open'))) return leaf('open', text);
    // The name of a member that a symbol stands for holds a number which differs from one run to the next.
    const names = properties.map(
      ({ name, flags }) => name.replace(/@\d+$/, '') + (flags & ts.SymbolFlags.Optional ? '?' : ''),
    );
    return { ...leaf('other', text), head: `{${hashOf(JSON.stringify([names, members.map(identityOf)]))}}` };
  }

  /** The checker names an object type after the last alias that it passed through, and the first one declares it. */
  #aliased(symbol: TypeScript.Symbol, parts: readonly Term[]): Term {
    const { ts, checker } = this.symbols;
    const declaration = symbol.declarations?.find(ts.isTypeAliasDeclaration);
    const node = declaration?.type;
    const target = node && ts.isTypeReferenceNode(node) ? this.symbols.at(node.typeName) : undefined;
    const next = target?.declarations?.find(ts.isTypeAliasDeclaration);
    const isComputed =
      next === undefined || ts.isConditionalTypeNode(next.type) || ts.isIndexedAccessTypeNode(next.type);
    const hasValue = (symbol.flags & ts.SymbolFlags.Value) !== 0;
    if (!declaration || !target || isComputed || hasValue || this.symbols.languageNameOf(target))
      return this.#named(symbol, parts);
    const bindings = this.#bindingsOf(declaration, parts);
    const given = (node as TypeScript.TypeReferenceNode).typeArguments ?? [];
    const nodes = (next.typeParameters ?? []).map((parameter, index) => given[index] ?? parameter.default);
    return this.#aliased(
      target,
      nodes.map((each) => this.#part(checker.getTypeFromTypeNode(each), bindings)),
    );
  }

  /** A library may pass another's interface on as `interface Express extends core.Express {}`, which is the same type. */
  #declared(symbol: TypeScript.Symbol, parts: readonly Term[]): Term {
    const { symbols } = this;
    const term = this.#named(symbol, parts);
    const isEmpty = (each: TypeScript.Declaration): boolean =>
      symbols.ts.isInterfaceDeclaration(each) &&
      each.members.length === 0 &&
      each.heritageClauses?.[0].types.length === 1;
    if (symbols.isOwn(symbol) || !symbol.declarations?.every(isEmpty)) return term;
    const { heritageClauses, typeParameters } = symbol.declarations[0] as TypeScript.InterfaceDeclaration;
    const base = symbols.checker.getTypeAtLocation(heritageClauses![0].types[0]);
    return base.symbol?.name === symbol.name ? this.#part(base, this.#bindingsOf({ typeParameters }, parts)) : term;
  }

  #named(symbol: TypeScript.Symbol, parts: readonly Term[]): Term {
    const name = this.symbols.nameOf(symbol);
    const texts = parts.map(({ text }) => text);
    const isShortList = this.symbols.languageNameOf(symbol) === 'Array' && !texts[0].includes(' ');
    const text = isShortList ? `${texts[0]}[]` : parts.length === 0 ? name : `${name}<${texts.join(', ')}>`;
    return { kind: 'named', head: this.symbols.idOf(symbol), parts, text, symbol };
  }
}

function leaf(kind: Term['kind'], text: string): Term {
  return { kind, head: text, parts: [], text };
}
