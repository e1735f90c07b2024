import { Service } from 'beanery';
import { Cacheable, CacheEvict, CacheManager, CachePut } from 'beanery/cache';
import { Transactional, TransactionManager } from 'beanery/tx';
import Keyv from 'keyv';
import { setImmediate as tick } from 'node:timers/promises';
import { gate, until } from '../../../test/support';
import { recordingAdapter } from '../../tx/test/support';
import { start } from './support';

const byId = { key: (id: string) => id };

/** A table with no isolation: a test undoes a rolled-back write itself. */
@Service()
class Users {
  readonly rows = new Map<string, unknown>([['ann', 'v1']]);
  loads = 0;
  /** Runs in the next load, after it has read its row. */
  duringLoad?: () => unknown;

  @Cacheable('users')
  async find(id: string) {
    const [row, during] = [this.rows.get(id), this.duringLoad];
    this.loads++;
    this.duringLoad = undefined;
    await during?.();
    return row;
  }

  @CachePut('users', byId)
  async save(id: string, row: unknown) {
    this.rows.set(id, row);
    return row;
  }

  @CacheEvict('users', byId)
  async update(id: string, row: unknown) {
    this.rows.set(id, row);
  }

  @CacheEvict('users', { allEntries: true })
  async updateAll(id: string, row: unknown) {
    this.rows.set(id, row);
  }

  @CacheEvict('users', byId)
  @Transactional({ propagation: 'REQUIRES_NEW' })
  async updateAlone(id: string, row: unknown) {
    this.rows.set(id, row);
  }

  /** Starts a load, and holds it once it has read its row. */
  async holdLoad(id: string) {
    const [started, end] = [gate(), gate()];
    this.duringLoad = () => (started.open(), end.opened);
    const result = this.find(id);
    await started.opened;
    return { finish: () => (end.open(), result) };
  }
}

const CHANGES = ['save', 'update', 'updateAll'] as const;
const failure = new Error('failed');
const fail = () => Promise.reject(failure);

describe.each([
  ['in memory', () => ({})],
  ['in a store', () => ({ store: new Keyv() })],
])('%s', (_, options) => {
  const startUsers = () => start(Users, options());

  test.each([undefined, null, 0, '', false])('%p is cached', async (row) => {
    const { bean } = startUsers();
    bean.rows.set('ann', row);

    expect([await bean.find('ann'), await bean.find('ann'), bean.loads]).toEqual([row, row, 1]);
  });

  test('concurrent misses make one call for each key', async () => {
    const { bean } = startUsers();
    const ids = ['ann', 'bob', 'ann', 'ann', 'bob'];

    expect(await Promise.all(ids.map((id) => bean.find(id)))).toEqual(['v1', undefined, 'v1', 'v1', undefined]);
    await Promise.all(ids.map((id) => bean.find(id)));
    expect(bean.loads).toBe(2);
  });

  test('a rejection reaches all who waited, and is not cached', async () => {
    const { bean } = startUsers();
    bean.duringLoad = fail;

    const results = await Promise.allSettled([bean.find('ann'), bean.find('ann')]);

    expect(results).toEqual(Array(2).fill({ status: 'rejected', reason: failure }));
    expect([await bean.find('ann'), bean.loads]).toEqual(['v1', 2]);
  });

  test('a method that calls itself with its own key does not wait for itself', async () => {
    const { bean } = startUsers();
    bean.duringLoad = () => tick().then(() => bean.find('ann'));

    expect([await bean.find('ann'), bean.loads]).toEqual(['v1', 2]);
  });

  test.each(CHANGES)('%s() during a load wins over it, and later callers do not wait for it', async (change) => {
    const { bean } = startUsers();
    const load = await bean.holdLoad('ann');

    await bean[change]('ann', 'v2');

    expect([await bean.find('ann'), await load.finish(), await bean.find('ann')]).toEqual(['v2', 'v1', 'v2']);
    expect(bean.loads).toBe(change === 'save' ? 1 : 2);
  });

  test.each(CHANGES)('%s() wins at whatever moment of a load it comes', async (change) => {
    for (let delay = 0; delay < 150; delay++) {
      const { bean } = startUsers();
      const load = bean.find('ann');
      for (let step = 0; step < delay; step++) await undefined;
      await bean[change]('ann', 'v2');

      expect([delay, await bean.find('ann')]).toEqual([delay, 'v2']);
      await load;
      expect([delay, await bean.find('ann')]).toEqual([delay, 'v2']);
    }
  });

  test('an eviction of another key leaves a load alone', async () => {
    const { bean } = startUsers();
    const load = await bean.holdLoad('ann');
    await bean.update('bob', 'v1');
    await load.finish();

    expect([await bean.find('ann'), bean.loads]).toEqual(['v1', 1]);
  });

  test('getCache gives the cache that the annotations use, and clear() no other', async () => {
    const { bean, context } = startUsers();
    const [users, roles] = ['users', 'users:roles'].map((name) => context.getBean(CacheManager).getCache(name));
    await Promise.all([users.put('ann', 'put'), roles.put('ann', 'admin')]);
    expect(await bean.find('ann')).toBe('put');

    await users.evict('ann');
    expect([await users.get('ann', () => 'got'), await bean.find('ann')]).toEqual(['got', 'got']);

    await users.clear();
    expect([await bean.find('ann'), await roles.get('ann', fail)]).toEqual(['v1', 'admin']);
  });

  test("an entry lasts for its annotation's ttl, or else its cache's, or else the manager's", async () => {
    @Service()
    class Clock {
      @Cacheable('a', { ttl: '${short}' }) async own() {
        return Date.now();
      }
      @Cacheable('b') async named() {
        return Date.now();
      }
      @Cacheable('c') async general() {
        return Date.now();
      }
    }
    const settings = { ...options(), ttl: '${long:1h}', caches: { a: { ttl: '1d' }, b: { ttl: 60_000 } } };
    const { bean } = start(Clock, settings, { properties: { short: '5s' } });
    jest.useFakeTimers({ now: 1000 });
    const seconds: number[][] = [];
    for (const second of [1, 5, 7, 62, 3602]) {
      jest.setSystemTime(second * 1000);
      seconds.push([await bean.own(), await bean.named(), await bean.general()].map((time) => time / 1000));
    }
    jest.useRealTimers();

    expect(seconds.map(String)).toEqual(['1,1,1', '1,1,1', '7,1,1', '62,62,1', '3602,3602,3602']);
  });

  describe('in a transaction', () => {
    test.each(CHANGES)('%s() waits for the commit, but the transaction reads no old entry', async (change) => {
      const { bean, transactions } = startUsers();
      const [changed, commit] = [gate(), gate()];
      await bean.find('ann');
      const seen: unknown[] = [];

      const transaction = transactions.run(async () => {
        transactions.afterCommit(async () => seen.push(await bean.find('ann')));
        await bean[change]('ann', 'v2');
        seen.push(await bean.find('ann'));
        changed.open();
        await commit.opened;
      });
      await changed.opened;
      expect(await bean.find('ann')).toBe('v1');
      commit.open();
      await transaction;

      expect([...seen, await bean.find('ann')]).toEqual(['v2', 'v2', 'v2']);
    });

    test.each(CHANGES)('a rollback drops %s()', async (change) => {
      const { bean, transactions } = startUsers();
      await bean.find('ann');

      const transaction = transactions.run(async () => {
        await bean[change]('ann', 'uncommitted');
        await bean.find('ann');
        throw failure;
      });

      await expect(transaction).rejects.toBe(failure);
      expect(await bean.find('ann')).toBe('v1');
    });

    test('a load is cached by the commit, and not before', async () => {
      const { bean, transactions } = startUsers();

      await transactions.run(async () => {
        await bean.find('ann');
        await transactions.run(() => bean.find('ann').then(fail), { propagation: 'REQUIRES_NEW' }).catch(() => {});
        expect(bean.loads).toBe(2);
      });

      expect([await bean.find('ann'), await transactions.run(() => bean.find('ann')), bean.loads]).toEqual([
        'v1',
        'v1',
        2,
      ]);
    });

    test('a load is not shared, in either direction', async () => {
      const { bean, transactions } = startUsers();
      const outside = await bean.holdLoad('ann');
      const commit = gate();
      const transaction = transactions.run(async () => {
        await Promise.all([bean.find('ann'), bean.find('bob')]);
        await commit.opened;
      });
      await until(() => bean.loads === 3);

      await bean.find('bob');

      expect(bean.loads).toBe(4);
      commit.open();
      await Promise.all([transaction, outside.finish()]);
    });

    test('a load that outlives a rollback is not cached', async () => {
      const { bean, transactions } = startUsers();
      let load!: { finish(): Promise<unknown> };
      bean.rows.set('ann', 'uncommitted');
      await transactions.run(async () => ((load = await bean.holdLoad('ann')), fail())).catch(() => {});
      bean.rows.set('ann', 'v1');

      expect([await load.finish(), await bean.find('ann')]).toEqual(['uncommitted', 'v1']);
    });

    test("someone else's eviction between a load and its commit wins", async () => {
      const { bean, transactions } = startUsers();

      await transactions.run(async () => {
        await bean.find('ann');
        await bean.updateAlone('ann', 'v2');
      });

      expect(await bean.find('ann')).toBe('v2');
    });

    test("a method with a transaction of its own evicts, whatever becomes of its caller's", async () => {
      const { bean, transactions } = startUsers();
      await bean.find('ann');

      await transactions.run(() => bean.updateAlone('ann', 'v2').then(fail)).catch(() => {});

      expect(await bean.find('ann')).toBe('v2');
    });

    test('a rolled-back NESTED call takes its puts and loads with it', async () => {
      const { bean, transactions } = startUsers();

      await transactions.run(async () => {
        await bean.save('ann', 'v2');
        const nested = async () => {
          await bean.save('ann', 'uncommitted');
          bean.rows.set('bob', 'uncommitted');
          await bean.find('bob');
          throw failure;
        };
        await transactions.run(nested, { propagation: 'NESTED' }).catch(() => {});
        await transactions.run(() => bean.save('eve', 'kept'), { propagation: 'NESTED' });
      });
      bean.rows.clear();

      expect(await Promise.all(['ann', 'bob', 'eve'].map((id) => bean.find(id)))).toEqual(['v2', undefined, 'kept']);
    });

    test('the last change to a key counts', async () => {
      const { bean, transactions } = startUsers();

      await transactions.run(async () => {
        await bean.save('bob', 'cleared');
        await bean.updateAll('ann', 'v2');
        await bean.save('ann', 'put');
        await bean.save('eve', 'evicted');
        await bean.update('eve', 'v2');
      });
      bean.rows.clear();

      expect(await Promise.all(['ann', 'bob', 'eve'].map((id) => bean.find(id)))).toEqual([
        'put',
        undefined,
        undefined,
      ]);
    });

    test("with two managers, neither one's commit lets a value in", async () => {
      const { bean, transactions } = startUsers();
      const other = new TransactionManager(recordingAdapter());

      const transaction = transactions.run(async () => {
        await other.run(() => bean.save('ann', 'uncommitted'));
        bean.rows.set('bob', 'uncommitted');
        await other.run(() => bean.find('bob'));
        throw failure;
      });

      await expect(transaction).rejects.toBe(failure);
      bean.rows.clear();
      expect([await bean.find('ann'), await bean.find('bob')]).toEqual([undefined, undefined]);
    });

    test('a load from a snapshot, which may be older than the last eviction, is not cached', async () => {
      const { bean, transactions } = startUsers();

      await transactions.run(() => bean.find('ann'), { isolation: 'REPEATABLE_READ' });
      await bean.find('ann');

      expect(bean.loads).toBe(2);
    });
  });
});
