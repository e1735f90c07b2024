import {
  AnnotationConfigApplicationContext,
  Component,
  ConfigurationProperties,
  Duration,
  PostConstruct,
  Properties,
  Typed,
  Value,
  type Class,
} from 'beanery';
import { z } from 'zod';
import { failureOf, start, type Setup } from './support';

class Replica {
  host = 'localhost';
  port = 5432;
}

@ConfigurationProperties('db')
class Db {
  host = 'localhost';
  poolSize = 10;
  ssl = true;
  @Typed(Duration) timeout = 1000;
  user?: string;
  @Typed(String) schema?: string;
  retry = { times: 3, jitter: false };
  primary = new Replica();
  @Typed([Replica]) replicas: Replica[] = [];
  ports = [1];
  tags = new Set<string>();
  weights = new Map([['default', 1]]);
  levels = new Map<string, string>();
  extras: Record<string, unknown> = {};
  @Typed(Properties) driver: Properties = { a: 'default' };
}

const bound = <T>(type: Class<T>, setup: Setup): T => start(setup, type).context.getBean(type);
const yaml = (...lines: string[]): Setup['files'] => ({ 'app.yml': ['db:', ...lines].join('\n  ') });

test('a JSON list in a variable is a fault that names it, with a schema too', () => {
  @ConfigurationProperties('app', z.object({ hosts: z.array(z.string()) }))
  class Listed {}
  @ConfigurationProperties('app', z.object({ hosts: z.union([z.number(), z.array(z.string())]) }))
  class Either {}

  const { problems } = failureOf(() => start({ env: { APP_HOSTS: '["a","b"]' } }, Listed, Either));

  expect(problems.map(({ message }) => message.includes('variable APP_HOSTS'))).toEqual([true, true]);
});

test('with nothing set, the initial values stay', () => {
  expect(bound(Db, {})).toEqual(new Db());
});

test('fields, nested objects, lists and maps bind by the types of their initial values', () => {
  const { context, warnings } = start(
    {
      files: yaml(
        'host: 007',
        'pool-size: 20',
        'ssl: no',
        'timeout: 5s',
        'user: app-${db.host}',
        'schema: ${db.host}',
        'retry: { times: 5 }',
        'primary: { port: 1 }',
        'replicas: [{ host: a }, { port: 2 }]',
        'ports: [80, 443]',
        'tags: a, b',
        'weights: { eu.west: 2 }',
        'levels: { com.shop: debug }',
        'extras: { a: { b: [c] }, example.com: d }',
        'driver: { b: { c: 1 } }',
      ),
    },
    Db,
  );

  expect({ ...context.getBean(Db) }).toStrictEqual({
    host: '007',
    poolSize: 20,
    ssl: false,
    timeout: 5000,
    user: 'app-007',
    schema: '007',
    retry: { times: 5, jitter: false },
    primary: Object.assign(new Replica(), { port: 1 }),
    replicas: [{ host: 'a' }, { port: 2 }].map((values) => Object.assign(new Replica(), values)),
    ports: [80, 443],
    tags: new Set(['a', 'b']),
    weights: new Map(Object.entries({ default: 1, 'eu.west': 2 })),
    levels: new Map([['com.shop', 'debug']]),
    extras: { a: { b: ['c'] }, 'example.com': 'd' },
    driver: { a: 'default', 'b.c': '1' },
  });
  expect(warnings).toEqual([]);
});

test('variables reach every depth, and merge with the keys of files', () => {
  const env = {
    ...{ DB_POOLSIZE: '2', DB_SSL: '', DB_RETRY_JITTER: 'on', DB_REPLICAS_0_PORT: '3', DB_PORTS: '4,5' },
    ...{ DB_WEIGHTS_US_EAST: '6', DB_WEIGHTS_ASIA: '7' },
  };

  expect(bound(Db, { env, files: yaml('pool-size: 1', 'weights: { us-east: 1 }') })).toMatchObject({
    poolSize: 2,
    ssl: true,
    retry: { times: 3, jitter: true },
    replicas: [{ host: 'localhost', port: 3 }],
    ports: [4, 5],
    weights: new Map(Object.entries({ default: 1, 'us-east': 6, asia: 7 })),
  });
});

test('flat keys stay whole in a Map and nest in an object', () => {
  const lines = ['levels.com=info', 'levels.com.shop=debug', 'extras.a.b=c', 'extras[x.y]=z', 'replicas[0].host=r'];
  const db = bound(Db, { files: { 'app.properties': lines.map((line) => `db.${line}`).join('\n') } });

  expect(Object.fromEntries(db.levels)).toEqual({ com: 'info', 'com.shop': 'debug' });
  expect(db.extras).toEqual({ a: { b: 'c' }, 'x.y': 'z' });
  expect(db.replicas).toEqual([{ host: 'r', port: 5432 }]);
});

test('all faults come in one error, each with its field, key and origin, and validate() finds them', () => {
  const context = new AnnotationConfigApplicationContext({
    env: { DB_SSL: 'maybe' },
    args: ['--db.pool-size=many', '--db.retry=5', '--db.replicas[0].port=x', '--db.ports[1]=2'],
  });
  context.register(Db);

  expect(context.validate().map(({ message }) => message)).toEqual([
    expect.stringContaining('Db.poolSize: The value "many" of db.poolSize (from argument --db.pool-size)'),
    expect.stringContaining('Db.ssl: The value "maybe" of db.ssl (from environment variable DB_SSL)'),
    expect.stringContaining('Db.retry: The value "5" of db.retry'),
    expect.stringContaining('Db.replicas[0].port: The value "x"'),
    expect.stringContaining('Db.ports: The list db.ports in args has no element [0]'),
  ]);
});

describe('warnings', () => {
  test('an unknown key in a file is one, with its line and the nearest name', () => {
    const files = yaml('hots: a', 'retry: { tims: 1 }', 'replicas: [{ prot: 1 }]', 'primary:');

    expect(start({ files, env: { DB_OTHER: 'x' } }, Db).warnings).toEqual([
      expect.stringMatching(/db\.hots matches no field.*app\.yml:2.*write db\.host/s),
      expect.stringContaining('write db.retry.times'),
      expect.stringContaining('write db.replicas[0].port'),
    ]);
    expect(start({ files: { '.env': 'DB_HOTS=a\nDB_POOL_SIZE=1' } }, Db).warnings).toEqual([
      expect.stringContaining('write DB_HOST'),
    ]);
  });

  test('a value in place of all the keys is one', () => {
    expect(start({ files: yaml('host:a', 'ssl:no') }, Db).warnings).toEqual([
      expect.stringMatching(/db has a value where Db expects keys.*app\.yml:1.*space after each colon/s),
    ]);
  });

  test('a key that another class or a @Value reads is not, nor is a replaced list', () => {
    @ConfigurationProperties('db.cache')
    class Cache {
      size = 1;
    }
    @Component()
    class Reader {
      @Value('${db.label}') label!: string;
    }
    const files = yaml('cache.size: 2', 'label: x', 'ports: [1, 2]');

    expect(start({ files, env: { DB_PORTS: '3' } }, Db, Cache, Reader).warnings).toEqual([]);
  });

  test('a number in a field with no type is one, and stays text', () => {
    const { context, warnings } = start({ files: yaml('user: 42') }, Db);

    expect(context.getBean(Db).user).toBe('42');
    expect(warnings).toEqual([expect.stringContaining('Db.user has no type')]);
  });
});

test('binding comes before init methods, calls setters, and leaves a shared default alone', () => {
  const shared = Object.freeze({ a: 1 });
  @ConfigurationProperties('app')
  @Component('settings')
  class Settings {
    nested = shared;
    #seen: unknown[] = [];

    set name(name: string) {
      if (name === 'hunter2') throw new Error(`${name} is taken`);
      this.#seen.push(name);
    }

    @PostConstruct()
    init(): void {
      this.#seen.push(this.nested.a);
    }

    seen(): unknown[] {
      return this.#seen;
    }
  }

  const { context } = start({ properties: { app: { name: 'x', nested: { a: 2 } } } }, Settings);
  expect(context.getBean('settings', Settings).seen()).toEqual(['x', 2]);
  expect(() => bound(Settings, { env: { APP_NAME: 'hunter2' } })).toThrow('APP_NAME) was refused: ... is taken');
});

test('keys such as __proto__ pollute nothing', () => {
  const keys = ['__proto__', 'constructor.prototype', 'extras.__proto__', 'retry.__proto__', 'primary.__proto__'];
  const db = bound(Db, { args: keys.map((key) => `--db.${key}.polluted=1`) });

  expect([{}, db, db.extras, db.retry, db.primary].filter((object) => 'polluted' in object)).toEqual([]);
});

describe('a schema', () => {
  const schema = z.object({
    host: z.string().transform((host) => host.toLowerCase()),
    port: z.number().max(65_535),
    password: z.string().min(10).optional(),
    mode: z.enum(['plain', 'tls']).default('plain'),
    pool: z.object({ maxSize: z.number().default(1), warm: z.boolean() }).optional(),
    retries: z.array(z.number()).default([]),
    backup: z.object({ host: z.string(), port: z.number() }),
  });
  @ConfigurationProperties('mail', schema)
  class Mail {
    declare host: string;
    port!: number;
    backup = new Replica();
  }

  test('gives fields their types, defaults and transforms', () => {
    const env = { MAIL_HOST: 'MX', MAIL_PORT: '25', MAIL_POOL_WARM: 'true', MAIL_RETRIES: '5' };
    const { context, warnings } = start({ env, files: { 'app.yml': 'mail.pool.max-size: 2' } }, Mail);

    expect({ ...context.getBean(Mail) }).toStrictEqual({
      ...{ host: 'mx', port: 25, mode: 'plain', pool: { maxSize: 2, warm: true }, retries: [5] },
      backup: new Replica(),
    });
    expect(warnings).toEqual([]);
  });

  test('reports every issue with its key and origin, and shows no secret', () => {
    const { problems, message } = failureOf(() =>
      bound(Mail, { env: { MAIL_PORT: '70000', MAIL_PASSWORD: 'hunter2' } }),
    );

    expect(problems.map((problem) => problem.message)).toEqual([
      expect.stringContaining('Mail.host: No value is set for mail.host'),
      expect.stringMatching(/"70000" of mail\.port \(from environment variable MAIL_PORT\) is invalid.*65535/),
      expect.stringContaining('****** of mail.password'),
    ]);
    expect(message).not.toContain('hunter2');
  });

  test('that is async is an error', () => {
    @ConfigurationProperties('a', z.object({}).refine(async () => true))
    class Slow {}

    expect(() => bound(Slow, {})).toThrow('The schema of Slow is async');
  });
});

test.each([
  ['app.properties', (index: number) => `db.weights.k${index}=${index}`],
  ['.env', (index: number) => `DB_WEIGHTS_K${index}=${index}`],
])('100,000 keys of %s bind', (name, line) => {
  const text = Array.from({ length: 100_000 }, (_, index) => line(index)).join('\n');
  const { weights } = bound(Db, { files: { [name]: text } });

  expect([weights.size, weights.get('k99999')]).toEqual([100_001, 99_999]);
});

describe('a flood of faults', () => {
  @ConfigurationProperties('quota')
  class Quotas {
    users = new Map([['root', 1]]);
  }
  const usersWith = (count: number, value: string) =>
    Object.fromEntries(Array.from({ length: count }, (_, index) => [`quota.users.u${index}`, value]));

  test('is printed up to the fiftieth and counted from there, with every problem kept', () => {
    const properties = { ...usersWith(2000, 'many'), 'quota.users.last': '${absent}' };
    const { message, problems } = failureOf(() => start({ properties }, Quotas));

    expect(problems).toHaveLength(2001);
    expect(message).toMatch(/^2001 problems\n/);
    expect(message.match(/^\d+\. \[/gm)).toHaveLength(50);
    expect(message).toContain('... and 1951 more (1950 conversion-failed, 1 unresolved-placeholder).');
  });

  test('ends with the first value that takes the whole object past the limit on expansion', () => {
    const properties = { ...usersWith(2000, '${one}'), one: '1'.padEnd(1_000_000) };

    expect(failureOf(() => start({ properties }, Quotas)).problems).toMatchObject([{ code: 'limit-exceeded' }]);
  });
});

describe('mistakes that would pass unnoticed', () => {
  test('a misspelt flag is a warning', () => {
    expect(start({ args: ['--db.hots=a', '--db.pool-size=1', '--verbose'] }, Db).warnings).toEqual([
      expect.stringMatching(/db\.hots matches no field.*argument --db\.hots.*write db\.host/s),
    ]);
  });

  test('keys that a variable replaces whole are no mistake', () => {
    @ConfigurationProperties('log')
    class Log {
      levels = new Map<string, string>();
    }

    expect(
      start({ files: { 'app.yml': 'log.levels.web: info' }, env: { LOG_LEVELS: 'db=warn' } }, Log).warnings,
    ).toEqual([]);
  });

  test('a value of the wrong shape is not taken for a misspelt key', () => {
    const files = { 'app.yml': 'db:\n  host: { name: a }\n  retry: [1]\n  replicas: { host: a }' };

    expect(start({ files }, Db).warnings).toEqual([
      expect.stringContaining('the field for db.host in Db does not take keys below it'),
      expect.stringContaining('the field for db.retry in Db does not take a list'),
      expect.stringContaining('the field for db.replicas in Db does not take keys below it'),
    ]);
  });
});

describe('a class that leaves its fields to the schema', () => {
  const [kind, size] = [z.object({ kind: z.literal('s3') }), z.object({ size: z.number() })];
  const bound = (schema: z.ZodType): object => {
    @ConfigurationProperties('store', schema)
    class Store {}
    return { ...start({ properties: { store: { kind: 's3', size: 3 } } }, Store).context.getBean(Store) };
  };

  test.each([
    ['a transform', kind.extend(size.shape).transform((store) => store)],
    ['a union', z.discriminatedUnion('kind', [kind.extend(size.shape), z.object({ kind: z.literal('disk') })])],
    ['an intersection', kind.and(size)],
  ])('gets them from %s', (_, schema) => {
    expect(bound(schema)).toEqual({ kind: 's3', size: 3 });
  });

  test('is told to declare them when the schema does not show them', () => {
    expect(() => bound(z.lazy(() => size))).toThrow('store.size is set, but there is no such field');
  });
});
