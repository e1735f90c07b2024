// eslint-disable-next-line @typescript-eslint/no-explicit-any -- Only `any[]` accepts every constructor.
type Constructor = abstract new (...args: any[]) => unknown;

export type MemberName = string | symbol;

/** The name that pointcuts and descriptions use. A symbol's is `[its description]`, as its function's is. */
export function memberNameText(name: MemberName): string {
  return typeof name === 'string' ? name : `[${name.description ?? ''}]`;
}

/** Classes and tokens have a prototype; arrow functions, which defer a key, have none. */
export function isClass(value: unknown): value is Constructor {
  return typeof value === 'function' && 'prototype' in value;
}

/** Only `class` syntax makes the prototype read-only. A function that is written with `function` has one too. */
export function isClassSyntax(value: unknown): boolean {
  return isClass(value) && Object.getOwnPropertyDescriptor(value, 'prototype')?.writable === false;
}

/** The class that `instance` inherits from; `undefined` for a primitive or a plain object of any realm. */
export function classOf(instance: unknown): Constructor | undefined {
  if (typeof instance !== 'object' || instance === null) return undefined;
  let prototype = Object.getPrototypeOf(instance) as object | null;
  while (prototype !== null && Object.getPrototypeOf(prototype) !== null) {
    const owner: unknown = prototype.constructor;
    // The container's subclasses claim the user's class as their constructor, and are passed over.
    if (typeof owner === 'function' && owner.prototype === prototype) return owner as Constructor;
    prototype = Object.getPrototypeOf(prototype) as object | null;
  }
  return undefined;
}

/** Tests with `in` first, because a proxy for a remote object answers every `get` with a function. */
export function hasMethod<Name extends MemberName>(
  value: unknown,
  name: Name,
): value is Record<Name, (...args: unknown[]) => unknown> {
  if (!isObject(value) || !(name in value)) return false;
  try {
    return typeof (value as Record<Name, unknown>)[name] === 'function';
  } catch {
    // The value may be a prototype, on which a getter of that name finds none of its instance's fields.
    return false;
  }
}

export function isObject(value: unknown): value is object {
  return (typeof value === 'object' && value !== null) || typeof value === 'function';
}

/** Whether the value is an object literal, of any realm. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as Partial<PromiseLike<unknown>> | null | undefined)?.then === 'function';
}

export function isAsyncFunction(value: unknown): boolean {
  return (
    typeof value === 'function' && (value as { [Symbol.toStringTag]?: string })[Symbol.toStringTag] === 'AsyncFunction'
  );
}

/** The message of anything that user code may throw. */
export function messageOf(error: unknown): string {
  const message = (error as { message?: unknown } | null | undefined)?.message;
  if (typeof message === 'string') return message;
  return typeof error === 'object' && error !== null ? Object.prototype.toString.call(error) : String(error);
}

/** Sets the name on the prototype, where a minifier cannot change it. */
export function nameException(type: { prototype: Error }, name: string): void {
  Object.defineProperty(type.prototype, 'name', { value: name, writable: true, configurable: true });
}
