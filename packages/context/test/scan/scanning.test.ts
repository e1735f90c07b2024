import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { AnnotationConfigApplicationContext, BeansException, moduleOf } from 'beanery';
import { failureOf, folderWith } from '../io/support';
import * as greeter from './fixtures/app/greeter';
import { compile, component } from './programs';

const EXPLODES = "throw new Error('this file must not run');";
const js = (name: string): string => compile(component(name));

function scan(...paths: string[]): string[] {
  return new AnnotationConfigApplicationContext(...paths).getBeanDefinitionNames();
}

describe('paths', () => {
  const fixtures = join(__dirname, 'fixtures');

  test.each([
    ['relative to the calling file', './fixtures/app'],
    ['with a trailing slash', '../scan/fixtures/app/'],
    ['with backslashes', '.\\fixtures\\app'],
    ['relative to the working directory', 'packages/context/test/scan/fixtures/app'],
    ['absolute', join(fixtures, 'app')],
    ['a file: URL', pathToFileURL(join(fixtures, 'app')).href],
    ['a glob of files', './fixtures/app/**/*.ts'],
    ['a glob of folders', './fixtures/a*'],
  ])('a path may be %s', (_, path) => {
    expect(scan(path)).toEqual(['greeter', 'secret', 'names']);
  });

  test.each(['greeter.ts', 'greeter', 'greeter.js'])('%s names one file, like an import', (name) => {
    const folder = folderWith({ 'greeter.js': js('Greeter'), 'other.js': js('Other') });

    expect(scan(join(folder, name))).toEqual(['greeter']);
  });

  test.each(['my app', '[id]', 'app (copy)', '{a,b}', '!app', '100%#é'])('a folder may be called %s', (name) => {
    const folder = folderWith({ [`${name}/deep/clock.js`]: js('Clock'), 'i/decoy.js': js('Decoy') });

    expect(scan(join(folder, name))).toEqual(['clock']);
    expect(scan(join(folder, name, '**/*.js'))).toEqual(['clock']);
    expect(scan(pathToFileURL(join(folder, name)).href)).toEqual(['clock']);
  });

  test.each(['', '**/*.js'])('links are followed, once, even in a loop (%s)', (pattern) => {
    const folder = folderWith({ 'app/clock.js': js('Clock'), 'shared/mailer.js': js('Mailer') });
    symlinkSync(join(folder, 'shared'), join(folder, 'app/shared'), 'junction');
    symlinkSync(join(folder, 'app'), join(folder, 'app/loop'), 'junction');
    symlinkSync(join(folder, 'app/clock.js'), join(folder, 'app/same.js'));
    symlinkSync(join(folder, 'gone'), join(folder, 'app/broken.js'));

    expect(scan(join(folder, 'app', pattern))).toEqual(['clock', 'mailer']);
  });

  test('a missing folder is named, with the other reading of the path', () => {
    const [problem] = failureOf(() => scan('fixtures/app')).problems;

    expect(problem.code).toBe('empty-scan');
    expect(problem.message).toContain(`${join(process.cwd(), 'fixtures/app')} does not exist`);
    expect(problem.fix).toContain(`write './fixtures/app' if you meant ${join(fixtures, 'app')}`);
    expect(failureOf(() => scan('./packages/core')).message).toContain("write 'packages/core'");
  });

  test('a Windows path is taken as it is', () => {
    expect(failureOf(() => scan('Q:\\app\\src')).message).toContain('found nothing: Q:\\app\\src does not exist');
  });

  test('a folder or glob with nothing to load is an error', () => {
    const folder = folderWith({ 'types.ts': 'export interface Clock {}' });

    expect(failureOf(() => scan(folder)).message).toContain('holds no file that declares a class');
    expect(failureOf(() => scan(join(folder, '*.js'))).message).toContain('matches no file');
  });
});

describe('what is skipped', () => {
  test.each(['', '**/*'])('declarations, maps, tests and dependencies never run (%s)', (pattern) => {
    const skipped = [
      ...['a.d.ts', 'a.d.mts', 'a.js.map', 'a.json', 'a.test.ts', 'a.spec.js', 'a.e2e-spec.ts', '._a.js'],
      ...['__tests__/a.js', 'x/__mocks__/a.js', 'node_modules/a/a.js', '.cache/a.js', 'test/a.js'],
    ];
    const folder = folderWith({
      ...Object.fromEntries(skipped.map((name) => [name, `class A {} ${EXPLODES}`])),
      'package.json': '{}',
      'exams/test/grader.js': js('Grader'),
      'latest.js': js('Latest'),
    });

    expect(scan(join(folder, pattern))).toEqual(['grader', 'latest']);
  });

  test.each([
    ['no class at all', ''],
    ['a line comment', '// class Seed {}'],
    ['a block comment', '/*\nexport class Seed {}\n*/'],
    ['strings', `'class A {}', "it's class B {}";`],
    ['a template', '`\nclass A { ${`class B {`} class C {}`;'],
    ['a regular expression', 'const pattern = /class A {}/;'],
    ['properties', 'const row = { class: 1, subclass: 2 }; row.class\nrow;'],
  ])('a script that has "class" only in %s does not run', (_, code) => {
    expect(scan(folderWith({ 'seed.js': `${code}\n${EXPLODES}`, 'clock.js': js('Clock') }))).toEqual(['clock']);
  });

  test.each([
    ['a quote in a regular expression', 'const quotes = /[\'"`]/;'],
    ['a comment opener in a regular expression', 'const slashes = /\\/*/;'],
    ['a comment opener in a string', 'const glob = "src/*";'],
    ['a regular expression that looks like a division', "if (this) /'/.test('');"],
    ['divisions', 'const half = 4 / 2, third = 9 / 3;'],
    ['nested templates', 'const text = `a ${{ b: `}` }.b} \\` c`;'],
  ])('a class is found after %s', (_, code) => {
    expect(scan(folderWith({ 'clock.js': `${code} ${js('Clock')} /* \` */` }))).toEqual(['clock']);
  });

  test('of x.ts and x.js, the one that an import gets is loaded', () => {
    const folder = folderWith({ 'clock.ts': component('Clock'), 'clock.js': js('Clock') });
    const context = new AnnotationConfigApplicationContext(folder);

    expect(context.getBeanDefinitionNames()).toEqual(['clock']);
    expect(context.getType('clock')).toBe(require(join(folder, 'clock')).Clock);
  });
});

describe('what is registered', () => {
  test('a component that its file does not export, also when the file was loaded before', () => {
    const context = new AnnotationConfigApplicationContext('./fixtures/app');

    expect(context.getBean(greeter.Greeter).greet()).toBe('Hello, Ada');
    expect(context.containsBean('secret')).toBe(true);
  });

  test('default exports and module.exports', () => {
    const folder = folderWith({
      'a.js': compile("import { Component } from 'beanery'; @Component('a') export default class {}"),
      'b.cjs': "class B {} require('beanery').Component()(B); module.exports = B;",
    });

    expect(scan(folder)).toEqual(['a', 'b']);
  });

  test('a class once, however many files export it, and not at all if it is declared elsewhere', () => {
    const folder = folderWith({
      'outside.js': js('Outside'),
      'app/a-barrel.js': compile("export * from './clock'; export * from '../outside'; export class Helper {}"),
      'app/clock.js': js('Clock'),
    });

    expect(scan(join(folder, 'app'), join(folder, 'app/*.js'))).toEqual(['clock']);
  });

  test('unexported components that share a class name', () => {
    const source = `import { Component } from 'beanery';
      for (const name of ['left', 'right']) { @Component(name) class Hand {} }`;

    expect(scan(folderWith({ 'hands.js': compile(source) }))).toEqual(['left', 'right']);
  });

  test('only the current classes of a module that was reloaded', async () => {
    const folder = folderWith({ 'clock.js': compile(`${component('Clock')} @Component() class Hidden {}`) });
    const before = new AnnotationConfigApplicationContext(folder);
    let reloaded: any;
    jest.isolateModules(() => (reloaded = require(join(folder, 'clock.js'))));
    const after = await AnnotationConfigApplicationContext.create(folder, { importModule: async () => reloaded });

    expect(after.getBeanDefinitionNames()).toEqual(['clock', 'hidden']);
    expect(after.getType('clock')).toBe(reloaded.Clock);
    expect(after.getType('hidden')).not.toBe(before.getType('hidden'));
  });

  test('the components of a namespace given to moduleOf', () => {
    const context = new AnnotationConfigApplicationContext(moduleOf(require('./fixtures/app/people/names')));

    expect(context.getBeanDefinitionNames()).toEqual(['names']);
  });
});

test('a module that throws is named with its line, and its error is the cause', () => {
  const folder = folderWith({ 'pool.js': "class Pool {}\nthrow new RangeError('no database');" });
  const error = failureOf(() => scan(folder));

  expect(error).toBeInstanceOf(BeansException);
  expect(error.problems).toMatchObject([{ code: 'module-failed', location: `${join(folder, 'pool.js')}:2` }]);
  expect(error.cause).toEqual(new RangeError('no database'));
});

test('importModule loads every file, so refresh() cannot be used with it', async () => {
  const folder = folderWith({ 'clock.js': js('Clock') });
  const loaded: string[] = [];
  const importModule = async (file: string): Promise<unknown> => (loaded.push(file), require(file));

  expect(failureOf(() => new AnnotationConfigApplicationContext(folder, { importModule })).message).toMatch(
    /needs waiting.*refreshAsync/s,
  );
  const context = await AnnotationConfigApplicationContext.create(folder, { importModule });

  expect(context.getBeanDefinitionNames()).toEqual(['clock']);
  expect(loaded).toEqual([join(folder, 'clock.js')]);
});
