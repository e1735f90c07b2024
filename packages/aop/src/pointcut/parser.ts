// @lazy-part weaving
import { nearestNames } from '@beanery/support';
import { Scanner } from './scanner';
import {
  ANY_TYPE,
  GAP,
  hasWildcard,
  namePattern,
  type AnnotationPattern,
  type Designator,
  type Execution,
  type Gap,
  type Logic,
  type NamePattern,
  type ParameterPattern,
  type PointcutSyntax,
  type Reference,
  type TypeLeaf,
  type TypePattern,
} from './tree';

const DESIGNATORS = 'execution within this target args bean @annotation @within @target @args'.split(' ');
// These designators of AspectJ need a compiler that rewrites the calling code.
const UNSUPPORTED =
  /^(call|get|set|(pre|static)?initialization|handler|adviceexecution|@?withincode|cflow(below)?|if|@this)$/;
const MODIFIER = /^(public|private|protected|async|static|final|abstract|synchronized)$/;
const IDENTIFIER = /^[^*.]+$/;
const EXACT_NAME = /^[^*.]+(\.[^*.]+)*$/;
const BEAN_NAME = /&?[^\s()|&!,]+/y;
const METHOD_CALLED_AND_OR = /(and|or)\s*\(/y;
// Matches the start of `Type+.name` or `(A || B).name`, but not of the parameter lists `()` and `(..)`.
const SEPARATE_OWNER = /[^\s()+]+\s*\+|\((?!\s*[.)])/y;
const EXECUTION_FORM = 'write execution(ReturnType Type.method(parameters)), such as execution(* Orders.find*(..)).';

/**
 * Throws a `malformed-pointcut` problem for any text that is not wholly understood.
 * Without `mayPassNames`, the arguments of a named pointcut can only be `*`.
 */
export function parsePointcut(expression: string, mayPassNames = false): PointcutSyntax {
  return new Parser(expression, mayPassNames).pointcut();
}

class Parser {
  readonly #in: Scanner;
  readonly #mayPassNames: boolean;

  constructor(expression: string, mayPassNames: boolean) {
    this.#mayPassNames = mayPassNames;
    this.#in = new Scanner(expression);
  }

  pointcut(): PointcutSyntax {
    const tree = this.#designators();
    if (this.#in.sees(')')) this.#in.fail('This bracket closes nothing.', 'remove it.');
    if (!this.#in.atEnd) this.#in.expected('an operator', 'join pointcuts with &&, ||, "and" or "or", in lower case.');
    return tree;
  }

  // Operators, which pointcuts, types and annotations share

  /** `&&` binds tighter than `||`. */
  #logic<Leaf>(operand: () => Logic<Leaf>, endsHere = (): boolean => false): Logic<Leaf> {
    const junction = (kind: 'and' | 'or', symbol: string, next: () => Logic<Leaf>): Logic<Leaf> => {
      const operands = [next()];
      while (!endsHere() && (this.#in.take(symbol) || this.#in.takeWord(kind))) operands.push(next());
      return operands.length === 1 ? operands[0] : { kind, operands };
    };
    return junction('or', '||', () => junction('and', '&&', operand));
  }

  /** Parses logic whose operands are negations, bracketed groups and leaves. */
  #logicOf<Leaf>(leaf: () => Leaf): Logic<Leaf> {
    const operand = (): Logic<Leaf> => {
      if (this.#takeNot()) return { kind: 'not', operand: this.#in.nested(operand) };
      return this.#in.sees('(') ? this.#group(() => this.#logic(operand)) : leaf();
    };
    return this.#logic(operand);
  }

  #takeNot(): boolean {
    return this.#in.take('!') || this.#in.takeWord('not');
  }

  #group<T>(content: () => T): T {
    return this.#in.nested(() => this.#bracketed(content));
  }

  #bracketed<T>(content: () => T, fix = 'add the bracket.'): T {
    if (!this.#in.take('(')) this.#in.expected('"("', fix);
    const result = content();
    if (!this.#in.take(')')) this.#in.expected('")"', 'close the bracket here.');
    return result;
  }

  // Designators

  #designators(): PointcutSyntax {
    return this.#logicOf(() => this.#designator());
  }

  #designator(): Designator | Reference {
    const { offset } = this.#in;
    const word = (this.#in.take('@') ? '@' : '') + this.#in.peek();
    if (word === '') this.#in.expected('a pointcut', 'write one such as within(shop..*) or execution(* find*(..)).');
    this.#in.read();
    return DESIGNATORS.includes(word)
      ? this.#bracketed(() => this.#contentOf(word), `write ${word}(...).`)
      : this.#reference(word, offset);
  }

  #contentOf(designator: string): Designator {
    switch (designator) {
      case 'execution':
        return this.#execution();
      case 'within':
        return { kind: 'within', type: this.#type() };
      case 'this':
      case 'target':
        return { kind: 'target', type: this.#exactType(designator), isThis: designator === 'this' };
      case 'args':
        return this.#arguments(() => this.#exactType(designator));
      case '@args':
        return this.#arguments(() => this.#annotatedArgument());
      case 'bean':
        return { kind: 'bean', name: this.#beanName() };
      default:
        return { kind: designator as '@annotation' | '@within' | '@target', annotation: this.#annotation(designator) };
    }
  }

  #reference(word: string, offset: number): Reference {
    const dot = word.lastIndexOf('.');
    const name = word.slice(dot + 1);
    const isName = !word.startsWith('@') && word.split('.').every((segment) => IDENTIFIER.test(segment));
    const args = isName ? this.#in.tentatively(() => this.#referenceArguments()) : undefined;
    const [nearest] = args?.length === 0 ? [] : nearestNames(word, DESIGNATORS);
    // With something in its brackets, a word such as `withn` or `call` is meant as a designator.
    if (args !== undefined && (args.length === 0 || (nearest === undefined && !UNSUPPORTED.test(word)))) {
      const owner = dot < 0 ? undefined : namePattern(word.slice(0, dot));
      return { kind: 'reference', owner, name, args, expression: this.#in.expression, offset };
    }
    if (UNSUPPORTED.test(word)) {
      this.#in.fail(`"${word}" is not supported: only executions of methods are advised.`, EXECUTION_FORM, offset);
    }
    const choices = `use one of ${DESIGNATORS.join(', ')}, or a named pointcut, with empty brackets or with the names that an advice binds.`;
    return this.#in.fail(
      `"${word.slice(0, 40)}" is not a designator.`,
      nearest ? `write ${nearest}.` : choices,
      offset,
    );
  }

  #referenceArguments(): string[] | undefined {
    if (!this.#in.take('(')) return undefined;
    const args = this.#list(() => this.#in.read());
    const isArgument = (text: string): boolean => text === '*' || (this.#mayPassNames && EXACT_NAME.test(text));
    return args.every(isArgument) && this.#in.take(')') ? args : undefined;
  }

  #beanName(): string {
    return this.#in.read(BEAN_NAME) || this.#in.expected('a bean name', 'write bean(orders) or bean(*Service).');
  }

  #arguments(element: () => TypePattern): Designator {
    const { offset } = this.#in;
    const types = this.#list(element);
    if (types.indexOf(GAP) !== types.lastIndexOf(GAP)) {
      this.#in.fail('A list of arguments may hold ".." only once.', 'join two lists with ||.', offset);
    }
    return { kind: 'args', types };
  }

  #annotatedArgument(): TypePattern {
    if (this.#in.takeWord('*')) return ANY_TYPE;
    return { kind: 'annotated', annotations: [{ negated: false, type: this.#annotation('@args') }], of: ANY_TYPE };
  }

  #list<T>(element: () => T): (T | Gap)[] {
    if (this.#in.sees(')')) return [];
    const elements: (T | Gap)[] = [];
    do elements.push(this.#in.takeWord(GAP) ? GAP : element());
    while (this.#in.take(','));
    return elements;
  }

  // execution(...)

  #execution(): Execution {
    const annotations = this.#annotations();
    const modifiers = this.#repeat(() => {
      const negated = this.#takeNot();
      return MODIFIER.test(this.#in.peek()) && { negated, word: this.#in.read() };
    });
    const returnType = this.#type(() => this.#in.peek(METHOD_CALLED_AND_OR) !== '');
    const { declaringType, name } = this.#member();
    const parameters = this.#bracketed(() => this.#list(() => this.#parameter()), EXECUTION_FORM);
    if (this.#in.peek() === 'throws') this.#in.fail('Methods declare no errors at run time.', 'remove the clause.');
    return { kind: 'execution', annotations, modifiers, returnType, declaringType, name, parameters };
  }

  #member(): { declaringType: TypePattern; name: string } {
    const annotations = this.#annotations();
    if (this.#in.peek(SEPARATE_OWNER) !== '') {
      const declaringType = annotated(annotations, this.#positiveType());
      if (!this.#in.take('.')) this.#in.expected('"." and a method name', EXECUTION_FORM);
      return { declaringType, name: this.#methodName() };
    }
    if (this.#in.peek() === '') this.#in.expected('a return type and then a method name', EXECUTION_FORM);
    const { text } = this.#name('a method name');
    const dot = text.lastIndexOf('.');
    // `shop..find*` is short for `shop..*.find*`.
    const before = text[dot - 1] === '.' ? `${text.slice(0, dot)}.*` : text.slice(0, dot);
    return { declaringType: annotated(annotations, dot < 0 ? ANY_TYPE : typeNamed(before)), name: text.slice(dot + 1) };
  }

  #methodName(): string {
    if (!/^[^.]+$/.test(this.#in.peek())) this.#in.expected('a method name', EXECUTION_FORM);
    return this.#in.read();
  }

  #parameter(): ParameterPattern {
    const annotations = this.#in.tentatively(() => {
      const found = this.#annotations();
      return this.#in.sees('(') && found;
    });
    return { annotations: annotations ?? [], type: this.#type() };
  }

  // Types and annotations

  #type(endsHere?: () => boolean): TypePattern {
    return this.#logic<TypeLeaf>(() => this.#typeOperand(), endsHere);
  }

  #typeOperand(): TypePattern {
    const annotations = this.#annotations();
    if (!this.#takeNot()) return annotated(annotations, this.#positiveType());
    return annotated(annotations, { kind: 'not', operand: this.#in.nested(() => this.#typeOperand()) });
  }

  #positiveType(): TypePattern {
    return this.#withSuffix(this.#in.sees('(') ? this.#group(() => this.#type()) : typeNamed(this.#name().text));
  }

  #withSuffix(element: TypePattern): TypePattern {
    if (this.#in.sees('<')) this.#in.fail('Type arguments do not exist at run time.', 'remove them.');
    let type: TypePattern = this.#in.take('+') ? { kind: 'subtypes', of: element } : element;
    // The type of an array's elements does not exist at run time either.
    while (this.#in.take('[]')) type = namePattern('Array');
    return type;
  }

  /** These designators test an object, so they match subclasses even without `+`. */
  #exactType(designator: string): TypePattern {
    if (this.#in.takeWord('*')) return ANY_TYPE;
    const type = this.#withSuffix(this.#exactName(designator, 'a type', 'use within(...) or execution(...) for that.'));
    return type.kind === 'subtypes' ? type : { kind: 'subtypes', of: type };
  }

  #annotation(designator: string): NamePattern {
    return this.#exactName(designator, 'an annotation', 'name one, or write execution(@(pattern) * *(..)).');
  }

  #annotations(): AnnotationPattern[] {
    return this.#repeat(() => {
      const negated = this.#takeNot();
      if (!this.#in.take('@')) return undefined;
      const name = (): NamePattern => this.#name('an annotation');
      return { negated, type: this.#in.sees('(') ? this.#group(() => this.#logicOf(name)) : name() };
    });
  }

  #exactName(designator: string, what: string, fix: string): NamePattern {
    const { offset } = this.#in;
    const name = this.#name(what);
    if (hasWildcard(name)) this.#in.fail(`${designator}(...) takes ${what} without wildcards.`, fix, offset);
    return name;
  }

  #name(what = 'a type'): NamePattern {
    const text = this.#in.peek();
    if (text === '') this.#in.expected(what, 'write its name here.');
    if (/[^.]\.{3}$/.test(text)) {
      const fix = 'write ".." for any number of arguments, or args(...) to test them.';
      this.#in.fail('A rest parameter cannot be told at run time.', fix, this.#in.offset + text.length - 3);
    }
    const strayDot = text.search(/^\.|(?<=\.\.)\.|\.$/);
    if (strayDot >= 0) {
      const fix = 'put a name or * on both sides of "." and "..", as in shop..*.';
      this.#in.fail('This dot is out of place.', fix, this.#in.offset + strayDot);
    }
    return namePattern(this.#in.read());
  }

  #repeat<T>(attempt: () => T | undefined | false): T[] {
    const found: T[] = [];
    for (let next; (next = this.#in.tentatively(attempt));) found.push(next);
    return found;
  }
}

function typeNamed(text: string): TypeLeaf {
  return text === '*' ? ANY_TYPE : namePattern(text);
}

function annotated(annotations: readonly AnnotationPattern[], of: TypePattern): TypePattern {
  return annotations.length === 0 ? of : { kind: 'annotated', annotations, of };
}
