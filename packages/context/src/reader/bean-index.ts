import type { Class } from '@beanery/core';
import { badArgument, exceptionFor, origins, SourceSite, type Named } from '@beanery/core/spi';
import { DefinitionSource } from './sources';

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
  /** What no scan finds but a pointcut may name: imported classes, superclasses and annotations. */
  readonly names?: readonly IndexEntry[];
}

export const INDEX_VERSION = 1;

/** Like its name, what a class's `@ComponentScan` finds in a bundle is a fact about the class, not about a context. */
const indexedScans = new WeakMap<Named, Map<string, Class[]>>();

/**
 * A source that stands in for a scan where there are no files, as in a bundle. It also gives the classes back the names
 * that a minifier took, for bean names and pointcuts. The module that `beanery index` writes calls it.
 */
export function beanIndex(index: BeanIndex): DefinitionSource {
  if (index?.version !== INDEX_VERSION) throw unknownVersion(index?.version);
  const { classes, scans = [], names = [] } = index;
  restoreNames(names);
  for (const { owner, path, classes } of scans) {
    indexedScans.set(owner, (indexedScans.get(owner) ?? new Map()).set(path, restoreNames(classes)));
  }
  const found = restoreNames(classes);
  return new DefinitionSource((host) => host.select(found));
}

/** What an index says that `owner`'s `@ComponentScan` of `path` finds. */
export function indexedScanOf(owner: Class, path: string): readonly Class[] | undefined {
  return indexedScans.get(owner)?.get(path);
}

function restoreNames(entries: readonly IndexEntry[]): Class[] {
  return entries.map(([qualifiedName, type]) => {
    if (typeof type !== 'function') {
      throw badArgument(
        `The bean index lists ${qualifiedName}, which is ${typeof type}.`,
        "run 'beanery index' again, and import the index from the entry file only.",
      );
    }
    origins.record(type, { qualifiedName });
    return type as Class;
  });
}

function unknownVersion(version: unknown): Error {
  return exceptionFor({
    code: 'index-version',
    message: `The bean index has version ${String(version)}, and this release of Beanery reads version ${INDEX_VERSION}.`,
    location: new SourceSite().location,
    fix: "upgrade Beanery, or run 'beanery index' again with this release.",
  });
}
