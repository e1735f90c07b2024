import { Around, Aspect, Autowired, listOf, token, type ContextOptions, type ProceedingJoinPoint } from 'beanery';
import { contextOf, gate, rejectionOf, tick } from './support';

/** A context of async beans, each of which is ready, or fails, when the test says so. */
function application(needs: Record<string, string[]>, options: ContextOptions = {}) {
  const context = contextOf([], { concurrentStart: true, ...options });
  const log: string[] = [];
  const outcomes = new Map<string, (error?: Error) => void>();
  for (const [name, inject] of Object.entries(needs)) {
    const make = async () => {
      await new Promise<void>((resolve, reject) => outcomes.set(name, (error) => (error ? reject(error) : resolve())));
      return { close: () => log.push(`closed ${name}`) };
    };
    context.registerBean(name, make, { inject });
  }
  async function end(name: string, error?: Error) {
    outcomes.get(name)!(error);
    outcomes.delete(name);
    await tick();
  }
  return { context, log, end, running: () => [...outcomes.keys()] };
}

test('a bean begins as soon as its own dependencies are ready, and is destroyed before them', async () => {
  const { context, log, end, running } = application({ api: ['users', 'mail'], users: ['db'], db: [], mail: [] });
  const started = context.refreshAsync();
  expect(running()).toEqual(['db', 'mail']);

  await end('db');
  expect(running()).toEqual(['mail', 'users']);
  await end('users');
  expect(running()).toEqual(['mail']);
  await end('mail');
  await end('api');
  await started;
  await context.close();

  expect(log).toEqual(['closed api', 'closed mail', 'closed users', 'closed db']);
});

test.each([
  [undefined, ['a']],
  [1, ['a']],
  [2, ['a', 'b']],
  [true, ['a', 'b', 'c']],
])('with concurrentStart: %s, the first to run are %j', (concurrentStart, first) => {
  const { context, running } = application({ a: [], b: [], c: [] }, { concurrentStart });

  void context.refreshAsync();

  expect(running()).toEqual(first);
});

test.each([0, -1, 1.5, NaN, '2'])('%p is no limit', (concurrentStart) => {
  expect(() => contextOf([], { concurrentStart: concurrentStart as number })).toThrow('a whole number above 0');
});

test('a place that comes free goes to the bean that would be next in a start of one at a time', async () => {
  const { context, end, running } = application({ a: [], b: [], afterA: ['a'], c: [] }, { concurrentStart: 2 });
  void context.refreshAsync();

  await end('a');

  expect(running()).toEqual(['b', 'afterA']);
});

test('the lazy singletons that one bean needs start together, and others not at all', async () => {
  const { context, running } = application({ db: [], mail: [], unused: [] }, { lazyInit: true });
  context.registerBean('api', () => ({}), { inject: ['db'], dependsOn: ['mail'], lazyInit: false });

  void context.refreshAsync();

  expect(running()).toEqual(['mail', 'db']);
});

test('a list keeps the order of registration, whichever bean is ready first', async () => {
  const Step = token<string[]>('Step');
  const slow = gate();
  const context = contextOf([], { concurrentStart: true });
  context.registerBean(Step, () => slow.then(() => ['first']));
  context.registerBean(Step, async () => ['second']);
  context.registerBean('steps', (steps) => steps.flat(), { inject: [listOf(Step)] });

  const started = context.refreshAsync();
  await tick();
  slow.open();
  await started;

  expect(context.getBean('steps')).toEqual(['first', 'second']);
});

test('post-processors, aspects, cycles and an unshared product are as in any start', async () => {
  const seen: string[] = [];
  let products = 0;
  class Watcher {
    postProcessAfterInitialization(_: unknown, name: string) {
      seen.push(name);
    }
  }
  @Aspect()
  class Doubling {
    @Around('execution(* count(..))') double(call: ProceedingJoinPoint) {
      return 2 * (call.proceed() as number);
    }
  }
  class Tickets {
    getObject = () => ++products;
    isSingleton = () => false;
  }
  Object.assign(Tickets.prototype, new Tickets());
  class Left {
    @Autowired('right') right: any;
    @Autowired('tickets') ticket: unknown;
    afterPropertiesSet = tick;
    count() {
      return 1;
    }
  }
  class Right {
    @Autowired(Left) left!: Left;
    afterPropertiesSet = tick;
  }
  const context = contextOf([Left, Right, Tickets, Doubling, Watcher], { concurrentStart: true });

  await context.refreshAsync();

  expect(context.getBean(Left).right.left.count()).toBe(2);
  expect(seen.filter((name) => name === 'left' || name === 'right')).toEqual(['right', 'left']);
  expect(products).toBe(1);
});

test('after a failure nothing begins, the running beans are awaited and destroyed, and every failure is told', async () => {
  const { context, log, end, running } = application({ db: [], mail: [], cache: [], warmer: ['cache'] });
  const failure = rejectionOf(context.refreshAsync());

  await end('db', new Error('no database'));
  await end('cache');
  expect(running()).toEqual(['mail']);
  expect(log).toEqual([]);
  await end('mail', new Error('no mail server'));

  expect((await failure).problems.map(({ bean, cause }) => [bean, String(cause)])).toEqual([
    ['db', 'Error: no database'],
    ['mail', 'Error: no mail server'],
  ]);
  expect(log).toEqual(['closed cache']);
});

test('close() during the start awaits the running beans, destroys them and begins no other', async () => {
  const { context, log, end, running } = application({ db: [], mail: [], users: ['db'] });
  const failure = rejectionOf(context.refreshAsync());

  const closing = context.close();
  await end('db');
  expect(running()).toEqual(['mail']);
  await end('mail');
  await closing;

  expect((await failure).problems).toMatchObject([{ code: 'wrong-state' }]);
  expect(log).toEqual(['closed mail', 'closed db']);
});

describe('on a clock that the test moves', () => {
  beforeEach(() => void jest.useFakeTimers({ doNotFake: ['setImmediate', 'nextTick'] }));
  afterEach(() => void jest.useRealTimers());

  test('describe() gives the chain that took longest', async () => {
    const { context, end } = application({ api: ['users', 'mail'], users: ['db'], db: [], mail: [] });
    const started = context.refreshAsync();
    for (const [name, wait] of Object.entries({ db: 30, mail: 20, users: 10, api: 5 })) {
      jest.advanceTimersByTime(wait);
      await end(name);
    }
    await started;

    const { criticalPath, beans } = context.describe();

    expect(criticalPath).toEqual(['db', 'users', 'api']);
    expect(beans.map(({ startedAt, readyAt }) => Math.round(readyAt! - startedAt!))).toEqual([5, 30, 30, 50]);
  });

  test.each([
    [false, "'db': its supplier"],
    [true, "'db': its supplier; 'mail': its supplier"],
  ])('a slow start names the beans that it waits for, with concurrentStart: %s', async (concurrentStart, awaited) => {
    const { context, end } = application({ api: ['db', 'mail'], db: [], mail: [] }, { concurrentStart, strict: true });
    const started = context.refreshAsync();

    jest.advanceTimersByTime(9999);
    expect(context.warnings).toEqual([]);
    jest.advanceTimersByTime(20_001);
    for (const name of ['db', 'mail', 'api']) await end(name);
    await started;

    expect(context.warnings).toEqual([`[slow-start] The start has taken 10 s so far, and is waiting for ${awaited}.`]);
    expect(jest.getTimerCount()).toBe(0);
  });

  test('a slow close names what it waits for, phase by phase', async () => {
    const [stopped, ended] = [gate(), gate()];
    const context = contextOf([]);
    context.registerBean('server', () => ({ start() {}, stop: () => stopped, isRunning: () => true }));
    context.registerBean('pool', () => ({ close: () => ended }));
    context.refresh();

    const closing = context.close();
    for (const step of [stopped, ended]) {
      jest.advanceTimersByTime(10_000);
      step.open();
      await tick();
    }
    await closing;

    expect(context.warnings).toEqual([
      "[slow-close] Closing has taken 10 s so far, and is waiting for stop() of 'server'.",
      "[slow-close] Closing has taken 20 s so far, and is waiting for 'pool': its destroy method close().",
    ]);
  });
});

test('an object that two factories return is set up once, and neither name gives it out before that', async () => {
  const log: string[] = [];
  const client = {
    async afterPropertiesSet() {
      await tick();
      log.push('connected');
    },
    close: () => log.push('closed'),
  };
  const context = contextOf([], { concurrentStart: true });
  context.registerBean('reader', () => client);
  context.registerBean('writer', async () => client);
  context.registerBean('importer', () => ({ position: log.push('used') }), { inject: ['writer'] });

  await context.refreshAsync();
  await context.close();

  expect(log).toEqual(['connected', 'used', 'closed']);
});
