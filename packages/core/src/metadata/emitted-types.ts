import type { MemberName } from '@beanery/support';
import type { Class } from '../api/keys';

/** Reads the types that `emitDecoratorMetadata` has recorded on one class, without those that it inherits. */
export const emittedTypes = {
  /** Gives the parameter types of a method, or without a name those of the constructor. */
  ofParameters(owner: Class, name?: MemberName, isStatic = false): unknown[] | undefined {
    return read('design:paramtypes', owner, name, isStatic) as unknown[] | undefined;
  },

  /** Gives the type of a field or an accessor. */
  ofMember(owner: Class, name: MemberName): unknown {
    return read('design:type', owner, name, false);
  },

  ofResult(owner: Class, name: MemberName, isStatic = false): unknown {
    return read('design:returntype', owner, name, isStatic);
  },

  /** Whether the compiler emitted types for the member. An emitted type may itself be `undefined`. */
  existFor(owner: Class, name: MemberName, isStatic = false): boolean {
    return Reflect.hasOwnMetadata('design:type', isStatic ? owner : (owner.prototype as object), name);
  },
};

function read(key: string, owner: Class, name: MemberName | undefined, isStatic: boolean): unknown {
  if (name === undefined) return Reflect.getOwnMetadata(key, owner);
  return Reflect.getOwnMetadata(key, isStatic ? owner : (owner.prototype as object), name);
}
