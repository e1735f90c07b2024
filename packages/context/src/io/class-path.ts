import { basename, dirname, join, resolve, sep } from 'node:path';
import { assertKnownOptions } from '@beanery/core';
import { origins, SourceSite } from '@beanery/core/spi';
import { lineOfDeclaration } from './declaration-line';
import { isFile, isFolder, realPathOf } from './files';
import { packageFolderOf } from './packages';
import { resolvePath, segmentsBelow } from './paths';

const COMPILED_FOLDERS = ['dist', 'lib', 'build', 'out'];
export const CODE_FOLDERS: readonly string[] = ['src', ...COMPILED_FOLDERS];

/** Where a resource or a loader that is made outside a context finds `classpath:` locations. */
export interface ClassPathOptions {
  /** The folders to search, in order. Default: those of the calling file's package. */
  readonly classPath?: string | readonly string[];
}

/** Gives the class path that the calling file means. Beanery's own code passes one that is ready. */
export function classPathFor(options: ClassPathOptions | ClassPath): ClassPath {
  if (options instanceof ClassPath) return options;
  assertKnownOptions('A class path', options, ['classPath']);
  const site = new SourceSite();
  const folders = options.classPath === undefined ? undefined : [options.classPath].flat();
  return new ClassPath(
    folders?.map((folder) => resolvePath(folder, site.file)),
    () => site.file,
  );
}

/** The folders that `classpath:` locations and qualified names start from. It touches no file until it is asked. */
export class ClassPath {
  readonly #folders: readonly string[] | undefined;
  readonly #anchorFile: () => string | undefined;
  #roots: readonly string[] | undefined;
  readonly #unreadLibraries: (() => string | undefined)[] = [];
  readonly #libraryRoots = new Set<string>();

  /** Without `folders`, the roots are those of the package that holds the anchor file. */
  constructor(folders: readonly string[] | undefined, anchorFile: () => string | undefined) {
    this.#folders = folders;
    this.#anchorFile = anchorFile;
  }

  /** Gives the folders in the order in which they are searched. They need not exist. */
  get roots(): readonly string[] {
    this.#roots ??= this.#folders?.map(realPathOf) ?? defaultRoots(this.#anchorFile());
    for (const file of this.#unreadLibraries.splice(0).flatMap((findFile) => findFile() ?? [])) {
      for (const root of defaultRoots(file)) this.#libraryRoots.add(root);
    }
    return this.#libraryRoots.size === 0 ? this.#roots : [...new Set([...this.#roots, ...this.#libraryRoots])];
  }

  /** Searches the package of a file too, after the application's own folders. Finding the file is slow, so it waits. */
  addLibrary(findFile: () => string | undefined): void {
    this.#unreadLibraries.push(findFile);
  }

  /** Gives the dotted folders of `file`, such as `shop.service`. Outside the given folders, its own package decides. */
  packageOf(file: string): string {
    for (const root of this.#folders === undefined ? [] : this.roots) {
      const folders = segmentsBelow(root, dirname(file));
      if (folders !== undefined) return folders.join('.');
    }
    return defaultPackageOf(file);
  }
}

interface Place {
  readonly root: string;
  /** This is `['dist']`, for example, and is empty outside the code folders. */
  readonly codeFolder: readonly string[];
  readonly folders: readonly string[];
}

function placeOf(folder: string): Place {
  const root = projectFolderOf(folder) ?? rootWithoutPackage(folder);
  const segments = segmentsBelow(root, folder) ?? [];
  // tsc writes dist/src when it compiles tests too, and names must be the same before and after compiling.
  const isNested = COMPILED_FOLDERS.includes(segments[0]) && segments[1] === 'src';
  const depth = isNested ? 2 : CODE_FOLDERS.includes(segments[0]) ? 1 : 0;
  return { root, codeFolder: segments.slice(0, depth), folders: segments.slice(depth) };
}

/** Next.js writes a package.json into its output folder, but the application is the package around that. */
function projectFolderOf(folder: string): string | undefined {
  const found = packageFolderOf(folder);
  if (found === undefined) return undefined;
  // The folder may have been renamed with `distDir`.
  const isNextOutput = basename(found) === '.next' || isFile(join(found, 'server', 'middleware-manifest.json'));
  return isNextOutput && dirname(found) !== found ? projectFolderOf(dirname(found)) : found;
}

/** A deployed application often has no package.json. */
function rootWithoutPackage(folder: string): string {
  if (segmentsBelow(process.cwd(), folder) !== undefined) return process.cwd();
  const segments = folder.split(sep);
  const codeFolder = segments.findLastIndex((name) => CODE_FOLDERS.includes(name));
  return codeFolder < 0 ? folder : resolve(segments.slice(0, codeFolder).join(sep) + sep);
}

function defaultRoots(anchorFile: string | undefined): string[] {
  const { root, codeFolder } = placeOf(anchorFile === undefined ? process.cwd() : resolve(dirname(anchorFile)));
  // From outside the code folders, a test in TypeScript means the sources and a script in JavaScript the compiled code.
  const likely = /\.[cm]?js$/.test(anchorFile ?? '') ? [...COMPILED_FOLDERS, 'src'] : CODE_FOLDERS;
  const code =
    codeFolder.length > 0 ? join(root, ...codeFolder) : likely.map((name) => join(root, name)).find(isFolder);
  return [...(code === undefined ? [] : [code]), join(root, 'resources'), root];
}

export interface SourcePlace {
  readonly sourceRoot: string;
  readonly sourceFolder: string;
}

/** Gives the place under `src` where the source of a compiled file belongs, and `undefined` for any other file. */
export function sourcePlaceOf(file: string): SourcePlace | undefined {
  const { root, codeFolder, folders } = placeOf(dirname(file));
  if (!COMPILED_FOLDERS.includes(codeFolder[0])) return undefined;
  return { sourceRoot: join(root, 'src'), sourceFolder: join(root, 'src', ...folders) };
}

const packageNames = new Map<string, string>();

export function defaultPackageOf(file: string): string {
  const folder = dirname(file);
  let name = packageNames.get(folder);
  if (name === undefined) packageNames.set(folder, (name = placeOf(resolve(folder)).folders.join('.')));
  return name;
}

origins.usePackageRule(defaultPackageOf);
SourceSite.findLine = lineOfDeclaration;
