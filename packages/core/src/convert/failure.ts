import { nameException } from '@beanery/support';
import type { ValueType } from '../api/value-types';
import { BeansException } from '../diagnostics/exceptions';
import { describeType } from './value-type';

/** A value cannot be converted. Neither the message nor `reason` quotes the value, which may be a secret. */
export class ConversionFailedException extends BeansException {
  /** What was expected, as a clause: `expected a whole number`. */
  declare readonly reason: string;
  /** What to do about it, as a problem's `fix`. */
  declare readonly fix: string;

  constructor(targetType: ValueType, reason: string, fix: string, cause?: unknown) {
    const message = `A value cannot be converted to ${describeType(targetType)}: ${reason}.`;
    super({ code: 'conversion-failed', message, fix, cause }, cause === undefined ? undefined : { cause });
    Object.defineProperties(this, { reason: { value: reason }, fix: { value: fix } });
  }
}
nameException(ConversionFailedException, 'ConversionFailedException');

/** What a conversion throws on its way out; the service, which knows the type asked for, makes the exception. */
export class ConversionProblem extends Error {
  constructor(
    readonly reason: string,
    readonly fix: string,
    cause?: unknown,
  ) {
    super(reason, { cause });
  }
}

/** Takes `value` out of a message that a schema or a converter wrote, and makes a clause of it. */
export function withoutValue(message: string, value: unknown): string {
  const clause = message.replace(/\.$/, '');
  const text = typeof value === 'object' ? '' : String(value).trim();
  if (text === '' || value === undefined) return clause;
  // A short value is also taken for a part of other words and numbers, so it goes only where it is clearly cited.
  const [before, after] =
    text.length < 4 ? [`(?<=["'\`]|: |received |was |got )`, `(?=["'\`)]|$)`] : ['(?<!\\w)', '(?!\\w)'];
  const spellings = new Set([text, JSON.stringify(text).slice(1, -1)]);
  return [...spellings].reduce((result, spelling) => {
    if (!result.includes(spelling)) return result;
    if (spelling.length > 100) return result.replaceAll(spelling, '...');
    return result.replace(new RegExp(before + spelling.replace(/\W/g, '\\$&') + after, 'g'), '...');
  }, clause);
}
