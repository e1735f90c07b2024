import { isFolder } from './folders';
import { layOut, type Layout, type Point, type Rectangle, type Size } from './layout';
import { element, type Markup } from './markup';
import { coloursOf, INK, keyOf, lineOf, type Colours, type Line } from './palette';
import { printable, shorten } from './text';
import type { Arrow, Box, View } from './view';

export interface Drawing extends Size {
  readonly markup: Markup;
}

// With a fixed-width font, a text's width is known without a browser to measure it.
export const FONT = 'ui-monospace, SFMono-Regular, Menlo, Consolas, DejaVu Sans Mono, monospace';
const CELL = 0.61;
const WIDE = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}\uff01-\uff60]/gu;
const LABEL_SIZE = 13;
export const CAPTION_SIZE = 11;
const LONGEST_LINE = 44;
const PADDING = 12;
const BOX_HEIGHT = 44;
const HEAD = 7;
const DASHES = { solid: undefined, dashed: '6 4', dotted: '2 3' };

export function widthOf(text: string, fontSize: number): number {
  return [...printable(text).replace(WIDE, '  ')].length * fontSize * CELL;
}

/** Draws the boxes and arrows as SVG. `data-box`, `data-from` and `data-to` hold indexes of the view's boxes. */
export function draw(view: View, room?: Size): Drawing & Layout {
  const layout = layOut(view, view.boxes.map(sizeOf), room);
  const markup = element(
    'g',
    { 'font-family': FONT },
    view.arrows.map((arrow) => drawArrow(arrow, layout)),
    view.boxes.map((box, index) => drawBox(box, index, layout.boxes[index])),
  );
  return { ...layout, markup };
}

/** Gives one small drawing for each of the view's colours and lines, with what it means. */
export function drawKey(view: View): Drawing[] {
  const swatches = [...keyOf(view)].map(
    ([meaning, colours]) =>
      [meaning, element('rect', { y: 2, width: 24, height: 12, rx: 3, ...paintOf(colours) })] as const,
  );
  const lines = [...new Set(view.arrows.map(lineOf))].map(
    (line) => [line.meaning, element('path', { d: 'M0 8H24', 'stroke-width': 1.5, ...strokeOf(line) })] as const,
  );
  const style = { transform: 'translate(1)', 'font-family': FONT, 'font-size': CAPTION_SIZE };
  return [...swatches, ...lines].map(([meaning, sample]) => ({
    width: Math.ceil(48 + widthOf(fitted(meaning), CAPTION_SIZE)),
    height: 16,
    markup: element('g', style, sample, element('text', { x: 30, y: 12, fill: INK }, fitted(meaning))),
  }));
}

/** The page's dark theme derives its own colours from `color`. */
function paintOf(colours: Colours): Record<string, string> {
  return { ...colours, color: colours.stroke };
}

function fitted(text: string): string {
  return shorten(printable(text), LONGEST_LINE);
}

function sizeOf({ label, caption }: Box): Size {
  const text = Math.max(widthOf(fitted(label), LABEL_SIZE), widthOf(fitted(caption), CAPTION_SIZE));
  return { width: Math.ceil(text) + 2 * PADDING, height: BOX_HEIGHT };
}

function drawBox(box: Box, index: number, { x, y, width, height }: Rectangle): Markup {
  const colours = coloursOf(box);
  const shape = { width, height, rx: 6, 'stroke-width': box.hasProblem ? 2 : 1.2, ...paintOf(colours) };
  const line = { x: x + PADDING, fill: INK };
  return element(
    'g',
    { class: 'box', 'data-box': index },
    element('title', {}, box.label),
    isFolder(box.entry) && element('rect', { x: x + 4, y: y + 4, ...shape }),
    element('rect', { x, y, ...shape }),
    element('text', { ...line, y: y + 19, 'font-size': LABEL_SIZE, 'font-weight': 600 }, fitted(box.label)),
    element('text', { ...line, y: y + 35, 'font-size': CAPTION_SIZE, opacity: 0.7 }, fitted(box.caption)),
  );
}

function drawArrow(arrow: Arrow, { boxes, routes }: Layout): Markup {
  const line = lineOf(arrow);
  const route = routes.get(arrow);
  const via = route?.slice(1, -1) ?? [];
  // Two adjacent boxes that need each other are joined directly, or their arrows might cross.
  const isMutual =
    via.length === 1 && [...routes.keys()].some(({ from, to }) => from === arrow.to && to === arrow.from);
  const { d, tip, direction } = curveOf(boxes[arrow.from], boxes[arrow.to], isMutual ? [] : via);
  const thickness = Math.min(4, (arrow.hasProblem ? 2 : 1.2) + Math.log2(arrow.weight) / 3);
  const isFaint = route === undefined && arrow.from !== arrow.to && !arrow.hasProblem;
  return element(
    'g',
    {
      class: isFaint ? 'arrow faint' : 'arrow',
      'data-from': arrow.from,
      'data-to': arrow.to,
      opacity: isFaint ? 0.2 : 1,
    },
    element('path', { d, fill: 'none', 'stroke-width': thickness, ...strokeOf(line) }),
    element('path', { d: `M${at(tip)}l${-direction * HEAD} -4v8z`, fill: line.stroke }),
  );
}

/** Gives a curve that is level at its ends and at each point on the way. */
function curveOf(from: Rectangle, to: Rectangle, via: readonly Point[]): { d: string; tip: Point; direction: number } {
  if (from === to) {
    const tip = { x: to.x + to.width, y: to.y + 32 };
    return { d: `M${at({ ...tip, y: to.y + 12 })}c28 0 28 20 ${HEAD} 20`, tip, direction: -1 };
  }
  const direction = to.x + to.width / 2 >= from.x + from.width / 2 ? 1 : -1;
  // An arrow that runs backwards meets a box lower down, so that the two of a cycle stay apart.
  const level = direction > 0 ? BOX_HEIGHT / 2 : BOX_HEIGHT - 10;
  const start = { x: from.x + (direction > 0 ? from.width : 0), y: from.y + level };
  const tip = { x: to.x + (direction > 0 ? 0 : to.width), y: to.y + level };
  const points = [start, ...via, { x: tip.x - direction * HEAD, y: tip.y }];
  const bends = points.slice(1).map((end, index) => {
    const x = (points[index].x + end.x) / 2;
    return `C${at({ x, y: points[index].y })} ${at({ x, y: end.y })} ${at(end)}`;
  });
  return { d: `M${at(start)}${bends.join('')}`, tip, direction };
}

function strokeOf({ stroke, pattern }: Line): Record<string, string | undefined> {
  return { stroke, 'stroke-dasharray': DASHES[pattern] };
}

function at({ x, y }: Point): string {
  return `${Math.round(x)} ${Math.round(y)}`;
}
