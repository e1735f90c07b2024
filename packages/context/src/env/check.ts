import { mergeResults, type CheckResult } from '@beanery/core/spi';
import type { Environment } from './environment';
import type { EnvironmentValueResolver } from './environment-value-resolver';
import { checkFiles } from './files/hints';

/** Gives the warnings and hints about a context's files and `@Value` texts. Call it after the beans are linked. */
export function checkConfiguration(environment: Environment, values: EnvironmentValueResolver): CheckResult {
  const warnings = values.bareKeyWarnings();
  const hasFiles = environment.hasReadFiles || environment.ownLayers().some((layer) => layer.isFile);
  return hasFiles ? mergeResults({ warnings }, checkFiles(environment.files, environment.ownLayers())) : { warnings };
}
