import type { ProblemDraft } from '@beanery/core';
import { problemsOf } from '@beanery/core/spi';
import type { Procedure } from '@beanery/support';
import type { Resource } from '../../io/resource';
import type { DefaultResourceLoader } from '../../io/resource-loader';
import { keysFor } from '../profiles';
import { canonicalKey } from '../sources/keys';
import type { Layer, Setting } from '../sources/layer';
import { Inputs } from '../values/inputs';
import { asText, type Resolver } from '../values/resolution';
import type { ConfigFile } from './config-file';
import { configFilesAt, OPTIONAL, splitLocations } from './locations';

export const IMPORT_KEYS = keysFor('config.import');

const AT_OR_BELOW_IMPORT = /^(?:beanery|spring)\.config\.import(?:$|[.[])/;
const BELOW_IMPORT = /^(?:beanery|spring)\.config\.import(?:\.|\[\d+\][.[])/;
// A prefix has at least two letters, which leaves Windows drives alone.
const PREFIX = /^([a-z][a-z\d+.*-]+):/i;
const KNOWN_PREFIXES = ['classpath', 'classpath*', 'configtree', 'file', 'http', 'https'];
const ABSOLUTE = /^(?:[\\/]|[a-z]:)/i;
const NOT_FOUND_CODES = [
  'missing-resource',
  'unreadable-resource',
  'bad-location',
  'unknown-format',
  'unresolved-placeholder',
];

/** What the `config.import` keys of one source have brought. */
export interface Imports<File> {
  /** The weakest comes first. */
  readonly files: File[];
  readonly problems: ProblemDraft[];
  readonly warnings: ProblemDraft[];
  readonly hints: ProblemDraft[];
}

export interface ImportServices<File> {
  readonly resolver: Resolver;
  readonly loader: Pick<DefaultResourceLoader, 'getResources'>;
  read(file: ConfigFile): Procedure<File>;
}

/** Gives the settings by which a layer imports files. Those under `spring.` come first, and so are weaker. */
export function importSettingsIn(layer: Layer): Setting[] {
  const regular = IMPORT_KEYS.toReversed().flatMap((key) => layer.settingsAt(key));
  // The others follow a gap in the numbers of a list, or are of the wrong shape.
  return [...new Set([...regular, ...[...layer.settings()].filter(isImport)])];
}

export function isImport({ key }: Setting): boolean {
  return AT_OR_BELOW_IMPORT.test(canonicalKey(key));
}

/** Reads the files that `settings` name. A relative path starts from `importer`, or else from the working directory. */
export function* readImports<File>(
  settings: readonly Setting[],
  importer: Resource | undefined,
  { resolver, loader, read }: ImportServices<File>,
): Procedure<Imports<File>> {
  const imports: Imports<File> = { files: [], problems: [], warnings: [], hints: [] };
  const find = (pattern: string): Resource[] => resourcesAt(pattern, importer, loader);
  for (const setting of settings) {
    // A Spring application's file may name what exists only there, and must start here all the same.
    const isPorted = /^spring/i.test(setting.key);
    const report = (problem: ProblemDraft): void => {
      const list = isPorted && NOT_FOUND_CODES.includes(problem.code) ? imports.warnings : imports.problems;
      list.push({ ...problem, location: problem.location ?? setting.origin });
    };
    if (BELOW_IMPORT.test(canonicalKey(setting.key))) {
      if (isPorted && setting.key.includes('.optional')) imports.hints.push(misshapenImport(setting));
      else report(misshapenImport(setting));
      continue;
    }
    const inputs = new Inputs();
    inputs.note(setting.key, setting.value, setting.isSecret);
    const text = resolver.resolution({ lenient: true, partOf: inputs }).readSetting(setting);
    for (const group of splitLocations(asText(text), ',')) {
      const unhandled = unhandledPrefix(group, setting);
      if (unhandled !== undefined) {
        if (OPTIONAL.test(group)) imports.hints.push(unhandled);
        else report(unhandled);
        continue;
      }
      for (const location of splitLocations(group, ';')) {
        try {
          for (const file of configFilesAt(location, resolver, find, { inputs })) imports.files.push(yield* read(file));
        } catch (error) {
          problemsOf(error).map(withImportFix).forEach(report);
        }
      }
    }
  }
  return imports;
}

function resourcesAt(
  pattern: string,
  importer: Resource | undefined,
  loader: ImportServices<unknown>['loader'],
): Resource[] {
  if (importer === undefined || PREFIX.test(pattern) || ABSOLUTE.test(pattern)) return loader.getResources(pattern);
  const file = importer.getFile();
  if (file === undefined) return [importer.createRelative(pattern)];
  return loader.getResources(pattern.includes('/') ? `./${pattern}` : `.\\${pattern}`, file);
}

/** The message names the prefix alone, since the rest of such a location often holds credentials. */
function unhandledPrefix(location: string, { key, origin }: Setting): ProblemDraft | undefined {
  const prefix = PREFIX.exec(location.replace(OPTIONAL, ''))?.[1];
  if (prefix === undefined || KNOWN_PREFIXES.includes(prefix)) return undefined;
  return {
    code: 'bad-location',
    message: `${key} (from ${origin}) imports from "${prefix}:", which nothing here can read, so its values are missing.`,
    location: origin,
    fix: 'read that store with the propertySources option, and remove the import.',
  };
}

/** YAML reads `- configtree: /run/secrets/` and `- configserver:` as objects. */
function misshapenImport({ origin }: Setting): ProblemDraft {
  return {
    code: 'bad-location',
    message: `The import at ${origin} is an object and not a location, so nothing is read for it.`,
    location: origin,
    fix: "put the location in quotes, as in 'configtree:/run/secrets/'.",
  };
}

function withImportFix(problem: ProblemDraft): ProblemDraft {
  if (problem.code === 'unreadable-resource')
    return { ...problem, fix: `${problem.fix} To import the application.* files of a folder, end its name with /.` };
  if (problem.code !== 'missing-resource' || problem.fix.includes('optional:')) return problem;
  const fix =
    "create the file, or start the import with 'optional:'. A plain path starts from the importing file, and file:x from the working directory.";
  return { ...problem, fix };
}
