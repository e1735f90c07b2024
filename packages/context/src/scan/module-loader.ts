// @lazy-part scanning
import { createRequire } from 'node:module';
import { basename, dirname, extname, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { ProblemDraft } from '@beanery/core';
import { formatLocation } from '@beanery/core/spi';
import { messageOf, waitFor, type Procedure } from '@beanery/support';
import type { ClassPath } from '../io/class-path';
import { errorCodeOf } from '../io/files';
import { isEsModule, isInstalled } from '../io/packages';
import { hostImport } from './host-import';
import { isTypeScript } from './source-files';
import { explainUncompiledDecorators } from './uncompiled-decorators';

export interface ScanOptions {
  /** Without it, a dotted name is a path like any other. */
  readonly classPath?: ClassPath;
  /** Loads a module in place of Node, for hosts with a module system of their own. */
  readonly importModule?: ((file: string) => Promise<unknown>) | undefined;
  /** False under `refresh`, where a module that only `import()` can load is an error. */
  readonly canWait: boolean;
  /** Files to leave out besides the running entry file. */
  readonly except?: readonly string[];
  /** Is told what is doubtful about the scanned files. */
  hint?(problem: ProblemDraft): void;
}

const ONLY_IMPORT_LOADS: readonly unknown[] = ['ERR_REQUIRE_ASYNC_MODULE', 'ERR_REQUIRE_ESM'];
const NOT_UNDERSTOOD = /^ERR_(UNKNOWN_FILE_EXTENSION|UNSUPPORTED_.*TYPE|INVALID_TYPESCRIPT|MODULE_NOT_FOUND)/;

/** Why a module cannot be loaded without waiting. */
class NeedsImport extends Error {}
/** The event loop ran dry while a module was loading. */
class NeverLoaded extends Error {}

export function createModuleLoader(callerFile: string | undefined, options: ScanOptions): ModuleLoader {
  return new ModuleLoader(callerFile, options);
}

/** Loads a file the way the application's own imports do, so that each class exists once. */
export class ModuleLoader {
  readonly #callerFile: string | undefined;
  readonly #options: ScanOptions;
  readonly #require: NodeJS.Require;
  /** Under jest, `require` is not Node's. */
  readonly #isSandboxed: boolean;
  /** tsx and ts-node compile whatever `require` loads to CommonJS. */
  readonly #hasRequireHook: boolean;

  constructor(callerFile: string | undefined, options: ScanOptions) {
    this.#callerFile = callerFile;
    this.#options = { canWait: options.canWait, importModule: options.importModule ?? hostImport() };
    this.#require = createRequire(resolve(callerFile ?? 'index.js'));
    this.#isSandboxed = !('.js' in this.#require.extensions);
    this.#hasRequireHook = '.tsx' in this.#require.extensions;
  }

  /** Gives the file that started the process. Loading it would start the application again. */
  entryFiles(): string[] {
    const [, script] = process.argv;
    const main = this.#require.main?.filename;
    return [main, script && this.#resolve(this.#require, resolve(script))].filter((file): file is string => !!file);
  }

  /** Picks, of x.ts and x.js, the one that the files around them get when they import it. */
  choose(typeScript: string, compiled: string): string {
    if (!this.#compilesTypeScript() && !isTypeScript(this.#callerFile ?? '')) return compiled;
    if (this.#options.importModule || dirname(typeScript) !== dirname(compiled)) return typeScript;
    if (!this.#isSandboxed && isEsModule(typeScript)) return typeScript;
    const stem = basename(typeScript, extname(typeScript));
    const sibling = createRequire(join(dirname(typeScript), 'sibling.ts'));
    return this.#resolve(sibling, `./${stem}`) === compiled ? compiled : typeScript;
  }

  /** Whether two module systems may each hold `file`. Otherwise an older copy is one that was unloaded on purpose. */
  mayLoadTwice(file: string): boolean {
    return !this.#isSandboxed && !this.#options.importModule && isEsModule(file);
  }

  *load(file: string): Procedure<unknown> {
    const { importModule, canWait } = this.#options;
    const reason = this.#whyImport(file);
    if (reason === undefined) {
      try {
        return this.#require(file);
      } catch (error) {
        if (!ONLY_IMPORT_LOADS.includes(errorCodeOf(error))) throw error;
        if (!canWait) throw new NeedsImport(this.#whyRequireFailed(error));
      }
    }
    if (!canWait) throw new NeedsImport(reason);
    const loading = importModule ? importModule(file) : import(pathToFileURL(file).href);
    return yield* waitFor(unlessStuck(loading), `Module ${formatLocation(file)}`);
  }

  /** Turns what `load` threw into a problem. */
  explain(file: string, cause: unknown): ProblemDraft {
    const name = formatLocation(file);
    if (cause instanceof NeedsImport) {
      return {
        code: 'needs-waiting',
        message: `Module ${name} needs waiting: ${cause.message}.`,
        location: name,
        fix: 'use await context.refreshAsync(), or await AnnotationConfigApplicationContext.create(...).',
      };
    }
    if (isTypeScript(file) && !this.#compilesTypeScript() && isNotUnderstood(cause)) {
      return {
        code: 'cannot-load-typescript',
        message: `${name} is TypeScript, which this process cannot load.`,
        location: name,
        fix: 'scan the compiled folder, or run under tsx or ts-jest. Under vitest, add the plugin of beanery/vite, or pass the option importModule: (file) => import(file).',
        cause,
      };
    }
    const uncompiled = explainUncompiledDecorators(file, cause);
    if (uncompiled !== undefined) return uncompiled;
    return {
      code: 'module-failed',
      message: `Module ${name} failed while it was being scanned: ${messageOf(cause)}`,
      location: formatLocation(file, lineIn(file, cause)),
      fix: fixFor(cause),
      cause,
    };
  }

  #whyImport(file: string): string | undefined {
    const { importModule, canWait } = this.#options;
    // Vite leaves installed packages to Node, so a synchronous start can scan a starter as it does in production.
    if (!canWait && importModule !== undefined && importModule === hostImport() && isInstalled(file)) return undefined;
    if (importModule) return 'the importModule option loads it';
    if (this.#isSandboxed || !isEsModule(file)) return undefined;
    const caller = this.#callerFile ?? file;
    // A CommonJS caller's own imports go through the hook, so that copy is the one to find.
    if (this.#hasRequireHook && !isEsModule(caller)) return undefined;
    const hasImportHook = isTypeScript(caller) && !(process.features as { typescript?: unknown }).typescript;
    if (this.#hasRequireHook || hasImportHook) {
      return 'it is an ES module that this process compiles on the fly, where require would load a second copy of each class';
    }
    return canWait ? 'it is an ES module' : undefined;
  }

  #whyRequireFailed(error: unknown): string {
    const lacksRequire =
      errorCodeOf(error) === 'ERR_REQUIRE_ESM' && !this.#isSandboxed && !process.features.require_module;
    return lacksRequire
      ? `Node ${process.versions.node} cannot require ES modules, as 20.19, 22.12 and later versions can unless a flag forbids it`
      : 'it is an ES module that only import() can load, as with top-level await';
  }

  #compilesTypeScript(): boolean {
    return this.#hasRequireHook || this.#isSandboxed || this.#options.importModule !== undefined;
  }

  #resolve(from: NodeJS.Require, request: string): string | undefined {
    try {
      return from.resolve(request);
    } catch {
      return undefined;
    }
  }
}

/** A module that imports the one awaiting the scan waits for ever, and Node would exit without a word. */
function unlessStuck(loading: Promise<unknown>): Promise<unknown> {
  return new Promise((done, fail) => {
    const giveUp = (): void => fail(new NeverLoaded('it never finished loading.'));
    process.once('beforeExit', giveUp);
    void Promise.resolve(loading)
      .finally(() => process.off('beforeExit', giveUp))
      .then(done, fail);
  });
}

function isNotUnderstood(error: unknown): boolean {
  return (error as Error | undefined)?.name === 'SyntaxError' || NOT_UNDERSTOOD.test(String(errorCodeOf(error)));
}

function lineIn(file: string, error: unknown): number | undefined {
  const stack = String((error as Error | undefined)?.stack);
  const after = stack.split(`${file}:`)[1] ?? stack.split(`${pathToFileURL(file).href}:`)[1];
  return parseInt(after, 10) || undefined;
}

function fixFor(error: unknown): string {
  if (error instanceof NeverLoaded || errorCodeOf(error) === 'ERR_REQUIRE_CYCLE_MODULE') {
    return 'it probably imports the module that starts the context, which is still running: move what it needs from there to a file of its own.';
  }
  const early = /^Cannot access '(.+)' before initialization/.exec(messageOf(error))?.[1];
  if (early !== undefined) {
    return `files that import each other form a cycle, and ${early} is read before it exists. Inject it late: @Autowired(() => ${early}) field!: Ref<${early}>.`;
  }
  if (/^Class extends value undefined/.test(messageOf(error))) {
    return 'files that import each other form a cycle: import the superclass from its own file, not through a barrel.';
  }
  return 'mend the module, or move it out of the scanned path.';
}
