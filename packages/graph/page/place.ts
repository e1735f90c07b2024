import type { GraphNode } from '../src/model';

/** What the page shows. It lives in the address, so that Back works and a view can be linked to. */
export interface Place {
  /** Indexes of entries, from the top down to the open folder. */
  readonly folder?: readonly number[];
  /** The bean whose neighbourhood is drawn instead of a folder. */
  readonly focus?: GraphNode;
  readonly depth?: number;
  readonly selected?: GraphNode;
}

export function addressOf({ folder, focus, depth, selected }: Place): string {
  const parts = { folder: folder?.join('.'), focus: focus && idOf(focus), depth, bean: selected && idOf(selected) };
  const given = Object.entries(parts).filter(([, value]) => value !== undefined);
  return `#${new URLSearchParams(given.map(([name, value]) => [name, String(value)]))}`;
}

export function placeAt(address: string, nodes: ReadonlyMap<string, GraphNode>): Place {
  const parts = new URLSearchParams(address.slice(1));
  const nodeAt = (part: string): GraphNode | undefined =>
    parts.has(part) ? [...nodes.values()].find((node) => idOf(node) === parts.get(part)) : undefined;
  const focus = nodeAt('focus');
  const selected = nodeAt('bean');
  return focus === undefined
    ? { folder: parts.get('folder')?.match(/\d+/g)?.map(Number) ?? [], selected }
    : { focus, depth: Math.max(1, Math.floor(Number(parts.get('depth'))) || 1), selected };
}

/** An address cannot hold half of a surrogate pair. */
function idOf({ name }: GraphNode): string {
  return name.replace(/\p{Cs}/gu, (char) => `\\u${char.charCodeAt(0).toString(16)}`);
}
