import { failed, type UnplacedProblem } from './errors';
import { exceeded, MAX_DIGITS, type Budget } from './limits';
import { matchesWhole } from './patterns';
import type { ArithmeticOperator, RelationalOperator, UnaryOperator } from './syntax';
import { compare, describe, equals, isNumeric, toBoolean, toInteger, toText } from './values';

export function applyUnary(operator: UnaryOperator, operand: unknown): unknown {
  if (operator === '!') return !toBoolean(operand);
  if (!isNumeric(operand)) throw failed(`Cannot apply '${operator}' to ${describe(operand)}.`, 'give it a number.');
  return operator === '+' || operand === 0 ? operand : -operand;
}

export function applyBinary(
  operator: ArithmeticOperator | RelationalOperator,
  left: unknown,
  right: unknown,
  budget: Budget,
): unknown {
  switch (operator) {
    case '==':
      return equals(left, right, budget);
    case '!=':
      return !equals(left, right, budget);
    case '<':
      return compare(left, right) < 0;
    case '<=':
      return compare(left, right) <= 0;
    case '>':
      return compare(left, right) > 0;
    case '>=':
      return compare(left, right) >= 0;
    case 'matches':
      if (left === null) throw failed('Cannot match null against a pattern.', "test for null first, or add ?: ''.");
      return matchesWhole(toText(left, budget), right, budget);
    case 'between':
      if (!Array.isArray(right) || right.length !== 2) {
        throw failed("The right side of 'between' is not a list of two.", 'write x between {lowest, highest}.');
      }
      return compare(left, right[0] ?? null) >= 0 && compare(left, right[1] ?? null) <= 0;
    default:
      return calculate(operator, left, right, budget);
  }
}

const ARITHMETIC: Record<ArithmeticOperator, (left: number, right: number) => number> = {
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '*': (left, right) => left * right,
  '/': (left, right) => left / right,
  '%': (left, right) => left % right,
  '^': (left, right) => left ** right,
};

function calculate(operator: ArithmeticOperator, left: unknown, right: unknown, budget: Budget): unknown {
  // Adding zero turns -0, which `0 * -1` gives and nobody wants to see, into 0.
  if (typeof left === 'number' && typeof right === 'number') return ARITHMETIC[operator](left, right) + 0;
  if (isNumeric(left) && isNumeric(right)) return calculateBig(operator, toBigInt(left), toBigInt(right), budget);
  if (operator === '+' && (typeof left === 'string' || typeof right === 'string')) {
    return budget.join([toText(left, budget), toText(right, budget)]);
  }
  if (operator === '*' && typeof left === 'string' && isNumeric(right)) return repeat(left, toInteger(right), budget);
  throw notApplicable(operator, left, right);
}

function calculateBig(operator: ArithmeticOperator, left: bigint, right: bigint, budget: Budget): unknown {
  const [leftDigits, rightDigits] = [left, right].map((side) => String(side).length);
  const digits = operator === '^' ? leftDigits * Math.abs(Number(right)) : leftDigits + rightDigits;
  if (digits > MAX_DIGITS) throw exceeded('The number', MAX_DIGITS, 'digits');
  budget.spend(digits);
  // The operators mean the same for two BigInts; only the types say otherwise.
  return ARITHMETIC[operator](left as never, right as never);
}

function toBigInt(value: number | bigint): bigint {
  return typeof value === 'bigint' ? value : BigInt(toInteger(value));
}

export function repeat(text: string, times: number, budget: Budget): string {
  if (times < 0) throw failed('Cannot repeat text a negative number of times.', 'give zero or more.');
  budget.reserveText(text.length * times);
  return text.repeat(times);
}

function notApplicable(operator: string, left: unknown, right: unknown): UnplacedProblem {
  return failed(`Cannot apply '${operator}' to ${describe(left)} and ${describe(right)}.`, 'give it two numbers.');
}
