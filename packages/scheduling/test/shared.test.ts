import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { AnnotationConfigApplicationContext } from 'beanery';
import { BullMqScheduler, bullMqScheduler, Scheduled, type ScheduleOptions } from 'beanery/scheduling';
import { Queue } from 'bullmq';
import IORedis from 'ioredis';
import { describeWithRedis, startRedis, type Redis } from '../../../test/redis';
import { gate, launch, recordingLogger, until } from '../../../test/support';

describeWithRedis('shared schedules', () => {
  let redis: Redis;
  beforeEach(async () => (redis = await startRedis()));
  const running: AnnotationConfigApplicationContext[] = [];
  afterEach(async () => {
    await Promise.all(running.splice(0).map((context) => context.close()));
    await redis.stop('SIGKILL');
  });

  /** Starts a context that stands for one process. */
  async function instance(
    options: ScheduleOptions,
    work: () => unknown,
    logger = recordingLogger(),
    connection: object = { host: redis.host, port: redis.port },
  ) {
    class Job {
      @Scheduled({ ...options, shared: true }) run(): unknown {
        return work();
      }
    }
    const context = new AnnotationConfigApplicationContext({ strict: true, logger });
    context.register(Job);
    context.registerBean(BullMqScheduler, () => bullMqScheduler({ connection }));
    running.push(context);
    await context.refreshAsync();
    return context;
  }

  function startWorker(ready = /started/, env = {}) {
    const file = path.join(__dirname, 'fixtures', 'worker.ts');
    return launch(process.execPath, ['--import', 'tsx', file], ready, {
      env: { ...process.env, ...env, REDIS_URL: redis.url },
    });
  }

  test('three processes run each tick once, as they start together, restart in turn and one is killed', async () => {
    const workers = await Promise.all([startWorker(), startWorker(), startWorker()]);
    const runs = () => workers.flatMap(({ output }) => output.match(/^run \d+$/gm) ?? []).length;
    const moreRuns = (count: number, from = runs()) => until(() => runs() >= from + count);
    await using queue = Object.assign(
      new Queue('reports.send', { connection: { url: redis.url }, prefix: 'beanery' }),
      {
        [Symbol.asyncDispose]: (): Promise<void> => queue.close(),
      },
    );
    const isIdle = async () => (await queue.getActiveCount()) === 0;
    try {
      await moreRuns(2);
      for (const old of workers.slice()) {
        expect(await old.stop('SIGTERM')).toBe(143);
        workers.push(await startWorker());
      }
      await moreRuns(1);
      await until(isIdle);
      await workers[3].stop('SIGKILL');
      await moreRuns(2);
      await Promise.all(workers.slice(4).map((worker) => worker.stop('SIGTERM')));
    } finally {
      await Promise.all(workers.map((worker) => worker.stop('SIGKILL')));
    }
    // A busy machine may run a tick late, so the ticks are told apart by their jobs and not by the clock.
    const ticks = (await queue.getCompleted()).map(({ data }) => data.due / 1000).sort();
    expect(ticks).toEqual(ticks.map((_, index) => ticks[0] + index));
    expect(runs()).toBe(ticks.length);
    expect(workers.map(({ output }) => output.replace(/^(run \d+|started)\n/gm, '')).join('')).toBe('');
  });

  test('the others take over from a process that is killed during a run, and do not repeat that run', async () => {
    await using stuck = await startWorker(/run \d+/, { HANG: '1' });
    await using heir = await startWorker();
    expect(heir.output).not.toContain('run');
    await stuck.stop('SIGKILL');
    await until(() => /^run \d+/m.test(heir.output) && heir.output.includes('reports.send was cut short'));
  });

  test.each<ScheduleOptions>([{ fixedRate: 20 }, { fixedDelay: 40 }])('runs with %j never overlap', async (options) => {
    const log: string[] = [];
    const gaps: number[] = [];
    let endedAt: number | undefined;
    async function work() {
      if (endedAt !== undefined) gaps.push(Date.now() - endedAt);
      log.push('begin');
      await sleep(50);
      log.push('end');
      endedAt = Date.now();
    }
    const contexts = await Promise.all([1, 2, 3].map(() => instance(options, work)));
    await until(() => log.length >= 10);
    await Promise.all(contexts.map((context) => context.close()));
    expect(log.join(' ')).toMatch(/^(begin end ?)+$/);
    expect(Math.min(...gaps)).toBeGreaterThanOrEqual(Number(options.fixedDelay ?? 0));
  });

  test('the day of the month and the weekday must both match', async () => {
    const today = new Date();
    const cron = `* * * ${today.getUTCDate()} * ${(today.getUTCDay() + 3) % 7}`;
    let runs = 0;
    await instance({ cron, zone: 'UTC' }, () => runs++);
    await sleep(1200);
    expect(runs).toBe(0);
  });

  test('a schedule that is removed from the code leaves nothing to run', async () => {
    let runs = 0;
    const old = await instance({ fixedRate: 20 }, () => runs++);
    await until(() => runs > 0);
    await old.close();
    await instance({ cron: '-' }, () => runs++);
    const queue = new Queue('job.run', { connection: { url: redis.url }, prefix: 'beanery' });
    const before = [runs, await queue.getJobCounts()];
    await sleep(150);
    expect([runs, await queue.getJobCounts()]).toEqual(before);
    expect(await queue.getDelayedCount()).toBe(0);
    await queue.close();
  });

  test("the application's own client is used, and stays open", async () => {
    const client = new IORedis(redis.url, { maxRetriesPerRequest: null });
    let runs = 0;
    const context = await instance({ fixedRate: 20 }, () => runs++, undefined, client);
    await until(() => runs > 1);
    expect(
      String(await client.client('LIST'))
        .trim()
        .split('\n'),
    ).toHaveLength(2);
    await context.close();
    expect(await client.quit()).toBe('OK');
  });

  test('closing waits for the run', async () => {
    const { open, opened } = gate();
    let hasEnded = false;
    const context = await instance({ fixedRate: 20 }, async () => {
      open();
      await sleep(100);
      hasEnded = true;
    });
    await opened;
    await context.close();
    expect(hasEnded).toBe(true);
  });

  test('an outage is logged once, and the schedule goes on after it', async () => {
    let runs = 0;
    const logger = recordingLogger();
    await instance({ fixedRate: 50 }, () => runs++, logger);
    await until(() => runs > 0);
    await redis.stop('SIGKILL');
    await until(() => logger.lines.length > 0);
    await sleep(100);
    expect(logger.lines).toEqual([expect.stringContaining('job.run cannot run until Redis answers')]);
    const before = runs;
    redis = await startRedis(redis.port);
    await until(() => runs > before);
  });

  test('a process starts although Redis is down, and ends by itself when it is closed', async () => {
    await redis.stop('SIGKILL');
    await using worker = await startWorker(/started[^]*cannot run until Redis answers|Redis answers[^]*started/);
    expect(await worker.stop('SIGUSR2')).toBe(0);
  });

  test.each(['SIGKILL', 'SIGSTOP'] as const)('a process ends by itself after Redis got %s', async (signal) => {
    await using worker = await startWorker(/run \d+/);
    redis.signal(signal);
    await sleep(1100);
    expect(await worker.stop('SIGUSR2')).toBe(0);
  });
});

test('bullMqScheduler refuses bad options', () => {
  const impatient = new IORedis({ lazyConnect: true });
  expect(() => bullMqScheduler({ connection: impatient })).toThrow('maxRetriesPerRequest: null');
  expect(() => bullMqScheduler({} as never)).toThrow('no connection');
  expect(() => bullMqScheduler({ connection: {}, lockDuration: 1 })).toThrow('lockDuration');
});
