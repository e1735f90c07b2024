const { atMost, under } = require('../harness/goals');
const { check, exercise, timeOperation } = require('../harness/measure');
const { range } = require('../workloads/graphs');
const { decorateMethod, idleAdapter } = require('../workloads/transactions');

const KEYS = range(1024).map((index) => `user-${index}`);
const OTHER_BEANS = 20;

/** A new class each time, with source text of its own, as the classes of an application have. */
function serviceClass(index, isAsync, body, parameters = {}) {
  const source = `return class Users${index} { loads = 0; ${isAsync ? 'async' : ''} find(id) { ${body} } }`;
  return new Function(...Object.keys(parameters), source)(...Object.values(parameters));
}

function byHand(isAsync) {
  const { LRUCache } = require('lru-cache');
  const body = 'let user = cache.get(id); if (!user) cache.set(id, (user = { id, load: ++this.loads })); return user;';
  return range(OTHER_BEANS + 1).map(
    (index) => new (serviceClass(index, isAsync, body, { cache: new LRUCache({ max: 10_000 }) }))(),
  );
}

function withBeanery(isAsync) {
  const { AnnotationConfigApplicationContext } = require('beanery');
  const { Cacheable } = require('beanery/cache');
  const classes = range(OTHER_BEANS + 1).map((index) =>
    serviceClass(index, isAsync, 'return { id, load: ++this.loads };'),
  );
  for (const type of classes) decorateMethod(type, 'find', Cacheable(type.name));
  const context = new AnnotationConfigApplicationContext(...classes);
  return classes.map((type) => context.getBean(type));
}

/** Times hits on one service, after misses and hits on the others. */
async function timeHits([service, ...others]) {
  await exercise(others.map((other) => (index) => other.find(KEYS[index & 63])));
  for (const key of KEYS) await service.find(key);
  return timeOperation(
    (index) => service.find(KEYS[index & 1023]),
    (user, index) => check(user.id === KEYS[index & 1023] && service.loads === KEYS.length, 'a hit'),
  );
}

function hitRow(id, title, isAsync) {
  const measure = { 'hand-written': () => timeHits(byHand(isAsync)), beanery: () => timeHits(withBeanery(isAsync)) };
  return { id, title, unit: 'ns', measure, goals: [atMost(3)] };
}

async function heapGrowth() {
  const { AnnotationConfigApplicationContext } = require('beanery');
  const { Cacheable, CacheEvict } = require('beanery/cache');
  const { ConcurrencyLimit, Retryable } = require('beanery/resilience');
  const { Transactional, TransactionManager } = require('beanery/tx');
  const CONCURRENT_CALLS = 100;
  const conflict = new Error('conflict');
  const counts = { transactions: 0, loads: 0, retries: 0 };
  class Orders {
    async save() {
      counts.transactions++;
    }
    async find(id) {
      counts.loads++;
      return id;
    }
    send(attempts) {
      if (attempts.push(true) === 1) throw conflict;
      counts.retries++;
    }
    async doAll(id, attempts) {
      if (attempts.push(true) === 1) throw conflict;
      await this.find(-id);
    }
  }
  decorateMethod(Orders, 'save', Transactional());
  decorateMethod(Orders, 'find', Cacheable('orders'));
  decorateMethod(Orders, 'send', Retryable({ delay: 0 }));
  for (const decorator of [
    Retryable({ delay: 0 }),
    ConcurrencyLimit(2),
    CacheEvict('orders', { key: '#id' }),
    Transactional(),
  ]) {
    decorateMethod(Orders, 'doAll', decorator);
  }
  const context = new AnnotationConfigApplicationContext();
  context.registerSingleton('transactions', new TransactionManager(idleAdapter((value) => value)));
  context.register(Orders);
  context.refresh();
  const orders = context.getBean(Orders);

  let lastId = 0;
  async function heapAfter(calls) {
    const end = lastId + calls;
    async function keepCalling() {
      while (lastId < end) {
        const id = ++lastId;
        await orders.save();
        await orders.find(id);
        orders.send([]);
        // Rejected promises are slow, so only one call in ten is retried asynchronously, under all the annotations.
        if (id % 10 === 0) await orders.doAll(id, []);
      }
    }
    await Promise.all(range(CONCURRENT_CALLS).map(keepCalling));
    const { transactions, loads, retries } = counts;
    check(transactions === end && retries === end && loads === end + end / 10, 'every call to do its work once');
    globalThis.gc();
    return process.memoryUsage().heapUsed / 2 ** 20;
  }

  // These calls fill the cache to its limit.
  const before = await heapAfter(30_000);
  const after = await heapAfter(1_000_000);
  await context.close();
  return after - before;
}

module.exports = [
  hitRow('cache-hit', 'A `@Cacheable` hit in memory, with one string argument, beside lru-cache', false),
  hitRow('async-cache-hit', 'The same hit on an async method', true),
  {
    id: 'aspects-heap',
    title: 'Heap growth over a million each of transactions, cached calls and retries',
    unit: 'MB',
    rounds: 1,
    nodeFlags: ['--expose-gc'],
    measure: { beanery: heapGrowth },
    goals: [under(1, 'MB')],
  },
];
