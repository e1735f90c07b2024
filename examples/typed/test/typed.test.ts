import { execSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

const npm = (line: string): string =>
  execSync(`npm --silent ${line} 2>&1`, { cwd: join(__dirname, '..'), encoding: 'utf8' });

test('interfaces and generics are injected under tsx, with no token and no emitted type', () => {
  expect(npm('start')).toBe(readFileSync(join(__dirname, 'report.txt'), 'utf8'));
});

test('the index is that of the source', () => {
  expect(npm('run index -- --check')).toContain('is up to date');
});
