export { ExpressionException } from './errors';
export type { ExpressionErrorCode } from './errors';
export type { EvaluationContext } from './evaluator';
export { parseExpression } from './expression';
export type { Expression, ParseOptions } from './expression';
