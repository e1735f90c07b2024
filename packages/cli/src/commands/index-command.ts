import { readFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { decodeText, isFile, isTypeScript, packageFolderOf, realPathOf } from '@beanery/context/spi';
import { formatLocation, toProblem } from '@beanery/core/spi';
import { askProbe } from '../ask-probe';
import { WrongCall, type Call, type Command, type Report } from '../command';
import { writeOutput } from '../files';
import { isIndex, isSameIndex, printIndex } from '../index-module';
import type { Failed, IndexContent, IndexRequest, Source } from '../probe/protocol';
import { problemLines } from '../problems';
import { sourceAt } from '../source';
import { count, paragraphs } from '../terminal';

export const index: Command = {
  name: 'index',
  summary: 'Write a module of static imports that stands in for the scan in a bundle',
  options: {
    out: { value: 'file', help: 'The module to write, such as src/beans.ts' },
    check: { help: 'Write nothing, and fail if the module is missing or stale' },
  },
  run(call) {
    const given = call.valueOf('out');
    if (given === undefined) throw new WrongCall('--out is missing. Name the module to write: --out src/beans.ts.');
    if (!/\.[cm]?[jt]s$/.test(given))
      throw new WrongCall(`${given} is not the name of a module. End it in .ts or .js.`);
    const out = realPathToBe(resolve(given));
    const old = isFile(out) ? decodeText(readFileSync(out), given) : undefined;
    if (old?.trim() && !isIndex(old)) {
      throw new WrongCall(`${given} exists and is not an index, so it is left alone. Name another file, or delete it.`);
    }
    const source = sourceAt(call.source);
    assertSameLanguage(source, out, given);

    const content = contentOf({ job: 'index', source, out, entryFiles: [] }, call);
    if ('failed' in content) {
      const text = paragraphs(...content.failed.map((problem) => problemLines(problem, 'error', call.styles)));
      return { text, json: { file: given, status: 'failed', problems: content.failed }, isSound: false };
    }
    const text = printIndex(content, out);
    if (old !== undefined && isSameIndex(old, text)) return report('current', given, content, call);
    if (call.has('check')) return report(old === undefined ? 'missing' : 'stale', given, content, call);
    writeOutput(given, text);
    return report('written', given, content, call);
  },
};

/** TypeScript that imports its own package's compiled files gets a second copy of every class. */
function assertSameLanguage(source: Source, out: string, given: string): void {
  if (source.loader !== undefined && !isTypeScript(out)) {
    throw new WrongCall(`${given} could not import the TypeScript in ${source.given}. End its name in .ts.`);
  }
  const isOwnPackage = packageFolderOf(dirname(source.caller)) === packageFolderOf(dirname(out));
  if (source.loader === undefined && isTypeScript(out) && isOwnPackage) {
    throw new WrongCall(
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
    : red(`${file} is ${status}. Run: beanery index ${call.source} --out ${file}`);
  return { text, json: { file, status, classes, problems: [] }, isSound };
}
