import { BeansException, parameterNamesOf, type Method } from 'beanery';
import { ExpressionException, parseExpression, type Expression } from 'beanery/expression';
import { CacheException, reasonOf } from './errors';
import type { CacheAttributes, OperationKind } from './options';
import { isThenable } from './steps';

/** What a formula sees of a call. */
export interface Invocation {
  readonly target: object;
  readonly args: readonly unknown[];
}

/** The option `key`, `condition` or `unless`, ready to be evaluated. */
export interface Formula {
  /** True when it can be evaluated only after the method has run. */
  readonly needsResult: boolean;
  /** The beans that it mentions. */
  readonly beanNames: readonly string[];
  evaluate(call: Invocation, result?: unknown): unknown;
}

export type Formulas = Readonly<Partial<Record<'key' | 'condition' | 'unless', Formula>>>;

type Beans = (name: string) => unknown;

const ROOT_NAMES = ['args', 'target', 'methodName'];
const BY_POSITION = /^[ap](0|[1-9]\d*)$/;

/** @throws BeansException if an expression is faulty. */
export function formulasOf(kind: OperationKind, attributes: CacheAttributes, method: Method, beans: Beans): Formulas {
  function formulaOf(option: keyof Formulas, mayUseResult: boolean): Formula | undefined {
    const source = attributes[option] as string | ((...args: unknown[]) => unknown) | undefined;
    if (source === undefined) return undefined;
    const subject = `The ${option} of @${kind} on ${method.declaringClass.name}.${method.name}()`;
    if (typeof source === 'string') return guarded(subject, expressionOf(source, method, mayUseResult, beans));
    const needsResult = option === 'unless';
    const evaluate: Formula['evaluate'] = ({ args }, result) => (needsResult ? source(result) : source(...args));
    return guarded(subject, { needsResult, beanNames: [], evaluate });
  }
  const actsAfterMethod = kind !== 'Cacheable' && attributes.beforeInvocation !== true;
  return {
    key: formulaOf('key', actsAfterMethod),
    condition: formulaOf('condition', actsAfterMethod),
    unless: formulaOf('unless', true),
  };
}

/** Its failure becomes a `CacheException`, so that it is not taken for the method's own, and retried. */
function guarded(subject: string, formula: Formula): Formula {
  const failure = (problem: string, fix: string, options?: ErrorOptions): Error =>
    new CacheException({ code: 'bad-cache-option', message: `${subject} ${problem}`, fix }, options);
  return {
    ...formula,
    evaluate(call, result) {
      let value: unknown;
      try {
        value = formula.evaluate(call, result);
      } catch (cause) {
        throw failure(`failed: ${reasonOf(cause)}`, 'make it work for every call of the method.', { cause });
      }
      if (isThenable(value)) throw failure('gives a promise.', 'make it synchronous.');
      return value;
    },
  };
}

function expressionOf(text: string, method: Method, mayUseResult: boolean, beans: Beans): Formula {
  const expression = parse(text);
  const badName = (problem: string, fix: string): Error =>
    new BeansException({ code: 'bad-expression', message: `The expression ${text} ${problem}.`, fix });

  const stray = expression.rootNames.find((name) => !ROOT_NAMES.includes(name));
  if (stray !== undefined) {
    throw badName(
      `reads "${stray}", which a call does not have`,
      `write #${stray} for a parameter, or '${stray}' for text.`,
    );
  }
  const needsResult = mayUseResult && expression.variableNames.includes('result');
  // An unknown variable would be null in every call, which would give them all one key.
  const readers = expression.variableNames.map((name): [string, Formula['evaluate']] => {
    if (name === 'result' && needsResult) return [name, (_call, result) => result];
    const position = positionOf(name, method);
    if (position !== undefined) return [name, ({ args }) => args[position]];
    if (name === 'args') return [name, ({ args }) => args];
    if (name === 'result') throw badName('uses #result before there is one', 'use the arguments only.');
    throw badName(`uses #${name}, which is not a parameter`, 'use its name, or its position as in #p0, or a function.');
  });
  return {
    needsResult,
    beanNames: expression.beanNames,
    evaluate: (call, result) =>
      expression.evaluate({
        root: { args: call.args, target: call.target, methodName: method.name },
        variables: Object.fromEntries(readers.map(([name, read]) => [name, read(call, result)])),
        beans,
      }),
  };
}

function positionOf(name: string, method: Method): number | undefined {
  const position = parameterNamesOf(method)?.indexOf(name) ?? -1;
  if (position >= 0) return position;
  return BY_POSITION.test(name) ? Number(name.slice(1)) : undefined;
}

function parse(text: string): Expression {
  try {
    return parseExpression(text, { template: text.startsWith('#{') });
  } catch (error) {
    if (!(error instanceof ExpressionException)) throw error;
    const { code, reason: message, excerpt, fix } = error;
    throw new BeansException({ code, message, excerpt, fix });
  }
}
