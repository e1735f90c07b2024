import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { entryFileOf, installedPackage, isFile, PACKAGE_PREFIX, sourceFilesAt } from '@beanery/context/spi';
import type { StarterUse } from './probe/protocol';

const MODULE = /^[^.].*(?<!\.(d|test|spec))\.[cm]?[jt]sx?$/;
const PACKAGE_SCAN = /['"`](package:[@\w./-]+)['"`]/g;
const BARE_IMPORT = /\b(?:from|import|require)\s*\(?\s*['"]([@\w][\w./-]*)['"]/g;
const STARTS_CONTEXT = /\b(Application\.run|\w+ApplicationContext(\.create)?)\s*\(/;

/** Whether `file` starts a context and declares no class, so that it stands for the folder that it is in. */
export function isMereEntryFile(file: string): boolean {
  return STARTS_CONTEXT.test(readFileSync(file, 'utf8')) && sourceFilesAt(file).length === 0;
}

/**
 * Gives the installed packages that the application scans, and those of its imports that build on Beanery. The text is
 * searched, since an entry file cannot be run, and a typed index runs none of the application.
 */
export function startersUsedIn(folder: string, indexedFiles: readonly string[]): StarterUse[] {
  const entries = readdirSync(folder).flatMap((name) => (MODULE.test(name) ? join(folder, name) : []));
  const uses = new Map<string, StarterUse>();
  const judged = new Set<string>();
  for (const file of new Set([...entries.filter(isFile), ...indexedFiles])) {
    const text = readFileSync(file, 'utf8');
    for (const [, path] of text.matchAll(PACKAGE_SCAN)) {
      // A comment may name a package too, and a scan of one that is missing fails by itself.
      if (installedPackage(path.slice(PACKAGE_PREFIX.length), file)) uses.set(path, { scan: path, caller: file });
    }
    for (const [, specifier] of text.matchAll(BARE_IMPORT)) {
      const place = `${dirname(file)} ${specifier}`;
      const found = judged.has(place) ? undefined : installedPackage(specifier, file);
      judged.add(place);
      if (found === undefined || !buildsOnBeanery(found.manifest)) continue;
      uses.set(found.folder, { entry: entryFileOf(found, file) });
    }
  }
  return [...uses.values()];
}

function buildsOnBeanery({ dependencies, peerDependencies }: Readonly<Record<string, unknown>>): boolean {
  return [dependencies, peerDependencies].some((names) => 'beanery' in Object(names));
}
