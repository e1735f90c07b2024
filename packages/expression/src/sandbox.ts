// Three rules keep an expression inside the data it was given:
// 1. No name leads to a prototype or a constructor.
// 2. A function of the engine is never a value and is never called, except through the tables in methods.ts.
//    That shuts out `call`, `bind`, `Function`, `Reflect` and every mutator at once, with no list to keep complete.
// 3. The global object and `process` are never values, whatever holds them.
import { forbidden, type UnplacedProblem } from './errors';
import { tagOf } from './values';

const FORBIDDEN_NAME = /^(?:constructor|prototype|__proto__|__(?:define|lookup)[GS]etter__)$/;

export function problemOfName(name: string): UnplacedProblem | undefined {
  if (!FORBIDDEN_NAME.test(name)) return undefined;
  return forbidden(`An expression cannot use the name '${name}'.`, 'read the data itself, or call a method of a bean.');
}

export function allowedName(name: string): string {
  const problem = problemOfName(name);
  if (problem !== undefined) throw problem;
  return name;
}

// Bound functions and proxies also print as native code, but with no name. They are the application's.
const NATIVE_SOURCE = /^function [^(]+\(\) \{ \[native code\] \}$/;

export function isEngineFunction(value: unknown): boolean {
  return typeof value === 'function' && NATIVE_SOURCE.test(Function.prototype.toString.call(value));
}

/** Every value that enters an expression passes here. `undefined` becomes `null`, since the language has only that. */
export function admit(value: unknown): unknown {
  if (value === undefined) return null;
  if (value === globalThis || value === process || isEngineFunction(value)) {
    throw forbidden('An expression cannot hold a global object or a built-in function.');
  }
  return value;
}

// Node writes these classes in JavaScript, and a stand-in wraps the methods of its target, so rule 2 cannot see them.
const BUILT_IN_TAG = /^(?:\w*Array|(?:Weak)?(?:Map|Set)|Date|URLSearchParams|Headers|FormData)$/;
const MUTATOR =
  /^(?:push|pop|shift|unshift|splice|sort|reverse|fill|copy|copyWithin|add|append|delete|clear|set(?:[A-Z]\w*)?|swap\d+|write\w*|\w+Write)$/;

/** A mutator is refused even as a value, which could be put in an inline map and called from there. */
export function memberOf(target: object, name: string): unknown {
  const member: unknown = Reflect.get(target, name);
  if (typeof member === 'function' && MUTATOR.test(name) && BUILT_IN_TAG.test(tagOf(target))) {
    throw forbidden(`An expression only reads, and ${name}() would change its target.`);
  }
  return member;
}

/** Gives the method that an expression may call on `target`, or `undefined` if it has none of that name. */
export function methodOf(target: object, name: string): ((...args: unknown[]) => unknown) | undefined {
  const method = memberOf(target, name);
  if (typeof method !== 'function') return undefined;
  if (isEngineFunction(method) && tagOf(target) !== 'Math') {
    throw forbidden(`An expression cannot call the built-in method ${name}().`);
  }
  return method as (...args: unknown[]) => unknown;
}

/** Tells whether `name` is a member of `target` itself or of its class, and not one that every object or function has. */
export function hasMember(target: object, name: string): boolean {
  if (typeof target === 'function' && (name === 'caller' || name === 'arguments')) return false;
  return name in Object.prototype ? Object.hasOwn(target, name) : name in target;
}
