// A library may have its own copy of Beanery, whose keys must mean what the application's do.
import { globalState } from '@beanery/support';
import type { AnnotationType } from './annotation-type';
import { token, type Class, type Token } from './keys';

interface Copies {
  readonly annotationIds: Map<string, symbol>;
  /** The copy of each class that loaded first stands for all of them. */
  readonly firstByName: Map<string, Class>;
  /** Maps each later copy to the first. It is absent until there is one, so that a process with one copy pays nothing. */
  firstCopies?: WeakMap<Class, Class>;
}

const shared = globalState('tokens.v1', () => new Map<string, Token>());
const copies = globalState<Copies>('copies.v1', () => ({ annotationIds: new Map(), firstByName: new Map() }));
/** This copy's classes, by their first copies. */
const ownClasses = new Map<Class, Class>();

/** Gives one of Beanery's own tokens. Every copy in the process gets the same one. */
export function builtInToken<T>(description: string): Token<T> {
  if (!shared.has(description)) shared.set(description, token(description));
  return shared.get(description) as Token<T>;
}

/**
 * Makes a library's classes and annotations mean the same in every installed copy of it: as keys, in pointcuts and for
 * `instanceof`. They are recognised by `library` and by their names in `members`. Call it where they are declared.
 */
export function shareAcrossCopies(library: string, members: Readonly<Record<string, Class | AnnotationType>>): void {
  for (const [name, member] of Object.entries(members)) {
    const sharedName = `beanery.shared:${library}:${name}`;
    if ('annotationId' in member) shareAnnotation(sharedName, member);
    else shareClass(sharedName, member);
  }
}

function shareAnnotation(name: string, annotation: AnnotationType): void {
  const annotationId = copies.annotationIds.get(name) ?? annotation.annotationId;
  copies.annotationIds.set(name, annotationId);
  Object.assign(annotation, { annotationId });
}

function shareClass(name: string, type: Class): void {
  const first = copies.firstByName.get(name) ?? type;
  copies.firstByName.set(name, first);
  ownClasses.set(first, type);
  if (first === type) return;
  (copies.firstCopies ??= new WeakMap()).set(type, first);
  for (const copy of [first, type]) acceptInstancesOfCopies(copy, Symbol.for(name));
}

function acceptInstancesOfCopies(type: Class, brand: symbol): void {
  Object.defineProperty(type.prototype, brand, { value: true });
  Object.defineProperty(type, Symbol.hasInstance, {
    configurable: true,
    value(this: Class, value: unknown): boolean {
      // A subclass inherits this method, and must still accept only its own instances.
      return this === type ? brand in Object(value) : Function.prototype[Symbol.hasInstance].call(this, value);
    },
  });
}

/** Gives the class that stands for all copies of a shared class, and any other class as it is. */
export function firstCopyOf(type: Class): Class {
  return copies.firstCopies?.get(type) ?? type;
}

/** Gives this copy's class for a shared class of any copy, and any other class as it is. */
export function ownCopyOf(type: Class): Class {
  return ownClasses.get(firstCopyOf(type)) ?? type;
}
