import { types } from 'node:util';
import { failed, type UnplacedProblem } from './errors';
import type { Budget } from './limits';
import { builtInMethod, Call, elementAt, toKey, valueAt } from './methods';
import { allowedName, hasMember, isEngineFunction, memberOf, methodOf } from './sandbox';
import { describe, elementsOf, isDictionary, isList, toInteger } from './values';

const ABSENT = Symbol('absent');

/** Reads `target.name`. Unlike an index, it fails where a map has no such key. */
export function readProperty(target: unknown, name: string, budget: Budget): unknown {
  const value = findProperty(target, name, budget);
  if (value === ABSENT) throw noProperty(target, `'${name}'`);
  return value;
}

/** Reads `target[key]`. */
export function readIndex(target: unknown, key: unknown, budget: Budget): unknown {
  if (isDictionary(target)) return valueAt(target, key);
  if (isList(target)) return elementAt(elementsOf(target, budget), toInteger(key));
  if (typeof target === 'string') return elementAt(target, toInteger(key));
  const name = allowedName(toKey(key));
  // This is what makes `environment['db.url']` work.
  const getProperty = methodOf(Object(target) as object, 'getProperty');
  const value = getProperty === undefined ? findProperty(target, name, budget) : getProperty.call(target, name);
  if (value === ABSENT) throw noProperty(target, 'of that name');
  return value;
}

function findProperty(target: unknown, name: string, budget: Budget): unknown {
  if (types.isMap(target) && target.has(name)) return target.get(name);
  const object = Object(target) as object;
  if (hasMember(object, name)) return memberOf(object, name);

  const suffix = name.charAt(0).toUpperCase() + name.slice(1);
  for (const getter of [`get${suffix}`, `is${suffix}`]) {
    const method = findMethod(target, new Call(getter, [], budget));
    if (method !== undefined) return method();
  }
  return ABSENT;
}

export function callMethod(target: unknown, call: Call): unknown {
  const method = findMethod(target, call);
  if (method !== undefined) return method();
  throw failed(`There is no method ${call.name}() on ${describe(target)}.`, 'check the spelling.');
}

/** Gives the application's own method of that name, or else the language's. */
function findMethod(target: unknown, call: Call): (() => unknown) | undefined {
  const object = Object(target) as object;
  const own: unknown = typeof target === 'string' ? undefined : Reflect.get(object, call.name);
  const builtIn = typeof own !== 'function' || isEngineFunction(own) ? builtInMethod(target, call) : undefined;
  if (builtIn !== undefined) return builtIn;
  const method = methodOf(object, call.name);
  return method && (() => Reflect.apply(method, target, call.args));
}

function noProperty(target: unknown, name: string): UnplacedProblem {
  const fix = isDictionary(target)
    ? "check the spelling; ['key'] gives null for a missing key."
    : 'check the spelling.';
  return failed(`There is no property ${name} on ${describe(target)}.`, fix);
}
