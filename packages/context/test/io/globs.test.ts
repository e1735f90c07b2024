// The first release matched with fast-glob, so a pattern must still find what that library finds.
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { DefaultResourceLoader } from 'beanery';
import fastGlob from 'fast-glob';
import { folderWith } from './support';

const FOLDERS = ['', 'a/', 'a/a/', 'a/v1/', 'v1/', 'v1/.d/', '.d/', 'node_modules/', 'a/node_modules/'];
const NAMES = ['a.txt', 'b.xml', '.h.txt', '1.txt', '02.txt', '[id].txt', 'a+b', '{q}'];

const root = folderWith(Object.fromEntries(FOLDERS.flatMap((folder) => NAMES.map((name) => [folder + name, '']))));
symlinkSync(join(root, 'v1'), join(root, 'b'), 'junction');
symlinkSync(join(root, 'missing'), join(root, 'broken.txt'), 'junction');

const found = (pattern: string) =>
  new DefaultResourceLoader().getResources(`${root}/${pattern}`).map((resource) => resource.getFile());

test.each([
  '*',
  '**',
  '.*',
  '*/*.txt',
  '**/*.{txt,xml}',
  '**/a/*',
  '*/**/a.txt',
  '**/.d/*',
  '{a,b}/**',
  '{a/a,v1}/a.txt',
  '{a,{b,.d}}/*.xml',
  '{*,a}/*.xml',
  '{./a,v1}/*',
  '{1..3}.txt',
  '{01..03}.txt',
  '{*.txt,!a.txt}',
  '[ab]/[!a]*',
  '[[:digit:]]*',
  '*/\\[id\\].txt',
  '*/a+b',
  '*/{q}',
  '@(a|v1)/!(*.txt)',
  '(a|v1)/+(a|b).*',
])('%s finds what fast-glob finds', (pattern) => {
  const expected = fastGlob.sync(pattern, { cwd: root, ignore: ['**/node_modules/**'] }).sort();
  expect(expected).not.toEqual([]);
  expect(found(pattern)).toEqual(expected.map((path) => join(root, path)));
});

test('an alternative that names a file where a folder is needed finds nothing', () => {
  expect(found('{a.txt,v1}/*.xml')).toEqual([join(root, 'v1/b.xml')]);
});
