const { faster, level, throughputOf, under } = require('../harness/goals');
const { check, median, timeOnce, timeOperation } = require('../harness/measure');
const { idleAdapter, nestAdapter, withBeanery, withNest } = require('../workloads/transactions');

const BATCH = 50;
const WARM_UP_BATCHES = 30;
const BATCHES = 41;

async function startServer() {
  const { startPostgres } = require('tsx/cjs/api').require('../../test/postgres.ts', __filename);
  const postgres = await startPostgres();
  return { env: { DATABASE_URL: postgres.url }, tearDown: () => postgres[Symbol.asyncDispose]() };
}

async function transfer(client, cents) {
  await client.query('update accounts set cents = cents - $2 where id = $1', [1, cents]);
  await client.query('update accounts set cents = cents + $2 where id = $1', [2, cents]);
}

async function transactByHand(pool, work) {
  const client = await pool.connect();
  try {
    await client.query('BEGIN');
    const result = await work(client);
    await client.query('COMMIT');
    return result;
  } catch (error) {
    await client.query('ROLLBACK');
    throw error;
  } finally {
    client.release();
  }
}

/** Microseconds for a transfer, one after the other. `prepare(pool)` gives the function that makes one. */
async function timeTransfers(prepare) {
  const { Pool } = require('pg');
  const pool = new Pool({ connectionString: process.env.DATABASE_URL });
  await pool.query(`
    drop table if exists accounts;
    create table accounts (id integer primary key, cents integer not null);
    insert into accounts values (1, 0), (2, 0)`);
  const run = await prepare(pool);
  async function runBatch() {
    for (let index = 0; index < BATCH; index++) await run(1);
  }
  const samples = [];
  while (samples.length < WARM_UP_BATCHES + BATCHES) samples.push(await timeOnce(runBatch, () => undefined));
  const { rows } = await pool.query(
    'select max(cents) as cents, count(distinct xmin::text)::int as writers from accounts',
  );
  check(rows[0].cents === samples.length * BATCH && rows[0].writers === 1, 'every transfer to be one transaction');
  await pool.end();
  return (median(samples.slice(WARM_UP_BATCHES)) / BATCH) * 1000;
}

const increment = (_client, number) => number + 1;

async function timeCalls(service) {
  return timeOperation(await service, (result, index) => check(result === index + 1, "the method's result"));
}

const later = async (value) => value;

/** Each transaction starts the next from its own async context, which would keep them all if any were linked. */
async function heapGrowth() {
  const { TransactionManager } = require('beanery/tx');
  const manager = new TransactionManager(idleAdapter((value) => value));
  const failure = new Error('Rolled back on purpose.');
  let completed = 0;

  function heapAfter(transactions) {
    const end = completed + transactions;
    return new Promise((resolve) => {
      function next() {
        if (completed < end) return void manager.run(work, { propagation: 'REQUIRES_NEW' }).catch(String);
        globalThis.gc();
        resolve(process.memoryUsage().heapUsed / 2 ** 20);
      }
      async function work() {
        manager.afterCompletion(() => {
          completed++;
          queueMicrotask(next);
        });
        if (completed % 10 === 0) await manager.run(() => manager.run(String), { propagation: 'NESTED' });
        if (completed % 10 === 5) throw failure;
      }
      next();
    });
  }

  const before = await heapAfter(20_000);
  return (await heapAfter(1_000_000)) - before;
}

module.exports = [
  {
    id: 'pg-transaction',
    title: 'A transaction of two statements on PostgreSQL',
    unit: 'µs',
    setUp: startServer,
    measure: {
      'hand-written': () =>
        timeTransfers((pool) => (cents) => transactByHand(pool, (client) => transfer(client, cents))),
      beanery: () => timeTransfers((pool) => withBeanery(require('beanery/tx').pgAdapter(pool), transfer)),
      // It has no adapter for pg, so it gets the hand-written code as one.
      'nestjs-cls': () =>
        timeTransfers((pool) =>
          withNest(
            nestAdapter(pool, (work) => transactByHand(pool, work)),
            transfer,
          ),
        ),
    },
    goals: [throughputOf(95, 'hand-written'), level({ only: 'nestjs-cls' })],
  },
  {
    id: 'idle-transaction',
    title: '`@Transactional` over an adapter that does nothing',
    unit: 'ns',
    measure: {
      beanery: () =>
        timeCalls(
          withBeanery(
            idleAdapter((value) => value),
            increment,
          ),
        ),
      'nestjs-cls'() {
        const { NoOpTransactionalAdapter } = require('@nestjs-cls/transactional');
        return timeCalls(withNest(new NoOpTransactionalAdapter({ tx: {}, disableWarning: true }), increment));
      },
    },
    goals: [faster(1.5, { only: 'nestjs-cls' })],
  },
  {
    id: 'awaited-transaction',
    title: '`@Transactional` over an adapter that only awaits its begin and its commit',
    unit: 'ns',
    measure: {
      beanery: () => timeCalls(withBeanery(idleAdapter(later), increment)),
      'nestjs-cls'() {
        async function transact(work) {
          const result = await work(await later({}));
          await later();
          return result;
        }
        return timeCalls(withNest(nestAdapter({}, transact), increment));
      },
    },
    goals: [faster(1.5, { only: 'nestjs-cls' })],
  },
  {
    id: 'transaction-heap',
    title: 'Heap growth over a million transactions, each started by a callback of the last',
    unit: 'MB',
    rounds: 1,
    nodeFlags: ['--expose-gc'],
    measure: { beanery: heapGrowth },
    goals: [under(1, 'MB')],
  },
];
