// @lazy-part modules
import { sep } from 'node:path';
import type { Class } from '@beanery/core';
import { attributesOf, classInfo, origins, problemsOf } from '@beanery/core/spi';
import { COMPONENT_SCAN } from '../decorators/imports';
import { globOf } from '../io/glob';
import { scanTargetOf } from '../scan/installed-packages';
import { sourceFilesAt } from '../scan/source-files';
import { indexedScanOf } from './bean-index';
import type { Claim } from './claims';
import { selectionOf } from './scan-filters';

/**
 * Tells how near a scan is to the classes that it finds: the deeper its folder, the nearer. A bundle has no folders,
 * but there the scan of an inner folder lists fewer classes than the scan around it.
 */
export function depthOfScan({ scan, classes }: Claim): number {
  if (scan === undefined) return -classes.length;
  const target = scanTargetOf(scan.path, scan.callerFile);
  return (globOf(target)?.folder ?? target).split(sep).length;
}

/** Gives what the scans of a module with conditions would take from `classes`, which other scans have found. */
export function claimsInAdvance(
  module: Class,
  classes: readonly Class[],
  qualifiedNameOf: (type: Class) => string,
): Claim[] {
  return classInfo(module).declarers.flatMap((owner) =>
    attributesOf(classInfo(owner).ownAnnotations, COMPONENT_SCAN).flatMap(({ paths, site, ...options }) =>
      paths.map((path): Claim => {
        const indexed = indexedScanOf(owner, path);
        const found = indexed ?? classesWithin(path, site.file, classes);
        const taken = found.filter((type) => selectionOf(type, options, qualifiedNameOf) === 'taken');
        return {
          by: module,
          kind: 'scan',
          classes: taken,
          scan: indexed ? undefined : { path, callerFile: site.file },
        };
      }),
    ),
  );
}

/** No file is loaded, since the module may never be let in. */
function classesWithin(path: string, callerFile: string | undefined, classes: readonly Class[]): Class[] {
  try {
    const target = scanTargetOf(path, callerFile);
    const found = [...sourceFilesAt(target), ...sourceFilesAt(target, { choose: (_, compiled) => compiled })];
    const files = new Set(found.map(({ file }) => file));
    return classes.filter((type) => files.has(origins.fileOf(type) ?? ''));
  } catch (error) {
    // The scan itself reports this, if its module is ever let in.
    problemsOf(error);
    return [];
  }
}
