import { parseProperties } from 'beanery';
import { environmentOf, failureOf, start, valuesOf } from './support';

test.each([
  'spring.profiles: prod',
  'spring: { profiles: [prod, eu] }',
  'beanery.profiles: prod',
  'beanery.config.activate.on-profiles: prod',
  'spring.config.activate.on-cloud-platform: kubernetes',
  'spring.config.activate: prod',
  'spring.config.on-profile: prod',
  'spring.profile: prod',
  'spring.profiles.active: prod',
  'beanery.profiles.active: [prod]',
])('a document with "%s" is refused, not applied everywhere', (guard) => {
  expect(failureOf(() => environmentOf({ 'app.yml': `a: 1\n---\n${guard}\na: 2` })).problems).toMatchObject([
    { code: 'bad-profile', location: expect.stringMatching(/app\.yml:3$/) },
  ]);
});

describe("Spring's keys for the profiles", () => {
  const files = { 'app.yml': 'spring.profiles.active: dev', 'app-dev.yml': 'a: dev', 'app-prod.yml': 'a: prod' };

  test.each([
    [{}, 'dev'],
    [{ env: { SPRING_PROFILES_ACTIVE: 'prod' } }, 'prod'],
    [{ env: { BEANERY_PROFILES_ACTIVE: 'prod' } }, 'prod'],
    [{ env: { BEANERY_PROFILES_ACTIVE: 'dev' }, args: ['--spring.profiles.active=prod'] }, 'prod'],
    [{ env: { BEANERY_PROFILES_ACTIVE: 'prod', SPRING_PROFILES_ACTIVE: 'dev' } }, 'prod'],
    [{ env: { BEANERY_PROFILES_ACTIVE: '' }, args: [] }, ''],
  ])('count, and the strongest source wins: %j', (setup, profile) => {
    const environment = environmentOf(files, setup);

    expect(environment.getActiveProfiles().join()).toBe(profile);
    expect(environment.getProperty('a', '')).toBe(profile);
  });

  test('set the default ones too', () => {
    expect(environmentOf({ ...files, 'app.yml': 'spring.profiles.default: [prod]' }).getProperty('a')).toBe('prod');
  });

  test("are refused in a profile's own file", () => {
    expect(() => environmentOf({ ...files, 'app-dev.yml': 'spring.profiles.active: prod' })).toThrow('bad-profile');
  });
});

test('a condition may be in camel case, and an empty profiles section is none', () => {
  const text = 'a: 1\nbeanery.profiles:\n---\nbeanery.config.activate.onProfile: [prod]\na: 2';

  expect(environmentOf({ 'app.yml': text }).getProperty('a')).toBe('1');
});

test('a colon without its space in braces is refused, without showing the value', () => {
  const { message } = failureOf(() => valuesOf('app.yml', 'db: { host: a, password:hunter2 }'));

  expect(message).toContain('put a space after the colon');
  expect(message).not.toContain('hunter2');
  expect(valuesOf('app.yml', 'ports: { a:b: 1 }')).toEqual({ 'ports.a:b': '1' });
});

test.each([
  ['\\\n\na=1', { a: '1' }],
  [' \\\r\n#a=1', {}],
  ['a=1\\\n\\\n2', { a: '12' }],
  ['# note\\\n\\\n!a', {}],
])('a line of only a backslash in %j is read as Java reads it', (text, expected) => {
  expect(parseProperties(text)).toEqual(expected);
});

describe('#--- in a properties file', () => {
  const PROD = 'spring.config.activate.on-profile=prod';
  const BANNER = '#---\n# Database\n#---';

  test.each([
    ['a banner within a document', `db=dev\n#---\n${PROD}\n${BANNER}\ndb=prod`],
    ["a banner before a document's own condition", `db=dev\n#---\ndb=prod\n${BANNER}\n${PROD}`],
    ['a comment after the separator', `db=dev\n#---\n# Production\n${PROD}\ndb=prod`],
    ['a banner as the separator', `${BANNER}\ndb=dev\n${BANNER}\n${PROD}\ndb=prod`],
    ['a comment of the other kind', `db=dev\n! note\n#---\ndb=prod\n${PROD}`],
  ])('with %s, a production value applies to production alone', (_, text) => {
    const dbWith = (...profiles: string[]) => environmentOf({ 'a.properties': text }, { profiles }).getProperty('db');

    expect([dbWith(), dbWith('prod')]).toEqual(['dev', 'prod']);
  });

  test('banners do not make a later document of a plain file', () => {
    const text = `${BANNER}\ndb=dev\n${BANNER}\nspring.profiles.active=dev\nx=1`;

    expect(environmentOf({ 'a.properties': text }).getActiveProfiles()).toEqual(['dev']);
  });
});

describe("Docker Compose's operators", () => {
  const env = { SET: 'hunter2', EMPTY: '' };
  const read = (value: string) => environmentOf({ '.env': `A=${value}` }, { env }).getProperty('A');

  test.each([
    ['${SET:-d} ${EMPTY:-d} ${UNSET:-d}', 'hunter2 d d'],
    ['${SET-d} ${EMPTY-d} ${UNSET-d}', 'hunter2  d'],
    ['${SET:+y}|${EMPTY:+y}|${UNSET:+y}', 'y||'],
    ['${SET+y}|${EMPTY+y}|${UNSET+y}', 'y|y|'],
    ['${SET:?needed} ${EMPTY?needed}.', 'hunter2 .'],
    ['${UNSET:-${EMPTY:-${SET:+y}}}', 'y'],
    ['${UNSET:+02:00} ${UNSET:?ssl=true} ${UNSET:-+1} ${SET:+${:1}}', '+02:00 ?ssl=true +1 1'],
    ['${EMPTY:d}|${DB-HOST:local}|${pool.size:-1}', '|local|-1'],
    ["'Let\\'s \\'go\\''", "Let's 'go'"],
    ["'C:\\data\\' # note", 'C:\\data\\'],
  ])('%s gives %j', (value, expected) => {
    expect(read(value)).toBe(expected);
  });

  test.each(['${UNSET:?ask the team}', '${EMPTY:?ask the team}', '${UNSET?ask the team}'])(
    '%s is an error',
    (value) => {
      expect(failureOf(() => read(value)).problems).toMatchObject([
        { code: 'unresolved-placeholder', message: expect.stringMatching(/\.env:1.*ask the team/) },
      ]);
    },
  );

  test('a plus sign before a digit gives a hint', () => {
    const { context } = start({ files: { '.env': 'A=${DEBUG:+1}' }, strict: true });

    expect(context.describe().hints).toMatchObject([{ code: 'ambiguous-operator' }]);
  });
});
