import { AnnotationConfigApplicationContext, AsyncLocal, Scope, Service, type SmartLifecycle } from 'beanery';
import { ConcurrencyLimit, InvocationRejectedException, type ConcurrencyLimitOptions } from 'beanery/resilience';
import fc from 'fast-check';
import { setImmediate as tick } from 'node:timers/promises';
import { gate } from '../../../test/support';
import { problemsOf, start } from '../../cache/test/support';

function startLimited(limit: number | string, options?: ConcurrencyLimitOptions) {
  @Service()
  class Worker {
    @ConcurrencyLimit(limit, options)
    async run<T>(work: () => T) {
      return work();
    }
  }
  return start(Worker);
}

/** Work that notes how many run at once. */
function gauge() {
  let running = 0;
  const state = {
    most: 0,
    async work(ticks = 1) {
      state.most = Math.max(state.most, ++running);
      for (let count = 0; count < ticks; count++) await tick();
      running--;
    },
  };
  return state;
}

test('callers wait in order, and a failure frees its place', async () => {
  const { bean } = startLimited('${limit:3}');
  const [load, started] = [gauge(), [] as number[]];
  const numbers = Array.from({ length: 30 }, (_, number) => number);

  const results = await Promise.allSettled(
    numbers.map((number) =>
      bean.run(async () => {
        started.push(number);
        await load.work(1 + (number % 3));
        if (number % 2 === 1) throw new Error('odd');
      }),
    ),
  );

  expect([load.most, started]).toEqual([3, numbers]);
  expect(results.filter(({ status }) => status === 'rejected')).toHaveLength(15);
});

test('a caller that waited runs in its own async context', async () => {
  const { bean } = startLimited(1);
  const user = new AsyncLocal<string>();
  const users = ['ann', 'bob', 'eve'];

  expect(await Promise.all(users.map((name) => user.run(name, () => bean.run(() => user.get()))))).toEqual(users);
});

test.each([0, 2])('with maxWaiting: %p, one caller more is refused at once', async (maxWaiting) => {
  const { bean } = startLimited(1, { maxWaiting });
  const end = gate();
  const admitted = Array.from({ length: 1 + maxWaiting }, () => bean.run(() => end.opened));

  const error = await bean.run(() => 'ran').catch((error) => error);
  end.open();
  await Promise.all(admitted);

  expect(error).toBeInstanceOf(InvocationRejectedException);
  expect(error.message).toContain(`Worker.run() is refused: it is at its limit of 1, and ${maxWaiting} more wait`);
  expect(await bean.run(() => 'ran')).toBe('ran');
});

describe('a method that calls itself', () => {
  interface Job {
    readonly ticks: number;
    readonly isParallel: boolean;
    readonly children: readonly Job[];
  }
  const { job } = fc.letrec<{ job: Job }>((tie) => ({
    job: fc.record({
      ticks: fc.nat(2),
      isParallel: fc.boolean(),
      children: fc.oneof({ maxDepth: 3 }, fc.constant([]), fc.array(tie('job'), { maxLength: 4 })),
    }),
  }));

  test.each([1, 2, 5])('neither deadlocks nor exceeds a limit of %p, nor loses a place', async (limit) => {
    const { bean } = startLimited(limit);
    const load = gauge();
    const run = ({ ticks, isParallel, children }: Job): Promise<unknown> =>
      bean.run(async () => {
        await load.work(ticks);
        if (isParallel) await Promise.all(children.map(run));
        else for (const child of children) await run(child);
        await load.work(ticks);
      });

    for (const jobs of fc.sample(fc.array(job, { maxLength: 6 }), { seed: 14, numRuns: 40 }))
      await Promise.all(jobs.map(run));
    expect(load.most).toBe(limit);

    const after = gauge();
    await Promise.all(Array.from({ length: 10 }, () => bean.run(after.work)));
    expect(after.most).toBe(limit);
  });

  test('may leave its calls for its own caller to await', async () => {
    const { bean } = startLimited(1);
    const load = gauge();

    await bean.run(async () => Promise.all(await bean.run(() => [1, 2, 3].map(() => bean.run(load.work)))));
    await Promise.all([1, 2, 3].map(() => bean.run(load.work)));

    expect(load.most).toBe(1);
  });

  test('after it has returned, waits like anyone else', async () => {
    const { bean } = startLimited(1);
    const [load, later] = [gauge(), gate()];
    const [leftOver] = await bean.run(() => [later.opened.then(() => bean.run(load.work))]);

    const other = bean.run(() => load.work(3));
    later.open();
    await Promise.all([other, leftOver]);

    expect(load.most).toBe(1);
  });
});

test("a class's async methods share its limit, in all instances, and a method's own limit is apart", async () => {
  @Service()
  @Scope('prototype')
  @ConcurrencyLimit(2)
  class Client {
    async read(work: () => unknown) {
      await work();
    }
    async write(work: () => unknown) {
      await work();
    }
    @ConcurrencyLimit(3) async ping(work: () => unknown) {
      await work();
    }
    name() {
      return 'client';
    }
  }
  const context = new AnnotationConfigApplicationContext(Client);
  const [shared, own] = [gauge(), gauge()];
  const clients = Array.from({ length: 4 }, () => context.getBean(Client));

  await Promise.all(clients.flatMap((each) => [each.read(shared.work), each.write(shared.work), each.ping(own.work)]));

  expect([shared.most, own.most, clients[0].name()]).toEqual([2, 3, 'client']);
});

test('closing refuses those who wait, and lets the running call finish', async () => {
  const { bean, context } = startLimited(1);
  const end = gate();
  const running = bean.run(() => end.opened.then(() => 'done'));
  const waiting = expect(bean.run(() => 'ran')).rejects.toThrow('the context is closing');

  await Promise.all([context.close(), waiting]);
  end.open();

  expect(await running).toBe('done');
});

test('calls that a stopping server awaits still get their turn', async () => {
  @Service()
  class Server implements SmartLifecycle {
    readonly drain = gate();
    calls: Promise<string[]> | undefined;
    getPhase = () => 0;
    isRunning = () => this.calls !== undefined;
    start() {}
    async stop() {
      this.drain.open();
      await this.calls;
    }
    @ConcurrencyLimit(1) async handle(name: string) {
      return this.drain.opened.then(() => tick(name));
    }
  }
  const { bean, context } = start(Server);
  bean.calls = Promise.all([bean.handle('a'), bean.handle('b')]);

  await context.close();

  expect(await bean.calls).toEqual(['a', 'b']);
});

test('the check refuses a bad limit and a synchronous method', () => {
  @Service()
  class Worker {
    @ConcurrencyLimit(0) async none() {}
    @ConcurrencyLimit(1, { maxWaiting: -1 }) async negative() {}
    @ConcurrencyLimit(1) sync() {}
  }

  expect(problemsOf(Worker).problems.map(({ message }) => message)).toEqual([
    expect.stringContaining('Worker.none(): The limit must be 1 or more'),
    expect.stringContaining('Worker.negative(): maxWaiting must be 0 or more'),
    expect.stringContaining('cannot make Worker.sync() wait'),
  ]);
  expect(() => (ConcurrencyLimit as any)()).toThrow('needs a limit');
});
