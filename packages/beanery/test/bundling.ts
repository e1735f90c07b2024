import { execFileSync } from 'node:child_process';
import { mkdirSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { buildSync, type BuildOptions } from 'esbuild';
import { folderWith } from '../../context/test/io/support';

export const root = path.join(__dirname, '../../..');

export const RESOURCES = { 'package.json': '{}', 'resources/application.yml': 'port: 80', 'resources/a.txt': '' };

export function projectWith(files: Record<string, string>): string {
  const folder = folderWith(files);
  mkdirSync(path.join(folder, 'node_modules'));
  symlinkSync(root, path.join(folder, 'node_modules/beanery'), 'junction');
  return folder;
}

export function bundle(files: Record<string, string>, options: BuildOptions = {}) {
  const outfile = path.join(folderWith(RESOURCES), options.format === 'cjs' ? 'app.cjs' : 'app.mjs');
  const entryPoints = [path.join(projectWith(files), 'main.mjs')];
  const common = { bundle: true, platform: 'node', format: 'esm', metafile: true, logLevel: 'error' } as const;
  const { metafile } = buildSync({ ...common, entryPoints, outfile, ...options });
  const inputs = Object.entries(Object.values(metafile!.outputs)[0].inputs);
  return { outfile, included: inputs.filter(([, input]) => input.bytesInOutput > 0).map(([file]) => file) };
}

export const outputOf = (...args: string[]): string =>
  execFileSync(process.execPath, args, { encoding: 'utf8' }).trim();
