import { BeansException } from '@beanery/core';
import { exceptionFor } from '@beanery/core/spi';
import type * as Expressions from '@beanery/expression';
import type * as ExpressionInternals from '@beanery/expression/spi';
import type { Inputs } from './values/inputs';

// Loaded on first use: most applications have no expression.
export function parseExpression(text: string, options?: Expressions.ParseOptions): Expressions.Expression {
  return (require('@beanery/expression') as typeof Expressions).parseExpression(text, options);
}

export function parseEmbedded(code: string): ExpressionInternals.PlaceholderExpression {
  const { parseWithPlaceholders } = require('@beanery/expression/spi') as typeof ExpressionInternals;
  return parseWithPlaceholders(code, { template: true });
}

/** Runs `work`, and throws an expression's problem as the container's. `inputs` has the secrets that went in. */
export function reportingProblems<T>(work: () => T, inputs?: Inputs): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof (require('@beanery/expression') as typeof Expressions).ExpressionException)) throw error;
    if (error.cause instanceof BeansException) throw error.cause;
    const { reason, excerpt, fix } = error;
    // The language's own messages quote no values, but an error from the application's code may.
    const isExposed = inputs !== undefined && error.cause !== undefined;
    const message = isExposed ? inputs.redact(reason) : reason;
    const cause = isExposed ? inputs.safeCause(error.cause) : error.cause;
    throw exceptionFor({ code: 'bad-expression', message, excerpt, fix, cause });
  }
}
