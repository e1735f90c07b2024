// Runs one application, with a scan, values and an aspect, on the packed package under every supported toolchain.
// docs/toolchains.md shows users the same settings. To run some rows only: node scripts/check-toolchains.mjs swc vitest
import assert from 'node:assert/strict';
import { cpSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { Consumer, fixtures, install, pack } from './consumer.mjs';
import { check, manifest, root, run, scratchFolder, writeFiles } from './support.mjs';
import { TypedConsumer } from './typed-consumer.mjs';

const OWN_TOOLS = ['@types/jest', '@types/node', 'esbuild', 'jest', 'ts-jest', 'tsx', 'typescript'];
const TOOLS = {
  ...Object.fromEntries(OWN_TOOLS.map((name) => [name, manifest.devDependencies[name]])),
  'typescript-5': 'npm:typescript@5.9.3',
  'typescript-7': 'npm:typescript@7.1.2',
  '@typescript/typescript6': '6.0.2',
  '@babel/core': '^7.29.0',
  '@babel/plugin-proposal-decorators': '^7.29.0',
  '@babel/preset-typescript': '^7.28.0',
  '@swc/cli': '0.8.2',
  '@swc/core': '1.16.31',
  'ts-node': '10.9.2',
  vite: '8.4.5',
  vitest: '4.1.12',
};

const VITEST_IMPORT = "import { expect, test } from 'vitest';";
const INDEX_IMPORT = "import beans from '../src/beans.js';";
const VITE_CONFIG = "import { beanery } from 'beanery/vite';\nexport default { plugins: [beanery()] };";

const TYPE_TESTS = path.join(root, 'packages/beanery/test/fixtures/types');

const scratch = scratchFolder();
const deployments = scratchFolder();
const installed = (file) => path.join(scratch, 'node_modules', file);

/** The compiler also gets the type tests, and must be able to write declarations for what they export. */
const tsc = (name) => (consumer) => {
  const otherMode = consumer.isLegacy ? 'standard-only.ts' : 'legacy-only.ts';
  const filter = (file) => path.basename(file) !== otherMode;
  cpSync(TYPE_TESTS, path.join(consumer.folder, 'src/type-tests'), { recursive: true, filter });
  consumer.node(installed(`${name}/bin/tsc`), '--declaration');
  consumer.expectReport('dist/main.js');
};

function tsx(consumer) {
  consumer.expectReport(installed('.bin/tsx'), 'src/main.ts');
}

function tsNode(consumer) {
  consumer.editTsconfig((tsconfig) => (tsconfig['ts-node'] = { experimentalResolver: true }));
  consumer.expectReport(installed('.bin/ts-node'), 'src/main.ts');
}

function swc(consumer) {
  compileWithSwc(consumer);
  consumer.expectReport('dist/main.js');
}

function compileWithSwc(consumer, ...flags) {
  const transform = consumer.isLegacy
    ? { legacyDecorator: true, decoratorMetadata: true }
    : { decoratorVersion: '2023-11' };
  consumer.write({
    '.swcrc': {
      jsc: { target: 'es2022', parser: { syntax: 'typescript', decorators: true }, transform },
      module: { type: consumer.type === 'module' ? 'es6' : 'commonjs' },
    },
  });
  consumer.node(installed('.bin/swc'), 'src', '--out-dir', 'dist', '--strip-leading-paths', ...flags);
}

const SCAN = "AnnotationConfigApplicationContext.create('../src/shop', '../src/config'";

/** A test that starts a context with the expression `start` and expects the report. */
function testFile(consumer, imports, start) {
  return `${imports}
    import { AnnotationConfigApplicationContext, Application } from 'beanery';
    import { report } from '../src/report.js';

    test('the application runs', async () => {
      const context = await ${start};
      expect(await report(context)).toEqual(${JSON.stringify(consumer.report)});
    });`;
}

function tsJest(consumer, test = testFile(consumer, '', `${SCAN})`)) {
  const useESM = consumer.type === 'module';
  consumer.editTsconfig(({ compilerOptions }) =>
    Object.assign(compilerOptions, { isolatedModules: true, rootDir: '.' }),
  );
  consumer.write({
    'jest.config.json': {
      preset: useESM ? 'ts-jest/presets/default-esm' : 'ts-jest',
      moduleNameMapper: { '^(\\.\\.?/.*)\\.js$': '$1' },
    },
    'test/shop.test.ts': test,
  });
  consumer.node(...(useESM ? ['--experimental-vm-modules'] : []), installed('.bin/jest'), '--no-cache');
}

function vitest(consumer) {
  const start = `${SCAN}, { importModule: (file) => import(file) })`;
  consumer.write({ 'src/shop.test.ts': testFile(consumer, VITEST_IMPORT, start) });
  consumer.node(installed('.bin/vitest'), 'run');
}

function bundle(consumer, ...flags) {
  const compiles = consumer.hasMetadata;
  cpSync(path.join(fixtures, 'bundle-main.ts'), path.join(consumer.folder, 'src/main.ts'));
  consumer.node(installed('.bin/beanery'), 'index', 'src', '--out', 'src/beans.ts');
  if (compiles) consumer.node(installed('typescript-7/bin/tsc'));
  deployBundle(consumer, compiles ? 'dist/main.js' : 'src/main.ts', ...flags);
}

/** One minified file with Beanery inside, run where there is neither a source file nor a node_modules. */
function deployBundle(consumer, entry, ...flags) {
  consumer.expectReport(deploy(consumer, entry, ...flags));
}

/** Without `--keep-names` among the flags, only the index can give classes their names back. */
function deploy(consumer, entry, ...moreFlags) {
  const deployed = path.join(deployments, path.basename(consumer.folder));
  const isModule = consumer.type === 'module';
  const outfile = path.join(deployed, isModule ? 'app.mjs' : 'app.cjs');
  const format = isModule ? ['--format=esm'] : [];
  const flags = ['--bundle', '--minify', '--platform=node', '--target=node20', `--outfile=${outfile}`, ...format];
  run(consumer.folder, installed('.bin/esbuild'), entry, ...flags, ...moreFlags);
  assert.doesNotMatch(readFileSync(outfile, 'utf8'), /class Checkout\b/, 'the minifier kept the class names');
  cpSync(path.join(consumer.folder, 'resources'), path.join(deployed, 'resources'), { recursive: true });
  writeFiles(deployed, { 'package.json': {} });
  return outfile;
}

/** The manual's recipe, for an application that also has a class which the index does not list. */
function bundleWithUnindexedClass(consumer) {
  bundle(consumer, '--keep-names');
  cpSync(path.join(fixtures, 'unindexed-main.ts'), path.join(consumer.folder, 'src/main.ts'));
  const beanName = (...flags) => consumer.node(deploy(consumer, 'src/main.ts', ...flags)).trim();
  assert.equal(beanName('--keep-names'), 'outsideTheIndex');
  assert.notEqual(beanName(), 'outsideTheIndex');
}

const BABEL = `require('@babel/core').transformFileAsync('src/locations.ts', {
  presets: ['@babel/preset-typescript'],
  plugins: [['@babel/plugin-proposal-decorators', { version: '2023-11' }]],
  sourceMaps: 'inline',
  sourceFileName: '../src/locations.ts',
}).then(({ code }) => console.log(code));`;

/** Adds a source whose marked lines each have a problem, and returns their locations. */
function addLocations(consumer) {
  const source = readFileSync(path.join(fixtures, 'locations.ts'), 'utf8');
  consumer.write({ 'src/locations.ts': source });
  return source.split('\n').flatMap((line, index) => (/\/[/*] here/.test(line) ? `src/locations.ts:${index + 1}` : []));
}

const locationsAfter = (compile) => (consumer) => {
  const expected = addLocations(consumer);
  compile(consumer);
  consumer.write({ 'print.js': "import { locations } from './dist/locations.js';\nconsole.log(locations().join());" });
  assert.deepEqual(consumer.node('--enable-source-maps', 'print.js').trim().split(','), expected);
};

const swcLocations = locationsAfter((consumer) => compileWithSwc(consumer, '--source-maps'));
const babelLocations = locationsAfter((consumer) => {
  consumer.write({ 'babel.cjs': BABEL });
  consumer.write({ 'dist/locations.js': consumer.node('babel.cjs') });
});

function vitestLocations(consumer) {
  consumer.write({
    'src/locations.test.ts': `${VITEST_IMPORT}
      import { locations } from './locations.js';
      test('the lines are right', () => expect(locations()).toEqual(${JSON.stringify(addLocations(consumer))}));`,
  });
  consumer.node(installed('.bin/vitest'), 'run');
}

/** The application's components get a copy of Beanery of their own, as a library with another version range does. */
function secondCopy(consumer) {
  consumer.node(installed('typescript-7/bin/tsc'));
  for (const folder of ['shop/orders', 'config']) {
    cpSync(installed('beanery'), path.join(consumer.folder, 'dist', folder, 'node_modules/beanery'), {
      recursive: true,
    });
  }
  consumer.expectReport('dist/main.js');
}

const withIndex = (start) => (consumer) => {
  consumer.writeIndex();
  start(consumer);
};

function typedTsc(consumer) {
  consumer.node(installed('typescript-7/bin/tsc'));
  consumer.expectReport('dist/main.js');
}

function typedJest(consumer) {
  tsJest(consumer, testFile(consumer, INDEX_IMPORT, 'Application.run(beans, { args: [] })'));
}

/** No index is written. One test scans a folder, and the other imports the index that does not exist. */
function vitePlugin(consumer) {
  consumer.write({
    'vite.config.mjs': VITE_CONFIG,
    'test/scan.test.ts': testFile(consumer, VITEST_IMPORT, "Application.run('../src', { args: [] })"),
    'test/index.test.ts': testFile(consumer, VITEST_IMPORT + INDEX_IMPORT, 'Application.run(beans, { args: [] })'),
  });
  consumer.node(installed('.bin/vitest'), 'run');
  consumer.node(installed('.bin/vite'), 'build', '--ssr', 'src/main.ts', '--minify');
  consumer.expectReport('dist/main.js');
}

/** The index is the same for every tool, so each tool runs each kind of decorator in one module format only. */
const TYPED_ROWS = [
  { name: 'tsx', run: withIndex(tsx), typescript: 'typescript-5' },
  { name: 'ts-jest', run: withIndex(typedJest) },
  { name: 'swc', run: withIndex(swc) },
  { name: 'tsc 7', run: withIndex(typedTsc), typescript: 'typescript-7' },
  { name: 'minified esbuild bundle', run: withIndex((consumer) => deployBundle(consumer, 'src/main.ts')) },
]
  .flatMap((row, index) => [
    { ...row, decorators: ['legacy'], types: [index % 2 === 0 ? 'commonjs' : 'module'] },
    { ...row, decorators: ['standard'], types: [index % 2 === 0 ? 'module' : 'commonjs'] },
  ])
  .concat({ name: 'vitest and Vite', run: vitePlugin, decorators: ['legacy'], types: ['module'] })
  .map((row) => ({ ...row, name: `typed index, ${row.name}`, Project: TypedConsumer }));

const TYPES = ['commonjs', 'module'];
const DECORATORS = ['legacy', 'standard'];

const TOOLCHAINS = [
  // Under 5.9, `module: commonjs` also selects the old resolution, which reads typesVersions instead of exports.
  { name: 'tsc 5.9', run: tsc('typescript-5'), types: ['commonjs'], module: 'commonjs' },
  { name: 'tsc 5.9', run: tsc('typescript-5'), types: ['module'] },
  { name: 'tsc 6', run: tsc('typescript') },
  { name: 'tsc 7', run: tsc('typescript-7') },
  { name: 'ts-jest', run: tsJest },
  { name: 'ts-node', run: tsNode, types: ['commonjs'] },
  { name: 'tsx', run: tsx, hasMetadata: false },
  { name: 'swc', run: swc },
  { name: 'vitest', run: vitest, decorators: ['legacy'] },
  { name: 'minified esbuild bundle', run: bundle, hasMetadata: false },
  { name: 'minified esbuild bundle of compiled files', run: bundle, decorators: ['legacy'] },
  // For standard decorators, esbuild keeps the name of a decorated class with or without the flag.
  {
    name: 'bundle with --keep-names',
    run: bundleWithUnindexedClass,
    hasMetadata: false,
    types: ['commonjs'],
    decorators: ['legacy'],
  },
  { name: 'locations under swc', run: swcLocations, types: ['module'], decorators: ['standard'] },
  { name: 'locations under Babel', run: babelLocations, types: ['module'], decorators: ['standard'] },
  { name: 'locations under vitest', run: vitestLocations, types: ['module'], decorators: ['legacy'] },
  { name: 'second copy of Beanery', run: secondCopy, types: ['commonjs'] },
  ...TYPED_ROWS,
];

const wanted = process.argv.slice(2);
const rows = TOOLCHAINS.flatMap(({ name, types = TYPES, decorators: kinds = DECORATORS, ...rest }) =>
  types.flatMap((type) =>
    kinds.map((decorators) => ({ ...rest, type, decorators, name: `${name}, ${type}, ${decorators} decorators` })),
  ),
).filter(({ name }) => wanted.length === 0 || wanted.some((part) => name.includes(part)));
assert.ok(rows.length > 0, `No toolchain is called ${wanted.join(' or ')}.`);

install(scratch, { ...TOOLS, beanery: pack(scratch) });
for (const row of rows) {
  const { Project = Consumer } = row;
  check(row.name, () => row.run(new Project(path.join(scratch, row.name.replace(/\W+/g, '-')), row)));
}
