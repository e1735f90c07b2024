import { FileSystemResource } from './file-resource';
import { httpResourceAt } from './http-resource';
import { assertLocation } from './paths';
import { Resource, type ReadLimits } from './resource';
import type { TextOptions } from './text';

/** A `file:`, `http:` or `https:` URL. The last two have only the asynchronous ways to read. */
export class UrlResource extends Resource {
  readonly #target: Resource;

  /** A user and password in an `http(s):` URL are sent as Basic authentication. */
  constructor(url: string | URL) {
    super();
    const location = url instanceof URL ? url.href : url;
    assertLocation('UrlResource', location);
    this.#target = /^file:/i.test(location) ? new FileSystemResource(location) : httpResourceAt(location);
  }

  exists(): boolean {
    return this.#target.exists();
  }

  override existsAsync(): Promise<boolean> {
    return this.#target.existsAsync();
  }

  readBytes(limits?: ReadLimits): Buffer {
    return this.#target.readBytes(limits);
  }

  override readBytesAsync(limits?: ReadLimits): Promise<Buffer> {
    return this.#target.readBytesAsync(limits);
  }

  /** Without an `encoding`, the charset that a server names applies. */
  override readTextAsync(options?: ReadLimits & TextOptions): Promise<string> {
    return this.#target.readTextAsync(options);
  }

  createRelative(path: string): Resource {
    return new UrlResource(this.#target.createRelative(path).getURL());
  }

  getDescription(): string {
    return this.#target.getDescription();
  }

  getFilename(): string {
    return this.#target.getFilename();
  }

  getFile(): string | undefined {
    return this.#target.getFile();
  }

  getURL(): URL {
    return this.#target.getURL();
  }
}
