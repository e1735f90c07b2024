// Every context reaches the code for configuration files, but few read YAML, and its parser is large. So each module
// whose exports can name a file provides the parser as it loads, and a bundle without those modules has none.
import type * as Yaml from 'yaml';

// It is global, because a bundle may scan files whose decorators come from another copy of Beanery.
const LOADER = Symbol.for('beanery.yaml');
const globals = globalThis as { [LOADER]?: () => typeof Yaml };

export function provideYaml(): void {
  globals[LOADER] ??= () => require('yaml') as typeof Yaml;
}

export function providedYaml(): typeof Yaml {
  if (globals[LOADER] !== undefined) return globals[LOADER]();
  throw new Error(
    'This bundle has no YAML parser. Use @PropertySource or Application.run from this version of Beanery.',
  );
}
