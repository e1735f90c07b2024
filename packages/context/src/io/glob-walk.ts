import { readdirSync, type Dirent } from 'node:fs';
import { join } from 'node:path';
import { errorCodeOf, realPathOf, statOf } from './files';
import type { Alternative } from './glob-pattern';

export type EntryKind = Pick<Dirent, 'isFile' | 'isDirectory'>;

interface Entry {
  readonly path: string;
  readonly kind: EntryKind;
}

/** Gives what matches below `root`. It follows links, but not one that leads back to a folder that the walk is inside. */
export function entriesFor(alternative: Alternative, root: string, isExcluded: (path: string) => boolean): Entry[] {
  const found: Entry[] = [];
  const visit = (path: string, kind: EntryKind | undefined, outerFolders: readonly string[]): void => {
    if (kind === undefined || isExcluded(path)) return;
    if (alternative.matches(path, kind.isDirectory())) found.push({ path, kind });
    if (kind.isDirectory() && alternative.mayHoldMatches(path)) read(path, outerFolders);
  };
  const read = (path: string, outerFolders: readonly string[]): void => {
    const folder = join(root, path);
    const real = realPathOf(folder);
    if (outerFolders.includes(real)) return;
    const folders = [...outerFolders, real];
    for (const entry of entriesOf(folder)) {
      const kind = entry.isSymbolicLink() ? statOf(join(folder, entry.name)) : entry;
      visit(path === '' ? entry.name : `${path}/${entry.name}`, kind, folders);
    }
  };
  const { base } = alternative;
  if (base === '') read(base, []);
  else visit(base, statOf(join(root, base)), []);
  return found;
}

/** A folder that was deleted during the walk is empty. */
function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch (error) {
    if (errorCodeOf(error) === 'ENOENT') return [];
    throw error;
  }
}
