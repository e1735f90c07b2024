import type { CheckResult } from '@beanery/core/spi';
import type { Environment } from './environment';
import type { EnvironmentValueResolver } from './environment-value-resolver';
import { configurationHints } from './files/hints';

/** Gives the warnings and hints about a context's files and `@Value` texts. Call it after the beans are linked. */
export function checkConfiguration(environment: Environment, values: EnvironmentValueResolver): CheckResult {
  const { files } = environment;
  const { warnings = [], hints = [] } = files.checkImports();
  return {
    warnings: [...warnings, ...values.bareKeyWarnings()],
    hints: [...hints, ...configurationHints(files, environment.ownLayers())],
  };
}
