// Node loads `promises` when it is first read, but node:fs/promises at once.
import { promises, readFileSync } from 'node:fs';
import { basename, dirname, join, posix } from 'node:path';
import { pathToFileURL } from 'node:url';
import { exceptionFor, formatLocation } from '@beanery/core/spi';
import { isFile, statOf } from './files';
import { missingResource, Resource, resourceTooLarge, unreadableResource, type ReadLimits } from './resource';

const CHECK_ACCESS = 'check that it is a file and that this process may read it.';

/** Where a resource was looked for on the class path. */
interface Search {
  readonly path: string;
  readonly roots: readonly string[];
}

/** A file, named by its absolute path or found on the class path. */
export class FileResource extends Resource {
  readonly #file: string;
  readonly #search: Search | undefined;

  constructor(file: string, search?: Search) {
    super();
    this.#file = file;
    this.#search = search;
  }

  /** The file in the first root that has `path`, or else where the first root would have it. */
  static onClassPath(path: string, roots: readonly string[]): FileResource {
    const search = { path: classPathEntry(path), roots };
    const candidates = roots.map((root) => join(root, search.path));
    const found = candidates.find(isFile) ?? candidates.find((candidate) => statOf(candidate) !== undefined);
    return new FileResource(found ?? candidates[0] ?? '', search);
  }

  exists(): boolean {
    return statOf(this.#file) !== undefined;
  }

  readBytes(limits?: ReadLimits): Buffer {
    this.#checkReadable(limits);
    try {
      return readFileSync(this.#file);
    } catch (cause) {
      throw unreadableResource(this, cause, CHECK_ACCESS);
    }
  }

  override async readBytesAsync(limits?: ReadLimits): Promise<Buffer> {
    this.#checkReadable(limits);
    return promises.readFile(this.#file).catch((cause: unknown) => {
      throw unreadableResource(this, cause, CHECK_ACCESS);
    });
  }

  createRelative(path: string): Resource {
    if (this.#search === undefined) return new FileResource(join(dirname(this.#file), path));
    return FileResource.onClassPath(posix.join(posix.dirname(this.#search.path), path), this.#search.roots);
  }

  getDescription(): string {
    return this.#search === undefined || this.exists() ? formatLocation(this.#file) : `classpath:${this.#search.path}`;
  }

  getFilename(): string {
    return basename(this.#file);
  }

  getFile(): string {
    return this.#file;
  }

  getURL(): URL {
    return pathToFileURL(this.#file);
  }

  #checkReadable({ maxBytes = Infinity }: ReadLimits = {}): void {
    const stats = statOf(this.#file);
    if (stats === undefined) throw missingResource(this, this.#whereToPutIt());
    // A pipe or a device has no size to check, and may never end.
    if (!stats.isFile()) throw unreadableResource(this, 'it is not a regular file', CHECK_ACCESS);
    if (stats.size > maxBytes) throw resourceTooLarge(this, maxBytes);
  }

  #whereToPutIt(): string {
    if (this.#search === undefined) {
      return `create ${this.#file}, or correct the path: './x' starts from the calling file, 'x' from the working directory.`;
    }
    const roots = this.#search.roots.map((root) => formatLocation(root)).join(', ');
    return `put it in a folder of the class path (${roots}), or add its folder to the classPath option.`;
  }
}

/** `path` as it is joined to a root. */
export function classPathEntry(path: string): string {
  const entry = posix.normalize(path.replaceAll('\\', '/').replace(/^\/+/, ''));
  if (entry !== '..' && !entry.startsWith('../')) return entry;
  throw exceptionFor({
    code: 'bad-location',
    message: `classpath:${path} leads out of the class path.`,
    fix: 'use a file path, or add its folder to the classPath option.',
  });
}
