import type { MemberName } from '@beanery/support';
import type { Class } from '../api/keys';
import { declaredTypes, type DeclaredType } from './declared-types';
import { findRecord } from './store';

/**
 * Reads the types that `emitDecoratorMetadata` has recorded on one class, without those that it inherits. What a typed
 * index declares is given in their place, erased in the same way, and as the subclass `heir` has inherited it.
 */
export const emittedTypes = {
  /** Gives the parameter types of a method, or without a name those of the constructor. */
  ofParameters(owner: Class, name?: MemberName, isStatic = false, heir = owner): unknown[] | undefined {
    const declared =
      name === undefined ? ownParametersOf(owner) : declaredTypes.ofMethod(heir, owner, name, isStatic)?.parameters;
    return (
      declared?.map(({ erased }) => erased) ??
      (read('design:paramtypes', owner, name, isStatic) as unknown[] | undefined)
    );
  },

  /** Gives the type of a field or an accessor. */
  ofMember(owner: Class, name: MemberName): unknown {
    return declaredTypes.ofField(owner, owner, name)?.erased ?? read('design:type', owner, name, false);
  },

  ofResult(owner: Class, name: MemberName, isStatic = false, heir = owner): unknown {
    const declared = declaredTypes.ofMethod(heir, owner, name, isStatic);
    return declared === undefined ? read('design:returntype', owner, name, isStatic) : declared.result.erased;
  },

  /** Whether the compiler emitted types for the member. An emitted type may itself be `undefined`. */
  existFor(owner: Class, name: MemberName, isStatic = false, heir = owner): boolean {
    if (declaredTypes.ofMethod(heir, owner, name, isStatic) !== undefined) return true;
    return Reflect.hasOwnMetadata('design:type', holderOf(owner, isStatic), name);
  },
};

function ownParametersOf(owner: Class): readonly DeclaredType[] | undefined {
  const declaration = declaredTypes.of(owner);
  return declaration?.inheritsConstructor ? undefined : declaration?.parameters;
}

function read(key: string, owner: Class, name: MemberName | undefined, isStatic: boolean): unknown {
  if (name === undefined) return Reflect.getOwnMetadata(key, owner);
  return Reflect.getOwnMetadata(key, holderOf(owner, isStatic), name);
}

/** The types of a static member were emitted on the class itself, and not on a Proxy that wraps it. */
function holderOf(owner: Class, isStatic: boolean): object {
  return isStatic ? (findRecord(owner)?.aliases?.[0] ?? owner) : (owner.prototype as object);
}
