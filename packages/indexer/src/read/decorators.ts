import type * as TypeScript from 'typescript';
import type { Symbols } from './symbols';

/** One decorator on a class, a member or a parameter. */
export interface DecoratorUse {
  readonly node: TypeScript.Decorator;
  readonly symbol: TypeScript.Symbol | undefined;
  /** Set if it is one of Beanery's own. */
  readonly name: string | undefined;
  readonly arguments: readonly TypeScript.Expression[];
}

const STEREOTYPES = [
  'Component',
  'Service',
  'Repository',
  'Controller',
  'Configuration',
  'Aspect',
  'ConfigurationProperties',
];

export function isStereotype(name: string | undefined): boolean {
  return name !== undefined && STEREOTYPES.includes(name);
}

/** Tells what decorators mean, as far as that shows without running them. */
export class Decorators {
  readonly #composed = new Map<TypeScript.Symbol, Set<string>>();

  constructor(private readonly symbols: Symbols) {}

  on(node: TypeScript.Node): DecoratorUse[] {
    const { ts } = this.symbols;
    return ((ts.canHaveDecorators(node) && ts.getDecorators(node)) || []).map((decorator) => {
      const call = ts.isCallExpression(decorator.expression) ? decorator.expression : undefined;
      const symbol = this.symbols.at(call?.expression ?? decorator.expression);
      return { node: decorator, symbol, name: this.symbols.beaneryNameOf(symbol), arguments: call?.arguments ?? [] };
    });
  }

  /** Gives the names of Beanery's decorators on a node, with those that the application's own decorators are made of. */
  namesOn(node: TypeScript.Node): string[] {
    return this.on(node).flatMap(({ symbol, name }) => name ?? (symbol ? [...this.#namesIn(symbol)] : []));
  }

  /** Whether a decorator is, or may be, given the option. Only an object literal or plain text rules it out. */
  mayHaveOption({ arguments: given }: DecoratorUse, option: string): boolean {
    const { ts } = this.symbols;
    const mayBeIt = ({ name }: TypeScript.ObjectLiteralElementLike): boolean =>
      name === undefined || !ts.isIdentifier(name) || name.text === option;
    return given.some((each) =>
      ts.isObjectLiteralExpression(each) ? each.properties.some(mayBeIt) : !ts.isStringLiteralLike(each),
    );
  }

  /** Gives the symbols that an expression mentions. */
  mentionedIn(node: TypeScript.Node): TypeScript.Symbol[] {
    const { ts } = this.symbols;
    const found: TypeScript.Symbol[] = [];
    const visit = (each: TypeScript.Node): void => {
      const symbol = ts.isIdentifier(each) ? this.symbols.at(each) : undefined;
      if (symbol !== undefined) found.push(symbol);
      if (!ts.isTypeNode(each)) ts.forEachChild(each, visit);
    };
    visit(node);
    return found;
  }

  #namesIn(symbol: TypeScript.Symbol): Set<string> {
    let names = this.#composed.get(symbol);
    if (names !== undefined) return names;
    this.#composed.set(symbol, (names = new Set()));
    const { ts } = this.symbols;
    const declaration = symbol.valueDeclaration;
    const isFollowed = declaration && (ts.isVariableDeclaration(declaration) || ts.isFunctionDeclaration(declaration));
    for (const mentioned of isFollowed && this.symbols.isOwn(symbol) ? this.mentionedIn(declaration) : []) {
      const name = this.symbols.beaneryNameOf(mentioned);
      for (const each of name === undefined ? this.#namesIn(mentioned) : [name]) names.add(each);
    }
    return names;
  }
}
