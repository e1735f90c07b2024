import { join } from 'node:path';
import { isFile } from '@beanery/context/spi';
import { isObject } from '@beanery/support';

export interface Manifest {
  readonly name?: string;
  readonly dependencies?: object;
  readonly peerDependencies?: object;
  readonly exports?: unknown;
  readonly types?: unknown;
  readonly typings?: unknown;
  readonly main?: unknown;
}

/** A module that a package offers, and the specifier by which others import it. */
export interface PackageEntry {
  readonly specifier: string;
  readonly file: string;
}

export const EXTENSION = /(\.d)?\.[cm]?[jt]sx?$/;

export function buildsOnBeanery({ dependencies, peerDependencies }: Manifest): boolean {
  return [dependencies, peerDependencies].some((names) => 'beanery' in Object(names));
}

/** Gives the entries as declaration files or as source files. Both come in one order, with the main entry first. */
export function entriesOf(folder: string, manifest: Manifest, asSource: boolean): PackageEntry[] {
  const { name, exports, types, typings, main } = manifest;
  const hasSubpaths = isObject(exports) && Object.keys(exports).some((key) => key.startsWith('.'));
  const subpaths = (hasSubpaths ? exports : { '.': exports ?? [types, typings, main] }) as Record<string, unknown>;
  return Object.keys(subpaths)
    .sort()
    .flatMap((subpath) => {
      const stems = targetsIn(subpaths[subpath]).map((target) => join(target).replace(EXTENSION, ''));
      const files = stems.flatMap((stem) => (asSource ? sourceOf(folder, stem) : declarationsOf(folder, stem)));
      return [...new Set(files)].map((file) => ({ specifier: `${name}${subpath.slice(1)}`, file }));
    });
}

function targetsIn(conditions: unknown): string[] {
  if (isObject(conditions)) return Object.values(conditions).flatMap(targetsIn);
  return typeof conditions === 'string' ? [conditions] : [];
}

function declarationsOf(folder: string, stem: string): string[] {
  return ['.d.ts', '.d.mts', '.d.cts'].map((extension) => join(folder, stem + extension)).filter(isFile);
}

/** The output folder may be of any depth, so `dist/esm/web/index` is the longest end of that path that has a source. */
function sourceOf(folder: string, stem: string): string[] {
  const segments = stem.split(/[\\/]/);
  return segments
    .flatMap((_, start) => ['src', 'lib', ''].map((root) => join(folder, root, ...segments.slice(start))))
    .flatMap((path) => ['.ts', '.mts', '.cts', '.tsx'].map((extension) => path + extension))
    .filter(isFile)
    .slice(0, 1);
}
