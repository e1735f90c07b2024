import { BeansException, type Token } from '@beanery/core';
import { builtInToken } from '@beanery/core/spi';
import { nameException, nearestNames } from '@beanery/support';
import { canonicalLocale } from './locales';
import { formatterFor, type MessageArguments } from './message-format';

/** A tag such as `de-CH` or `de_CH`. */
export type MessageLocale = string | Intl.Locale;

/** Gives the text of a message in a language. A context uses the bean named `messageSource`. */
export interface MessageSource {
  /** Throws {@link NoSuchMessageException} for an unknown code. */
  getMessage(code: string, args?: MessageArguments | null, locale?: MessageLocale): string;
  /** For an unknown code, formats `defaultMessage` instead. `locale` must be passed, if only as `undefined`. */
  getMessage(
    code: string,
    args: MessageArguments | null | undefined,
    defaultMessage: string,
    locale: MessageLocale | undefined,
  ): string;
}
/** Injects the context's {@link MessageSource}. */
export const MessageSource: Token<MessageSource> = builtInToken('MessageSource');

/** Given the context's {@link MessageSource} before it is initialised. */
export interface MessageSourceAware {
  setMessageSource(messageSource: MessageSource): void;
}

/** No bundle has a message for a code. */
export class NoSuchMessageException extends BeansException {}
nameException(NoSuchMessageException, 'NoSuchMessageException');

/** What follows `args` in either form of `getMessage`. */
export type MessageRequest =
  [locale?: MessageLocale | undefined] | [defaultMessage: string, locale: MessageLocale | undefined];

export function readRequest(request: MessageRequest): { defaultMessage?: string; locale?: MessageLocale } {
  return request.length === 2 ? { defaultMessage: request[0], locale: request[1] } : { locale: request[0] };
}

export function noSuchMessage(code: string, locale: string, fix: string, knownCodes: Iterable<string> = []): Error {
  return new NoSuchMessageException({
    code: 'missing-message',
    message: `There is no message '${code}' for the locale ${locale}.`,
    nearMisses: nearestNames(code, knownCodes).map((name) => ({ name })),
    fix,
  });
}

export function formatDefault(
  defaultMessage: string,
  args: MessageArguments | null | undefined,
  locale: string,
): string {
  return formatterFor(defaultMessage, locale, { name: 'The default message' })(args);
}

/** Passes every call to a source that is looked up late and may not exist. */
export class DelegatingMessageSource implements MessageSource {
  readonly #findTarget: () => MessageSource | undefined;

  constructor(findTarget: () => MessageSource | undefined) {
    this.#findTarget = findTarget;
  }

  getMessage(code: string, args?: MessageArguments | null, ...request: MessageRequest): string {
    const target = this.#findTarget();
    const { defaultMessage, locale } = readRequest(request);
    if (defaultMessage !== undefined) {
      return (
        target?.getMessage(code, args, defaultMessage, locale) ??
        formatDefault(defaultMessage, args, canonicalLocale(locale))
      );
    }
    if (target !== undefined) return target.getMessage(code, args, locale);
    const fix = "add a bean named 'messageSource', such as a ResourceBundleMessageSource.";
    throw noSuchMessage(code, canonicalLocale(locale), fix);
  }
}
