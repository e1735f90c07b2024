import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import {
  AnnotationConfigApplicationContext,
  Bean,
  Component,
  Configuration,
  GenericBeanDefinition,
  Profile,
  PropertyOverrideConfigurer,
  PropertyPlaceholderConfigurer,
  PropertySource,
  Value,
  type Class,
} from 'beanery';
import { environmentOf, failureOf, folderWith, start } from './support';

describe('@PropertySource', () => {
  const files = {
    'app.yml': 'db: { host: plain, port: 5432 }\nhosts: [a, b, c]',
    'app-prod.yml': 'db.host: prod\nhosts: [p]',
    'app-eu.yml': 'db.host: eu',
    'later.properties': 'db.host=later\ndb.user=later',
  };

  test('a profile file that sets db.host only leaves db.port of the plain file', () => {
    const environment = environmentOf(files, { profiles: ['prod'] });

    expect([environment.getProperty('db.host'), environment.getProperty('db.port')]).toEqual(['prod', '5432']);
  });

  test('a list comes whole from the strongest file', () => {
    const environment = environmentOf(files, { profiles: ['prod'] });

    expect(environment.getProperty('hosts', [String])).toEqual(['p']);
    expect(environment.describe().map(({ key }) => key)).toEqual(['db.host', 'db.port', 'hosts[0]']);
  });

  test('variables beat profile files, a later profile an earlier, those plain files, and a later file an earlier', () => {
    const read = ['app.yml', 'later.properties'];
    const setups = [
      { profiles: ['prod'], env: { DB_HOST: 'env' } },
      { profiles: ['prod', 'eu'] },
      { profiles: ['prod'] },
      {},
    ];

    const hosts = setups.map((setup) => environmentOf(files, { read, ...setup }).getProperty('db.host'));
    expect(hosts).toEqual(['env', 'eu', 'prod', 'later']);
  });

  test('a later file can activate the profile of an earlier one, and of beans', () => {
    @Component()
    @Profile('prod')
    class Live {}

    const { context, environment } = start(
      { files: { ...files, '.env': 'BEANERY_PROFILES_ACTIVE=prod' }, read: ['app.yml', '.env'] },
      Live,
    );

    expect(environment.getProperty('db.host')).toBe('prod');
    expect(context.getBean(Live)).toBeInstanceOf(Live);
  });

  test('setActiveProfiles swaps the profile files', () => {
    const environment = environmentOf(files, { profiles: ['prod'] });

    environment.setActiveProfiles('eu');

    expect([environment.getProperty('db.host'), environment.getProperty('hosts')]).toEqual(['eu', 'a,b,c']);
  });

  test.each([
    ['app.yml', 'a: plain\n---\nbeanery.config.activate.on-profile: prod & !eu\na: guarded'],
    ['app.yml', 'a: plain\n---\nspring: { config: { activate: { on-profile: [us, "!eu"] } } }\na: guarded'],
    ['app.properties', 'a=plain\n#---\nbeanery.config.activate.on-profile=!eu\na=guarded'],
  ])('a document of %s can be for some profiles only', (name, text) => {
    const valueWith = (...profiles: string[]): unknown =>
      environmentOf({ [name]: text }, { profiles }).getProperty('a');

    expect([valueWith('prod'), valueWith('prod', 'eu')]).toEqual(['guarded', 'plain']);
  });

  test('a profile file cannot choose the profiles', () => {
    const chooses = { 'a.yml': '', 'a-prod.yml': 'beanery.profiles.active: dev' };

    expect(failureOf(() => environmentOf(chooses, { profiles: ['prod'] })).problems).toMatchObject([
      { code: 'bad-profile' },
    ]);
  });

  test('a location may be optional, a pattern, or use the file before it', () => {
    const environment = environmentOf(
      { 'a.yml': 'next: b', 'b.json': '{"b": 1}', 'd/1.yml': 'c: 1', 'd/2.yml': 'c: 2', '.env.prod': 'D=1' },
      { read: ['a.yml', '${next}.json', 'd/*.yml', 'optional:.env', 'optional:${unset}.yml'], profiles: ['prod'] },
    );

    expect(['b', 'c', 'd'].map((key) => environment.getProperty(key))).toEqual(['1', '2', '1']);
  });

  test('the faults of all files come in one error', () => {
    const read = ['missing.yml', 'optional:bad.json', 'none/*.yml'];

    expect(failureOf(() => environmentOf({ 'bad.json': '{' }, { read })).problems).toMatchObject([
      { code: 'missing-resource', location: expect.stringContaining('support.ts') },
      { code: 'malformed-file' },
      { code: 'missing-resource' },
    ]);
  });

  test('./ starts from the file of the class', () => {
    @Configuration()
    @PropertySource('./tables/properties.json')
    class Config {}

    expect(new AnnotationConfigApplicationContext(Config).getEnvironment().getProperty('cases[0].id')).toBe(
      'separator-01',
    );
  });

  test('a URL is read, with its profile sibling, by an async refresh', async () => {
    const pages = new Map([
      ['/app.yml?v=1', 'a: 1\nb: 1'],
      ['/app-prod.yml?v=1', 'b: 2'],
    ]);
    const server = createServer(({ url = '' }, response) =>
      response.writeHead(pages.has(url) ? 200 : 404).end(pages.get(url)),
    );
    await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
    @Configuration()
    @PropertySource(`http://127.0.0.1:${(server.address() as AddressInfo).port}/app.yml?v=1`)
    class Config {}

    try {
      const context = await AnnotationConfigApplicationContext.create(Config, { env: {}, profiles: ['prod', 'eu'] });

      expect(context.getEnvironment().resolvePlaceholders('${a}${b}')).toBe('12');
    } finally {
      server.closeAllConnections();
      server.close();
    }
  });
});

describe('configurers', () => {
  function configWith<T extends object>(configurer: T, settings: Partial<T>) {
    @Configuration()
    class Config {
      @Bean(configurer.constructor as Class<object>)
      static configurer(): object {
        return Object.assign(configurer, settings);
      }
    }
    return Config;
  }

  @Component()
  class Greeter {
    @Value('${a} ${b} ${c} ${d}') text!: string;
  }

  test('a placeholder configurer adds its files and properties below every other source', () => {
    const folder = folderWith({ '1.properties': 'a=first\nb=first\nc=first', '2.yml': 'a: second\nb: second' });
    const config = configWith(new PropertyPlaceholderConfigurer(), {
      location: `${join(folder, '1.properties')}, ${join(folder, '2.yml')}`,
      properties: { c: 'local', d: 'local' },
    });

    expect(start({ env: { A: 'env' } }, Greeter, config).context.getBean(Greeter).text).toBe('env second first local');
  });

  test('missing files and values are errors unless it is told to ignore them', () => {
    const run = (settings: Partial<PropertyPlaceholderConfigurer>): string => {
      const locations = [join(folderWith({}), 'none.properties')];
      const config = configWith(new PropertyPlaceholderConfigurer(), { locations, properties: 'a=1', ...settings });
      return start({}, Greeter, config).context.getBean(Greeter).text;
    };

    expect(() => run({})).toThrow('none.properties does not exist');
    expect(() => run({ ignoreResourceNotFound: true })).toThrow('No value is set for b');
    expect(run({ ignoreResourceNotFound: true, ignoreUnresolvablePlaceholders: true })).toBe('1 ${b} ${c} ${d}');
  });

  describe('an override configurer', () => {
    class Pool {
      size = 1;
      label = '';
    }

    function poolWith(text: string, ignoreInvalidKeys = false): Pool {
      const location = join(folderWith({ 'o.properties': text }), 'o.properties');
      const context = new AnnotationConfigApplicationContext({ env: {} });
      const definition = new GenericBeanDefinition({ beanClass: Pool });
      definition.getPropertyValues().add('size', '2');
      context.registerBeanDefinition('pool', definition);
      context.register(configWith(new PropertyOverrideConfigurer(), { location, ignoreInvalidKeys }));
      context.refresh();
      return context.getBean(Pool);
    }

    test('replaces and adds properties, and runs no value as an expression', () => {
      expect(poolWith('pool.size=3\npool.label=#{1 + 1}')).toEqual({ size: 3, label: '#{1 + 1}' });
    });

    test('names the line of a bad value, and of a key that names no bean', () => {
      expect(() => poolWith('\npool.size=big')).toThrow('o.properties:2');
      expect(failureOf(() => poolWith('pol.size=3')).problems).toMatchObject([
        { code: 'bad-override', nearMisses: [{ name: 'pool' }] },
      ]);
      expect(poolWith('pol.size=3', true).size).toBe(2);
    });
  });
});
