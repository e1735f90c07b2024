import { readFileSync } from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { scanStarters, startersUsedIn } from '@beanery/cli/spi';
import { HOST_IMPORT, isFile, isFolder, realPathOf } from '@beanery/context/spi';
import { assertKnownOptions, exceptionFor } from '@beanery/core/spi';
import {
  isIndex,
  namesIndex,
  printIndex,
  TypedIndexer,
  VIRTUAL_INDEX,
  type StarterScan,
  type TypedIndex,
} from '@beanery/indexer';

/** The options of {@link beanery}. Both paths start from Vite's root. */
export interface BeaneryPluginOptions {
  /** The folder or the module to index. Default: `src`. */
  readonly source?: string;
  /** The file that `beanery index` writes, if the application imports one. Default: `beans.ts` in the source's folder. */
  readonly index?: string;
}

/** A plugin for Vite. Its hooks are left out of the type, so that it fits every version of Vite. */
export interface BeaneryPlugin {
  readonly name: string;
}

/** The part of Vite's development server that the plugin uses. */
interface Server {
  readonly moduleGraph: {
    getModuleById(id: string): object | undefined;
    invalidateModule(module: object): void;
  };
}

/** The part of the bundler that the plugin uses. */
interface Bundler {
  addWatchFile(file: string): void;
  resolve(specifier: string, importer: string): Promise<{ readonly external?: unknown } | null>;
}

const MODULE = /\.[cm]?[jt]sx?$/;
const SOURCE = /\.([cm]?[jt]sx?|json)$/;
const IMPORTS_BEANERY = /['"]beanery(\/\w+)?['"]/;
const STARTS_CONTEXT = /\b(Application|\w+ApplicationContext|testContext)\b/;

/**
 * Injects by the declared TypeScript types under Vite and vitest, with no file to keep fresh, and lets a scan load its
 * modules through Vite. The index can also be imported, as `virtual:beanery`.
 */
export function beanery(options: BeaneryPluginOptions = {}): BeaneryPlugin {
  assertKnownOptions('beanery()', options, ['source', 'index']);
  let index: LiveIndex;
  let isServing = false;
  let server: Server | undefined;

  const plugin = {
    name: 'beanery',
    enforce: 'pre',
    configResolved({ root, command }: { root: string; command: string }): void {
      index = new LiveIndex(root, options);
      isServing = command === 'serve';
    },
    configureServer(given: Server): void {
      server = given;
    },
    resolveId(specifier: string, importer = ''): string | undefined {
      return index.isNamedBy(specifier, importer) ? index.id : undefined;
    },
    async load(this: Bundler, id: string): Promise<string | undefined> {
      if (id !== index.id) return undefined;
      try {
        if (!isServing) return index.print(await index.startersBundledBy(this));
        const hostImport = `globalThis[Symbol.for('${HOST_IMPORT.description}')] = (file) => import(/* @vite-ignore */ file);\n`;
        return index.print([]) + hostImport;
      } finally {
        for (const file of index.files) this.addWatchFile(file);
      }
    },
    /** A module that may start a context gets the types, unless the index imports it and a cycle would result. */
    transform(code: string, id: string): { code: string; map: null } | undefined {
      const mayStart =
        MODULE.test(id) && !id.includes('/node_modules/') && IMPORTS_BEANERY.test(code) && STARTS_CONTEXT.test(code);
      if (!mayStart || id === index.id || index.imports(resolve(id))) return undefined;
      // Imports are hoisted, so one at the end moves no line and needs no source map.
      return { code: `${code}\n;import '${VIRTUAL_INDEX}';\n`, map: null };
    },
    watchChange(id: string): void {
      if (!SOURCE.test(id)) return;
      index.noteChange(resolve(id));
      const module = server?.moduleGraph.getModuleById(index.id);
      if (module !== undefined) server?.moduleGraph.invalidateModule(module);
    },
  };
  return plugin;
}

/** The typed index of a project, which is read when it is first needed after a change. */
class LiveIndex {
  /** The index is a module beside the sources that does not exist on disk, so that its relative imports resolve. */
  readonly id: string;
  readonly #source: string;
  readonly #folder: string;
  readonly #file: string;
  #indexer: TypedIndexer | undefined;
  #current: TypedIndex | undefined;

  constructor(root: string, { source = 'src', index }: BeaneryPluginOptions) {
    this.#source = realPathOf(resolve(root, source));
    const folder = (this.#folder = isFolder(this.#source) ? this.#source : dirname(this.#source));
    const virtual = join(folder, '.beanery-index.ts');
    const file = index === undefined ? join(folder, 'beans.ts') : resolve(root, index);
    // The application may have a module of its own under that name.
    const isFree = !isFile(file) || isIndex(readFileSync(file, 'utf8'));
    this.#file = isFree ? join(realPathOf(dirname(file)), basename(file)) : virtual;
    this.id = virtual.replaceAll(sep, '/');
  }

  get files(): readonly string[] {
    return this.#indexer?.files ?? [];
  }

  isNamedBy(specifier: string, importer: string): boolean {
    return specifier === this.id || resolve(specifier) === this.#file || namesIndex(specifier, importer, this.#file);
  }

  imports(file: string): boolean {
    return this.#read().importedFiles.has(file);
  }

  /** A starter that stays external is scanned at run time. To import its files here would bundle a second copy of it. */
  async startersBundledBy(bundler: Bundler): Promise<readonly StarterScan[]> {
    const { content, importedFiles } = this.#read();
    const uses = startersUsedIn(this.#folder, content, importedFiles);
    const resolved = await Promise.all(uses.map(({ specifier, caller }) => bundler.resolve(specifier, caller)));
    const found = scanStarters(
      uses.filter((_, at) => !resolved[at]?.external),
      this.#folder,
      resolve(this.id),
    );
    if ('failed' in found) throw exceptionFor(found.failed);
    return found.starters;
  }

  print(starters: readonly StarterScan[]): string {
    const { content, problems } = this.#read();
    if (problems.length > 0) throw exceptionFor(problems);
    return printIndex({ ...content, sources: undefined }, resolve(this.id), starters);
  }

  noteChange(file: string): void {
    this.#indexer?.noteChange(file);
    this.#current = undefined;
  }

  #read(): TypedIndex {
    this.#indexer ??= new TypedIndexer(this.#source, this.#file);
    return (this.#current ??= this.#indexer.read());
  }
}
