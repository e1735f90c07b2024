// Node loads `promises` when it is first read, but node:fs/promises at once.
import { promises, readFileSync } from 'node:fs';
import { basename, dirname, join, posix } from 'node:path';
import { pathToFileURL } from 'node:url';
import { exceptionFor, formatLocation } from '@beanery/core/spi';
import { classPathFor, type ClassPath, type ClassPathOptions } from './class-path';
import { isFile, statOf } from './files';
import { assertLocation, callerFileFor, resolvePath } from './paths';
import { missingResource, Resource, resourceTooLarge, unreadableResource, type ReadLimits } from './resource';

const CHECK_ACCESS = 'check that it is a file and that this process may read it.';

/** What the resources of the file system and of the class path share. */
export abstract class FileResource extends Resource {
  readonly #file: string;

  protected constructor(absolutePath: string) {
    super();
    this.#file = absolutePath;
  }

  /** @internal Gives the fix for a file that does not exist. */
  protected abstract whereToPutIt(): string;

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

  getDescription(): string {
    return formatLocation(this.#file);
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
    if (stats === undefined) throw missingResource(this, this.whereToPutIt());
    // A pipe or a device has no size to check, and may never end.
    if (!stats.isFile()) throw unreadableResource(this, 'it is not a regular file', CHECK_ACCESS);
    if (stats.size > maxBytes) throw resourceTooLarge(this, maxBytes);
  }
}

/** A file that is named by its path. */
export class FileSystemResource extends FileResource {
  /** `./x` starts from the calling file, like an import, and `x` from the working directory. */
  constructor(path: string | URL) {
    const location = path instanceof URL ? path.href : path;
    assertLocation('FileSystemResource', location);
    super(resolvePath(location, callerFileFor(location)));
  }

  createRelative(path: string): Resource {
    return new FileSystemResource(join(dirname(this.getFile()), path));
  }

  /** @internal */
  protected whereToPutIt(): string {
    return `create ${this.getFile()}, or correct the path: './x' starts from the calling file, 'x' from the working directory.`;
  }
}

/** A file in the first folder of the class path that has it. */
export class ClassPathResource extends FileResource {
  readonly #path: string;
  readonly #classPath: ClassPath;

  constructor(path: string, options?: ClassPathOptions);
  /** @internal */
  constructor(path: string, classPath: ClassPath);
  constructor(path: string, options: ClassPathOptions | ClassPath = {}) {
    assertLocation('ClassPathResource', path);
    const entry = classPathEntry(path.replace(/^classpath:/, ''));
    const classPath = classPathFor(options);
    const candidates = classPath.roots.map((root) => join(root, entry));
    const found = candidates.find(isFile) ?? candidates.find((candidate) => statOf(candidate) !== undefined);
    super(found ?? candidates[0] ?? '');
    this.#path = entry;
    this.#classPath = classPath;
  }

  /** Gives the path from a folder of the class path, with forward slashes. */
  getPath(): string {
    return this.#path;
  }

  createRelative(path: string): Resource {
    return new ClassPathResource(posix.join(posix.dirname(this.#path), path), this.#classPath);
  }

  override getDescription(): string {
    return this.exists() ? super.getDescription() : `classpath:${this.#path}`;
  }

  /** @internal */
  protected whereToPutIt(): string {
    const roots = this.#classPath.roots.map((root) => formatLocation(root)).join(', ');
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
