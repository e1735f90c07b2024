// A library may have its own copy of Beanery, whose keys must mean what the application's do.
import { token, type Class, type Token } from './keys';

const shared = ((globalThis as Record<symbol, Map<string, Token> | undefined>)[Symbol.for('beanery.tokens.v1')] ??=
  new Map());
const SHARED_NAME = Symbol.for('beanery.shared-class');
const ownClasses = new Map<unknown, Class>();

/** Gives one of Beanery's own tokens. Every copy in the process gets the same one. */
export function builtInToken<T>(description: string): Token<T> {
  if (!shared.has(description)) shared.set(description, token(description));
  return shared.get(description) as Token<T>;
}

/** Lets {@link ownCopyOf} recognise these classes, by the names that they are given here. */
export function shareClasses(classes: Readonly<Record<string, Class>>): void {
  for (const [name, type] of Object.entries(classes)) {
    Object.defineProperty(type, SHARED_NAME, { value: name });
    ownClasses.set(name, type);
  }
}

/** Gives this copy's class for a shared class of any copy, and any other class as it is. */
export function ownCopyOf(type: Class): Class {
  return ownClasses.get(Object.getOwnPropertyDescriptor(type, SHARED_NAME)?.value) ?? type;
}
