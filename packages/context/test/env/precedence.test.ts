import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Problem, PropertyDescription } from 'beanery';
import { environmentOf, folderWith, outputOf, runApplication, start } from './support';

test("the manual's table of sources is the order in which they count", () => {
  const manual = readFileSync(join(__dirname, '../../../../docs/configuration.md'), 'utf8');
  const table = /^\| Place .*?\n\n/ms.exec(manual)![0];
  const places = Array.from(table.matchAll(/`([^`]+)` +\|$/gm), ([, example]) => example);
  const files = places.filter((place) => /\.(?:yml|properties)$/.test(place));
  const script = `
    const { Application, AnnotationConfigApplicationContext, Configuration, MapPropertySource, PropertySource } = beanery;
    const reading = (...args) => { class Config {} Configuration(Config); PropertySource(...args)(Config); return Config; };
    class Configurer extends beanery.PropertyPlaceholderConfigurer { location = 'configurer.properties'; }
    Application.run(reading('declared.yml'), reading('library.yml', { defaults: true }), Configurer, {
      profiles: ['prod'],
      properties: { 'db.host': 'x' },
      args: ['--db.host=x', '--beanery.config.location=named.yml'],
      env: { DB_HOST: 'x', BEANERY_CONFIG_IMPORT: 'imported.yml' },
      propertySources: [async () => new MapPropertySource('vault', { 'db.host': 'x' })],
      parent: new AnnotationConfigApplicationContext(reading('parent.yml'), { env: {} }),
    }).then((context) => console.log(JSON.stringify(context.getEnvironment().describe().at(-1))));`;

  const contents = Object.fromEntries(files.map((file) => [file, 'db.host: x']));
  const { origin, shadows = [] } = outputOf(script, contents) as PropertyDescription;

  expect(places).toHaveLength(20);
  expect([{ origin }, ...shadows].map((each) => each.origin.replace(/:1$/, '').replaceAll('\\', '/'))).toEqual(places);
});

test('a hint names each value that Spring Boot would let win, and each file that it would read', () => {
  const files = {
    'resources/application.yml': 'a: root\nsame: 1\nsettled: root',
    'resources/config/application.yml': 'a: config\nsame: 1\nsettled: config\nonly: here',
    'resources/application-prod.yml': 'b: packaged',
    'config/application.yml': 'b: operator',
    'config/db/application.yml': 'c: 1',
  };
  const script = `beanery.Application.run({ profiles: ['prod'], env: { SETTLED: 'x' }, strict: true })
    .then((context) => console.log(JSON.stringify(context.describe().hints)));`;

  expect((outputOf(script, files) as Problem[]).map(({ code, message }) => [code, message])).toEqual([
    [
      'shadowed-value',
      expect.stringMatching(/^In config.application.yml.*: b \(to resources.application-prod.yml:1\)\.$/),
    ],
    ['shadowed-value', expect.stringMatching(/^In resources.config.*: a \(to resources.application.yml:1\)\.$/)],
    ['unread-config-file', expect.stringMatching(/^config.db.application.yml is not read/)],
  ]);
});

test('a location may be folders, of which a later one is stronger', async () => {
  const folder = folderWith({
    'a/application.properties': 'x=a\ny=a',
    'b/application.yml': 'x: b',
    'c/application-eu.yml': 'z: c',
  });
  const at = (...names: string[]) => ({
    args: [`--beanery.config.location=${names.map((name) => join(folder, name))}`],
    profiles: ['eu'],
  });

  const { environment } = await runApplication({}, at('*/', 'c/'));

  expect(environment.resolvePlaceholders('${x}${y}${z}')).toBe('bac');
  await expect(runApplication({}, at('none/'))).rejects.toThrow('No file matches');
});

test.each([
  [{ 'application.yml': 'spring.config.name: shop' }, {}, 'spring.config.name'],
  [{ 'application.yml': 'beanery.config.imports: [a.yml, b.yml]' }, {}, 'beanery.config.imports'],
  [{}, { env: { SPRING_CONFIG_LOCATION: 'x.yml' } }, 'spring.config.location'],
  [{}, { env: { SPRING_APPLICATION_JSON: '{}' } }, 'spring.application.json'],
  [{}, { args: ['--spring.config.additional-location=x.yml'] }, 'spring.config.additional-location'],
])('a key that would change what Spring Boot reads gives a hint: %j %j', async (files, options, key) => {
  const { hints } = await runApplication(files, { ...options, strict: true });

  expect(hints).toMatchObject([{ code: 'ignored-config-key', message: expect.stringContaining(key) }]);
});

test('a location gives a hint only where nothing reads it', async () => {
  const text = 'beanery.config.location: optional:none.yml';

  expect(start({ files: { 'app.yml': text } }).context.describe().hints).toMatchObject([
    { code: 'ignored-config-key' },
  ]);
  expect((await runApplication({ 'application.yml': text })).hints).toEqual([]);
});

test('a description lists what each value shadows, with its secrets masked', () => {
  const files = { 'app.yml': 'hosts: [a, b]\nlink: ${DB_PASSWORD:hunter2}\nalone: 1\nurl: pg://app:hunter2@db' };
  const environment = environmentOf(files, { env: { HOSTS: 'c', LINK: 'x', URL: 'y' } });

  expect(environment.describe().map(({ key, value, shadows }) => [key, value, shadows?.[0].value])).toEqual([
    ['alone', '1', undefined],
    ['hosts', 'c', 'a,b'],
    ['link', 'x', '******'],
    ['url', 'y', 'pg://******@db'],
  ]);
});

test('a context that reads no configuration never lists the variables', () => {
  let listings = 0;
  const env = new Proxy({}, { ownKeys: () => (listings++, []) });

  const { environment } = start({ env });

  expect([environment.getProperty('a.b', Number), environment.getActiveProfiles(), listings]).toEqual([
    undefined,
    [],
    0,
  ]);
});
