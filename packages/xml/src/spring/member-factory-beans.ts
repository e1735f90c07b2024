import { exceptionFor, parsePropertyPath, readProperty } from '@beanery/core/spi';
import { nearestNames } from '@beanery/support';
import { ValueFactory } from './factory-beans';

/** What these beans need of the file that declares them. */
interface Names {
  resolveOwner(name: string): unknown;
}

/** Gives a member of `targetObject`, or a static one of the class named `targetClass`. */
export abstract class MemberFactory extends ValueFactory<unknown> {
  classes: Names | undefined = undefined;
  targetObject: object | undefined = undefined;
  targetClass = '';
  #member = '';
  #value: unknown;

  /** A shared value is made at start-up, even if nothing asks for it. */
  afterPropertiesSet(): unknown {
    if (!this.singleton) return undefined;
    const value = (this.#value = this.#make());
    return value instanceof Promise ? value : undefined;
  }

  getObject(): unknown {
    return (this.singleton ? this.#value : this.#make()) ?? null;
  }

  protected setMember(name: string): void {
    this.#member = name;
  }

  protected setStaticMember(path: string): void {
    const dot = path.lastIndexOf('.');
    [this.targetClass, this.#member] = [path.slice(0, Math.max(0, dot)), path.slice(dot + 1)];
  }

  protected abstract valueOfMember(member: unknown, owner: unknown, name: string): unknown;

  #make(): unknown {
    if (this.#member === '' || (this.targetObject === undefined && this.targetClass === '')) {
      const fix = 'name a member, and the targetObject or targetClass that has it.';
      throw exceptionFor({ code: 'bad-definition', message: `The ${this.constructor.name} has no target.`, fix });
    }
    const owner = this.targetObject ?? this.classes?.resolveOwner(this.targetClass);
    return this.valueOfMember(memberOf(owner, this.#member, this.targetClass || 'The target'), owner, this.#member);
  }
}

export class FieldRetrievingFactoryBean extends MemberFactory {
  setTargetField(name: string): void {
    this.setMember(name);
  }

  setStaticField(path: string): void {
    this.setStaticMember(path);
  }

  protected valueOfMember(field: unknown): unknown {
    return field;
  }
}

export class MethodInvokingFactoryBean extends MemberFactory {
  arguments: readonly unknown[] = [];

  setTargetMethod(name: string): void {
    this.setMember(name);
  }

  setStaticMethod(path: string): void {
    this.setStaticMember(path);
  }

  protected valueOfMember(method: unknown, owner: unknown, name: string): unknown {
    if (typeof method === 'function') return method.apply(owner, this.arguments);
    const fix = 'name a method, or use a FieldRetrievingFactoryBean.';
    throw exceptionFor({ code: 'bad-definition', message: `"${name}" is not a method.`, fix });
  }
}

/** Throws when `owner`, which an error calls `label`, has no such member. */
export function memberOf(owner: unknown, name: string, label: string): unknown {
  const holder = Object(owner) as object;
  const value = readProperty(holder, parsePropertyPath(name));
  if (value !== undefined) return value;
  const [nearest] = nearestNames(name, Object.getOwnPropertyNames(holder));
  const fix = nearest === undefined ? 'correct the name.' : `did you mean "${nearest}"?`;
  throw exceptionFor({ code: 'unknown-property', message: `${label} has no member "${name}".`, fix });
}
