import type { ProblemDraft, SourcePlace } from '@beanery/core';
import { problemsOf } from '@beanery/core/spi';

/** Where advice or a pointcut was written. Messages use it. */
export interface Origin {
  /** An example is `@Around Timing.time`. */
  readonly label: string;
  readonly bean?: string;
  readonly source?: SourcePlace;
}

export function placeOf({ bean, source }: Origin): Pick<ProblemDraft, 'bean' | 'location'> {
  return { bean, location: source?.location };
}

/** `text` continues a sentence that starts with the origin's label. */
export function problemAbout(origin: Origin, code: string, text: string, fix: string): ProblemDraft {
  return { code, message: `${origin.label} ${text}`, ...placeOf(origin), fix };
}

/** Gives the problems of a `BeansException` as problems of what was written at `origin`. */
export function problemsAt(origin: Origin, error: unknown): ProblemDraft[] {
  return problemsOf(error).map((problem) => ({
    ...problem,
    ...placeOf(origin),
    path: undefined,
    message: `${origin.label}: ${problem.message}`,
  }));
}
