import { ExpressionException, parseExpression } from 'beanery/expression';
import table from './tables/expressions.json';

const beans = new Map<string, unknown>(Object.entries(table.beans));

function evaluate(expression: string, template?: boolean): unknown {
  const { root, variables } = table;
  return parseExpression(expression, { template }).evaluate({ root, variables, beans: (name) => beans.get(name) });
}

test.each(table.cases.filter(({ error }) => !error))('$id: $expression', ({ expression, template, expected }) => {
  const special = (expected as { $number?: string } | null)?.$number;
  expect(evaluate(expression, template)).toEqual(special === undefined ? expected : Number(special));
});

test.each(table.cases.filter(({ error }) => error))('$id: $expression fails', ({ expression, template }) => {
  expect(() => evaluate(expression, template)).toThrow(ExpressionException);
});
