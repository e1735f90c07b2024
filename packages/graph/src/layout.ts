import { Graph, layout, Point, type EdgeLabel, type GraphLabel, type NodeLabel } from '@dagrejs/dagre';
import type { Arrow, View } from './view';

export type { Point };

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** `x` and `y` are its top left corner. */
export type Rectangle = Point & Size;

export interface Layout extends Size {
  readonly boxes: readonly Rectangle[];
  /** An arrow without a route had no say in the layout, and may cross boxes. */
  readonly routes: ReadonlyMap<Arrow, readonly Point[]>;
}

// The time and the room that a layout takes grow with its arrows, and folders may all depend on each other.
const ROUTES_FOR_A_BOX = 2;
const FEW_ARROWS = 25;
/** With this few boxes, their arrows are worth names that are somewhat harder to read. */
const FEW_BOXES = { count: 25, extraRoom: 1.5 };
const GAP = 18;
const SHAPE_OF_A_SCREEN = 1.5;

/**
 * Dependents stand to the left of what they need. Boxes that would not fit in `room` that way stand in rows instead,
 * so that their names can be read.
 */
export function layOut({ arrows, needsColumns }: View, sizes: readonly Size[], room?: Size): Layout {
  const routed = arrows
    .filter(
      ({ from, to, isAside, hasProblem }) => from !== to && (!isAside || hasProblem || arrows.length <= FEW_ARROWS),
    )
    .sort((left, right) => importanceOf(right) - importanceOf(left))
    .slice(0, FEW_ARROWS + ROUTES_FOR_A_BOX * sizes.length);
  const layered = arrange(sizes, routed);
  const extra = sizes.length <= FEW_BOXES.count ? FEW_BOXES.extraRoom : 1;
  const fits = room === undefined || (layered.width <= extra * room.width && layered.height <= extra * room.height);
  if (fits || needsColumns) return layered;
  const boxes = rowsOf(sizes, 0, 0, room.width / room.height);
  return { ...extentOf(boxes), boxes, routes: new Map() };
}

/** Boxes without a routed arrow fill rows underneath the others. */
function arrange(sizes: readonly Size[], routed: readonly Arrow[]): Layout {
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>();
  graph.setGraph({ rankdir: 'LR', nodesep: GAP, edgesep: 6, ranksep: 70 });
  for (const { from, to } of routed) {
    for (const box of [from, to]) graph.setNode(String(box), { ...sizes[box] });
    graph.setEdge(String(from), String(to), {});
  }
  if (routed.length > 0) layout(graph);

  const { width = 0, height = 0 } = graph.graph();
  const loose = sizes.filter((_, box) => !graph.hasNode(String(box)));
  const inRows = rowsOf(loose, width, height > 0 ? height + 2 * GAP : 0).values();
  const boxes = sizes.map((size, box): Rectangle => {
    if (!graph.hasNode(String(box))) return inRows.next().value as Rectangle;
    const { x = 0, y = 0 } = graph.node(String(box));
    return { x: x - size.width / 2, y: y - size.height / 2, ...size };
  });
  return {
    ...extentOf([...boxes, { x: 0, y: 0, width, height }]),
    boxes,
    routes: new Map(routed.map((arrow) => [arrow, graph.edge(String(arrow.from), String(arrow.to)).points ?? []])),
  };
}

function extentOf(boxes: readonly Rectangle[]): Size {
  return {
    width: Math.max(0, ...boxes.map((box) => box.x + box.width)),
    height: Math.max(0, ...boxes.map((box) => box.y + box.height)),
  };
}

function importanceOf({ hasProblem, kind, weight }: Arrow): number {
  if (hasProblem) return Number.MAX_SAFE_INTEGER;
  return kind === 'advice' ? 0 : weight;
}

/** `shape` is the ratio of width to height that the rows should come close to. */
function rowsOf(sizes: readonly Size[], leastWidth: number, top: number, shape = SHAPE_OF_A_SCREEN): Rectangle[] {
  const width = Math.max(0, ...sizes.map(({ width }) => width)) + GAP;
  const height = Math.max(0, ...sizes.map(({ height }) => height)) + GAP;
  const evenly = Math.max(1, Math.round(Math.sqrt((sizes.length * shape * height) / width)));
  const columns = Math.max(evenly, Math.floor(leastWidth / width));
  return sizes.map((size, index) => ({
    x: (index % columns) * width,
    y: top + Math.floor(index / columns) * height,
    ...size,
  }));
}
