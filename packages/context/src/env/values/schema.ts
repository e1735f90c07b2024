import { types } from 'node:util';
import type { StandardSchema } from '@beanery/core';
import { isSchema, otherReadingOf, withoutValue } from '@beanery/core/spi';
import { isObject, isPlainObject } from '@beanery/support';

/** One fault that a schema found. `message` does not quote the value. */
export interface SchemaIssue {
  readonly path: readonly PropertyKey[];
  readonly message: string;
  readonly value: unknown;
}

/**
 * Validates an object whose leaves came from text. A schema does not tell what it takes, so text that it rejects is
 * replaced, within `input`, by its other reading, and offered again. `undefined` means that the schema is async.
 */
export function validateLoosely(
  schema: StandardSchema,
  input: object,
): { value?: unknown; issues: SchemaIssue[] } | undefined {
  const reread = new Map<string, SchemaIssue & { reading: string }>();
  for (;;) {
    const result = schema['~standard'].validate(input);
    if ('then' in result) {
      result.then(undefined, () => {});
      return undefined;
    }
    if (result.issues === undefined) return { value: result.value, issues: [] };

    const issues = result.issues.map(({ message, path: steps = [] }): SchemaIssue => {
      const path = steps.map((step) => (typeof step === 'object' ? step.key : step));
      const value = path.reduce(memberOf, input);
      return { path, value, message: withoutValue(message, value) };
    });
    const before = reread.size;
    for (const issue of issues) {
      const other = typeof issue.value === 'string' ? otherReadingOf(issue.value) : undefined;
      if (other === undefined || reread.has(idOf(issue))) continue;
      reread.set(idOf(issue), { ...issue, reading: other.name });
      const owner = issue.path.slice(0, -1).reduce(memberOf, input) as object;
      if (types.isMap(owner)) owner.set(issue.path.at(-1), other.value);
      else Reflect.set(owner, issue.path.at(-1)!, other.value);
    }
    if (reread.size > before) continue;
    return {
      issues: issues.map((issue) => {
        const first = reread.get(idOf(issue));
        if (first === undefined || first.message === issue.message) return first ?? issue;
        return { ...first, message: `${first.message}; read as ${first.reading}: ${issue.message}` };
      }),
    };
  }
}

// Standard Schema shows nothing of a schema's structure, so these look where zod and valibot keep it.

export function membersOfSchema(schema: unknown): Readonly<Record<string, unknown>> {
  const { shape, entries, options, def } = unwrapped(schema);
  const members = shape ?? entries;
  if (isPlainObject(members)) return members;
  // A union or an intersection has the members of all its parts.
  const { left, right } = (def ?? {}) as { left?: unknown; right?: unknown };
  const parts = (Array.isArray(options) ? options : [left, right]).filter(isSchema);
  return Object.fromEntries(parts.flatMap((part) => Object.entries(membersOfSchema(part))));
}

export function elementOfSchema(schema: unknown): unknown {
  const { element, item } = unwrapped(schema);
  return element ?? item;
}

/** Without the defaults, optionals and transforms around it. */
function unwrapped(schema: unknown): Record<string, unknown> {
  if (!isSchema(schema)) return {};
  const { wrapped, def } = schema as { wrapped?: unknown; def?: { innerType?: unknown; in?: unknown } };
  const inner = wrapped ?? def?.innerType ?? def?.in;
  return inner === undefined ? (schema as object as Record<string, unknown>) : unwrapped(inner);
}

function memberOf(owner: unknown, key: PropertyKey): unknown {
  if (types.isMap(owner)) return owner.get(key);
  return isObject(owner) ? Reflect.get(owner, key) : undefined;
}

function idOf({ path }: SchemaIssue): string {
  return path.map(String).join('\0');
}
