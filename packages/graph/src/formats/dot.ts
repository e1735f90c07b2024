import type { BeanGraph } from '../model';
import { coloursOf, PROBLEM, problemNoteOf, lineOf, type Colours } from '../palette';
import { printable } from '../text';
import type { View } from '../view';

export function dotOf(graph: BeanGraph, { boxes, arrows }: View): string {
  const note = problemNoteOf(graph);
  const statements = [
    'rankdir=LR',
    'node [shape=box, style="rounded,filled", fontname="Helvetica"]',
    ...boxes.map((box, index) => node(`n${index}`, [box.label, box.caption], coloursOf(box))),
    ...(note === undefined ? [] : [node('faults', [note], PROBLEM)]),
    ...arrows.map((arrow) => {
      const { stroke, pattern } = lineOf(arrow);
      return `n${arrow.from} -> n${arrow.to} [color="${stroke}", style=${pattern}]`;
    }),
  ];
  return `digraph "${escape(graph.data.title)}" {\n${statements.map((statement) => `  ${statement};\n`).join('')}}\n`;
}

function node(id: string, lines: readonly string[], { fill, stroke }: Colours): string {
  return `${id} [label="${lines.map(escape).join('\\n')}", fillcolor="${fill}", color="${stroke}"]`;
}

/** Graphviz reads both backslash escapes and HTML entities in a label. */
function escape(text: string): string {
  return printable(text).replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;');
}
