// No reflection shows a #private field, so these functions read the source text of the class.
import type { AnyNode, ClassBody, MethodDefinition } from 'acorn';
import type { Class } from '@beanery/core';

/** A `#private` field of a class's instances. The value of an `accessor` is kept in one too. */
export interface PrivateField {
  /** The name as the compiler left it, without what the compiler put around it. A minifier leaves none. */
  readonly name: string | undefined;
  /** The name of the getter that does nothing but return this field. */
  readonly getter: string | undefined;
}

/**
 * A compiler that removes `#` keeps each field in a WeakMap, which the constructor fills through one of these helpers.
 * They belong to esbuild, Babel and swc. Two lookaheads pass over the entries for private methods and getters.
 */
const HELPER_CALL =
  /(?:__privateAdd|_classPrivateFieldInitSpec|_class_private_field_init)[\w$.]*\)?\(\s*this,\s*(?![\w$]*_instances\d*\))([\w$]+)(?=\s*\)|,(?!\s*\{\s*get:))/g;
/** TypeScript fills the WeakMap itself, and names it after the class. */
const DIRECT_CALL = /(?<![\w$.])(_[\w$]+)\.set\(\s*this,/g;
/** A minifier renames both the helper and the WeakMap. */
const MINIFIED_CALL = /(?<![\w$.])[\w$]{1,3}\(this,([a-zA-Z_$][\w$]{0,2})([,)])/g;

/** Lists the private fields that this class declares, without those of its superclasses. */
export function privateFieldsOf(type: Class): PrivateField[] {
  const source = Function.prototype.toString.call(type);
  if (!source.startsWith('class') || !/#|\(\s*this,/.test(source)) return [];
  const members = parseMembers(source);
  const methods = members.filter((member) => member.type === 'MethodDefinition').filter((method) => !method.static);
  const { start = 0, end = 0 } = methods.find(({ kind }) => kind === 'constructor') ?? {};
  const constructor = source.slice(start, end);
  const prefix = `_${type.name}_`;

  const native = members.flatMap((member) =>
    member.type === 'PropertyDefinition' && !member.static && member.key.type === 'PrivateIdentifier'
      ? `#${member.key.name}`
      : [],
  );
  const byHelper = variablesIn(constructor, HELPER_CALL);
  const byTypeScript = variablesIn(constructor, DIRECT_CALL).filter((variable) => variable.startsWith(prefix));
  const minified = minifiedVariables(constructor, source.slice(0, start) + source.slice(end));

  const getters = new Map(methods.flatMap(gettersByVariable));
  const field = (variable: string, name?: string): PrivateField => ({
    name: name && `#${name.replace(/_accessor_storage$/, '')}`,
    getter: getters.get(variable),
  });
  return [
    ...[...native, ...byHelper].map((variable) => field(variable, variable.slice(1))),
    ...byTypeScript.map((variable) => field(variable, variable.slice(prefix.length))),
    ...minified.map((variable) => field(variable)),
  ];
}

function parseMembers(source: string): ClassBody['body'] {
  const { parseExpressionAt } = require('acorn') as typeof import('acorn');
  const options = { ecmaVersion: 'latest', allowImportExportEverywhere: true, checkPrivateFields: false } as const;
  const parsed = parseExpressionAt(source, 0, options);
  return parsed.type === 'ClassExpression' ? parsed.body.body : [];
}

function variablesIn(text: string, call: RegExp): string[] {
  return [...new Set(Array.from(text.matchAll(call), ([, variable]) => variable))];
}

/** Any short call could look like a minified helper, so a variable counts only if another member also reads it. */
function minifiedVariables(constructor: string, otherMembers: string): string[] {
  const reads = [...otherMembers.matchAll(MINIFIED_CALL)].filter(([, , next]) => next === ')');
  return variablesIn(constructor, MINIFIED_CALL).filter((variable) => reads.some(([, read]) => read === variable));
}

/** For a getter that consists of one `return`, pairs each variable that it could be returning with its name. */
function gettersByVariable({ kind, key, computed, value }: MethodDefinition): [string, string][] {
  const [statement, ...rest] = value.body.body;
  if (kind !== 'get' || computed || statement?.type !== 'ReturnStatement' || rest.length > 0) return [];
  const { argument } = statement;
  const parts =
    argument?.type === 'CallExpression'
      ? argument.arguments
      : argument?.type === 'MemberExpression'
        ? [argument.property]
        : [];
  const getter = nameOf(key);
  return getter === undefined ? [] : parts.flatMap((part) => nameOf(part) ?? []).map((variable) => [variable, getter]);
}

function nameOf(node: AnyNode): string | undefined {
  if (node.type === 'PrivateIdentifier') return `#${node.name}`;
  return node.type === 'Identifier' ? node.name : undefined;
}
