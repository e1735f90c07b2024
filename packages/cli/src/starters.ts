import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import {
  entryFileOf,
  installedPackage,
  isFile,
  isTypeScript,
  PACKAGE_PREFIX,
  packageFolderOf,
  sourceFilesAt,
} from '@beanery/context/spi';
import { buildsOnBeanery, type IndexContent } from '@beanery/indexer';
import { askProbe } from './ask-probe';
import type { Answers, Failed, StarterUse } from './probe/protocol';

const MODULE = /^[^.].*(?<!\.(d|test|spec))\.[cm]?[jt]sx?$/;
const DECLARATIONS = /\.d\.[cm]?ts$/;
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
 *
 * A workspace package that the application takes as source is no starter: its compiled files may not exist, and would be
 * second copies of its classes. Such a package exports TypeScript, or a path mapping has put it among `programFiles`.
 */
export function startersUsedIn(
  folder: string,
  { classes, scans, names }: IndexContent,
  programFiles: Iterable<string>,
): StarterUse[] {
  const sources = [...programFiles].filter((file) => !DECLARATIONS.test(file));
  const sourcePackages = new Set([...new Set(sources.map(dirname))].map((each) => packageFolderOf(each)));
  const indexedFiles = [...classes, ...scans.flatMap((scan) => scan.classes), ...names].map(({ file }) => file);
  const entries = readdirSync(folder).flatMap((name) => (MODULE.test(name) ? join(folder, name) : []));
  const uses = new Map<string, StarterUse>();
  const judged = new Set<string>();
  for (const file of new Set([...entries.filter(isFile), ...indexedFiles])) {
    const text = readFileSync(file, 'utf8');
    for (const [, path] of text.matchAll(PACKAGE_SCAN)) {
      // A comment may name a package too, and a scan of one that is missing fails by itself.
      const found = installedPackage(path.slice(PACKAGE_PREFIX.length), file);
      if (found !== undefined) uses.set(path, { specifier: String(found.manifest.name), caller: file, scan: path });
    }
    for (const [, specifier] of text.matchAll(BARE_IMPORT)) {
      const place = `${dirname(file)} ${specifier}`;
      const found = judged.has(place) ? undefined : installedPackage(specifier, file);
      judged.add(place);
      if (found === undefined || !buildsOnBeanery(found.manifest)) continue;
      const entry = entryFileOf(found, file);
      if (isTypeScript(entry) || sourcePackages.has(found.folder)) continue;
      uses.set(found.folder, { specifier, caller: file, entry });
    }
  }
  return [...uses.values()];
}

/** Starters are compiled already, so they are loaded as JavaScript, with `--types` too. `out` is the index's file. */
export function scanStarters(
  uses: readonly StarterUse[],
  folder: string,
  out: string,
  args: readonly string[] = [],
): Answers['starters'] | Failed {
  if (uses.length === 0) return { starters: [] };
  const source = { given: folder, path: folder, isModule: false, caller: join(folder, '[beanery].js') };
  return askProbe({ job: 'starters', source, out, uses }, args);
}
