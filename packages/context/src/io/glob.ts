import { readdirSync, type Dirent } from 'node:fs';
import { dirname, join, resolve, sep } from 'node:path';
import type * as FastGlob from 'fast-glob';
import { isFolder, realPathOf, statOf } from './files';

/** A pattern, apart from the folder that it starts in, whose name is never read as a pattern. */
export interface Glob {
  readonly folder: string;
  readonly pattern: string;
}

export function hasWildcards(text: string): boolean {
  return /[*?]|\[.+\]|\{.+\}|[!+@]\(.+\)/.test(text);
}

/** Reads an absolute path as a glob. The part that exists is literal, so a folder may be called `[id]` or `a (1)`. */
export function globOf(path: string): Glob | undefined {
  let folder = path;
  while (statOf(folder) === undefined && dirname(folder) !== folder) folder = dirname(folder);
  if (!path.startsWith(folder)) return undefined;
  const pattern = path.slice(folder.length).split(sep).filter(Boolean).join('/');
  return hasWildcards(pattern) ? { folder, pattern } : undefined;
}

/** The matching files, sorted. Follows links; wildcards pass over `node_modules` and names that start with a dot. */
export function filesMatching({ folder, pattern }: Glob): string[] {
  if (!isFolder(folder)) return [];
  const fastGlob = require('fast-glob') as typeof FastGlob;
  return fastGlob
    .sync(pattern, {
      cwd: folder,
      ignore: pattern.includes('node_modules') ? [] : ['**/node_modules/**'],
      fs: { readdirSync: folderReader() as unknown as FastGlob.FileSystemAdapter['readdirSync'] },
    })
    .sort()
    .map((file) => join(folder, file));
}

/** Reads folders for one walk. A link back to a folder that the walk is inside reads as empty. */
function folderReader(): (folder: string) => Dirent[] {
  const realPaths = new Map<string, string>();
  return (path) => {
    const folder = resolve(path);
    const real = realPathOf(folder);
    for (let inner = folder; dirname(inner) !== inner; inner = dirname(inner)) {
      if (realPaths.get(dirname(inner)) === real) return [];
    }
    realPaths.set(folder, real);
    return readdirSync(folder, { withFileTypes: true });
  };
}
