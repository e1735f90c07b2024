import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { resolveFrom } from '@beanery/indexer';
import { UsageError } from './command';

interface Manifest {
  readonly version: string;
  readonly bin?: { readonly beanery: string };
}

// This file runs as part of dist/bundles/cli.js.
const OWN_MANIFEST = join(__dirname, '..', '..', 'package.json');

export function ownVersion(): string {
  return read(OWN_MANIFEST).version;
}

/** The application imports another Beanery than this one, and only that one's container knows its tokens and aspects. */
export class OtherInstallation extends Error {
  constructor(private readonly bin: string) {
    super();
  }

  run(argv: readonly string[]): number {
    return spawnSync(process.execPath, [this.bin, ...argv], { stdio: 'inherit' }).status ?? 1;
  }
}

export function assertOwnInstallation(folder: string): void {
  const manifest = resolveFrom(folder, 'beanery/package.json');
  if (manifest === undefined || manifest === OWN_MANIFEST) return;
  const { bin } = read(manifest);
  if (bin === undefined) throw new UsageError(`The application's Beanery, in ${dirname(manifest)}, has no command.`);
  throw new OtherInstallation(join(dirname(manifest), bin.beanery));
}

function read(manifest: string): Manifest {
  return JSON.parse(readFileSync(manifest, 'utf8')) as Manifest;
}
