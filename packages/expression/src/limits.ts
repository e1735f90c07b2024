import { UnplacedProblem } from './errors';

export const MAX_SOURCE_LENGTH = 10_000;
export const MAX_DEPTH = 100;
export const MAX_DIGITS = 10_000;
const MAX_SIZE = 1_000_000;
const MAX_STEPS = 5_000_000;
const CHARACTERS_PER_STEP = 10;

export function exceeded(what: string, limit: number, unit: string): UnplacedProblem {
  const reason = `${what} is beyond the limit of ${limit.toLocaleString('en-US')} ${unit}.`;
  return new UnplacedProblem('expression-limit', reason, 'move the work to a method of a bean, and call that.');
}

/** For walks over values, which may contain themselves. */
export function deeper(depth: number): number {
  if (depth >= MAX_DEPTH) throw exceeded('The nesting of a value', MAX_DEPTH, 'levels');
  return depth + 1;
}

/** What one evaluation may still do. */
export class Budget {
  #steps = 0;
  #sizes: Map<unknown, number> | undefined;

  spend(steps: number): void {
    this.#steps += steps;
    if (this.#steps > MAX_STEPS) throw exceeded('The evaluation', MAX_STEPS, 'steps');
  }

  /** Pays for reading text. */
  scan(length: number): void {
    this.spend(length / CHARACTERS_PER_STEP);
  }

  /** Pays for text before it is made. */
  reserveText(length: number): void {
    if (length > MAX_SIZE) throw exceeded('The text', MAX_SIZE, 'characters');
    this.scan(length);
  }

  join(parts: readonly string[], separator = ''): string {
    this.reserveText(parts.reduce((length, part) => length + part.length + separator.length, -separator.length));
    return parts.join(separator);
  }

  /**
   * Admits a collection that the expression made. One that it holds twice counts twice: `{#this, #this}` is cheap to
   * repeat, and would hand the caller a result that takes for ever to walk.
   */
  made<Collection extends object>(collection: Collection, elements: readonly unknown[]): Collection {
    const sizes = (this.#sizes ??= new Map<unknown, number>());
    const size = elements.reduce<number>((sum, element) => sum + (sizes.get(element) ?? 1), 0);
    if (size > MAX_SIZE) throw exceeded('The collection', MAX_SIZE, 'elements');
    this.spend(elements.length);
    if (size > 1) sizes.set(collection, size);
    return collection;
  }

  list<Element>(elements: Element[]): Element[] {
    return this.made(elements, elements);
  }
}
