import { mkdirSync, symlinkSync } from 'node:fs';
import { join, relative } from 'node:path';
import { Component, ConfigurationProperties, Value } from 'beanery';
import { environmentOf, failureOf, folderWith, runApplication, start } from './support';

describe.each(['beanery', 'spring'])('%s.config.import', (prefix) => {
  const importing = (locations: string): string => `${prefix}.config.import: ${locations}\n`;

  test('an import beats its document but not the next one, and a later import beats an earlier one', () => {
    const environment = environmentOf({
      'app.yml': `${importing('[db/one.yml, ./two.properties]')}a: app\nb: app\nc: app\n---\nd: app`,
      'db/one.yml': `${importing('deep.json')}a: one\nb: one\ne: one`,
      'db/deep.json': '{ "b": "deep", "e": "deep" }',
      'two.properties': 'b=two\nd=two',
    });

    expect(environment.resolvePlaceholders('${a} ${b} ${c} ${d} ${e}')).toBe('one two app app deep');
  });

  test('profile siblings come along, and follow a profile that an import chooses', () => {
    const environment = environmentOf({
      'app.yml': importing('more.yml'),
      'more.yml': `${prefix}.profiles.active: prod\na: more\nb: more\nc: more`,
      'app-prod.yml': `${importing('extra.yml')}a: app-prod\nb: app-prod\nd: app-prod`,
      'more-prod.yml': 'a: more-prod',
      'extra.yml': 'd: extra\ne: extra',
      'extra-prod.yml': 'e: extra-prod',
    });

    expect(environment.resolvePlaceholders('${a} ${b} ${c} ${d} ${e}')).toBe(
      'more-prod app-prod more extra extra-prod',
    );
  });

  test('a document with a condition imports only while that holds, and its import cannot choose profiles', () => {
    const files = {
      'app.yml': `a: app\n---\n${prefix}.config.activate.on-profile: eu\n${importing('eu.yml')}`,
      'eu.yml': 'a: eu',
    };
    const environment = environmentOf(files);

    expect(environment.getProperty('a')).toBe('app');
    environment.setActiveProfiles('eu');
    expect(environment.getProperty('a')).toBe('eu');
    const choosing = { ...files, 'eu.yml': `${prefix}.profiles.include: us` };
    expect(() => environmentOf(choosing, { profiles: ['eu'] })).toThrow('bad-profile');
  });

  test('a cycle ends, and a file that two import beats both', () => {
    const environment = environmentOf({
      'app.yml': `${importing('b.yml, c.yml, app.yml')}x: app\ny: app`,
      'b.yml': `${importing('d.yml')}x: b`,
      'c.yml': `${importing('d.yml')}x: c\ny: c`,
      'd.yml': `${importing('app.yml, c.yml')}x: d`,
    });

    expect(environment.resolvePlaceholders('${x} ${y}')).toBe('d c');
  });

  test('a location may be on the class path, a file: path, a pattern, a placeholder or name its format', async () => {
    const outside = relative('', folderWith({ 'f.yml': 'f: 1', settings: 'g: { h: 1 }' }));
    const locations = `classpath:c.yml, file:${outside}/f.yml; \${dir}/*.yml, file:${outside}/settings[.yaml], win\\w.yml`;
    const { environment, warnings, hints } = await runApplication({
      'application.yml': `${importing(locations)}dir: parts`,
      'c.yml': 'c: 1',
      'parts/p.yml': 'p: 1',
      'win/w.yml': 'w: 1',
    });

    expect(environment.resolvePlaceholders('${c}${f}${p}${g.h}${w}')).toBe('11111');
    expect([warnings, hints]).toEqual([[], []]);
  });

  test('a variable or a flag imports too', async () => {
    const file = join(folderWith({ 'x.yml': 'a: imported' }), 'x.yml');
    const ways = [
      { env: { [`${prefix.toUpperCase()}_CONFIG_IMPORT`]: file } },
      { args: [`--${prefix}.config.import=${file}`] },
    ];

    for (const options of ways) {
      const { environment, hints } = await runApplication({ 'application-default.yml': 'a: own' }, options);
      expect([environment.getProperty('a'), hints]).toEqual(['imported', []]);
    }
  });

  test('with optional:, a missing file is fine and an unknown prefix is a hint that shows no credentials', () => {
    const locations =
      'optional:none.yml, optional:none.xml, optional:${unset}.yml, optional:configtree:/none/, optional:vault://app:hunter2@v/a;b';
    const { hints } = start({ files: { 'app.yml': importing(locations) }, strict: true }).context.describe();

    expect(hints).toMatchObject([{ code: 'bad-location', location: expect.stringMatching(/app\.yml:1$/) }]);
    expect(JSON.stringify(hints)).not.toContain('hunter2');
  });

  test('a space after a prefix, or a gap in the numbers of the list, loses no import', () => {
    const secrets = folderWith({ b: '2' });
    const list = [`[1]=optional: a.yml`, `[3]=optional: configtree: ${secrets.replaceAll('\\', '/')}`];
    const text = list.map((element) => `${prefix}.config.import${element}\r\n`).join('');

    expect(environmentOf({ 'app.properties': text, 'a.yml': 'a: 1' }).resolvePlaceholders('${a}${b}')).toBe('12');
  });

  test.each(['\n  - configtree: /run/secrets/', '\n  - configserver:', '\n  file: a.yml'])(
    'the import %j, which YAML reads as an object, is reported with its line',
    (locations) => {
      const files = { 'app.yml': importing(locations) };

      expect(failureOf(() => environmentOf(files, { strict: true })).problems).toMatchObject([
        { code: 'bad-location', location: expect.stringMatching(/app\.yml:2$/) },
      ]);
    },
  );

  test('a malformed import is an error with its own line', () => {
    const files = { 'app.yml': importing('optional:bad.yml'), 'bad.yml': 'a: 1\na: 2' };

    expect(failureOf(() => environmentOf(files)).problems).toMatchObject([
      { code: 'malformed-file', location: expect.stringMatching(/bad\.yml:2$/) },
    ]);
  });
});

test.each([
  ['none.yml', 'missing-resource'],
  ['configtree:/none/', 'missing-resource'],
  ['vault://secret/shop', 'bad-location'],
  ['${unset}.yml', 'unresolved-placeholder'],
])('importing %s is an error with its line, and under spring. a warning', (location, code) => {
  const startWith = (prefix: string) =>
    start({
      files: { 'app.yml': `a: 1\n${prefix}.config.import: ${location}`, 'b.yml': '' },
      read: ['app.yml', 'b.yml'],
    });

  expect(failureOf(() => startWith('beanery')).problems).toMatchObject([
    { code, location: expect.stringMatching(/app\.yml:2$/) },
  ]);
  expect(startWith('spring').warnings).toEqual([expect.stringMatching(`\\[${code}\\][^]*app\\.yml:2`)]);
});

test('a chain of imports is refused past 100 files', () => {
  const chain = (length: number) =>
    Object.fromEntries(
      Array.from({ length }, (_, at) => [`${at}.txt`, `beanery.config.import=optional:${at + 1}.txt\nat=${at}`]),
    );

  expect(environmentOf(chain(100)).getProperty('at')).toBe('99');
  expect(failureOf(() => environmentOf(chain(110))).problems).toMatchObject([{ code: 'limit-exceeded' }]);
});

test('a location of megabytes is refused', () => {
  const files = { 'a.properties': `beanery.config.import=${'a'.repeat(2e6)}` };

  expect(failureOf(() => environmentOf(files)).problems).toMatchObject([{ code: 'limit-exceeded' }]);
});

describe('configtree:', () => {
  const importingTree = (folder: string) => ({
    'app.yml': `beanery.config.import: configtree:${folder}/\nshown: \${user}@db`,
  });

  test('reads a volume as Kubernetes mounts it', () => {
    const folder = folderWith({ '..2024_01_31/db.password': 'hunter2\n', '..2024_01_31/mq/user': 'app' });
    symlinkSync('..2024_01_31', join(folder, '..data'), 'dir');
    symlinkSync('..data/db.password', join(folder, 'db.password'));
    symlinkSync('..data/mq', join(folder, 'mq'), 'dir');
    symlinkSync('.', join(folder, 'loop'), 'dir');

    const environment = environmentOf(importingTree(folder));

    expect(environment.resolvePlaceholders('${db.password} ${mq.user}')).toBe('hunter2 app');
    expect(environment.describe().map(({ key }) => key)).toEqual([
      'beanery.config.import',
      'db.password',
      'mq.user',
      'shown',
    ]);
    expect(environment.getOrigin('db.password')).toBe(join(folder, 'db.password'));
  });

  test.each([
    ['a line break', 'a b \n', 'a b '],
    ['CRLF and a byte order mark', '\ufeffKöln\r\n', 'Köln'],
    ['UTF-16, as PowerShell writes it', Buffer.from('\ufeffKöln\r\n', 'utf16le'), 'Köln'],
    ['blank lines after its one line', 'a\r\n \r\n', 'a'],
    ['several lines', 'a\nb\n', 'a\nb\n'],
    ['a placeholder', '${a}#{1}', '${a}#{1}'],
    ['nothing', '', ''],
  ])('a file with %s gives its text', (_, content, value) => {
    expect(environmentOf(importingTree(folderWith({ user: content }))).getProperty('user')).toBe(value);
  });

  test('names like those of variables bind, and a file that is not text fails only when it is read', () => {
    @ConfigurationProperties('db')
    class Db {
      user = '';
      apiLogin = '';
    }
    const folder = folderWith({ DB_USER: 'app', db_api_login: 'x', 'db.store': Buffer.from([0xfe, 0xed, 0xfe, 0xed]) });

    const { context, environment, warnings } = start({ files: importingTree(folder) }, Db);

    expect([context.getBean(Db), warnings]).toEqual([{ user: 'app', apiLogin: 'x' }, []]);
    expect(environment.describe()).toContainEqual(expect.objectContaining({ key: 'db.store', value: '******' }));
    expect(() => environment.getProperty('db.store')).toThrow('bad-encoding');
  });

  test('a wildcard reads each subfolder as a tree', () => {
    const folder = folderWith({ 'a/user': 'a', 'a/only': 'a', 'b/user': 'b' });
    mkdirSync(join(folder, 'empty'));

    expect(environmentOf(importingTree(join(folder, '*'))).resolvePlaceholders('${user}${only}')).toBe('ba');
  });

  test('its values are masked under any key, and so is what is made from them', () => {
    @Component()
    class Server {
      @Value('${shown}', Number) port!: number;
    }
    const files = importingTree(folderWith({ user: 'hunter2' }));

    expect(JSON.stringify(environmentOf(files).describe())).not.toContain('hunter2');
    expect(failureOf(() => start({ files }, Server)).message).toContain('The value ****** of shown');
  });
});

describe.each(['beanery', 'spring'])('%s.profiles', (prefix) => {
  const groups = `${prefix}.profiles.group: { prod: [db, mail], db: "pg, prod", default: local }\n`;

  test('included profiles come first, and the members of a group follow it', () => {
    const files = {
      'app.yml': `${groups}${prefix}.profiles.include: [common]`,
      'app-prod.yml': 'a: prod',
      'app-pg.yml': 'a: pg',
    };
    const environment = environmentOf(files, { profiles: ['prod', 'eu'] });

    expect(environment.getActiveProfiles()).toEqual(['common', 'prod', 'db', 'pg', 'mail', 'eu']);
    expect(environment.getProperty('a')).toBe('pg');
  });

  test('a default profile may be a group', () => {
    const environment = environmentOf({ 'app.yml': groups });

    expect([environment.getActiveProfiles(), environment.acceptsProfiles('local')]).toEqual([[], true]);
  });

  test('a stronger source replaces a group, and the includes of all add up', () => {
    const variable = (name: string): string => `${prefix.toUpperCase()}_PROFILES_${name}`;
    const environment = environmentOf(
      { 'app.yml': `${groups}${prefix}.profiles.include: file` },
      {
        env: { [variable('ACTIVE')]: 'prod', [variable('GROUP_PROD')]: 'us-east', [variable('INCLUDE')]: 'variable' },
        args: [`--${prefix}.profiles.include=flag`, `--${prefix}.profiles.group.us-east=us`],
      },
    );

    expect(environment.getActiveProfiles()).toEqual(['flag', 'variable', 'file', 'prod', 'us-east', 'us']);
  });

  test.each(['include: eu', 'group.a: eu'])("%s is refused in a profile's own file", (line) => {
    const files = { 'app.yml': '', 'app-prod.yml': `${prefix}.profiles.${line}` };

    expect(failureOf(() => environmentOf(files, { profiles: ['prod'] })).problems).toMatchObject([
      {
        code: 'bad-profile',
        location: expect.stringMatching(/app-prod\.yml:1$/),
        fix: expect.stringContaining('group'),
      },
    ]);
  });
});

test('under spring., an optional import of the wrong shape is a hint, and a folder without its slash a warning', () => {
  const files = {
    'app.yml': 'spring.config.import:\n  - optional:configserver:\n  - conf',
    'conf/application.yml': '',
  };

  const { context, warnings } = start({ files });

  expect(context.describe().hints).toMatchObject([{ code: 'bad-location' }]);
  expect(warnings).toEqual([expect.stringContaining('end its name with /')]);
});
