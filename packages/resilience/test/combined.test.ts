import { AnnotationConfigApplicationContext, composeAnnotations, runDetached, Service, type Class } from 'beanery';
import { Cacheable, CacheEvict, CacheException, CachePut } from 'beanery/cache';
import { Observed } from 'beanery/observation';
import { ConcurrencyLimit, Retryable } from 'beanery/resilience';
import { Async } from 'beanery/scheduling';
import { pgAdapter, Transactional, TransactionManager, type PgClient, type TransactionAdapter } from 'beanery/tx';
import fc from 'fast-check';
import Keyv from 'keyv';
import { setImmediate as tick } from 'node:timers/promises';
import { Pool } from 'pg';
import { describeWithPostgres, startPostgres, type Postgres } from '../../../test/postgres';
import { gate, recordingLogger, until } from '../../../test/support';
import { start } from '../../cache/test/support';
import { startSdk } from '../../observation/test/telemetry';
import { recordingAdapter } from '../../tx/test/support';

function startOn<T>(adapter: TransactionAdapter<unknown>, type: Class<T>) {
  const context = new AnnotationConfigApplicationContext({ logger: recordingLogger() });
  context.registerSingleton('transactions', new TransactionManager(adapter));
  context.register(type);
  context.refresh();
  return context.getBean(type);
}

const ALL = [Async(), Observed(), Retryable({ delay: 0 }), ConcurrencyLimit(1), Cacheable('reports'), Transactional()];
const ORDERS = [
  ALL,
  ALL.toReversed(),
  ...fc.sample(fc.shuffledSubarray(ALL, { minLength: 6 }), { seed: 14, numRuns: 4 }),
];

test.each(ORDERS.map((order) => [order]))('all six nest in one order, however they are written (%#)', async (order) => {
  const All = composeAnnotations(...order);
  @Service()
  class Reports {
    readonly log: string[] = [];
    readonly mayEnd = gate();
    @All
    async build(name: string) {
      this.log.push(name);
      await this.mayEnd.opened;
      if (this.log.length === 1) throw new Error('first');
      return name;
    }
  }
  using sdk = startSdk();
  const { bean, context, transactions, statements, logged } = start(Reports);
  sdk.forgetSpans();

  // The caller does not wait, and its transaction is not joined.
  expect(await transactions.run(() => Promise.all([bean.build('a'), bean.build('b')]))).toEqual([undefined, undefined]);
  await until(() => bean.log.length === 1);
  bean.mayEnd.open();
  await until(() => sdk.spans().length >= 2);
  // A hit opens no transaction.
  await bean.build('a');
  await context.close();

  // The failed attempt gave its place up, so "b" went before the retry. Transactions never overlapped.
  expect(bean.log).toEqual(['a', 'b', 'a']);
  expect(statements.join()).toBe('1: BEGIN,1: COMMIT,2: BEGIN,2: ROLLBACK,3: BEGIN,3: COMMIT,4: BEGIN,4: COMMIT');
  // There is one span for each call, not for each attempt, and none has failed.
  expect(sdk.spans().map(({ events }) => events)).toEqual([[], [], []]);
  expect(logged).toEqual([]);
});

test('the limit is outside the cache, so a hit waits its turn too', async () => {
  @Service()
  class Pages {
    @Cacheable('pages') @ConcurrencyLimit(1, { maxWaiting: 0 }) async get(_path: string) {
      await tick();
    }
  }
  const { bean } = start(Pages);
  await bean.get('/cached');

  await Promise.all([bean.get('/other'), expect(bean.get('/cached')).rejects.toThrow('invocation-rejected')]);
});

test('callers who share a failed load share its retry', async () => {
  @Service()
  class Rates {
    calls = 0;
    @Retryable({ delay: 1 }) @Cacheable('rates') async get() {
      const call = ++this.calls;
      await tick();
      if (call === 1) throw new Error('first');
      return call;
    }
  }
  const { bean } = start(Rates);

  expect(await Promise.all([bean.get(), bean.get(), bean.get()])).toEqual([2, 2, 2]);
});

test('an eviction that fails is not retried: it is logged after a commit, and otherwise reaches the caller', async () => {
  @Service()
  class Payments {
    calls = 0;
    @Retryable({ delay: 0 }) @CacheEvict('balances') @Transactional() async pay() {
      this.calls++;
    }
    @Retryable({ delay: 0 }) @CacheEvict('balances') async payByPost() {
      this.calls++;
    }
  }
  const entries = Object.assign(new Map(), { delete: () => Promise.reject(new Error('refused')) });
  const { bean, statements, logged } = start(Payments, { store: new Keyv(entries) });

  await bean.pay();
  await expect(bean.payByPost()).rejects.toBeInstanceOf(CacheException);

  expect([bean.calls, statements]).toEqual([2, ['1: BEGIN', '1: COMMIT']]);
  expect(logged).toEqual([expect.stringContaining('cache-store-failed')]);
});

describe('on a method that begins its own transaction', () => {
  const oneKey = { key: () => 'stock' };

  @Service()
  @Transactional()
  class Stock {
    count = 1;
    constructor(readonly transactions: TransactionManager) {}

    @Cacheable('stock', oneKey) async read(action?: () => unknown) {
      return action?.() ?? this.count;
    }
    @CachePut('stock', oneKey) async put(action: () => unknown) {
      return action();
    }
    @CacheEvict('stock', oneKey) async evict(action: () => unknown) {
      return action();
    }
    @CacheEvict('stock', { ...oneKey, beforeInvocation: true }) async evictFirst(action: () => unknown) {
      return action();
    }
  }

  test.each(['read', 'put'] as const)(
    'a result of %s() that setRollbackOnly() has undone is not kept',
    async (method) => {
      const { bean, transactions } = start(Stock);

      expect(await bean[method](() => (transactions.setRollbackOnly(), 'dry run'))).toBe('dry run');
      expect(await bean.read()).toBe(1);
    },
  );

  test.each(['put', 'evict', 'evictFirst'] as const)(
    '%s() takes effect before the callbacks of the commit',
    async (method) => {
      const { bean, transactions } = start(Stock);
      const seen: unknown[] = [];

      await bean[method](async () => {
        seen.push(await runDetached(() => bean.read()));
        transactions.afterCommit(async () => seen.push(await bean.read()));
        return ++bean.count;
      });

      expect(seen).toEqual([1, 2]);
    },
  );

  test('a result that cannot be stored rolls the transaction back', async () => {
    const { bean, statements } = start(Stock, { copies: true });

    await expect(bean.put(() => Symbol())).rejects.toThrow('uncacheable-value');
    expect(statements).toEqual(['1: BEGIN', '1: ROLLBACK']);
  });
});

describe('when the commit fails', () => {
  function startWithFailingCommit(error: Error) {
    const adapter = recordingAdapter();
    const failures: Error[] = [];
    @Service()
    class Accounts {
      version = 0;
      @Cacheable('accounts') async read() {
        return this.version;
      }
      @Retryable({ delay: 0 }) @CachePut('accounts') @Transactional() async write() {
        return ++this.version;
      }
      @Transactional() async writeInside() {
        await this.write();
      }
    }
    const commit = async () => (failures.push(error) === 1 ? Promise.reject(error) : undefined);
    return startOn(
      { ...adapter, begin: async (settings) => ({ ...(await adapter.begin(settings)), commit }) },
      Accounts,
    );
  }

  test('with a refusal, the call is retried, and only the committed value is cached', async () => {
    const accounts = startWithFailingCommit(Object.assign(new Error('could not serialize'), { code: '40001' }));

    expect([await accounts.write(), await accounts.read()]).toEqual([2, 2]);
  });

  test.each(['write', 'writeInside'] as const)(
    'with a lost connection, %s() may have committed: it is not retried, and the old entry goes',
    async (method) => {
      const lost = new Error('connection lost');
      const accounts = startWithFailingCommit(lost);
      await accounts.read();

      await expect(accounts[method]()).rejects.toBe(lost);
      expect([accounts.version, await accounts.read()]).toEqual([1, 1]);
    },
  );
});

describeWithPostgres('on PostgreSQL', () => {
  let postgres: Postgres;
  let pool: Pool;
  beforeAll(async () => {
    postgres = await startPostgres();
    pool = new Pool({ connectionString: postgres.url, max: 8, options: '-c deadlock_timeout=20ms' });
  });
  afterAll(async () => {
    // end() does not wait for the sockets to close, so the server may cut one off.
    await pool.on('error', () => {}).end();
    await postgres[Symbol.asyncDispose]();
  });
  beforeEach(() =>
    pool.query(`
      drop table if exists accounts, transfers;
      create table accounts (id integer primary key, cents integer not null);
      create table transfers (number integer);
      insert into accounts select id, 100 from generate_series(0, 3) as id`),
  );

  class Overdrawn extends Error {}
  const ACCOUNTS = [0, 1, 2, 3];
  const isConflict = (error: { code?: string }) => error.code === '40001' || error.code === '40P01';

  @Service()
  class Bank {
    attempts = 0;
    readonly notified: number[] = [];

    constructor(readonly transactions: TransactionManager<PgClient>) {}

    @Cacheable('balances')
    async balance(id: number): Promise<number> {
      return (await this.transactions.client.query('select cents from accounts where id = $1', [id])).rows[0].cents;
    }

    /** It reads and then writes what it has worked out, which loses money under a weaker isolation. */
    @Retryable({ maxRetries: 200, delay: 1, jitter: 10, predicate: isConflict })
    @ConcurrencyLimit(6)
    @Transactional({ isolation: 'SERIALIZABLE' })
    async transfer(number: number, from: number, to: number, cents: number) {
      this.attempts++;
      const { client } = this.transactions;
      const { rows } = await client.query('select cents from accounts order by id');
      await client.query('insert into transfers values ($1)', [number]);
      this.transactions.afterCommit(() => this.notified.push(number));
      await this.setBalance(to, rows[to].cents + cents);
      if (rows[from].cents < cents) throw new Overdrawn();
      await this.setBalance(from, rows[from].cents - cents);
    }

    @Retryable({ delay: '1h' })
    @CacheEvict('balances', { key: '#id' })
    @Transactional()
    async setBalance(id: number, cents: number) {
      await this.transactions.client.query('update accounts set cents = $2 where id = $1', [id, cents]);
    }
  }

  test('concurrent SERIALIZABLE transfers each happen once, and leave the cache true', async () => {
    const bank = startOn(pgAdapter(pool), Bank);
    const pairs = fc.shuffledSubarray(ACCOUNTS, { minLength: 2, maxLength: 2 });
    const transfers = fc.sample(fc.tuple(pairs, fc.integer({ min: 1, max: 60 })), { seed: 14, numRuns: 60 });
    transfers.push([[0, 1], 1000]);
    const balances = () => Promise.all(ACCOUNTS.map((id) => bank.balance(id)));

    const results = await Promise.allSettled(
      transfers.map(([[from, to], cents], number) => bank.transfer(number, from, to, cents).finally(balances)),
    );

    const done = [...results.keys()].filter((number) => results[number].status === 'fulfilled');
    const expected = [100, 100, 100, 100];
    for (const [[from, to], cents] of done.map((number) => transfers[number])) {
      expected[from] -= cents;
      expected[to] += cents;
    }
    const column = async (sql: string) => (await pool.query({ text: sql, rowMode: 'array' })).rows.flat();
    expect(await column('select cents from accounts order by id')).toEqual(expected);
    expect(await column('select number from transfers order by number')).toEqual(done);
    expect(await balances()).toEqual(expected);
    expect(Math.min(...expected)).toBeGreaterThanOrEqual(0);
    expect(bank.notified.toSorted((a, b) => a - b)).toEqual(done);
    const reasons = results.flatMap((result) => (result.status === 'rejected' ? result.reason.constructor : []));
    expect(new Set(reasons)).toEqual(new Set([Overdrawn]));
    expect(bank.attempts).toBeGreaterThan(transfers.length);
    expect(pool.idleCount).toBe(pool.totalCount);
  });

  test("a transaction's snapshot does not bring back what another has evicted", async () => {
    const bank = startOn(pgAdapter(pool), Bank);
    const { transactions } = bank;

    const seen = await transactions.run(
      async () => {
        await transactions.client.query('select 1');
        await transactions.run(() => bank.setBalance(0, 7), { propagation: 'REQUIRES_NEW' });
        return bank.balance(0);
      },
      { isolation: 'REPEATABLE_READ' },
    );

    expect([seen, await bank.balance(0)]).toEqual([100, 7]);
  });

  test("an SQL error in the caller's transaction is not hidden behind retries that cannot succeed", async () => {
    @Service()
    class Reports {
      constructor(readonly transactions: TransactionManager<PgClient>) {}
      @Retryable({ delay: 0 }) async divide() {
        await this.transactions.client.query('select 1 / 0');
      }
    }
    const reports = startOn(pgAdapter(pool), Reports);

    await expect(reports.transactions.run(() => reports.divide())).rejects.toThrow('division by zero');
  });
});
