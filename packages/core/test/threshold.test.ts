import { Scope } from 'beanery';
import { COMPILE_AFTER_USES } from '../src/runtime/compiler/threshold';
import { start } from './container/support';

test('a prototype in steady use leaves the interpreter', () => {
  @Scope('prototype')
  class Job {
    readonly stack = new Error().stack;
  }
  const context = start([Job]);

  const jobs = Array.from({ length: COMPILE_AFTER_USES + 1 }, () => context.getBean(Job));

  expect(jobs[0].stack).toContain('interpreter.ts');
  expect(jobs.at(-1)?.stack).not.toContain('interpreter.ts');
});
