import { isFolder } from './folders';
import type { BeanGraph, LinkKind } from './model';
import { count } from './text';
import type { Arrow, Box, View } from './view';

export interface Colours {
  readonly fill: string;
  readonly stroke: string;
}

export interface Line {
  readonly meaning: string;
  readonly stroke: string;
  readonly pattern: 'solid' | 'dashed' | 'dotted';
}

export const INK = '#1f2328';
export const PROBLEM: Colours = { fill: '#ffe3e1', stroke: '#cf222e' };
const FOLDER: Colours = { fill: '#f1f2f4', stroke: '#59636e' };
const FOREIGN: Colours = { fill: '#ffffff', stroke: '#8c959f' };

// Red marks a problem, so no scope has a colour near it.
const SCOPES = new Map<string, Colours>([
  ['singleton', { fill: '#e3f0ff', stroke: '#2f6fc0' }],
  ['prototype', { fill: '#e0f6e4', stroke: '#2a8745' }],
  ['request', { fill: '#fff4cc', stroke: '#a37a00' }],
  ['session', { fill: '#f1e8ff', stroke: '#7b52c7' }],
]);
const CUSTOM_SCOPE: Colours = { fill: '#d9f6f5', stroke: '#11807d' };

const NEEDS: Line = { meaning: 'needs', stroke: '#6e7781', pattern: 'solid' };
const LINES: Readonly<Record<LinkKind, Line>> = {
  constructor: NEEDS,
  property: NEEDS,
  'depends-on': { meaning: 'starts after', stroke: '#6e7781', pattern: 'dotted' },
  deferred: { meaning: 'looks up on use', stroke: '#6e7781', pattern: 'dashed' },
  advice: { meaning: 'is advised by', stroke: '#a347ba', pattern: 'dashed' },
};
const CYCLE: Line = { meaning: 'cycle', stroke: PROBLEM.stroke, pattern: 'solid' };

export function coloursOf({ entry, hasProblem }: Box): Colours {
  if (hasProblem) return PROBLEM;
  if (isFolder(entry)) return FOLDER;
  return entry.bean === undefined ? FOREIGN : (SCOPES.get(entry.bean.scope) ?? CUSTOM_SCOPE);
}

export function lineOf({ kind, hasProblem }: Arrow): Line {
  return hasProblem ? CYCLE : LINES[kind];
}

/** Gives the colours that a view uses, by their meaning. */
export function keyOf({ boxes }: View): Map<string, Colours> {
  const meaningOf = ({ entry, hasProblem }: Box): string =>
    hasProblem ? 'fault' : isFolder(entry) ? 'group' : (entry.bean?.scope ?? 'of a parent');
  return new Map(boxes.map((box) => [meaningOf(box), coloursOf(box)]));
}

/** A picture has no panel that could list these problems, so it carries a note. */
export function problemNoteOf({ otherProblems }: BeanGraph): string | undefined {
  return otherProblems.length > 0 ? `${count(otherProblems.length, 'fault')} outside any bean` : undefined;
}
