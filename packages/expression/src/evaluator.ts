import { types } from 'node:util';
import { ExpressionException, failed, UnplacedProblem } from './errors';
import { Budget } from './limits';
import { callMethod, readIndex, readProperty } from './members';
import { Call, toKey } from './methods';
import { applyBinary, applyUnary } from './operators';
import { admit, allowedName } from './sandbox';
import { bareNameOf, type Node, type Operation, type Step } from './syntax';
import { describe, elementsOf, entriesOf, isDictionary, isList, MapEntry, toBoolean, toText } from './values';

/** What an expression can see. */
export interface EvaluationContext {
  /** Bare names are its properties. Also `#root`. */
  readonly root?: unknown;
  /** An expression reads these as `#name`, and calls a function as `#name(...)`. An unknown variable is `null`. */
  readonly variables?: Readonly<Record<string, unknown>>;
  /** Gives the bean for `@name`. Returning `undefined` fails the evaluation, and what it throws is passed on as it is. */
  readonly beans?: (name: string) => unknown;
}

export interface PlaceholderContext extends EvaluationContext {
  /** Takes a placeholder as it is written, `${` and `}` included. What it throws is passed on as it is. */
  readonly placeholder: (placeholderText: string) => string;
}

/** What bare names are read from, and `#this`. They differ only in the brackets of an index. */
interface Scope {
  readonly names: unknown;
  readonly self: unknown;
}

type NodeOf<Kind> = Extract<Node | Step, { kind: Kind }>;

/** One evaluation of one tree. */
export class Evaluation {
  readonly #context: Partial<PlaceholderContext>;
  readonly #budget = new Budget();
  #root: unknown;
  /** This is set just before each step that can fail, so that one handler can give every problem its position. */
  #at = 0;
  #inCallback = false;

  constructor(context: Partial<PlaceholderContext>) {
    this.#context = context;
  }

  run(tree: Node, source: string): unknown {
    try {
      this.#root = admit(this.#context.root);
      return this.#evaluate(tree, { names: this.#root, self: this.#root });
    } catch (error) {
      if (this.#inCallback) throw error;
      throw new ExpressionException(
        error instanceof UnplacedProblem ? error : thrownByApplication(error),
        source,
        this.#at,
      );
    }
  }

  #evaluate(node: Node, scope: Scope): unknown {
    this.#at = node.at;
    this.#budget.spend(1);
    const value = this.#valueOf(node, scope);
    // Text is paid for when it is produced, because whatever takes it may read all of it.
    if (typeof value === 'string') this.#budget.scan(value.length);
    return value;
  }

  #valueOf(node: Node, scope: Scope): unknown {
    const budget = this.#budget;
    switch (node.kind) {
      case 'literal':
        return node.value;
      case 'placeholder':
        return toLiteral(this.#resolve(node.placeholder));
      case 'text':
        return budget.join(
          node.parts.map((part) => (typeof part === 'string' ? part : this.#resolve(part.placeholder))),
        );
      case 'template':
        return budget.join(node.parts.map((part) => toText(this.#evaluate(part, scope) ?? '', budget)));
      case 'list':
        return budget.list(this.#evaluateAll(node.elements, scope));
      case 'map':
        return this.#map(node, scope);
      case 'implicit':
        return scope.names;
      case 'variable':
        if (node.name === 'this') return scope.self;
        return node.name === 'root' ? this.#root : admit(this.#variable(node.name));
      case 'function':
        return this.#callFunction(node, scope);
      case 'bean':
        return this.#bean(node.name);
      case 'path':
        return node.steps.reduce((target, step) => this.#step(target, step, scope), this.#evaluate(node.head, scope));
      case 'unary': {
        const operand = this.#evaluate(node.operand, scope);
        this.#at = node.at;
        return applyUnary(node.operator, operand);
      }
      case 'binary':
        return node.rest.reduce((left, next) => this.#operate(left, next, scope), this.#evaluate(node.first, scope));
      case 'ternary':
        return this.#evaluate(this.#condition(node.condition, scope) ? node.whenTrue : node.whenFalse, scope);
      case 'elvis': {
        const value = this.#evaluate(node.value, scope);
        return value === null || value === '' ? this.#evaluate(node.fallback, scope) : value;
      }
    }
  }

  #evaluateAll(nodes: readonly Node[], scope: Scope): unknown[] {
    return nodes.map((node) => this.#evaluate(node, scope));
  }

  #condition(node: Node, scope: Scope): boolean {
    const value = this.#evaluate(node, scope);
    this.#at = node.at;
    return toBoolean(value);
  }

  #operate(left: unknown, { at, operator, operand }: Operation, scope: Scope): unknown {
    this.#at = at;
    if (operator === '&&') return toBoolean(left) && this.#condition(operand, scope);
    if (operator === '||') return toBoolean(left) || this.#condition(operand, scope);
    const right = this.#evaluate(operand, scope);
    this.#at = at;
    return applyBinary(operator, left, right, this.#budget);
  }

  #map(node: NodeOf<'map'>, scope: Scope): object {
    const map: Record<string, unknown> = Object.fromEntries(
      node.entries.map(([key, value]) => [
        allowedName(toKey(this.#evaluate(key, scope))),
        this.#evaluate(value, scope),
      ]),
    );
    return this.#budget.made(map, Object.values(map));
  }

  #variable(name: string): unknown {
    const { variables } = this.#context;
    return variables !== undefined && Object.hasOwn(variables, name) ? variables[name] : undefined;
  }

  #callFunction({ at, name, args }: NodeOf<'function'>, scope: Scope): unknown {
    const callee = this.#variable(name);
    if (typeof callee !== 'function') throw failed(`There is no function #${name}.`, 'pass it among the variables.');
    const values = this.#evaluateAll(args, scope);
    this.#at = at;
    return admit(Reflect.apply(callee, undefined, values));
  }

  #bean(name: string): unknown {
    const bean = this.#callBack(() => this.#context.beans?.(name));
    if (bean === undefined)
      throw failed(`There is no bean named '${name}'.`, 'check the spelling, or define the bean.');
    return admit(bean);
  }

  #resolve(placeholder: string): string {
    return this.#callBack(() => this.#context.placeholder!(placeholder));
  }

  #callBack<Result>(callback: () => Result): Result {
    this.#inCallback = true;
    const result = callback();
    this.#inCallback = false;
    return result;
  }

  #step(target: unknown, step: Step, scope: Scope): unknown {
    const budget = this.#budget;
    this.#at = step.at;
    budget.spend(1);
    if (target === null) {
      if (step.safe) return null;
      const action =
        'name' in step ? `read '${step.name}' of` : `apply ${step.kind === 'index' ? 'an' : 'a'} ${step.kind} to`;
      throw failed(`Cannot ${action} null.`, 'write ?. before it to get null instead.');
    }
    switch (step.kind) {
      case 'property':
        return admit(readProperty(target, step.name, budget));
      case 'method': {
        const args = this.#evaluateAll(step.args, scope);
        this.#at = step.at;
        return admit(callMethod(target, new Call(step.name, args, budget)));
      }
      case 'index': {
        // Both rules are Spring's: a bare name is a map's key as it stands, and any other is read from the root.
        const name = isDictionary(target) ? bareNameOf(step.key) : undefined;
        const key = name ?? this.#evaluate(step.key, { names: this.#root, self: scope.self });
        this.#at = step.at;
        return admit(readIndex(target, key, budget));
      }
      case 'projection':
        return budget.list(Array.from(this.#itemsOf(target, step), (item) => this.#evaluateOn(item, step.body)));
      case 'selection':
        return this.#select(target, step);
    }
  }

  #itemsOf(target: unknown, step: Step): readonly unknown[] {
    if (isList(target)) return elementsOf(target, this.#budget);
    if (isDictionary(target)) return entriesOf(target, this.#budget).map(([key, value]) => new MapEntry(key, value));
    throw failed(`Cannot apply a ${step.kind} to ${describe(target)}.`, 'apply it to a list or a map.');
  }

  #evaluateOn(item: unknown, body: Node): unknown {
    const self = admit(item);
    return this.#evaluate(body, { names: self, self });
  }

  #select(target: unknown, step: NodeOf<'selection'>): unknown {
    const chosen: unknown[] = [];
    for (const item of this.#itemsOf(target, step)) {
      const verdict = this.#evaluateOn(item, step.body);
      if (typeof verdict !== 'boolean') {
        this.#at = step.body.at;
        throw failed(`A selection needs true or false, but found ${describe(verdict)}.`, 'write a comparison.');
      }
      if (!verdict) continue;
      chosen[step.which === 'all' ? chosen.length : 0] = item ?? null;
      if (step.which === 'first') break;
    }
    if (step.which !== 'all' && chosen.length === 0) return null;
    if (isList(target)) return step.which === 'all' ? this.#budget.list(chosen) : chosen[0];
    const entries = (chosen as MapEntry[]).map(({ key, value }) => [key, value] as const);
    return this.#budget.made(types.isMap(target) ? new Map(entries) : Object.fromEntries(entries), chosen);
  }
}

/** Gives the literal that a placeholder's text stands for as an operand. A number that would lose digits stays text. */
function toLiteral(text: string): string | number | boolean {
  const trimmed = text.trim().toLowerCase();
  if (trimmed === 'true' || trimmed === 'false') return trimmed === 'true';
  if (!/^[+-]?(?:\d+(?:\.\d+)?(?:e[+-]?\d+)?|0x[\da-f]+)$/.test(trimmed)) return text;
  const number = Number(trimmed);
  return (/^[+-]?\d+$|^0x/.test(trimmed) ? Number.isSafeInteger(number) : Number.isFinite(number)) ? number : text;
}

function thrownByApplication(error: unknown): UnplacedProblem {
  const detail = types.isNativeError(error) ? `: ${error.message.replace(/\.$/, '')}` : '';
  return failed(`The code called here threw${detail}.`, 'see the cause.', error);
}
