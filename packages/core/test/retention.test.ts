import { execFileSync } from 'node:child_process';
import path from 'node:path';

let survivors: Record<string, { watched: number; alive: number }>;
beforeAll(() => {
  const program = path.join(__dirname, 'programs', 'retention.js');
  survivors = JSON.parse(execFileSync(process.execPath, ['--expose-gc', program], { encoding: 'utf8' }));
});

test.each([
  'decorated classes',
  'scopes of a job that starts its successor',
  'removed listeners',
  'autowired objects',
  'closed children',
])('%s are freed', (scenario) => {
  expect(survivors[scenario].watched).toBe(200);
  // The last one may still be in a register of V8's, or be the scope that is running.
  expect(survivors[scenario].alive).toBeLessThanOrEqual(2);
});
