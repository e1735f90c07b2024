import { join } from 'node:path';
import type { Token } from '@beanery/core';
import { builtInToken, exceptionFor } from '@beanery/core/spi';
import { classPathFor, CODE_FOLDERS, type ClassPath, type ClassPathOptions } from './class-path';
import { classPathEntry, ClassPathResource, FileSystemResource } from './file-resource';
import { isFile, isFolder } from './files';
import { filesMatching, globOf, hasWildcards } from './glob';
import { callerFileFor, resolvePath, segmentsBelow } from './paths';
import type { Resource } from './resource';
import { UrlResource } from './url-resource';

/** Turns locations into resources: `classpath:x`, a path, or a `file:`, `http:` or `https:` URL. */
export interface ResourceLoader {
  /** Always gives a handle; ask it whether it `exists()`. */
  getResource(location: string): Resource;
  /**
   * The files that match a glob, sorted. `classpath*:` searches every folder of the class path, and `classpath:` the
   * first with a match. Any other location without wildcards gives its one handle.
   */
  getResources(pattern: string): Resource[];
}
/** Injects the context's {@link ResourceLoader}. */
export const ResourceLoader: Token<ResourceLoader> = builtInToken('ResourceLoader');

/** Given the context's {@link ResourceLoader} before it is initialised. */
export interface ResourceLoaderAware {
  setResourceLoader(resourceLoader: ResourceLoader): void;
}

const CLASS_PATH = /^classpath(\*?):(.*)$/s;
const HTTP_URL = /^https?:/i;
// A scheme has at least two letters, which leaves Windows drives alone.
const OTHER_URL = /^(?!file:)([a-z][a-z\d+.-]+):\/\//i;

/** Finds resources as a context does, for code that has no context. */
export class DefaultResourceLoader implements ResourceLoader {
  readonly #classPath: ClassPath;
  /** A context's own loader is told the calling file whenever there is one. */
  readonly #findsCaller: boolean;

  constructor(options?: ClassPathOptions);
  /** @internal */
  constructor(classPath: ClassPath);
  constructor(options: ClassPathOptions | ClassPath = {}) {
    this.#classPath = classPathFor(options);
    this.#findsCaller = this.#classPath !== options;
  }

  /** `./x` starts from `callerFile`, which by default is the calling file. */
  getResource(location: string, callerFile?: string): Resource {
    if (HTTP_URL.test(location)) return new UrlResource(location);
    const [, everyRoot, path] = CLASS_PATH.exec(location) ?? [];
    if (everyRoot) throw badLocation(`${location} can name several resources.`, "use getResources, or 'classpath:'.");
    if (path !== undefined) return new ClassPathResource(path, this.#classPath);
    return new FileSystemResource(this.#fileAt(location, callerFile));
  }

  getResources(pattern: string, callerFile?: string): Resource[] {
    if (HTTP_URL.test(pattern)) return [new UrlResource(pattern)];
    const [, everyRoot, path] = CLASS_PATH.exec(pattern) ?? [];
    if (path === undefined) {
      const file = this.#fileAt(pattern, callerFile);
      const glob = globOf(file);
      return (glob === undefined ? [file] : filesMatching(glob)).map((match) => new FileSystemResource(match));
    }
    if (!everyRoot && !hasWildcards(path)) return [this.getResource(pattern)];
    const byRoot = this.#classPath.roots.map((root) => this.#matchesIn(root, classPathEntry(path)));
    const files = everyRoot ? byRoot.flat() : (byRoot.find((matches) => matches.length > 0) ?? []);
    return [...new Set(files)].map((file) => new FileSystemResource(file));
  }

  #fileAt(location: string, callerFile: string | undefined): string {
    const scheme = OTHER_URL.exec(location)?.[1];
    if (scheme !== undefined) {
      throw badLocation(
        `A resource cannot be loaded from a ${scheme}: URL.`,
        'use a path, classpath:, file: or http(s):.',
      );
    }
    return resolvePath(location, callerFile ?? (this.#findsCaller ? callerFileFor(location) : undefined));
  }

  #matchesIn(root: string, pattern: string): string[] {
    const literal = join(root, pattern);
    if (isFile(literal)) return [literal];
    if (!hasWildcards(pattern)) return [];
    const glob = isFolder(root) ? globOf(literal) : undefined;
    const files = glob === undefined ? [] : filesMatching(glob);
    // From a package's root, a wildcard would find each file twice: among the sources and in the compiled folder.
    const topFolder = (path: string): string => segmentsBelow(root, path)?.[0] ?? '';
    if (!this.#classPath.roots.some((other) => CODE_FOLDERS.includes(topFolder(other)))) return files;
    return files.filter((file) => !CODE_FOLDERS.includes(topFolder(file)) || pattern.startsWith(topFolder(file)));
  }
}

function badLocation(message: string, fix: string): Error {
  return exceptionFor({ code: 'bad-location', message, fix });
}
