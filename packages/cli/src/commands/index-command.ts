import { readFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { decodeText, isFile, isTypeScript, packageFolderOf, realPathOf } from '@beanery/context/spi';
import { formatLocation, toProblem } from '@beanery/core/spi';
import { isIndex, isSameIndex, isTypedIndex, printIndex, saysTheSame, type IndexContent } from '@beanery/indexer';
import { askProbe } from '../ask-probe';
import { UsageError, type Call, type Command, type Report } from '../command';
import { writeOutput } from '../files';
import type { Failed, IndexRequest, Source } from '../probe/protocol';
import { problemLines } from '../problems';
import { placeAt, sourceAt } from '../source';
import { isMereEntryFile, scanStarters, startersUsedIn } from '../starters';
import { count, paragraphs } from '../terminal';
import { readTypes, typedIndexerFor } from '../typed-source';
import { watchSource } from '../watch';

export const index: Command = {
  name: 'index',
  summary: 'Write a module of static imports that stands in for the scan, and with --types for the tokens too',
  options: {
    out: { value: 'file', help: 'The module to write, such as src/beans.ts' },
    check: { help: 'Write nothing, and fail if the module is missing or stale' },
    watch: { help: 'With --types, keep running and write the module again whenever the source changes' },
  },
  run(call) {
    const given = call.valueOf('out');
    if (given === undefined) throw new UsageError('--out is missing. Name the module to write: --out src/beans.ts.');
    if (!/\.[cm]?[jt]s$/.test(given))
      throw new UsageError(`${given} is not the name of a module. End it in .ts or .js.`);
    if (call.has('watch') && call.has('check'))
      throw new UsageError('--watch writes and --check does not. Use one of them.');
    if (call.has('watch') && !call.has('types')) throw new UsageError('--watch needs --types.');
    const output = { given, path: realPathToBe(resolve(given)) };
    const old = textOf(output);
    if (call.has('types')) return indexWithTypes(call, output);
    if (old !== undefined && isTypedIndex(old)) {
      throw new UsageError(
        `${given} is a typed index, and would lose its types. Add --types, or delete the file first.`,
      );
    }
    const source = sourceAt(indexedPathOf(call));
    assertSameLanguage(source, output.path, given);
    return save(contentOf({ job: 'index', source, out: output.path, entryFiles: [] }, call), output, call);
  },
};

interface Output {
  /** The path as it was typed. */
  readonly given: string;
  readonly path: string;
}

/** Once an entry file registers the index, it no longer says what to index. So it stands for its folder. */
function indexedPathOf({ source }: Call): string {
  const { path, isModule } = placeAt(source);
  return isModule && isMereEntryFile(path) ? dirname(source) : source;
}

function indexWithTypes(call: Call, output: Output): Report {
  if (!isTypeScript(output.path)) {
    throw new UsageError(`${output.given} could not import the TypeScript in ${call.source}. End its name in .ts.`);
  }
  const indexer = typedIndexerFor(placeAt(indexedPathOf(call)).path, output.path);
  const update = (): Report => {
    const index = readTypes(indexer);
    if ('failed' in index) return save(index, output, call);
    if (index.problems.length > 0) return save({ failed: index.problems.map(toProblem) }, output, call);
    return save(index.content, output, call, index.importedFiles);
  };
  const report = update();
  if (call.has('watch')) watchSource(indexer, output.path, () => call.print(update()));
  return report;
}

/** Gives the text of the present index, and refuses a file that is something else. */
function textOf({ given, path }: Output): string | undefined {
  const text = isFile(path) ? decodeText(readFileSync(path), given) : undefined;
  if (!text?.trim() || isIndex(text)) return text;
  throw new UsageError(`${given} exists and is not an index, so it is left alone. Name another file, or delete it.`);
}

function save(content: IndexContent | Failed, output: Output, call: Call, programFiles: Iterable<string> = []): Report {
  const { given } = output;
  if ('failed' in content) {
    const text = paragraphs(...content.failed.map((problem) => problemLines(problem, 'error', call.styles)));
    return { text, json: { file: given, status: 'failed', problems: content.failed }, isSound: false };
  }
  const { folder } = placeAt(call.source);
  const found = scanStarters(startersUsedIn(folder, content, programFiles), folder, output.path, call.args);
  if ('failed' in found) return save(found, output, call);
  const old = textOf(output);
  const text = printIndex(content, output.path, found.starters);
  // An edited body changes a hash. That fails no check, but is written, so that the next start has nothing to compare.
  const isCurrent = old !== undefined && (call.has('check') ? saysTheSame : isSameIndex)(old, text);
  if (isCurrent) return report('current', given, content, call);
  if (call.has('check')) return report(old === undefined ? 'missing' : 'stale', given, content, call);
  writeOutput(given, text);
  return report('written', given, content, call);
}

/** TypeScript that imports its own package's compiled files gets a second copy of every class. */
function assertSameLanguage(source: Source, out: string, given: string): void {
  if (source.loader !== undefined && !isTypeScript(out)) {
    throw new UsageError(`${given} could not import the TypeScript in ${source.given}. End its name in .ts.`);
  }
  const isOwnPackage = packageFolderOf(dirname(source.caller)) === packageFolderOf(dirname(out));
  if (source.loader === undefined && isTypeScript(out) && isOwnPackage) {
    throw new UsageError(
      `${given} would import the JavaScript in ${source.given}, not your TypeScript. Index the sources, or end its name in .js.`,
    );
  }
}

/** Imports are relative to where the file really is, and its folder may not exist yet. */
function realPathToBe(path: string): string {
  return dirname(path) === path ? path : realPathOf(join(realPathToBe(dirname(path)), basename(path)));
}

function contentOf(request: IndexRequest, call: Call): IndexContent | Failed {
  const answer = askProbe(request, call.args);
  if (!('entryFile' in answer)) return 'content' in answer ? answer.content : answer;
  const { entryFile } = answer;
  if (entryFile !== request.source.path && !request.entryFiles.includes(entryFile)) {
    return contentOf({ ...request, entryFiles: [...request.entryFiles, entryFile] }, call);
  }
  const problem = toProblem({
    code: 'not-indexable',
    message: `${formatLocation(entryFile)} starts the application when it is imported, and the index would import it.`,
    fix: 'move its classes, and what other modules need from it, to a file of their own.',
  });
  return { failed: [problem] };
}

function report(
  status: 'written' | 'current' | 'stale' | 'missing',
  file: string,
  content: IndexContent,
  call: Call,
): Report {
  const { green, red } = call.styles;
  const entries = [...content.classes, ...content.scans.flatMap(({ classes }) => classes)];
  const classes = new Set(entries.map(({ file, exportName }) => `${exportName} ${file}`)).size;
  const amount = count(classes, 'class', 'classes');
  const isSound = status === 'written' || status === 'current';
  const text = isSound
    ? green(status === 'written' ? `Wrote ${file}: ${amount}.` : `${file} is up to date: ${amount}.`)
    : red(
        `${file} is ${status}. Run: beanery index ${call.source}${call.has('types') ? ' --types' : ''} --out ${file}`,
      );
  return { text, json: { file, status, classes, problems: [] }, isSound };
}
