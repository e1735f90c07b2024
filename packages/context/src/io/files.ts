import { readdirSync, realpathSync, statSync, type Stats } from 'node:fs';
import { join } from 'node:path';

/** Follows links. `undefined` for whatever cannot be reached, such as a path through a file. */
export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export function isFile(path: string): boolean {
  return statOf(path)?.isFile() ?? false;
}

export function isFolder(path: string): boolean {
  return statOf(path)?.isDirectory() ?? false;
}

/** Gives none for a folder that cannot be read. */
export function subfoldersOf(folder: string): string[] {
  try {
    return isFolder(folder)
      ? readdirSync(folder)
          .filter((name) => !name.startsWith('.'))
          .map((name) => join(folder, name))
          .filter(isFolder)
      : [];
  } catch {
    return [];
  }
}

/** `path` without links, which is how Node names a module; `path` itself if it does not exist. */
export function realPathOf(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return path;
  }
}

export function errorCodeOf(error: unknown): unknown {
  return (error as { code?: unknown } | null | undefined)?.code;
}
