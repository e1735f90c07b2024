import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { describeWithRedis, startRedis } from '../../../test/redis';
import { browser, launch } from './support';

function newUser() {
  const visit = browser();
  return async (service: { output: string }, action: string, name = '-') => {
    const { status, headers, body } = await visit(parseInt(service.output), `/${action}/${name}`);
    return { status, cookie: headers['set-cookie'], ...JSON.parse(body) };
  };
}

describe.each(['Express', 'Fastify'])('%s', (host) => {
  const startService = (env = {}) =>
    launch(process.execPath, [join(__dirname, 'fixtures/cart-service.js')], /^\d+\n/, {
      env: { FRAMEWORK: host, ...env },
    });

  describe.each(['before', 'after'])('with the scope installed %s the session middleware', (order) => {
    let service: Awaited<ReturnType<typeof launch>>;
    beforeAll(async () => (service = await startService(order === 'before' ? { SCOPE_FIRST: '1' } : {})));
    afterAll(() => service[Symbol.asyncDispose]());

    test('a bean keeps its state for its own session', async () => {
      const [ann, bob] = [newUser(), newUser()];
      const { id } = (await ann(service, 'show')).result;

      // Often enough for the container to compile the bean's creation.
      for (let round = 0; round < 150; round++)
        await Promise.all([ann(service, 'add', 'tea'), bob(service, 'add', 'jam')]);

      expect((await ann(service, 'show')).result).toEqual({ id, items: { tea: 150 }, owner: 'nobody' });
      expect((await bob(service, 'show')).result.items).toEqual({ jam: 150 });
    });

    test('a request that uses no session bean starts no session', async () => {
      expect(await newUser()(service, 'ping')).toEqual({ status: 200, cookie: undefined, result: 'pong' });
    });

    test('state that cannot be saved fails the request, names the field and leaves the session as it was', async () => {
      const ann = newUser();
      await ann(service, 'add', 'tea');

      expect(await ann(service, 'spoil')).toMatchObject({
        status: 500,
        message: expect.stringContaining(
          `'cart' cannot be saved in the session: its field "items[1][1]" holds an instance of URL.`,
        ),
      });
      expect((await ann(service, 'show')).result.items).toEqual({ tea: 1 });
    });

    test('a regenerated session gets what the request changed and nothing else', async () => {
      const ann = newUser();
      await ann(service, 'add', 'tea');

      await ann(service, 'login', 'ann');
      expect((await ann(service, 'show')).result).toEqual({ id: expect.any(String), owner: 'ann', items: {} });
      await ann(service, 'login', 'nobody');
      expect((await ann(service, 'show')).result.owner).toBe('nobody');
    });

    test('regenerating starts a bean anew at once, so what is then assigned is kept even if it is as before', async () => {
      const ann = newUser();
      await ann(service, 'login', 'ann');
      await ann(service, 'add', 'tea');

      expect((await ann(service, 'relogin', 'ann')).result).toEqual({
        id: expect.any(String),
        owner: 'nobody',
        items: {},
      });
      expect((await ann(service, 'show')).result).toMatchObject({ owner: 'ann', items: { tea: 1 } });
    });

    test('session.save() stores the state at once', async () => {
      expect(await newUser()(service, 'save', 'ann')).toMatchObject({ status: 200, result: 'ann' });
    });

    test('destroying the session forgets the state', async () => {
      const ann = newUser();
      await ann(service, 'add', 'tea');

      expect((await ann(service, 'forget')).status).toBe(200);
      expect((await ann(service, 'show')).result.items).toEqual({});
    });
  });

  describeWithRedis('sessions in two processes', () => {
    test('two processes share their session beans through Redis, and a third takes over from them', async () => {
      await using redis = await startRedis();
      const REDIS_PORT = String(redis.port);
      const users = Array.from({ length: 20 }, newUser);
      {
        await using first = await startService({ REDIS_PORT });
        await using second = await startService({ REDIS_PORT });
        await Promise.all(
          users.map(async (user, index) => {
            for (const service of [first, second, first, second]) await user(service, 'add', `item${index}`);
          }),
        );
      }
      await using third = await startService({ REDIS_PORT });

      const carts = await Promise.all(users.map((user) => user(third, 'show')));

      expect(carts.map(({ result }) => result.items)).toEqual(users.map((_, index) => ({ [`item${index}`]: 4 })));
    });
  });
});

test('beanery/web loads neither Express nor Fastify', () => {
  const script = `require('./dist/web'); console.log(Object.keys(require.cache).join('\\n'))`;
  const loaded = execFileSync(process.execPath, ['-e', script], { cwd: join(__dirname, '../../..'), encoding: 'utf8' });

  expect(loaded).toMatch(/bundles.web\.js/);
  expect(loaded).not.toMatch(/node_modules.(express|@?fastify)/);
});
