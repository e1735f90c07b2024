import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { toProblem } from '@beanery/core/spi';
import { UsageError } from './command';
import { ANSWER_FD, type Answers, type Failed, type Misused, type Request } from './probe/protocol';

const STDERR = 2;

/** Loads the application in a process of its own. What it prints there goes to standard error. */
export function askProbe<R extends Request>(request: R, args: readonly string[]): Answers[R['job']] | Failed {
  const argv = ['--enable-source-maps', join(__dirname, 'cli-probe.js'), ...args];
  const { output, status, signal, error } = spawnSync(process.execPath, argv, {
    input: JSON.stringify(request),
    stdio: ['pipe', STDERR, STDERR, 'pipe'],
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  const text = output?.[ANSWER_FD];
  if (!text) return endedEarly(error?.message ?? signal ?? `exit status ${status}`);
  const answer = JSON.parse(text) as Answers[R['job']] | Failed | Misused;
  if ('usageError' in answer) throw new UsageError(answer.usageError);
  return answer;
}

function endedEarly(how: string): Failed {
  const problem = toProblem({
    code: 'module-failed',
    message: `The process ended (${how}) while the application's modules were being loaded.`,
    fix: 'look for a module that calls process.exit() when it is imported, and move it out of the scanned path.',
  });
  return { failed: [problem] };
}
