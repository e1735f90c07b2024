import { CAPTION_SIZE, draw, drawKey, FONT, widthOf, type Drawing } from '../drawing';
import { element } from '../markup';
import type { BeanGraph } from '../model';
import { PROBLEM, problemNoteOf, INK } from '../palette';
import type { View } from '../view';

const MARGIN = 24;

export function svgDocumentOf(graph: BeanGraph, view: View): string {
  const parts = [
    draw(view),
    row(drawKey(view)),
    ...note(problemNoteOf(graph), PROBLEM.stroke),
    ...note(view.remark, INK),
  ];
  const width = Math.ceil(Math.max(...parts.map(({ width }) => width))) + 2 * MARGIN;
  let height = MARGIN;
  const stacked = parts.map((part) => {
    const transform = `translate(${MARGIN} ${height})`;
    height += Math.ceil(part.height) + MARGIN;
    return element('g', { transform }, part.markup);
  });
  const picture = element(
    'svg',
    { xmlns: 'http://www.w3.org/2000/svg', width, height, viewBox: `0 0 ${width} ${height}`, role: 'img' },
    element('title', {}, graph.data.title),
    element('rect', { width, height, fill: '#ffffff' }),
    stacked,
  );
  return `${picture.source}\n`;
}

function row(parts: readonly Drawing[]): Drawing {
  let width = 0;
  const placed = parts.map((part) => {
    const transform = `translate(${width})`;
    width += part.width;
    return element('g', { transform }, part.markup);
  });
  return { width, height: Math.max(0, ...parts.map(({ height }) => height)), markup: element('g', {}, placed) };
}

function note(text: string | undefined, fill: string): Drawing[] {
  if (text === undefined) return [];
  const markup = element('text', { y: CAPTION_SIZE, fill, 'font-family': FONT, 'font-size': CAPTION_SIZE }, text);
  return [{ markup, width: widthOf(text, CAPTION_SIZE), height: CAPTION_SIZE }];
}
