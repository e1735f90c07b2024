import { exceptionFor } from '@beanery/core/internal';

const LONGEST_TAG = 100;

let processLocale: string | undefined;

/** The BCP 47 tag of `locale`; the process's own if there is none. Only a valid tag ever becomes a file name. */
export function canonicalLocale(locale: string | Intl.Locale | undefined | null): string {
  if (!locale) return (processLocale ??= new Intl.DateTimeFormat().resolvedOptions().locale);
  const tag = String(locale);
  try {
    // POSIX writes de_CH.UTF-8.
    if (tag.length <= LONGEST_TAG)
      return Intl.getCanonicalLocales(tag.replace(/\.[\w-]+$/, '').replaceAll('_', '-'))[0];
  } catch {
    // Reported below.
  }
  throw exceptionFor({
    code: 'bad-locale',
    message: `${JSON.stringify(tag.slice(0, LONGEST_TAG))} is not a locale.`,
    fix: "pass a tag such as 'de' or 'de-CH'. A default message goes before the locale: getMessage(code, args, text, locale).",
  });
}
