import { isObject } from '@beanery/support';
import type { StandardResult, StandardSchema } from '../api/value-types';
import { toArray } from './collections';
import { Refusal, withoutValue } from './failure';
import { PARSERS } from './scalars';

type Issues = NonNullable<StandardResult<unknown>['issues']>;

/**
 * The schema's output for `value`. A schema does not tell what it takes, so a value that it rejects is offered again
 * in its other reading: `'8080'` as a number, `8080` as text.
 */
export function applySchema(value: unknown, schema: StandardSchema): unknown {
  const first = validate(value, schema);
  if (first.issues === undefined) return first.value;
  let reason = describeIssues(first.issues, value);

  const other = otherReadingOf(value);
  if (other !== undefined) {
    const second = validate(other.value, schema);
    if (second.issues === undefined) return second.value;
    const secondReason = describeIssues(second.issues, other.value);
    if (secondReason !== reason) reason += `; read as ${other.name}: ${secondReason}`;
  }
  throw new Refusal(`expected a value that the schema accepts (${reason})`, 'give a value that the schema accepts.');
}

export function otherReadingOf(value: unknown): { name: string; value: unknown } | undefined {
  if (typeof value === 'number' || typeof value === 'boolean') return { name: 'text', value: String(value) };
  if (typeof value !== 'string') return undefined;
  const text = value.trim();
  if (text === '') return { name: 'absent', value: undefined };
  if (/^(?:true|false)$/i.test(text)) return { name: 'a boolean', value: PARSERS.Boolean(text) };
  try {
    if (text.includes(',')) return { name: 'a list', value: toArray(text) };
    return { name: 'a number', value: PARSERS.Number(text) };
  } catch {
    return undefined;
  }
}

function validate(value: unknown, schema: StandardSchema): StandardResult<unknown> {
  const result = schema['~standard'].validate(value);
  if (!('then' in result)) return result;
  result.then(undefined, () => {});
  throw new Refusal('expected a synchronous schema', 'move the asynchronous check to an init method.');
}

function describeIssues(issues: Issues, value: unknown): string {
  return issues
    .map(({ message, path = [] }) => {
      const keys = path.map((step) => (typeof step === 'object' ? step.key : step));
      const faulty = keys.reduce<unknown>((owner, key) => (isObject(owner) ? Reflect.get(owner, key) : owner), value);
      const clause = withoutValue(message, faulty);
      return keys.length === 0 ? clause : `${keys.map(String).join('.')}: ${clause}`;
    })
    .join('; ');
}
