import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { application, node, source } from '../../cli/test/support';
import { tsxCommonJs, type Host } from '../../context/test/scan/programs';

export { beanery, BIN, jsonOf, node } from '../../cli/test/support';

export const INDEX = 'index src --types --out src/beans.ts';

interface Setup {
  readonly host?: Host;
  readonly tools?: string[];
  readonly compilerOptions?: object;
}

/** A TypeScript project without emitted types. Each module that has a decorator imports what it uses from Beanery. */
export function typedProject(files: Record<string, string>, setup: Setup = {}): string {
  const { host = tsxCommonJs, tools = ['tsx', 'typescript'], compilerOptions } = setup;
  const options = { target: 'ES2022', lib: ['ES2022'], types: [], module: 'node20', experimentalDecorators: true };
  const tsconfig = JSON.stringify({ compilerOptions: { ...options, ...compilerOptions } });
  const modules = Object.entries(files).map(([name, text]) => [name, moduleText(name, text)]);
  return application({ 'tsconfig.json': tsconfig, ...Object.fromEntries(modules) }, host, tools);
}

export function write(folder: string, name: string, text: string): void {
  mkdirSync(dirname(join(folder, name)), { recursive: true });
  writeFileSync(join(folder, name), moduleText(name, text));
}

export function start(folder: string, main = 'src/main.ts') {
  return node(folder, ['--import', 'tsx', main]);
}

function moduleText(name: string, text: string): string {
  const usesBeanery = name.startsWith('src/') && /@[A-Z]|Application|token</.test(text) && !text.includes("'beanery'");
  return usesBeanery ? source(text) : text;
}
