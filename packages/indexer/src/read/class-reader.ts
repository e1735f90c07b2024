import type { IndexedMethod, TypeUse } from '@beanery/context/spi';
import type * as TypeScript from 'typescript';
import type { TypeEntry } from '../content';
import type { Decorators } from './decorators';
import type { Erasure, SignatureCache } from './signature-cache';
import type { Symbols } from './symbols';
import type { TypeUses } from './type-uses';
import type { Values } from './values';

/** A parameter or a field that the container may inject, with the type that it has in one class. */
export interface TypedPoint {
  readonly use: TypeUse;
  readonly node: TypeScript.Declaration;
  /** The class whose constructor has the parameter, or else the decorated member. */
  readonly holder: TypeScript.Declaration;
  /** Such as `constructor parameter 1`, as the container says it. */
  readonly via: string;
}

export interface ClassReading {
  readonly name: string;
  /** The class's declaration, then those of its superclasses. */
  readonly lineage: readonly TypeScript.ClassLikeDeclaration[];
  readonly points: readonly TypedPoint[];
}

/** Reads the constructor and the members of a class into its entry. */
export class ClassReader {
  constructor(
    private readonly symbols: Symbols,
    private readonly uses: TypeUses,
    private readonly decorators: Decorators,
    private readonly values: Values,
    private readonly cache: SignatureCache,
  ) {}

  read(symbol: TypeScript.Symbol, name: string, entry: TypeEntry): ClassReading {
    const { checker } = this.symbols;
    const instance = checker.getDeclaredTypeOfSymbol(symbol);
    const statics = checker.getTypeOfSymbol(symbol);
    const reading = { name, lineage: this.#lineageOf(instance), points: [] as TypedPoint[] };
    this.#readConstructor(statics, entry, reading);
    const members = this.#membersOf(instance, false, reading);
    Object.assign(entry, members, { staticMethods: this.#membersOf(statics, true, reading).methods });
    return reading;
  }

  #lineageOf(type: TypeScript.Type): TypeScript.ClassLikeDeclaration[] {
    const { ts, checker } = this.symbols;
    if (type.isIntersection()) return type.types.flatMap((member) => this.#lineageOf(member));
    const declaration = type.symbol?.declarations?.find(ts.isClassLike);
    if (declaration === undefined) return [];
    const [base] = checker.getBaseTypes(checker.getDeclaredTypeOfSymbol(type.symbol) as TypeScript.InterfaceType);
    return base === undefined ? [declaration] : [declaration, ...this.#lineageOf(base)];
  }

  #readConstructor(statics: TypeScript.Type, entry: TypeEntry, { lineage, points }: MutableReading): void {
    const { ts } = this.symbols;
    const signature = this.#signatureOf(statics.getConstructSignatures());
    const declaration = signature?.declaration;
    // A base such as Error is no class, and what it takes are no dependencies.
    if (signature === undefined || (declaration !== undefined && !ts.isConstructorDeclaration(declaration))) return;
    // One that only passes its arguments on leaves them to the constructor above it.
    const [first] = declaration?.parameters ?? [];
    if (first?.dotDotDotToken && /^(any|unknown|never)\[\]$/.test(first.type?.getText() ?? 'any[]')) return;
    const holder = declaration?.parent ?? lineage[0];
    if (holder !== lineage[0]) entry.inheritsConstructor = true;
    entry.parameters = this.#parametersOf(signature, holder, (position) => `constructor parameter ${position}`, points);
  }

  #membersOf(type: TypeScript.Type, isStatic: boolean, { lineage, points }: MutableReading): TypeEntry {
    const { ts, checker } = this.symbols;
    const decorated = this.#decoratedMembersOf(lineage, isStatic);
    const fields: [string, TypeUse][] = [];
    const methods: [string, IndexedMethod][] = [];
    for (const property of isStatic && decorated.size === 0 ? [] : checker.getPropertiesOfType(type)) {
      const node = property.valueDeclaration as TypeScript.ClassElement | undefined;
      const name = node && memberNameOf(ts, node);
      if (node === undefined || name === undefined) continue;
      const holder = decorated.get(name);
      const isListed = (): boolean => node.parent === lineage[0] || this.#isHidden(node.parent);
      if (holder === undefined && (isStatic || !ts.isMethodDeclaration(node) || !isListed())) continue;
      if (ts.isPrivateIdentifier(node.name!) && holder?.parent !== node.parent) continue;
      if (holder !== undefined && !ts.isMethodDeclaration(node)) {
        const use = this.uses.ofPoint(checker.getTypeOfSymbol(property), (node as TypeScript.PropertyDeclaration).type);
        fields.push([name, use]);
        points.push({ use, node: holder, holder, via: `field "${name}"` });
        continue;
      }
      // The result of a FactoryBean's getObject() is a bean, like that of a @Bean method.
      const isPlain = holder === undefined && name !== 'getObject';
      const method = isPlain
        ? this.#plainMethodOf(property, node.parent === lineage[0] ? node : undefined)
        : this.#injectedMethodOf(property, name, holder ?? node, points);
      if (method !== undefined) methods.push([name, method]);
    }
    return { fields: Object.fromEntries(fields), methods: Object.fromEntries(methods) };
  }

  /** The methods of a superclass that an index cannot import are listed with each class that inherits them. */
  #isHidden(superclass: TypeScript.Node): boolean {
    const { symbols } = this;
    const { symbol } = symbols.checker.getTypeAtLocation(superclass);
    return symbols.isOwnFile(superclass.getSourceFile()) && this.values.exportOf(symbol) === undefined;
  }

  /** Gives the nearest decorated declaration of each member. An override needs no decorator of its own. */
  #decoratedMembersOf(lineage: ClassReading['lineage'], isStatic: boolean): Map<string, TypeScript.ClassElement> {
    const { ts } = this.symbols;
    const found = new Map<string, TypeScript.ClassElement>();
    for (const member of lineage.flatMap(({ members }) => members)) {
      const name = memberNameOf(ts, member);
      if (name === undefined || found.has(name) || this.decorators.on(member).length === 0) continue;
      if (Boolean(ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Static) === isStatic) found.set(name, member);
    }
    return found;
  }

  /** `own` is absent for an inherited method, whose types depend on the subclass. */
  #plainMethodOf(method: TypeScript.Symbol, own: TypeScript.Node | undefined): IndexedMethod | undefined {
    const { uses, symbols } = this;
    const erase = (): Erasure[] => {
      const signature = this.#callSignatureOf(method);
      const parameters = signature?.parameters.map((each) => symbols.checker.getTypeOfSymbol(each)) ?? [];
      return signature ? [signature.getReturnType(), ...parameters].map((type) => uses.erased(type)) : [];
    };
    const [result, ...parameters] = (own ? this.cache.erasuresOf(own, erase) : erase()).map((each) =>
      uses.ofErasure(each),
    );
    return result === undefined ? undefined : [result, ...parameters];
  }

  #injectedMethodOf(
    method: TypeScript.Symbol,
    name: string,
    holder: TypeScript.Declaration,
    points: TypedPoint[],
  ): IndexedMethod | undefined {
    const signature = this.#callSignatureOf(method);
    if (signature === undefined) return undefined;
    const { type: node } = signature.declaration as TypeScript.SignatureDeclaration;
    const result = this.uses.ofResult(signature.getReturnType(), node);
    return [
      result,
      ...this.#parametersOf(signature, holder, (position) => `parameter ${position} of "${name}"`, points),
    ];
  }

  #callSignatureOf(method: TypeScript.Symbol): TypeScript.Signature | undefined {
    return this.#signatureOf(this.uses.unwrap(this.symbols.checker.getTypeOfSymbol(method)).type.getCallSignatures());
  }

  #parametersOf(
    signature: TypeScript.Signature,
    holder: TypeScript.Declaration,
    viaOf: (position: number) => string,
    points: TypedPoint[],
  ): TypeUse[] {
    return signature.parameters.map((parameter, index) => {
      const node = parameter.valueDeclaration as TypeScript.ParameterDeclaration | undefined;
      const type = this.symbols.checker.getTypeOfSymbol(parameter);
      const use = node?.dotDotDotToken
        ? this.uses.ofRestParameter(type)
        : this.uses.ofPoint(type, node?.type, (node?.initializer ?? node?.questionToken) !== undefined);
      points.push({ use, node: node ?? holder, holder, via: viaOf(index + 1) });
      return use;
    });
  }

  /** Of overloads, the container calls the implementation. A library's declarations do not show it. */
  #signatureOf(signatures: readonly TypeScript.Signature[]): TypeScript.Signature | undefined {
    const { ts, checker } = this.symbols;
    const declaration = signatures[0]?.declaration as TypeScript.FunctionLikeDeclaration | undefined;
    if (declaration === undefined || declaration.body !== undefined) return signatures[0];
    const siblings = ts.isClassLike(declaration.parent)
      ? (declaration.parent.members as readonly TypeScript.Node[])
      : [];
    const implementation = (siblings.slice(siblings.indexOf(declaration)) as TypeScript.FunctionLikeDeclaration[]).find(
      (each) => each.kind === declaration.kind && each.body && each.name?.getText() === declaration.name?.getText(),
    );
    if (implementation !== undefined) return checker.getSignatureFromDeclaration(implementation);
    return signatures.length === 1 ? signatures[0] : undefined;
  }
}

type MutableReading = ClassReading & { readonly points: TypedPoint[] };

/** A member with a computed name has none that an index could write down. */
export function memberNameOf(ts: Symbols['ts'], { name }: TypeScript.NamedDeclaration): string | undefined {
  return name && (ts.isMemberName(name) || ts.isStringLiteral(name)) ? name.text : undefined;
}
