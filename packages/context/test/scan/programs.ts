import { spawnSync } from 'node:child_process';
import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { folderWith } from '../io/support';

const CHECKOUT = join(__dirname, '../../../..');

/** A way of running a TypeScript project. */
export interface Host {
  readonly name: string;
  readonly type: 'commonjs' | 'module';
  readonly isCompiled: boolean;
}

export const compiledCommonJs: Host = { name: 'compiled CommonJS', type: 'commonjs', isCompiled: true };
export const compiledModules: Host = { name: 'compiled ES modules', type: 'module', isCompiled: true };
export const tsxCommonJs: Host = { name: 'tsx', type: 'commonjs', isCompiled: false };
export const tsxModules: Host = { name: 'tsx with "type": "module"', type: 'module', isCompiled: false };
export const hosts = [compiledCommonJs, compiledModules, tsxCommonJs, tsxModules];

const DECORATORS = { experimentalDecorators: true, emitDecoratorMetadata: true };

export function compile(source: string, type: Host['type'] = 'commonjs'): string {
  const module = type === 'module' ? ts.ModuleKind.ES2022 : ts.ModuleKind.CommonJS;
  return ts.transpileModule(source, { compilerOptions: { ...DECORATORS, target: ts.ScriptTarget.ES2022, module } })
    .outputText;
}

/** A package with Beanery installed. For a compiled host, each src/x.ts is also written as dist/x.js. */
export function project(host: Host, files: Record<string, string>): string {
  const compiled = Object.entries(host.isCompiled ? files : {})
    .filter(([name]) => /^src\/.*(?<!\.d)\.ts$/.test(name))
    .map(([name, source]) => [name.replace(/^src(.*)ts$/, 'dist$1js'), compile(source, host.type)]);
  const folder = folderWith({
    'package.json': JSON.stringify({ type: host.type }),
    'tsconfig.json': JSON.stringify({ compilerOptions: DECORATORS }),
    ...files,
    ...Object.fromEntries(compiled),
  });
  mkdirSync(join(folder, 'node_modules'), { recursive: true });
  symlinkSync(CHECKOUT, join(folder, 'node_modules/beanery'), 'junction');
  return folder;
}

/** Runs the project's main file in a process of its own, and returns the lines that it printed. */
export function run(host: Host, folder: string, args = [host.isCompiled ? 'dist/main.js' : 'src/main.ts']): string[] {
  const loader = host.isCompiled ? [] : [require.resolve('tsx/cli')];
  const { status, stdout, stderr } = spawnSync(process.execPath, [...loader, ...args], {
    cwd: folder,
    encoding: 'utf8',
  });
  if (status !== 0) throw new Error(`The program exited with ${status}.\n${stdout}${stderr}`);
  return stdout.trimEnd().split('\n');
}

export function component(name: string, { exported = true } = {}): string {
  return `import { Component } from 'beanery';\n@Component() ${exported ? 'export ' : ''}class ${name} {}\n`;
}
