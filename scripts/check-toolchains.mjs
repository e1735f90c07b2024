// Runs one application, with a scan, values and an aspect, on the packed package under every supported toolchain.
// docs/toolchains.md shows users the same settings. To run some rows only: node scripts/check-toolchains.mjs swc vitest
import assert from 'node:assert/strict';
import { cpSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { Consumer, fixtures, install, pack } from './consumer.mjs';
import { check, manifest, root, run, scratchFolder, writeFiles } from './support.mjs';

const OWN_TOOLS = ['@types/jest', '@types/node', 'esbuild', 'jest', 'ts-jest', 'tsx', 'typescript'];
const TOOLS = {
  ...Object.fromEntries(OWN_TOOLS.map((name) => [name, manifest.devDependencies[name]])),
  'typescript-5': 'npm:typescript@5.9.3',
  'typescript-7': 'npm:typescript@7.1.2',
  '@swc/cli': '0.8.2',
  '@swc/core': '1.16.31',
  'ts-node': '10.9.2',
  vite: '8.4.5',
  vitest: '4.1.12',
};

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
  const transform = consumer.isLegacy
    ? { legacyDecorator: true, decoratorMetadata: true }
    : { decoratorVersion: '2023-11' };
  consumer.write({
    '.swcrc': {
      jsc: { target: 'es2022', parser: { syntax: 'typescript', decorators: true }, transform },
      module: { type: consumer.type === 'module' ? 'es6' : 'commonjs' },
    },
  });
  consumer.node(installed('.bin/swc'), 'src', '--out-dir', 'dist', '--strip-leading-paths');
  consumer.expectReport('dist/main.js');
}

/** A test that scans with `options` and expects the report. */
function testFile(consumer, imports, options) {
  return `${imports}
    import { AnnotationConfigApplicationContext } from 'beanery';
    import { report } from '../src/report.js';

    test('the application runs', async () => {
      const context = await AnnotationConfigApplicationContext.create('../src/shop', '../src/config', ${options});
      expect(await report(context)).toEqual(${JSON.stringify(consumer.report)});
    });`;
}

function tsJest(consumer) {
  const useESM = consumer.type === 'module';
  consumer.editTsconfig(({ compilerOptions }) =>
    Object.assign(compilerOptions, { isolatedModules: true, rootDir: '.' }),
  );
  consumer.write({
    'jest.config.json': {
      preset: useESM ? 'ts-jest/presets/default-esm' : 'ts-jest',
      moduleNameMapper: { '^(\\.\\.?/.*)\\.js$': '$1' },
    },
    'test/shop.test.ts': testFile(consumer, '', '{}'),
  });
  consumer.node(...(useESM ? ['--experimental-vm-modules'] : []), installed('.bin/jest'), '--no-cache');
}

function vitest(consumer) {
  const imports = "import { expect, test } from 'vitest';";
  consumer.write({ 'src/shop.test.ts': testFile(consumer, imports, '{ importModule: (file) => import(file) }') });
  consumer.node(installed('.bin/vitest'), 'run');
}

/** One minified file with Beanery inside, run where there is neither a source file nor a node_modules. */
function bundle(consumer) {
  const compiles = consumer.hasMetadata;
  cpSync(path.join(fixtures, 'bundle-main.ts'), path.join(consumer.folder, 'src/main.ts'));
  consumer.node(installed('.bin/beanery'), 'index', 'src', '--out', 'src/beans.ts');
  if (compiles) consumer.node(installed('typescript-7/bin/tsc'));

  const deployed = path.join(deployments, path.basename(consumer.folder));
  const isModule = consumer.type === 'module';
  const outfile = path.join(deployed, isModule ? 'app.mjs' : 'app.cjs');
  const format = isModule ? ['--format=esm'] : [];
  const flags = ['--bundle', '--minify', '--platform=node', '--target=node20', `--outfile=${outfile}`, ...format];
  run(consumer.folder, installed('.bin/esbuild'), compiles ? 'dist/main.js' : 'src/main.ts', ...flags);
  assert.doesNotMatch(readFileSync(outfile, 'utf8'), /class Checkout\b/, 'the minifier kept the class names');
  cpSync(path.join(consumer.folder, 'resources'), path.join(deployed, 'resources'), { recursive: true });
  writeFiles(deployed, { 'package.json': {} });
  consumer.expectReport(outfile);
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
  { name: 'second copy of Beanery', run: secondCopy, types: ['commonjs'] },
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
  check(row.name, () => row.run(new Consumer(path.join(scratch, row.name.replace(/\W+/g, '-')), row)));
}
