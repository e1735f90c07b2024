import { ConfigurationProperties, Environment, type PropertyTable, type StandardSchema } from 'beanery';
import * as v from 'valibot';
import { z } from 'zod';
import { failureOf, outputOf, start } from './support';

function bound(schema: StandardSchema, properties: PropertyTable): object {
  @ConfigurationProperties('m', schema)
  class Settings {}
  return { ...start({ properties }, Settings).context.getBean(Settings) };
}

const toUrl = (text: string): URL => {
  if (!URL.canParse(text)) throw new Error(`${text} is no URL`);
  return new URL(text);
};

describe.each([
  ['zod', z.string().transform(toUrl), (url: never) => z.object({ db: z.object({ url, token: z.optional(url) }) })],
  [
    'valibot',
    v.pipe(v.string(), v.transform(toUrl)),
    (url: never) => v.object({ db: v.object({ url, token: v.optional(url) }) }),
  ],
])('a transform of %s that throws', (_, url, schemaOf) => {
  test('is reported with its key and origin', () => {
    expect(failureOf(() => bound(schemaOf(url as never), { 'm.db.url': 'nope' })).problems).toMatchObject([
      {
        code: 'invalid-configuration',
        message: expect.stringMatching(/"nope" of m\.db\.url \(from the properties.*is no URL/),
      },
    ]);
  });

  test('shows no secret', () => {
    const { message } = failureOf(() =>
      bound(schemaOf(url as never), { m: { db: { url: 'pg://db', token: 'hunter2' } } }),
    );

    expect([message.includes('m.db.token'), message.includes('hunter2')]).toEqual([true, false]);
  });

  test('fails a single value too', () => {
    expect(() => new Environment({ properties: { a: 'nope' } }).getProperty('a', url)).toThrow('is no URL');
  });
});

test('a schema that really is async is called so', () => {
  const schema = z.object({ a: z.string().refine(async () => true) });

  expect(() => bound(schema, { 'm.a': 'x' })).toThrow('The schema of Settings is async');
});

test('text that a schema wants as a list is a list of one', () => {
  const environment = new Environment({ properties: { a: 'x', b: '5' } });

  expect([
    environment.getProperty('a', z.array(z.string())),
    environment.getProperty('b', z.array(z.number())),
  ]).toEqual([['x'], [5]]);
});

// arktype is an ES module, which jest cannot load.
test("arktype's members, defaults, lists and morphs bind", () => {
  const script = `import(${JSON.stringify(`file://${require.resolve('arktype')}`)}).then(({ type }) => {
    const schema = type({
      port: 'number = 1', retries: 'number = 3', hosts: 'string[]', 'since?': 'Date',
      pool: { maxSize: 'number' }, nodes: type({ id: 'number' }).array(), 'url?': type('string').pipe((text) => new URL(text)),
    });
    const bind = (more) => {
      class Settings {}
      beanery.ConfigurationProperties('m', schema)(Settings);
      const env = { M_PORT: '25', M_HOSTS: 'a', M_POOL_MAX_SIZE: '2', M_NODES_0_ID: '7', ...more };
      try { return new beanery.AnnotationConfigApplicationContext(Settings, { env }).getBean(Settings); }
      catch (error) { return error.problems[0].message; }
    };
    console.log(JSON.stringify([bind({}), bind({ M_PORT: 'x' }), bind({ M_URL: 'nope' })]));
  });`;

  expect(outputOf(script)).toEqual([
    { port: 25, retries: 3, hosts: ['a'], pool: { maxSize: 2 }, nodes: [{ id: 7 }] },
    expect.stringContaining('"x" of m.port'),
    expect.stringMatching(/"nope" of m\.url.*Invalid URL/),
  ]);
});
