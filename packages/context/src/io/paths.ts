import { dirname, isAbsolute, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { exceptionFor, SourceSite, wrongArgument } from '@beanery/core/spi';
import { messageOf } from '@beanery/support';

const FROM_CALLER = /^\.\.?([\\/]|$)/;
const WINDOWS_ABSOLUTE = /^([a-z]:[\\/]|\\\\)/i;
const FILE_URL = /^file:/i;

/**
 * Makes `path` absolute. `.`, `./x` and `../x` start from the calling file, like an import; other relative paths, and
 * Spring's `file:x`, start from the working directory.
 */
export function resolvePath(path: string, callerFile: string | undefined): string {
  if (FILE_URL.test(path)) return fromFileUrl(path);
  if (WINDOWS_ABSOLUTE.test(path)) return sep === '/' ? path : resolve(path);
  const fromCaller = callerFile !== undefined && FROM_CALLER.test(path);
  return resolve(fromCaller ? dirname(callerFile) : '', withLocalSeparators(path));
}

/** Gives the file that has called Beanery. It is looked for only when `path` starts from it, because that is slow. */
export function callerFileFor(path: string): string | undefined {
  return FROM_CALLER.test(path) ? new SourceSite().file : undefined;
}

export function assertLocation(subject: string, location: unknown): void {
  if (typeof location !== 'string') throw wrongArgument(subject, location, 'a path');
}

/** Gives what a relative `path` would mean if a leading `./` were added or removed, for use in a suggested fix. */
export function otherReadingOf(
  path: string,
  callerFile: string | undefined,
): { resolved: string; spelling: string } | undefined {
  const local = withLocalSeparators(path);
  if (callerFile === undefined || FILE_URL.test(path) || WINDOWS_ABSOLUTE.test(path) || isAbsolute(local)) {
    return undefined;
  }
  if (!FROM_CALLER.test(path)) return { resolved: resolve(dirname(callerFile), local), spelling: `./${path}` };
  const resolved = resolve(local);
  return { resolved, spelling: segmentsBelow(process.cwd(), resolved)?.join('/') || resolved };
}

/** Gives the names that lead from `folder` down to `path`, or `undefined` if `path` is elsewhere. */
export function segmentsBelow(folder: string, path: string): string[] | undefined {
  const route = relative(folder, path);
  const segments = route === '' ? [] : route.split(sep);
  return segments[0] === '..' || isAbsolute(route) ? undefined : segments;
}

/** A path with backslashes alone was written on Windows. Beside a slash, a backslash is a glob's escape. */
function withLocalSeparators(path: string): string {
  return path.includes('/') ? path : path.replaceAll('\\', sep);
}

function fromFileUrl(url: string): string {
  const rest = url.slice('file:'.length);
  if (!rest.startsWith('/')) return resolve(withLocalSeparators(rest));
  try {
    // A file has no query or fragment: these are a glob's wildcard and part of a name.
    return resolve(fileURLToPath(url.replace(/[?#]/g, encodeURIComponent)));
  } catch (cause) {
    throw exceptionFor({
      code: 'bad-location',
      // Neither a password nor the cause, which holds the whole URL, may reach a log.
      message: `${url.replace(/\/\/[^/]*@/, '//')} is not the URL of a file: ${messageOf(cause)}.`,
      fix: 'write file:///an/absolute/path, or a plain path.',
    });
  }
}
