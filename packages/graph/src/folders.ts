import type { BeanGraph, GraphNode } from './model';
import { groupBy, shorten } from './text';

/** A folder, a file, or a part of one that has too many entries to draw. */
export interface Folder {
  readonly label: string;
  /** The folder's or file's path, with a slash after each segment. A range has the path of what it is a part of. */
  readonly path: string;
  /** A range is an alphabetical part of a folder or a file. */
  readonly isRange?: boolean;
  /** These include the beans of its subfolders. */
  readonly beans: readonly GraphNode[];
  /** What is drawn when it is open. */
  readonly entries: readonly (Folder | GraphNode)[];
}

interface Placed {
  readonly node: GraphNode;
  /** The module, if there is one, then the folders and the file. */
  readonly path: readonly string[];
}

const LONGEST_BOUND = 16;
const alphabetically = new Intl.Collator('en', { numeric: true }).compare;

export function isFolder(entry: Folder | GraphNode): entry is Folder {
  return 'entries' in entry;
}

/** Groups the beans by their module and by where they are defined, only as far as it takes for no folder to exceed `mostEntries`. */
export function folderTreeOf({ nodes }: BeanGraph, mostEntries: number): Folder {
  const placed = [...nodes.values()].map((node) => ({ node, path: pathOf(node) }));
  return { ...folderOf(placed, 0, mostEntries), label: 'All beans' };
}

/** What is missing is put beside the first bean that needs it. */
function pathOf({ bean, isMissing, incoming }: GraphNode): string[] {
  const { module, source = '' } = (isMissing ? incoming[0].from.bean : bean) ?? {};
  const path = source
    .replace(/(:\d+)+$/, '')
    .split(/[/\\]/)
    .filter(Boolean);
  return module === undefined ? path : [module, ...path];
}

/** `members` share their first `depth` path segments, the last of which names the folder. */
function folderOf(members: readonly Placed[], depth: number, mostEntries: number): Folder {
  const beans = members.map(({ node }) => node);
  const path = members[0]?.path ?? [];
  // A folder with nothing but one subfolder is not worth a click.
  let shared = depth;
  while (shared < path.length && members.every((member) => member.path[shared] === path[shared])) shared++;
  const isModule = depth === 1 && beans.some(({ bean }) => bean?.module === path[0]);
  const label = isModule
    ? path[0]
    : path.slice(Math.max(0, depth - 1), shared).join('/') + (shared < path.length ? '/' : '');
  const folder = { label, path: path.slice(0, shared).join('/') + '/', beans };
  if (beans.length <= mostEntries) return { ...folder, entries: beans };

  const entries = [...groupBy(members, ({ path }) => path[shared])].flatMap(
    ([segment, group]): (Folder | GraphNode)[] =>
      segment === undefined || group.length === 1
        ? group.map(({ node }) => node)
        : [folderOf(group, shared + 1, mostEntries)],
  );
  entries.sort((left, right) => alphabetically(labelOf(left), labelOf(right)));
  if (depth === 0 && entries.length <= mostEntries) return { ...folder, entries: spread(entries, mostEntries) };
  return { ...folder, entries: inRanges(entries, folder.path, mostEntries) };
}

/** One bean from elsewhere, such as a library's, must not leave the whole application in a single box. */
function spread(entries: (Folder | GraphNode)[], mostEntries: number): (Folder | GraphNode)[] {
  const total = entries.flatMap(beansIn).length;
  const main = entries.filter(isFolder).find(({ beans }) => beans.length > total * 0.9);
  if (main === undefined || entries.length - 1 + main.entries.length > mostEntries) return entries;
  return [...main.entries, ...entries.filter((entry) => entry !== main)];
}

function inRanges(entries: (Folder | GraphNode)[], path: string, mostEntries: number): (Folder | GraphNode)[] {
  if (entries.length <= mostEntries) return entries;
  const parts = Math.min(mostEntries, Math.ceil(entries.length / mostEntries));
  return Array.from({ length: parts }, (_, part) => {
    const range = entries.slice(...[part, part + 1].map((bound) => Math.round((bound * entries.length) / parts)));
    const bounds = [range[0], range[range.length - 1]].map((entry) => shorten(labelOf(entry), LONGEST_BOUND));
    const beans = range.flatMap(beansIn);
    return { label: bounds.join(' – '), path, isRange: true, beans, entries: inRanges(range, path, mostEntries) };
  });
}

export function labelOf(entry: Folder | GraphNode): string {
  return isFolder(entry) ? entry.label : entry.name;
}

export function beansIn(entry: Folder | GraphNode): readonly GraphNode[] {
  return isFolder(entry) ? entry.beans : [entry];
}
