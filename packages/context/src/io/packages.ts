import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';

/** The start of a path that names an installed package. */
export const PACKAGE_PREFIX = 'package:';

export function isInstalled(file: string): boolean {
  return file.includes(`${sep}node_modules${sep}`);
}

const packageFolders = new Map<string, string | undefined>();

/** Gives the nearest folder with a package.json, from `folder` upward. */
export function packageFolderOf(folder: string): string | undefined {
  if (!packageFolders.has(folder)) {
    const parent = dirname(folder);
    const isPackage = existsSync(join(folder, 'package.json'));
    packageFolders.set(folder, isPackage ? folder : parent === folder ? undefined : packageFolderOf(parent));
  }
  return packageFolders.get(folder);
}

const modulePackages = new Map<string, boolean>();

/** Tells whether the extension of `file`, or else the `type` of its package, makes it an ES module. */
export function isEsModule(file: string): boolean {
  if (/\.[cm][jt]s$/.test(file)) return file.at(-3) === 'm';
  const folder = packageFolderOf(dirname(file));
  if (folder === undefined) return false;
  let isModule = modulePackages.get(folder);
  if (isModule === undefined) modulePackages.set(folder, (isModule = packageTypeOf(folder) === 'module'));
  return isModule;
}

function packageTypeOf(folder: string): unknown {
  try {
    return (JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8').trim()) as { type?: unknown }).type;
  } catch {
    // Node reports a broken package.json itself, when it loads the module.
    return undefined;
  }
}
