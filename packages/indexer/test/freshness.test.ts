import { spawn } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import ts from 'typescript';
import { application } from '../../cli/test/support';
import { until } from '../../../test/support';
import { beanery, BIN, INDEX, jsonOf, node, start, typedProject, write } from './support';

const limit = (body = 'return true;', heritage = 'implements Rule'): string =>
  `import type { Rule } from './rule.js';\n@Service() export class Limit ${heritage} { allows(): boolean { ${body} } }`;
const config = (made: string): string =>
  `export class A { a = 1 }\nexport class B { b = 1 }\n@Configuration() export class Config { @Bean() made() { return ${made}; } }`;

const APP = {
  'src/rule.ts': 'export interface Rule { allows(): boolean }',
  'src/limit.ts': limit(),
  'src/config.ts': config('new A()'),
  'src/checkout.ts': `import type { Rule } from './rule.js';\n@Service() export class Checkout { constructor(readonly rules: Rule[]) {} }`,
  'src/main.ts': `import beans from './beans.js';
    void Application.run(beans).then((context) => console.log((context.getBean('checkout') as any).rules.length));`,
};
const STARTED = { status: 0, stdout: '1\n', stderr: '' };
const GOLDEN = join(__dirname, 'golden/index-v2.ts');

/** The application, with the index that the first test shows the command to write. */
function indexed(tools?: string[]): string {
  const folder = typedProject(APP, { tools });
  cpSync(GOLDEN, join(folder, 'src/beans.ts'));
  return folder;
}

test('the index is the same in any folder and with any line ends', () => {
  const folder = typedProject({ ...APP, 'src/config.ts': APP['src/config.ts'].replaceAll('\n', '\r\n') });
  beanery(folder, INDEX);
  expect(readFileSync(join(folder, 'src/beans.ts'), 'utf8')).toBe(readFileSync(GOLDEN, 'utf8'));
});

test('an index of version 2, as it was first written, starts without TypeScript', () => {
  expect(start(indexed(['tsx']))).toEqual(STARTED);
});

test('an edited body, comment or initialiser neither stops a start nor fails --check', () => {
  const folder = indexed();
  write(folder, 'src/limit.ts', limit('return 1 < 2;'));
  expect(start(folder)).toEqual(STARTED);
  write(folder, 'src/config.ts', `// A comment.\n${config('(0, new A())')}`);
  expect(start(folder)).toEqual(STARTED);
  expect(jsonOf(folder, `${INDEX} --check`).status).toBe('current');
});

test.each([
  ['a class that no longer implements an interface', 'src/limit.ts', limit(undefined, '')],
  ['a new component', 'src/more/fraud.ts', '@Service() export class Fraud {}'],
  ['a body from which another type is inferred', 'src/config.ts', config('new B()')],
  ['an interface with a new supertype', 'src/rule.ts', 'interface Named {}\nexport interface Rule extends Named {}'],
])('%s stops the start, with what to run', (_, file, text) => {
  const folder = indexed();
  write(folder, file, text);
  const { status, stdout, stderr } = start(folder);
  expect([status, stdout]).toEqual([1, '']);
  expect(stderr).toContain(`[stale-index] The bean index is stale: the declarations in ${file} are not`);
  expect(stderr).toContain("run 'beanery index src --types --out src/beans.ts'.");
});

test('--check fails for a changed signature, and says what to run', () => {
  const folder = indexed();
  write(folder, 'src/limit.ts', limit(undefined, ''));
  expect(beanery(folder, `${INDEX} --check`)).toMatchObject({
    status: 1,
    stdout: `src/beans.ts is stale. Run: beanery ${INDEX}\n`,
  });
});

test('without TypeScript, a change is a warning and the command says what to install', () => {
  const folder = indexed(['tsx']);
  write(folder, 'src/limit.ts', limit('return false;'));
  expect(start(folder)).toEqual({ ...STARTED, stderr: expect.stringMatching(/\[unverified-index].*src\/limit.ts/) });
  expect(beanery(folder, INDEX)).toMatchObject({ status: 2, stderr: expect.stringContaining('typescript@6') });
});

test('beside TypeScript 7, the reader asks for @typescript/typescript6 and then uses it', () => {
  const folder = indexed(['tsx']);
  write(folder, 'node_modules/typescript/package.json', '{ "name": "typescript", "version": "7.1.2" }');
  expect(beanery(folder, INDEX).stderr).toContain('npm install --save-dev @typescript/typescript6');
  mkdirSync(join(folder, 'node_modules/@typescript'));
  const six = dirname(require.resolve('typescript/package.json'));
  symlinkSync(six, join(folder, 'node_modules/@typescript/typescript6'), 'junction');
  expect(jsonOf(folder, INDEX).status).toBe('current');
});

test('compiled files are compared with the source beside them', () => {
  const folder = indexed();
  const { outputText } = ts.transpileModule(readFileSync(GOLDEN, 'utf8'), {
    compilerOptions: { module: ts.ModuleKind.CommonJS },
  });
  const compiled = application({
    ...Object.fromEntries(Object.entries(APP).map(([name]) => [name, readFileSync(join(folder, name), 'utf8')])),
    'dist/beans.js': outputText,
  });
  cpSync(join(compiled, 'dist'), join(folder, 'dist'), { recursive: true });
  expect(node(folder, ['dist/main.js'])).toEqual(STARTED);
  write(folder, 'src/limit.ts', limit(undefined, ''));
  expect(node(folder, ['dist/main.js']).stderr).toMatch(/\[stale-index].*src\/beans.ts', and build again/s);
});

test('a bundle does not look at the source beside it', () => {
  const folder = indexed();
  const options = { entryPoints: ['src/main.ts'], bundle: true, minify: true, platform: 'node', outfile: 'app.js' };
  node(folder, ['-e', `require(${JSON.stringify(require.resolve('esbuild'))}).buildSync(${JSON.stringify(options)})`]);
  write(folder, 'src/limit.ts', limit(undefined, ''));
  expect(node(folder, ['app.js'])).toEqual(STARTED);
});

test('a typed index is not replaced by one without types', () => {
  expect(beanery(indexed(), 'index src --out src/beans.ts')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Add --types'),
  });
});

test('--watch follows edits, new folders, late imports and removals, and outlives a syntax error', async () => {
  const folder = indexed();
  const watcher = spawn(process.execPath, [BIN, ...INDEX.split(' '), '--watch'], { cwd: folder });
  let output = '';
  watcher.stdout.on('data', (chunk) => (output += chunk));
  const index = (): string => readFileSync(join(folder, 'src/beans.ts'), 'utf8');
  try {
    await until(() => output.includes('up to date'));
    write(folder, 'src/a/b/fraud.ts', '@Service() export class Fraud {}');
    await until(() => index().includes('a.b.Fraud'));

    write(folder, 'src/a/b/fraud.ts', '@Service() export class Fraud {');
    await until(() => output.includes('src/a/b/fraud.ts:'));
    expect(index()).toContain('a.b.Fraud');

    write(
      folder,
      'src/a/b/fraud.ts',
      `import type { Late } from './late.js';\n@Service() export class Fraud { constructor(late: Late) {} }`,
    );
    await until(() => output.includes('Late, cannot be resolved'));
    // An editor writes a draft and moves it into place.
    writeFileSync(join(folder, 'src/a/b/.draft'), 'export interface Late {}');
    renameSync(join(folder, 'src/a/b/.draft'), join(folder, 'src/a/b/late.ts'));
    await until(() => index().includes("parameters: ['Late']"));

    // A result that is inferred from another file follows that file.
    write(folder, 'src/a/made.ts', 'export const made = 1;');
    write(folder, 'src/a/barrel.ts', "export * from './made.js';");
    write(folder, 'src/a/user.ts', "import { made } from './barrel.js';\nexport class User { get() { return made; } }");
    await until(() => index().includes("get: ['number']"));
    write(folder, 'src/a/made.ts', "export const made = '';");
    await until(() => index().includes("get: ['string']"));

    rmSync(join(folder, 'src/a'), { recursive: true });
    await until(() => index() === readFileSync(GOLDEN, 'utf8'));
  } finally {
    watcher.kill();
  }
});
