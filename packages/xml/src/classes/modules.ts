import { createRequire, isBuiltin } from 'node:module';
import { dirname, resolve } from 'node:path';
import { classesOf, isEsModule, ModuleLoader, type ClassPath, type ReaderHost } from '@beanery/context/spi';
import type { Class } from '@beanery/core';
import { exceptionFor } from '@beanery/core/spi';
import { isObject, type Procedure } from '@beanery/support';
import { ClassPathIndex } from './class-path-index';

// What `require` does not try by itself in every host.
const ENDINGS = ['', '.ts', '.mts', '.cts', '.mjs', '.cjs', '/index.ts'];

/** Finds and loads the modules that a file names, as the application's own imports would. */
export class Modules {
  readonly index: ClassPathIndex;
  readonly #anchor: string;
  readonly #waiting: ModuleLoader;
  readonly #immediate: ModuleLoader;

  constructor(classPath: ClassPath, callerFile: string | undefined, importModule: ReaderHost['importModule']) {
    this.#anchor = resolve(callerFile ?? 'index.js');
    this.#waiting = new ModuleLoader(callerFile, { importModule, canWait: true });
    this.#immediate = new ModuleLoader(callerFile, { importModule, canWait: false });
    this.index = new ClassPathIndex(classPath, this.#immediate);
  }

  /** The file of a relative path or a package, as seen from `xmlFile` or else from the code that loads it. */
  resolve(specifier: string, xmlFile: string = this.#anchor): string | undefined {
    if (specifier === '') return undefined;
    if (isBuiltin(specifier)) return specifier;
    const paths = specifier.startsWith('.') ? this.index.placesOf(specifier, dirname(xmlFile)) : [specifier];
    const requests = paths.flatMap((path) => [
      path,
      ...ENDINGS.map((ending) => path.replace(/\.[cm]?[jt]s$/, '') + ending),
    ]);
    for (const request of requests) {
      const file = resolveFrom(xmlFile, request) ?? resolveFrom(this.#anchor, request);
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
}

/** The export `name`, or a class of that name that is exported otherwise, such as by default. */
export function exportNamed(namespace: unknown, name: string): unknown {
  if (!isObject(namespace)) return undefined;
  // import() hands over a CommonJS module's exports as its default.
  const holder = [namespace, Reflect.get(namespace, 'default')].find(
    (each) => isObject(each) && Object.hasOwn(each, name),
  );
  if (holder !== undefined) return Reflect.get(holder, name);
  if (name === 'default' && typeof namespace === 'function') return namespace;
  return classesOf(namespace).find((type: Class) => type.name === name);
}

function resolveFrom(file: string, request: string): string | undefined {
  try {
    return createRequire(file).resolve(request);
  } catch {
    return undefined;
  }
}
