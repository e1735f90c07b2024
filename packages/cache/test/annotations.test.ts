import {
  AnnotationConfigApplicationContext,
  Bean,
  Configuration,
  EnableAspectJAutoProxy,
  PostConstruct,
  Scope,
  Service,
} from 'beanery';
import { Cacheable, CacheEvict, CacheManager, CachePut } from 'beanery/cache';
import Keyv from 'keyv';
import { problemsOf, start } from './support';

@Service()
class Squares {
  readonly computed: number[] = [];

  @Cacheable('squares', { condition: (n: number) => n >= 0, unless: (square: number) => square > 1e12 })
  of(n: number): number {
    this.computed.push(n);
    return n * n;
  }

  @CacheEvict('squares')
  forget(n: number): number {
    if (n === 2) throw new Error('failed');
    return n;
  }

  @CacheEvict('squares', { beforeInvocation: true })
  forgetFirst(_n: number): void {
    throw new Error('failed');
  }
}

test('it needs no manager, a synchronous method stays synchronous, and each context has its own cache', () => {
  const [first, second] = [1, 2].map(() => new AnnotationConfigApplicationContext(Squares).getBean(Squares));

  expect([first.of(3), first.of(3), first.forget(3), first.of(3), second.of(3)]).toEqual([9, 9, 3, 9, 9]);
  expect([first.computed, second.computed]).toEqual([[3, 3], [3]]);
});

test('it works through a proxy', () => {
  @Configuration()
  @EnableAspectJAutoProxy({ mode: 'proxy' })
  class Proxies {}
  const squares = new AnnotationConfigApplicationContext(Squares, Proxies).getBean(Squares);

  expect([squares.of(3), squares.of(3), squares.computed]).toEqual([9, 9, [3]]);
});

test('condition and unless leave a call out', () => {
  const { bean } = start(Squares);
  for (const n of [-1, -1, 1e7, 1e7]) bean.of(n);

  expect(bean.computed).toEqual([-1, -1, 1e7, 1e7]);
});

test('a method that fails evicts only with beforeInvocation', () => {
  const { bean } = start(Squares);
  bean.of(2);

  expect(() => bean.forget(2)).toThrow('failed');
  expect([bean.of(2), bean.computed]).toEqual([4, [2]]);
  expect(() => bean.forgetFirst(2)).toThrow('failed');
  expect([bean.of(2), bean.computed]).toEqual([4, [2, 2]]);
});

test('the entry that was used longest ago makes room', () => {
  const { bean } = start(Squares, { maxEntries: 100, caches: { squares: { maxEntries: 2 } } });
  for (const n of [1, 2, 1, 3, 1, 2]) bean.of(n);

  expect(bean.computed).toEqual([1, 2, 3, 2]);
});

test('the default cache holds 10,000 entries', () => {
  const { bean } = start(Squares);
  for (let n = 0; n <= 10_000; n++) bean.of(n);
  bean.computed.length = 0;

  expect([bean.of(1), bean.of(0), bean.computed]).toEqual([1, 0, [0]]);
});

test('a method that returns a promise without being declared async is treated as async', async () => {
  @Service()
  class Remote {
    calls = 0;
    @Cacheable('remote')
    fetch(_id: number) {
      return ++this.calls === 1 ? Promise.reject(new Error('failed')) : Promise.resolve(this.calls);
    }
    @CachePut('remote')
    async put(id: number) {
      return id;
    }
  }
  const { bean } = start(Remote);
  await bean.put(1);

  await expect(bean.fetch(1)).rejects.toThrow('failed');
  expect(await Promise.all([bean.fetch(2), bean.fetch(2)])).toEqual([2, 2]);
  await expect(bean.fetch(2)).resolves.toBe(2);
  await expect(bean.fetch(1)).resolves.toBe(1);
});

test('repeated, @Cacheable asks each cache in turn and fills those that missed', async () => {
  @Service()
  class Pages {
    @Cacheable('near')
    @Cacheable('far')
    async get(_path: string) {
      return 'loaded';
    }
  }
  const { bean, context } = start(Pages, { caches: { far: { store: new Keyv() } } });
  const [near, far] = ['near', 'far'].map((name) => context.getBean(CacheManager).getCache(name));
  await far.put('/a', 'far');

  expect([await bean.get('/a'), await bean.get('/b')]).toEqual(['far', 'loaded']);
  expect([await near.get('/a', () => ''), await near.get('/b', () => ''), await far.get('/b', () => '')]).toEqual([
    'far',
    'loaded',
    'loaded',
  ]);
});

test('a @CachePut that applies has the method run, even beside @Cacheable', () => {
  @Service()
  class Rates {
    calls = 0;
    @Cacheable('rates', { key: '#p0' })
    @CachePut('rates', { key: '#p0', condition: '#refresh', unless: (rate: number) => rate === 3 })
    get(_currency: string, refresh: boolean) {
      void refresh;
      return ++this.calls;
    }
  }
  const { bean } = start(Rates);

  expect([false, false, true, false].map((refresh) => bean.get('EUR', refresh))).toEqual([1, 1, 2, 2]);
});

test("a put's key is taken before the method can change its arguments, and unless removes the old entry", () => {
  @Service()
  class Drafts {
    @Cacheable('drafts') find(_id: number): string | undefined {
      return 'loaded';
    }
    @CachePut('drafts', { key: '#draft.id', unless: '#result == null' })
    save(draft: { id: number; text?: string }) {
      draft.id++;
      return draft.text;
    }
  }
  const { bean } = start(Drafts);

  bean.save({ id: 1, text: 'saved' });
  expect(bean.find(1)).toBe('saved');
  bean.save({ id: 1 });
  expect(bean.find(1)).toBe('loaded');
});

test('an overriding method inherits the annotation', () => {
  @Service()
  class Fast extends Squares {
    override of(n: number) {
      return super.of(n);
    }
  }
  const { bean } = start(Fast);

  expect([bean.of(2), bean.of(2), bean.computed]).toEqual([4, 4, [2]]);
});

describe('the manager', () => {
  @Configuration()
  class TwoManagers {
    @Bean() small(): CacheManager {
      return new CacheManager({ maxEntries: 1 });
    }
    @Bean() large(): CacheManager {
      return new CacheManager();
    }
  }

  test('one of several must be chosen', async () => {
    @Service()
    class Chooser {
      @Cacheable('words', { manager: 'large' }) echo(word: string) {
        return word;
      }
    }
    const context = new AnnotationConfigApplicationContext(TwoManagers, Chooser);
    context.getBean(Chooser).echo('a');
    const cached = (name: string) =>
      context
        .getBean(name, CacheManager)
        .getCache('words')
        .get('a', () => 'missing');

    expect([await cached('large'), await cached('small')]).toEqual(['a', 'missing']);
    expect(problemsOf(TwoManagers, Squares).problems[0]).toMatchObject({ code: 'ambiguous-bean', bean: 'squares' });
    expect(problemsOf(Chooser).problems).toMatchObject([{ code: 'missing-bean', bean: 'chooser' }]);
  });

  test('it must be a singleton', () => {
    @Configuration()
    class PerRequest {
      @Bean() @Scope('request') caches(): CacheManager {
        return new CacheManager();
      }
    }

    expect(() => new AnnotationConfigApplicationContext(PerRequest, Squares)).toThrow("'caches' is not a singleton");
  });

  test.each([false, true])('one that is made asynchronously serves an init method (lazyInit: %p)', async (lazyInit) => {
    @Service()
    class Warm {
      calls = 0;
      @PostConstruct() async warm() {
        await Promise.all([this.get(), this.get()]);
      }
      @Cacheable('warm') async get() {
        return ++this.calls;
      }
    }
    @Configuration()
    class Later {
      @Bean(CacheManager) async caches() {
        return new CacheManager({ store: new Keyv() });
      }
    }
    const context = await AnnotationConfigApplicationContext.create(Warm, Later, { lazyInit });

    expect(await (await context.getBeanAsync(Warm)).get()).toBe(1);
  });

  test('a synchronous method with a store stops the start, unless its cache is kept in memory', () => {
    const store = new Keyv();

    expect(() => start(Squares, { store })).toThrow(
      /needs-async.*@Cacheable on Squares.of\(\) cannot wait for the store/,
    );
    expect(start(Squares, { store, caches: { squares: { store: null } } }).bean.of(2)).toBe(4);
  });

  test('a bad duration stops the start', () => {
    @Service()
    class Brief {
      @Cacheable('brief', { ttl: 'soon' }) get() {}
      @CachePut('brief', { ttl: 0 }) put() {}
    }

    expect(problemsOf(Brief).problems.map(({ code }) => code)).toEqual(['conversion-failed', 'bad-option']);
    expect(() => start(Squares, { caches: { other: { ttl: '${absent}' } } })).toThrow('absent');
  });
});

test.each<[string, () => unknown]>([
  ['@Cacheable needs the name of one cache', () => Cacheable(['a', 'b'] as never)],
  ['@CachePut needs the name of one cache', () => CachePut('')],
  ['tll', () => Cacheable('a', { tll: 5 } as never)],
  ['@CacheEvict has a number for key', () => CacheEvict('a', { key: 1 as never })],
  ['@CacheEvict has both key and allEntries', () => CacheEvict('a', { key: '#id', allEntries: true })],
  ['a store that is not a Keyv', () => new CacheManager({ store: new Map() as never })],
  ["The cache 'a' has maxEntries: 0", () => new CacheManager({ caches: { a: { maxEntries: 0 } } })],
])('a bad option is refused: %s', (message, declare) => {
  expect(declare).toThrow(message);
});
