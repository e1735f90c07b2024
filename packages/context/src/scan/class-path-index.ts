import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { nearestNames } from '@beanery/support';
import { CODE_FOLDERS, type ClassPath } from '../io/class-path';
import { segmentsBelow } from '../io/paths';
import { declaredClassesIn } from './declared-classes';
import type { ModuleLoader } from './module-loader';
import { moduleFilesIn, sourceFilesAt } from './source-files';

interface Module {
  readonly file: string;
  readonly text: string;
  readonly classNames: readonly string[];
}

const IDENTIFIER = /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u;
const WORD = /[\p{ID_Start}_$][\p{ID_Continue}$]*/gu;

/** Finds the files behind qualified names by reading their text, so that no other file is run. */
export class ClassPathIndex {
  readonly #folders = new Map<string, readonly Module[]>();
  #qualifiedNames: string[] | undefined;

  constructor(
    private readonly classPath: ClassPath,
    private readonly loader: ModuleLoader,
  ) {}

  /** A package's root is left out when its code folder is there, since a walk from the root would find each class twice. */
  get codeRoots(): readonly string[] {
    const { roots } = this.classPath;
    const isAbove = (root: string): boolean => CODE_FOLDERS.includes(segmentsBelow(root, roots[0])?.[0] ?? '');
    return roots.filter((root) => !isAbove(root) && existsSync(root));
  }

  /** The names of all classes, from which an error suggests the nearest. */
  get qualifiedNames(): readonly string[] {
    return (this.#qualifiedNames ??= this.codeRoots.flatMap((root) =>
      sourceFilesAt(root).flatMap(({ file, classNames }) => {
        const folders = relative(root, dirname(file)).split(sep).filter(Boolean);
        return classNames.map((name) => [...folders, name].join('.'));
      }),
    ));
  }

  /** The files that declare a class `name`, or else export something else of that name, in the first root with one. */
  filesWith(folders: readonly string[], name: string): string[] {
    if (!IDENTIFIER.test(name)) return [];
    for (const modules of this.#packageIn(folders)) {
      const declaring = modules.filter(({ classNames }) => classNames.includes(name));
      const found = declaring.length > 0 ? declaring : modules.filter(({ text }) => exportOf(name).test(text));
      if (found.length > 0) return found.map(({ file }) => file);
    }
    return [];
  }

  /** The exports of a name's own package that it may be a slip for: enums, tokens and annotations too. */
  exportsNear(qualifiedName: string): string[] {
    const folders = qualifiedName.split('.');
    const name = folders.pop() as string;
    const words = [...this.#packageIn(folders)].flatMap((modules) =>
      modules.flatMap(({ text }) => text.match(WORD) ?? []),
    );
    return nearestNames(name, new Set(words))
      .filter((word) => this.filesWith(folders, word).length > 0)
      .map((word) => [...folders, word].join('.'));
  }

  /** Resolves `path` from `folder`, and then from its twin in each root, so that a file in `resources` finds `dist`. */
  placesOf(path: string, folder: string): string[] {
    const { roots } = this.classPath;
    const below = roots.map((root) => segmentsBelow(root, folder)).find((segments) => segments !== undefined);
    return [join(folder, path), ...(below === undefined ? [] : roots.map((root) => join(root, ...below, path)))];
  }

  /** Yields a package's modules, root by root. */
  *#packageIn(folders: readonly string[]): Generator<readonly Module[]> {
    if (folders.some((folder) => !/^[^\\/]+$/.test(folder))) return;
    for (const root of this.classPath.roots) yield this.#modulesIn(join(root, ...folders));
  }

  #modulesIn(folder: string): readonly Module[] {
    let modules = this.#folders.get(folder);
    if (modules === undefined) {
      modules = moduleFilesIn(folder, (typeScript, compiled) => this.loader.choose(typeScript, compiled)).map(
        readModule,
      );
      this.#folders.set(folder, modules);
    }
    return modules;
  }
}

export function readModule(file: string): Module {
  const text = readFileSync(file, 'utf8');
  return { file, text, classNames: declaredClassesIn(text) };
}

/** Matches the export of an enum, a token, an annotation or a function, both as written and as compiled. */
function exportOf(name: string): RegExp {
  const declaration = String.raw`\bexport\s+(?:const|let|var|enum|function)\s+`;
  const list = String.raw`\b(?:export|exports\s*=)\s*\{(?:[^{}]*[\s,])?`;
  return new RegExp(String.raw`(?:${declaration}|${list}|\bexports\.)${name.replaceAll('$', '\\$&')}(?![\w$])`);
}
