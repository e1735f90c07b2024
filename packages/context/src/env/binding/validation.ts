import type { ProblemDraft, StandardSchema } from '@beanery/core';
import { validateLoosely, withoutValue, type Validation } from '@beanery/core/spi';
import { classOf, isObject, isPlainObject, messageOf } from '@beanery/support';
import { childKey, variableNamesOf } from '../sources/keys';
import { membersOfSchema, schemaOfMember } from '../values/schema';
import { isBlank, TEXT } from '../values/wanted';
import { fieldsOf, type Binding } from './binding';

/** Validates the bound fields, applies the schema's output to them, and adds its issues to the binding's problems. */
export function applySchema(bean: object, prefix: string, schema: StandardSchema, binding: Binding): void {
  const type = classOf(bean)!;
  const values = fieldsOf(bean).map((name): [string, unknown] => [name, Reflect.get(bean, name)]);
  const result = validate(schema, Object.fromEntries(values.filter(([, value]) => value !== undefined)));
  if (result === undefined) {
    const fix = 'move the asynchronous check to a @PostConstruct method.';
    binding.problems.push({ code: 'invalid-configuration', message: `The schema of ${type.name} is async.`, fix });
    return;
  }
  if (result.issues.length === 0) adopt(bean, result.value);
  for (const issue of result.issues) {
    // A field whose value could not be converted has been reported, and holds its default.
    const field = issue.path.reduce(pathTo, type.name);
    if (!binding.failed.has(field)) binding.problems.push(problemFor(issue, field, prefix, binding));
  }
}

function problemFor(
  { path, message, value }: Validation['issues'][number],
  field: string,
  prefix: string,
  binding: Binding,
): ProblemDraft {
  const key = path.reduce(pathTo, prefix);
  const resolution = binding.environment.resolution({ lenient: true });
  const isSet = !isObject(value) && resolution.read(key, TEXT) !== undefined;
  if (isSet && value === undefined && !isBlank(resolution.read(key, TEXT))) {
    return {
      code: 'invalid-configuration',
      message: `${field}: ${key} is set, but there is no such field to take it, and the schema needs one.`,
      fix: 'give the field an initial value or @Typed; a declaration alone may leave no trace at run time.',
    };
  }
  const subject = isSet
    ? `${resolution.describe(value ?? '')} is invalid`
    : isObject(value)
      ? `The value of ${key} is invalid`
      : `No value is set for ${key}${value === undefined ? '' : ', and its default is invalid'}`;
  return {
    code: 'invalid-configuration',
    message: `${field}: ${subject}: ${(isSet ? resolution : binding).inputs.redact(message)}.`,
    fix: isSet || isObject(value) ? 'correct the value.' : `set it in a file, or with ${variableNamesOf(key)[0]}.`,
  };
}

/** An error that a transform throws becomes an issue, so that it is reported with its key and without its secrets. */
function validate(schema: StandardSchema, input: object): Validation | undefined {
  try {
    return validateLoosely(schema, input);
  } catch (error) {
    const { path, value } = placeOfError(schema, input);
    return { issues: [{ path, value, message: withoutValue(messageOf(error), value) }] };
  }
}

/** A thrown error has no path, so each member's own schema is tried until one throws. */
function placeOfError(schema: unknown, input: unknown): { path: PropertyKey[]; value: unknown } {
  for (const name of isObject(input) ? Object.keys(membersOfSchema(schema)) : []) {
    const member = schemaOfMember(schema, name);
    const value: unknown = Reflect.get(input as object, name);
    try {
      if (member !== undefined) validateLoosely(member, value);
    } catch {
      const inner = placeOfError(member, value);
      return { ...inner, path: [name, ...inner.path] };
    }
  }
  return { path: [], value: input };
}

function pathTo(parent: string, step: PropertyKey): string {
  return childKey(parent, typeof step === 'number' ? `[${step}]` : String(step));
}

/** Takes a schema's defaults and transforms over. Its output is plain, so instances are kept and filled in. */
function adopt(target: object, output: unknown): void {
  for (const [name, value] of isObject(output) ? Object.entries(output) : []) {
    const current: unknown = Reflect.get(target, name);
    const isInstance =
      classOf(current) !== undefined && (Array.isArray(current) ? isSameList(current, value) : isPlainObject(value));
    if (isInstance) adopt(current as object, value);
    else if (current !== value) Reflect.set(target, name, value);
  }
}

function isSameList(current: readonly unknown[], value: unknown): boolean {
  return Array.isArray(value) && value.length === current.length && current.some((element) => classOf(element));
}
