// @lazy-part config-files
import { exceptionFor } from '@beanery/core/spi';
import { FileSystemResource } from '../../io/file-resource';
import { foldersMatching, globOf } from '../../io/glob';
import { resolvePath } from '../../io/paths';
import type { Resource } from '../../io/resource';
import { limitExceeded, LIMITS } from '../limits';
import { Inputs } from '../values/inputs';
import type { Resolver } from '../values/resolution';
import type { ConfigFile } from './config-file';

/** The weakest comes first. */
export const APPLICATION_NAMES = ['json', 'yaml', 'yml', 'properties', 'env'].map((type) => `application.${type}`);
export const OPTIONAL = /^optional:\s*/;
const CONFIG_TREE = /^configtree:\s*/;
const EXTENSION_HINT = /\[(\.\w+)\]$/;
const FOLDER = /[\\/]$/;

/** Gives the resources that match a pattern, or its one resource if it has no wildcards. */
export type FindResources = (pattern: string) => readonly Resource[];

/** Splits a list of locations. A separator inside braces belongs to a placeholder or a glob. */
export function splitLocations(text: string, separator: ',' | ';'): string[] {
  if (text.length > LIMITS.matchedCharacters) {
    throw limitExceeded('A list of locations has', LIMITS.matchedCharacters, 'characters');
  }
  const locations = text.match(new RegExp(`(?:\\{[^{}]*\\}|[^${separator}])+`, 'g')) ?? [];
  return locations.map((location) => location.trim()).filter((location) => location !== '');
}

/** Gives the files at a location, which may start with `optional:` and hold placeholders and wildcards. */
export function configFilesAt(
  location: string,
  resolver: Resolver,
  find: FindResources,
  options: Omit<ConfigFile, 'resource'>,
): ConfigFile[] {
  const mayBeAbsent = options.optional === true || OPTIONAL.test(location);
  const inputs = options.inputs ?? new Inputs();
  inputs.note('', location);
  // As in Spring, a file that need not exist need not have a name either.
  const resolved = resolver.resolution({ lenient: mayBeAbsent, partOf: inputs }).texts([location])[0].trim();
  const pattern = resolved.replace(OPTIONAL, '');
  const optional = mayBeAbsent || pattern !== resolved;
  try {
    const files = pattern === '' || (optional && pattern.includes('${')) ? [] : filesAt(pattern, find);
    if (files.length > 0 || optional) return files.map((file) => ({ ...options, optional, inputs, ...file }));
    throw exceptionFor({
      code: 'missing-resource',
      message: `No file matches ${location}.`,
      fix: "correct the location, or start it with 'optional:'.",
    });
  } catch (error) {
    throw inputs.redactError(error);
  }
}

function filesAt(pattern: string, find: FindResources): ConfigFile[] {
  if (CONFIG_TREE.test(pattern)) return treesAt(pattern.replace(CONFIG_TREE, ''));
  if (FOLDER.test(pattern) && !/^https?:/i.test(pattern)) return applicationFilesIn(pattern, find);
  const extension = EXTENSION_HINT.exec(pattern)?.[1];
  return find(pattern.replace(EXTENSION_HINT, '')).map((resource) => ({ resource, extension }));
}

function treesAt(pattern: string): ConfigFile[] {
  // An unset variable must not turn the whole working directory into secrets.
  if (pattern === '') return [];
  const path = resolvePath(pattern, undefined);
  const glob = globOf(path);
  const folders = glob === undefined ? [path] : foldersMatching(glob);
  return folders.map((folder) => ({ resource: new FileSystemResource(folder), isTree: true }));
}

/** A folder stands for its `application.*` files, of which any may be missing. */
function applicationFilesIn(folder: string, find: FindResources): ConfigFile[] {
  const resources = APPLICATION_NAMES.flatMap((name) => find(folder + name));
  if (!resources.some((resource) => resource.createRelative('.').exists())) return [];
  const folderOf = (resource: Resource): string => new URL('.', resource.getURL()).href;
  return resources
    .sort((left, right) => Number(folderOf(left) > folderOf(right)) - Number(folderOf(left) < folderOf(right)))
    .map((resource) => ({ resource, optional: true }));
}
