// Splits a package's bundle into a main part and parts that load on first use, since an import costs what V8 must parse.
//
// A source file whose first line is `// @lazy-part name` goes into the part of that name, with the files that only it
// needs. Other files import it as usual. In the bundle, each of its functions is a stub that loads the part when it is
// first called. The main part can therefore import only its functions, and must not call them while it loads.
//
// A part is loaded by a plain `require`, which a user's bundler follows. It does not require the main part back, but is
// handed what it needs. So each class exists once, even where a test runner resets its modules between the two loads.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';

export const MAIN = 'main';

const TAG = /^\/\/ @lazy-part ([a-z-]+)\r?\n/;
const EXPORTED_FUNCTION = /(?<=^export (?:async )?function\*? )\w+/gm;
// The analysis writes nothing, so esbuild's warning that it cannot turn a `require` into an import does not apply.
const ANALYSIS = {
  platform: 'node',
  format: 'esm',
  metafile: true,
  write: false,
  outdir: 'unwritten',
  logLevel: 'error',
};

/** Maps each source file that the entries lead to, to the files that it imports at run time. */
async function importGraphOf(entryPoints, root) {
  const options = { ...ANALYSIS, bundle: true, packages: 'external', external: ['@beanery/*'], absWorkingDir: root };
  const { metafile } = await build({ ...options, entryPoints });
  return new Map(
    Object.entries(metafile.inputs).map(([file, { imports }]) => [
      path.resolve(root, file),
      imports.filter(({ external }) => !external).map((imported) => path.resolve(root, imported.path)),
    ]),
  );
}

async function exportedNamesOf(entryPoints, root) {
  const { metafile } = await build({ ...ANALYSIS, entryPoints, absWorkingDir: root });
  return new Map(
    Object.values(metafile.outputs).map(({ entryPoint, exports }) => [path.resolve(root, entryPoint), exports]),
  );
}

/** Maps each file to its part. Files that several parts need, but not the main one, form a part such as `a+b`. */
function assignParts(graph, entries) {
  const tagged = new Map([...graph.keys()].map((file) => [file, TAG.exec(readFileSync(file, 'utf8'))?.[1]]));
  const users = new Map([...graph.keys()].map((file) => [file, new Set()]));
  const visit = (file, part) => {
    if (users.get(file).has(part) || users.get(file).has(MAIN)) return;
    users.get(file).add(part);
    for (const next of graph.get(file)) if (tagged.get(next) === undefined) visit(next, part);
  };
  for (const file of entries) visit(file, MAIN);
  for (const [file, part] of tagged) if (part !== undefined) visit(file, part);
  return new Map([...users].map(([file, parts]) => [file, [...parts].sort().join('+')]));
}

/** The parts of one package, and the code that joins them. */
export class Parts {
  #partOf;
  /** The files that another part imports, with the names that they export. */
  #shared;

  static async of(entries, root) {
    const graph = await importGraphOf(entries, root);
    const partOf = assignParts(graph, entries);
    const shared = [...graph].flatMap(([file, imports]) =>
      imports.filter((imported) => partOf.get(imported) !== partOf.get(file)),
    );
    return new Parts(partOf, shared.length === 0 ? new Map() : await exportedNamesOf([...new Set(shared)], root));
  }

  constructor(partOf, shared) {
    this.#partOf = partOf;
    this.#shared = shared;
  }

  get lazyNames() {
    return [...new Set(this.#partOf.values())].filter((part) => part !== MAIN);
  }

  /** The statements that import what `part` shares with the others, and an expression that lists it by file. */
  sharedBy(part) {
    const files = [...this.#shared].map(([file, names], id) => ({ file, names, id }));
    const own = files.filter(({ file }) => this.#partOf.get(file) === part);
    const listOf = ({ names, id }, separator) => names.map((name) => `${name}${separator}${name}$${id}`);
    return {
      imports: own.map((each) => `import { ${listOf(each, ' as ')} } from ${JSON.stringify(each.file)};`),
      table: `{ ${own.map((each) => `${each.id}: { ${listOf(each, ': ')} }`)} }`,
    };
  }

  /** Has `part` take the files of other parts from `loadPart`, which must be in scope, instead of bundling them. */
  pluginFor(part) {
    return {
      name: 'lazy-parts',
      setup: (builder) => {
        builder.onResolve({ filter: /^\./, namespace: 'file' }, ({ path: request, resolveDir }) => {
          const stem = path.resolve(resolveDir, request);
          const file = [`${stem}.ts`, path.join(stem, 'index.ts')].find((each) => this.#shared.has(each));
          if (file === undefined || this.#partOf.get(file) === part) return undefined;
          const shown = path.relative(builder.initialOptions.absWorkingDir, file);
          return { path: shown, namespace: 'functions-of-another-part', pluginData: file };
        });
        builder.onLoad({ filter: /./, namespace: 'functions-of-another-part' }, ({ pluginData: file }) => ({
          contents: this.#standInFor(file, part),
        }));
      },
    };
  }

  #standInFor(file, importingPart) {
    const part = this.#partOf.get(file);
    const exported = `loadPart('${part}')[${[...this.#shared.keys()].indexOf(file)}]`;
    const functions = part === MAIN ? [] : (readFileSync(file, 'utf8').match(EXPORTED_FUNCTION) ?? []);
    const declarationOf = (name) => {
      if (functions.includes(name)) {
        return `let $${name}; export function ${name}(...args) { return ($${name} ??= ${exported}.${name})(...args); }`;
      }
      // Any other value would load its part at once, so esbuild is left to report that the main part cannot have it.
      return importingPart === MAIN ? '' : `export const ${name} = /* @__PURE__ */ (() => ${exported}.${name})();`;
    };
    return [...this.#shared.get(file).map(declarationOf), 'export {};'].join('\n');
  }
}

/** The main part's `loadPart`. `loaders` maps the name of each part to an expression that gives its exports. */
export function partLoader(loaders) {
  const cases = Object.entries(loaders).map(([part, code]) => `case '${part}': return loadedParts[part] ??= ${code};`);
  return `const loadedParts = {};\nfunction loadPart(part) {\nswitch (part) {\n${cases.join('\n')}\n}\n}`;
}
