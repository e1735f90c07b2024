// What `beanery index` writes. Users keep these files, so a version never changes its meaning.
import { badArgument } from '@beanery/core/spi';

/** A class, or an annotation, with the qualified name that it has in the source. */
export type IndexEntry = readonly [qualifiedName: string, type: { readonly name: string }];

/** What `beanery index` writes. Every later release reads version 1. */
export interface BeanIndex {
  readonly version: 1;
  /** What a scan of the indexed path finds, in its order. The components among them become beans. */
  readonly classes: readonly IndexEntry[];
  /** What each `@ComponentScan` finds. `owner` is the class that declares it, and `path` is as written there. */
  readonly scans?: readonly {
    readonly owner: IndexEntry[1];
    readonly path: string;
    readonly classes: readonly IndexEntry[];
  }[];
  /** What the scans of installed packages find. One without `owner` is a `package:` path, whoever scans it. */
  readonly starters?: readonly {
    readonly owner?: IndexEntry[1];
    readonly path: string;
    readonly classes: readonly IndexEntry[];
  }[];
  /** What no scan finds but a pointcut may name: imported classes, superclasses and annotations. */
  readonly names?: readonly IndexEntry[];
}

/** What `beanery index --types` writes: version 1, and the types that the source declares. */
export interface TypedBeanIndex extends Omit<BeanIndex, 'version'> {
  readonly version: 2;
  /** Each type under its text. A second type with the same text ends in ` #2`. */
  readonly types: Readonly<Record<string, IndexedType>>;
  readonly sources?: IndexedSources;
}

/** Names an entry of `types`, or one of the language's own types, where a parameter, a field or a result has it. */
export type TypeUse = string | DetailedTypeUse;

export interface DetailedTypeUse {
  readonly type: string;
  readonly shape?: 'list' | 'set' | 'map' | 'provider';
  readonly optional?: boolean;
  /** The text at this place, if it is not the type's own. */
  readonly alias?: string;
  /** True for a result that is a promise of the type. */
  readonly promise?: boolean;
}

/** The result's type, then those of the parameters. */
export type IndexedMethod = readonly [result: TypeUse, ...parameters: TypeUse[]];

export type Refusal =
  'value' | 'union' | 'intersection' | 'any' | 'anonymous' | 'open' | 'unresolved' | 'wrapper' | 'rest';

export interface IndexedType {
  /** The class, or the token that has the type's name. */
  readonly value?: unknown;
  /** A library's module and the name of an export. Its declarations may promise a value that it does not have. */
  readonly from?: readonly [module: object, name: string];
  /** Identifies the declaration of a type that has no value, so that every index gives it the same token. */
  readonly id?: string;
  readonly qualifiedName?: string;
  /** The generic type that this one instantiates with `typeArguments`. */
  readonly raw?: string;
  readonly typeArguments?: readonly unknown[];
  readonly extends?: readonly string[];
  /** The `T` of a `FactoryBean<T>`. */
  readonly product?: string;

  /** Says why the type cannot be a key. */
  readonly refusal?: Refusal;
  /** The language's own type that stands for it in a pointcut and in a conversion. */
  readonly erasure?: string;
  /** The members of an enum or of a union of literals. */
  readonly constants?: Readonly<Record<string, string | number>>;

  readonly parameters?: readonly TypeUse[];
  readonly inheritsConstructor?: boolean;
  readonly fields?: Readonly<Record<string, TypeUse>>;
  readonly methods?: Readonly<Record<string, IndexedMethod>>;
  readonly staticMethods?: Readonly<Record<string, IndexedMethod>>;
  readonly settings?: Readonly<Record<string, TypeUse>>;
}

/** What an index was made from. Every path starts from the folder of the package. */
export interface IndexedSources {
  /** A hash of the rest of the index. */
  readonly fingerprint: string;
  /** The index itself. */
  readonly index: string;
  /** The indexed path, then those that `@ComponentScan` adds. */
  readonly scanned: readonly string[];
  /** For each file, a hash of its text, a space, and a hash of its text without the bodies of its functions. */
  readonly files: Readonly<Record<string, string>>;
}

/** The erasure of `Record<string, string>`, which has a conversion of its own. */
export const PROPERTIES_ERASURE = 'Properties';

/** The argument with which the `beanery` command compares an index with the files that have changed since. */
export const RECHECK_COMMAND = 'recheck-index';

/** An import of the index is undefined if the class has gone, or if a cycle of imports leads through the index. */
export function assertLoaded(name: string, value: unknown): unknown {
  if (typeof value === 'function') return value;
  throw badArgument(
    `The bean index lists ${name}, which is ${typeof value}.`,
    "run 'beanery index' again, and import the index from the entry file only.",
  );
}
