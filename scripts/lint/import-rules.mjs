// Two ESLint rules about the imports inside a package. The usual plugins pass over type-only imports; these count them.
import { existsSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import ts from 'typescript';

/** The relative imports, re-exports and `require` calls in a file's text, each with the file that it leads to. */
function importsIn(text, importer) {
  return ts.preProcessFile(text, true, true).importedFiles.flatMap(({ fileName, pos }) => {
    if (!fileName.startsWith('.')) return [];
    const stem = path.resolve(path.dirname(importer), fileName.replace(/\.[jt]s$/, ''));
    const file = [`${stem}.ts`, path.join(stem, 'index.ts')].find(existsSync);
    return file === undefined ? [] : { file, offset: pos };
  });
}

const importsOnDisk = new Map();

/** An editor keeps ESLint running, so a file is read again when it has changed. */
function filesImportedBy(file) {
  const { mtimeMs } = statSync(file);
  if (importsOnDisk.get(file)?.mtimeMs !== mtimeMs) {
    importsOnDisk.set(file, { mtimeMs, files: importsIn(readFileSync(file, 'utf8'), file).map(({ file }) => file) });
  }
  return importsOnDisk.get(file).files;
}

/** The shortest chain of imports from `start` to `end`, with both in it, or `undefined` if there is none. */
function chainOfImports(start, end) {
  const chains = new Map([[start, [start]]]);
  for (const [file, chain] of chains) {
    if (file === end) return chain;
    for (const next of filesImportedBy(file)) if (!chains.has(next)) chains.set(next, [...chain, next]);
  }
  return undefined;
}

/** A rule that reports each import for which `complaintAbout` returns a message. */
function ruleOnImports(schema, complaintAbout) {
  return {
    meta: { type: 'problem', schema },
    create: ({ filename, sourceCode, options, report }) => ({
      Program() {
        for (const { file, offset } of importsIn(sourceCode.text, filename)) {
          const message = complaintAbout(filename, file, ...options);
          if (message !== undefined) report({ loc: sourceCode.getLocFromIndex(offset), message });
        }
      },
    }),
  };
}

const noCircle = ruleOnImports([], (importer, imported) => {
  const chain = chainOfImports(imported, importer);
  const names = chain && [importer, ...chain].map((file) => path.relative(path.dirname(importer), file));
  return names && `These files import each other in a circle: ${names.join(' -> ')}.`;
});

/** The folder directly below the package's `src` that holds the file; `undefined` for a file in `src` itself. */
function folderOf(file) {
  const segments = file.split(path.sep);
  const below = segments.slice(segments.lastIndexOf('src') + 1);
  return below.length > 1 ? below[0] : undefined;
}

const folderOrder = ruleOnImports([{ type: 'array', items: { type: 'string' } }], (importer, imported, order) => {
  const [from, to] = [folderOf(importer), folderOf(imported)];
  if (from === undefined || to === undefined || from === to) return undefined;
  const unlisted = [from, to].find((folder) => !order.includes(folder));
  if (unlisted !== undefined) return `Give the folder ${unlisted} its place in FOLDER_ORDER, in eslint.config.mjs.`;
  if (order.indexOf(to) < order.indexOf(from)) return undefined;
  return `${from} may not import ${to}. A folder imports only those before it: ${order.join(', ')}.`;
});

export default { rules: { 'no-circle': noCircle, 'folder-order': folderOrder } };
