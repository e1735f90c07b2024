import { dirname, join } from 'node:path';
import { isEsModule, isFile } from '@beanery/context/internal';
import { WrongCall } from './command';
import { resolveFrom } from './installation';
import type { Loader } from './probe/protocol';

/** The part of TypeScript's classic API that reads a tsconfig.json. Version 7 has none, so ts-node cannot use it. */
interface Compiler {
  readonly sys?: object;
  getParsedCommandLineOfConfigFile?(
    file: string,
    overrides: undefined,
    host: object,
  ): { options: { emitDecoratorMetadata?: boolean } } | undefined;
}

/** The project's own way to load `file`. tsx is quicker, but only ts-node emits the types that injection may rely on. */
export function loaderFor(file: string, given: string): Loader {
  const folder = dirname(file);
  const tsconfig = tsconfigAbove(folder);
  const isEsm = isEsModule(file);
  const tsx = resolveFrom(folder, 'tsx');
  const tsNode = resolveFrom(folder, 'ts-node');
  if (tsNode !== undefined && (tsx === undefined || emitsMetadata(tsconfig, tsNode))) {
    const hooks = isEsm ? resolveFrom(folder, 'ts-node/esm') : undefined;
    return { name: 'ts-node', entry: tsNode, hooks, tsconfig };
  }
  if (tsx !== undefined) return { name: 'tsx', entry: tsx, tsconfig };
  throw new WrongCall(
    `${given} is TypeScript, and its project has neither tsx nor ts-node. Name the compiled folder, or install one of them.`,
  );
}

function tsconfigAbove(folder: string): string | undefined {
  const file = join(folder, 'tsconfig.json');
  if (isFile(file)) return file;
  return dirname(folder) === folder ? undefined : tsconfigAbove(dirname(folder));
}

function emitsMetadata(tsconfig: string | undefined, tsNode: string): boolean {
  const entry =
    tsconfig && (resolveFrom(dirname(tsconfig), 'typescript') ?? resolveFrom(dirname(tsNode), 'typescript'));
  if (!entry) return false;
  const compiler = require(entry) as Compiler;
  const host = { ...compiler.sys, readDirectory: () => [], onUnRecoverableConfigFileDiagnostic: () => {} };
  return compiler.getParsedCommandLineOfConfigFile?.(tsconfig, undefined, host)?.options.emitDecoratorMetadata === true;
}
