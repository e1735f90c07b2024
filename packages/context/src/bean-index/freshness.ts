// @lazy-part typed-index
import { hash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join, parse, resolve } from 'node:path';
import type { ProblemDraft } from '@beanery/core';
import { formatLocation, type CheckResult } from '@beanery/core/spi';
import { CODE_FOLDERS } from '../io/class-path';
import { isFile } from '../io/files';
import { packageFolderOf } from '../io/packages';
import { isTypeScript, sourceFilesAt } from '../scan/source-files';
import { RECHECK_COMMAND, type IndexedSources } from './format';

export interface RecheckRequest {
  readonly root: string;
  readonly sources: IndexedSources;
  /** The absolute paths of the files that were edited, added or removed. */
  readonly changed: readonly string[];
}

/** `stale` has the files whose change may matter, and `unverified` says what kept the source from being read. */
export type RecheckAnswer = { readonly stale?: readonly string[]; readonly unverified?: string };

const MOST_FILES_NAMED = 5;

/** Line ends are left out, because git changes them from one platform to the next. */
export function hashOf(text: string): string {
  return hash('sha1', text.replaceAll('\r\n', '\n')).slice(0, 12);
}

/** Compares an index with its source, if that is at hand. `runningFile` is the index as it was loaded. */
export function checkFreshness(sources: IndexedSources, runningFile: string | undefined): CheckResult {
  const root = runningFile === undefined ? undefined : rootOf(runningFile, sources.index);
  const changed = root === undefined ? [] : changedFiles(root, sources);
  if (root === undefined || changed.length === 0) return {};

  const { stale, unverified } = recheck({ root, sources, changed });
  const index = formatLocation(resolve(root, sources.index));
  const build = isTypeScript(runningFile ?? '') ? '' : ', and build again';
  const run = `run 'beanery index ${formatLocation(resolve(root, sources.scanned[0]))} --types --out ${index}'${build}.`;
  const problem = (code: string, message: string): ProblemDraft[] => [{ code, message, location: index, fix: run }];
  if (stale !== undefined) {
    const message = `The bean index is stale: the declarations in ${namesOf(stale)} are not those that it was made from.`;
    return { problems: problem('stale-index', message) };
  }
  if (unverified === undefined) return {};
  const message = `The bean index may be stale: ${namesOf(changed)} changed after it was made. ${unverified}`;
  return { warnings: problem('unverified-index', message) };
}

/** A bundle has another name than the index, and was made from a source that may have moved on since. */
function rootOf(runningFile: string, index: string): string | undefined {
  if (parse(runningFile).name !== parse(index).name) return undefined;
  const nearest = packageFolderOf(dirname(runningFile)) ?? dirname(runningFile);
  // A compiled folder may have a package.json of its own, which only sets the module format.
  const roots = CODE_FOLDERS.includes(basename(nearest)) ? [nearest, dirname(nearest)] : [nearest];
  return roots.find((root) => isFile(resolve(root, index)));
}

function changedFiles(root: string, { files, scanned, index }: IndexedSources): string[] {
  const known = Object.entries(files).map(([file, hashes]) => ({ file: resolve(root, file), hashes }));
  const except = [resolve(root, index), ...known.map(({ file }) => file)];
  const added = scanned.flatMap((path) => sourceFilesAt(resolve(root, path), { except }).map(({ file }) => file));
  const edited = known.filter(({ file, hashes }) => !hashes.startsWith(`${currentHashOf(file)} `));
  return [...new Set([...edited.map(({ file }) => file), ...added])];
}

function currentHashOf(file: string): string | undefined {
  try {
    return hashOf(readFileSync(file, 'utf8'));
  } catch {
    return undefined;
  }
}

/** TypeScript is loaded in a process of its own, so that neither the application's memory nor its bundle holds it. */
function recheck(request: RecheckRequest): RecheckAnswer {
  let bin: string;
  try {
    const manifest = createRequire(join(request.root, 'index.js')).resolve('beanery/package.json');
    bin = join(dirname(manifest), 'bin', 'beanery.js');
  } catch {
    return { unverified: 'The beanery command, which could tell, is not installed.' };
  }
  // This module takes milliseconds to load, and a start whose source is unchanged does not need it.
  const { spawnSync } = process.getBuiltinModule('node:child_process');
  const options = { cwd: request.root, input: JSON.stringify(request), encoding: 'utf8' } as const;
  const { status, stdout, stderr, error } = spawnSync(process.execPath, [bin, RECHECK_COMMAND], options);
  if (status === 0) return JSON.parse(stdout) as RecheckAnswer;
  return { unverified: `The source could not be read: ${error?.message ?? stderr.trim()}` };
}

function namesOf(files: readonly string[]): string {
  const named = files.slice(0, MOST_FILES_NAMED).map((file) => formatLocation(file));
  return named.join(', ') + (files.length > named.length ? ` and ${files.length - named.length} more` : '');
}
