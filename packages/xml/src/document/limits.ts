export const LIMITS = {
  fileBytes: 50 * 1024 * 1024,
  /** This limits the nesting of elements, and that of imports. */
  levels: 200,
  /** Files that each import the next one twice would otherwise be read for ever. */
  readsOfOneFile: 1000,
  /** Reading stops at this many problems. */
  problems: 100,
} as const;
