import { Component, ConfigurationProperties, Typed, Value } from 'beanery';
import { z } from 'zod';
import { start } from './support';

describe('@Value without a placeholder', () => {
  @Component()
  class Client {
    @Value('db.host') host!: string;
    @Value('example.com') domain!: string;
    @Value("#{'db.host'}") keyName!: string;
    @Value('mode') word!: string;

    constructor(@Value('db.user') readonly user: string) {}
  }

  test('gives a warning while that dotted key is set', () => {
    const { context } = start({ properties: { 'db.host': 'a', mode: 'b' }, env: { DB_USER: 'c' } }, Client);

    expect(context.getBean(Client)).toMatchObject({ host: 'db.host', keyName: 'db.host' });
    expect(
      context
        .describe()
        .warnings.map(({ code, message }) => `${code} ${message}`)
        .sort(),
    ).toEqual([
      expect.stringMatching(/^missing-placeholder Client\.host: @Value\('db\.host'\)/),
      expect.stringMatching(/^missing-placeholder Client: .*environment variable DB_USER/),
    ]);
  });

  test('is plain text otherwise', () => {
    expect(start({}, Client).warnings).toEqual([]);
  });
});

test('a bound field that ends up undefined gives a hint, unless that is declared to be meant', () => {
  @ConfigurationProperties('db', z.looseObject({ described: z.string().optional() }))
  class Db {
    @Typed(String) forgotten?: string;
    @Typed(String) given?: string;
    @Typed(String) described?: string;
    nullable: string | null = null;
    pool = { size: 1, name: undefined };

    set writeOnly(_: string) {}
  }

  const { context } = start({ properties: { db: { given: 'x', pool: { size: 2 } } }, strict: true }, Db);

  expect(
    context
      .describe()
      .hints.map(({ code, message }) => `${code} ${message.split(' ')[0]}`)
      .sort(),
  ).toEqual(['undefined-field Db.forgotten', 'undefined-field Db.pool.name']);
});
