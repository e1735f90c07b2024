// @lazy-part config-files
import { join, resolve } from 'node:path';
import type { Procedure } from '@beanery/support';
import type { ClassPath } from '../../io/class-path';
import { FileSystemResource } from '../../io/file-resource';
import { isFolder } from '../../io/files';
import type { DefaultResourceLoader } from '../../io/resource-loader';
import type { Environment } from '../environment';
import { convertValue } from '../values/convert';
import { LIST } from '../values/wanted';
import type { ConfigFile } from './config-file';
import { forEachGathering } from './config-files';
import type { FileKind } from './file-order';
import { IMPORT_KEYS } from './imports';
import { APPLICATION_NAMES, configFilesAt } from './locations';

export const LOCATION_KEY = 'beanery.config.location';

/** Reads the `application.*` files, then those that `config.location` names, then what a flag or a variable imports. */
export function* readApplicationFiles(
  environment: Environment,
  classPath: ClassPath,
  loader: DefaultResourceLoader,
): Procedure<void> {
  yield* environment.files.add(standardFiles(classPath), loader);
  yield* readNamedFiles(environment, loader);
  const otherLayers = environment.layers().filter((layer) => !layer.isFile);
  const settings = IMPORT_KEYS.toReversed().flatMap(
    (key) => otherLayers.map((layer) => layer.settingsAt(key)).find((found) => found.length > 0) ?? [],
  );
  if (settings.length > 0) yield* environment.files.addImports(settings, loader);
}

/** The weakest comes first: what ships with the code, and then what an operator puts where it runs. */
function standardFiles({ roots }: ClassPath): (ConfigFile & { kind: FileKind })[] {
  const kinds = new Map<string, FileKind>();
  const add = (kind: FileKind, folders: readonly string[]): void => {
    for (const folder of folders) if (!kinds.has(folder)) kinds.set(folder, kind);
  };
  add('external', [resolve('config'), resolve()]);
  add('packaged', roots);
  add('classPathConfig', roots.map((root) => join(root, 'config')).filter(isFolder));
  // The files that do not exist count too, because a profile's file needs no plain one beside it.
  return [...kinds]
    .reverse()
    .flatMap(([folder, kind]) =>
      APPLICATION_NAMES.map((name) => ({ resource: new FileSystemResource(join(folder, name)), optional: true, kind })),
    );
}

function* readNamedFiles(environment: Environment, loader: DefaultResourceLoader): Procedure<void> {
  const origin = environment.getOrigin(LOCATION_KEY);
  if (origin === undefined) return;
  environment.files.followedOrigins.add(origin);
  const resolution = environment.resolution();
  const locations = convertValue(resolution.read(LOCATION_KEY, LIST), [String], resolution, environment) as string[];
  const { inputs } = resolution;
  yield* forEachGathering(locations, (location) => {
    const files = configFilesAt(location, environment, (pattern) => loader.getResources(pattern), { inputs });
    return environment.files.add(
      files.map((file) => ({ ...file, kind: 'named' })),
      loader,
    );
  });
}
