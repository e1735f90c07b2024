// @lazy-part values
import { exceptionFor } from '@beanery/core/spi';
import { checkDepth } from './limits';

/** Spring's keys count as well as Beanery's, since files are copied from Spring applications. The stronger comes first. */
export function keysFor(name: string): string[] {
  return [`beanery.${name}`, `spring.${name}`];
}

// A name is also a part of a file's name, so it has no slashes.
const NAME = /^[^\s!&|(),/\\]+$/;

/** Checks the names, and splits any that hold commas. `origin` is where they were written, if not in code. */
export function profileNames(names: readonly string[], origin?: string): string[] {
  const split = names.flatMap((name) => String(name).split(',')).map((name) => name.trim());
  const given = split.filter((name) => name !== '');
  const bad = given.find((name) => !NAME.test(name));
  if (bad === undefined) return [...new Set(given)];
  throw exceptionFor({
    code: 'bad-profile',
    message: `"${bad}" is not the name of a profile.`,
    location: origin,
    fix: 'separate names with commas, and leave spaces, slashes and ! & | ( ) out of them.',
  });
}

/** Evaluates an expression such as `prod & !(eu | us)`. A comma outside parentheses separates alternatives. */
export function matchesProfiles(expression: string, isActive: (name: string) => boolean, origin?: string): boolean {
  const tokens = expression.match(/[!&|(),]|[^\s!&|(),]+/g) ?? [];
  let position = 0;
  const take = (token: string): boolean => tokens[position] === token && ++position > 0;
  const malformed = (cause: string): Error =>
    exceptionFor({
      code: 'bad-profile',
      message: `The profile expression "${expression}" is malformed: ${cause}.`,
      location: origin,
      fix: 'combine names with !, & and |, and use parentheses where & and | meet: "prod & (eu | us)".',
    });
  const unexpected = (expected: string): Error =>
    malformed(`expected ${expected}, found ${position < tokens.length ? `"${tokens[position]}"` : 'the end'}`);

  function operand(depth: number): boolean {
    checkDepth(depth, 'A profile expression', origin);
    if (take('!')) return !operand(depth + 1);
    if (take('(')) {
      const result = chain(depth + 1);
      if (!take(')')) throw unexpected('")"');
      return result;
    }
    if (!NAME.test(tokens[position] ?? '')) throw unexpected('a name');
    return isActive(tokens[position++]);
  }

  // Nothing is skipped, so a malformed expression is found whichever profiles are active.
  function chain(depth: number): boolean {
    const results = [operand(depth)];
    const operator = tokens[position] === '&' ? '&' : '|';
    while (take(operator)) results.push(operand(depth));
    if (take('&') || take('|')) throw malformed('& and | are mixed without parentheses');
    return operator === '&' ? results.every(Boolean) : results.includes(true);
  }

  const alternatives = [chain(0)];
  while (take(',')) alternatives.push(chain(0));
  if (position < tokens.length) throw unexpected('& or |');
  return alternatives.includes(true);
}
