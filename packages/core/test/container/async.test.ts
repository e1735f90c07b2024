import { Autowired, Bean, Component, Configuration, Lazy, PostConstruct, PreDestroy, Scope } from 'beanery';
import type { ApplicationContext, Class } from 'beanery';
import { codesOf, contextOf, failureOf, gate, rejectionOf, start, startAsync, tick } from './support';

let trace: string[];
beforeEach(() => void (trace = []));

/** A bean whose start and end both take a while. */
class Slow {
  @PostConstruct async open() {
    trace.push(`${this.constructor.name} opening`);
    await tick();
    trace.push(`${this.constructor.name} open`);
  }
  @PreDestroy async end() {
    trace.push(`${this.constructor.name} ending`);
    await tick();
    trace.push(`${this.constructor.name} ended`);
  }
}

function plain(name: string, failsIn?: 'init' | 'destroy'): Class {
  @Component(name)
  class Plain {
    @PostConstruct init() {
      if (failsIn === 'init') throw new RangeError(`${name} cannot start`);
      trace.push(`${name} init`);
    }
    @PreDestroy destroy() {
      trace.push(`${name} destroy`);
      if (failsIn === 'destroy') throw new RangeError(`${name} cannot end`);
    }
  }
  return Plain;
}

test('a dependent starts after its dependency has, and has ended before that begins to', async () => {
  class Pool extends Slow {}
  class Repository extends Slow {
    @Autowired() pool!: Pool;
  }

  await (await startAsync([Repository, Pool])).close();

  expect(trace).toEqual([
    ...['Pool opening', 'Pool open', 'Repository opening', 'Repository open'],
    ...['Repository ending', 'Repository ended', 'Pool ending', 'Pool ended'],
  ]);
});

test("an async factory's result is injected, and its named destroy method is awaited", async () => {
  class Pool {
    async end() {
      await tick();
      trace.push('ended');
    }
  }
  @Configuration()
  class Config {
    @Bean({ type: Pool, destroyMethod: 'end' }) async pool() {
      await tick();
      return new Pool();
    }
    @Bean() async report() {
      return { pool: await this.pool() };
    }
  }
  const context = await startAsync([Config]);
  expect((context.getBean('report') as { pool: Pool }).pool).toBe(context.getBean(Pool));

  await context.close();

  expect(trace).toEqual(['ended']);
});

test('two lookups of a lazy async singleton at once get one instance, and getBean refuses it until then', async () => {
  @Lazy
  class Pool extends Slow {}
  const context = start([Pool]);
  expect(codesOf(() => context.getBean(Pool))).toEqual(['needs-waiting']);

  const lookups = Promise.all([context.getBeanAsync(Pool), context.getBeanAsync(Pool)]);
  expect(codesOf(() => context.getBean(Pool))).toEqual(['needs-waiting']);
  const [first, second] = await lookups;

  expect(first).toBe(second);
  expect(context.getBean(Pool)).toBe(first);
  expect(trace).toEqual(['Pool opening', 'Pool open']);
});

test('a lazy singleton that failed is tried again by the next lookup', async () => {
  let attempts = 0;
  @Lazy
  class Pool {
    @PostConstruct async open() {
      if (++attempts === 1) throw new Error('refused');
    }
  }
  const context = start([Pool]);

  const failures = await Promise.all([1, 2].map(() => rejectionOf(context.getBeanAsync(Pool))));

  expect(failures.map(({ cause }) => String(cause))).toEqual(['Error: refused', 'Error: refused']);
  expect(await context.getBeanAsync(Pool)).toBeInstanceOf(Pool);
});

test('each async prototype is finished before it is given out', async () => {
  @Scope('prototype')
  class Job extends Slow {}
  const context = start([Job]);

  expect(await context.getBeanAsync(Job)).not.toBe(await context.getBeanAsync(Job));
  expect(trace).toEqual(['Job opening', 'Job open', 'Job opening', 'Job open']);
});

test('a thenable bean does not hang the start, and getBeanAsync points to getBean', async () => {
  class Config {
    @Bean() query() {
      return { then() {} };
    }
  }
  const context = await startAsync([Config]);

  expect((await rejectionOf(context.getBeanAsync('query'))).problems).toMatchObject([{ code: 'thenable-bean' }]);
  expect(Object.keys(context.getBean('query') as object)).toEqual(['then']);
});

describe('refresh(), which cannot wait,', () => {
  test('names an async method before it creates anything, and refreshAsync() may follow', async () => {
    class Pool extends Slow {}
    const context = contextOf([plain('a'), Pool]);

    const { message } = failureOf(() => context.refresh());

    expect(message).toMatch(/'pool' needs waiting: .*open\(\) is async[^]*refreshAsync/);
    expect(trace).toEqual([]);
    await context.refreshAsync();
    expect(context.isActive()).toBe(true);
  });

  test('throws at a promise that nothing announced, and close() destroys what comes of it', async () => {
    class Config {
      @Bean() pool() {
        return tick().then(() => ({ close: () => trace.push('pool closed') }));
      }
    }
    const context = contextOf([plain('a'), Config]);

    expect(codesOf(() => context.refresh())).toEqual(['needs-waiting']);
    await context.close();

    expect(trace).toEqual(['a init', 'pool closed', 'a destroy']);
  });
});

test.each(['refresh', 'refreshAsync'] as const)('a failed %s destroys what it had made', async (refresh) => {
  const context = contextOf([plain('a'), plain('b'), plain('c', 'init'), plain('d'), plain('e')]);

  const error = await rejectionOf((async () => context[refresh]())());

  expect(error.name).toBe('BeanCreationException');
  expect(error.cause).toEqual(new RangeError('c cannot start'));
  expect(trace).toEqual(['a init', 'b init', 'b destroy', 'a destroy']);
  expect(failureOf(() => context.getBean('a')).message).toContain('failed to start');
});

describe('close()', () => {
  test('runs every hook although some throw, and rejects with them all', async () => {
    const context = start([plain('a', 'destroy'), plain('b'), plain('c', 'destroy')]);

    const error = await rejectionOf(context.close());

    expect(trace.slice(3)).toEqual(['c destroy', 'b destroy', 'a destroy']);
    expect(error).toBeInstanceOf(AggregateError);
    expect((error as unknown as AggregateError).errors.map(({ message }) => message)).toEqual([
      'c cannot end',
      'a cannot end',
    ]);
  });

  test('has run the synchronous hooks when it returns, and is harmless twice', async () => {
    const context = start([plain('a')]);

    const closing = context.close();

    expect(trace).toEqual(['a init', 'a destroy']);
    await Promise.all([closing, context.close(), context[Symbol.asyncDispose]()]);
    expect(trace).toHaveLength(2);
  });

  test('during an async refresh lets the current bean finish, makes no other, and destroys all', async () => {
    const connected = gate();
    class Pool {
      @PostConstruct open() {
        return connected;
      }
      @PreDestroy end() {
        trace.push('pool ended');
      }
    }
    const context = contextOf([plain('a'), Pool, plain('z')]);
    const refresh = rejectionOf(context.refreshAsync());

    const closing = context.close();
    await tick();
    connected.open();
    await closing;

    expect(trace).toEqual(['a init', 'pool ended', 'a destroy']);
    expect((await refresh).problems[0].code).toBe('wrong-state');
  });

  test('waits for a lazy bean that is being made, and destroys it', async () => {
    @Lazy
    class Pool extends Slow {}
    const context = start([Pool]);
    const lookup = context.getBeanAsync(Pool);

    await Promise.all([context.close(), lookup]);

    expect(trace).toEqual(['Pool opening', 'Pool open', 'Pool ending', 'Pool ended']);
  });
});

test('two async @Bean methods that await each other are an error, not a hang', async () => {
  @Configuration()
  class Config {
    @Bean() async hen(): Promise<object> {
      await tick();
      return { egg: await this.egg() };
    }
    @Bean() async egg(): Promise<object> {
      await tick();
      return { hen: await this.hen() };
    }
  }

  expect((await rejectionOf(startAsync([Config]))).problems).toMatchObject([{ code: 'cycle' }]);
});

test.each(['singleton', 'prototype'])('two %s @Bean methods that call each other in then() end', async (scope) => {
  let calls = 0;
  // Without a limit, a failure of this test would never end.
  const later = (next: () => unknown): unknown => tick().then(() => (++calls < 50 ? next() : {}));
  @Lazy
  @Configuration()
  class Config {
    @Bean() @Scope(scope) hen(): unknown {
      return later(() => this.egg());
    }
    @Bean() @Scope(scope) egg(): unknown {
      return later(() => this.hen());
    }
  }
  const context = start([Config]);

  const { problems } = await rejectionOf(context.getBeanAsync('hen'));
  for (let turn = 0; turn < 10; turn++) await tick();
  await context.close();

  expect(problems).toMatchObject([{ code: 'needs-waiting', fix: expect.stringContaining('as a parameter') }]);
  expect(calls).toBe(3);
});

test('a synchronous call to a @Bean method that still needs waiting says to take it as a parameter', async () => {
  class Pool extends Slow {}
  @Configuration()
  class Config {
    @Bean() report() {
      return { pool: this.pool() };
    }
    @Bean() pool(): Pool {
      return new Pool();
    }
  }

  expect((await rejectionOf(startAsync([Config]))).message).toContain('take the bean as a parameter');
});

describe('a call in the wrong state is refused, and changes nothing:', () => {
  const calls: [string, (context: ApplicationContext) => unknown][] = [
    ['getBean', (context) => context.getBean('a')],
    ['publishEvent', (context) => context.publishEvent({})],
    ['openScope', (context) => context.openScope()],
  ];

  test.each(calls)('%s before the refresh and after the close', async (name, call) => {
    const context = contextOf([plain('a')]);
    expect(failureOf(() => call(context)).message).toContain(`${name}() was called on a context that has not been`);

    context.refresh();
    call(context);
    await context.close();

    expect(failureOf(() => call(context)).message).toContain(`${name}() was called on a context that is closed`);
  });

  test('a second refresh, and a late register', () => {
    const context = start([plain('a')]);
    const bean = context.getBean('a');

    expect(codesOf(() => context.refresh())).toEqual(['wrong-state']);
    expect(codesOf(() => context.register(plain('b')))).toEqual(['wrong-state']);

    expect(context.getBean('a')).toBe(bean);
    expect(trace).toEqual(['a init']);
  });
});
