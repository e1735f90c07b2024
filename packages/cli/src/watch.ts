import { readdirSync, watch, type FSWatcher } from 'node:fs';
import { dirname, join } from 'node:path';
import { isFolder } from '@beanery/context/spi';
import type { TypedIndexer } from '@beanery/indexer';

/** An editor's save, or a switch of branches, is several events in quick succession. */
const SETTLING_MS = 15;
const SOURCE = /\.([cm]?[jt]sx?|json)$/;
const SKIPPED_FOLDER = /^(\.|node_modules$)/;

/**
 * Calls `update` whenever a file changes that the indexer has read or would scan. Each folder is watched by itself,
 * because on Linux Node's recursive watcher follows single files, and loses one that an editor replaces.
 */
export function watchSource(indexer: TypedIndexer, out: string, update: () => void): void {
  const watchers = new Map<string, FSWatcher>();
  let timer: NodeJS.Timeout | undefined;

  function onChange(path: string): void {
    const isFolderEvent = watchers.has(path) || isFolder(path);
    if (path === out || !(SOURCE.test(path) || isFolderEvent)) return;
    // A folder that has been removed and made again needs a new watcher.
    if (isFolderEvent) unwatch(path);
    indexer.noteChange(path);
    clearTimeout(timer);
    timer = setTimeout(() => {
      // A new folder is watched before it is read, so that no file can arrive in between.
      follow();
      update();
      follow();
    }, SETTLING_MS);
  }

  function unwatch(top: string): void {
    for (const [folder, watcher] of watchers) {
      if (folder !== top && !folder.startsWith(join(top, '/'))) continue;
      watcher.close();
      watchers.delete(folder);
    }
  }

  function follow(): void {
    const scanned = indexer.scannedPaths.map(nearestFolderOf).flatMap(foldersUnder);
    for (const folder of new Set([indexer.root, ...scanned, ...indexer.files.map(dirname)])) {
      if (watchers.has(folder) || !isFolder(folder)) continue;
      const watcher = watch(folder, (_, name) => onChange(join(folder, name ?? '')));
      watchers.set(
        folder,
        watcher.on('error', () => onChange(folder)),
      );
    }
  }

  follow();
}

/** A scanned path may be a module or a glob. */
function nearestFolderOf(path: string): string {
  return isFolder(path) ? path : nearestFolderOf(dirname(path));
}

function foldersUnder(folder: string): string[] {
  const entries = isFolder(folder) ? readdirSync(folder, { withFileTypes: true }) : [];
  const inner = entries.filter((entry) => entry.isDirectory() && !SKIPPED_FOLDER.test(entry.name));
  return [folder, ...inner.flatMap(({ name }) => foldersUnder(join(folder, name)))];
}
