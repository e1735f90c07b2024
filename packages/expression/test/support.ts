import { ExpressionException, parseExpression } from 'beanery/expression';

export function evaluate(text: string, root: unknown = {}, variables?: Record<string, unknown>): unknown {
  return parseExpression(text).evaluate({ root, variables });
}

export function faultOf(action: () => unknown): ExpressionException {
  try {
    action();
  } catch (error) {
    if (error instanceof ExpressionException) return error;
    throw error;
  }
  throw new Error('Expected an ExpressionException, but nothing was thrown.');
}
