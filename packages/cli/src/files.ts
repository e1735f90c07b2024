import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { isFile, realPathOf, statOf } from '@beanery/context/spi';
import { messageOf } from '@beanery/support';
import { UsageError } from './command';

/** Replaces a file in one step, so that a watching bundler or a browser never reads half of it. */
export function writeOutput(given: string, text: string): void {
  const file = realPathOf(given);
  const draft = `${file}.${process.pid}.tmp`;
  if (statOf(file) !== undefined && !isFile(file))
    throw new UsageError(`${given} cannot be written: it is not a file.`);
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(draft, text);
    renameSync(draft, file);
  } catch (error) {
    if (isFile(draft)) rmSync(draft);
    throw new UsageError(`${given} cannot be written: ${messageOf(error)}.`);
  }
}
