import {
  AnnotationConfigApplicationContext,
  ApplicationContext,
  AsyncLocal,
  Component,
  PreDestroy,
  RequestScope,
  type ContextOptions,
  type Source,
} from 'beanery';
import { Async, Scheduled, Scheduler, type ScheduleOptions } from 'beanery/scheduling';
import { testContext } from 'beanery/testing';
import { gate, recordingLogger } from '../../../test/support';

const HOUR = 3_600_000;
const DAY = 24 * HOUR;
const START = Date.parse('2027-01-01T00:00:00Z');

const pass = (milliseconds: number) => jest.advanceTimersByTimeAsync(milliseconds);
const sleep = (milliseconds: number) => new Promise((resolve) => setTimeout(resolve, milliseconds));
const start = (source: Source, options: ContextOptions = {}) =>
  AnnotationConfigApplicationContext.create(source, { strict: true, ...options });

beforeEach(() => jest.useFakeTimers({ now: START }));
afterEach(() => jest.useRealTimers());

/** A bean whose runs take `takes` milliseconds, and the times at which they began. */
function jobOf(options: ScheduleOptions, takes = 0) {
  const times: number[] = [];
  class Job {
    @Scheduled(options) async run(): Promise<void> {
      times.push(Date.now() - START);
      if (takes > 0) await sleep(takes);
    }
  }
  return { Job, times };
}

describe('times', () => {
  test.each<[string, ScheduleOptions, number, number[]]>([
    ['a fixed rate counts from the start of a run', { fixedRate: 300 }, 100, [0, 300, 600, 900]],
    ['a fixed delay counts from its end', { fixedDelay: '300ms' }, 100, [0, 400, 800]],
    ['an initial delay', { fixedRate: '${rate:300}', initialDelay: '${wait:0.5s}' }, 0, [500, 800]],
    ['a long run leaves ticks out', { fixedRate: 200 }, 450, [0, 600]],
    ['a disabled schedule', { cron: '${cron:-}' }, 0, []],
  ])('%s', async (_, options, takes, expected) => {
    const { Job, times } = jobOf(options, takes);
    await start(Job);
    await pass(1000);
    expect(times).toEqual(expected);
  });

  test('a delay of 30 days fires on time', async () => {
    const { Job, times } = jobOf({ fixedDelay: '30d', initialDelay: 1 });
    await start(Job);
    await pass(1);
    jest.advanceTimersByTime(30 * DAY - 1);
    await pass(0);
    expect(times).toEqual([1]);
    await pass(1);
    expect(times).toEqual([1, 30 * DAY + 1]);
  });

  test.each<[string, string, string, string, string[]]>([
    ['six fields', '*/20 * * * * *', 'UTC', '01-01T00:00', ['01-01T00:00:20', '01-01T00:00:40']],
    ['five fields in a zone', '30 9 * * *', 'Asia/Tokyo', '01-01T00:00', ['01-01T00:30:00']],
    ['a macro', '@hourly', 'UTC', '01-01T00:10', ['01-01T01:00:00', '01-01T02:00:00']],
    ["Spring's ?", '0 0 12 ? * MON', 'UTC', '01-03T00:00', ['01-04T12:00:00']],
    ['day and weekday must both match', '0 0 0 13 * FRI', 'UTC', '08-05T00:00', ['08-13T00:00:00']],
    ['summer time begins', '0 9 * * *', 'Europe/Paris', '03-27T00:00', ['03-27T08:00:00', '03-28T07:00:00']],
    ['a time that is skipped', '30 2 * * *', 'Europe/Paris', '03-28T00:00', ['03-28T01:00:00', '03-29T00:30:00']],
    ['a time that comes twice', '30 2 * * *', 'Europe/Paris', '10-31T00:00', ['10-31T00:30:00', '11-01T01:30:00']],
    [
      'every hour while the clocks go back',
      '0 * * * *',
      'Europe/Paris',
      '10-30T23:30',
      ['10-31T00:00:00', '10-31T01:00:00', '10-31T02:00:00'],
    ],
  ])('cron: %s', async (_, cron, zone, from, expected) => {
    const timeOf = (text: string) => Date.parse(`2027-${text}Z`);
    jest.setSystemTime(timeOf(from));
    const { Job, times } = jobOf({ cron, zone });
    await start(Job);
    while (Date.now() < timeOf(expected.at(-1)!)) {
      jest.advanceTimersToNextTimer();
      for (let turn = 0; turn < 40; turn++) await null;
    }
    expect(times.map((time) => new Date(START + time).toISOString().slice(5, 19))).toEqual(expected);
  });

  test('the runs of one method with two schedules take turns', async () => {
    const times: number[] = [];
    class Job {
      @Scheduled({ fixedRate: 1000 })
      @Scheduled({ fixedRate: 1000, initialDelay: 10 })
      async run(): Promise<void> {
        times.push(Date.now() - START);
        await sleep(100);
      }
    }
    await start(Job);
    await pass(1200);
    expect(times).toEqual([0, 100, 1000, 1100]);
  });
});

describe('a run', () => {
  test('has its own request scope, and nothing of the code that started the context', async () => {
    const log: unknown[] = [];
    const caller = new AsyncLocal<string>();
    let count = 0;
    @RequestScope()
    class Job {
      readonly serial = ++count;
      @Scheduled({ fixedRate: 100 }) run(): void {
        log.push([this.serial, caller.get()]);
      }
      @PreDestroy() end(): void {
        log.push('destroyed');
      }
    }
    await caller.run('main', () => start(Job));
    await pass(150);
    expect(log).toEqual([[1, undefined], 'destroyed', [2, undefined], 'destroyed']);
  });

  test('that fails is logged, and the schedule goes on', async () => {
    class Job {
      @Scheduled({ fixedDelay: 100 }) run(): void {
        throw new Error('no luck');
      }
    }
    const logger = recordingLogger();
    await start(Job, { logger });
    await pass(150);
    expect(logger.lines).toEqual(Array(2).fill('The scheduled method Job.run() failed. Error: no luck'));
  });

  test('is awaited by closing before anything is destroyed, and no other begins', async () => {
    const log: string[] = [];
    class Job {
      @Scheduled({ fixedRate: 100 }) async run(): Promise<void> {
        await sleep(250);
        log.push('ran');
      }
      @PreDestroy() end(): void {
        log.push('destroyed');
      }
    }
    const context = await start(Job);
    await pass(50);
    await Promise.all([context.close(), pass(1000)]);
    expect(log).toEqual(['ran', 'destroyed']);
    expect(jest.getTimerCount()).toBe(0);
  });

  test('may close the context', async () => {
    const { open, opened } = gate();
    @Component({ inject: [ApplicationContext] })
    class Job {
      constructor(private readonly context: ApplicationContext) {}
      @Scheduled({ fixedRate: 100 }) async run(): Promise<void> {
        await this.context.close();
        open();
      }
    }
    const context = await start(Job);
    await Promise.all([opened, pass(10)]);
    expect(context.isActive()).toBe(false);
  });
});

test('stop() and start() of the context pause the schedules, and a property turns them off', async () => {
  const { Job, times } = jobOf({ fixedRate: 100 });
  await start(Job, { properties: { 'beanery.scheduling.enabled': 'false' } });
  const context = await start(Job);
  await pass(50);
  await context.stop();
  await pass(500);
  await context.start();
  await pass(50);
  expect(times).toEqual([0, 550]);
});

describe('validation', () => {
  function problemsOf(source: Source, properties = {}) {
    const context = new AnnotationConfigApplicationContext({ strict: true, properties });
    context.register(source);
    return context.validate();
  }

  test.each<[ScheduleOptions, string, string]>([
    [{ cron: '61 * * * *' }, 'bad-schedule', '"61 * * * *" is not a cron expression'],
    [{ cron: '* * * *' }, 'bad-schedule', 'is not a cron expression'],
    [{ cron: '0 0 0 1 1 * 2099' }, 'bad-schedule', 'is not a cron expression'],
    [{ cron: '2099-01-01T10:00:00' }, 'bad-schedule', 'is not a cron expression'],
    [{ cron: '' }, 'bad-schedule', 'is not a cron expression'],
    [{ cron: '0 0 30 2 *' }, 'bad-schedule', 'No date matches'],
    [{ cron: '@daily', zone: 'Europe/Pariss' }, 'bad-schedule', 'no time zone "Europe/Pariss"'],
    [{ cron: '${missing}' }, 'unresolved-placeholder', 'missing'],
    [{ fixedRate: 0 }, 'bad-schedule', 'The fixedRate is 0 ms'],
    [{ fixedDelay: 'soon' }, 'conversion-failed', 'duration'],
    [{ fixedDelay: 5, initialDelay: '-1s' }, 'bad-schedule', 'The initialDelay is -1000 ms'],
    [{ fixedRate: 5, shared: true }, 'missing-bean', 'no BullMqScheduler bean'],
  ])('finds %j', (options, code, text) => {
    expect(problemsOf(jobOf(options).Job)).toMatchObject([
      {
        code,
        bean: 'job',
        message: expect.stringContaining(text),
        location: expect.stringContaining('scheduled.test'),
      },
    ]);
  });

  test('finds a method with parameters, one that is @Async too, and a bad switch', () => {
    class Job {
      @Scheduled({ fixedRate: 5 }) send(_to: string): void {}
      @Scheduled({ fixedRate: 5 }) @Async() run(): void {}
    }
    expect(problemsOf(Job).map(({ message }) => message)).toEqual([
      expect.stringContaining('Job.send(): The method has parameters'),
      expect.stringContaining('Job.run() is @Async too'),
    ]);
    const properties = { 'beanery.scheduling.enabled': 'perhaps' };
    expect(problemsOf(jobOf({ fixedRate: 5 }).Job, properties)).toMatchObject([{ code: 'conversion-failed' }]);
  });

  test.each([
    [undefined, 'is given undefined'],
    [{}, 'no times'],
    [{ cron: '@daily', fixedRate: 5 }, 'cron and fixedRate'],
    [{ fixedRate: 5, zone: 'UTC' }, 'a zone without cron'],
    [{ fixedrate: 5 }, 'did you mean "fixedRate"?'],
  ])('the decorator refuses %j', (options, text) => {
    expect(() => Scheduled(options as never)).toThrow(text);
  });
});

describe('testContext', () => {
  test('starts no timer, and runs a job at once', async () => {
    const { Job, times } = jobOf({ fixedRate: 100 });
    await using context = await testContext(Job).start();
    expect(jest.getTimerCount()).toBe(0);
    await context.getBean(Scheduler).runNow(Job, 'run');
    await context.getBean(Scheduler).runNow('job', 'run');
    expect(times).toEqual([0, 0]);
    await expect(context.getBean(Scheduler).runNow('job', 'ran')).rejects.toThrow('one of: job.run');
  });

  test("gives the test a job's error", async () => {
    class Job {
      @Scheduled({ cron: '-' }) run(): void {
        throw new Error('no luck');
      }
    }
    await using context = await testContext(Job).only(Job).start();
    await expect(context.getBean(Scheduler).runNow(Job, 'run')).rejects.toThrow('no luck');
  });

  test('starts the timers when asked, of the beans under test only', async () => {
    const [wanted, other] = [jobOf({ fixedRate: 100 }), jobOf({ fixedRate: 100 })];
    const context = await testContext(wanted.Job, other.Job).scheduling().only(wanted.Job).start();
    await pass(150);
    await context.close();
    expect([wanted.times, other.times]).toEqual([[0, 100], []]);
  });
});
