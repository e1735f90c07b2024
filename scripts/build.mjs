// Builds the one installable package into dist/: a bundle and a public facade for each workspace package, and types.
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const root = fileURLToPath(new URL('..', import.meta.url));
const dist = path.join(root, 'dist');
const sourceOf = (name) => path.join(root, 'packages', name, 'src');
const packages = readdirSync(path.join(root, 'packages')).filter((name) =>
  existsSync(path.join(sourceOf(name), 'index.ts')),
);
const SIBLING = /^@beanery\/(\w+)(\/internal)?$/;

const common = { bundle: true, platform: 'node', target: 'node20', packages: 'external', logLevel: 'warning' };

function redirectImports(filter, targetOf) {
  return {
    name: 'redirect-imports',
    setup(builder) {
      builder.onResolve({ filter }, (request) =>
        request.kind === 'entry-point' ? undefined : { path: targetOf(request.path), external: true },
      );
    },
  };
}

/** One file for each package: loading modules is most of a start-up, and each class must exist once. */
function buildBundle(name) {
  const entries = ['index', 'internal'].filter((entry) => existsSync(path.join(sourceOf(name), `${entry}.ts`)));
  return build({
    ...common,
    stdin: { contents: entries.map((entry) => `export * from './${entry}';`).join('\n'), resolveDir: sourceOf(name) },
    outfile: path.join(dist, 'bundles', `${name}.js`),
    sourcemap: true,
    plugins: [redirectImports(SIBLING, (request) => `./${SIBLING.exec(request)[1]}.js`)],
  });
}

/** What users import: the names of index.ts, without those that internal.ts adds for sibling packages. */
function buildFacade(name) {
  return build({
    ...common,
    entryPoints: [path.join(sourceOf(name), 'index.ts')],
    outfile: path.join(dist, `${name}.js`),
    plugins: [
      redirectImports(SIBLING, (request) => `./${SIBLING.exec(request)[1]}.js`),
      redirectImports(/^\./, () => `./bundles/${name}.js`),
    ],
  });
}

/** The command, and the process that it starts to load an application in. */
function buildCommand() {
  return build({
    ...common,
    entryPoints: {
      cli: path.join(sourceOf('cli'), 'bin.ts'),
      'cli-probe': path.join(sourceOf('cli'), 'probe/main.ts'),
    },
    outdir: path.join(dist, 'bundles'),
    plugins: [redirectImports(SIBLING, (request) => `./${SIBLING.exec(request)[1]}.js`)],
  });
}

function buildTypes() {
  const types = path.join(dist, 'types');
  rmSync(types, { recursive: true, force: true });
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  const flags = ['--declaration', '--emitDeclarationOnly', '--noCheck', '--outDir', types];
  execFileSync(process.execPath, [tsc, '--project', root, ...flags], { stdio: 'inherit' });

  for (const entry of readdirSync(types, { recursive: true }).filter((file) => file.endsWith('.d.ts'))) {
    const file = path.join(types, entry);
    const toTypes = path.relative(path.dirname(file), types).replaceAll(path.sep, '/');
    const text = readFileSync(file, 'utf8').replace(
      /(['"])@beanery\/(\w+)(\/internal)?\1/g,
      (_, quote, name, internal) => `${quote}${toTypes}/${name}/src/${internal ? 'internal' : 'index'}${quote}`,
    );
    writeFileSync(file, text);
  }
}

await Promise.all([
  ...packages.filter((name) => name !== 'beanery').map(buildBundle),
  ...packages.map(buildFacade),
  buildCommand(),
]);
if (!process.argv.includes('--no-types')) buildTypes();
