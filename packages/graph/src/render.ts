import type { FactoryDescription, Problem } from '@beanery/core';
import { assertKnownOptions, badArgument } from '@beanery/core/spi';
import { nearestNames } from '@beanery/support';
import { folderTreeOf } from './folders';
import { dotOf } from './formats/dot';
import { pageOf } from './formats/html';
import { mermaidOf } from './formats/mermaid';
import { svgDocumentOf } from './formats/svg';
import { BeanGraph, type GraphData } from './model';
import { folderView, neighbourhoodView, type Focus, type View } from './view';

/** An interactive page, a picture, a Graphviz file or a Mermaid flowchart. Each is also the file's extension. */
export type GraphFormat = 'html' | 'svg' | 'dot' | 'mmd';

/** What {@link renderGraph} draws, and how. */
export interface GraphOptions {
  /** The default is `'html'`. */
  readonly format?: GraphFormat;
  readonly title?: string;
  /** The name of a bean. Only its neighbourhood is drawn; a page opens on it, and still holds every bean. */
  readonly focus?: string;
  /** How many steps the neighbourhood reaches in each direction. The default is 1. */
  readonly depth?: number;
}

// Beyond this, a layout takes seconds and nobody can follow its lines. Graphviz and Mermaid do their own.
const MOST_BOXES_IN_A_PICTURE = 300;

const RENDERERS: Readonly<Record<GraphFormat, (graph: BeanGraph, focus?: Focus) => string>> = {
  html: (graph, focus) => pageOf(graph.data, focus),
  svg: (graph, focus) => svgDocumentOf(graph, viewOf(graph, focus, MOST_BOXES_IN_A_PICTURE)),
  dot: (graph, focus) => dotOf(graph, viewOf(graph, focus, Infinity)),
  mmd: (graph, focus) => mermaidOf(graph, viewOf(graph, focus, Infinity)),
};

/**
 * Draws what `describe()` returns, as the text of a file. The description of a running context adds creation times
 * and the critical path.
 * The configuration's values are left out.
 */
export function renderGraph(
  description: FactoryDescription & { readonly warnings?: readonly Problem[]; readonly profiles?: readonly string[] },
  options: GraphOptions = {},
): string {
  assertKnownOptions('renderGraph()', options, ['format', 'title', 'focus', 'depth']);
  const { format = 'html', title = 'Beans', focus, depth = 1 } = options;
  if (![description?.beans, description?.edges, description?.problems].every(Array.isArray)) {
    throw badArgument('renderGraph() was not given a description.', 'pass context.describe().');
  }
  if (!Object.hasOwn(RENDERERS, format)) {
    throw badArgument(`renderGraph() has no format "${format}".`, `use one of: ${Object.keys(RENDERERS).join(', ')}.`);
  }
  if (!Number.isInteger(depth) || depth < 1) {
    throw badArgument(`renderGraph() cannot reach a depth of ${depth}.`, 'give a whole number from 1 up.');
  }
  const { beans, edges, skipped, problems, warnings = [], profiles = [], criticalPath = [] } = description;
  const data: GraphData = { title, profiles, beans, edges, skipped, problems, warnings, criticalPath };
  const graph = new BeanGraph(data);
  if (focus !== undefined && !graph.nodes.has(focus)) {
    const [nearest] = nearestNames(String(focus), [...graph.nodes.keys()], 1);
    throw badArgument(
      `renderGraph() finds no bean "${focus}" to focus on.`,
      nearest ? `did you mean '${nearest}'?` : 'name a bean.',
    );
  }
  return RENDERERS[format](graph, focus === undefined ? undefined : { bean: focus, depth });
}

function viewOf(graph: BeanGraph, focus: Focus | undefined, mostBoxes: number): View {
  return focus === undefined ? folderView(folderTreeOf(graph, mostBoxes)) : neighbourhoodView(graph, focus, mostBoxes);
}
