// @lazy-part messages
import { exceptionFor } from '@beanery/core/spi';

const LONGEST_TAG = 100;

let processLocale: string | undefined;

/** The BCP 47 tag for a spelling such as `de_ch` or POSIX's `de_CH.UTF-8`; `undefined` if it is not a locale. */
export function parseLocale(text: string): string | undefined {
  if (text.length > LONGEST_TAG) return undefined;
  try {
    return Intl.getCanonicalLocales(text.replace(/\.[\w-]+$/, '').replaceAll('_', '-'))[0];
  } catch {
    return undefined;
  }
}

/** Gives the tag of `locale`, or the process's own if there is none. */
export function canonicalLocale(locale: string | Intl.Locale | undefined | null): string {
  if (!locale) return (processLocale ??= new Intl.DateTimeFormat().resolvedOptions().locale);
  const tag = parseLocale(String(locale));
  if (tag !== undefined) return tag;
  throw exceptionFor({
    code: 'bad-locale',
    message: `${JSON.stringify(String(locale).slice(0, LONGEST_TAG))} is not a locale.`,
    fix: "pass a tag such as 'de' or 'de-CH'. A default message goes before the locale: getMessage(code, args, text, locale).",
  });
}

/** Java's bundles for Chinese are usually named by region, and browsers ask by script. */
const REGIONS_OF_CHINESE: Readonly<Record<string, string | undefined>> = { Hans: 'CN', Hant: 'TW' };
/** Norwegian's bundles are named `no`, and browsers ask for one of its two written forms. */
const RELATED_LANGUAGES = new Map([
  ['nb', 'no'],
  ['nn', 'no'],
  ['no', 'nb'],
]);

/** Gives the tags to try for a locale, most specific first: `de-CH`, then `de`. `zh-TW` and `zh-Hant` try each other. */
export function fallbackChainOf(tag: string): string[] {
  const locale = new Intl.Locale(tag);
  const { language } = locale;
  const { script } = locale.maximize();
  const region = locale.region ?? (language === 'zh' ? REGIONS_OF_CHINESE[locale.script ?? ''] : undefined);
  const narrowings = locale.script === undefined ? [[region], [script]] : [[script], [region]];
  const suffixes = [[script, region], ...narrowings, []].filter((subtags) => !subtags.includes(undefined));
  const tagsIn = (name: string | undefined): string[] =>
    name === undefined ? [] : suffixes.map((subtags) => [name, ...subtags].join('-'));
  return [...new Set([locale.baseName, ...tagsIn(language), ...tagsIn(RELATED_LANGUAGES.get(language))])];
}
