import { extname } from 'node:path';
import { BeansException } from '@beanery/core';
import { exceptionFor } from '@beanery/core/spi';
import { waitFor, type Procedure } from '@beanery/support';
import type { Resource } from '../../io/resource';
import { HeapBudget } from '../heap-budget';
import { checkDepth, limitExceeded, LIMITS } from '../limits';
import { matchesProfiles } from '../profiles';
import { TableLayer, VariableLayer, type Layer, type Setting } from '../sources/layer';
import type { Inputs } from '../values/inputs';
import { readConfigTree } from './config-tree';
import { linesOf, RETYPE_SPACES, type Format } from './documents';
import { readDotenv } from './dotenv';
import { readJson } from './json';
import {
  checkChoiceIsNoGuard,
  checkChoosesNoProfiles,
  checkIsNoUnknownProfileKey,
  choosesProfiles,
  guardsIn,
} from './profile-keys';
import { readProperties } from './properties';
import { readYaml } from './yaml';

const FORMATS = new Map<string, Format>([
  ['.yml', readYaml],
  ['.yaml', readYaml],
  ['.json', readJson],
  ['.jsonc', readJson],
  ['.env', readDotenv],
  ...['.properties', '.props', '.conf', '.cfg', '.txt', ''].map((extension) => [extension, readProperties] as const),
]);
const DOTENV_NAME = /^\.env(?:\.|$)/;
const INVISIBLE_AT_EDGE = /(?:^|\.)[\u00a0\u200b\ufeff]|[\u00a0\u200b\ufeff](?:$|[.[])/;

/** A file to read. */
export interface ConfigFile {
  readonly resource: Resource;
  /** True when the file need not exist. */
  readonly optional?: boolean;
  /** Default: UTF-8 or UTF-16, and for .properties and .env also Latin-1. */
  readonly encoding?: string;
  /** The extension that tells its format in place of its own, as in `settings[.yaml]`. */
  readonly extension?: string;
  /** True for a folder that has a file for each key. */
  readonly isTree?: boolean;
  /** What its location was made from, which may hold secrets. */
  readonly inputs?: Inputs;
}

/** One document of a file. */
export interface ConfigDocument {
  readonly layer: Layer;
  /** The profile expressions of which one must hold for it to count. With none it always counts. */
  readonly guards: readonly Setting[];
  /** The first of its settings that chooses profiles. */
  readonly profileChoice: Setting | undefined;
}

export function* readConfigFile(file: ConfigFile): Procedure<ConfigDocument[]> {
  try {
    if (file.isTree) return readConfigTree(file.resource, file.optional).map(documentOf);
    const text = yield* textOf(file);
    return text === undefined ? [] : parse(text, file);
  } catch (error) {
    throw file.inputs?.redactError(error) ?? error;
  }
}

/** Gives `app-prod.yml` for `app.yml`, and `.env.prod` for `.env`. */
export function profileSiblingOf(file: ConfigFile, profile: string): ConfigFile {
  const { resource } = file;
  const name = resource.getFilename();
  const extension = extname(name);
  const sibling = DOTENV_NAME.test(name)
    ? `${name}.${profile}`
    : `${name.slice(0, name.length - extension.length)}-${profile}${extension}`;
  const path = resource.getFile() === undefined ? encodeURIComponent(sibling) + resource.getURL().search : sibling;
  return { ...file, resource: resource.createRelative(path), optional: true };
}

export function countsFor({ guards }: ConfigDocument, profiles: readonly string[]): boolean {
  const holds = ({ value, origin }: Setting): boolean =>
    matchesProfiles(String(value), (name) => profiles.includes(name), origin);
  return guards.length === 0 || guards.some(holds);
}

/** Gives `undefined` for an optional file that does not exist. */
function* textOf(file: ConfigFile): Procedure<string | undefined> {
  const { resource, optional, encoding } = file;
  const isRemote = resource.getFile() === undefined;
  if (optional && !isRemote && !resource.exists()) return undefined;
  const latin1Fallback = [readProperties, readDotenv].includes(formatOf(file));
  const options = { encoding, maxBytes: LIMITS.fileBytes, latin1Fallback };
  try {
    return isRemote ? yield* waitFor(resource.readTextAsync(options), `${resource}`) : resource.readText(options);
  } catch (error) {
    if (optional && error instanceof BeansException && error.problems[0].code === 'missing-resource') return undefined;
    throw error;
  }
}

function parse(text: string, file: ConfigFile): ConfigDocument[] {
  const { resource, inputs } = file;
  const format = formatOf(file);
  const name = inputs?.holdsSecret ? inputs.redact(resource.getDescription()) : resource.getDescription();
  const heap = new HeapBudget(name);
  const parts = format(linesOf(text, name, heap), name, heap).filter((settings) => settings.length > 0);
  if (parts.length > LIMITS.documents) throw limitExceeded(`${name} has`, LIMITS.documents, 'documents', name);
  return parts.map((settings, index) => {
    for (const setting of settings) {
      checkKeyIsVisible(setting);
      checkIsNoUnknownProfileKey(setting);
      const levels = setting.key.split(format === readDotenv ? /[._]/ : /(?!^)[.[]/, LIMITS.depth + 1);
      checkDepth(levels.length, `A key of ${name}`, setting.origin);
    }
    const document = documentOf(
      format === readDotenv
        ? new VariableLayer(name, new Map(settings.map((setting) => [setting.key, setting])), heap)
        : new TableLayer(name, settings, heap),
    );
    if (document.guards.length > 0) checkChoosesNoProfiles(document.profileChoice);
    else if (index > 0) checkChoiceIsNoGuard(settings);
    return document;
  });
}

function documentOf(layer: Layer): ConfigDocument {
  return { layer, guards: guardsIn(layer), profileChoice: [...layer.settings()].find(choosesProfiles) };
}

/** No parser takes these characters for space, so the key would look right and set nothing. */
function checkKeyIsVisible({ key, origin }: Setting): void {
  if (!INVISIBLE_AT_EDGE.test(key)) return;
  throw exceptionFor({
    code: 'malformed-file',
    message: `The key at ${origin} has a no-break space or another invisible character beside it.`,
    location: origin,
    fix: RETYPE_SPACES,
  });
}

function formatOf({ resource, extension }: ConfigFile): Format {
  const name = resource.getFilename();
  const own = DOTENV_NAME.test(name.toLowerCase()) ? '.env' : extname(name);
  const format = FORMATS.get((extension ?? own).toLowerCase());
  if (format !== undefined) return format;
  throw exceptionFor({
    code: 'unknown-format',
    message: `The format of ${resource} is not one that properties are read from.`,
    fix: `use a .properties, .yml, .yaml, .json or .env file, or name its format, as in ${name}[.yml].`,
  });
}
