import { exceptionFor } from '@beanery/core/spi';

/** Bounds far above real use, so that a runaway file or value is refused before it takes the process down. */
export const LIMITS = {
  fileBytes: 10 * 1024 * 1024,
  /** Of objects, lists, placeholders and parentheses, and of values that refer to values. */
  depth: 100,
  /** Of all the keys of one file, each spelled in full. */
  keyCharacters: 100_000_000,
  /**
   * Of a key, and of a text that is searched for secrets. Once a process has compiled many regular expressions, V8 stops
   * optimising them, and a match of about four million characters overflows its stack.
   */
  matchedCharacters: 1_000_000,
  /** In one file. A lookup asks each of them. */
  documents: 1000,
  /** Reached through the aliases of one YAML file. */
  aliasedNodes: 250_000,
  /** Placeholders replaced, and characters read for them, to make one value. */
  expansionOfValue: { placeholders: 100_000, characters: 20_000_000 },
  /** The same, to make a description or a bound object. */
  expansionInAll: { placeholders: 1_000_000, characters: 100_000_000 },
} as const;

/** `excess` is the start of a sentence that ends with the limit and its unit. */
export function limitExceeded(excess: string, limit: number, unit: string, location?: string): Error {
  return exceptionFor({
    code: 'limit-exceeded',
    message: `${excess} more than ${limit.toLocaleString('en')} ${unit}.`,
    location,
    fix: 'look for something that contains or repeats itself; otherwise split it up.',
  });
}

export function checkDepth(depth: number, subject: string, location?: string): void {
  if (depth > LIMITS.depth) throw limitExceeded(`${subject} is nested`, LIMITS.depth, 'levels deep', location);
}
