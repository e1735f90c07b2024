// @lazy-part conversion
import { types } from 'node:util';
import { appendTo, hasMethod, isObject, isThenable, messageOf } from '@beanery/support';
import type { StandardResult, StandardSchema } from '../api/value-types';
import { toArray } from './collections';
import { ConversionProblem, withoutValue } from './failure';
import { parseScalar } from './scalars';

/** One problem that a schema found. `message` does not quote the value. */
export interface SchemaIssue {
  readonly path: readonly PropertyKey[];
  readonly message: string;
  readonly value: unknown;
}

/** `value` is the schema's output, which exists when there are no issues. */
export interface Validation {
  readonly value?: unknown;
  readonly issues: readonly SchemaIssue[];
}

interface Reading {
  /** A reading without a name is a last resort, which messages do not mention. */
  readonly name?: string;
  readonly value: unknown;
}

/** A place whose value the schema has rejected. */
interface Retry {
  /** What the schema said of the value as it was given, and of its named readings. */
  issues: readonly SchemaIssue[];
  /** The reading that is being offered. */
  current?: Reading;
  readonly untried: Reading[];
}

/** Gives the schema's output for `value`. */
export function applySchema(value: unknown, schema: StandardSchema): unknown {
  const result = validateLoosely(schema, value);
  if (result === undefined) {
    throw new ConversionProblem('expected a synchronous schema', 'move the asynchronous check to an init method.');
  }
  if (result.issues.length === 0) return result.value;
  const reason = result.issues
    .map(({ path, message }) => (path.length === 0 ? message : `${path.map(String).join('.')}: ${message}`))
    .join('; ');
  throw new ConversionProblem(
    `expected a value that the schema accepts (${reason})`,
    'give a value that the schema accepts.',
  );
}

/**
 * Validates a value whose parts came from text. A schema does not tell what it takes, so a part that it rejects is
 * replaced within `input` by another reading, such as `8080` for `'8080'`, and offered again.
 * It gives `undefined` for an async schema, and throws what a transform throws.
 */
export function validateLoosely(schema: StandardSchema, input: unknown): Validation | undefined {
  const holder = { input };
  const retries = new Map<string, Retry>();
  for (;;) {
    const result = validate(schema, holder.input);
    if (result === undefined) return undefined;
    if (result.issues === undefined) return { value: result.value, issues: [] };

    const rejected = new Map<string, SchemaIssue[]>();
    for (const { message, path: steps = [] } of result.issues) {
      const path = Array.from(steps, (step) => (typeof step === 'object' ? step.key : step));
      const value = path.reduce(memberOf, holder.input);
      appendTo(rejected, idOf(path), { path, value, message: withoutValue(message, value) });
    }
    let hasChanged = false;
    for (const [id, issues] of rejected) {
      const [{ path, value }] = issues;
      // Without this, a schema of nested lists that accepts no text would be offered ever deeper lists.
      const mayBeList = typeof path.at(-1) !== 'number';
      const retry = retries.get(id) ?? { issues, untried: otherReadingsOf(value, mayBeList) };
      retries.set(id, retry);
      retry.issues = withSecondOpinion(retry, issues);
      retry.current = retry.untried.shift();
      if (retry.current === undefined) continue;
      setAt(holder, ['input', ...path], retry.current.value);
      hasChanged = true;
    }
    if (!hasChanged) return { issues: [...rejected.keys()].flatMap((id) => retries.get(id)!.issues) };
  }
}

/** Adds what the schema says of a named reading, where that differs from what it said of the value as given. */
function withSecondOpinion({ issues, current }: Retry, latest: readonly SchemaIssue[]): readonly SchemaIssue[] {
  const [first] = issues;
  const opinion = latest.map(({ message }) => message).join('; ');
  if (current?.name === undefined || opinion === issues.map(({ message }) => message).join('; ')) return issues;
  return [{ ...first, message: `${first.message}; read as ${current.name}: ${opinion}` }, ...issues.slice(1)];
}

function otherReadingsOf(value: unknown, mayBeList: boolean): Reading[] {
  if (typeof value === 'number' || typeof value === 'boolean') return [{ name: 'text', value: String(value) }];
  if (typeof value !== 'string') return [];
  const text = value.trim();
  if (text === '') return [{ name: 'absent', value: undefined }];
  const listOfOne = mayBeList && !text.includes(',') ? [{ value: [text] }] : [];
  if (/^(?:true|false)$/i.test(text)) return [{ name: 'a boolean', value: parseScalar('Boolean', text) }, ...listOfOne];
  try {
    if (text.includes(',')) return [{ name: 'a list', value: toArray(text) }];
    return [{ name: 'a number', value: parseScalar('Number', text) }, ...listOfOne];
  } catch {
    return listOfOne;
  }
}

function validate(schema: StandardSchema, value: unknown): StandardResult<unknown> | undefined {
  const result = schema['~standard'].validate(value);
  if (!isThenable(result)) return result as StandardResult<unknown>;
  result.then(undefined, () => {});
  // Zod also answers with a promise when a synchronous transform throws. Its own `safeParse` tells the two apart.
  try {
    if (hasMethod(schema, 'safeParse')) schema.safeParse(value);
  } catch (error) {
    if (!/(?:during|in) synchronous parse|Asynchronous transform encountered/i.test(messageOf(error))) throw error;
  }
  return undefined;
}

function memberOf(owner: unknown, key: PropertyKey): unknown {
  if (types.isMap(owner)) return owner.get(key);
  return isObject(owner) ? Reflect.get(owner, key) : undefined;
}

function setAt(root: object, path: readonly PropertyKey[], value: unknown): void {
  const owner = path.slice(0, -1).reduce(memberOf, root) as object;
  if (types.isMap(owner)) owner.set(path.at(-1), value);
  else Reflect.set(owner, path.at(-1)!, value);
}

function idOf(path: readonly PropertyKey[]): string {
  return path.map(String).join('\0');
}
