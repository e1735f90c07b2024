import fc from 'fast-check';
import { environmentOf, failureOf, valuesOf } from './support';

const SAMPLES = {
  'app.properties': '# note\nhost=Köln\nport=80\n',
  'app.yml': '# note\nhost: Köln\nport: 80\n',
  'app.json': '{\n"host": "Köln",\n"port": 80\n}\n',
  '.env': '# note\nhost=Köln\nport=80\n',
};
const SAVED_AS: Record<string, (text: string) => string | Buffer> = {
  'UTF-8': (text) => text,
  'UTF-8 with a byte order mark': (text) => `\ufeff${text}`,
  'CRLF lines': (text) => text.replaceAll('\n', '\r\n'),
  'CR lines': (text) => text.replaceAll('\n', '\r'),
  'UTF-16 LE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16 BE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'a file with no final newline': (text) => text.trimEnd(),
  'a file with blank lines at the end': (text) => `${text}\n  \n\n`,
};

describe.each(Object.entries(SAMPLES))('%s', (name, text) => {
  test.each(Object.keys(SAVED_AS))('saved as %s gives the same values and lines', (form) => {
    expect(environmentOf({ [name]: SAVED_AS[form](text) }).describe()).toEqual([
      { key: 'host', value: 'Köln', origin: expect.stringMatching(`${name}:2$`) },
      { key: 'port', value: '80', origin: expect.stringMatching(`${name}:3$`) },
    ]);
  });

  test.each(['', '\n\n', '\ufeff'])('with nothing in it (%j) sets nothing', (content) => {
    expect(valuesOf(name, content)).toEqual({});
  });
});

test('Latin-1 is read in .properties and .env, and refused with its line in YAML', () => {
  const latin1 = (name: keyof typeof SAMPLES): Record<string, string> =>
    valuesOf(name, Buffer.from(SAMPLES[name], 'latin1'));

  expect([latin1('app.properties').host, latin1('.env').host]).toEqual(['Köln', 'Köln']);
  expect(failureOf(() => latin1('app.yml')).message).toMatch(/Line 2 of .*app\.yml is not valid UTF-8/);
});

describe('YAML', () => {
  test('a scalar keeps its spelling', () => {
    const values = valuesOf('a.yml', 'a: 007\nb: 1.10\nc: no\nd: 9007199254740993\ne: ~\nf: "null"\ng: !!int 0x10\n');

    expect(values).toEqual({ a: '007', b: '1.10', c: 'no', d: '9007199254740993', e: '', f: 'null', g: '0x10' });
  });

  test('a no-break space within text is kept', () => {
    const text = '#\u00a0note\na: 5\u00a0kg\nb: "\u00a0"\nc: |\n  note:\u00a0x\n';

    expect(valuesOf('a.yml', text)).toEqual({ a: '5\u00a0kg', b: '\u00a0', c: 'note:\u00a0x\n' });
  });

  test('anchors, merges, lists and block text are read, and a later document wins', () => {
    const text = [
      'base: &base { host: a, pool: { min: 1, max: 2 } }',
      'db: { pool: { min: 3 }, <<: *base }',
      'list: [&one x, *one, { y: z }]',
      'text: |',
      '  line',
      '---',
      'base.host: b',
    ].join('\n');

    expect(valuesOf('a.yml', text)).toEqual({
      ...{ 'base.host': 'b', 'base.pool.min': '1', 'base.pool.max': '2', 'db.host': 'a', 'db.pool.min': '3' },
      ...{ 'list[0]': 'x', 'list[1]': 'x', 'list[2].y': 'z', text: 'line\n' },
    });
  });
});

test('a standard YAML tag loses no value', () => {
  expect(valuesOf('a.yml', 'a: !!omap [x: 1, y: 2]')).toEqual({ 'a[0].x': '1', 'a[1].y': '2' });
});

describe('JSON', () => {
  test('comments and trailing commas are allowed, and numbers keep their digits', () => {
    const text = '/* a\n */ { // b\n "id": 9007199254740993, "v": [1.10, null,], "url": "http://x/*",\n}';

    expect(valuesOf('a.json', text)).toEqual({ id: '9007199254740993', 'v[0]': '1.10', 'v[1]': '', url: 'http://x/*' });
  });

  test('any text that JSON.stringify writes is read back', () => {
    const text = fc.string({ unit: 'binary' }).filter((value) => !value.includes('${'));
    const values = fc.sample(text, { seed: 5, numRuns: 300 });
    const environment = environmentOf({ 'a.json': JSON.stringify({ values }, null, 2) });

    expect(environment.getProperty('values', [String])).toEqual(values);
  });
});

describe('.env', () => {
  test('export, quotes, comments and references are read as a shell would', () => {
    const lines = [
      'export DB_HOST = db # note',
      'COLOR=#fff',
      'EMPTY= # note',
      'DOUBLE="a\\n\\"b\\" # c" # note',
      "SINGLE='${DB_HOST}\\n'",
      'LINES="one\ntwo"',
      'URL=${DB_HOST}:${DB_PORT:-5432}',
    ];
    const environment = environmentOf({ '.env.local': lines.join('\n') });

    const values = ['db.host', 'color', 'empty', 'double', 'single', 'lines', 'url'].map((key) =>
      environment.getProperty(key),
    );
    expect(values).toEqual(['db', '#fff', '', 'a\n"b" # c', '${DB_HOST}\\n', 'one\ntwo', 'db:5432']);
    expect(environment.getOrigin('url')).toMatch(/\.env\.local:8$/);
  });

  test('a name in its own value means the weaker sources, or else the default', () => {
    const files = {
      '.env': 'PORT=${PORT:-80}\nFLAGS=a\nHOST=${HOST}\nA=${B:-1}\nB=${A:-2}',
      '.env.eu': 'FLAGS=${FLAGS},b',
    };
    const environment = environmentOf(files, { profiles: ['eu'] });

    expect(['port', 'flags'].map((key) => environment.getProperty(key))).toEqual(['80', 'a,b']);
    expect(failureOf(() => environment.getProperty('host')).message).toContain('No value is set for HOST');
    expect(failureOf(() => environment.getProperty('a')).message).toContain('A -> B -> A');
  });

  test('an escaped dollar sign in double quotes is a dollar sign', () => {
    expect(valuesOf('.env', 'HASH="\\$2b\\$10"')).toEqual({ HASH: '$2b$10' });
  });
});

test.each([
  ['a.properties', 'a=\\\\u1\nb=C:\\users\\hunter2', 'four hexadecimal digits'],
  ['a.yml', 'a:\n\tb: hunter2', 'Tabs are not allowed'],
  ['a.yml', 'a: 1\na: hunter2', 'repeats the key a of line 1'],
  ['a.yml', 'a.b: 1\na: { b: hunter2 }', 'repeats the key a.b of line 1'],
  ['.env', 'A=1\nB="\\${hunter2}"', 'single quotes'],
  ['a.yml', 'a: 1\nb: *hunter2', 'no anchor'],
  ['a.yml', 'a: 1\nb: !hunter2', 'as a tag'],
  ['a.yml', 'a: 1\nb: |hunter2', 'not valid YAML'],
  ['a.yml', 'a: 1\nb: {{hunter2}}', 'as a key'],
  ['a.yml', '\na=hunter2', 'is not a key with a value'],
  ['a.yml', 'a:\n  b:\u00a0hunter2', 'no-break space'],
  ['a.yml', 'a:\n  b:\u00a0hunter2\n  c: 1', 'no-break space'],
  ['a.yml', 'a:\n\u00a0\u00a0b: hunter2', 'no-break space'],
  ['a.yml', 'a:\n  -\u00a0hunter2', 'no-break space'],
  ['a.properties', 'a=1\nb\u00a0=\u00a0hunter2', 'no-break space'],
  ['a.properties', 'a=1\n\ufeffb=hunter2', 'invisible character'],
  ['a.properties', 'a=1\nb=hunter2, cut short by a crash and filled with zeros\0\0', 'not text'],
  ['a.json', '{"a": 1\n"b": "hunter2"}', 'expected a comma or }'],
  ['a.json', '{"a": 1,\n"a": "hunter2"}', 'repeats the key a of line 1'],
  ['a.json', '{\n"a": "C:\\hunter2"}', 'not a valid JSON string'],
  ['a.json', '{\n"a": hunter2', 'expected a value'],
  ['a.json', '{\n/* hunter2', 'never closed'],
  ['a.json', '\n["hunter2"]', 'expected an object'],
  ['.env', 'A=1\nhunter2\nB=2', 'NAME=value'],
  ['.env', 'A=1\nB="hunter2\nC=2', 'never closed'],
  ['.env', 'A=1\nB="hunter2\nC="2"', 'more text after it'],
])('%s with %j names line 2 and the cause, and quotes no value', (name, text, cause) => {
  const { problems, message } = failureOf(() => valuesOf(name, text));

  expect(problems).toMatchObject([{ code: 'malformed-file', location: expect.stringMatching(`${name}:2$`) }]);
  expect(message).toContain(cause);
  expect(message).not.toContain('hunter2');
});

test.each(Object.keys(SAMPLES))('any mix of syntax in %s gives values or names a line', (name) => {
  const piece = fc.constantFrom(...['a', 'b', '1', 'export ', '\\u', '<<', '---', '/*'], ...'=: \n\n"\'\\#{}[],-&*|');
  const texts = fc.array(piece, { maxLength: 12 }).map((pieces) => pieces.join(''));

  fc.assert(
    fc.property(texts, (text) => {
      try {
        valuesOf(name, name.endsWith('json') ? `{"a":${text}}` : text);
      } catch (error) {
        expect(error).toMatchObject({ problems: [{ location: expect.stringMatching(/:\d+$/) }] });
      }
    }),
    { seed: 5, numRuns: 200 },
  );
});

describe('limits', () => {
  const nested = (depth: number): string => `${'{"a":'.repeat(depth)}1${'}'.repeat(depth)}`;
  const levels = Array.from({ length: 12 }, (_, level) => `l${level + 1}: &l${level + 1} [${`*l${level},`.repeat(9)}]`);

  test.each(['a.json', 'a.yml'])('%s may be 100 levels deep', (name) => {
    expect(Object.values(valuesOf(name, nested(100)))).toEqual(['1']);
  });

  test.each([
    ['JSON 101 levels deep', 'a.json', nested(101), 'limit-exceeded'],
    ['YAML 101 levels deep', 'a.yml', nested(101), 'limit-exceeded'],
    ['YAML 100,000 levels deep', 'a.yml', nested(100_000), 'limit-exceeded'],
    ['a flat key 101 levels deep', 'a.properties', `${'a.'.repeat(100)}a=1`, 'limit-exceeded'],
    ['a variable 101 levels deep', '.env', `${'A_'.repeat(100)}A=1`, 'limit-exceeded'],
    ['aliases that multiply', 'a.yml', `l0: &l0 x\n${levels.join('\n')}`, 'limit-exceeded'],
    ['an alias inside its anchor', 'a.yml', 'a: &a { b: *a }', 'limit-exceeded'],
    ['a mapping that merges itself', 'a.yml', 'a: &a { <<: *a }', 'limit-exceeded'],
    ['a huge key over a long list', 'a.json', `{"${'k'.repeat(1e6)}": [${'1,'.repeat(1000)}]}`, 'limit-exceeded'],
    ['1,001 documents', 'a.yml', '---\na: 1\n'.repeat(1001), 'limit-exceeded'],
    ['a file over 10 MB', 'a.properties', '#'.repeat(10 * 1024 * 1024 + 1), 'resource-too-large'],
    ['an unknown format', 'a.toml', 'a = 1', 'unknown-format'],
  ])('%s: refused', (_, name, text, code) => {
    expect(failureOf(() => valuesOf(name, text)).problems).toMatchObject([{ code }]);
  });
});
