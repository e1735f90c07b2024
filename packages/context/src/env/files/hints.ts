// @lazy-part config-files
// Hints about configuration that Spring Boot or Docker Compose would read in another way.
import { join, resolve } from 'node:path';
import type { ProblemDraft } from '@beanery/core';
import { formatLocation, mergeResults, type CheckResult } from '@beanery/core/spi';
import { isFile, realPathOf, subfoldersOf } from '../../io/files';
import { keysFor } from '../profiles';
import { canonicalKey } from '../sources/keys';
import type { Layer, Setting } from '../sources/layer';
import { SIGNED_DEFAULT } from '../values/template';
import { LOCATION_KEY } from './application-files';
import type { ConfigFiles } from './config-files';
import type { FileKind, PlacedDocument } from './file-order';
import { IMPORT_KEYS, isImport } from './imports';
import { APPLICATION_NAMES } from './locations';
import { isGuard } from './profile-keys';

const MOST_KEYS_NAMED = 3;
const UNSUPPORTED_KEYS = [
  ...['name', 'additional-location', 'on-not-found'].flatMap((name) => keysFor(`config.${name}`)),
  'spring.config.location',
  'spring.application.json',
];
const CONFIG_KEY = /^(?:beanery|spring)\.config\.[^[]+/;
/** Spring Boot's order of strength, for the plain files and the profile files of each kind. */
const SPRING_STRENGTH: Partial<Record<FileKind, readonly [plain: number, profile: number]>> = {
  declared: [0, 3],
  packaged: [1, 3],
  classPathConfig: [2, 4],
  external: [5, 6],
};

/** `layers` are all those of the environment, strongest first. */
export function checkFiles(files: ConfigFiles, layers: readonly Layer[]): CheckResult {
  const hints = [
    ...ignoredKeyHints(files, layers),
    ...orderHints(files.documents, layers),
    ...(files.isApplication ? unreadFolderHints(files.documents) : []),
    ...layers.filter((layer) => layer.isFile && layer.holdsVariables).flatMap(signedDefaultHints),
  ];
  return mergeResults(files.checkImports(), { hints });
}

function ignoredKeyHints(files: ConfigFiles, layers: readonly Layer[]): ProblemDraft[] {
  const withImportsRead = new Set(files.documents.map(({ document }) => document.layer));
  const hints = new Map<string, ProblemDraft>();
  const hint = (key: string, { origin }: Setting, fix: string): void => {
    const message = `${key} (from ${origin}) has no effect on which files are read.`;
    if (!files.followedOrigins.has(origin))
      hints.set(key, { code: 'ignored-config-key', message, location: origin, fix });
  };
  const hintStrongest = (keys: readonly string[], among: readonly Layer[], fix: string): void => {
    for (const key of keys) {
      const [setting] = among.flatMap((layer) => layer.settingsAt(key));
      if (setting !== undefined) hint(key, setting, fix);
    }
  };
  const useLocation = `name the files in ${LOCATION_KEY} or beanery.config.import, and remove this key.`;
  for (const layer of layers.filter((each) => !each.holdsVariables)) {
    for (const setting of layer.isFile ? layer.settings() : []) {
      const key = CONFIG_KEY.exec(canonicalKey(setting.key))?.[0];
      if (key === undefined || key === LOCATION_KEY || isImport(setting) || isGuard(setting)) continue;
      hint(key, setting, useLocation);
    }
  }
  hintStrongest(UNSUPPORTED_KEYS, layers, useLocation);
  const moveIt = 'set it in an application.* file, a flag or a variable, and start with Application.run; or remove it.';
  hintStrongest([LOCATION_KEY], layers, moveIt);
  const others = layers.filter((layer) => !withImportsRead.has(layer));
  hintStrongest(IMPORT_KEYS, others, moveIt);
  return [...hints.values()];
}

/** Names the values that lose here and would win in Spring Boot. */
function orderHints(documents: readonly PlacedDocument[], layers: readonly Layer[]): ProblemDraft[] {
  const ranked = documents.flatMap(({ document: { layer }, route: { root, isProfileFile } }) => {
    const strength = SPRING_STRENGTH[root.kind]?.[Number(isProfileFile)];
    return strength === undefined ? [] : { layer, strength };
  });
  return ranked.flatMap(({ layer: loser, strength }, position) => {
    const rivals = new Set(
      ranked.slice(0, position).flatMap((other) => (other.strength < strength ? other.layer : [])),
    );
    if (rivals.size === 0) return [];
    const lost = [...loser.settings()].flatMap((setting) => {
      const layer = layers.find((each) => each.find(setting.key) !== undefined);
      const winner = layer !== undefined && rivals.has(layer) ? layer.find(setting.key) : undefined;
      if (winner === undefined || winner.origin === setting.origin) return [];
      return !winner.isSecret && !setting.isSecret && winner.value === setting.value ? [] : { setting, winner };
    });
    if (lost.length === 0) return [];
    const named = lost.slice(0, MOST_KEYS_NAMED).map(({ setting, winner }) => `${setting.key} (to ${winner.origin})`);
    const more = lost.length > named.length ? ` and ${lost.length - named.length} more` : '';
    return {
      code: 'shadowed-value',
      message: `In ${loser.name}, these keys lose, although Spring Boot would let them win: ${named.join(', ')}${more}.`,
      location: lost[0].setting.origin,
      fix: `remove the value that is not meant to count, or name the file in ${LOCATION_KEY}, which beats both.`,
    };
  });
}

/** Spring Boot also reads each subfolder of `./config`. */
function unreadFolderHints(documents: readonly PlacedDocument[]): ProblemDraft[] {
  const read = new Set(documents.map(({ route }) => route.loaded.id));
  return subfoldersOf(resolve('config'))
    .flatMap((folder) => APPLICATION_NAMES.map((name) => join(folder, name)))
    .filter((file) => isFile(file) && !read.has(realPathOf(file)))
    .map((file) => ({
      code: 'unread-config-file',
      message: `${formatLocation(file)} is not read, although Spring Boot would read it.`,
      location: formatLocation(file),
      fix: `set ${LOCATION_KEY} to config/*/, or move or rename the file.`,
    }));
}

function signedDefaultHints(layer: Layer): ProblemDraft[] {
  return [...layer.settings()].flatMap((setting) => {
    const name = setting.literal ? undefined : SIGNED_DEFAULT.exec(String(setting.value))?.[1];
    if (name === undefined) return [];
    return {
      code: 'ambiguous-operator',
      message: `In the value of ${setting.key}, \${${name}:+...} gives ${name} a default that starts with a plus sign. Docker Compose would read its operator :+ there.`,
      location: setting.origin,
      fix: `write \${${name}:-+1} for a default of +1, or \${${name}:+\${:1}} for 1 when ${name} is set.`,
    };
  });
}
