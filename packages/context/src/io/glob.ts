// @lazy-part resources
import { readdirSync, type Dirent } from 'node:fs';
import { dirname, join, resolve, sep } from 'node:path';
import type * as FastGlob from 'fast-glob';
import { isFolder, realPathOf, statOf } from './files';

/** A pattern, apart from the folder that it starts in, whose name is never read as a pattern. */
export interface Glob {
  readonly folder: string;
  readonly pattern: string;
}

/** Escapes, classes and the starts of extended globs such as `?(a)` are matched only so that they are left alone. */
const REWRITTEN = /\\.|\[[^\]/]+\]|[!+@?*]\(|\(([^()|]*)\)|\?/g;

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

/** Gives the matching files, sorted. It follows links, and wildcards pass over `node_modules` and names that start with a dot. */
export function filesMatching(glob: Glob): string[] {
  return entriesMatching(glob, { onlyFiles: true });
}

export function foldersMatching(glob: Glob): string[] {
  return entriesMatching(glob, { onlyDirectories: true });
}

function entriesMatching({ folder, pattern }: Glob, kind: FastGlob.Options): string[] {
  if (!isFolder(folder)) return [];
  const fastGlob = require('fast-glob') as typeof FastGlob;
  return fastGlob
    .sync(forFastGlob(pattern), {
      ...kind,
      cwd: folder,
      ignore: pattern.includes('node_modules') ? [] : ['**/node_modules/**'],
      fs: { readdirSync: folderReader() as unknown as FastGlob.FileSystemAdapter['readdirSync'] },
    })
    .sort()
    .map((file) => join(folder, file));
}

/**
 * fast-glob takes `v?` for the plain name of a folder, and `(copy)` for a group, which a folder of that name does not
 * match. A class of characters is a wildcard to it wherever it stands, so both are rewritten as classes.
 */
function forFastGlob(pattern: string): string {
  return pattern.replace(REWRITTEN, (token, inside: string | undefined, at: number) => {
    if (inside !== undefined) return `[(]${forFastGlob(inside)}[)]`;
    if (token !== '?') return token;
    // Like any wildcard, one at the start of a name passes over a dot.
    return at === 0 || pattern[at - 1] === '/' ? '[^.]' : '[^\u0001]';
  });
}

/** Reads folders for one walk. A link back to a folder that the walk is inside reads as empty. */
function folderReader(): (folder: string) => Dirent[] {
  const realPaths = new Map<string, string>();
  return (path) => {
    const folder = resolve(path);
    // An alternative such as `{a.txt,v1}/*` may start at a file.
    if (!isFolder(folder)) return [];
    const real = realPathOf(folder);
    for (let inner = folder; dirname(inner) !== inner; inner = dirname(inner)) {
      if (realPaths.get(dirname(inner)) === real) return [];
    }
    realPaths.set(folder, real);
    return readdirSync(folder, { withFileTypes: true });
  };
}
