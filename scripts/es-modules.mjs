// Builds the ES modules that bundlers take, through the `module` condition: one for each source file, so that a bundle
// holds only the files that it uses. Node itself always takes the CommonJS, and so has one copy of each class.
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import path from 'node:path';
import { build } from 'esbuild';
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
const YAML = 'libraries/provide-yaml.mjs';
const YAML_LOADER = "globalThis[Symbol.for('beanery.yaml')]";

/**
 * Code that is in a bundle exactly if one of some exports is. The container cannot import the weaver, which imports
 * it. And every context reaches the code for configuration files, so the YAML parser comes with what names such a file.
 */
const COMPANIONS = {
  'core/index.mjs': { companion: WEAVER, exports: ['DefaultListableBeanFactory'] },
  'context/index.mjs': {
    companion: YAML,
    exports: ['Application', 'PropertyOverrideConfigurer', 'PropertyPlaceholderConfigurer', 'PropertySource'],
  },
  'context/spi.mjs': { companion: YAML, exports: ['applicationFiles', 'PropertiesCollector'] },
};

/** The module that stands for `index` outside its package. */
const facadeOf = (index) => (index in COMPANIONS ? index.replace('/', '-') : index);

/** A bundler skips a module that only passes exports on, so each is copied into a constant. */
function facadeFilesOf([index, { companion, exports }]) {
  const carrier = facadeOf(index).replace('.mjs', '-with-companion.mjs');
  const lines = exports.flatMap((name) => [
    `import { ${name} as $${name} } from './${index}';`,
    `export const ${name} = $${name};`,
  ]);
  return [
    [carrier, [`import './${companion}';`, ...lines].join('\n')],
    [facadeOf(index), `export * from './${index}';\nexport { ${exports.join(', ')} } from './${carrier}';`],
  ];
}

const GLUE = {
  ...Object.fromEntries(Object.entries(COMPANIONS).flatMap(facadeFilesOf)),
  // It is global, so that it also serves a context of another copy of Beanery.
  [YAML]: `import load from './yaml.mjs';\n${YAML_LOADER} ??= load;`,
  'libraries/provided-yaml.mjs': `export default () => {
  if (${YAML_LOADER} !== undefined) return ${YAML_LOADER}();
  throw new Error('This bundle has no YAML parser. Use @PropertySource or Application.run from this version of Beanery.');
};`,
  // Some test runners resolve as a bundler does, and then let Node load these files. It stands for `__dirname`.
  'own-folder.mjs': `import * as node$url from 'node:url';
const ownUrl = /^(.*)\\/modules\\/own-folder\\.mjs$/.exec(import.meta.url)?.[1];
export const ownFolder = ownUrl && node$url.fileURLToPath(ownUrl);`,
};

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
 * Writes the module whose default export loads a library on first use, and gives its name. A bundle that is an ES module
 * has no `require` for Node's own modules, so a library that needs one is copied here, with imports in its place.
 */
async function writeLoader(request, resolveDir) {
  const stem = `libraries/${request.replace(/\W+/g, '-').replace(/^-/, '')}`;
  const copy = packageNameOf(request) in manifest.dependencies ? await copyOf(request, resolveDir) : undefined;
  if (copy !== undefined) {
    writeFiles(output, { [`${stem}.mjs`]: copy.text, [`${stem}.LICENSE.txt`]: copy.licenses });
    return request === 'yaml' ? 'libraries/provided-yaml.mjs' : `${stem}.mjs`;
  }
  // Bundlers pass over a missing package only inside `try`, and an optional peer may be missing.
  const text = `module.exports = () => {\n  try {\n    return require('${request}');\n  } catch (error) {\n    throw error;\n  }\n};\n`;
  writeFiles(output, { [`${stem}.cjs`]: text });
  return `${stem}.cjs`;
}

/** `undefined` for a library that requires none of Node's modules. */
async function copyOf(request, resolveDir) {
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
    stdin: { contents: `export default () => require('${request}');`, resolveDir },
    plugins: [{ name: 'import-built-ins', setup: importBuiltIns }],
    minifyWhitespace: true,
    metafile: true,
    write: false,
  });
  if (builtIns.size === 0) return undefined;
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
    for (const request of new Set(Array.from(source.matchAll(LAZY_REQUIRE), (match) => match[1]))) {
      const name = `required${code.size}`;
      if (isLibrary(request)) {
        if (!loaders.has(request)) loaders.set(request, writeLoader(request, path.dirname(file)));
        imports.push(`import ${name} from 'built:${await loaders.get(request)}';`);
        code.set(request, `${name}()`);
      } else if (isBuiltin(request) || WORKSPACE_IMPORT.test(request)) {
        imports.push(`import * as ${name} from '${request}';`);
        code.set(request, name);
      }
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
    'package.json': { sideEffects: ['./entries/*.mjs', `./${POLYFILL}`, `./${WEAVER}`, `./${YAML}`] },
  });
}
