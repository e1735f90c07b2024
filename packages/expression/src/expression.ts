import { Evaluation, type EvaluationContext, type PlaceholderContext } from './evaluator';
import { parse } from './parser';
import { referencesOf } from './references';

/** How to read the text of an expression. */
export interface ParseOptions {
  /** The text is plain, with expressions in `#{...}`. One expression alone keeps its type; all else gives a string. */
  readonly template?: boolean;
}

/** A parsed expression. It holds no state, so it can be kept and evaluated any number of times. */
export interface Expression {
  /** The text it was parsed from. */
  readonly text: string;
  /** The name of every `@name`, and every `&name` with its `&`, whether or not an evaluation reaches it. */
  readonly beanNames: readonly string[];
  /** The properties it reads from the root by name. A bare name alone in brackets is taken for a key, and left out. */
  readonly rootNames: readonly string[];
  /** The name of every `#name`, except `#root` and `#this`. */
  readonly variableNames: readonly string[];
  /**
   * Gives `null`, never `undefined`, for nothing.
   * @throws ExpressionException
   */
  evaluate(context?: EvaluationContext): unknown;
}

export interface PlaceholderExpression extends Omit<Expression, 'evaluate'> {
  /** Each outermost `${...}`, as it is written. */
  readonly placeholders: readonly string[];
  evaluate(context: PlaceholderContext): unknown;
}

/**
 * Parses the read-only part of Spring's expression language. No JavaScript is generated.
 * @throws ExpressionException
 */
export function parseExpression(text: string, options?: ParseOptions): Expression {
  return parseAs(text, options, false);
}

/** Works like {@link parseExpression}, with `${...}` as values. What a placeholder resolves to is never parsed. */
export function parseWithPlaceholders(text: string, options?: ParseOptions): PlaceholderExpression {
  return parseAs(text, options, true);
}

function parseAs(text: string, options: ParseOptions = {}, placeholders: boolean): Expression & PlaceholderExpression {
  if (typeof text !== 'string') throw new TypeError(`An expression is parsed from a string, not from ${typeof text}.`);
  const tree = parse(text, { template: options.template ?? false, placeholders });
  return {
    text,
    ...referencesOf(tree),
    evaluate: (context: EvaluationContext = {}) => new Evaluation(context).run(tree, text),
  };
}
