import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';

const packageFolders = new Map<string, string | undefined>();

/** The nearest folder with a package.json, from `folder` upward. */
export function packageFolderOf(folder: string): string | undefined {
  if (!packageFolders.has(folder)) {
    const parent = dirname(folder);
    const isPackage = existsSync(join(folder, 'package.json'));
    packageFolders.set(folder, isPackage ? folder : parent === folder ? undefined : packageFolderOf(parent));
  }
  return packageFolders.get(folder);
}
