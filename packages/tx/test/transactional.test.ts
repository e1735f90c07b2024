import { setTimeout as sleep } from 'node:timers/promises';
import {
  AnnotationConfigApplicationContext,
  ApplicationEventPublisher,
  Around,
  Aspect,
  Bean,
  Configuration,
  GenericApplicationContext,
  Import,
  Order,
  PostConstruct,
  Primary,
  RequestScope,
  Service,
  type BeansException,
  type Class,
  type ProceedingJoinPoint,
} from 'beanery';
import { Transactional, TransactionalEventListener, TransactionalMethods, TransactionManager } from 'beanery/tx';
import { gate, recordingLogger } from '../../../test/support';
import { recordingAdapter, type Recorder } from './support';

const fail = () => Promise.reject(new Error('no'));
const ignore = () => undefined;

let log: string[];
let logger: ReturnType<typeof recordingLogger>;
beforeEach(() => {
  log = [];
  logger = recordingLogger();
});

@Configuration()
class Database {
  @Bean() transactions(): TransactionManager<Recorder> {
    return new TransactionManager(recordingAdapter(log));
  }
}

function prepare(...classes: Class[]) {
  const context = new GenericApplicationContext({ logger, env: { LIMIT: '5ms' } });
  context.register(...classes);
  return context;
}

async function start(...classes: Class[]) {
  const context = prepare(...classes);
  await context.refreshAsync();
  return context;
}

async function problemsOf(...classes: Class[]) {
  const { problems } = await start(...classes).then(
    () => ({ problems: [] }),
    (error: BeansException) => error,
  );
  return problems.map(({ code, message, fix }) => `${code}: ${message} ${fix}`);
}

@Service()
class Notes {
  constructor(readonly transactions: TransactionManager<Recorder>) {}

  @Transactional
  async write(text: string, next?: () => unknown): Promise<unknown> {
    await this.transactions.client.write(text);
    return next?.();
  }
}

test('a method commits or rolls back, and a call on this joins', async () => {
  await using context = await start(Database, Notes);
  const notes = context.getBean(Notes);

  expect(await notes.write('a', () => notes.write('b', () => 'result'))).toBe('result');
  await expect(notes.write('c', fail)).rejects.toThrow('no');

  expect(log).toEqual(['1: BEGIN', '1: a', '1: b', '1: COMMIT', '2: BEGIN', '2: c', '2: ROLLBACK']);
  expect(context.describe()).toMatchObject({ warnings: [], hints: [] });
});

test("on a class it covers the async methods, a subclass's too, and a method's own replaces it", async () => {
  @Transactional({ readOnly: true })
  class Reports {
    async read() {}
    @Transactional({ isolation: 'SERIALIZABLE' }) async close() {}
    title() {
      return 'plain';
    }
  }
  class Yearly extends Reports {
    async sum() {}
    override async close() {}
  }
  await using context = await start(Database, Yearly);
  const reports = context.getBean(Yearly);

  for (const method of ['read', 'sum', 'close'] as const) await reports[method]();

  expect(reports.title()).toBe('plain');
  expect(log.filter((line) => line.includes('BEGIN'))).toEqual([
    '1: BEGIN READ ONLY',
    '2: BEGIN READ ONLY',
    '3: BEGIN SERIALIZABLE',
  ]);
});

test('a timeout may be a placeholder, and messages name the method', async () => {
  class Slow {
    @Transactional({ timeout: '${limit}' }) async wait() {
      await gate().opened;
    }
  }
  await using context = await start(Database, Slow);

  await expect(context.getBean(Slow).wait()).rejects.toThrow(/of Slow\.wait\(\) .* timeout of 5 ms/);
});

test('a call during the start waits for a manager that is made asynchronously', async () => {
  class Seeder {
    @PostConstruct async start() {
      await this.seed();
    }
    @Transactional() async seed() {}
  }
  @Configuration()
  class SlowDatabase {
    @Bean(TransactionManager) async transactions() {
      await sleep(1);
      return new TransactionManager(recordingAdapter(log));
    }
  }

  await (await start(Seeder, SlowDatabase)).close();

  expect(log).toEqual(['1: BEGIN', '1: COMMIT']);
});

test("a child context uses its parent's manager", async () => {
  await using parent = await start(Database);
  await using child = new AnnotationConfigApplicationContext(Notes, { parent });

  await child.getBean(Notes).write('a');

  expect(log).toEqual(['1: BEGIN', '1: a', '1: COMMIT']);
});

test("a request-scoped manager is looked up for each call, as a tenant's must be", async () => {
  @Configuration()
  class Tenants {
    @Bean() @RequestScope() transactions(): TransactionManager<Recorder> {
      return new TransactionManager(recordingAdapter(log));
    }
  }
  await using context = await start(Tenants, Notes);

  for (const text of ['a', 'b']) await context.runInScope(() => context.getBean(Notes).write(text));

  expect(log).toEqual(['1: BEGIN', '1: a', '1: COMMIT', '1: BEGIN', '1: b', '1: COMMIT']);
});

describe('with several managers', () => {
  const archiveLog: string[] = [];
  @Configuration()
  class Archive {
    @Bean() archive(): TransactionManager {
      return new TransactionManager(recordingAdapter(archiveLog));
    }
  }
  class Undecided {
    @Transactional() async run() {}
  }

  test('a method has the one that it names, or else the primary one', async () => {
    @Configuration()
    class Main {
      @Bean() @Primary() main(): TransactionManager {
        return new TransactionManager(recordingAdapter(log));
      }
    }
    class Mover {
      @Transactional() async move() {
        await this.copy();
        await fail();
      }
      @Transactional({ manager: 'archive' }) async copy() {}
    }
    await using context = await start(Main, Archive, Mover);

    await context.getBean(Mover).move().catch(ignore);

    expect([log, archiveLog]).toEqual([
      ['1: BEGIN', '1: ROLLBACK'],
      ['1: BEGIN', '1: COMMIT'],
    ]);
  });

  test('choosing none is an error', async () => {
    expect(await problemsOf(Database, Archive, Undecided)).toEqual([
      expect.stringMatching(/^ambiguous-transaction-manager: Undecided\.run\(\).*'transactions', 'archive'/),
    ]);
  });

  test('so is naming one that does not exist', async () => {
    class Lost {
      @Transactional({ manager: 'archives' }) async run() {}
    }

    expect(await problemsOf(Archive, Lost)).toEqual([
      expect.stringMatching(/^missing-transaction-manager: .* named 'archives'\. name one of 'archive'/),
    ]);
  });
});

describe('the check', () => {
  test('finds every problem before a bean is made', async () => {
    class Faulty {
      constructor() {
        log.push('made');
      }
      @Transactional() count() {}
      @Transactional({ propagation: 'NEW' as never }) async first() {}
      @Transactional({ timeout: 'soon' }) async second() {}
    }

    expect(await problemsOf(Database, Faulty)).toEqual([
      expect.stringMatching(/^transactional-not-async: Faulty\.count\(\)/),
      expect.stringMatching(/^bad-option: @Transactional on Faulty\.first\(\): propagation must be one of/),
      expect.stringMatching(/^conversion-failed: .*Faulty\.second\(\).*"soon"/),
    ]);
    expect(log).toEqual([]);
  });

  test('misses a manager', async () => {
    class Alone {
      @Transactional() async run() {}
    }

    expect(await problemsOf(Alone)).toEqual([expect.stringMatching(/^missing-transaction-manager: Alone\.run\(\)/)]);
  });

  test('warns of what does nothing', async () => {
    @Transactional()
    class NothingAsync {
      count() {}
    }
    class Outside {
      @Transactional({ propagation: 'NEVER', readOnly: true }) async run() {}
    }
    await using context = await start(Database, NothingAsync, Outside);

    expect(context.describe().warnings.map(({ code }) => code)).toEqual([
      'transactional-not-async',
      'unused-transaction-option',
    ]);
  });

  test.each(['SUPPORTS', 'MANDATORY'] as const)(
    'warns that %s enforces no readOnly or timeout',
    async (propagation) => {
      class Joining {
        @Transactional({ propagation, readOnly: true, timeout: 5, isolation: 'SERIALIZABLE' }) async run() {}
      }
      await using context = await start(Database, Joining);

      expect(context.describe().warnings.map(({ message }) => message)).toEqual([
        `The option readOnly of Joining.run() does nothing, because ${propagation} never begins a transaction.`,
        `The option timeout of Joining.run() does nothing, because ${propagation} never begins a transaction.`,
      ]);
    },
  );

  test('an unknown option is refused where it is written', () => {
    expect(() => Transactional({ rollbackFor: [Error] } as never)).toThrow(/rollbackFor/);
    expect(() => TransactionalEventListener({ phase: 'LATER' as never })).toThrow(/no phase "LATER"/);
    expect(() => TransactionalEventListener({ fallbackExecution: 'no' as never })).toThrow(/not true or false/);
    expect(() => TransactionalEventListener(undefined as never)).toThrow(/undefined instead of a class/);
  });
});

test('advice around it can ask what a call will do', async () => {
  const answers: string[] = [];
  @Aspect()
  @Order(1)
  @Import(TransactionalMethods)
  class Asking {
    constructor(readonly methods: TransactionalMethods) {}
    @Around('within(Calls)') ask(call: ProceedingJoinPoint) {
      answers.push(`${call.method.name} ${this.methods.joins(call)} ${this.methods.transactionsOf(call).length}`);
      return call.proceed();
    }
  }
  class Calls {
    @Transactional() async required() {}
    @Transactional({ propagation: 'NESTED' }) async nested() {}
    @Transactional({ propagation: 'REQUIRES_NEW' }) async own() {}
    async plain() {}
  }
  await using context = await start(Database, Asking, Calls);
  const calls = context.getBean(Calls);

  await calls.required();
  await context.getBean(TransactionManager).run(async () => {
    for (const method of ['required', 'nested', 'own', 'plain'] as const) await calls[method]();
  });

  expect(answers).toEqual(['required false 0', 'required true 1', 'nested false 1', 'own false 0', 'plain false 1']);
});

describe('@TransactionalEventListener', () => {
  class Saved {
    constructor(readonly name = '') {}
  }

  @Service()
  class Listeners {
    constructor(readonly transactions: TransactionManager<Recorder>) {}

    @TransactionalEventListener(Saved, { phase: 'AFTER_COMPLETION' }) @Order(3) completed() {
      return this.transactions.client.write('completed');
    }
    @TransactionalEventListener @Order(2) async committed({ name }: Saved) {
      await sleep(1);
      await this.transactions.client.write(`committed ${name}`);
    }
    @TransactionalEventListener(Saved, { condition: "#event.name == 'broken'" }) @Order(1) broken() {
      throw new Error('broken listener');
    }
    @TransactionalEventListener({ phase: 'AFTER_ROLLBACK' }) rolledBack(_event: Saved) {
      return this.transactions.client.write('rolled back');
    }
    @TransactionalEventListener(Saved, { phase: 'BEFORE_COMMIT' }) async before({ name }: Saved) {
      await (name === 'vetoed' ? fail() : this.transactions.client.write('before'));
    }
  }

  class Fallback {
    @TransactionalEventListener(Saved, { fallbackExecution: true }) hear({ name }: Saved) {
      log.push(`heard ${name}`);
    }
  }

  async function publishing(
    listener: Class,
    work: (publish: (name: string) => Promise<void>, manager: TransactionManager) => Promise<unknown>,
  ) {
    await using context = await start(Database, listener);
    const events = context.getBean(ApplicationEventPublisher);
    return await work((name) => events.publishEventAsync(new Saved(name)), context.getBean(TransactionManager));
  }

  test('each runs in its phase, in order, and a failure after the commit is logged', async () => {
    await publishing(Listeners, (publish, manager) => manager.run(() => publish('broken')));

    expect(log).toEqual(['1: BEGIN', '1: before', '1: COMMIT', 'pool: committed broken', 'pool: completed']);
    expect(logger.lines).toEqual([expect.stringContaining('broken listener')]);
  });

  test('a failure before the commit rolls back', async () => {
    await expect(publishing(Listeners, (publish, manager) => manager.run(() => publish('vetoed')))).rejects.toThrow(
      'no',
    );

    expect(log).toEqual(['1: BEGIN', '1: ROLLBACK', 'pool: completed', 'pool: rolled back']);
  });

  test('a rolled-back NESTED call takes its events with it', async () => {
    await publishing(Fallback, (publish, manager) =>
      manager.run(async () => {
        await manager.run(() => publish('dropped').then(fail), { propagation: 'NESTED' }).catch(ignore);
        await manager.run(() => publish('kept'), { propagation: 'NESTED' });
      }),
    );

    expect(log.slice(-2)).toEqual(['1: COMMIT', 'heard kept']);
  });

  test('outside a transaction, only a listener with fallbackExecution hears the event', async () => {
    await publishing(Listeners, (publish) => publish('a'));
    await publishing(Fallback, (publish) => publish('b'));

    expect(log).toEqual(['heard b']);
  });

  test('an event from the leftover work of a rollback does not count as committed', async () => {
    await publishing(Fallback, async (publish, manager) => {
      const ended = gate();
      let late!: Promise<void>;
      await manager.run(() => ((late = ended.opened.then(() => publish('late'))), fail())).catch(ended.open);
      await late;
    });

    expect(log).toEqual(['1: BEGIN', '1: ROLLBACK']);
  });

  test('it gets a hint where there is no manager', async () => {
    class Waiting {
      @TransactionalEventListener(Saved) hear() {}
    }
    await using context = await start(Waiting, Fallback);

    expect(context.describe().hints).toMatchObject([{ code: 'listener-without-transactions', bean: 'waiting' }]);
  });
});
