// A starter may have its own copy of Beanery, whose features must work with the application's beans.
import * as beanery from 'beanery';
import * as cache from 'beanery/cache';
import * as observation from 'beanery/observation';
import * as resilience from 'beanery/resilience';
import * as scheduling from 'beanery/scheduling';
import * as tx from 'beanery/tx';
import { recordingAdapter, type Recorder } from '../../tx/test/support';

const first = { ...beanery, ...tx, ...cache, ...resilience, ...scheduling, ...observation };
type Copy = typeof first;

let second!: Copy;
jest.isolateModules(() => {
  const entryPoints = ['', '/tx', '/cache', '/resilience', '/scheduling', '/observation'];
  second = Object.assign({}, ...entryPoints.map((subpath) => jest.requireActual(`beanery${subpath}`)));
});

function ordersOf(
  { Cacheable, CacheEvict, Component, SimpleKey, Transactional, TransactionManager }: Copy,
  name: string,
) {
  @Component({ name, inject: [TransactionManager] })
  class Orders {
    constructor(readonly manager: tx.TransactionManager<any>) {}

    @Transactional({ timeout: '5s' })
    async place(andThen?: () => unknown): Promise<void> {
      await (this.manager.client as Recorder).write(name);
      await andThen?.();
    }

    @Cacheable('prices')
    async price(id: number): Promise<string> {
      return `${id} from ${name}`;
    }

    @Transactional()
    @CacheEvict('prices', { key: (id: number) => new SimpleKey(id) })
    async reprice(_id: number): Promise<void> {}
  }
  return Orders;
}

describe.each([
  ['first', () => [first, second]],
  ['second', () => [second, first]],
])("when the application's copy has loaded %s", (_, copies) => {
  const [application, starter] = copies();
  const [Own, Started] = [ordersOf(application, 'own'), ordersOf(starter, 'started')];
  const logger = { warn: jest.fn(), error: jest.fn() };

  function start(...sources: beanery.Source[]) {
    const log: string[] = [];
    const manager = new application.TransactionManager(recordingAdapter(log));
    const context = new application.AnnotationConfigApplicationContext({ logger });
    context.registerBean(application.TransactionManager, () => manager);
    context.register(...sources);
    context.refresh();
    return { context, manager, log };
  }

  test('the copies differ, and accept only the instances of the same class', () => {
    class Special extends starter.CacheManager {}
    expect(starter.CacheManager).not.toBe(application.CacheManager);
    expect(new Special()).toBeInstanceOf(application.CacheManager);
    expect(new application.CacheManager()).not.toBeInstanceOf(Special);
    expect(new application.TransactionTimedOutException()).toBeInstanceOf(starter.TransactionException);
    expect(new application.TransactionException()).not.toBeInstanceOf(starter.TransactionTimedOutException);
  });

  test("the starter's @Transactional uses the application's manager", async () => {
    const { context, manager, log } = start(Started);
    await context.getBean(Started).place(() => {
      expect(starter.activeTransactions()).toEqual([manager.getTransaction()]);
      expect(starter.runDetached(() => manager.isActive())).toBe(false);
    });
    expect(log).toEqual(['1: BEGIN', '1: started', '1: COMMIT']);
    expect(context.getBean(Started).manager).toBe(manager);
  });

  test.each([
    ['application', [Own, Started]],
    ['starter', [Started, Own]],
  ])('both share one transaction and one default cache, with the aspects of the %s', async (_, sources) => {
    const { context, log } = start(...sources);
    const [own, started] = [context.getBean(Own), context.getBean(Started)];
    const failing = own.place(() => started.place(() => Promise.reject(new Error('refused'))));
    await expect(failing).rejects.toThrow('refused');
    expect(log).toEqual(['1: BEGIN', '1: own', '1: started', '1: ROLLBACK']);

    expect([await started.price(1), await own.price(1)]).toEqual(['1 from started', '1 from started']);
    await own.reprice(1);
    expect(await own.price(1)).toBe('1 from own');
  });

  test("the starter's annotations use the application's CacheManager, and wait for its commit", async () => {
    @application.Component()
    class Caches extends application.CacheManager {}
    const { context, manager } = start(Started, Caches);
    const price = () =>
      context
        .getBean(starter.CacheManager)
        .getCache('prices')
        .get(1, () => 'loaded again');
    await context.getBean(Started).price(1);
    await manager.run(async () => {
      await context.getBean(Started).reprice(1);
      expect(await application.runDetached(price)).toBe('1 from started');
    });
    expect(await price()).toBe('loaded again');
  });

  test("the starter's default manager loses to the application's", () => {
    @starter.Configuration()
    class Defaults {
      @starter.Bean(starter.TransactionManager)
      @starter.ConditionalOnMissingBean()
      fallback() {
        return new starter.TransactionManager(recordingAdapter());
      }
    }
    const { context, manager } = start(Defaults);
    expect([...context.getBeansOfType(starter.TransactionManager).values()]).toEqual([manager]);
  });

  test("a mistake in the starter's annotation is reported as a problem", () => {
    @starter.Component()
    class Careless {
      @starter.Cacheable('prices', { ttl: 0 })
      price(): void {}
    }
    expect(() => start(Careless)).toThrow("@Cacheable on Careless.price(): A cache's ttl must be above zero");
  });

  test('the other features serve the annotations of both copies, each once', async () => {
    const calls: string[] = [];
    function jobOf({ Async, Component, ConcurrencyLimit, Observed, Retryable, Scheduled }: Copy, name: string) {
      @Component(name)
      class Job {
        @Scheduled({ fixedDelay: '1h', initialDelay: '1h' })
        @Observed()
        @Retryable({ maxRetries: 1, delay: 0 })
        @ConcurrencyLimit(1)
        async run(): Promise<void> {
          calls.push(name);
          throw new Error('failed');
        }

        @Async
        notify(): void {
          calls.push(`${name} later`);
        }
      }
      return Job;
    }
    const jobs = [jobOf(starter, 'started'), jobOf(application, 'own')];
    const { context } = start(...jobs);
    for (const job of jobs) {
      await expect(context.getBean(application.Scheduler).runNow(job, 'run')).rejects.toThrow('failed');
    }
    for (const job of jobs) context.getBean(job).notify();
    expect(calls).toEqual(['started', 'started', 'own', 'own']);
    await context.close();
    expect(calls.slice(4)).toEqual(['started later', 'own later']);
  });
});
