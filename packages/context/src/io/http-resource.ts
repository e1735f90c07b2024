// @lazy-part resources
import { posix } from 'node:path';
import { unescape } from 'node:querystring';
import { BeansException } from '@beanery/core';
import { exceptionFor } from '@beanery/core/spi';
import { missingResource, Resource, resourceTooLarge, unreadableResource, type ReadLimits } from './resource';
import { decodeText, type TextOptions } from './text';

const DEFAULT_MAX_BYTES = 10 * 1024 * 1024;
const DEFAULT_TIMEOUT = 10_000;
const ABSENT = [404, 410];
const HEAD_UNSUPPORTED = [405, 501];
const CHARSET = /;\s*charset\s*=\s*["']?([^\s"';,]+)/i;
const CHECK_SERVER = 'check the URL, and that its server is up and lets this process in.';

export function httpResourceAt(url: string): Resource {
  return new HttpResource(url);
}

/** An `http:` or `https:` URL. A user and password in it are sent as Basic authentication. */
class HttpResource extends Resource {
  readonly #url: URL;

  constructor(location: string, base?: URL) {
    super();
    const url = URL.canParse(location, base?.href) ? new URL(location, base) : undefined;
    if (url?.protocol !== 'http:' && url?.protocol !== 'https:') {
      throw exceptionFor({
        code: 'bad-location',
        message: `${location.replace(/\/\/.*@/s, '//').replace(/\?.*/s, '')} is not a valid http(s) URL.`,
        fix: 'write it as https://host/path, with special characters percent-encoded.',
      });
    }
    this.#url = url;
  }

  exists(): never {
    throw this.#needsWaiting('existsAsync');
  }

  override async existsAsync(): Promise<boolean> {
    const statusOf = async (response: Response): Promise<number> => response.status;
    let status = await this.#request('HEAD', DEFAULT_TIMEOUT, statusOf);
    if (HEAD_UNSUPPORTED.includes(status)) status = await this.#request('GET', DEFAULT_TIMEOUT, statusOf);
    if (ABSENT.includes(status)) return false;
    this.#checkStatus(status);
    return true;
  }

  readBytes(): never {
    throw this.#needsWaiting('readTextAsync or readBytesAsync');
  }

  override async readBytesAsync(limits?: ReadLimits): Promise<Buffer> {
    return (await this.#download(limits)).bytes;
  }

  /** Without an `encoding`, the charset that the server names applies. */
  override async readTextAsync(options: ReadLimits & TextOptions = {}): Promise<string> {
    const { bytes, charset } = await this.#download(options);
    return decodeText(bytes, this.getDescription(), { ...options, encoding: options.encoding ?? charset });
  }

  createRelative(path: string): Resource {
    return new HttpResource(path.replace(/^\/+/, ''), this.#url);
  }

  /** Credentials and the query, which often holds a token, are left out. */
  getDescription(): string {
    return this.#url.origin + this.#url.pathname;
  }

  getFilename(): string {
    return unescape(posix.basename(this.#url.pathname));
  }

  getFile(): undefined {
    return undefined;
  }

  getURL(): URL {
    return new URL(this.#url);
  }

  #download({ maxBytes = DEFAULT_MAX_BYTES, timeout = DEFAULT_TIMEOUT }: ReadLimits = {}): Promise<{
    bytes: Buffer;
    charset: string | undefined;
  }> {
    return this.#request('GET', timeout, async (response) => {
      this.#checkStatus(response.status);
      if (Number(response.headers.get('content-length')) > maxBytes) throw resourceTooLarge(this, maxBytes);
      const chunks: Uint8Array[] = [];
      let size = 0;
      for await (const chunk of response.body ?? []) {
        size += chunk.length;
        if (size > maxBytes) throw resourceTooLarge(this, maxBytes);
        chunks.push(chunk);
      }
      return { bytes: Buffer.concat(chunks), charset: CHARSET.exec(response.headers.get('content-type') ?? '')?.[1] };
    });
  }

  async #request<T>(method: string, timeout: number, read: (response: Response) => Promise<T>): Promise<T> {
    const { username, password, search } = this.#url;
    const credentials = Buffer.from(unescape(`${username}:${password}`)).toString('base64');
    const headers: Record<string, string> = username || password ? { authorization: `Basic ${credentials}` } : {};
    const controller = new AbortController();
    // A timer overflows past 2^31 ms, and would fire at once.
    const timer = setTimeout(() => controller.abort(), Math.min(timeout, 2 ** 31 - 1));
    try {
      return await read(await fetch(this.getDescription() + search, { method, headers, signal: controller.signal }));
    } catch (error) {
      if (error instanceof BeansException) throw error;
      // fetch says only "fetch failed", and keeps the reason as the cause.
      const reason = controller.signal.aborted ? `it took more than ${timeout} ms` : ((error as Error).cause ?? error);
      throw unreadableResource(this, reason, CHECK_SERVER);
    } finally {
      clearTimeout(timer);
      // Frees the connection of a body that was not read to its end.
      controller.abort();
    }
  }

  #checkStatus(status: number): void {
    if (ABSENT.includes(status)) throw missingResource(this, `check the URL: the server answered ${status}.`);
    if (status >= 300) throw unreadableResource(this, `the server answered ${status}`, CHECK_SERVER);
  }

  #needsWaiting(method: string): Error {
    return exceptionFor({ code: 'needs-waiting', message: `${this} needs waiting.`, fix: `use ${method}.` });
  }
}
