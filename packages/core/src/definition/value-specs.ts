import type { Key } from '../api/keys';
import type { ValueType } from '../api/value-types';

/** A property or argument value that is another bean. With `toParent`, only the parent factory is searched. */
export class RuntimeBeanReference {
  constructor(
    readonly beanName: Key,
    readonly toParent: boolean = false,
  ) {}
}

/** A value that is the name of another bean; validation checks that the bean exists. */
export class RuntimeBeanNameReference {
  constructor(readonly beanName: string) {}
}

/** Text whose placeholders and expressions are resolved, and which is converted to `targetType` or the property's. */
export class TypedStringValue {
  constructor(
    public value: string,
    readonly targetType?: ValueType,
  ) {}
}

/** Options of the managed collections. */
export interface ManagedCollectionOptions {
  /** Add to the collection that the parent definition gives the same property, instead of replacing it. */
  readonly merge?: boolean;
}

/** A list or set whose elements may be references, text, inner bean definitions or other collections. */
export class ManagedList {
  constructor(
    readonly elements: readonly unknown[],
    readonly options: ManagedCollectionOptions & { readonly kind?: 'list' | 'set' } = {},
  ) {}
}

/** A `Map`, or a plain object of strings, whose keys and values are resolved like a {@link ManagedList}'s elements. */
export class ManagedMap {
  constructor(
    readonly entries: readonly (readonly [unknown, unknown])[],
    readonly options: ManagedCollectionOptions & { readonly kind?: 'map' | 'properties' } = {},
  ) {}
}
