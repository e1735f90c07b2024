import { basename, join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ClassPathResource, DefaultResourceLoader, FileSystemResource, UrlResource } from 'beanery';
import { failureOf, folderWith } from './support';

const folder = folderWith({
  'sql/v1/x.sql': 'one',
  'sql/v1/y.sql': 'two',
  'sql/.1/x.sql': '',
  'app (copy)/x.sql': '',
  'pages/[id]/x.sql': '',
});
const file = join(folder, 'sql/v1/x.sql');
const loader = new DefaultResourceLoader({ classPath: folder });

test.each([
  ['a path', () => new FileSystemResource(file)],
  ['a path from the working directory', () => new FileSystemResource(`file:${relative('', file)}`)],
  ['the class path', () => new ClassPathResource('/sql/v1/x.sql', { classPath: [__dirname, folder] })],
  ['a URL', () => new UrlResource(pathToFileURL(file))],
])('a resource is constructed from %s', (_, construct) => {
  const resource = construct();
  const sibling = resource.createRelative('y.sql');

  expect([resource.readText(), resource.getFile(), sibling.readText()]).toEqual(['one', file, 'two']);
  expect(sibling).toBeInstanceOf(resource.constructor);
});

test("./ and the default class path are the calling file's", () => {
  const own = `./${basename(__filename)}`;

  expect(new FileSystemResource(own).getFile()).toBe(__filename);
  expect(new DefaultResourceLoader().getResource(own).getFile()).toBe(__filename);
  expect(new ClassPathResource('package.json').getFile()).toBe(join(__dirname, '../../package.json'));
});

test('a loader gives the class that fits the location', () => {
  const classes = ['classpath:x', file, 'http://127.0.0.1/x'].map(
    (location) => loader.getResource(location).constructor,
  );

  expect(classes).toEqual([ClassPathResource, FileSystemResource, UrlResource]);
});

test.each([
  [() => new UrlResource('ftp://host/x'), 'not a valid'],
  [() => new FileSystemResource(undefined as never), 'FileSystemResource'],
  [() => new ClassPathResource('../x'), 'leads out of the class path'],
  [() => new DefaultResourceLoader({ classpath: folder } as never), 'classPath'],
])('a wrong argument is refused (%#)', (construct, cause) => {
  expect(failureOf(construct).message).toContain(cause);
});

test.each([
  ['sql/v?/x.sql', 'sql/v1/x.sql'],
  ['s?l/??/x.???', 'sql/v1/x.sql'],
  ['sql/v[0-9]/x.sql', 'sql/v1/x.sql'],
  ['sql/@(v1|v2)/?(a)x.sql', 'sql/v1/x.sql'],
  ['sql/(v1|v2)/x*', 'sql/v1/x.sql'],
  ['app (copy)/*.sql', 'app (copy)/x.sql'],
  ['* (copy)/x.sql', 'app (copy)/x.sql'],
  ['pages/[id]/*.sql', 'pages/[id]/x.sql'],
  ['*/[id]/x.sql', 'pages/[id]/x.sql'],
])('the pattern %s finds %s, on the class path and off it', (pattern, expected) => {
  const found = [`classpath:${pattern}`, `classpath*:${pattern}`, join(folder, pattern)].map((location) =>
    loader.getResources(location).map((resource) => resource.getFile()),
  );

  expect(found).toEqual(Array(3).fill([join(folder, expected)]));
});
