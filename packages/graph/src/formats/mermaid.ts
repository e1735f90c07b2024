import type { BeanGraph } from '../model';
import { coloursOf, PROBLEM, problemNoteOf, INK, lineOf } from '../palette';
import { groupBy, printable } from '../text';
import type { View } from '../view';

export function mermaidOf(graph: BeanGraph, { boxes, arrows }: View): string {
  const note = problemNoteOf(graph);
  const nodes = [
    ...boxes.map((box, index) => ({ id: `n${index}`, lines: [box.label, box.caption], colours: coloursOf(box) })),
    ...(note === undefined ? [] : [{ id: 'faults', lines: [note], colours: PROBLEM }]),
  ];
  const classes = [...groupBy(nodes, ({ colours }) => colours)];
  const statements = [
    ...nodes.map(({ id, lines }) => `${id}("${lines.map(escape).join('<br>')}")`),
    ...arrows.map((arrow) => `n${arrow.from} ${lineOf(arrow).pattern === 'solid' ? '-->' : '-.->'} n${arrow.to}`),
    ...classes.flatMap(([{ fill, stroke }, members], index) => [
      `classDef c${index} fill:${fill},stroke:${stroke},color:${INK}`,
      `class ${members.map(({ id }) => id).join(',')} c${index}`,
    ]),
    ...[...groupBy(arrows.keys(), (index) => lineOf(arrows[index]).stroke)].map(
      ([stroke, indexes]) => `linkStyle ${indexes.join(',')} stroke:${stroke}`,
    ),
  ];
  return `flowchart LR\n${statements.map((statement) => `  ${statement}\n`).join('')}`;
}

/**
 * A label may hold Markdown, HTML, icons and formulas, so all punctuation is written as character codes. And Mermaid
 * takes any line with "direction TB" in it for that statement.
 */
function escape(text: string): string {
  return printable(text).replace(/[^A-Za-z0-9 ·]|(?<=direction) /gu, (char) => `#${char.codePointAt(0)};`);
}
