import { spawnSync } from 'node:child_process';
import { mkdirSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { compiledCommonJs, project, type Host } from '../../context/test/scan/programs';

export const CHECKOUT = join(__dirname, '../../..');
export const BIN = join(CHECKOUT, 'bin/beanery.js');

/** A project with Beanery and the given tools installed. */
export function application(files: Record<string, string>, host: Host = compiledCommonJs, tools: string[] = []) {
  const folder = project(host, files);
  for (const tool of host.isCompiled || tools.length > 0 ? tools : ['tsx']) {
    const link = join(folder, 'node_modules', tool);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(dirname(require.resolve(`${tool}/package.json`)), link, 'junction');
  }
  return folder;
}

export function node(cwd: string, args: string[], env: Record<string, string> = {}) {
  // A test runner's NODE_PATH would lend the project tools that it has not installed.
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    cwd,
    encoding: 'utf8',
    env: { ...process.env, NODE_PATH: '', ...env },
    maxBuffer: Infinity,
  });
  return { status, stdout, stderr };
}

/** Runs the command, with its arguments separated by spaces. */
export function beanery(cwd: string, line: string | string[], env?: Record<string, string>) {
  return node(cwd, [BIN, ...(Array.isArray(line) ? line : line.split(' ').filter(Boolean))], env);
}

export function jsonOf(cwd: string, line: string, env?: Record<string, string>) {
  return JSON.parse(beanery(cwd, line.replace(/( -- |$)/, ' --json$1'), env).stdout);
}

/** A source file that imports what it uses from Beanery. */
export function source(text: string): string {
  const used = Object.keys(require(CHECKOUT)).filter((name) => new RegExp(`(?<![.\\w'])${name}\\b`).test(text));
  return `import { ${used.join(', ')} } from 'beanery';\n${text.replace(/^\n/, '')}\n`;
}
