import { ConversionProblem } from './failure';

const DECIMAL = /^[+-]?(?:(\d+)(?:\.(\d*))?|\.(\d+))(?:e[+-]?\d+)?$/i;
const WHOLE = /^(?:[+-]?\d+|-?(?:0x|#)[\da-f]+)$/i;
const MAX_SAFE = BigInt(Number.MAX_SAFE_INTEGER);
// Reading a BigInt takes more than linear time.
const MAX_DIGITS = 10_000;

export function parseNumber(text: string): number {
  if (/^[+-]?Infinity$/.test(text)) return Number(text);
  if (!DECIMAL.test(text)) {
    throw new ConversionProblem(
      'expected a decimal number',
      'write a number such as 42, -1.5 or 1e3, with no separator or unit.',
    );
  }
  const number = Number(text);
  if (!keepsDigits(number, significantDigits(text))) {
    throw new ConversionProblem(
      'expected a number that a JavaScript number holds without losing precision',
      'write at most 15 significant digits, or read it as a BigInt or a String.',
    );
  }
  return number;
}

function keepsDigits(number: number, digits: string): boolean {
  if (!Number.isFinite(number)) return false;
  if (digits === significantDigits(String(number))) return true;
  // Other programs print more digits than JavaScript does; those are kept as long as they are the number's own.
  return digits.length <= 100 && digits === significantDigits(number.toPrecision(digits.length));
}

function significantDigits(decimal: string): string {
  const digits = DECIMAL.exec(decimal)!.slice(1).join('');
  let end = digits.length;
  while (digits[end - 1] === '0') end--;
  return digits.slice(0, end).replace(/^0+/, '');
}

export function parseBigInt(text: string): bigint {
  if (text.length > MAX_DIGITS)
    throw new ConversionProblem('expected at most 10,000 digits', 'write a shorter number.');
  if (!WHOLE.test(text)) {
    throw new ConversionProblem(
      'expected a whole number',
      'write digits such as 42 or 0x2A, with no point, separator or unit.',
    );
  }
  const magnitude = BigInt(text.replace(/^[+-]/, '').replace('#', '0x'));
  return text.startsWith('-') ? -magnitude : magnitude;
}

export function parseInteger(text: string): number {
  return toSafeNumber(parseBigInt(text), 'a whole number', 'write a smaller number, or read it as a BigInt.');
}

function toSafeNumber(whole: bigint, what: string, fix = 'write a smaller amount.'): number {
  if (whole > MAX_SAFE || whole < -MAX_SAFE) {
    throw new ConversionProblem(`expected ${what} within ±(2^53 - 1), beyond which a number loses precision`, fix);
  }
  return Number(whole);
}

const AMOUNT = String.raw`(\d{1,30}(?:\.\d{1,30})?|\.\d{1,30})`;
const MILLISECOND = 1_000_000n;
const SECOND = 1000n * MILLISECOND;
/** Nanoseconds in each unit, in the order of the groups of the two patterns below. */
const TIME_UNITS = Object.entries({
  d: 86_400n * SECOND,
  h: 3600n * SECOND,
  m: 60n * SECOND,
  s: SECOND,
  ms: MILLISECOND,
  us: 1000n,
  ns: 1n,
});
const SIMPLE_DURATION = new RegExp(`^(?=.)${TIME_UNITS.map(([unit]) => `(?:${AMOUNT} ?${unit} ?)?`).join('')}$`, 'i');
const ISO_DURATION = new RegExp(`^P(?=.)(?:${AMOUNT}D)?(?:T(?=.)(?:${AMOUNT}H)?(?:${AMOUNT}M)?(?:${AMOUNT}S)?)?$`, 'i');

/** Gives milliseconds. */
export function parseDuration(text: string): number {
  const unsigned = text.replace(/^[+-]/, '');
  const match = SIMPLE_DURATION.exec(/\d$/.test(unsigned) && DECIMAL.test(unsigned) ? `${unsigned}ms` : unsigned);
  const amounts: (string | undefined)[] | undefined = (match ?? ISO_DURATION.exec(unsigned))?.slice(1);
  if (amounts === undefined) {
    throw new ConversionProblem(
      'expected a duration',
      'write a number and one of ns, us, ms, s, m, h and d, such as 500ms or 1h30m, or ISO 8601 such as PT5S.',
    );
  }
  const nanoseconds = amounts.reduce(
    (sum, amount, index) => sum + (amount === undefined ? 0n : scale(amount, TIME_UNITS[index][1], 'nanoseconds')),
    0n,
  );
  const whole = toSafeNumber(nanoseconds / MILLISECOND, 'milliseconds');
  return signed(text, Number(`${whole}.${String(nanoseconds % MILLISECOND).padStart(6, '0')}`));
}

const DATA_SIZE = new RegExp(`^[+-]?${AMOUNT}(?: ?(?:([kmgtp])i?)?b)?$`, 'i');

/** Gives bytes. */
export function parseDataSize(text: string): number {
  const match = DATA_SIZE.exec(text);
  if (match === null) {
    throw new ConversionProblem(
      'expected a data size',
      'write a number and one of B, KB, MB, GB, TB and PB, such as 10MB.',
    );
  }
  const [, amount, prefix = 'b'] = match;
  const bytes = scale(amount, 1024n ** BigInt('bkmgtp'.indexOf(prefix.toLowerCase())), 'bytes');
  return signed(text, toSafeNumber(bytes, 'bytes'));
}

/** Multiplies in whole numbers, since in floating point 1.1 times 1000 is not 1100. */
function scale(amount: string, factor: bigint, smallestUnit: string): bigint {
  const [whole, fraction = ''] = amount.split('.');
  const [product, divisor] = [BigInt(whole + fraction) * factor, 10n ** BigInt(fraction.length)];
  if (product % divisor !== 0n) {
    throw new ConversionProblem(
      `expected a whole number of ${smallestUnit}`,
      'write a whole number of a smaller unit.',
    );
  }
  return product / divisor;
}

function signed(text: string, magnitude: number): number {
  return text.startsWith('-') && magnitude !== 0 ? -magnitude : magnitude;
}
