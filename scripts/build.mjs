// Builds the one installable package into dist/: a bundle and a public facade for each workspace package, and types.
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { buildEsModules } from './es-modules.mjs';
import { MAIN, partLoader, Parts } from './lazy-parts.mjs';

const root = fileURLToPath(new URL('..', import.meta.url));
const dist = path.join(root, 'dist');
const sourceOf = (name) => path.join(root, 'packages', name, 'src');
const packages = readdirSync(path.join(root, 'packages')).filter(
  (name) => name !== 'support' && existsSync(path.join(sourceOf(name), 'index.ts')),
);
const bundled = packages.filter((name) => name !== 'beanery');
const SIBLING = new RegExp(`^@beanery/(${bundled.join('|')})(/spi)?$`);
/** How a feature package, such as tx, imports the others: as a user does. */
const ENTRY_POINT = /^beanery(?:\/(\w+))?$/;

/** Each bundle carries the helpers that it uses, which is cheaper than loading one more file. */
const alias = {
  '@beanery/support': path.join(sourceOf('support'), 'index.ts'),
  '@beanery/cli/spi': path.join(sourceOf('cli'), 'spi.ts'),
};
const common = { alias, bundle: true, platform: 'node', target: 'node20', packages: 'external', logLevel: 'warning' };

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

/** What runs in the graph's page, as text for its bundle to carry. */
async function buildPage() {
  const graph = path.join(root, 'packages', 'graph');
  const textOf = async (file, banner) => {
    const options = { bundle: true, minify: true, write: false, target: 'es2022', legalComments: 'none', banner };
    return (await build({ ...options, entryPoints: [path.join(graph, 'page', file)] })).outputFiles[0].text;
  };
  const dagre = createRequire(path.join(graph, 'package.json')).resolve('@dagrejs/dagre');
  const js = `// Includes dagre and graphlib:\n${readFileSync(`${dagre}.LEGAL.txt`, 'utf8').replaceAll('\r', '')}`;
  return { script: await textOf('main.ts', { js }), style: await textOf('page.css') };
}

const page = { PAGE: JSON.stringify(await buildPage()) };

/** A module, with the names of the values that it exports. */
async function readEntry(file) {
  const { metafile } = await build({
    ...common,
    entryPoints: [file],
    format: 'esm',
    metafile: true,
    write: false,
    plugins: [SIBLING, ENTRY_POINT].map((filter) => redirectImports(filter, (request) => request)),
  });
  return { file, names: Object.values(metafile.outputs)[0].exports };
}

async function readEntries(name) {
  const files = ['index.ts', 'spi.ts'].map((entry) => path.join(sourceOf(name), entry)).filter(existsSync);
  const [index, ...spi] = await Promise.all(files.map(readEntry));
  const isPrivate = (each) => !index.names.includes(each);
  return [name, [index, ...spi.map(({ file, names }) => ({ file, names: names.filter(isPrivate) }))]];
}

const entriesOf = new Map(await Promise.all(bundled.map(readEntries)));
const publicNamesOf = (name) => entriesOf.get(name)[0].names;
/** The packages whose public names an entry point offers. */
const partsOf = (name) =>
  bundled.includes(name)
    ? [name]
    : readFileSync(path.join(sourceOf(name), 'index.ts'), 'utf8').match(/(?<=^export \* from '@beanery\/)\w+/gm);
const bundledNamesOf = (name) => entriesOf.get(name).flatMap(({ names }) => names);

/**
 * Plain properties, in a form that Node can read for `import`. esbuild's own exports are getters that share one
 * function, which V8 cannot inline, and every call from one package to another would go through it.
 */
const exporting = (names) => `module.exports = { ${names.join(', ')} };
Object.defineProperty(module.exports, '__esModule', { value: true });
`;

const importing = (names, file) => `const { ${names.join(', ')} } = require('${file}');`;

/**
 * Takes a sibling's bundle once, into variables. Left alone, esbuild calls `require` for every import statement.
 * `codeFor` gives the expression that loads a sibling.
 */
const siblingsPlugin = (codeFor) => ({
  name: 'siblings',
  setup(builder) {
    builder.onResolve({ filter: SIBLING }, ({ path: request, kind }) => {
      const [, name] = SIBLING.exec(request);
      return kind === 'require-call' ? { path: `./${name}.js`, external: true } : { path: name, namespace: 'sibling' };
    });
    builder.onResolve({ filter: /./, namespace: 'sibling' }, ({ path }) => ({ path, external: true }));
    builder.onLoad({ filter: /./, namespace: 'sibling' }, ({ path: name }) => ({
      contents: `export const { ${bundledNamesOf(name).join(', ')} } = ${codeFor(name)};`,
    }));
  },
});

/** Gives a feature package the public entry points, each taken once into variables as a sibling is. */
const entryPointsPlugin = {
  name: 'entry-points',
  setup(builder) {
    const namespace = 'entry-point';
    builder.onResolve({ filter: ENTRY_POINT }, ({ path: request, kind }) => {
      const [, name = 'beanery'] = ENTRY_POINT.exec(request);
      return kind === 'require-call' ? { path: `../${name}.js`, external: true } : { path: name, namespace };
    });
    builder.onResolve({ filter: /./, namespace }, ({ path }) => ({ path, external: true }));
    builder.onLoad({ filter: /./, namespace }, ({ path: name }) => ({
      contents: `export ${importing(partsOf(name).flatMap(publicNamesOf), `../${name}.js`)}`,
    }));
  },
};

/**
 * esbuild renames a class that mentions itself or has a namesake, and users see class names in messages and match
 * them in pointcuts. Its `keepNames` would slow the import by naming every function.
 */
function restoreClassNames(file, endOfCode) {
  const text = readFileSync(file, 'utf8');
  const repairs = [...text.matchAll(/^var ((\w+?)\d*) = class (?:(?!extends )(\w+))?/gm)]
    .filter(([, variable, name, given = variable]) => given !== name)
    .map(([, variable, name]) => `Object.defineProperty(${variable}, 'name', { value: '${name}' });\n`);
  const end = text.lastIndexOf(endOfCode);
  writeFileSync(file, text.slice(0, end) + repairs.join('') + text.slice(end));
}

async function writeBundle(name, file, { lines, banner, footer = '', plugins }) {
  const outfile = path.join(dist, 'bundles', file);
  await build({
    ...common,
    absWorkingDir: root,
    stdin: { contents: lines.join('\n'), resolveDir: root },
    outfile,
    banner: { js: `'use strict';\n${banner}` },
    footer: { js: footer },
    sourcemap: true,
    define: name === 'graph' ? page : {},
    plugins: [entryPointsPlugin, ...plugins],
  });
  restoreClassNames(outfile, footer || '//# sourceMappingURL=');
}

/** One file for each package, and one for each of its lazy parts: loading a file is slow, and each class must exist once. */
async function buildBundle(name) {
  const entries = entriesOf.get(name);
  const files = entries.map(({ file }) => file);
  const parts = await Parts.of(files, root);
  const fileOf = (part) => `${name}.${part}.js`;
  const loaders = { [MAIN]: 'sharedWithParts()' };
  const siblings = new Set();

  for (const part of parts.lazyNames) {
    const { imports, table } = parts.sharedBy(part);
    loaders[part] = `require('./${fileOf(part)}')(loadPart)`;
    const fromMain = (sibling) => siblings.add(sibling) && `loadPart('@${sibling}')`;
    await writeBundle(name, fileOf(part), {
      lines: [...imports, `shared = ${table};`],
      // The brackets make V8 compile the function at once, instead of parsing it twice.
      banner: 'module.exports = (function (loadPart) { let shared;',
      footer: 'return shared; });',
      plugins: [siblingsPlugin(fromMain), parts.pluginFor(part)],
    });
  }

  const lines = entries.map(({ file, names }) => `import { ${names} } from ${JSON.stringify(file)};`);
  lines.push(exporting(bundledNamesOf(name)));
  let banner = '';
  if (parts.lazyNames.length > 0) {
    const { imports, table } = parts.sharedBy(MAIN);
    for (const sibling of siblings) loaders[`@${sibling}`] = `${sibling}Bundle`;
    const held = [...siblings].map((sibling) => `const ${sibling}Bundle = require('./${sibling}.js');`);
    banner = [...held, partLoader(loaders), 'let sharedWithParts;'].join('\n');
    lines.push(...imports, `sharedWithParts = () => (${table});`);
  }
  const plugins = [siblingsPlugin((sibling) => `require('./${sibling}.js')`), parts.pluginFor(MAIN)];
  await writeBundle(name, `${name}.js`, { lines, banner, plugins });
}

/** What users import: the names of index.ts, without those that spi.ts adds for sibling packages. */
function writeFacade(name) {
  const parts = partsOf(name);
  const imports = parts.map((part) => importing(publicNamesOf(part), `./bundles/${part}.js`));
  const text = ["'use strict';", ...imports, exporting(parts.flatMap(publicNamesOf))].join('\n');
  writeFileSync(path.join(dist, `${name}.js`), text);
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
    const text = readFileSync(file, 'utf8')
      .replace(
        /(['"])@beanery\/(\w+)(\/spi)?\1/g,
        (_, quote, name, spi) => `${quote}${toTypes}/${name}/src/${spi ? 'spi' : 'index'}${quote}`,
      )
      .replace(
        /(?<=from |import\()(['"])beanery(?:\/(\w+))?\1/g,
        (_, quote, name = 'beanery') => `${quote}${toTypes}/${name}/src/index${quote}`,
      );
    writeFileSync(file, text);
  }
}

await Promise.all([...bundled.map(buildBundle), buildCommand(), buildEsModules(page)]);
packages.forEach(writeFacade);
if (!process.argv.includes('--no-types')) buildTypes();
