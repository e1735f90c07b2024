import { existsSync } from 'node:fs';
import { basename, extname, join } from 'node:path';
import type { ProblemDraft } from '@beanery/core';
import { formatLocation } from '@beanery/core/spi';
import { sourcePlaceOf, type SourcePlace } from '../io/class-path';
import { EXTENSIONS } from './source-files';

interface Compiled extends SourcePlace {
  readonly file: string;
}

/**
 * Gives a hint for each compiled file whose source is gone, since compilers do not delete what they once wrote.
 * Unless `callerFile` or one of the files has its source, this is a deployment or another layout, and nothing is known.
 */
export function hintsOnDeletedSources(files: readonly string[], callerFile: string | undefined): ProblemDraft[] {
  const compiled = files.flatMap(placeOf);
  // A deployment is spared the search for each file.
  if (compiled.length === 0 || !existsSync(compiled[0].sourceRoot)) return [];
  const orphans = compiled.filter((each) => !hasSource(each));
  const callers = callerFile === undefined ? [] : placeOf(callerFile);
  if (orphans.length === compiled.length && !callers.some(hasSource)) return [];
  return orphans.map(({ file, sourceFolder }) => ({
    code: 'deleted-source',
    message: `${formatLocation(file)} is scanned, but has no source in ${formatLocation(sourceFolder)}.`,
    location: formatLocation(file),
    fix: 'if its source was deleted or moved, delete it too. Emptying the output folder before each build prevents this.',
  }));
}

function placeOf(file: string): Compiled[] {
  const place = sourcePlaceOf(file);
  return place === undefined ? [] : [{ file, ...place }];
}

function hasSource({ file, sourceFolder }: Compiled): boolean {
  const stem = basename(file, extname(file));
  return EXTENSIONS.some((extension) => existsSync(join(sourceFolder, stem + extension)));
}
