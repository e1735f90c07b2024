import { join } from 'node:path';
import {
  AnnotationConfigApplicationContext,
  Bean,
  Component,
  Configuration,
  MessageSource,
  NoSuchMessageException,
  ResourceBundleMessageSource,
  type MessageSourceAware,
} from 'beanery';
import { failureOf, folderWith } from '../io/support';

const folder = folderWith({
  'messages.properties': 'greeting=Hello, {0}\nfarewell=Goodbye\ncolour=colour',
  'messages_de.properties': 'greeting=Hallo, {0}\nfarewell=Tschüss',
  'messages_de_CH.properties': 'greeting=Grüezi, {0}',
  'messages_pt-BR.properties': 'greeting=Olá, {0}',
  'messages_zh_Hant.properties': 'greeting=您好，{0}',
  'messages_pl.properties': 'files={n, plural, one {# plik} few {# pliki} other {# plików}}',
  'i18n/errors.properties': 'greeting=Shadowed\nlost=Not found',
});

function sourceOf(...basenames: string[]): ResourceBundleMessageSource {
  const source = new ResourceBundleMessageSource(...basenames.map((name) => join(folder, name)));
  source.setFallbackToSystemLocale(false);
  return source;
}

function sourceWith(content: string | Uint8Array): ResourceBundleMessageSource {
  return new ResourceBundleMessageSource(join(folderWith({ 'm.properties': content }), 'm'));
}

describe('locales', () => {
  test.each([
    ['de-CH', 'Grüezi, Ada'],
    ['de_ch', 'Grüezi, Ada'],
    ['de_CH.UTF-8', 'Grüezi, Ada'],
    [new Intl.Locale('de-Latn-CH-u-nu-latn'), 'Grüezi, Ada'],
    ['de-AT', 'Hallo, Ada'],
    ['pt_BR', 'Olá, Ada'],
    ['zh-TW', '您好，Ada'],
    ['zh-CN', 'Hello, Ada'],
    ['fr', 'Hello, Ada'],
  ])('%s gives %s', (locale, expected) => {
    expect(sourceOf('messages').getMessage('greeting', ['Ada'], locale)).toBe(expected);
  });

  test('each code falls back by itself', () => {
    const source = sourceOf('messages');

    expect(['farewell', 'colour'].map((code) => source.getMessage(code, [], 'de-CH'))).toEqual(['Tschüss', 'colour']);
  });

  test('the default locale serves calls without one, and locales without a file', () => {
    const source = sourceOf('messages');
    source.setDefaultLocale('de');

    expect([source.getMessage('farewell'), source.getMessage('farewell', [], 'fr')]).toEqual(['Tschüss', 'Tschüss']);
    expect(source.getMessage('farewell', [], 'pt-BR')).toBe('Goodbye');
  });

  test("a locale without a file gets the process's language, unless that is switched off", () => {
    const { language } = new Intl.Locale(new Intl.DateTimeFormat().resolvedOptions().locale);
    const files = folderWith({ 'm.properties': 'a=base', [`m_${language}.properties`]: 'a=system' });
    const source = new ResourceBundleMessageSource(join(files, 'm'));

    expect(source.getMessage('a', [], 'tlh')).toBe('system');
    source.setFallbackToSystemLocale(false);
    expect(source.getMessage('a', [], 'tlh')).toBe('base');
  });

  test('text that is not a locale is refused', () => {
    expect(() => sourceOf('messages').getMessage('greeting', [], '../i18n/errors')).toThrow('bad-locale');
  });
});

describe('arguments', () => {
  test.each([
    ['{1} before {0}', ['a', 'b'], 'b before a'],
    ['{0}{1}', [1, 2], '12'],
    ['{name} has {count}', { name: 'Ada', count: 0 }, 'Ada has 0'],
    ['{0} and {1}', ['a'], 'a and {1}'],
    ['{constructor}', {}, '{constructor}'],
    ['{0}', ['{1} ${x} #'], '{1} ${x} #'],
    ['{0, number} {0, number, ::currency/EUR}', [1234.5], '1,234.5 €1,234.50'],
    ['{0, date, long}', [new Date(2024, 0, 2)], 'January 2, 2024'],
    ['{who, select, her {she} other {they}}', { who: 'her' }, 'she'],
    ["It's {0}, it''s '{'quoted'}'", ['ok'], "It's ok, it's {quoted}"],
    ['{0, date, ::yMMdd} {0, date, ::Hm}', [new Date(2024, 0, 2, 13, 5)], '01/02/2024 13:05'],
    ["'{0, number, currency}' {0}", [1], '{0, number, currency} 1'],
    ['{0, time, ::Hm}', [new Date(2024, 0, 2, 13, 5)], '13:05'],
    ['{0, date} {0, date, short}', ['2024-01-02T12:00'], 'Jan 2, 2024 1/2/2024'],
    ['{0,number,#,##0.00} {0,number,#} {1,number,000} {1,number,0.0%}', [1234.5, 0.25], '1,234.50 1235 000 25.0%'],
    ['{0, number, percent} {0, number, ::%x100} {1, number, ::percent}', [0.25, 25], '25% 25% 25%'],
    ['{0} {1} {2}', [false, null, 0], 'false null 0'],
    ['{0, select, a {first} other {rest}}', ['constructor'], 'rest'],
    ["l'<b>{0}</b> d'{0}", ['eau'], "l'<b>eau</b> d'eau"],
    ["As it''s {written", [], "As it''s {written"],
  ])('%s with %j is %s', (pattern, args, expected) => {
    expect(sourceWith(`m=${pattern}`).getMessage('m', args, 'en')).toBe(expected);
  });

  test.each([
    ['{0,date,yyyy-MM-dd}', 'skeleton'],
    ['{0, time, HH:mm}', 'skeleton'],
    ['{0, number, 0.##E0}', 'skeleton'],
    ['{0, number, currency}', '::currency/EUR'],
    ['{0,number,¤#,##0.00}', '::currency/EUR'],
  ])('%s is refused rather than shown in another style', (pattern, fix) => {
    const { problems } = failureOf(() => sourceWith(`m=${pattern}`).getMessage('m', [1], 'de'));

    expect(problems).toMatchObject([{ code: 'bad-message', fix: expect.stringContaining(fix) }]);
  });

  test("plurals follow the locale's rules", () => {
    const source = sourceOf('messages');

    expect([1, 3, 5].map((n) => source.getMessage('files', { n }, 'pl'))).toEqual(['1 plik', '3 pliki', '5 plików']);
  });

  test('a malformed message and a missing number are errors with the file and line', () => {
    const source = sourceWith('open=Hello {0\ncount={n, plural, other {# items}}');

    expect(() => source.getMessage('open', ['Ada'])).toThrow(/'open' is not a valid ICU message.*m\.properties:1/s);
    expect(() => source.getMessage('count', {})).toThrow(/\{n\} is missing.*m\.properties:2/s);
  });
});

describe('files', () => {
  const TEXT = '# Greetings\r\n\r\nm = Grüße, \\\r\n    {0}';

  test.each([
    ['UTF-8 with a byte order mark', Buffer.from(`\ufeff${TEXT}`)],
    ['UTF-16', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
    ['Latin-1', Buffer.from(TEXT, 'latin1')],
    ['ASCII with escapes', TEXT.replace('üß', '\\u00fc\\u00df')],
  ])('%s reads like a clean file', (_, content) => {
    expect(sourceWith(content).getMessage('m', ['Ada'])).toBe('Grüße, Ada');
  });

  test('an earlier basename beats a later one', () => {
    const source = sourceOf('messages', 'i18n/errors');

    expect(['greeting', 'lost'].map((code) => source.getMessage(code, ['Ada'], 'en'))).toEqual([
      'Hello, Ada',
      'Not found',
    ]);
  });

  test('./x is beside the file that made the source', () => {
    expect(new ResourceBundleMessageSource('./fixtures/local').getMessage('greeting')).toBe('Beside the test');
  });
});

describe('an unknown code', () => {
  test('is an error with near misses', () => {
    const error = failureOf(() => sourceOf('messages').getMessage('greting', [], 'de'));

    expect(error).toBeInstanceOf(NoSuchMessageException);
    expect(error.problems).toMatchObject([{ code: 'missing-message', nearMisses: [{ name: 'greeting' }] }]);
  });

  test('goes to the parent, then to the default message, then to the code itself', () => {
    const source = sourceOf('i18n/errors');
    source.setParentMessageSource(sourceOf('messages'));
    source.setUseCodeAsDefaultMessage(true);

    expect(source.getMessage('farewell', [], 'unused', 'de')).toBe('Tschüss');
    expect(source.getMessage('other', [7], 'Number {0}', undefined)).toBe('Number 7');
    expect(source.getMessage('other')).toBe('other');
  });
});

describe('in a context', () => {
  function contextWith(
    basename: string,
    parent?: AnnotationConfigApplicationContext,
  ): AnnotationConfigApplicationContext {
    @Configuration()
    class Messages {
      @Bean() messageSource(): ResourceBundleMessageSource {
        return new ResourceBundleMessageSource(basename);
      }
    }
    return new AnnotationConfigApplicationContext(Messages, Greeter, { classPath: [folder], parent });
  }

  @Component()
  class Greeter implements MessageSourceAware {
    told?: MessageSource;

    constructor(readonly injected: MessageSource) {}

    setMessageSource(messageSource: MessageSource): void {
      this.told = messageSource;
    }
  }

  test('the bean named messageSource answers for the context, by type and through the setter', () => {
    const context = contextWith('messages');
    const { injected, told } = context.getBean(Greeter);

    for (const source of [context, injected, told!]) expect(source.getMessage('farewell', [], 'de')).toBe('Tschüss');
  });

  test.each(['i18n/errors', 'i18n.errors', 'classpath:i18n/errors.properties'])('%s is on the class path', (name) => {
    expect(contextWith(name).getMessage('lost')).toBe('Not found');
  });

  test("a child context falls back on its parent's messages", () => {
    const parent = contextWith('messages');

    for (const child of [
      contextWith('i18n/errors', parent),
      new AnnotationConfigApplicationContext(Greeter, { parent }),
    ]) {
      expect(child.getMessage('farewell', [], 'de')).toBe('Tschüss');
    }
  });

  test('a basename without files stops the start-up', () => {
    expect(() => contextWith('mesages')).toThrow('There is no classpath:mesages.properties');
  });

  test('without a message source, only default messages are given', () => {
    const context = new AnnotationConfigApplicationContext(Greeter);

    expect(context.getMessage('greeting', ['Ada'], 'Hi, {0}', 'en')).toBe('Hi, Ada');
    expect(() => context.getMessage('greeting')).toThrow(/missing-message.*'messageSource'/s);
  });
});
