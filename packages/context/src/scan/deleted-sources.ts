import { existsSync } from 'node:fs';
import { basename, extname, join } from 'node:path';
import type { ProblemDraft } from '@beanery/core';
import { formatLocation } from '@beanery/core/spi';
import { sourceFolderOf } from '../io/class-path';

const SOURCE_EXTENSIONS = ['.ts', '.tsx', '.mts', '.cts', '.js', '.jsx', '.mjs', '.cjs'];

/**
 * Gives a hint for each compiled file whose source is gone, since compilers do not delete what they once wrote.
 * Unless `callerFile` or one of the files has its source, this is a deployment or another layout, and nothing is known.
 */
export function hintsOnDeletedSources(files: readonly string[], callerFile: string | undefined): ProblemDraft[] {
  const compiled = files.filter((file) => sourceFolderOf(file) !== undefined);
  const orphans = compiled.filter((file) => !hasSource(file));
  const areSourcesAtHand = orphans.length < compiled.length || (callerFile !== undefined && hasSource(callerFile));
  return (areSourcesAtHand ? orphans : []).map((file) => ({
    code: 'deleted-source',
    message: `${formatLocation(file)} is scanned, but has no source in ${formatLocation(sourceFolderOf(file) as string)}.`,
    location: formatLocation(file),
    fix: 'if its source was deleted or moved, delete it too. Emptying the output folder before each build prevents this.',
  }));
}

function hasSource(file: string): boolean {
  const folder = sourceFolderOf(file);
  const stem = basename(file, extname(file));
  return folder !== undefined && SOURCE_EXTENSIONS.some((extension) => existsSync(join(folder, stem + extension)));
}
