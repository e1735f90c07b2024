import { beansIn, isFolder, labelOf, type Folder } from './folders';
import type { BeanGraph, GraphNode, Link, LinkKind } from './model';
import { count, duration, groupBy } from './text';

/** A bean, or a closed folder. */
export interface Box {
  readonly entry: Folder | GraphNode;
  readonly label: string;
  readonly caption: string;
  readonly hasProblem: boolean;
}

/** All the links from one box to another. The ends are indexes of boxes. */
export interface Arrow {
  readonly from: number;
  readonly to: number;
  readonly kind: LinkKind;
  readonly weight: number;
  readonly hasProblem: boolean;
  /** It joins two neighbours of the focused bean, and is not why either is shown. */
  readonly isAside?: boolean;
}

/** The part of the graph that is drawn at one time. */
export interface View {
  readonly boxes: readonly Box[];
  readonly arrows: readonly Arrow[];
  /** It says what had to be left out. */
  readonly remark?: string;
  /** The columns of a neighbourhood say what needs what, so its boxes are never put in rows to fit the window. */
  readonly needsColumns?: boolean;
}

export interface Focus {
  readonly bean: string;
  readonly depth: number;
}

const STRONGEST_FIRST: readonly LinkKind[] = ['constructor', 'property', 'depends-on', 'deferred', 'advice'];

export function folderView({ entries }: Folder): View {
  return viewOf(entries);
}

/** Of a path that is too long to draw, the beans that took longest are kept. */
export function criticalPathView({ criticalPath }: BeanGraph, mostBoxes: number): View {
  const timeOf = ({ bean }: GraphNode): number => bean?.creationTimeMs ?? 0;
  const slowest = new Set([...criticalPath].sort((left, right) => timeOf(right) - timeOf(left)).slice(0, mostBoxes));
  const left = criticalPath.length - slowest.size;
  return {
    ...viewOf(criticalPath.filter((node) => slowest.has(node))),
    remark: left > 0 ? `${count(left, 'quicker bean')} not drawn` : undefined,
  };
}

/** Shows what a bean needs and what needs it, the nearest first. */
export function neighbourhoodView(graph: BeanGraph, { bean, depth }: Focus, mostBoxes: number): View {
  const centre = graph.nodes.get(bean) as GraphNode;
  const sides = [reach(centre, depth, 'outgoing', 'to'), reach(centre, depth, 'incoming', 'from')];
  // The two sides take turns, so that a thousand dependents leave room for the dependencies.
  const steps = new Map([[centre, 0]]);
  for (let turn = 0; sides.some((side) => turn < side.length); turn++) {
    for (const [node, step] of sides.flatMap((side) => side.slice(turn, turn + 1))) {
      if (steps.size < mostBoxes && !steps.has(node)) steps.set(node, step);
    }
  }
  const { boxes, arrows } = viewOf([...steps.keys()]);
  const columns = [...steps.values()];
  const left = new Set([centre, ...sides.flat().map(([node]) => node)]).size - steps.size;
  return {
    boxes,
    needsColumns: true,
    arrows: arrows.map((arrow) => ({ ...arrow, isAside: columns[arrow.to] !== columns[arrow.from] + 1 })),
    remark: left > 0 ? `${count(left, 'more neighbour')} not drawn` : undefined,
  };
}

/** Gives each neighbour with its distance from the centre, which is negative for dependents. */
function reach(
  centre: GraphNode,
  depth: number,
  direction: 'outgoing' | 'incoming',
  end: 'to' | 'from',
): [GraphNode, number][] {
  const found = new Map([[centre, 0]]);
  let ring = [centre];
  for (let step = 1; step <= depth && ring.length > 0; step++) {
    // An aspect may advise everything, so advice is followed from the centre only.
    const links = ring.flatMap((node) => node[direction]).filter(({ kind }) => kind !== 'advice' || step === 1);
    ring = [...new Set(links.map((link) => link[end]))].filter((node) => !found.has(node));
    ring.sort((left, right) => right.problems.length - left.problems.length);
    for (const node of ring) found.set(node, end === 'to' ? step : -step);
  }
  return [...found].slice(1);
}

function viewOf(entries: readonly (Folder | GraphNode)[]): View {
  const boxOf = new Map(entries.flatMap((entry, index) => beansIn(entry).map((node) => [node, index] as const)));
  const arrows = entries.flatMap((entry, from) => {
    const links = beansIn(entry).flatMap(({ outgoing }) => outgoing);
    return [...groupBy(links, ({ to }) => boxOf.get(to))].flatMap(([to, between]) =>
      to === undefined || (to === from && isFolder(entry)) ? [] : [arrowOf(from, to, between)],
    );
  });
  return { boxes: entries.map(boxFor), arrows };
}

function arrowOf(from: number, to: number, links: readonly Link[]): Arrow {
  const kind = STRONGEST_FIRST.find((each) => links.some(({ kind }) => kind === each)) as LinkKind;
  return { from, to, kind, weight: links.length, hasProblem: links.some(({ hasProblem }) => hasProblem) };
}

function boxFor(entry: Folder | GraphNode): Box {
  const problemCount = new Set(beansIn(entry).flatMap(({ problems }) => problems)).size;
  const facts = isFolder(entry) ? [count(entry.beans.length, 'bean')] : factsOf(entry);
  const caption = [...facts, problemCount > 0 && count(problemCount, 'fault')].filter(Boolean).join(' · ');
  return { entry, label: labelOf(entry), caption, hasProblem: problemCount > 0 };
}

function factsOf({ bean, isMissing }: GraphNode): (string | false)[] {
  if (bean === undefined) return [isMissing ? 'missing' : 'of a parent'];
  const module = bean.module !== undefined && (bean.isPrivate ? `private to ${bean.module}` : bean.module);
  return [module, bean.scope, bean.lazy && 'lazy', bean.creationTimeMs !== undefined && duration(bean.creationTimeMs)];
}
