// The engine's own searches and normalisation take quadratic time on some text, and cannot be interrupted.
import type { Budget } from './limits';

/** With a needle no longer than this, the engine's worst case is within what a scan of the text is charged. */
const SHORT_NEEDLE = 16;
/** Sorting a run of combining marks takes about this many comparisons for the cost of one step. */
const COMPARISONS_PER_STEP = 20;

export function indexOf(text: string, needle: string, from = 0): number {
  if (needle.length <= SHORT_NEEDLE) return text.indexOf(needle, from);
  for (const at of matchesOf(needle, text, Math.max(0, from))) return at;
  return -1;
}

export function lastIndexOf(text: string, needle: string, from = Infinity): number {
  if (needle.length <= SHORT_NEEDLE) return text.lastIndexOf(needle, from);
  let last = -1;
  for (const at of matchesOf(needle, text.slice(0, Math.max(0, from) + needle.length), 0)) last = at;
  return last;
}

export function splitAt(text: string, separator: string): string[] {
  if (separator.length <= SHORT_NEEDLE) return text.split(separator);
  const parts: string[] = [];
  let done = 0;
  for (const at of matchesOf(separator, text, 0)) {
    if (at < done) continue;
    parts.push(text.slice(done, at));
    done = at + separator.length;
  }
  return [...parts, text.slice(done)];
}

/** Gives the start of every match, overlapping ones too, in linear time. This is the search of Knuth, Morris and Pratt. */
function* matchesOf(needle: string, text: string, from: number): Generator<number> {
  // For each prefix of the needle, this holds the length of the longest shorter prefix that also ends it.
  const borders = new Int32Array(needle.length);
  const advance = (matched: number, character: number): number => {
    while (matched > 0 && needle.charCodeAt(matched) !== character) matched = borders[matched - 1];
    return needle.charCodeAt(matched) === character ? matched + 1 : 0;
  };
  for (let at = 1; at < needle.length; at++) borders[at] = advance(borders[at - 1], needle.charCodeAt(at));
  for (let at = from, matched = 0; at < text.length; at++) {
    matched = advance(matched, text.charCodeAt(at));
    if (matched === needle.length) yield at + 1 - matched;
  }
}

/** Pays for putting each run of combining marks in order, which normalising or collating the text does. */
export function paidForNormalising(text: string, budget: Budget): string {
  // The two half-width sound marks are letters that decompose into combining marks.
  for (const [run] of text.matchAll(/[\p{M}\uff9e\uff9f]{2,}/gu)) budget.spend(run.length ** 2 / COMPARISONS_PER_STEP);
  return text;
}
