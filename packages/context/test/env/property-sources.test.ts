import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { inspect } from 'node:util';
import {
  AnnotationConfigApplicationContext,
  Component,
  ConditionalOnProperty,
  Configuration,
  ConfigurationProperties,
  MapPropertySource,
  Profile,
  PropertySource,
  Value,
  type Environment,
} from 'beanery';
import { FileSystemXmlApplicationContext } from 'beanery/xml';
import { environmentOf, failureOf, folderWith, runApplication } from './support';

const secrets = {
  'beanery.profiles.active': 'prod',
  'mail.enabled': true,
  login: 'hunter2${x}',
  a: 'vault',
  b: 'vault',
};
const server = createServer(({ url }, response) =>
  response.writeHead(url === '/eu' ? 200 : 503).end(JSON.stringify(secrets)),
);
let origin: string;

beforeAll(async () => {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
});
afterAll(() => {
  server.closeAllConnections();
  server.close();
});

async function vault(environment: Environment): Promise<PropertySource> {
  const response = await fetch(environment.getRequiredProperty('vault.url'));
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  return new MapPropertySource('vault', (await response.json()) as Record<string, unknown>);
}

test('a function sees the files, and its values decide profiles and conditions', async () => {
  const folder = folderWith({ 'app.yml': `vault.url: ${origin}/eu\na: file`, 'app-prod.yml': 'c: prod' });
  @Component()
  @Profile('prod')
  @ConditionalOnProperty('mail.enabled')
  class Mailer {
    @Value('${a} ${b} ${c} ${login}') text!: string;
  }
  @Configuration()
  @PropertySource(join(folder, 'app.yml'))
  class Config {}

  const context = await AnnotationConfigApplicationContext.create(Mailer, Config, {
    env: { B: 'variable' },
    propertySources: [vault],
  });

  expect(context.getBean(Mailer).text).toBe('vault variable prod hunter2${x}');
  expect(JSON.stringify(context.describe())).not.toContain('hunter2');
});

test('a failure stops the start with the name of the source, and with nothing that follows from it', async () => {
  @Component()
  class Database {
    @Value('${login}') login!: string;
  }

  const starting = runApplication(
    { 'application.yml': `vault.url: ${origin}/down` },
    { propertySources: [vault] },
    Database,
  );

  await expect(starting).rejects.toMatchObject({
    problems: [
      {
        code: 'property-source-failed',
        message: 'The property source propertySources[0] (vault) failed: the server answered 503.',
      },
    ],
  });
});

test('a later source beats an earlier one and sees it, and the profiles known so far', () => {
  const first = new MapPropertySource('first', { a: 1, b: 1, list: [1, 2] });
  const second = (environment: Environment) =>
    new MapPropertySource('second', { b: `${environment.getProperty('a')}${environment.getActiveProfiles()}` });

  const environment = environmentOf({ 'app.yml': 'beanery.profiles.active: eu' }, { propertySources: [first, second] });

  expect([environment.getProperty('b'), environment.getProperty('list', [Number])]).toEqual(['1eu', [1, 2]]);
});

test('a context with no beans calls it too, and each refresh of an XML context calls it before the files', () => {
  const xml =
    '<beans xmlns="http://www.springframework.org/schema/beans" profile="p2"><bean id="map" class="java.util.HashMap"/></beans>';
  let calls = 0;
  const propertySources = [() => new MapPropertySource('counter', { 'beanery.profiles.active': `p${++calls}` })];

  const context = new FileSystemXmlApplicationContext(join(folderWith({ 'a.xml': xml }), 'a.xml'), { propertySources });
  expect(context.containsBean('map')).toBe(false);
  context.refresh();
  expect(context.containsBean('map')).toBe(true);
  new AnnotationConfigApplicationContext({ propertySources }).refresh();
  expect(calls).toBe(3);
});

test.each([
  ['an async function in a synchronous start', async () => new MapPropertySource('a', {}), 'needs-waiting'],
  ['a function that gives no source', () => ({ a: 1 }), 'bad-property-source'],
  ['an object that is no source', { a: 1 }, 'bad-property-source'],
  ['an async getProperty', { name: 'remote', getProperty: async () => 'x' }, 'property-source-failed'],
])('%s is refused', (_, source, code) => {
  expect(failureOf(() => environmentOf({}, { propertySources: [source as never] })).problems[0]).toMatchObject({
    code,
  });
});

test('a secret that is named like a variable sets its key, as a mounted one does', async () => {
  @ConfigurationProperties('db')
  class Database {
    static bound: Database;
    login = 'dev';
    hosts = ['dev'];

    afterPropertiesSet(): void {
      Database.bound = this;
    }
  }
  const source = new MapPropertySource('vault', { DB_LOGIN: 'hunter2', DB_HOSTS_0: 'a', a_b: 'loose', 'a.b': 'exact' });

  const { environment } = await runApplication({}, { propertySources: [() => source] }, Database);

  expect(Database.bound).toEqual({ login: 'hunter2', hosts: ['a'] });
  expect(environment.resolvePlaceholders('${DB_LOGIN} ${a.b}')).toBe('hunter2 exact');
  expect(JSON.stringify(environment.describe())).not.toContain('hunter2');
});

test.each(['hunter2', `{ "padding": "0123456789", "login": hunter2, "more": "0123456789" }`])(
  'the answer %j, which is not JSON, is not quoted in the failure',
  async (answer) => {
    const propertySources = [() => new MapPropertySource('vault', JSON.parse(answer) as Record<string, string>)];

    const failure: unknown = await runApplication({}, { propertySources }).catch((error: unknown) => error);

    expect(String(failure)).toContain('is not valid JSON');
    expect(inspect(failure, { depth: 10 })).not.toContain('hunter2');
  },
);
