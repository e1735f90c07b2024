import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { isFile, packageFolderOf, realPathOf } from '@beanery/context/spi';
import { problemsOf, toProblem } from '@beanery/core/spi';
import { indexedPathIn, isTypedIndex, TypedIndexer, type TypedIndex } from '@beanery/indexer';
import { UsageError } from './command';
import type { Failed } from './probe/protocol';

const RELATIVE_IMPORT = /\b(?:from|import|require)\s*\(?\s*['"](\.\.?\/[^'"]+?)(?:\.[cm]?[jt]s)?['"]/g;

/** A project without a suitable TypeScript is no problem of the application's, so it is reported as a wrong call. */
export function typedIndexerFor(source: string, out: string): TypedIndexer {
  try {
    return new TypedIndexer(source, out);
  } catch (error) {
    const [{ message, fix }] = problemsOf(error);
    throw new UsageError(`${message} Fix: ${fix}`);
  }
}

export function readTypes(indexer: TypedIndexer): TypedIndex | Failed {
  try {
    return indexer.read();
  } catch (error) {
    return { failed: problemsOf(error).map(toProblem) };
  }
}

/** Gives the typed index that lies directly in a folder, if there is one. */
export function typedIndexIn(folder: string): string | undefined {
  const modules = readdirSync(folder).filter((name) => /^[^.].*\.[cm]?[jt]s$/.test(name));
  return typedIndexAmong(modules.sort().map((name) => join(folder, name)));
}

/** Gives the typed index that a module imports by its path, if there is one. */
export function typedIndexImportedBy(module: string): string | undefined {
  const stems = [...readFileSync(module, 'utf8').matchAll(RELATIVE_IMPORT)].map(([, stem]) =>
    resolve(dirname(module), stem),
  );
  const index = typedIndexAmong(stems.flatMap((stem) => ['.ts', '.mts', '.cts'].map((extension) => stem + extension)));
  return index && realPathOf(index);
}

/** Gives the folder or the module that a typed index was made of. */
export function indexedPathOf(index: string): string {
  const path = indexedPathIn(readFileSync(index, 'utf8'));
  return path === undefined ? dirname(index) : resolve(packageFolderOf(dirname(index)) ?? dirname(index), path);
}

function typedIndexAmong(files: readonly string[]): string | undefined {
  return files.find((file) => isFile(file) && isTypedIndex(readFileSync(file, 'utf8')));
}
