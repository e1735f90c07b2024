import type { Logger } from '../api/logger';
import type { Problem, ProblemDraft } from '../api/problem';
import { exceptionFor, toProblem } from './exceptions';
import { renderProblem } from './render';

/** What a check has found, by severity. The manual's page on errors says what each one means. */
export interface CheckResult<P = ProblemDraft> {
  readonly problems?: readonly P[];
  readonly warnings?: readonly P[];
  readonly hints?: readonly P[];
}

export function mergeResults(...results: readonly CheckResult[]): Required<CheckResult<Problem>> {
  const allOf = (severity: keyof CheckResult): Problem[] =>
    results.flatMap((result) => result[severity] ?? []).map(toProblem);
  return { problems: allOf('problems'), warnings: allOf('warnings'), hints: allOf('hints') };
}

/** Decides what becomes of a container's problems: errors are thrown, warnings are logged, and hints are kept. */
export class ProblemReporter {
  logger: Logger = console;
  isStrict = false;
  readonly #warnings = new Map<string, Problem>();
  readonly #hints = new Map<string, Problem>();

  report({ problems = [], warnings = [], hints = [] }: CheckResult): void {
    for (const hint of hints) this.hint(hint);
    const errors = this.isStrict ? [...problems, ...warnings] : problems;
    if (errors.length > 0) throw exceptionFor(errors);
    for (const warning of warnings.map(toProblem)) {
      if (this.#warnings.has(identityOf(warning))) continue;
      this.#warnings.set(identityOf(warning), warning);
      this.logger.warn(renderProblem(warning));
    }
  }

  warn(warning: ProblemDraft): void {
    this.report({ warnings: [warning] });
  }

  hint(hint: ProblemDraft): void {
    this.#hints.set(identityOf(hint), toProblem(hint));
  }

  /** Gives the warnings that have been logged, then those of `found` that have not. */
  withReportedWarnings(found: readonly Problem[]): Problem[] {
    return withNew(this.#warnings, found);
  }

  withReportedHints(found: readonly Problem[]): Problem[] {
    return withNew(this.#hints, found);
  }
}

function withNew(reported: ReadonlyMap<string, Problem>, found: readonly Problem[]): Problem[] {
  return [...reported.values(), ...found.filter((problem) => !reported.has(identityOf(problem)))];
}

/** The path is left out, because a bean may be linked more than once and reached by another path each time. */
function identityOf({ code, message }: ProblemDraft): string {
  return `${code} ${message}`;
}
