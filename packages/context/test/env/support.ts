import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { AnnotationConfigApplicationContext, Application, Configuration, PropertySource } from 'beanery';
import type { Class, ContextOptions, Environment } from 'beanery';
import { folderWith } from '../io/support';

export { failureOf, folderWith } from '../io/support';

type Files = Record<string, string | Uint8Array>;

export interface Setup extends ContextOptions {
  readonly files?: Files;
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
  class Config {}

  const context = new AnnotationConfigApplicationContext(Config, ...classes, { env: {}, logger, ...options });
  return { context, environment: context.getEnvironment(), warnings, folder };
}

export function environmentOf(files: Setup['files'], setup?: Setup): Environment {
  return start({ files, ...setup }).environment;
}

export function valuesOf(name: string, content: string | Uint8Array): Record<string, string> {
  const described = environmentOf({ [name]: content }).describe();
  return Object.fromEntries(described.map(({ key, value }) => [key, value]));
}

/** Starts an application whose class path is a temporary folder with the files, and keeps its warnings. */
export async function runApplication(files: Files, options: ContextOptions = {}, ...classes: Class[]) {
  const folder = folderWith(files);
  const warnings: string[] = [];
  const logger = { warn: (message: string) => void warnings.push(message), error: () => {} };
  const context = await Application.run(classes, { args: [], env: {}, classPath: folder, logger, ...options });
  const { hints } = context.describe();
  await context.close();
  return { environment: context.getEnvironment(), warnings, hints, folder };
}

/** Runs `script` against the built package, which it knows as `beanery`, and gives the JSON that it prints. */
export function outputOf(script: string, files: Files = {}, nodeFlags: readonly string[] = []): unknown {
  const beanery = JSON.stringify(join(__dirname, '../../../../dist/beanery.js'));
  const cwd = folderWith({
    ...files,
    'package.json': '{}',
    'main.js': `const beanery = require(${beanery});${script}`,
  });
  return JSON.parse(execFileSync(process.execPath, [...nodeFlags, 'main.js'], { cwd, encoding: 'utf8' }));
}
