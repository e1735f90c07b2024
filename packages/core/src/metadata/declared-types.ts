import { globalState, type MemberName } from '@beanery/support';
import type { Class } from '../api/keys';
import type { ValueType } from '../api/value-types';
import { recordFor } from './store';

/** The type of a parameter, a field or a result, as TypeScript's checker knows it. */
export interface DeclaredType {
  /** The type without its type arguments, in the form in which a compiler emits it. */
  readonly erased: unknown;
  /** What is asked for, or offered. For a collection it is the element's key, and for a promise the awaited value's. */
  readonly key?: Class;
  /** The class or token that `key` is an instantiation of, or else `key` itself. */
  readonly rawKey?: Class;
  /** The type of a bean that is made as this type. A generic class keeps its class, for its callbacks and its advice. */
  readonly productType?: Class;
  /** The text at this place, if it is not the key's own, as with an alias. */
  readonly alias?: string;
  readonly shape: 'bean' | 'list' | 'set' | 'map' | 'provider';
  readonly isOptional: boolean;
  /** What a configuration value is converted to. */
  readonly valueType?: ValueType;
  /** Says why the type has no key. */
  readonly refusal?: { readonly cause: string; readonly fix: string };
}

export interface DeclaredMethod {
  readonly parameters: readonly DeclaredType[];
  readonly result: DeclaredType;
}

/** What a typed index says of a class or a token. Inherited members have this class's type arguments filled in. */
export interface Declaration {
  /** What it names in `extends` and `implements`. */
  readonly supertypes?: readonly Class[];
  /** For the key of a `FactoryBean<T>`, its `T`. */
  readonly product?: DeclaredType;
  readonly parameters?: readonly DeclaredType[];
  readonly inheritsConstructor?: boolean;
  /** The decorated fields and accessors. */
  readonly fields?: ReadonlyMap<MemberName, DeclaredType>;
  /** Most methods matter only to pointcuts, so each is worked out when it is asked for. */
  readonly methodOf?: (name: MemberName, isStatic: boolean) => DeclaredMethod | undefined;
  /** The fields that `@ConfigurationProperties` binds. */
  readonly settings?: ReadonlyMap<MemberName, DeclaredType>;
}

// This is global, because a package's index declares its types to the package's own copy of Beanery.
const known = globalState('declared-types.v1', () => ({
  /** The keys are prototypes, which a class shares with a proxy or a function that a decorator has put in its place. */
  declarations: new WeakMap<object, Declaration>(),
  /** While this is false, a class costs no lookup. */
  isAnyDeclared: false,
}));
const { declarations } = known;

/**
 * Holds the types that a typed index has declared. They are preferred to the emitted ones. A member is looked up for
 * the bean's own class, because a generic superclass gives it another type in each subclass.
 */
export const declaredTypes = {
  /** Two indexes may both know a class, and the one that merely mentions it must not erase its members. */
  declare(type: Class, declaration: Declaration): void {
    declarations.set(type.prototype, { ...declarations.get(type.prototype), ...declaration });
    known.isAnyDeclared = true;
    // This discards what has been worked out from the class so far.
    recordFor(type);
  },

  of(type: Class): Declaration | undefined {
    return known.isAnyDeclared ? declarations.get(type.prototype) : undefined;
  },

  ofConstructor(type: Class, owner: Class): readonly DeclaredType[] | undefined {
    return nearest(type, owner, ({ parameters }) => parameters);
  },

  ofField(type: Class, owner: Class, name: MemberName): DeclaredType | undefined {
    const read = ({ fields }: Declaration): DeclaredType | undefined => fields?.get(name);
    // A subclass's #private field of the same name is another field.
    const own = typeof name === 'string' && name.startsWith('#') ? nearest(owner, owner, read) : undefined;
    return own?.key === undefined ? nearest(type, owner, read) : own;
  },

  ofMethod(type: Class, owner: Class, name: MemberName, isStatic = false): DeclaredMethod | undefined {
    return nearest(type, owner, ({ methodOf }) => methodOf?.(name, isStatic));
  },
};

/** Searches from `type` up to `owner`, the superclass that has the member. */
function nearest<T>(type: Class, owner: Class, read: (declaration: Declaration) => T | undefined): T | undefined {
  for (let each = known.isAnyDeclared && (type.prototype as object | null); each; each = Object.getPrototypeOf(each)) {
    const declaration = declarations.get(each);
    const found = declaration && read(declaration);
    if (found !== undefined || each === owner.prototype) return found;
  }
  return undefined;
}
