import { isFolder, labelOf, type Folder } from '../src/folders';
import type { GraphNode } from '../src/model';

/** What the page shows. It lives in the address, so that Back works and a view can be linked to. */
export interface Place {
  /** The open folders below the top one, outermost first. */
  readonly folders?: readonly Folder[];
  /** The bean whose neighbourhood is drawn instead of a folder. */
  readonly focus?: GraphNode;
  readonly depth?: number;
  /** The critical path is drawn instead of a folder. */
  readonly isCriticalPath?: boolean;
  readonly selected?: GraphNode;
  readonly search?: string;
}

/** A folder is named by its path, and a range by its first entry, so that a link survives changes to the application. */
export function addressOf({ folders = [], focus, depth, isCriticalPath, selected, search }: Place): string {
  const open = folders.at(-1);
  const ranges = folders.filter(({ isRange, path }) => isRange && path === open?.path);
  const parts = {
    view: isCriticalPath ? 'critical-path' : undefined,
    folder: open?.path,
    from: open?.isRange ? firstNameIn(open) : undefined,
    level: ranges.length > 1 ? ranges.length : undefined,
    focus: focus?.name,
    depth,
    bean: selected?.name,
    search: search || undefined,
  };
  const given = Object.entries(parts).filter(([, value]) => value !== undefined);
  return `#${new URLSearchParams(given.map(([name, value]) => [name, wellFormed(String(value))]))}`;
}

export function placeAt(address: string, nodes: ReadonlyMap<string, GraphNode>, root: Folder): Place {
  const parts = new URLSearchParams(address.slice(1));
  const nodeAt = (part: string): GraphNode | undefined =>
    parts.has(part) ? [...nodes.values()].find(({ name }) => wellFormed(name) === parts.get(part)) : undefined;
  const common = { selected: nodeAt('bean'), search: parts.get('search') ?? undefined };
  const countAt = (part: string): number => Math.max(1, Math.floor(Number(parts.get(part))) || 1);
  const focus = nodeAt('focus');
  if (focus !== undefined) return { ...common, focus, depth: countAt('depth') };
  if (parts.get('view') === 'critical-path') return { ...common, isCriticalPath: true };
  const folders = foldersTo(parts.get('folder') ?? '', root);
  const ranges = rangesWith(parts.get('from'), folders.at(-1) ?? root);
  return { ...common, folders: [...folders, ...ranges.slice(0, countAt('level'))] };
}

/** Gives the folders that lead to `path`, or as near to it as the application still has any. */
function foldersTo(path: string, from: Folder): Folder[] {
  for (const entry of from.entries.filter(isFolder)) {
    if (!path.startsWith(wellFormed(entry.path)) && !entry.isRange) continue;
    const below = foldersTo(path, entry);
    if (!entry.isRange || below.length > 0) return [entry, ...below];
  }
  return [];
}

function rangesWith(name: string | null, from: Folder): Folder[] {
  const holds = (range: Folder): boolean =>
    range.entries.some((entry) => (isRange(entry) ? holds(entry) : wellFormed(labelOf(entry)) === name));
  const range = from.entries.filter(isRange).find(holds);
  return range === undefined ? [] : [range, ...rangesWith(name, range)];
}

function firstNameIn({ entries: [first] }: Folder): string {
  return isRange(first) ? firstNameIn(first) : labelOf(first);
}

function isRange(entry: Folder | GraphNode): entry is Folder & { isRange: true } {
  return isFolder(entry) && entry.isRange === true;
}

/** An address cannot hold half of a surrogate pair. */
function wellFormed(text: string): string {
  return text.replace(/\p{Cs}/gu, (char) => `\\u${char.charCodeAt(0).toString(16)}`);
}
