// Builds the ES modules that bundlers take, through the `module` condition: one for each source file, so that a bundle
// holds only the files that it uses. Node itself always takes the CommonJS, and so has one copy of each class.
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import path from 'node:path';
import { build } from 'esbuild';
import { writeSlimModules } from './slim-modules.mjs';
import { manifest, root, writeFiles } from './support.mjs';

const packages = path.join(root, 'packages');
const output = path.join(root, 'dist', 'bundles', 'modules');
const options = { bundle: true, platform: 'node', target: 'node20', format: 'esm', logLevel: 'warning' };

const WORKSPACE_IMPORT = /^(?:@beanery\/(\w+)(?:\/(spi))?|beanery(?:\/(\w+))?)$/;
const LAZY_REQUIRE = /(?<![.#\w])require\('([^'.][^']*)'\)/g;
/** Bundles that are ES modules often have a banner that declares these, and a bundler does not rename around a banner. */
const BANNER_NAMES = /(?<![.\w])(createRequire|fileURLToPath|dirname)\b/g;
const WEAVER = 'aop/aspect/provider.mjs';
const POLYFILL = 'core/metadata/reflect-polyfill.mjs';
const CORE = 'core/index.mjs';
/** The module that stands for core's index outside core and aop. */
const CORE_FACADE = 'core-index.mjs';

const GLUE = {
  // The container cannot import the weaver, which imports it. So the weaver comes with the container's export, which is
  // copied into a constant, because a bundler skips a module that only passes exports on.
  'container-with-weaver.mjs': `import './${WEAVER}';
import { DefaultListableBeanFactory as Container } from './${CORE}';
export const DefaultListableBeanFactory = Container;`,
  [CORE_FACADE]: `export * from './${CORE}';
export { DefaultListableBeanFactory } from './container-with-weaver.mjs';`,
  // Some test runners resolve as a bundler does, and then let Node load these files. It stands for `__dirname`.
  'own-folder.mjs': `import * as node$url from 'node:url';
const ownUrl = /^(.*)\\/(?:slim-)?modules\\/own-folder\\.mjs$/.exec(import.meta.url)?.[1];
export const ownFolder = ownUrl && node$url.fileURLToPath(ownUrl);`,
};

const facadeOf = (index) => (index === CORE ? CORE_FACADE : index);

/** `packages/core/src/api/keys.ts` becomes `core/api/keys.mjs`. */
function moduleOf(source) {
  const [name, , ...rest] = path.relative(packages, source).split(path.sep);
  return [name, ...rest].join('/').replace(/\.ts$/, '.mjs');
}

function pathFrom(module, target) {
  const relative = path.posix.relative(path.posix.dirname(module), target);
  return relative.startsWith('.') ? relative : `./${relative}`;
}

/** The module that an import leads to; `undefined` for one of Node's or of another package. */
function targetOf(request, importer) {
  if (request.startsWith('.')) {
    const stem = path.resolve(path.dirname(importer), request);
    return moduleOf(existsSync(`${stem}.ts`) ? `${stem}.ts` : path.join(stem, 'index.ts'));
  }
  const match = WORKSPACE_IMPORT.exec(request);
  if (match === null) return undefined;
  const [name, entry] = [match[1] ?? match[3] ?? 'beanery', match[2] ?? 'index'];
  // The weaver is part of the container's facade, so it cannot import that.
  return moduleOf(importer).startsWith('aop/') ? `${name}/${entry}.mjs` : facadeOf(`${name}/${entry}.mjs`);
}

const packageNameOf = (request) => /^(@[^/]+\/)?[^/]+/.exec(request)[0];
const isLibrary = (request) => packageNameOf(request) in { ...manifest.dependencies, ...manifest.peerDependencies };

/**
 * Writes the module whose default export lists functions that load these libraries on first use, and gives its name.
 * The libraries of one source file share a module, so that a copy holds what they have in common only once.
 */
async function writeLoaders(requests, resolveDir) {
  const stem = `libraries/${requests.join().replace(/\W+/g, '-').replace(/^-/, '')}`;
  const areInstalled = requests.every((request) => packageNameOf(request) in manifest.dependencies);
  const copy = areInstalled ? await copyOf(requests, resolveDir) : undefined;
  if (copy !== undefined) {
    writeFiles(output, { [`${stem}.mjs`]: copy.text, [`${stem}.LICENSE.txt`]: copy.licenses });
    return `${stem}.mjs`;
  }
  // Bundlers pass over a missing package only inside `try`, and an optional peer may be missing.
  const loaderOf = (request) => `() => { try { return require('${request}'); } catch (error) { throw error; } }`;
  writeFiles(output, { [`${stem}.cjs`]: `module.exports = [${requests.map(loaderOf)}];\n` });
  return `${stem}.cjs`;
}

/**
 * Libraries are copied for two reasons, and otherwise this gives `undefined`. A bundle that is an ES module has no
 * `require` for Node's own modules, so the copy imports them. And a bundler for Node passes over a package's `module`
 * field, and takes CommonJS that it cannot shake.
 */
async function copyOf(requests, resolveDir) {
  const builtIns = new Map();
  const importBuiltIns = (builder) => {
    builder.onResolve({ filter: /^[\w:/]+$/ }, ({ path: name }) =>
      isBuiltin(name) ? { path: name.replace(/^(node:)?/, 'node:'), namespace: 'built-in' } : undefined,
    );
    builder.onLoad({ filter: /./, namespace: 'built-in' }, ({ path: name }) => {
      builtIns.set(name, name.replace(/\W/g, '$'));
      return { contents: `module.exports = ${builtIns.get(name)};` };
    });
  };
  const { outputFiles, metafile } = await build({
    ...options,
    absWorkingDir: root,
    stdin: { contents: `export default [${requests.map((request) => `() => require('${request}')`)}];`, resolveDir },
    mainFields: ['module', 'main'],
    plugins: [{ name: 'import-built-ins', setup: importBuiltIns }],
    minifyWhitespace: true,
    metafile: true,
    write: false,
  });
  const hasEsModules = Object.entries(metafile.inputs).some(
    ([file, { format }]) => file !== '<stdin>' && format === 'esm',
  );
  if (builtIns.size === 0 && !hasEsModules) return undefined;
  const imports = [...builtIns].sort().map(([name, variable]) => `import ${variable} from '${name}';\n`);
  return { text: imports.join('') + outputFiles[0].text, licenses: licensesOf(Object.keys(metafile.inputs)) };
}

function licensesOf(files) {
  const folders = new Set(files.flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []));
  const licenseIn = (folder) => {
    const name = readdirSync(path.join(root, folder)).find((each) => /^licen[cs]e/i.test(each));
    return `${path.basename(folder)}\n\n${readFileSync(path.join(root, folder, name), 'utf8')}`;
  };
  return [...folders].map(licenseIn).join('\n');
}

function withoutBannerNames(source) {
  const imported = (source.match(/^import \{[^}]*\} from 'node:.*/gm) ?? []).join();
  const renamed = source.replace(BANNER_NAMES, (name) => (imported.includes(name) ? `node$${name}` : name));
  return renamed.replace(/^import \{[^}]*\}/gm, (names) => names.replace(/node\$(\w+)/g, '$1 as $&'));
}

/** Turns each `require` of a source into an import, and leaves every import to the application's bundler. */
function separateModules(loaders) {
  async function load({ path: file }) {
    const source = readFileSync(file, 'utf8');
    const imports = [];
    const code = new Map();
    const requests = [...new Set(Array.from(source.matchAll(LAZY_REQUIRE), (match) => match[1]))];
    const libraries = requests.filter(isLibrary);
    if (libraries.length > 0) {
      const key = libraries.join();
      if (!loaders.has(key)) loaders.set(key, writeLoaders(libraries, path.dirname(file)));
      imports.push(`import libraryLoaders from 'built:${await loaders.get(key)}';`);
      libraries.forEach((request, index) => code.set(request, `libraryLoaders[${index}]()`));
    }
    for (const request of requests.filter((each) => isBuiltin(each) || WORKSPACE_IMPORT.test(each))) {
      const name = `required${code.size}`;
      imports.push(`import * as ${name} from '${request}';`);
      code.set(request, name);
    }
    if (source.includes('__dirname')) imports.push("import { ownFolder } from 'built:own-folder.mjs';");
    const contents = withoutBannerNames(source)
      .replace(LAZY_REQUIRE, (call, request) => code.get(request) ?? call)
      .replaceAll('__dirname', 'ownFolder');
    return { contents: [contents, ...imports].join('\n'), loader: 'ts' };
  }

  function resolve({ path: request, importer, kind }) {
    if (kind === 'entry-point') return undefined;
    const target = request.startsWith('built:') ? request.slice('built:'.length) : targetOf(request, importer);
    return { path: target === undefined ? request : pathFrom(moduleOf(importer), target), external: true };
  }

  return {
    name: 'separate-modules',
    setup(builder) {
      builder.onResolve({ filter: /./ }, resolve);
      builder.onLoad({ filter: /\.ts$/ }, load);
    },
  };
}

function sourcesOf(name) {
  const folder = path.join(packages, name, 'src');
  return readdirSync(folder, { recursive: true })
    .filter((file) => /(?<!\.d)\.ts$/.test(file))
    .map((file) => path.join(folder, file));
}

/** Builds the entry points that have a `module` condition. `define` holds the constants that their sources expect. */
export async function buildEsModules(define) {
  rmSync(output, { recursive: true, force: true });
  const names = Object.entries(manifest.exports)
    .filter(([, target]) => target.module !== undefined)
    .map(([subpath]) => subpath.slice(2) || 'beanery');
  await build({
    ...options,
    entryPoints: ['support', ...names]
      .flatMap(sourcesOf)
      .map((file) => ({ in: file, out: moduleOf(file).slice(0, -4) })),
    outdir: output,
    outExtension: { '.js': '.mjs' },
    define,
    plugins: [separateModules(new Map())],
  });

  // An application's own decorators may count on the polyfill that importing Beanery has always installed.
  const entryOf = (name) =>
    `${name === 'expression' ? '' : `import '../${POLYFILL}';\n`}export * from '../${facadeOf(`${name}/index.mjs`)}';\n`;
  writeFiles(output, {
    ...GLUE,
    ...Object.fromEntries(names.map((name) => [`entries/${name}.mjs`, entryOf(name)])),
    'package.json': { sideEffects: ['./entries/*.mjs', `./${POLYFILL}`, `./${WEAVER}`] },
  });
  writeSlimModules(output, path.join(output, '..', 'slim-modules'));
}
