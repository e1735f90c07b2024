import KeyvRedis from '@keyv/redis';
import { Service } from 'beanery';
import { Cacheable, CacheEvict, CacheException, CachePut } from 'beanery/cache';
import Keyv from 'keyv';
import { execFileSync, fork } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { describeWithRedis, startRedis, type Redis } from '../../../test/redis';
import { until } from '../../../test/support';
import { start } from './support';

@Service()
class Counter {
  calls = 0;

  @Cacheable('counts', { ttl: '1h' })
  async get(_key: string) {
    return ++this.calls;
  }
  @CachePut('counts')
  async put(_key: string) {
    return ++this.calls;
  }
  @CacheEvict('counts')
  async evict(_key: string) {}
  @CacheEvict('counts', { allEntries: true })
  async clear() {}

  /** Whether a second call is answered from the cache. */
  async isCaching() {
    return (await this.get('probe')) === (await this.get('probe'));
  }
}

async function expectChangesToFail(counter: Counter) {
  const results = await Promise.allSettled([counter.put('a'), counter.evict('a'), counter.clear()]);
  const reason = expect.objectContaining({ problems: [expect.objectContaining({ code: 'cache-store-failed' })] });
  expect(results).toEqual(Array(3).fill({ status: 'rejected', reason }));
}

/** A Keyv over a Map. While it has a `fault`, each request ends as that function does. */
function faultyStore(options = {}) {
  const entries = new Map<string, unknown>();
  const state = { fault: undefined as (() => Promise<never>) | undefined, requests: 0 };
  const request = (name: 'get' | 'set' | 'delete' | 'clear') => async (key: string, value: unknown) => {
    state.requests++;
    return state.fault === undefined ? entries[name](key, value) : state.fault();
  };
  const adapter = { get: request('get'), set: request('set'), delete: request('delete'), clear: request('clear') };
  return Object.assign(state, { store: new Keyv({ store: adapter, ...options }) });
}

test.each([{}, { throwOnErrors: true }])('a failing store is logged once and bypassed, with %p', async (options) => {
  const faulty = faultyStore(options);
  const { bean, logged } = start(Counter, { store: faulty.store });
  await bean.get('a');
  faulty.fault = () => Promise.reject(new Error('refused'));

  expect([await bean.get('a'), await bean.get('a')]).toEqual([2, 3]);
  expect(logged).toEqual(["The store of the cache 'counts' failed, and is bypassed. Error: refused"]);
  await expectChangesToFail(bean);
  await expect(bean.evict('a')).rejects.toBeInstanceOf(CacheException);

  faulty.fault = undefined;
  expect(await bean.get('a')).toBe(1);
});

test('a store that never answers delays one read, and is tried again later', async () => {
  const faulty = faultyStore();
  const { bean, logged } = start(Counter, { store: faulty.store, timeout: 100 });
  faulty.fault = () => new Promise(() => {});

  expect(await Promise.all([bean.get('a'), bean.get('a')])).toEqual([1, 1]);
  const { requests } = faulty;
  expect([await bean.get('a'), faulty.requests]).toEqual([2, requests]);
  expect(logged).toEqual([expect.stringContaining('no answer came in 100 ms')]);
  await expectChangesToFail(bean);

  faulty.fault = undefined;
  await until(() => bean.isCaching());
});

test('an eviction that fails after the commit is logged, and the call succeeds', async () => {
  const faulty = faultyStore();
  const { bean, transactions, logged } = start(Counter, { store: faulty.store });
  faulty.fault = () => Promise.reject(new Error('refused'));

  await transactions.run(() => bean.evict('a'));

  expect(logged).toEqual([expect.stringContaining("failed to evict an entry of the cache 'counts'")]);
});

test('it works with Keyv 6', () => {
  // Keyv 6 is loaded outside jest, which cannot run its dependencies.
  const script = `
    const { Keyv } = require('keyv-6');
    const { CacheManager } = require('../../../dist/cache');
    const entries = new Map();
    const cache = new CacheManager({ store: new Keyv(entries) }).getCache('a');
    (async () => {
      const seen = [await cache.get(1, () => 1n), await cache.get(1, () => 2n)];
      await cache.clear();
      seen.push(await cache.get(1, () => 3n));
      entries.delete = () => { throw new Error('refused'); };
      console.log(...seen, await cache.evict(1).catch((error) => error.cause.message));
    })();`;

  expect(execFileSync(process.execPath, ['-e', script], { cwd: __dirname, encoding: 'utf8' })).toBe(
    '1n 1n 3n refused\n',
  );
});

describeWithRedis('a cache in Redis', () => {
  let redis: Redis;
  beforeAll(async () => (redis = await startRedis()));
  afterAll(() => redis[Symbol.asyncDispose]());

  function connect({ url }: Redis) {
    const adapter = new KeyvRedis(url);
    return { adapter, store: new Keyv(adapter), [Symbol.asyncDispose]: () => adapter.disconnect(true) };
  }

  function startProcess(NAME: string) {
    const child = fork(join(__dirname, 'fixtures/price-service.js'), { env: { NAME, REDIS_URL: redis.url } });
    const exited = once(child, 'exit');
    const call = async (...message: unknown[]): Promise<string> => {
      child.send(message);
      const died = exited.then(() => Promise.reject(new Error(`${NAME} has exited.`)));
      return (await Promise.race([once(child, 'message'), died]))[0].result;
    };
    return { call, [Symbol.asyncDispose]: async () => void (child.kill(), await exited) };
  }

  test("two processes share entries and evictions, and one's eviction wins over the other's load", async () => {
    await using ann = startProcess('ann');
    await using bob = startProcess('bob');
    await ann.call('find', 'tea');
    expect(await bob.call('find', 'tea')).toBe(
      "{ item: 'tea', by: 'ann', at: 1970-01-01T00:00:00.000Z, tiers: Map(1) { 10 => 95n } }",
    );

    for (const change of ['change', 'changeAll']) {
      await bob.call(change, 'tea');
      expect(await ann.call('find', 'tea', true)).toBe('holding');
      await bob.call(change, 'tea');
      expect(await ann.call('release')).toContain("by: 'ann'");

      expect(await bob.call('find', 'tea')).toContain("by: 'bob'");
      expect(await ann.call('find', 'tea')).toContain("by: 'bob'");
    }
  });

  test('Redis expires the entries, and allEntries touches nothing but its own cache', async () => {
    await using connection = connect(redis);
    const { store, adapter } = connection;
    const client = await adapter.getClient();
    await Promise.all([store.set('mine', 1), client.set('theirs', '2')]);
    const { bean } = start(Counter, { store, timeout: '1m' });
    await bean.get('a');
    const keys: string[] = await (client as any).keys('*counts*');
    const hours = await Promise.all(
      keys.sort().map(async (key) => Math.ceil(Math.max(await client.ttl(key), 0) / 3600)),
    );

    await bean.clear();

    expect(hours).toEqual([1, 0]);
    expect([await bean.get('a'), await store.get('mine'), await client.get('theirs')]).toEqual([2, 1, '2']);
  });

  test('a server that is frozen, and then killed, is bypassed until it is back', async () => {
    await using server = await startRedis();
    await using connection = connect(server);
    const { bean, logged } = start(Counter, { store: connection.store, timeout: 100 });
    let replacement: Redis | undefined;
    const outages = [
      { begin: () => server.signal('SIGSTOP'), end: () => server.signal('SIGCONT') },
      { begin: () => server.stop('SIGKILL'), end: async () => (replacement = await startRedis(server.port)) },
    ];
    try {
      await until(() => bean.isCaching());
      for (const { begin, end } of outages) {
        logged.length = 0;
        await begin();
        await until(async () => !(await bean.isCaching()));
        expect(logged).toEqual([expect.stringContaining('is bypassed')]);
        await expectChangesToFail(bean);
        await end();
        await until(() => bean.isCaching());
      }
    } finally {
      await replacement?.stop('SIGKILL');
    }
  });
});
