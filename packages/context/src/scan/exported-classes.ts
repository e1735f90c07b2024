// @lazy-part scanning
import type { Class } from '@beanery/core';
import { classInfo, findRecord, isToken } from '@beanery/core/spi';
import { isClass, isClassSyntax, isObject, isPlainObject } from '@beanery/support';

/** Gives the classes that a module exports, each once. */
export function classesOf(namespace: object): Class[] {
  return [...new Set(exportedClasses(namespace).map(([, type]) => type))];
}

/** Gives the classes with the name of each export. `module.exports = class {}` counts as `default`. */
export function exportedClasses(namespace: unknown, looksInDefault = true): [name: string, type: Class][] {
  if (!isObject(namespace)) return [];
  const found: [string, Class][] = isRealClass(namespace) ? [['default', namespace]] : [];
  for (const name of Object.keys(namespace)) {
    const value = readExport(namespace, name);
    if (isRealClass(value)) found.push([name, value]);
    // import() hands over a CommonJS module's exports as its default.
    else if (name === 'default' && looksInDefault && isPlainObject(value)) found.push(...exportedClasses(value, false));
  }
  return found;
}

/** An export of a module that is still running, in a cycle of imports, throws until it is initialised. */
function readExport(namespace: object, name: string): unknown {
  try {
    return (namespace as Record<string, unknown>)[name];
  } catch {
    return undefined;
  }
}

/** A plain function counts if a decorator has seen it. */
function isRealClass(value: unknown): value is Class {
  if (!isClass(value) || isToken(value)) return false;
  if (isClassSyntax(value)) return true;
  const { ownAnnotations } = classInfo(value);
  return ownAnnotations.length > 0 || (findRecord(value)?.members.length ?? 0) > 0;
}
