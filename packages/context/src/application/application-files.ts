import { readApplicationFiles } from '../env/files/application-files';
import { provideYaml } from '../env/yaml-library';
import { DefinitionSource } from '../reader/sources';

provideYaml();

/** Reads the `application.*` files. Register it first, so that other sources can use their properties. */
export function applicationFiles(): DefinitionSource {
  return new DefinitionSource(
    ({ environment, classPath, resourceLoader }) => readApplicationFiles(environment, classPath, resourceLoader),
    'unresolved-placeholder',
  );
}
