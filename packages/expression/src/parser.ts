import { forbidden, malformed } from './errors';
import { Lexer, type Token } from './lexer';
import { exceeded, MAX_DEPTH } from './limits';
import { problemOfName } from './sandbox';
import {
  bareNameOf,
  type BinaryOperator,
  type Node,
  type Operation,
  type Step,
  type TextParts,
  type UnaryOperator,
} from './syntax';

/** The operators that bind most loosely come first. One that does not chain needs parentheses to be used twice. */
const LEVELS: readonly { operators: readonly BinaryOperator[]; chains: boolean }[] = [
  { operators: ['||'], chains: true },
  { operators: ['&&'], chains: true },
  { operators: ['==', '!=', '<', '<=', '>', '>=', 'matches', 'between'], chains: false },
  { operators: ['+', '-'], chains: true },
  { operators: ['*', '/', '%'], chains: true },
  { operators: ['^'], chains: false },
];

const WORD_OPERATORS = new Map(
  Object.entries({
    or: '||',
    and: '&&',
    not: '!',
    eq: '==',
    ne: '!=',
    lt: '<',
    le: '<=',
    gt: '>',
    ge: '>=',
    div: '/',
    mod: '%',
    matches: 'matches',
    between: 'between',
  }),
);
const WORD_LITERALS = new Map(Object.entries({ true: true, false: false, null: null }));
const SELECTIONS = new Map(Object.entries({ '?[': 'all', '^[': 'first', '$[': 'last' } as const));

export function parse(source: string, options: { template: boolean; placeholders: boolean }): Node {
  const parser = new Parser(new Lexer(source, options.placeholders));
  return options.template ? parser.template() : parser.whole();
}

/** Recursive descent, with one token of lookahead. */
class Parser {
  readonly #lexer: Lexer;
  #token!: Token;
  #depth = 0;

  constructor(lexer: Lexer) {
    this.#lexer = lexer;
  }

  whole(): Node {
    this.#advance();
    const node = this.#expression();
    if (this.#token.kind !== 'end') this.#unexpected('an operator or the end');
    return node;
  }

  template(): Node {
    const lexer = this.#lexer;
    const parts: Node[] = [];
    for (;;) {
      const at = lexer.position;
      const text = lexer.plainText();
      if (text.length > 0) parts.push(textNode(text, at));
      if (lexer.position === lexer.source.length) break;
      lexer.position += '#{'.length;
      this.#advance();
      parts.push(this.#expression());
      // The brace is checked and not consumed: what follows it is not to be read as a token.
      if (!this.#is('}')) this.#unexpected("'}'");
    }
    return parts.length === 1 ? parts[0] : { kind: 'template', at: 0, parts };
  }

  #expression(): Node {
    const value = this.#binary(0);
    const { at } = this.#token;
    if (this.#accept('?:')) return { kind: 'elvis', at, value, fallback: this.#nested() };
    if (!this.#accept('?')) return value;
    const whenTrue = this.#nestedUntil(':');
    return { kind: 'ternary', at, condition: value, whenTrue, whenFalse: this.#nested() };
  }

  #nested(parse = () => this.#expression()): Node {
    if (++this.#depth > MAX_DEPTH) this.#lexer.fail(exceeded('The nesting', MAX_DEPTH, 'levels'), this.#token.at);
    const node = parse();
    this.#depth--;
    return node;
  }

  #nestedUntil(closer: string): Node {
    const node = this.#nested();
    this.#expect(closer);
    return node;
  }

  #binary(level: number): Node {
    if (level === LEVELS.length) return this.#unary();
    const { operators, chains } = LEVELS[level];
    const first = this.#binary(level + 1);
    const rest: Operation[] = [];
    for (let operator; (operator = this.#operatorAmong(operators)) !== undefined;) {
      const { at, text } = this.#advance();
      if (!chains && rest.length > 0) {
        this.#lexer.fail(malformed(`'${text}' cannot follow an operator of its rank.`, 'add parentheses.'), at);
      }
      rest.push({ at, operator, operand: this.#binary(level + 1) });
    }
    return rest.length === 0 ? first : { kind: 'binary', at: first.at, first, rest };
  }

  #unary(): Node {
    const operator = this.#operatorAmong<UnaryOperator>(['+', '-', '!']);
    if (operator === undefined) return this.#path();
    const { at } = this.#advance();
    return { kind: 'unary', at, operator, operand: this.#nested(() => this.#unary()) };
  }

  #path(): Node {
    const { at } = this.#token;
    const head = this.#head();
    const steps = head === undefined ? [this.#step(false, 'a value')] : [];
    while (this.#is('[') || this.#is('.') || this.#is('?.')) {
      const safe = !this.#is('[') && this.#advance().text === '?.';
      steps.push(this.#step(safe, 'a name'));
    }
    return steps.length === 0 ? head! : { kind: 'path', at, head: head ?? { kind: 'implicit', at }, steps };
  }

  /** Gives `undefined` where a path starts with a step, as a bare `name` does. */
  #head(): Node | undefined {
    const token = this.#token;
    const { at } = token;
    if (token.kind === 'symbol') return this.#symbolHead();
    const value = token.kind === 'number' ? token.value : WORD_LITERALS.get(token.text.toLowerCase());
    let node: Node | undefined;
    if (value !== undefined) node = { kind: 'literal', at, value };
    else if (token.kind === 'string') node = textNode(token.parts, at);
    else if (token.kind === 'placeholder') node = { kind: 'placeholder', at, placeholder: token.text };
    else this.#refuseTypes();
    if (node !== undefined) this.#advance();
    return node;
  }

  #symbolHead(): Node | undefined {
    const { at } = this.#token;
    if (this.#accept('(')) return this.#nestedUntil(')');
    if (this.#accept('{')) return this.#collection(at);
    if (this.#accept('@')) return { kind: 'bean', at, name: this.#beanName() };
    if (this.#accept('&')) return { kind: 'bean', at, name: `&${this.#beanName()}` };
    if (!this.#accept('#')) return undefined;
    if (this.#is('{')) {
      this.#lexer.fail(malformed("'#{' belongs in a template.", 'leave out #{ and }, or parse it as a template.'), at);
    }
    const name = this.#name('the name of a variable');
    return this.#accept('(') ? { kind: 'function', at, name, args: this.#arguments() } : { kind: 'variable', at, name };
  }

  #refuseTypes(): void {
    const { at, text } = this.#token;
    if (text !== 'T' && text !== 'new') return;
    if (!/^(?:T\s*\(|new\s+(?!(?:and|or)\b)\p{L})/u.test(this.#lexer.source.slice(at))) return;
    this.#lexer.fail(forbidden('An expression cannot name a type or construct an object.'), at);
  }

  #step(safe: boolean, expected: string): Step {
    const { at, text } = this.#token;
    if (this.#accept('[')) return { kind: 'index', at, safe, key: this.#nestedUntil(']') };
    if (this.#accept('![')) return { kind: 'projection', at, safe, body: this.#nestedUntil(']') };
    const which = SELECTIONS.get(text);
    if (which !== undefined) {
      this.#advance();
      return { kind: 'selection', at, safe, which, body: this.#nestedUntil(']') };
    }
    const name = this.#name(expected);
    if (this.#accept('(')) return { kind: 'method', at, safe, name, args: this.#arguments() };
    return { kind: 'property', at, safe, name };
  }

  #arguments(): Node[] {
    return this.#accept(')') ? [] : this.#restOfList(this.#nested(), ')');
  }

  #restOfList(first: Node, closer: string): Node[] {
    const nodes = [first];
    while (this.#accept(',')) nodes.push(this.#nested());
    this.#expect(closer, `',' or '${closer}'`);
    return nodes;
  }

  #collection(at: number): Node {
    if (this.#accept('}')) return { kind: 'list', at, elements: [] };
    const entries: [Node, Node][] = [];
    if (!this.#accept(':')) {
      const first = this.#nested();
      if (!this.#accept(':')) return { kind: 'list', at, elements: this.#restOfList(first, '}') };
      entries.push([asKey(first), this.#nested()]);
      while (this.#accept(',')) entries.push([asKey(this.#nestedUntil(':')), this.#nested()]);
    }
    this.#expect('}', "',' or '}'");
    return { kind: 'map', at, entries };
  }

  #beanName(): string {
    const token = this.#token;
    const quoted = token.kind === 'string' ? textNode(token.parts, token.at) : undefined;
    return quoted?.kind === 'literal' ? this.#allowed(quoted.value as string) : this.#name('the name of a bean');
  }

  #name(expected: string): string {
    if (this.#token.kind !== 'name') this.#unexpected(expected);
    return this.#allowed(this.#token.text);
  }

  /** Consumes the token that spells `name`. */
  #allowed(name: string): string {
    const problem = problemOfName(name);
    if (problem !== undefined) this.#lexer.fail(problem, this.#token.at);
    this.#advance();
    return name;
  }

  #operatorAmong<Operator extends string>(operators: readonly Operator[]): Operator | undefined {
    const { kind, text } = this.#token;
    const spelled = kind === 'name' ? WORD_OPERATORS.get(text.toLowerCase()) : text;
    return operators.find((operator) => operator === spelled);
  }

  #is(symbol: string): boolean {
    return this.#token.text === symbol;
  }

  #accept(symbol: string): boolean {
    if (!this.#is(symbol)) return false;
    this.#advance();
    return true;
  }

  #expect(symbol: string, expected = `'${symbol}'`): void {
    if (!this.#accept(symbol)) this.#unexpected(expected);
  }

  /** Returns the token that it leaves behind. */
  #advance(): Token {
    const token = this.#token;
    this.#token = this.#lexer.next();
    return token;
  }

  #unexpected(expected: string): never {
    const { kind, at, text } = this.#token;
    if (text === '=' || text === '++' || text === '--') {
      const fix = text === '=' ? 'to compare, write ==.' : 'to add or subtract, write + or - and a number.';
      this.#lexer.fail(forbidden(`An expression only reads, and '${text}' would assign.`, fix), at);
    }
    if (text === 'instanceof')
      this.#lexer.fail(forbidden('An expression cannot name a type, so has no instanceof.'), at);
    const found = kind === 'end' ? 'the end' : kind === 'symbol' || kind === 'name' ? `'${text}'` : `a ${kind}`;
    return this.#lexer.fail(
      malformed(`Expected ${expected}, but found ${found}.`, `put ${expected} at the caret.`),
      at,
    );
  }
}

function textNode(parts: TextParts, at: number): Node {
  const isPlain = parts.every((part) => typeof part === 'string');
  return isPlain ? { kind: 'literal', at, value: parts.join('') } : { kind: 'text', at, parts };
}

function asKey(node: Node): Node {
  const name = bareNameOf(node);
  return name === undefined ? node : { kind: 'literal', at: node.at, value: name };
}
