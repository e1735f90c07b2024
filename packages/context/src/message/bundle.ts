// @lazy-part messages
import { basename as fileNameOf, isAbsolute } from 'node:path';
import { exceptionFor } from '@beanery/core/spi';
import { linesOf } from '../env/files/documents';
import { readProperties } from '../env/files/properties';
import { HeapBudget } from '../env/heap-budget';
import { LIMITS } from '../env/limits';
import { resolvePath } from '../io/paths';
import type { Resource } from '../io/resource';
import type { ResourceLoader } from '../io/resource-loader';
import { parseLocale } from './locales';

export interface Message {
  readonly pattern: string;
  /** This has the form `file:line`. */
  readonly location: string | undefined;
}

/** The messages of one file, by code. */
export type MessageTable = ReadonlyMap<string, Message>;

/** The files of one basename, by locale tag. The file without a locale in its name has the empty tag. */
export type Bundle = ReadonlyMap<string, MessageTable>;

const EXTENSION = /\.properties$/;

/** Gives the location of a basename's files, without the locale and the extension. */
export function bundleLocation(basename: string, callerFile: string | undefined): string {
  const name = basename.trim().replace(EXTENSION, '');
  if (isAbsolute(name) || /^(\.\.?[\\/]|file:)/.test(name)) return resolvePath(name, callerFile);
  // As in Java, i18n.messages is i18n/messages.
  return `classpath*:${name.replace(/^classpath\*?:/, '').replace(/^[^/]*$/, (dotted) => dotted.replaceAll('.', '/'))}`;
}

/** Reads every file at once: a problem shows at start-up, and a caller's locale never becomes part of a path. */
export function readBundle(location: string, loader: ResourceLoader, encoding: string | undefined): Bundle {
  const stem = fileNameOf(location.replace(/^classpath\*:/, ''));
  const bundle = new Map<string, MessageTable>();
  for (const resource of loader.getResources(`${location}{,_*}.properties`)) {
    const suffix = resource.getFilename().replace(EXTENSION, '').slice(stem.length);
    const tag = suffix === '' ? '' : parseLocale(suffix.slice(1));
    if (tag !== undefined && !bundle.has(tag)) bundle.set(tag, readTable(resource, encoding));
  }
  if (bundle.size > 0) return bundle;
  throw exceptionFor({
    code: 'missing-resource',
    message: `There is no ${location.replace('*', '')}.properties, nor such a file for any locale.`,
    fix: `correct the basename, or create ${stem}.properties. A plain basename is on the class path: the package's code folder, resources/ or its root.`,
  });
}

function readTable(resource: Resource, encoding: string | undefined): MessageTable {
  const text = resource.readText({ encoding, latin1Fallback: true, maxBytes: LIMITS.fileBytes });
  const name = resource.getDescription();
  const heap = new HeapBudget(name);
  const settings = readProperties(linesOf(text, name, heap), name, heap).flat();
  return new Map(settings.map(({ key, value, origin }) => [key, { pattern: String(value), location: origin }]));
}
