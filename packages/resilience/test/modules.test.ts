import {
  AnnotationConfigApplicationContext,
  Bean,
  Configuration,
  GenericApplicationContext,
  Import,
  Service,
} from 'beanery';
import { Cacheable, CacheManager } from 'beanery/cache';
import { Retryable } from 'beanery/resilience';
import { Transactional, TransactionManager } from 'beanery/tx';
import { recordingAdapter, type Recorder } from '../../tx/test/support';

let logs: Record<'billing' | 'stock', string[]>;
beforeEach(() => (logs = { billing: [], stock: [] }));

abstract class Ledger {
  loads = 0;

  constructor(
    private readonly transactions: TransactionManager<Recorder>,
    readonly caches: CacheManager,
  ) {}

  @Retryable({ delay: 0 })
  @Cacheable('entries')
  @Transactional()
  async find(id: string): Promise<string> {
    if (++this.loads === 1) throw new Error('busy');
    await this.transactions.client.write(id);
    return `${this.constructor.name} ${id}`;
  }

  @Cacheable('totals')
  total(): number {
    return ++this.loads;
  }
}

@Service({ inject: [TransactionManager, CacheManager] })
class Invoices extends Ledger {
  @Cacheable('taxes', { key: '@region.code' })
  tax(): number {
    return 19;
  }
}

@Service({ inject: [TransactionManager, CacheManager] })
class Shelves extends Ledger {}

@Configuration({ exports: [Invoices] })
@Import(Invoices)
class Billing {
  @Bean(TransactionManager) transactions() {
    return new TransactionManager(recordingAdapter(logs.billing));
  }
  @Bean(CacheManager) caches() {
    return new CacheManager();
  }
  @Bean() region() {
    return { code: 'DE' };
  }
}

@Configuration({ exports: [Shelves] })
@Import(Shelves)
class Stock {
  @Bean(TransactionManager) transactions() {
    return new TransactionManager(recordingAdapter(logs.stock));
  }
  @Bean(CacheManager) caches() {
    return new CacheManager();
  }
}

const notCached = () => 'not cached';

test("each module's beans use its private managers", async () => {
  await using context = await AnnotationConfigApplicationContext.create(Billing, Stock);

  for (const [type, log] of [
    [Invoices, logs.billing],
    [Shelves, logs.stock],
  ] as const) {
    const ledger: Ledger = context.getBean<Ledger>(type);
    expect([await ledger.find('a'), await ledger.find('a')]).toEqual(Array(2).fill(`${type.name} a`));
    expect(log).toEqual(['1: BEGIN', '1: ROLLBACK', '2: BEGIN', '2: a', '2: COMMIT']);
    expect(await ledger.caches.getCache('entries').get('a', notCached)).toBe(`${type.name} a`);
    expect([ledger.total(), ledger.total()]).toEqual([3, 3]);
  }
});

test("an expression reads a private bean of its method's module", async () => {
  await using context = await AnnotationConfigApplicationContext.create(Billing, Stock);
  const invoices = context.getBean(Invoices);
  invoices.tax();

  expect(await invoices.caches.getCache('taxes').get('DE', notCached)).toBe(19);
});

test('an expression reads a bean of the parent context', async () => {
  class Rates {
    calls = 0;
    @Cacheable('rates', { key: '@currency.code' }) find(_day: number) {
      return ++this.calls;
    }
  }
  await using parent = new GenericApplicationContext();
  parent.registerSingleton('currency', { code: 'EUR' });
  parent.refresh();
  await using child = new AnnotationConfigApplicationContext(Rates, { parent });

  expect([1, 2].map((day) => child.getBean(Rates).find(day))).toEqual([1, 1]);
});

test('a bean outside the module finds none of them', async () => {
  class Reports {
    @Cacheable('entries') async find(id: string) {
      return `Reports ${id}`;
    }
  }
  class Audit {
    @Transactional() async write() {}
    @Cacheable('taxes', { key: '@region.code' }) tax() {}
  }
  await using context = await AnnotationConfigApplicationContext.create(Billing, Reports);
  await context.getBean(Invoices).find('a');
  expect(await context.getBean(Reports).find('a')).toBe('Reports a');

  const broken = new GenericApplicationContext();
  broken.register(Billing, Audit);
  expect(
    broken
      .validate()
      .map(({ code }) => code)
      .sort(),
  ).toEqual(['missing-bean', 'missing-transaction-manager']);
});
