import { AnnotationConfigApplicationContext, Service } from 'beanery';
import { Retryable, type RetryOptions } from 'beanery/resilience';
import { Transactional } from 'beanery/tx';
import { problemsOf, start } from '../../cache/test/support';

afterEach(() => jest.useRealTimers());

function startFailing(options: RetryOptions, errorOf = (attempt: number): unknown => new Error(`attempt ${attempt}`)) {
  @Service()
  class Remote {
    readonly times: number[] = [];
    @Retryable(options)
    async call() {
      throw errorOf(this.times.push(Date.now()));
    }
  }
  return start(Remote, undefined, { properties: { 'remote.retries': '2', 'remote.delay': '2s' } });
}

async function waitsOf(options: RetryOptions): Promise<number[]> {
  const { bean } = startFailing(options);
  jest.useFakeTimers();
  await Promise.all([expect(bean.call()).rejects.toThrow('attempt'), jest.runAllTimersAsync()]);
  return bean.times.slice(1).map((time, index) => time - bean.times[index]);
}

test.each<[RetryOptions, number[]]>([
  [{}, [1000, 1000, 1000]],
  [{ maxRetries: 0 }, []],
  [{ delay: 0, multiplier: 2 }, [0, 0, 0]],
  [{ maxRetries: 5, delay: '100ms', multiplier: 2, maxDelay: '1s' }, [100, 200, 400, 800, 1000]],
  [{ maxDelay: 50 }, [50, 50, 50]],
  [{ maxRetries: '${remote.retries}', delay: '${remote.delay}', multiplier: '${absent:1.5}' }, [2000, 3000]],
  [{ delay: '1d', multiplier: 1e200 }, [86_400_000, 2 ** 31 - 1, 2 ** 31 - 1]],
])('%j waits %j', async (options, waits) => {
  expect(await waitsOf(options)).toEqual(waits);
});

test('jitter spreads the waits, between delay and maxDelay', async () => {
  const waits = await waitsOf({ maxRetries: 100, delay: 100, jitter: 50, multiplier: 2, maxDelay: 400 });

  expect(waits.filter((wait, index) => wait < (index < 2 ? 100 : 200) || wait > ([150, 300][index] ?? 400))).toEqual(
    [],
  );
  expect(new Set(waits).size).toBeGreaterThan(20);
});

test('the caller gets the last error itself, whatever was thrown', async () => {
  const errors = [new Error('first'), undefined, 'text', { last: true }];
  const { bean } = startFailing({ delay: 0 }, (attempt) => errors[attempt - 1]);

  await expect(bean.call()).rejects.toBe(errors[3]);
});

const looped: Error = new Error('looped');
looped.cause = looped;

test.each<[RetryOptions, unknown, boolean]>([
  [{ includes: [RangeError, TypeError] }, new TypeError(), true],
  [{ includes: TypeError }, new RangeError(), false],
  [{ includes: TypeError }, new Error('wrapped', { cause: new TypeError() }), true],
  [{ includes: TypeError }, looped, false],
  [{ includes: Error, excludes: TypeError }, new TypeError(), false],
  [{ excludes: TypeError }, null, true],
  [{ predicate: (error: { code: string }) => error.code === '40001' }, { code: '40001' }, true],
  [{ includes: Error, predicate: () => false }, new Error(), false],
])('with %p, %p is retried: %p', async (options, error, isRetried) => {
  const { bean } = startFailing({ ...options, delay: 0, maxRetries: 1 }, () => error);

  await expect(bean.call()).rejects.toBe(error);
  expect(bean.times).toHaveLength(isRetried ? 2 : 1);
});

test('retries with no delay let timers run', async () => {
  let isOver = false;
  setTimeout(() => (isOver = true), 1);
  const { bean } = startFailing({ delay: 0, maxRetries: Infinity, predicate: () => !isOver });

  await expect(bean.call()).rejects.toThrow('attempt');
});

test('closing ends a wait with the last error, and a child context that closes does not', async () => {
  const { bean, context } = startFailing({ delay: '1h' });
  const ended = jest.fn();
  const call = bean.call().catch(ended);
  await new AnnotationConfigApplicationContext(class Child {}, { parent: context }).close();
  await new Promise(setImmediate);
  expect(ended).not.toHaveBeenCalled();

  await context.close();
  await call;

  expect(ended).toHaveBeenCalledWith(new Error('attempt 1'));
  await expect(bean.call()).rejects.toThrow('attempt 2');
});

test("on a class it covers the async methods, and a method's own options win", async () => {
  @Service()
  @Retryable({ delay: 0 })
  class Remote {
    calls = 0;
    async covered() {
      this.sync();
    }
    @Retryable({ delay: 0, maxRetries: 1 })
    async own() {
      this.sync();
    }
    sync() {
      throw new Error(`call ${++this.calls}`);
    }
  }
  const { bean } = start(Remote);

  await expect(bean.covered()).rejects.toThrow('call 4');
  await expect(bean.own()).rejects.toThrow('call 6');
});

test('with no delay, a synchronous method stays synchronous, and a promise that it returns is retried', async () => {
  @Service()
  class Parser {
    calls = 0;
    @Retryable({ delay: 0 })
    parse<T>(attempt: (number: number) => T): T {
      if (++this.calls === 1) throw new Error('first');
      return attempt(this.calls);
    }
  }

  expect(start(Parser).bean.parse((number) => number)).toBe(2);
  await expect(start(Parser).bean.parse((number) => Promise.reject(number))).rejects.toBe(4);
});

test('the check refuses a synchronous method that would wait, and warns of a class with no async method', () => {
  @Service()
  @Retryable
  class Parser {
    @Retryable parse() {}
  }

  expect(problemsOf(Parser)).toMatchObject({
    problems: [{ code: 'needs-async', message: expect.stringContaining('Parser.parse()') }],
    warnings: [{ code: 'needs-async', message: expect.stringContaining('no async method') }],
  });
});

test.each<[object, string]>([
  [{ maxAttempts: 3 }, 'no option "maxAttempts"'],
  [{ maxRetries: -1 }, 'maxRetries must be 0 or more'],
  [{ maxRetries: 1.5 }, '1.5'],
  [{ delay: '30d' }, 'delay must be from 0 to 24 days'],
  [{ jitter: 'some' }, 'some'],
  [{ multiplier: 0.5 }, 'multiplier must be 1 or more'],
  [{ includes: [undefined] }, 'something other than a class in includes'],
  [{ excludes: () => true }, 'something other than a class in excludes'],
  [{ excludes: undefined }, 'undefined for excludes'],
  [{ predicate: RangeError }, 'is a class of errors'],
  [{ predicate: class Busy extends Error {} }, 'is a class of errors'],
  [{ predicate: async () => true }, 'not a synchronous function'],
])('%p is refused before the start', (options, message) => {
  expect(() => startFailing(options)).toThrow(message);
});

describe('with transactions', () => {
  @Service()
  class Orders {
    attempts = 0;
    @Retryable({ delay: 0 }) @Transactional() async joining() {
      this.failOnce();
    }
    @Transactional({ propagation: 'REQUIRES_NEW' }) @Retryable({ delay: 0 }) async alone() {
      this.failOnce();
    }
    @Retryable({ delay: 0 }) async plain(action: () => unknown) {
      await action();
    }
    failOnce() {
      if (++this.attempts === 1) throw new Error('first');
    }
  }

  test('each attempt has a new transaction', async () => {
    const { bean, statements } = start(Orders);
    await bean.joining();

    expect(statements).toEqual(['1: BEGIN', '1: ROLLBACK', '2: BEGIN', '2: COMMIT']);
  });

  test("a method that joins its caller's transaction is not retried, but the caller may be", async () => {
    const { bean, transactions, statements } = start(Orders);
    await bean.plain(() => transactions.run(() => bean.joining()));

    expect(statements).toEqual(['1: BEGIN', '1: ROLLBACK', '2: BEGIN', '2: COMMIT']);
  });

  test("a method with a transaction of its own is retried inside its caller's", async () => {
    const { bean, transactions, statements } = start(Orders);
    await transactions.run(() => bean.alone());

    expect(statements).toEqual(['1: BEGIN', '2: BEGIN', '2: ROLLBACK', '3: BEGIN', '3: COMMIT', '1: COMMIT']);
  });

  test("a method that is not transactional is retried as long as its caller's transaction can commit", async () => {
    const { bean, transactions } = start(Orders);
    await transactions.run(() => bean.plain(() => bean.failOnce()));
    expect(bean.attempts).toBe(2);

    bean.attempts = 0;
    await expect(transactions.run(() => bean.plain(() => bean.joining()))).rejects.toThrow('first');
    expect(bean.attempts).toBe(1);
  });
});
