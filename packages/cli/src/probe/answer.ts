import { writeFileSync } from 'node:fs';
import { BeansException } from '@beanery/core';
import { toProblem } from '@beanery/core/spi';
import { messageOf } from '@beanery/support';
import { ANSWER_FD, type Answer } from './protocol';

// The function is saved here, because the application may replace it.
const exit = process.exit.bind(process);

/** Ends the probe, whatever the application's modules have left running. */
export function answer(result: Answer): never {
  writeFileSync(ANSWER_FD, JSON.stringify(result));
  return exit(0);
}

export function fail(error: unknown): never {
  if (error instanceof BeansException) {
    return answer({ failed: error.problems.map((problem) => ({ ...problem, cause: undefined })) });
  }
  const frames = String((error as Error | undefined)?.stack).match(/(?<=^ +)at .*/gm);
  const problem = toProblem({
    code: 'module-failed',
    message: `The application failed while it was being loaded: ${messageOf(error)}`,
    excerpt: frames?.slice(0, 3).join('\n'),
    fix: 'mend the code that throws.',
  });
  return answer({ failed: [problem] });
}
