import type { SourcePlace } from '@beanery/core';
import { exceptionFor, problemsOf } from '@beanery/core/spi';

const ATTRIBUTE = /([^\s=]+)\s*=\s*(?:"[^"]*"|'[^']*')/g;

/** A file's text. Lines are counted only when a location is asked for. */
export class SourceText {
  #lineStarts: number[] | undefined;

  constructor(
    readonly name: string,
    readonly text: string,
  ) {}

  /** Gives the location as `file:line:column`. */
  locationAt(offset: number): string {
    const starts = (this.#lineStarts ??= [
      0,
      ...Array.from(this.text.matchAll(/\r\n?|\n/g), (match) => match.index + match[0].length),
    ]);
    let [low, high] = [0, starts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return `${this.name}:${low + 1}:${offset - starts[low] + 1}`;
  }
}

/** A start tag, or one of its attributes. Definitions keep these, and so do not hold on to the element tree. */
export class TagPlace implements SourcePlace {
  readonly #source: SourceText;
  readonly #end: number;
  readonly #attribute: string | undefined;

  /** `end` is the offset just after the tag. */
  constructor(source: SourceText, end: number, attribute?: string) {
    this.#source = source;
    this.#end = end;
    this.#attribute = attribute;
  }

  get location(): string {
    const { text } = this.#source;
    // No attribute value may hold a "<".
    const start = text.lastIndexOf('<', this.#end - 1);
    const attributes = this.#attribute === undefined ? [] : [...text.slice(start, this.#end).matchAll(ATTRIBUTE)];
    return this.#source.locationAt(start + (attributes.find(([, name]) => name === this.#attribute)?.index ?? 0));
  }
}

/** Gives `error` with `place` added to those of its problems that have none. */
export function locatedAt(place: SourcePlace | undefined, error: unknown): Error {
  return exceptionFor(problemsOf(error).map((each) => ({ ...each, location: each.location ?? place?.location })));
}

/** Runs `action`, and gives `place` to the problems that it throws or rejects with. */
export function locatingErrors<T>(place: SourcePlace | undefined, action: () => T): T {
  const rethrow = (error: unknown): never => {
    throw locatedAt(place, error);
  };
  try {
    const result = action();
    return result instanceof Promise ? (result.catch(rethrow) as T) : result;
  } catch (error) {
    return rethrow(error);
  }
}
