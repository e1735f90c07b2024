import { extname } from 'node:path';
import { BeansException } from '@beanery/core';
import { exceptionFor } from '@beanery/core/spi';
import { waitFor, type Procedure } from '@beanery/support';
import type { Resource } from '../../io/resource';
import { checkDepth, limitExceeded, LIMITS } from '../limits';
import { ACTIVE_PROFILES_KEYS, DEFAULT_PROFILES_KEYS, matchesProfiles } from '../profiles';
import { canonicalKey } from '../sources/keys';
import { TableLayer, VariableLayer, type Layer, type Setting } from '../sources/layer';
import { Branch } from '../values/branch';
import type { Inputs } from '../values/inputs';
import { linesOf, RETYPE_SPACES, type Format } from './documents';
import { readDotenv } from './dotenv';
import { readJson } from './json';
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
// Spring's key counts too: to ignore it would apply a ported file's production document everywhere.
const PROFILE_GUARD_KEYS = ['beanery.config.activate.on-profile', 'spring.config.activate.on-profile'];
const PROFILE_CHOICE_KEYS = [...ACTIVE_PROFILES_KEYS, ...DEFAULT_PROFILES_KEYS];
const ABOUT_PROFILES = /^(?:beanery|spring)\.(?:profiles?|config\.(?:activate|on-profile))(?:$|[.[])/;
const LAST_INDEX = /\[\d+\]$/;

/** A file to read. */
export interface ConfigFile {
  readonly resource: Resource;
  /** A file that does not exist is then no fault. */
  readonly optional?: boolean;
  /** Default: UTF-8 or UTF-16, and for .properties and .env also Latin-1. */
  readonly encoding?: string;
  /** What its location was made from, which may hold secrets. */
  readonly inputs?: Inputs;
}

/** One document of a file. */
export interface ConfigDocument {
  readonly layer: Layer;
  /** Expressions of which one must hold for it to count. With none it always does. */
  readonly guards: readonly Setting[];
}

export function* readConfigFile(file: ConfigFile): Procedure<ConfigDocument[]> {
  try {
    return yield* documentsOf(file);
  } catch (error) {
    throw file.inputs?.redactError(error) ?? error;
  }
}

function* documentsOf({ resource, optional, encoding, inputs }: ConfigFile): Procedure<ConfigDocument[]> {
  const format = formatOf(resource);
  const options = {
    encoding,
    maxBytes: LIMITS.fileBytes,
    latin1Fallback: [readProperties, readDotenv].includes(format),
  };
  const isRemote = resource.getFile() === undefined;
  if (optional && !isRemote && !resource.exists()) return [];
  let text: string;
  try {
    text = isRemote ? yield* waitFor(resource.readTextAsync(options), `${resource}`) : resource.readText(options);
  } catch (error) {
    if (optional && error instanceof BeansException && error.problems[0].code === 'missing-resource') return [];
    throw error;
  }
  const name = inputs?.holdsSecret ? inputs.redact(resource.getDescription()) : resource.getDescription();
  const documents = format(linesOf(text, name), name).filter((settings) => settings.length > 0);
  if (documents.length > LIMITS.documents) throw limitExceeded(`${name} has`, LIMITS.documents, 'documents', name);
  return documents.map((settings, index) => {
    for (const setting of settings) {
      checkKeyIsVisible(setting);
      checkIsNoUnknownProfileKey(setting);
      const levels = setting.key.split(format === readDotenv ? /[._]/ : /(?!^)[.[]/, LIMITS.depth + 1);
      checkDepth(levels.length, `A key of ${name}`, setting.origin);
    }
    const layer = format === readDotenv ? variablesOf(name, settings) : new TableLayer(name, settings, true);
    const guards = PROFILE_GUARD_KEYS.flatMap((key) => valuesAt(key, layer));
    if (guards.length > 0) checkSetsNoProfiles(layer);
    else if (index > 0) checkChoiceIsNoGuard(settings);
    return { layer, guards };
  });
}

/** `app-prod.yml` for `app.yml`, and `.env.prod` for `.env`. */
export function profileSiblingOf(resource: Resource, profile: string): Resource {
  const name = resource.getFilename();
  const extension = extname(name);
  const sibling = DOTENV_NAME.test(name)
    ? `${name}.${profile}`
    : `${name.slice(0, name.length - extension.length)}-${profile}${extension}`;
  if (resource.getFile() !== undefined) return resource.createRelative(sibling);
  return resource.createRelative(encodeURIComponent(sibling) + resource.getURL().search);
}

/** The layers of the documents that count, strongest first. */
export function layersFor(documents: readonly ConfigDocument[], profiles: readonly string[]): Layer[] {
  const holds = ({ value, origin }: Setting): boolean =>
    matchesProfiles(String(value), (name) => profiles.includes(name), origin);
  return documents
    .filter(({ guards }) => guards.length === 0 || guards.some(holds))
    .map(({ layer }) => layer)
    .reverse();
}

/** What only counts for some profiles cannot also choose them. */
export function checkSetsNoProfiles(layer: Layer): void {
  const [setting] = PROFILE_CHOICE_KEYS.flatMap((key) => valuesAt(key, layer));
  if (setting === undefined) return;
  throw exceptionFor({
    code: 'bad-profile',
    message: `${setting.key} is set in a file or document that itself depends on a profile.`,
    location: setting.origin,
    fix: 'set the profiles in the plain file, or with BEANERY_PROFILES_ACTIVE.',
  });
}

/** A misspelt condition, or Spring Boot's older `spring.profiles`, would leave its document in force everywhere. */
function checkIsNoUnknownProfileKey(setting: Setting): void {
  const { key, value, origin } = setting;
  if (value === '' || !ABOUT_PROFILES.test(canonicalKey(key))) return;
  if (isAt(PROFILE_GUARD_KEYS, setting) || isAt(PROFILE_CHOICE_KEYS, setting)) return;
  throw exceptionFor({
    code: 'bad-profile',
    message: `${key} is neither a condition that a document can have nor a way to choose profiles.`,
    location: origin,
    fix: `write ${PROFILE_GUARD_KEYS[0]} to tie the document to a profile, or list all the profiles in ${ACTIVE_PROFILES_KEYS[0]}.`,
  });
}

/** Beside other settings in a later document, `profiles.active` is nearly always meant as that document's condition. */
function checkChoiceIsNoGuard(settings: readonly Setting[]): void {
  const choice = settings.find((setting) => isAt(ACTIVE_PROFILES_KEYS, setting));
  if (choice === undefined || settings.every((setting) => isAt(PROFILE_CHOICE_KEYS, setting))) return;
  throw exceptionFor({
    code: 'bad-profile',
    message: `${choice.key} does not tie its document to a profile, so the document would apply to all.`,
    location: choice.origin,
    fix: `write ${PROFILE_GUARD_KEYS[0]} for that. To choose the profiles, move the key to the first document.`,
  });
}

/** Whether the setting is the value of one of `keys`, or an element of the list there. */
function isAt(keys: readonly string[], { key }: Setting): boolean {
  return keys.includes(canonicalKey(key).replace(LAST_INDEX, ''));
}

/** No parser takes these for space, so the key would look right and set nothing. */
function checkKeyIsVisible({ key, origin }: Setting): void {
  if (!INVISIBLE_AT_EDGE.test(key)) return;
  throw exceptionFor({
    code: 'malformed-file',
    message: `The key at ${origin} has a no-break space or another invisible character beside it.`,
    location: origin,
    fix: RETYPE_SPACES,
  });
}

/** The value at `key`, or the elements of the list there. */
function valuesAt(key: string, layer: Layer): Setting[] {
  const branch = new Branch(key, [layer]);
  const isList = layer.find(`${key}[0]`) !== undefined;
  return ((isList && branch.elements(true)) || [branch]).flatMap((element) => element.setting() ?? []);
}

function variablesOf(name: string, settings: readonly Setting[]): Layer {
  const byName = new Map(settings.map((setting) => [setting.key, setting]));
  const get = (key: string): Setting | undefined => byName.get(key);
  return new VariableLayer(name, get, () => byName.keys(), true);
}

function formatOf(resource: Resource): Format {
  const name = resource.getFilename().toLowerCase();
  const format = DOTENV_NAME.test(name) ? readDotenv : FORMATS.get(extname(name));
  if (format !== undefined) return format;
  throw exceptionFor({
    code: 'unknown-format',
    message: `The format of ${resource} is not one that properties are read from.`,
    fix: 'use a .properties, .yml, .yaml, .json or .env file.',
  });
}
