import { dirname, join } from 'node:path';
import { isEsModule, isFile } from '@beanery/context/spi';
import { resolveFrom } from '@beanery/indexer';
import { UsageError } from './command';
import type { Loader } from './probe/protocol';

/** The part of TypeScript's classic API that reads a tsconfig.json. */
interface Compiler {
  readonly sys: object;
  getParsedCommandLineOfConfigFile(
    file: string,
    overrides: undefined,
    host: object,
  ): { options: { emitDecoratorMetadata?: boolean } } | undefined;
}

/** Chooses the project's own way to load `file`. tsx is quicker, but only ts-node emits the types that injection may rely on. */
export function loaderFor(file: string, given: string): Loader {
  const folder = dirname(file);
  const tsconfig = tsconfigAbove(folder);
  const tsx = resolveFrom(folder, 'tsx');
  const tsNode = resolveFrom(folder, 'ts-node');
  const compiler = tsNode === undefined ? undefined : compilerFor(tsNode, folder);
  if (tsNode !== undefined && compiler !== undefined && (tsx === undefined || emitsMetadata(compiler, tsconfig))) {
    const hooks = isEsModule(file) ? resolveFrom(folder, 'ts-node/esm') : undefined;
    return { name: 'ts-node', entry: tsNode, hooks, tsconfig };
  }
  if (tsx !== undefined) return { name: 'tsx', entry: tsx, tsconfig };
  const lack =
    tsNode === undefined
      ? 'its project has neither tsx nor ts-node'
      : "its project's ts-node cannot run without TypeScript 5 or 6";
  throw new UsageError(`${given} is TypeScript, and ${lack}. Name the compiled folder, or install tsx.`);
}

function tsconfigAbove(folder: string): string | undefined {
  const file = join(folder, 'tsconfig.json');
  if (isFile(file)) return file;
  return dirname(folder) === folder ? undefined : tsconfigAbove(dirname(folder));
}

/** Gives the TypeScript that ts-node would take, unless it lacks the classic API, as version 7 does. */
function compilerFor(tsNode: string, folder: string): Compiler | undefined {
  const entry = resolveFrom(folder, 'typescript') ?? resolveFrom(dirname(tsNode), 'typescript');
  const compiler = entry === undefined ? undefined : (require(entry) as Partial<Compiler>);
  return compiler?.sys === undefined ? undefined : (compiler as Compiler);
}

function emitsMetadata(compiler: Compiler, tsconfig: string | undefined): boolean {
  if (tsconfig === undefined) return false;
  const host = { ...compiler.sys, readDirectory: () => [], onUnRecoverableConfigFileDiagnostic: () => {} };
  return compiler.getParsedCommandLineOfConfigFile(tsconfig, undefined, host)?.options.emitDecoratorMetadata === true;
}
