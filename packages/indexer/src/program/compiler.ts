import { createRequire } from 'node:module';
import { join } from 'node:path';
import { exceptionFor } from '@beanery/core/spi';
import type * as TypeScript from 'typescript';

/** TypeScript's classic API. It is always the project's own copy, so only its types are imported here. */
export type Compiler = typeof TypeScript;

/** TypeScript 7 has no classic API, and the second package supplies it beside 7. */
const PACKAGES = ['typescript', '@typescript/typescript6'];

/** Gives the file of a package as the modules of `folder` would find it. */
export function resolveFrom(folder: string, request: string): string | undefined {
  try {
    return createRequire(join(folder, 'index.js')).resolve(request);
  } catch {
    return undefined;
  }
}

export function loadCompiler(folder: string): Compiler {
  const versions = PACKAGES.map((name) => {
    const manifest = resolveFrom(folder, `${name}/package.json`);
    return manifest === undefined ? undefined : (require(manifest) as { version: string }).version;
  });
  const usable = PACKAGES.find((_, index) => /^(5\.([4-9]|\d\d)|6)\./.test(versions[index] ?? ''));
  if (usable !== undefined) return require(resolveFrom(folder, usable) as string) as Compiler;
  const [own] = versions;
  throw exceptionFor({
    code: 'no-typescript',
    message: `Reading types takes the API of TypeScript 5.4 to 6, and the project has ${own ? `TypeScript ${own}` : 'no TypeScript'}.`,
    fix: `run 'npm install --save-dev ${own ? '@typescript/typescript6' : 'typescript@6'}'.`,
  });
}
