import { dirname, join, resolve } from 'node:path';
import { isFile, isFolder, isTypeScript, realPathOf, sourceFilesAt } from '@beanery/context/spi';
import { problemsOf } from '@beanery/core/spi';
import { UsageError } from './command';
import { assertOwnInstallation } from './installation';
import { loaderFor } from './loader';
import type { Source } from './probe/protocol';

const MODULE = /\.([cm]?[jt]s|[jt]sx)$/;

/** Gives the folder or the module that a path on the command line names. */
export function placeAt(given: string): { path: string; folder: string; isModule: boolean } {
  const path = realPathOf(resolve(given));
  const isModule = !isFolder(path);
  if (isModule && !isFile(path)) throw new UsageError(`${given} does not exist. Name a folder or a module.`);
  if (isModule && !MODULE.test(path)) throw new UsageError(`${given} is not a JavaScript or TypeScript module.`);
  const folder = isModule ? dirname(path) : path;
  assertOwnInstallation(folder);
  return { path, folder, isModule };
}

/** Gives what a path on the command line names, and what it takes to load it. */
export function sourceAt(given: string): Source {
  const { path, folder, isModule } = placeAt(given);
  const files = isModule ? [path] : filesIn(path, given);
  // Of x.ts and x.js, a process that loads no TypeScript takes x.js.
  const typeScript = files.find(isTypeScript);
  const loader = typeScript === undefined ? undefined : loaderFor(typeScript, given);
  const caller = join(folder, loader === undefined ? '[beanery].js' : '[beanery].ts');
  return { given, path, isModule, caller, loader };
}

function filesIn(folder: string, given: string): string[] {
  let files;
  try {
    files = sourceFilesAt(folder, { choose: (_, compiled) => compiled });
  } catch (error) {
    throw new UsageError(problemsOf(error)[0].message);
  }
  if (files.length === 0) throw new UsageError(`${given} holds no module that declares a class, apart from tests.`);
  return files.map(({ file }) => file);
}
