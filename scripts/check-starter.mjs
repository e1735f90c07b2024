// Packs the starter of the examples, installs it outside the checkout with npm and with pnpm, and uses it from there.
// Run `npm run build` first.
import assert from 'node:assert/strict';
import { cpSync, mkdirSync, rmSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { install } from './consumer.mjs';
import { check, manifest, root, run, runNode, scratchFolder, writeFiles } from './support.mjs';

const STARTER = 'example-audit-starter';
const PNPM = /pnpm@[\d.]+/.exec(manifest.scripts.setup)[0];
const scratch = scratchFolder();
const starter = path.join(root, 'examples', 'audit-starter');
const bin = (folder, name) => path.join(folder, 'node_modules', '.bin', name);

const DEFAULT_LINES = '[audit] Auditing has begun.\n';
const AUDITED_LINES = `${DEFAULT_LINES}[audit] Orders.place\n`;
const APPLICATION = {
  'tsconfig.json': {
    compilerOptions: { module: 'node20', target: 'ES2022', strict: true, experimentalDecorators: true },
  },
  'scanned.js': `require('beanery').Application.run('package:${STARTER}', { strict: true });`,
  'imported.mjs': `import { Application } from 'beanery';
import { AuditModule } from '${STARTER}';
await Application.run(AuditModule, { strict: true });`,
  'overriding/package.json': {},
  'overriding/resources/application.properties': 'audit.prefix=shop',
  'overriding/resources/audit-banner.txt': 'Open.',
  'overriding/main.js': `const { Application, registrar } = require('beanery');
const { AuditSink } = require('${STARTER}');
const sink = registrar((registry) => registry.registerSingleton(AuditSink, { write: (line) => console.log('>', line) }));
Application.run('package:${STARTER}', sink);`,
  'src/orders.ts': `import { Service } from 'beanery';
import { Audited } from '${STARTER}';
@Service()
export class Orders {
  @Audited()
  place(): void {}
}`,
  'src/main.ts': `import { Application } from 'beanery';
import beans from './beans';
import { Orders } from './orders';
void Application.run(beans, 'package:${STARTER}').then((context) => context.getBean(Orders).place());`,
  'starter.test.mjs': `import { testContext } from 'beanery/testing';
import { AuditModule, AuditTrail } from '${STARTER}';
import { expect, test } from 'vitest';
test.each([[AuditModule], ['package:${STARTER}']])('its classes load once', async (source) => {
  const context = await testContext(source, { importModule: (file) => import(file) }).start();
  expect(context.getBean(AuditTrail)).toBeInstanceOf(AuditTrail);
  await context.close();
});`,
};

const viteConfig = (settings) =>
  `import { beanery } from 'beanery/vite';\nexport default { plugins: [beanery()], ${settings} };`;
const WITH_THE_PLUGIN = {
  'vite.config.mjs': viteConfig(''),
  'bundling.config.mjs': viteConfig('ssr: { noExternal: true }'),
  'plugin.test.mjs': `import { AnnotationConfigApplicationContext as Context } from 'beanery';
import { AuditModule, AuditTrail } from '${STARTER}';
import { expect, test } from 'vitest';
test.each([[AuditModule], ['package:${STARTER}']])('it starts with or without waiting', async (source) => {
  for (const context of [new Context(source), await Context.create(source)]) {
    expect(context.getBean(AuditTrail)).toBeInstanceOf(AuditTrail);
    await context.close();
  }
});`,
};

/** A package that depends on Beanery as a starter does, but whose source the application takes. */
const workspaceFiles = (main, paths) => ({
  'package.json': { type: 'module' },
  'tsconfig.json': { compilerOptions: { ...APPLICATION['tsconfig.json'].compilerOptions, paths } },
  'vite.config.mjs': viteConfig(''),
  'billing/package.json': { name: 'billing', main, dependencies: { beanery: '*' } },
  'billing/dist/index.js': "throw new Error('The compiled package was loaded.');",
  'billing/src/index.ts': `import { Service } from 'beanery';
export interface Tax { rate: number }
@Service() export class Vat implements Tax { rate = 20; }
if (!process.argv[1].endsWith('main.js')) throw new Error('The source was run by the build.');`,
  'src/checkout.ts': `import { ComponentScan, Configuration, Service } from 'beanery';
import type { Tax } from 'billing';
@Configuration() @ComponentScan('../billing/src') export class Packages {}
@Service() export class Checkout { constructor(tax: Tax) { console.log(tax.rate); } }`,
  'src/main.ts': `import { Application } from 'beanery';
import beans from './beans.js';
await Application.run(beans);`,
});

function packBuilt(folder) {
  const [{ filename }] = JSON.parse(
    run(folder, 'npm', 'pack', '--ignore-scripts', '--json', '--pack-destination', scratch),
  );
  return `file:${path.join(scratch, filename)}`;
}

function checkUse(name, folder) {
  check(`${name}: package: scans it, and its idle aspect does not fail strict`, () =>
    assert.equal(runNode(folder, 'scanned.js'), DEFAULT_LINES),
  );
  check(`${name}: its module finds its own classes and resources`, () =>
    assert.equal(runNode(folder, 'imported.mjs'), DEFAULT_LINES),
  );
  check(`${name}: the application's beans, settings and resources win`, () =>
    assert.equal(runNode(folder, 'overriding/main.js'), '> [shop] Open.\n'),
  );
}

function checkBundle(name, folder, ...flags) {
  check(`${name}: ${['beanery index', ...flags].join(' ')} of the entry file covers it`, () => {
    const deployed = path.join(scratchFolder(), 'deployed');
    run(folder, bin(folder, 'beanery'), 'index', 'src/main.ts', '--out', 'src/beans.ts', ...flags);
    run(folder, bin(root, 'esbuild'), 'src/main.ts', '--bundle', '--minify', '--platform=node', `--outdir=${deployed}`);
    cpSync(path.join(starter, 'resources'), path.join(deployed, 'resources'), { recursive: true });
    assert.equal(runNode(deployed, 'main.js'), AUDITED_LINES);
    rmSync(path.join(folder, 'src', 'beans.ts'));
  });
}

function checkVitePlugin(folder) {
  writeFiles(folder, WITH_THE_PLUGIN);
  const build = (...flags) => run(folder, bin(folder, 'vite'), 'build', '--ssr', 'src/main.ts', ...flags);
  check('the Vite plugin: vitest', () => run(folder, bin(folder, 'vitest'), 'run', 'plugin.test'));
  check('the Vite plugin: a build that leaves it external', () => {
    build();
    assert.equal(runNode(folder, 'dist/main.mjs'), AUDITED_LINES);
  });
  check('the Vite plugin: a build that bundles it', () => {
    const deployed = path.join(scratchFolder(), 'deployed');
    build('--config', 'bundling.config.mjs', '--outDir', deployed);
    cpSync(path.join(starter, 'resources'), path.join(deployed, 'resources'), { recursive: true });
    assert.equal(runNode(deployed, 'main.mjs'), AUDITED_LINES);
  });
}

function checkWorkspaceUnderVite(installed, name, files) {
  check(`the Vite plugin: a workspace package that ${name} is indexed from its source alone`, () => {
    const folder = path.join(installed, name.replaceAll(' ', '-'));
    writeFiles(folder, files);
    mkdirSync(path.join(folder, 'node_modules'));
    symlinkSync(path.join(folder, 'billing'), path.join(folder, 'node_modules', 'billing'), 'junction');
    run(folder, bin(installed, 'vite'), 'build', '--ssr', 'src/main.ts');
    assert.equal(runNode(folder, 'dist/main.js'), '20\n');
  });
}

run(starter, bin(root, 'tsc'));
const dependencies = { beanery: packBuilt(root), [STARTER]: packBuilt(starter) };
const tools = Object.fromEntries(
  ['typescript', 'tsx', '@types/node'].map((name) => [name, manifest.devDependencies[name]]),
);

const withNpm = path.join(scratch, 'npm');
writeFiles(withNpm, APPLICATION);
install(withNpm, { ...dependencies, ...tools, vitest: '^3' });
checkUse('npm', withNpm);
checkBundle('npm', withNpm);
check('npm: vitest', () => run(withNpm, bin(withNpm, 'vitest'), 'run'));
checkVitePlugin(withNpm);
checkWorkspaceUnderVite(withNpm, 'exports TypeScript', workspaceFiles('src/index.ts'));
checkWorkspaceUnderVite(
  withNpm,
  'has a path mapping',
  workspaceFiles('dist/index.js', { billing: ['./billing/src/index.ts'] }),
);
const modules = path.join(withNpm, 'node_modules');
cpSync(path.join(modules, 'beanery'), path.join(modules, STARTER, 'node_modules', 'beanery'), { recursive: true });
checkUse('with its own copy of Beanery', withNpm);

const withPnpm = path.join(scratch, 'pnpm');
writeFiles(withPnpm, {
  ...APPLICATION,
  'package.json': { private: true, dependencies: { ...dependencies, ...tools } },
});
run(withPnpm, 'npx', '--yes', PNPM, 'install', '--ignore-scripts', '--prefer-offline');
checkUse('pnpm', withPnpm);
checkBundle('pnpm', withPnpm, '--types');
