import { exceptionFor } from '@beanery/core/spi';
import { messageOf } from '@beanery/support';
import { decodeText, type TextOptions } from './text';

/** Bounds on one read of a {@link Resource}. */
export interface ReadLimits {
  /** A larger resource is refused, unread if its size is known. Default: none for a file, 10 MB for a URL. */
  readonly maxBytes?: number;
  /** Milliseconds for a whole download. Default: 10,000. */
  readonly timeout?: number;
}

/** A handle on a file or a URL, which need not exist. Every read sees the current content. */
export abstract class Resource {
  /** Throws for an `http(s):` resource, as every synchronous read does. */
  abstract exists(): boolean;

  async existsAsync(): Promise<boolean> {
    return this.exists();
  }

  abstract readBytes(limits?: ReadLimits): Buffer;

  async readBytesAsync(limits?: ReadLimits): Promise<Buffer> {
    return this.readBytes(limits);
  }

  /** Reads UTF-8 or UTF-16, without a byte order mark. Invalid bytes are an error that names their line. */
  readText(options?: ReadLimits & TextOptions): string {
    return decodeText(this.readBytes(options), this.getDescription(), options);
  }

  async readTextAsync(options?: ReadLimits & TextOptions): Promise<string> {
    return decodeText(await this.readBytesAsync(options), this.getDescription(), options);
  }

  /** Resolves `path` from this resource's folder, like a link in a page. */
  abstract createRelative(path: string): Resource;

  /** Gives its name in messages: a path, from the working directory if it is inside that, or a URL without its secrets. */
  abstract getDescription(): string;

  /** Gives the last part of the path, such as `app.yml`. */
  abstract getFilename(): string;

  /** The absolute path; `undefined` for a resource that is not in the file system. */
  abstract getFile(): string | undefined;

  abstract getURL(): URL;

  toString(): string {
    return this.getDescription();
  }
}

export function missingResource(resource: Resource, fix: string): Error {
  return exceptionFor({ code: 'missing-resource', message: `${resource} does not exist.`, fix });
}

export function unreadableResource(resource: Resource, cause: unknown, fix: string): Error {
  const message = `${resource} cannot be read: ${messageOf(cause)}.`;
  return exceptionFor({ code: 'unreadable-resource', message, fix, cause });
}

export function resourceTooLarge(resource: Resource, maxBytes: number): Error {
  return exceptionFor({
    code: 'resource-too-large',
    message: `${resource} is larger than the limit of ${maxBytes.toLocaleString('en')} bytes.`,
    fix: 'check that it is the right file, and make it smaller or split it.',
  });
}
