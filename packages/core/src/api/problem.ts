/** One problem, or one warning, as data. */
export interface Problem {
  /** A name that never changes, such as `missing-bean`. The manual lists every code. */
  readonly code: string;
  readonly message: string;
  /** The bean that has the problem. */
  readonly bean?: string;
  /** Bean names, from one that nothing depends on down to the problem. */
  readonly path: readonly string[];
  /** `file:line`. */
  readonly location?: string;
  readonly fix: string;
  /** `path` in full: where each bean is defined and how the one before it needs it. */
  readonly steps?: readonly ProblemRow[];
  /** What almost fitted, or the candidates that fitted equally. */
  readonly nearMisses?: readonly ProblemRow[];
  /** Lines shown as they are, such as an expression with a caret under the problem. */
  readonly excerpt?: string;
  /** The error from user code or a library that lies behind it. */
  readonly cause?: unknown;
}

/** A line in one of a problem's tables. */
export interface ProblemRow {
  readonly name: string;
  readonly location?: string;
  readonly note?: string;
}

/** A problem whose path is not known yet. */
export type ProblemDraft = Omit<Problem, 'path'> & { readonly path?: readonly string[] };
