import type { Class } from '@beanery/core';
import { exceptionFor, origins, SourceSite, type CheckResult, type Named } from '@beanery/core/spi';
import { globalState } from '@beanery/support';
import { declareTypes } from '../bean-index/declare-types';
import { assertLoaded, type BeanIndex, type IndexEntry, type TypedBeanIndex } from '../bean-index/format';
import { checkFreshness } from '../bean-index/freshness';
import { hintsOnUnmatchedTypes, noteOwnIds } from '../bean-index/type-ids';
import { markAsLibraryClasses } from './libraries';
import { DefinitionSource } from './sources';

export type { BeanIndex, IndexEntry, TypedBeanIndex };

/** Like its name, what a class's `@ComponentScan` finds in a bundle is a fact about the class, not about a context. */
const indexedScans = globalState('indexed-scans.v1', () => new WeakMap<Named, Map<string, Class[]>>());
const indexedPackages = globalState('indexed-packages.v1', () => new Map<string, Class[]>());

/**
 * A source that stands in for a scan where there are no files, as in a bundle. It also gives the classes back the names
 * that a minifier took, for bean names and pointcuts. The module that `beanery index` writes calls it.
 */
export function beanIndex(index: BeanIndex): DefinitionSource;
/** As for version 1. The classes are then injected by their declared types, whichever compiler has built them. */
export function beanIndex(index: BeanIndex | TypedBeanIndex): DefinitionSource;
export function beanIndex(index: BeanIndex | TypedBeanIndex): DefinitionSource {
  const version: unknown = index?.version;
  if (version !== 1 && !(version === 2 && 'types' in index)) throw unknownVersion(version);
  const { classes, scans = [], starters = [], names = [] } = index;
  restoreNames(names);
  for (const { owner, path, classes } of [...scans, ...starters]) {
    const paths = owner === undefined ? indexedPackages : (indexedScans.get(owner) ?? new Map<string, Class[]>());
    paths.set(path, restoreNames(classes));
    if (owner !== undefined) indexedScans.set(owner, paths);
  }
  markAsLibraryClasses(starters.flatMap((starter) => starter.classes.map(([, type]) => type as Class)));
  const found = restoreNames(classes);
  if (index.version === 1) return new DefinitionSource((host) => host.select(found));

  const { types, sources } = index;
  declareTypes(types);
  noteOwnIds(types);
  const site = new SourceSite();
  let freshness: CheckResult | undefined;
  return new DefinitionSource((host) => {
    freshness ??= sources === undefined ? {} : checkFreshness(sources, site.file);
    host.factory.container.reporter.report({ ...freshness, hints: hintsOnUnmatchedTypes(types) });
    host.select(found);
  });
}

/** Gives what an index says that `owner`'s `@ComponentScan` of `path` finds. */
export function indexedScanOf(owner: Class, path: string): readonly Class[] | undefined {
  return indexedScans.get(owner)?.get(path);
}

export function indexedPackageScanOf(path: string): readonly Class[] | undefined {
  return indexedPackages.get(path);
}

function restoreNames(entries: readonly IndexEntry[]): Class[] {
  return entries.map(([qualifiedName, type]) => {
    assertLoaded(qualifiedName, type);
    origins.record(type, { qualifiedName });
    return type as Class;
  });
}

function unknownVersion(version: unknown): Error {
  return exceptionFor({
    code: 'index-version',
    message: `The bean index has version ${String(version)}${version === 2 ? ' but no types' : ''}, and this release of Beanery reads version 1, and version 2 with types.`,
    location: new SourceSite().location,
    fix: "upgrade Beanery, or run 'beanery index' again with this release.",
  });
}
