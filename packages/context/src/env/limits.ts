import { exceptionFor } from '@beanery/core/spi';

/** These are far above real use. They refuse a runaway file or value before it takes the process down. */
export const LIMITS = {
  fileBytes: 10 * 1024 * 1024,
  /** This bounds the nesting of objects, lists, placeholders and parentheses, and chains of values or imports. */
  depth: 100,
  /** This counts all the keys of one file, each spelled in full. */
  keyCharacters: 100_000_000,
  /**
   * This bounds a key, and a text that is searched for secrets. Once a process has compiled many regular expressions,
   * V8 stops optimising them, and a match of about four million characters overflows its stack.
   */
  matchedCharacters: 1_000_000,
  /** A lookup asks each document in turn, so their number in one file is bounded. */
  documents: 1000,
  importedFiles: 1000,
  /** This counts the nodes that the aliases of one YAML file lead to. */
  aliasedNodes: 250_000,
  /** This counts the placeholders that are replaced, and the characters read for them, to make one value. */
  expansionOfValue: { placeholders: 100_000, characters: 20_000_000 },
  /** This counts the same for all the values of a description or of a bound object. */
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
