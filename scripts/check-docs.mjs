// Compiles the samples of README.md and docs/ against the built package, runs those that show an output, follows
// every relative link, and compares docs/errors.md with the codes in the source. Run `npm run build` first.
// To check some pages only: node scripts/check-docs.mjs docs/aspects.md
// The tutorial's samples need an installed project, so check-init.mjs runs them.
//
// ```ts            A complete module, compiled as src/main.ts with `strict`, legacy decorators and emitted metadata.
//                  It may import any dependency of any workspace package, and use jest's globals. It is CommonJS,
//                  unless it has a top-level `await`: then it is an ES module, and its relative imports end in `.js`.
// ```ts continued  Joins the ts block before it. The output of the two starts after any output already shown.
// ```ts standard   Compiled with standard decorators.
// ```tsx           Not compiled. As a named file it is left to a sh block, which may first write what it imports.
// A named file     A block in any language whose first line is a comment with only a path: `// src/app/clock.ts`,
//                  `# resources/app.yml` or `<!-- beans.xml -->`. Or put `file=app.json` after the language.
//                  It is there for the rest of the page, until a block of the same name replaces it.
// ```ts new        Forgets the named files before it. Works after any language.
// ```text          Right after a ts block: what it prints, on both streams. A line of `...` stands for any lines.
//                  The sample must exit with 0.
// ```text output   The same, with prose in between, or after a sh block. That runs among the named files, where
//                  `npx beanery` and `npx tsc` work, and may exit with any code.
import { existsSync, readdirSync } from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { errorsPage, faultsOfErrorCodes } from './docs/error-codes.mjs';
import { brokenLinksOf, readPage, tutorialPage } from './docs/page.mjs';
import { faultsOfRun } from './docs/run.mjs';
import { samplesOf } from './docs/samples.mjs';
import { linkWorkspace } from './docs/workspace.mjs';
import { root, scratchFolder, writeFiles } from './support.mjs';

const scratch = scratchFolder();

function everyPage() {
  const manual = readdirSync(path.join(root, 'docs'), { recursive: true }).filter((name) => name.endsWith('.md'));
  return ['README.md', ...manual.map((name) => `docs/${name}`)].map((name) => path.join(root, name)).filter(existsSync);
}

function hasTopLevelAwait(text) {
  const awaits = (node) =>
    ts.isAwaitExpression(node) ||
    node.awaitModifier !== undefined ||
    (ts.isVariableDeclarationList(node) && (node.flags & ts.NodeFlags.BlockScoped) === ts.NodeFlags.AwaitUsing) ||
    (!ts.isFunctionLike(node) && ts.forEachChild(node, awaits));
  return awaits(ts.createSourceFile('sample.ts', text, ts.ScriptTarget.Latest));
}

/** Writes a sample to a folder of its own, and adds where each TypeScript file went. */
function write(sample, index) {
  const folder = path.join(scratch, `sample-${index}`);
  const sources = [...sample.files].filter(([name, { isSource }]) => isSource && /\.[cm]?ts$/.test(name));
  const type = sources.some(([, { text }]) => hasTopLevelAwait(text)) ? 'module' : 'commonjs';
  const isLegacy = !sample.isStandard;
  writeFiles(folder, {
    'package.json': { type },
    'tsconfig.json': { compilerOptions: { experimentalDecorators: isLegacy, emitDecoratorMetadata: isLegacy } },
    ...Object.fromEntries([...sample.files].map(([name, { text }]) => [name, text])),
  });
  return { ...sample, folder, sources: sources.map(([name, file]) => [path.join(folder, name), file]) };
}

/** Compiles all samples of one kind as one program, each file beside its source. Returns the errors. */
function compile(samples, isLegacy) {
  const sources = new Map(samples.flatMap((sample) => sample.sources));
  if (sources.size === 0) return [];
  const program = ts.createProgram([...sources.keys()], {
    target: ts.ScriptTarget.ES2022,
    lib: ['lib.es2023.d.ts', 'lib.esnext.disposable.d.ts'],
    module: ts.ModuleKind.Node20,
    strict: true,
    skipLibCheck: true,
    sourceMap: true,
    experimentalDecorators: isLegacy,
    emitDecoratorMetadata: isLegacy,
    types: ['node', 'jest'],
    typeRoots: [path.join(root, 'node_modules', '@types')],
  });
  const diagnostics = ts.getPreEmitDiagnostics(program);
  program.emit();
  return diagnostics.map(({ file, start, messageText }) => {
    const name = file && path.resolve(file.fileName);
    const place = sources.get(name)?.places[file.getLineAndCharacterOfPosition(start).line] ?? name ?? 'tsc';
    return { name, text: `${place}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}` };
  });
}

const named = process.argv.slice(2).map((name) => path.resolve(name));
const pages = (named.length > 0 ? named : everyPage()).map(readPage);
const faults = new Set(pages.flatMap((page) => [...brokenLinksOf(page)]));
if (pages.some(({ file }) => file === errorsPage)) for (const fault of faultsOfErrorCodes()) faults.add(fault);
const samples = pages
  .filter(({ file }) => file !== tutorialPage)
  .flatMap((page) => samplesOf(page, (fault) => faults.add(fault)))
  .map(write);

linkWorkspace(scratch);
const errors = [true, false].flatMap((isLegacy) =>
  compile(
    samples.filter(({ isStandard }) => isStandard !== isLegacy),
    isLegacy,
  ),
);
for (const { text } of errors) faults.add(text);

const compiles = ({ sources }) => sources.every(([file]) => errors.every(({ name }) => name !== file));
const runs = samples.filter((sample) => sample.output !== undefined && compiles(sample));
for (const fault of runs.flatMap((sample) => [...faultsOfRun(sample)])) faults.add(fault);

for (const fault of faults) console.log(fault);
console.log(`Pages: ${pages.length}. Samples: ${samples.length}, of which ${runs.length} ran. Faults: ${faults.size}.`);
if (faults.size > 0) process.exitCode = 1;
