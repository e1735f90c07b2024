import { exceptionFor } from '@beanery/core/spi';
import type { Resource } from '../../io/resource';
import type { Environment } from '../environment';
import { Inputs } from '../values/inputs';
import type { ConfigFile } from './config-file';

const OPTIONAL = /^optional:/;

/** The files at a location, which may start with `optional:` and hold placeholders and wildcards. */
export function configFilesAt(
  location: string,
  environment: Environment,
  find: (pattern: string) => readonly Resource[],
  options: Omit<ConfigFile, 'resource'>,
): ConfigFile[] {
  const mayBeAbsent = options.optional === true || OPTIONAL.test(location);
  const inputs = options.inputs ?? new Inputs();
  inputs.note('', location);
  // As in Spring, a file that need not exist need not have a name either.
  const resolved = environment.resolution({ lenient: mayBeAbsent, partOf: inputs }).texts([location])[0].trim();
  const pattern = resolved.replace(OPTIONAL, '');
  const optional = mayBeAbsent || pattern !== resolved;
  try {
    const resources = pattern === '' || (optional && pattern.includes('${')) ? [] : find(pattern);
    if (resources.length > 0 || optional)
      return resources.map((resource) => ({ ...options, resource, optional, inputs }));
    throw exceptionFor({
      code: 'missing-resource',
      message: `No file matches ${location}.`,
      fix: "correct the location, or start it with 'optional:'.",
    });
  } catch (error) {
    throw inputs.redactError(error);
  }
}
