import { Duration, Environment, MapPropertySource, Properties, type EnvironmentOptions } from 'beanery';
import { z } from 'zod';
import { failureOf } from '../io/support';

const environment = (options: EnvironmentOptions): Environment => new Environment({ env: {}, ...options });
const codesOf = (action: () => unknown): string[] => failureOf(action).problems.map(({ code }) => code);

describe('sources', () => {
  test('properties beat flags, which beat variables, and each value knows its origin', () => {
    const env = environment({ properties: { a: 1 }, args: ['--a=2', '--b=2'], env: { A: '3', B: '3', C: '3' } });

    expect(['a', 'b', 'c', 'd'].map((key) => [env.getProperty(key), env.getOrigin(key)])).toEqual([
      ['1', 'the properties option'],
      ['2', 'argument --b'],
      ['3', 'environment variable C'],
      [undefined, undefined],
    ]);
  });

  test.each(['DB_POOL_SIZE', 'DB_POOLSIZE', 'db_pool_size'])('%s sets every spelling of the key', (name) => {
    const env = environment({ env: { [name]: '7' } });

    for (const key of ['db.poolSize', 'db.pool-size']) {
      expect([env.getProperty(key), env.resolvePlaceholders(`\${${key}}`)]).toEqual(['7', '7']);
      expect([env.containsProperty(key), env.getOrigin(key)]).toEqual([true, `environment variable ${name}`]);
    }
  });

  test('a variable does not set a key whose dot it lacks', () => {
    expect(environment({ env: { HOSTNAME: 'box' } }).getProperty('host.name')).toBeUndefined();
  });

  test('camel case, dashes and underscores spell one key', () => {
    const env = environment({ properties: { 'a.pool-size': 1, 'a.baseURL': 2, 'a.use_ssl_mode': 3 } });

    expect(['a.poolSize', 'a.base-url', 'a.useSSLMode'].map((key) => env.getProperty(key))).toEqual(['1', '2', '3']);
  });

  test('a bare flag is true, a repeated one is a list, and -- ends the flags', () => {
    const env = environment({ args: ['run', '--debug', '--tag=a', '--tag=b=c', '--', '--late=1'] });

    expect(env.getProperty('debug', Boolean)).toBe(true);
    expect(env.getProperty('tag', [String])).toEqual(['a', 'b=c']);
    expect(env.containsProperty('late')).toBe(false);
  });

  test('sources can be added, moved and removed', () => {
    const env = environment({ properties: { a: 'option' }, env: { B: 'variable' } });
    const sources = env.getPropertySources();
    const vault = new Map([['db.pool-size', 4]]);

    sources.addLast(new MapPropertySource('defaults', { a: 'default', b: 'default', c: { d: 'default' } }));
    sources.addAfter('args', { name: 'vault', getProperty: (key) => vault.get(key) });
    expect(['a', 'b', 'c.d'].map((key) => env.getProperty(key))).toEqual(['option', 'variable', 'default']);
    expect([env.getProperty('db.poolSize'), env.getOrigin('db.poolSize')]).toEqual(['4', 'property source "vault"']);

    sources.addFirst(sources.get('defaults')!);
    sources.remove('args');
    expect([...sources].map(({ name }) => name)).toEqual(['defaults', 'properties', 'vault', 'env', 'files']);
    expect(env.getProperty('a')).toBe('default');
    expect(codesOf(() => sources.addBefore('nothing', sources.get('vault')!))).toEqual(['bad-property-source']);
  });

  test("a child sees its parent's properties and profiles, and the parent none of the child's", () => {
    const parent = environment({ properties: { a: 1, b: 1 }, profiles: ['prod'] });
    const child = environment({ parent, properties: { b: 2 }, profiles: ['eu'] });

    expect([child.getProperty('a'), child.getProperty('b'), parent.getProperty('b')]).toEqual(['1', '2', '1']);
    expect([child.getActiveProfiles(), parent.getActiveProfiles()]).toEqual([['prod', 'eu'], ['prod']]);
  });
});

describe('typed values', () => {
  const env = environment({
    properties: { wait: '5s', blank: '', hosts: ['a,b', 'c'], limits: { get: 1, 'x.y': 2 }, since: new Date(0) },
    env: { PORTS_0: '80', PORTS_1: '443', LIMITS_PUT: '3', GAPS_0: 'a', GAPS_2: 'c' },
  });

  test('values, lists and maps convert', () => {
    expect(env.getProperty('wait', Duration)).toBe(5000);
    expect(env.getProperty('since', Date)).toEqual(new Date(0));
    expect(env.getProperty('hosts', [String])).toEqual(['a,b', 'c']);
    expect(env.getProperty('ports', [Number])).toEqual([80, 443]);
    expect(env.getProperty('limits', Properties)).toEqual({ get: '1', 'x.y': '2', put: '3' });
    expect([...env.getRequiredProperty('limits', Map).keys()]).toEqual(['get', 'x.y', 'put']);
    expect(env.getProperty('limits', z.object({ get: z.number() }))).toEqual({ get: 1 });
  });

  test('an absent or empty value gives the fallback', () => {
    expect([env.getProperty('nothing', 'x'), env.getProperty('blank', 'x')]).toEqual(['x', '']);
    expect([env.getProperty('nothing', Number, 1), env.getProperty('blank', Number, 1)]).toEqual([1, 1]);
    expect(failureOf(() => env.getRequiredProperty('blank', Number)).message).toContain('is empty');
  });

  test('a missing key is reported with the nearest one, and several at once', () => {
    expect(failureOf(() => env.getRequiredProperty('wiat')).problems[0].nearMisses).toMatchObject([{ name: 'wait' }]);
    expect(codesOf(() => env.resolveRequiredPlaceholders('${x} ${y}'))).toHaveLength(2);
  });

  test('a list with a gap is an error', () => {
    expect(codesOf(() => env.getProperty('gaps', [String]))).toEqual(['incomplete-list']);
  });

  test('keys such as __proto__ pollute nothing', () => {
    const hostile = environment({ args: ['--a.__proto__.polluted=1', '--a.constructor.prototype.polluted=1'] });

    expect(Object.keys(hostile.getRequiredProperty('a', Properties))).toHaveLength(2);
    expect('polluted' in {}).toBe(false);
  });
});

describe('profiles', () => {
  test('the option beats BEANERY_PROFILES_ACTIVE, and with neither the default profile holds', () => {
    const env = { BEANERY_PROFILES_ACTIVE: 'prod, eu' };

    expect(environment({ env }).getActiveProfiles()).toEqual(['prod', 'eu']);
    expect(environment({ env, profiles: ['dev'] }).getActiveProfiles()).toEqual(['dev']);
    expect([environment({}).acceptsProfiles('default'), environment({ env }).acceptsProfiles('default')]).toEqual([
      true,
      false,
    ]);
    expect(environment({ properties: { 'beanery.profiles.default': 'dev' } }).acceptsProfiles('dev')).toBe(true);
  });

  test.each([
    ['prod', true],
    ['!prod', false],
    ['prod & eu & !us', true],
    ['dev | us', false],
    ['prod & (us | eu)', true],
    ['!(prod & eu)', false],
    ['dev, eu', true],
  ])('with prod and eu active, %s is %s', (expression, expected) => {
    expect(environment({ profiles: ['prod', 'eu'] }).acceptsProfiles(expression)).toBe(expected);
  });

  test.each(['', 'a &', 'a b', '(a', 'a)', 'a & b | c', 'a && b', '!'])('"%s" is malformed', (expression) => {
    expect(codesOf(() => environment({ profiles: ['a'] }).acceptsProfiles('a', expression))).toEqual(['bad-profile']);
  });

  test('a profile cannot be a path', () => {
    const env = environment({ env: { BEANERY_PROFILES_ACTIVE: '../other' } });

    expect(failureOf(() => env.getActiveProfiles()).problems).toMatchObject([
      { code: 'bad-profile', location: 'environment variable BEANERY_PROFILES_ACTIVE' },
    ]);
  });
});

describe('secrets', () => {
  const env = environment({
    properties: {
      'db.password': 'hunter2',
      'api.privateKey': 'hunter2',
      'db.url': 'postgres://app:hunter2@/x@db.example/shop?ssl=true&access_token=hunter2',
      'db.dsn': 'user=app ${db.password}',
      'keyboard.layout': 'de',
    },
    env: { KEYBOARD_LAYOUT: 'fr', UNRELATED: 'x', MAIL_HOST: 'mail' },
  });

  test('describe masks them, and lists only the variables that a key or a lookup names', () => {
    env.getProperty('mail.host');

    expect(env.describe().map(({ key, value }) => `${key}=${value}`)).toEqual([
      'api.privateKey=******',
      'db.dsn=******',
      'db.password=******',
      'db.url=postgres://******@db.example/shop?ssl=true&access_token=******',
      'keyboard.layout=de',
      'mail.host=mail',
    ]);
  });

  test.each([
    ['redis://:hunter2@cache', 'redis://******@cache'],
    ['app:hunter2@tcp(db)/shop', '******@tcp(db)/shop'],
    ['jdbc:oracle:thin:app/hunter2@db:1521', 'jdbc:oracle:thin:******@db:1521'],
    ['Server=db;Pwd=hunter 2;Timeout=5', 'Server=db;Pwd=******;Timeout=5'],
    ["host=db password='hunter 2' port=1", 'host=db password=****** port=1'],
    ['{"url":"http://db?token=a,b", "secret": "hunter 2"}', '{"url":"http://db?token=****** "secret": ******}'],
    ['postgres://app:hunter 2@db/shop', 'postgres://******@db/shop'],
    [
      'https://blob/a?sv=1&sig=hunter2&X-Amz-Signature=hunter2',
      'https://blob/a?sv=1&sig=******&X-Amz-Signature=******',
    ],
    ['host=db password = hunter2 port=1', 'host=db password = ****** port=1'],
    ['user=app;password={hun;ter2};dbpass=hunter2;bypass=1', 'user=app;password=******;dbpass=******;bypass=1'],
    ['{"password" : "hunter2"}', '{"password" : ******}'],
    ['Accept: */*\nAuthorization: Bearer hunter2', 'Accept: */*\nAuthorization: ******'],
    ['password:hunter2', 'password:******'],
    ['dump --user app --password hunter2 --fast', 'dump --user app --password ****** --fast'],
    ['http://a:80 or ann@example.com', 'http://a:80 or ann@example.com'],
    ['ann@example.com, https://example.com/@ann', 'ann@example.com, https://example.com/@ann'],
  ])('%s is shown as %s', (link, value) => {
    expect(environment({ properties: { link } }).describe()).toMatchObject([{ value }]);
  });

  test.each(['""', '{}'])('a secret of megabytes within %s is masked', ([open, close]) => {
    const shown = (length: number) =>
      environment({ properties: { link: `key=${open}${'a'.repeat(length)}${close};a=1` } }).describe()[0].value;

    expect(shown(999_000)).toBe('key=******;a=1');
    expect(shown(9_000_000)).toBe('******');
  });

  test('a placeholder of megabytes is refused', () => {
    const properties = { link: `\${absent:${'a'.repeat(9_000_000)}}` };

    expect(failureOf(() => environment({ properties }).getProperty('link')).problems).toMatchObject([
      { code: 'limit-exceeded' },
    ]);
  });

  test('what only looks like a placeholder in a password is not named, and a real one is', () => {
    const messageFor = (password: string): string =>
      failureOf(() => environment({ properties: { password } }).getProperty('password')).message;

    expect(messageFor('a${hunter2}z')).not.toMatch(/hunter2/i);
    expect(messageFor('${vault}')).toContain('No value is set for vault');
    expect(messageFor('Bearer ${API_TOKEN}')).toContain('No value is set for API_TOKEN');
    expect(environment({ properties: { password: 'a${:$}{b}z' } }).getProperty('password')).toBe('a${b}z');
  });

  test.each(['db.password', 'db.url', 'db.dsn'])('a failed conversion of %s does not show it', (key) => {
    const error = failureOf(() => env.getProperty(key, Number));

    expect(error.message).toContain(key);
    expect(`${error.message} ${String(error.cause)}`).not.toContain('hunter2');
  });
});

describe('limits', () => {
  const chain = (length: number, link: (next: string) => string, end: string): Environment => {
    const links = Array.from({ length }, (_, index) => [`k${index}`, link(`\${k${index + 1}}`)]);
    return environment({ properties: { ...Object.fromEntries(links), [`k${length}`]: end } });
  };

  test('describe refuses values that each double the last, reading each only a few times', () => {
    let reads = 0;
    const env = environment({});
    env.getPropertySources().addFirst({
      name: 'doubling',
      getPropertyNames: () => Array.from({ length: 90 }, (_, index) => `k${index}`),
      getProperty(key) {
        reads++;
        return key === 'k0' ? 'x' : `\${k${Number(key.slice(1)) - 1}}`.repeat(2);
      },
    });

    expect(failureOf(() => env.describe()).message).toContain('k16 expands to more than 100,000 placeholders');
    expect(reads).toBeLessThan(1000);
    expect(env.getProperty('k15')).toBe('x'.repeat(2 ** 15));
  });

  test('values that are each within the limit are refused together', () => {
    const copies = Object.fromEntries(Array.from({ length: 200 }, (_, index) => [`copy${index}`, '${big}']));
    const env = environment({ properties: { big: 'x'.repeat(1_000_000), all: copies } });

    expect(env.getProperty('all.copy7')).toHaveLength(1_000_000);
    for (const read of [() => env.describe(), () => env.getProperty('all', Map)]) {
      expect(failureOf(read).message).toContain('together expand to more than 100,000,000 characters');
    }
  });

  test('placeholders nest and chain 100 deep, and no deeper', () => {
    const nested = (depth: number): string => `${'${x:'.repeat(depth)}end${'}'.repeat(depth)}`;

    expect(environment({}).resolvePlaceholders(nested(100))).toBe('end');
    expect(chain(100, (next) => next, 'end').getProperty('k0')).toBe('end');
    expect(codesOf(() => environment({}).resolvePlaceholders(nested(50_000)))).toEqual(['limit-exceeded']);
    expect(codesOf(() => chain(101, (next) => next, 'end').getProperty('k0'))).toEqual(['limit-exceeded']);
  });

  test.each([0, 10_000])('a value that doubles 50 times from %d characters is refused', (length) => {
    expect(codesOf(() => chain(50, (next) => next + next, 'x'.repeat(length)).getProperty('k0'))).toEqual([
      'limit-exceeded',
    ]);
  });

  test('an object that contains itself is refused', () => {
    const properties: Record<string, unknown> = {};
    properties.self = properties;

    expect(codesOf(() => environment({ properties }).getProperty('a'))).toEqual(['limit-exceeded']);
  });

  test('a cycle is shown whole', () => {
    const env = environment({ properties: { a: '${b}', b: '${c}', c: '${b}' } });

    expect(failureOf(() => env.getProperty('a')).message).toContain('b -> c -> b');
  });
});
