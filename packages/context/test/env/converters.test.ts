import { inspect } from 'node:util';
import {
  Bean,
  Component,
  Configuration,
  ConfigurationProperties,
  ConversionServiceFactoryBean,
  Typed,
  Value,
  type Class,
  type ValueType,
} from 'beanery';
import { z } from 'zod';
import { failureOf, start, type Setup } from './support';

class Login {
  constructor(readonly user: string) {}

  /** Fails as parsers do: with a piece of the text in the message, and all of it in a property. */
  static parse(text: string): Login {
    if (/^\w+$/.test(text)) return new Login(text);
    throw Object.assign(new Error(`unexpected ${/hunt\w/.exec(text)?.[0] ?? 'character'}`), { input: text });
  }
}

@Configuration()
class Conversions {
  @Bean()
  conversionService(): ConversionServiceFactoryBean {
    const converters = [{ targetType: Login, convert: Login.parse }];
    return Object.assign(new ConversionServiceFactoryBean(), { converters });
  }

  @Bean()
  logins(): object {
    return { parse: Login.parse };
  }
}

function holderOf(text: string, type: ValueType): Class<{ field: unknown }> {
  @Component()
  class Holder {
    @Value(text, type as never) field: any;
  }
  return Holder;
}

describe('the bean named conversionService', () => {
  @ConfigurationProperties('app')
  class Settings {
    @Typed(Login) owner?: Login;
    @Typed([Login]) guests: Login[] = [];
    port = 80;
  }

  test('converts for @Value, @ConfigurationProperties and getProperty', () => {
    const Holder = holderOf('${app.owner}', Login);
    const env = { APP_OWNER: 'ann', APP_GUESTS: 'bob, eve' };
    const { context, environment, warnings } = start({ env }, Holder, Settings, Conversions);

    expect(context.getBean(Holder).field).toStrictEqual(new Login('ann'));
    expect(context.getBean(Settings)).toEqual({
      owner: { user: 'ann' },
      guests: [{ user: 'bob' }, { user: 'eve' }],
      port: 80,
    });
    expect(environment.getProperty('app.owner', Login)).toStrictEqual(new Login('ann'));
    expect(warnings).toEqual([]);
  });

  test("reports its faults and the built-in ones together, with the converter's error as the cause", () => {
    const { problems, cause } = failureOf(() =>
      start({ env: { A: '?', APP_PORT: 'x' } }, holderOf('${a}', Login), Settings, Conversions),
    );

    expect(problems.map(({ message }) => message)).toEqual([
      expect.stringMatching(/variable A\).*unexpected character/),
      expect.stringContaining('variable APP_PORT'),
    ]);
    expect(cause).toMatchObject({ input: '?' });
  });
});

describe('no piece of a secret is in an error or its causes', () => {
  const env = { DB_PASSWORD: '?hunter2', DB_URL: 'postgres://app:hunter2@db/shop' };
  const files = { 'app.yml': 'urls: ["${db.url}", b]\ndsn: x${db.password}' };
  const refusing = z.string().superRefine((text, context) => context.addIssue(`unexpected ${text.slice(1, 6)}`));

  function expectMasked(setup: Setup, type: Class): void {
    const error = failureOf(() => start(setup, type, Conversions));

    expect(error.message).toContain('unexpected ******');
    expect(inspect([error, error.problems], { depth: 9, showHidden: true })).not.toContain('hunt');
  }

  test.each<[string, ValueType]>([
    ['${db.password}', Login],
    ['${db.url}', Login],
    ['${dsn}', Login],
    ['${urls}', [Login]],
    ['${api.token:?hunter2}', Login],
    ['${db.password}', refusing],
    ["#{logins.parse('${db.url}')}", Login],
    ["#{logins.parse(environment['db.password'])}", Login],
    ["#{logins.parse(systemEnvironment['DB_PASSWORD'])}", Login],
  ])('@Value(%s)', (text, type) => expectMasked({ env, files }, holderOf(text, type)));

  test('a setter', () => {
    @ConfigurationProperties('db')
    class Db {
      set url(text: string) {
        Login.parse(text);
      }
    }

    expectMasked({ env }, Db);
  });

  test('a schema over the whole object', () => {
    const schema = z.object({ password: z.string() });
    @ConfigurationProperties('db', schema.superRefine((db, context) => context.addIssue(`unexpected ${db.password}`)))
    class Db {}

    expectMasked({ env }, Db);
  });
});
