// @lazy-part config-files
import { exceptionFor, problemsOf, type SourceSite } from '@beanery/core/spi';
import type { Procedure } from '@beanery/support';
import type { Resource } from '../../io/resource';
import type { DefaultResourceLoader } from '../../io/resource-loader';
import type { Environment } from '../environment';
import { forEachGathering } from './config-files';
import { configFilesAt } from './locations';

/** One location of a `@PropertySource`, with its options. */
export interface DeclaredLocation {
  readonly location: string;
  readonly site: SourceSite;
  readonly ignoreResourceNotFound?: boolean;
  readonly encoding?: string;
  readonly defaults?: boolean;
}

/** Adds the files to the environment, and throws their problems together. */
export function* readDeclaredFiles(
  declared: readonly DeclaredLocation[],
  environment: Environment,
  resourceLoader: Pick<DefaultResourceLoader, 'getResources'>,
): Procedure<void> {
  // They are read one at a time, since a location may use the properties of the file before it.
  yield* forEachGathering(declared, function* ({ location, site, ignoreResourceNotFound, encoding, defaults }) {
    try {
      const find = (pattern: string): Resource[] => resourceLoader.getResources(pattern, site.file);
      const files = configFilesAt(location, environment, find, { optional: ignoreResourceNotFound, encoding });
      const kind = defaults ? 'defaults' : 'declared';
      yield* environment.files.add(
        files.map((file) => ({ ...file, kind })),
        resourceLoader,
      );
    } catch (error) {
      throw exceptionFor(
        problemsOf(error).map((problem) => ({ ...problem, location: problem.location ?? site.location })),
      );
    }
  });
}
