import type { QualifierValue } from './annotation-type';
import type { ObjectProvider } from './object-provider';
import type { Key } from './keys';
import type { Converted, ValueType } from './value-types';

const DESCRIPTOR = Symbol.for('beanery.dependency');

/** A key, or a function that gives it once every file has loaded. */
export type KeyReference<T = unknown> = Key<T> | (() => Key<T>);

/** What {@link optional}, {@link listOf} and their kin return. */
export interface DependencyDescriptor<T = unknown> {
  readonly shape: 'bean' | 'list' | 'set' | 'map' | 'provider' | 'value';
  /** Absent when the injection point's own type is the key. */
  readonly key?: KeyReference;
  readonly optional?: boolean;
  readonly lazy?: boolean;
  readonly qualifiers?: readonly QualifierValue[];
  readonly text?: string;
  readonly valueType?: ValueType;
  /** This only carries the injected type, and is never set. */
  readonly injectedType?: T;
}

/** Anything that `@Autowired(...)` and `inject: [...]` accept. */
export type Dependency<T = unknown> = KeyReference<T> | DependencyDescriptor<T>;

/** The type that the dependency `D` injects. A bare name has no type, and gives `ByName`. */
export type Injected<D, ByName = never> = D extends string
  ? ByName
  : D extends abstract new (...args: never) => infer Instance
    ? WithOpenTypeArguments<D, Instance>
    : D extends () => infer K
      ? Injected<K, ByName>
      : D extends DependencyDescriptor<infer T>
        ? T
        : never;

/**
 * A generic class is one key for all of its type arguments, so its bean fits a parameter with any of them, as its
 * `prototype` does. A constructor is generic if one that only gives `Instance` cannot take its place.
 */
type WithOpenTypeArguments<Type, Instance> = Pick<Type, keyof Type> &
  (new (...args: unknown[]) => Instance) extends Type
  ? Instance
  : Type extends { readonly prototype: infer Prototype extends Instance }
    ? unknown extends Prototype
      ? Instance
      : Prototype
    : Instance;

/** The arguments that an `inject` list supplies. */
export type InjectedArguments<List extends readonly unknown[]> = { -readonly [I in keyof List]: Injected<List[I]> };

export function isDependencyDescriptor(value: unknown): value is DependencyDescriptor {
  return typeof value === 'object' && value !== null && DESCRIPTOR in value;
}

const BY_TYPE: DependencyDescriptor = { shape: 'bean', key: undefined };

export function toDescriptor(dependency: Dependency | undefined): DependencyDescriptor {
  if (dependency === undefined) return BY_TYPE;
  return isDependencyDescriptor(dependency) ? dependency : { shape: 'bean', key: dependency };
}

/** Stands for a key that an import cycle has left undefined. Start-up reports it with the bean and the point. */
export const UNDEFINED_KEY = (() => undefined) as unknown as KeyReference;

/** `outer` applied to `inner`; `undefined` if each of them has a shape, as a list of providers would. */
export function nest(outer: DependencyDescriptor, inner: DependencyDescriptor): DependencyDescriptor | undefined {
  if (outer.shape !== 'bean' && inner.shape !== 'bean') return undefined;
  const nested = { ...outer, ...inner, shape: inner.shape === 'bean' ? outer.shape : inner.shape };
  return outer.qualifiers && inner.qualifiers
    ? { ...nested, qualifiers: [...inner.qualifiers, ...outer.qualifiers] }
    : nested;
}

function refine<T>(dependency: Dependency, change: Partial<DependencyDescriptor>): DependencyDescriptor<T> {
  const outer = { shape: 'bean', ...change, [DESCRIPTOR]: true } as const;
  const inner = toDescriptor(dependency ?? UNDEFINED_KEY);
  // Forms that do not nest are kept apart, like a late one, so that start-up reports them with their place.
  return (nest(outer, inner) ?? { ...outer, key: () => inner }) as DependencyDescriptor<T>;
}

/** Injects the bean, or nothing: a field keeps its initial value and a parameter gets `undefined`. */
export function optional<D extends Dependency>(dependency: D): DependencyDescriptor<Injected<D> | undefined> {
  return refine(dependency, { optional: true });
}

/** Injects the bean of that type whose name, `@Qualifier` or custom annotation is `qualifier`. */
export function qualified<D extends Dependency>(key: D, qualifier: QualifierValue): DependencyDescriptor<Injected<D>> {
  return refine(key, { qualifiers: [qualifier] });
}

/** Injects every bean of the type but the asker, by `@Order` or `getOrder()`, then by registration. */
export function listOf<D extends Dependency>(key: D): DependencyDescriptor<Injected<D>[]> {
  return refine(key, { shape: 'list' });
}

/** Injects what {@link listOf} does, as a `Set`. */
export function setOf<D extends Dependency>(key: D): DependencyDescriptor<Set<Injected<D>>> {
  return refine(key, { shape: 'set' });
}

/** Injects every bean of the type but the asker, by name, in registration order. */
export function mapOf<D extends Dependency>(key: D): DependencyDescriptor<Map<string, Injected<D>>> {
  return refine(key, { shape: 'map' });
}

/** Injects a handle that looks the bean up on each call. It may find none, so a missing bean is no start-up problem. */
export function provider<D extends Dependency>(key: D): DependencyDescriptor<ObjectProvider<Injected<D>>> {
  return refine(key, { shape: 'provider' });
}

/** Injects a stand-in that finds the bean on first use. It breaks constructor cycles. */
export function lazy<D extends Dependency>(key: D): DependencyDescriptor<Injected<D>> {
  return refine(key, { lazy: true });
}

/** Injects a configuration value, such as `'${db.port:5432}'`. Without `type`, the injection point's own type is used. */
export function value<const V extends ValueType = never>(text: string, type?: V): DependencyDescriptor<Converted<V>> {
  return { shape: 'value', text, valueType: type, [DESCRIPTOR]: true } as DependencyDescriptor<Converted<V>>;
}
