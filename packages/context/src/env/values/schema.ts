// @lazy-part values
// Standard Schema shows nothing of a schema's structure. These functions look where zod and valibot keep it, and ask
// any other library, such as arktype, for its JSON Schema.
import type { StandardSchema } from '@beanery/core';
import { typeInfo } from '@beanery/core/spi';
import { hasMethod, isPlainObject } from '@beanery/support';

type Structure = Readonly<Record<string, unknown>>;

interface JsonSchemaConverter {
  input(options: { target: string; libraryOptions: object }): Structure;
}

export function isSchema(type: unknown): type is StandardSchema {
  return typeInfo(type).kind === 'schema';
}

/** Gives a description of each member, which is a schema only where the library keeps one. */
export function membersOfSchema(schema: unknown): Structure {
  const { shape, entries, properties, options, anyOf, def } = structureOf(schema);
  const members = shape ?? entries ?? properties;
  if (isPlainObject(members)) return members;
  // A union or an intersection has the members of all its parts.
  const { left, right } = (def ?? {}) as { left?: unknown; right?: unknown };
  const parts = [options ?? anyOf ?? [left, right]].flat().filter((part) => part !== undefined);
  return Object.fromEntries(parts.flatMap((part) => Object.entries(membersOfSchema(part))));
}

/** Gives a schema that validates one member alone, if the library has one. */
export function schemaOfMember(schema: unknown, name: string): StandardSchema | undefined {
  try {
    const member = hasMethod(schema, 'get') ? schema.get(name) : membersOfSchema(schema)[name];
    return isSchema(member) ? member : undefined;
  } catch {
    // arktype's `get` refuses a member that only some parts of a union have.
    return undefined;
  }
}

export function elementOfSchema(schema: unknown): unknown {
  const { element, item, items, type } = structureOf(schema);
  return element ?? item ?? (type === 'array' ? items : undefined);
}

/** Leaves out the defaults, optionals and transforms around the schema. */
function structureOf(schema: unknown): Structure {
  if (!isSchema(schema)) return isPlainObject(schema) ? schema : {};
  const { vendor } = schema['~standard'] as { vendor?: string };
  if (vendor !== 'zod' && vendor !== 'valibot') return jsonSchemaOf(schema);
  const { wrapped, def } = schema as { wrapped?: unknown; def?: { innerType?: unknown; in?: unknown } };
  const inner = wrapped ?? def?.innerType ?? def?.in;
  return inner === undefined ? (schema as object as Structure) : structureOf(inner);
}

function jsonSchemaOf(schema: StandardSchema): Structure {
  const { jsonSchema } = schema['~standard'] as { jsonSchema?: JsonSchemaConverter };
  // With this option, arktype describes what JSON cannot hold, such as a Date, as loosely as it must.
  const libraryOptions = { fallback: ({ base }: { base: unknown }): unknown => base };
  try {
    return jsonSchema?.input({ target: 'draft-2020-12', libraryOptions }) ?? (schema as object as Structure);
  } catch {
    // The standard lets a library refuse. The class's own fields are then all that is known.
    return {};
  }
}
