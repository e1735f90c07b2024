import type { IndexedSources, IndexedType } from '@beanery/context/spi';

/** A class or an annotation of the application, and how to import it. */
export interface Exported {
  readonly qualifiedName: string;
  readonly file: string;
  readonly exportName: string;
}

/** A class or a token of a library. With neither `specifier` nor `file`, it is a global. */
export interface LibraryExport {
  readonly specifier?: string;
  /** The module's file, where the application imports it by a relative path. */
  readonly file?: string;
  readonly exportName: string;
}

/** An {@link IndexedType} whose value is still to be imported. */
export type TypeEntry = {
  -readonly [Field in keyof Omit<IndexedType, 'value' | 'from'>]: IndexedType[Field];
} & { value?: Exported; from?: LibraryExport };

/** What a scan in an installed package finds. A `package:` path needs no owner. */
export interface StarterScan {
  readonly owner?: Exported;
  readonly path: string;
  readonly classes: readonly Exported[];
}

/** An index before it is printed. With `types` it is one of version 2. */
export interface IndexContent {
  readonly classes: readonly Exported[];
  readonly scans: readonly { readonly owner: Exported; readonly path: string; readonly classes: readonly Exported[] }[];
  readonly names: readonly Exported[];
  readonly types?: ReadonlyMap<string, TypeEntry>;
  readonly sources?: Omit<IndexedSources, 'fingerprint'>;
}
