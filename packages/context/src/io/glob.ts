// @lazy-part resources
import { dirname, join, sep } from 'node:path';
import { isFolder, statOf } from './files';
import { compileGlob } from './glob-pattern';
import { entriesFor, type EntryKind } from './glob-walk';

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

/** Gives the matching files, sorted. It follows links, and wildcards pass over `node_modules` and names that start with a dot. */
export function filesMatching(glob: Glob): string[] {
  return entriesMatching(glob, (kind) => kind.isFile());
}

export function foldersMatching(glob: Glob): string[] {
  return entriesMatching(glob, (kind) => kind.isDirectory());
}

function entriesMatching({ folder, pattern }: Glob, isWanted: (kind: EntryKind) => boolean): string[] {
  if (!isFolder(folder)) return [];
  const { alternatives, isExcluded } = compileGlob(pattern);
  const paths = alternatives
    .flatMap((alternative) => entriesFor(alternative, folder, isExcluded))
    .filter(({ kind }) => isWanted(kind))
    .map(({ path }) => path);
  return [...new Set(paths.sort().map((path) => join(folder, path)))];
}
