/** What kind of problem an {@link ExpressionException} reports. */
export type ExpressionErrorCode =
  'expression-syntax' | 'expression-forbidden' | 'expression-limit' | 'expression-failed';

/** An expression cannot be parsed or evaluated. An error from a method that it called is kept as `cause`. */
export class ExpressionException extends Error {
  declare readonly code: ExpressionErrorCode;
  /** The problem in one sentence, without the excerpt. */
  declare readonly reason: string;
  declare readonly fix: string;
  /** The whole text that was parsed. */
  declare readonly expression: string;
  /** Where in `expression` the problem is, from 0. */
  declare readonly position: number;
  /** Two lines: the text around the problem, and a caret under it. */
  declare readonly excerpt: string;

  /** @internal */
  constructor({ code, message: reason, fix, cause }: UnplacedProblem, expression: string, position: number) {
    const excerpt = excerptOf(expression, position);
    super(`${reason}\n\n${excerpt.replace(/^/gm, '  ')}\n\n  Fix: ${fix}`, cause === undefined ? undefined : { cause });
    // Not enumerable, or Node would print it all a second time under an uncaught error.
    for (const [name, value] of Object.entries({ code, reason, fix, expression, position, excerpt })) {
      Object.defineProperty(this, name, { value });
    }
  }
}
Object.defineProperty(ExpressionException.prototype, 'name', {
  value: 'ExpressionException',
  writable: true,
  configurable: true,
});

/** A problem that has no place yet. The parser or the evaluator adds the position it had reached. */
export class UnplacedProblem extends Error {
  constructor(
    readonly code: ExpressionErrorCode,
    reason: string,
    readonly fix: string,
    cause?: unknown,
  ) {
    super(reason, { cause });
  }
}

export function malformed(reason: string, fix: string): UnplacedProblem {
  return new UnplacedProblem('expression-syntax', reason, fix);
}

export function forbidden(reason: string, fix = 'do this in a method of a bean, and call that.'): UnplacedProblem {
  return new UnplacedProblem('expression-forbidden', reason, fix);
}

export function failed(reason: string, fix: string, cause?: unknown): UnplacedProblem {
  return new UnplacedProblem('expression-failed', reason, fix, cause);
}

const CONTEXT = 50;

function excerptOf(text: string, position: number): string {
  const [start, end] = [Math.max(0, position - CONTEXT), position + CONTEXT];
  const before = (start > 0 ? '...' : '') + text.slice(start, position);
  const line = before + text.slice(position, end) + (end < text.length ? '...' : '');
  return `${line.replace(/\s/g, ' ')}\n${' '.repeat(before.length)}^`;
}
