import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isFile } from '@beanery/context/spi';
import { problemsOf, toProblem } from '@beanery/core/spi';
import { isTypedIndex, TypedIndexer, type TypedIndex } from '@beanery/indexer';
import { UsageError } from './command';
import type { Failed } from './probe/protocol';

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
  const files = modules.sort().map((name) => join(folder, name));
  return files.find((file) => isFile(file) && isTypedIndex(readFileSync(file, 'utf8')));
}
