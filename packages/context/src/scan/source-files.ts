// @lazy-part scanning
import { readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join, sep } from 'node:path';
import { exceptionFor, formatLocation } from '@beanery/core/spi';
import { messageOf } from '@beanery/support';
import { defaultPackageOf } from '../io/class-path';
import { isFile, isFolder, realPathOf, statOf } from '../io/files';
import { filesMatching, globOf, type Glob } from '../io/glob';
import { packageFolderOf } from '../io/packages';
import { otherReadingOf, segmentsBelow } from '../io/paths';
import { declaredClassesIn } from './declared-classes';
import { scanTargetOf } from './installed-packages';

/** A module that declares classes. */
export interface SourceFile {
  /** Absolute, and as Node names the module. */
  readonly file: string;
  /** The names are in source order, and an anonymous class is called `default`. */
  readonly classNames: readonly string[];
}

export interface FindOptions {
  /** Left out, such as the running entry file. */
  readonly except?: readonly string[];
  /** Picks between a TypeScript file and what it compiles to. Default: the TypeScript. */
  readonly choose?: (typeScript: string, compiled: string) => string;
}

export const EXTENSIONS = ['.ts', '.tsx', '.mts', '.cts', '.js', '.jsx', '.mjs', '.cjs'];
const SOURCE = /\.(?:([cm])[jt]s|[jt]sx?)$/;
const DECLARATION_OR_TEST = /\.d\.([cm]?ts|\w+\.ts)$|\.(\w+-)?(test|spec)\.\w+$/;
const SKIPPED_FOLDER = /^(\.|(node_modules|__tests__|__mocks__)$)/;
const KEEPS_LINKS = /--preserve-symlinks(?!-)/.test(`${process.execArgv.join(' ')} ${process.env.NODE_OPTIONS}`);

export function isTypeScript(file: string): boolean {
  return /\.([cm]?ts|tsx)$/.test(file);
}

/** Gives the files under a folder, of a glob or at a path that a scan loads, sorted. Finding none is an error. */
export function findSourceFiles(path: string, callerFile: string | undefined, options: FindOptions = {}): SourceFile[] {
  const target = scanTargetOf(path, callerFile);
  const found = sourceFilesAt(target, options);
  if (found.length === 0) throw nothingToScan(path, target, callerFile);
  return found;
}

/** Does what {@link findSourceFiles} does, for an absolute path, and accepts that there may be nothing. */
export function sourceFilesAt(
  target: string,
  { except = [], choose = (file) => file }: FindOptions = {},
): SourceFile[] {
  try {
    const candidates = [...new Set(candidatesAt(target))];
    return oneOfEachPair(candidates, choose, except)
      .map((file) => ({ file, classNames: declaredClassesIn(readSource(file)) }))
      .filter(({ classNames }) => classNames.length > 0);
  } catch (cause) {
    throw exceptionFor({
      code: 'unreadable-resource',
      message: `${formatLocation(target)} cannot be scanned: ${messageOf(cause)}.`,
      fix: 'let this process read it, or scan a narrower path.',
      cause,
    });
  }
}

/** Gives the modules directly in `folder`, whether or not they declare a class. */
export function moduleFilesIn(folder: string, choose: Required<FindOptions>['choose']): string[] {
  const names = isFolder(folder) ? readdirSync(folder).filter(isScannedName).sort() : [];
  return oneOfEachPair(names.map((name) => moduleNameOf(join(folder, name))).filter(isFile), choose, []);
}

function candidatesAt(target: string): string[] {
  if (isFolder(target)) return filesUnder(moduleNameOf(target), [], new Set());
  if (isFile(target)) return SOURCE.test(target) ? [moduleNameOf(target)] : [];
  // Like an import, './orders' and './orders.js' both find orders.ts.
  const stem = target.replace(SOURCE, '');
  const named = EXTENSIONS.map((extension) => stem + extension).filter(isFile);
  const glob = named.length > 0 ? undefined : globOf(target);
  return (glob === undefined ? named : sourcesMatching(glob)).map(moduleNameOf);
}

/** Walked by hand, because loading the glob library would cost more than all the rest of finding 1,000 files. */
function filesUnder(folder: string, files: string[], visited: Set<string>): string[] {
  const real = KEEPS_LINKS ? realPathOf(folder) : folder;
  if (visited.has(real)) return files;
  visited.add(real);
  // By whole paths, as a glob's matches are sorted.
  const entries = readdirSync(folder, { withFileTypes: true })
    .map((entry) => ({ entry, order: entry.isDirectory() ? `${entry.name}/` : entry.name }))
    .sort((left, right) => (left.order < right.order ? -1 : 1));
  const prefix = join(folder, sep);
  for (const { entry } of entries) {
    const path = entry.isSymbolicLink() ? moduleNameOf(prefix + entry.name) : prefix + entry.name;
    const kind = entry.isSymbolicLink() ? statOf(path) : entry;
    if (kind?.isDirectory() && !isSkippedFolder(prefix + entry.name)) filesUnder(path, files, visited);
    else if (kind?.isFile() && isScannedName(entry.name)) files.push(path);
  }
  return files;
}

/** A pattern that matches no source file is taken to name folders. */
function sourcesMatching({ folder, pattern }: Glob): string[] {
  const isScanned = (file: string): boolean => {
    const folders = segmentsBelow(folder, dirname(file)) ?? [];
    const isSkipped = folders.some((_, index) => isSkippedFolder(join(folder, ...folders.slice(0, index + 1))));
    return !isSkipped && isScannedName(basename(file));
  };
  const files = filesMatching({ folder, pattern }).filter(isScanned);
  return files.length > 0 ? files : filesMatching({ folder, pattern: `${pattern}/**` }).filter(isScanned);
}

function isScannedName(name: string): boolean {
  return SOURCE.test(name) && !name.startsWith('.') && !DECLARATION_OR_TEST.test(name);
}

/** Deeper in a package, `test` may well be a word of the application's own. */
function isSkippedFolder(folder: string): boolean {
  const [parent, name] = [dirname(folder), basename(folder)];
  return SKIPPED_FOLDER.test(name) || (/^tests?$/.test(name) && packageFolderOf(parent) === parent);
}

function moduleNameOf(path: string): string {
  return KEEPS_LINKS ? path : realPathOf(path);
}

/** Pairs x.ts with the x.js beside it, or at the same place in its package's compiled folder. */
function oneOfEachPair(files: string[], choose: Required<FindOptions>['choose'], except: readonly string[]): string[] {
  const dropped = new Set(except);
  const sources = files.filter(isTypeScript);
  const sourceByPlace = new Map(sources.length < files.length ? sources.map((file) => [placeOf(file), file]) : []);
  for (const file of sourceByPlace.size > 0 ? files : []) {
    const source = isTypeScript(file) ? undefined : sourceByPlace.get(placeOf(file));
    if (source === undefined) continue;
    if (except.includes(source) || except.includes(file)) dropped.add(source).add(file);
    else dropped.add(choose(source, file) === source ? file : source);
  }
  return files.filter((file) => !dropped.has(file));
}

function placeOf(file: string): string {
  const home = packageFolderOf(dirname(file));
  const folder = home === undefined ? dirname(file) : `${home}\0${defaultPackageOf(file)}`;
  return `${folder}\0${basename(file).replace(SOURCE, '.$1')}`;
}

/** The zero bytes of UTF-16 are dropped, so that such a file fails to load instead of being passed over. */
function readSource(file: string): string {
  return readFileSync(file, 'utf8').replaceAll('\0', '');
}

function nothingToScan(path: string, target: string, callerFile: string | undefined): Error {
  const reason =
    statOf(target) !== undefined
      ? 'holds no file that declares a class, apart from tests and the entry file'
      : globOf(target) !== undefined
        ? 'matches no file that declares a class'
        : 'does not exist';
  const other = otherReadingOf(path, callerFile);
  const otherExists = other !== undefined && other.resolved !== target && holdsAnything(other.resolved);
  const advice = otherExists ? `write '${other.spelling}' if you meant ${other.resolved}` : 'check the path';
  return exceptionFor({
    code: 'empty-scan',
    message: `The scan of '${path}' found nothing: ${target} ${reason}.`,
    location: callerFile && formatLocation(callerFile),
    fix:
      `${advice}: './x' starts from the calling file and 'x' from the working directory. ` +
      "A bundle has no files to scan: register the class list that 'beanery index' writes.",
  });
}

function holdsAnything(path: string): boolean {
  return statOf(path) !== undefined || candidatesAt(path).length > 0;
}
