// @lazy-part scanning
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { exceptionFor, formatLocation } from '@beanery/core/spi';
import { isObject } from '@beanery/support';
import { isFile, isFolder, realPathOf } from '../io/files';
import { isEsModule, PACKAGE_PREFIX } from '../io/packages';
import { resolvePath } from '../io/paths';

const PACKAGE_NAME = /^((?:@[\w.-]+\/)?\w[\w.-]*)(?:\/(.+))?$/;

export interface InstalledPackage {
  readonly folder: string;
  readonly manifest: Readonly<Record<string, unknown>>;
}

/** Makes the path of a scan absolute. `package:name` is the folder of that package's entry file. */
export function scanTargetOf(path: string, callerFile: string | undefined): string {
  if (!path.startsWith(PACKAGE_PREFIX)) return resolvePath(path, callerFile);
  const specifier = path.slice(PACKAGE_PREFIX.length);
  const found = installedPackage(specifier, callerFile);
  if (found === undefined) {
    throw exceptionFor({
      code: 'empty-scan',
      message: `The scan of '${path}' found nothing: no such package is installed${callerFile ? ` for ${formatLocation(callerFile)}` : ''}.`,
      location: callerFile && formatLocation(callerFile),
      fix: "add the package to the dependencies of the package that scans it. A bundle has no packages to scan: register the class list that 'beanery index' writes.",
    });
  }
  const subpath = PACKAGE_NAME.exec(specifier)?.[2];
  if (subpath !== undefined) return join(found.folder, subpath);
  const entry = entryFileOf(found, callerFile);
  return isFolder(entry) ? entry : dirname(entry);
}

/** Looks where Node would, since the package's `exports` may hide its package.json from `require.resolve`. */
export function installedPackage(specifier: string, callerFile: string | undefined): InstalledPackage | undefined {
  const name = PACKAGE_NAME.exec(specifier)?.[1];
  if (name === undefined) return undefined;
  const places = createRequire(resolve(callerFile ?? 'index.js')).resolve.paths(name) ?? [];
  const file = places.map((place) => join(place, name, 'package.json')).find(isFile);
  if (file === undefined) return undefined;
  return {
    folder: realPathOf(dirname(file)),
    manifest: JSON.parse(readFileSync(file, 'utf8')) as InstalledPackage['manifest'],
  };
}

/** A package that is built in both module formats has two of each class, and the caller's own imports get this one. */
export function entryFileOf({ folder, manifest }: InstalledPackage, callerFile: string | undefined): string {
  const formats = callerFile !== undefined && isEsModule(callerFile) ? ['import', 'require'] : ['require', 'import'];
  const [exported] = formats.flatMap((format) => targetsIn(manifest.exports, ['.', 'node', 'default', format]));
  return join(folder, exported ?? (typeof manifest.main === 'string' ? manifest.main : 'index.js'));
}

function targetsIn(exports: unknown, conditions: readonly string[]): string[] {
  if (!isObject(exports)) return typeof exports === 'string' ? [exports] : [];
  return Object.entries(exports).flatMap(([condition, target]) =>
    Array.isArray(exports) || conditions.includes(condition) ? targetsIn(target, conditions) : [],
  );
}
