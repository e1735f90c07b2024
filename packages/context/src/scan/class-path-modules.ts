// @lazy-part scanning
import { createRequire, isBuiltin } from 'node:module';
import { dirname, resolve } from 'node:path';
import type { Class } from '@beanery/core';
import { exceptionFor } from '@beanery/core/spi';
import { isObject, type Procedure } from '@beanery/support';
import type { ClassPath } from '../io/class-path';
import { isEsModule } from '../io/packages';
import { ClassPathIndex, readModule } from './class-path-index';
import { classesOf } from './exported-classes';
import { ModuleLoader, type ScanOptions } from './module-loader';
import { scanClasses } from './scanner';
import { sourceFilesAt } from './source-files';

// In some hosts, `require` does not try these endings by itself.
const ENDINGS = ['', '.ts', '.mts', '.cts', '.mjs', '.cjs', '/index.ts'];

export function classPathModulesOf(
  classPath: ClassPath,
  callerFile: string | undefined,
  options: ScanOptions,
): ClassPathModules {
  return new ClassPathModules(classPath, callerFile, options);
}

/** Finds and loads the modules that a file of definitions names, as the application's own imports would. */
export class ClassPathModules {
  readonly index: ClassPathIndex;
  readonly #anchor: string;
  readonly #waiting: ModuleLoader;
  readonly #immediate: ModuleLoader;
  readonly #callerFile: string | undefined;
  readonly #options: ScanOptions;

  constructor(classPath: ClassPath, callerFile: string | undefined, options: ScanOptions) {
    const { importModule } = (this.#options = options);
    this.#callerFile = callerFile;
    this.#anchor = resolve(callerFile ?? 'index.js');
    this.#waiting = new ModuleLoader(callerFile, { importModule, canWait: true });
    this.#immediate = new ModuleLoader(callerFile, { importModule, canWait: false });
    this.index = new ClassPathIndex(classPath, this.#immediate);
  }

  /** Gives the file of a relative path or a package, as seen from `from` or else from the code that loads it. */
  resolve(specifier: string, from: string = this.#anchor): string | undefined {
    if (specifier === '') return undefined;
    if (isBuiltin(specifier)) return specifier;
    const paths = specifier.startsWith('.') ? this.index.placesOf(specifier, dirname(from)) : [specifier];
    const requests = paths.flatMap((path) => [
      path,
      ...ENDINGS.map((ending) => path.replace(/\.[cm]?[jt]s$/, '') + ending),
    ]);
    for (const request of requests) {
      const file = resolveFrom(from, request) ?? resolveFrom(this.#anchor, request);
      if (file !== undefined) return file;
    }
    return undefined;
  }

  *load(file: string, canWait: boolean): Procedure<unknown> {
    if (isBuiltin(file)) return createRequire(process.execPath)(file);
    const loader = canWait ? this.#waiting : this.#immediate;
    // An ES module that is awaiting the context cannot be imported until the context has started.
    if (isEsModule(file) && loader.entryFiles().includes(file)) return undefined;
    try {
      return yield* loader.load(file);
    } catch (error) {
      throw exceptionFor(loader.explain(file, error));
    }
  }

  /** Gives the export `name`, or a class of that name that is exported otherwise, such as by default. */
  exportNamed(namespace: unknown, name: string): unknown {
    if (!isObject(namespace)) return undefined;
    // import() hands over a CommonJS module's exports as its default.
    const holder = [namespace, Reflect.get(namespace, 'default')].find(
      (each) => isObject(each) && Object.hasOwn(each, name),
    );
    if (holder !== undefined) return Reflect.get(holder, name);
    if (name === 'default' && typeof namespace === 'function') return namespace;
    return classesOf(namespace).find((type: Class) => type.name === name);
  }

  /** Whether the class is written in the file, and not just passed on by it. */
  declares(file: string, className: string): boolean {
    return readModule(file).classNames.includes(className);
  }

  holdsClasses(folder: string): boolean {
    return sourceFilesAt(folder).length > 0;
  }

  /** Loads a folder, a glob or a file, and gives its classes. */
  scan(path: string): Procedure<Class[]> {
    return scanClasses(path, this.#callerFile, this.#options);
  }
}

function resolveFrom(file: string, request: string): string | undefined {
  try {
    return createRequire(file).resolve(request);
  } catch {
    return undefined;
  }
}
