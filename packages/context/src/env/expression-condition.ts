// @lazy-part values
import { exceptionFor } from '@beanery/core/spi';
import { parseExpression, reportingProblems } from './expressions';

export type Condition = (
  root: unknown,
  variables: Record<string, unknown>,
  beans: (name: string) => unknown,
) => boolean;

/** Parses a listener's condition, written with or without `#{ }`. */
export function compileCondition(text: string): Condition {
  const code = text.trim();
  const expression = reportingProblems(() => parseExpression(code, { template: code.startsWith('#{') }));
  return (root, variables, beans) => {
    const result = reportingProblems(() => expression.evaluate({ root, variables, beans }));
    // As in Spring, text and null are read as well: a property often holds the answer.
    if (typeof result === 'boolean' || result === null) return result === true;
    if (typeof result === 'string' && /^(?:true|on|yes|1|false|off|no|0)$/i.test(result)) {
      return /^(?:true|on|yes|1)$/i.test(result);
    }
    throw exceptionFor({
      code: 'bad-expression',
      message: `The condition ${code} gives a value of type ${typeof result}, not true or false.`,
      fix: 'compare the value with something.',
    });
  };
}
