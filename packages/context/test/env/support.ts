import { join } from 'node:path';
import { AnnotationConfigApplicationContext, Configuration, PropertySource } from 'beanery';
import type { Class, Environment, EnvironmentOptions } from 'beanery';
import { folderWith } from '../io/support';

export { failureOf, folderWith } from '../io/support';

export interface Setup extends Omit<EnvironmentOptions, 'parent'> {
  readonly files?: Record<string, string | Uint8Array>;
  /** What `@PropertySource` names. Default: the first of the files. */
  readonly read?: readonly string[];
}

/** A context of `classes` that reads the files from a temporary folder, sees no real variable and keeps its warnings. */
export function start(setup: Setup, ...classes: Class[]) {
  const { files = {}, read = Object.keys(files).slice(0, 1), ...options } = setup;
  const folder = folderWith(files);
  const warnings: string[] = [];
  const logger = { warn: (message: string) => void warnings.push(message), error: () => {} };

  @Configuration()
  @PropertySource(read.map((name) => name.replace(/^(optional:)?/, (prefix) => prefix + join(folder, '/'))))
  class Files {}

  const context = new AnnotationConfigApplicationContext(Files, ...classes, { env: {}, logger, ...options });
  return { context, environment: context.getEnvironment(), warnings, folder };
}

export function environmentOf(files: Setup['files'], setup?: Setup): Environment {
  return start({ files, ...setup }).environment;
}

export function valuesOf(name: string, content: string | Uint8Array): Record<string, string> {
  const described = environmentOf({ [name]: content }).describe();
  return Object.fromEntries(described.map(({ key, value }) => [key, value]));
}
