import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { folderWith } from '../../context/test/io/support';
import { beanery, jsonOf } from './support';

const textOf = (folder: string, file: string): string => readFileSync(join(folder, file), 'utf8');

test('an empty folder gets a project, and a second run changes nothing', () => {
  const folder = folderWith({});
  const { status, stdout } = beanery(folder, 'init');
  const manifest = textOf(folder, 'package.json');

  expect(status).toBe(0);
  expect(stdout).toContain('npm install <Beanery>');
  expect(Object.keys(JSON.parse(manifest).scripts)).toEqual(['index', 'dev', 'check', 'test', 'build', 'start']);
  expect(jsonOf(folder, 'init')).toEqual({ written: ['package.json'], obstacles: [] });
  expect(textOf(folder, 'package.json')).toBe(manifest);
});

test('an existing package keeps what it has, except the placeholder of npm init', () => {
  const own = {
    name: 'shop',
    scripts: { lint: 'eslint', test: 'echo "Error: no test specified" && exit 1' },
    dependencies: { beanery: 'file:../beanery', typescript: '5.9.3' },
  };
  const folder = folderWith({ 'package.json': JSON.stringify(own, undefined, '\t'), '.gitignore': 'mine\n' });

  expect(beanery(folder, 'init').stdout).not.toContain('<Beanery>');
  const manifest = JSON.parse(textOf(folder, 'package.json'));
  expect(manifest).toMatchObject({ ...own, scripts: { lint: 'eslint', test: 'vitest run' } });
  expect(manifest).not.toHaveProperty('type');
  expect(manifest.devDependencies).not.toHaveProperty('typescript');
  expect(textOf(folder, 'package.json')).toMatch(/^\{\n\t"name"/);
  expect(textOf(folder, '.gitignore')).toBe('mine\n');
});

test('everything in the way is listed, and nothing is written', () => {
  const files = {
    'package.json': '{ "scripts": { "start": "node server.js" } }',
    'tsconfig.json': '{}',
    'src/beans.ts': 'export const beans = 1;',
    test: 'a file',
  };
  const folder = folderWith(files);
  const { status, stdout } = beanery(folder, 'init');

  expect(status).toBe(1);
  expect(stdout).toContain('in the way:\n  test\n  tsconfig.json\n  src/beans.ts\n  the script "start"\n');
  expect(readdirSync(folder, { recursive: true }).sort()).toEqual(['src', ...Object.keys(files)].sort());
  for (const [file, text] of Object.entries(files)) expect(textOf(folder, file)).toBe(text);
});

test.each(['{ broken', '[]', '{ "scripts": "none" }'])('the package.json %s is refused', (text) => {
  const folder = folderWith({ 'package.json': text });

  expect(beanery(folder, 'init')).toMatchObject({ status: 2, stderr: expect.stringContaining('cannot be added to') });
  expect(readdirSync(folder)).toEqual(['package.json']);
});

test.each(['init shop', 'init --profile dev', 'init -- shop'])('"%s" is a wrong call', (line) => {
  const folder = folderWith({});

  expect(beanery(folder, line).status).toBe(2);
  expect(readdirSync(folder)).toEqual([]);
});
