import { join, resolve } from 'node:path';
import { FileResource } from '../../io/file-resource';
import { DefinitionSource, type ReaderHost } from '../../reader/sources';
import { convertValue } from '../values/convert';
import { wantedFor } from '../values/wanted';
import type { ConfigFile } from './config-file';
import { forEachGathering } from './config-files';
import { configFilesAt } from './locations';

const LOCATION_KEY = 'beanery.config.location';
/** Weakest first. */
const NAMES = ['json', 'yaml', 'yml', 'properties', 'env'].map((extension) => `application.${extension}`);

/**
 * Reads the `application.*` files with their profile siblings, and then those that `beanery.config.location` names.
 * Register it first, so that other sources can use its properties.
 */
export function applicationFiles(): DefinitionSource {
  return new DefinitionSource(function* ({ environment, classPath, resourceLoader }) {
    yield* environment.files.add(standardFiles(classPath), 'application');
    const resolution = environment.resolution();
    const locations = convertValue(
      resolution.read(LOCATION_KEY, wantedFor([String])),
      [String],
      resolution,
      environment,
    );
    const { inputs } = resolution;
    yield* forEachGathering((locations ?? []) as string[], (location) => {
      const files = configFilesAt(location, environment, (pattern) => resourceLoader.getResources(pattern), { inputs });
      return environment.files.add(files, 'application');
    });
  }, 'unresolved-placeholder');
}

/** Weakest first: what ships with the code, then what an operator puts where it runs. */
function standardFiles({ roots }: ReaderHost['classPath']): ConfigFile[] {
  const folders = new Set([resolve('config'), resolve(), ...roots]);
  // Those that do not exist count too: a profile's file needs no plain one beside it.
  return [...folders]
    .reverse()
    .flatMap((folder) => NAMES.map((name) => ({ resource: new FileResource(join(folder, name)), optional: true })));
}
