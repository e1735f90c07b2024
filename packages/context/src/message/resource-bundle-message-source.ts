import type { InitializingBean } from '@beanery/core';
import { SourceSite } from '@beanery/core/spi';
import { ClassPath } from '../io/class-path';
import { DefaultResourceLoader, type ResourceLoader, type ResourceLoaderAware } from '../io/resource-loader';
import { bundleLocation, readBundle, type Bundle, type MessageTable } from './bundle';
import { canonicalLocale, fallbackChainOf } from './locales';
import { formatterFor, type Formatter, type MessageArguments } from './message-format';
import {
  formatDefault,
  noSuchMessage,
  NoSuchMessageException,
  readRequest,
  type MessageLocale,
  type MessageRequest,
  type MessageSource,
} from './message-source';

// Locales often come from a request header, so their number has no natural bound.
const MOST_CACHED_LOCALES = 1000;

/** What one locale sees of the bundles. */
interface View {
  readonly tag: string;
  /** The strongest table comes first. Each has the locale whose plural rules and number formats suit it. */
  readonly tables: readonly { readonly table: MessageTable; readonly tag: string }[];
  readonly formatters: Map<string, Formatter>;
}

/**
 * Messages from .properties files: for `de-CH`, messages_de_CH, then messages_de, then messages.
 * Name the bean `messageSource`. It also works outside a context.
 */
export class ResourceBundleMessageSource implements MessageSource, ResourceLoaderAware, InitializingBean {
  readonly #site = new SourceSite();
  readonly #views = new Map<string, View>();
  #basenames: readonly string[];
  #bundles: readonly Bundle[] | undefined;
  #loader: ResourceLoader = new DefaultResourceLoader(new ClassPath(undefined, () => this.#site.file));
  #parent: MessageSource | undefined;
  #encoding: string | undefined;
  #defaultLocale: string | undefined;
  #fallsBackToSystemLocale = true;
  #usesCodeAsDefault = false;

  /** A basename such as `i18n/messages` is on the class path; `./messages` is beside the calling file. */
  constructor(...basenames: string[]) {
    this.#basenames = basenames;
  }

  setBasename(basename: string): void {
    this.setBasenames(basename);
  }

  /** An earlier basename beats a later one. */
  setBasenames(...basenames: (string | readonly string[])[]): void {
    this.#basenames = basenames.flat().flatMap((names) => names.split(','));
    this.clearCache();
  }

  /** Serves calls without a locale, and whatever the requested locale's files and the base file lack. */
  setDefaultLocale(locale: MessageLocale): void {
    this.#defaultLocale = canonicalLocale(locale);
    this.#views.clear();
  }

  /** Sets whether a locale without a file tries the process's language before the base file. By default it does. */
  setFallbackToSystemLocale(fallsBack: boolean): void {
    this.#fallsBackToSystemLocale = fallsBack;
    this.#views.clear();
  }

  /** Without this, the files may be UTF-8, UTF-16 or Latin-1, which are told apart by their bytes. */
  setDefaultEncoding(encoding: string): void {
    this.#encoding = encoding;
    this.clearCache();
  }

  /** Answers an unknown code with the code itself, instead of throwing. */
  setUseCodeAsDefaultMessage(usesCode: boolean): void {
    this.#usesCodeAsDefault = usesCode;
  }

  /** The parent is asked for the codes that this source lacks. */
  setParentMessageSource(parent: MessageSource | undefined): void {
    this.#parent = parent;
  }

  getParentMessageSource(): MessageSource | undefined {
    return this.#parent;
  }

  setResourceLoader(resourceLoader: ResourceLoader): void {
    this.#loader = resourceLoader;
    this.clearCache();
  }

  /** Reads the files, so that a wrong basename or a malformed file stops the start-up. */
  afterPropertiesSet(): void {
    this.#readBundles();
  }

  /** Makes the next message read the files again. */
  clearCache(): void {
    this.#bundles = undefined;
    this.#views.clear();
  }

  getMessage(code: string, args?: MessageArguments | null, ...request: MessageRequest): string {
    const { defaultMessage, locale } = readRequest(request);
    const view = this.#viewFor(locale);
    const message = formatterIn(view, code)?.(args) ?? this.#askParent(code, args, view.tag);
    if (message !== undefined) return message;
    if (defaultMessage !== undefined) return formatDefault(defaultMessage, args, view.tag);
    if (this.#usesCodeAsDefault) return code;
    const fix = `add it to ${this.#basenames[0] ?? 'a bundle'}, or pass a default message.`;
    throw noSuchMessage(
      code,
      view.tag,
      fix,
      view.tables.flatMap(({ table }) => [...table.keys()]),
    );
  }

  #askParent(code: string, args: MessageArguments | null | undefined, tag: string): string | undefined {
    try {
      return this.#parent?.getMessage(code, args, tag);
    } catch (error) {
      if (error instanceof NoSuchMessageException) return undefined;
      throw error;
    }
  }

  #readBundles(): readonly Bundle[] {
    return (this.#bundles ??= this.#basenames.map((basename) =>
      readBundle(bundleLocation(basename, this.#site.file), this.#loader, this.#encoding),
    ));
  }

  #viewFor(locale: MessageLocale | undefined): View {
    const spelling = String(locale ?? '');
    let view = this.#views.get(spelling);
    if (view === undefined) {
      const tag = canonicalLocale(spelling || this.#defaultLocale);
      const tables = this.#readBundles().flatMap((bundle) => this.#tablesFor(tag, bundle));
      if (this.#views.size >= MOST_CACHED_LOCALES) this.#views.clear();
      this.#views.set(spelling, (view = { tag, tables, formatters: new Map() }));
    }
    return view;
  }

  #tablesFor(requested: string, bundle: Bundle): View['tables'] {
    const tablesOf = (names: readonly string[], tag: string): View['tables'] =>
      names.filter((name) => bundle.has(name)).map((name) => ({ table: bundle.get(name)!, tag }));
    const own = tablesOf(fallbackChainOf(requested), requested);
    const base = tablesOf([''], requested);
    const usesSystem = own.length === 0 && this.#fallsBackToSystemLocale;
    const fallbackTag = this.#defaultLocale ?? (usesSystem ? canonicalLocale(undefined) : undefined);
    const fallback = fallbackTag === undefined ? [] : tablesOf(fallbackChainOf(fallbackTag), fallbackTag);
    return own.length > 0 ? [...own, ...base, ...fallback] : [...fallback, ...base];
  }
}

function formatterIn({ tables, formatters }: View, code: string): Formatter | undefined {
  let formatter = formatters.get(code);
  if (formatter === undefined) {
    const source = tables.find(({ table }) => table.has(code));
    if (source === undefined) return undefined;
    const { pattern, location } = source.table.get(code)!;
    formatters.set(code, (formatter = formatterFor(pattern, source.tag, { name: `The message '${code}'`, location })));
  }
  return formatter;
}
