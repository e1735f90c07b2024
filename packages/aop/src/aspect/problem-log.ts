import type { ProblemDraft } from '@beanery/core';
import { nearestNames } from '@beanery/support';
import { problemAbout, problemsAt, type Origin } from '../advice/origin';

/** Collects what is wrong with a container's aspects as they are read. */
export class ProblemLog {
  readonly problems: ProblemDraft[] = [];
  readonly warnings: ProblemDraft[] = [];
  readonly hints: ProblemDraft[] = [];

  /** Gives what `read` returns. If it throws, the error is noted as a problem of what was written at `origin`. */
  attempt<T>(origin: Origin, read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      this.problems.push(...problemsAt(origin, error));
      return undefined;
    }
  }

  unknownOption(origin: Origin, name: string, known: readonly string[]): void {
    const [nearest] = nearestNames(name, known);
    const fix =
      nearest === undefined ? `remove it. The options are: ${known.join(', ')}.` : `did you mean "${nearest}"?`;
    this.warnings.push(problemAbout(origin, 'ignored-aspect-option', `has no option "${name}".`, fix));
  }
}
