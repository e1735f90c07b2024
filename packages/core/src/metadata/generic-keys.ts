import { globalState } from '@beanery/support';
import { token, type Class } from '../api/keys';
import { firstCopyOf } from '../api/shared-keys';

/** Identifies a type argument: by a name, by a name followed by its own arguments, or as `'?'`, which fits any other. */
export type TypeArgument = string | readonly TypeArgument[];

interface Instantiation {
  readonly raw: Class;
  readonly typeArguments: readonly TypeArgument[];
}

export const WILDCARD = '?';

// These are global, so that the indexes of two copies of Beanery get one key for one type.
const { instantiations, keysByRawType } = globalState('generic-keys.v1', () => ({
  instantiations: new WeakMap<Class, Instantiation>(),
  keysByRawType: new WeakMap<Class, Map<string, Class>>(),
}));

/** Gives the one token that stands for `type` with these type arguments, such as `Repository<User>`. */
export function genericKey(type: Class, typeArguments: readonly TypeArgument[], description: string): Class {
  const raw = firstCopyOf(type);
  const keys = keysByRawType.get(raw) ?? new Map<string, Class>();
  const identity = JSON.stringify(typeArguments);
  let key = keys.get(identity);
  if (key === undefined) {
    key = token(description);
    keysByRawType.set(raw, keys.set(identity, key));
    instantiations.set(key, { raw, typeArguments });
  }
  return key;
}

/** Gives the class or token that a generic key instantiates, and `undefined` for any other key. */
export function rawTypeOf(key: Class): Class | undefined {
  return instantiations.get(key)?.raw;
}

/**
 * Gives the beans that fit `key`, where `withKey` gives those that have exactly a key. As in Spring, a bean whose type
 * arguments are open or unknown fits a generic key only if no bean declares the very arguments.
 */
export function beansFitting<Bean extends { readonly keys: readonly Class[] }>(
  key: Class,
  withKey: (key: Class) => readonly Bean[],
): readonly Bean[] {
  const exact = withKey(key);
  const wanted = instantiations.get(key);
  if (wanted === undefined || (exact.length > 0 && wildcardsIn(wanted.typeArguments) === 0)) return exact;
  return withKey(wanted.raw).filter(({ keys }) => {
    const offered = keys.flatMap((each) => (rawTypeOf(each) === wanted.raw ? (instantiations.get(each) ?? []) : []));
    return typeArgumentsFit(
      wanted.typeArguments,
      offered.map(({ typeArguments }) => typeArguments),
    );
  });
}

/** Whether a bean fits, given each list of arguments with which it has the generic type. With none, it may fit. */
export function typeArgumentsFit(wanted: TypeArgument, offered: readonly TypeArgument[]): boolean {
  // A generic superclass offers open arguments, which the subclass has filled in.
  const isRefined = (open: TypeArgument): boolean =>
    offered.some((other) => wildcardsIn(other) < wildcardsIn(open) && unify(open, other));
  return offered.length === 0 || offered.some((each) => unify(wanted, each) && !isRefined(each));
}

function unify(left: TypeArgument, right: TypeArgument): boolean {
  if (left === right || left === WILDCARD || right === WILDCARD) return true;
  if (typeof left === 'string' || typeof right === 'string') return false;
  return left.length === right.length && left.every((each, index) => unify(each, right[index]));
}

function wildcardsIn(argument: TypeArgument): number {
  if (typeof argument === 'string') return Number(argument === WILDCARD);
  return argument.reduce((sum: number, each) => sum + wildcardsIn(each), 0);
}
