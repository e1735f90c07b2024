import { EventEmitter } from 'node:events';
import {
  After,
  AfterReturning,
  AfterThrowing,
  AopUtils,
  Around,
  Aspect,
  Autowired,
  Bean,
  Before,
  Component,
  Configuration,
  createAnnotation,
  Implements,
  PostConstruct,
  PreDestroy,
  Scope,
  token,
  type Class,
  type JoinPoint,
  type ProceedingJoinPoint,
  type Ref,
} from 'beanery';
import { contextOf, inMode, MANY_CALLS, MODES, recordCalls, start } from './support';

const Marked = createAnnotation<{ level: number }>('Marked');
const EVERYTHING = 'execution(* *(..))';

let calls: string[];
beforeEach(() => (calls = []));

describe.each(MODES)('in the mode %s', (mode) => {
  const run = (...sources: Class[]) => start(inMode(mode), ...sources);
  const advised = <T>(type: Class<T>, pointcut = EVERYTHING): T =>
    run(type, recordCalls(pointcut, calls)).getBean(type);

  test('#private members work in advised methods, unadvised ones and accessors', () => {
    class Counter {
      #n = 0;
      add(): number {
        return this.#step();
      }
      read(): number {
        return this.#n;
      }
      get n(): number {
        return this.#n;
      }
      set n(value: number) {
        this.#n = value;
      }
      #step(): number {
        return ++this.#n;
      }
    }
    const counter = advised(Counter, 'execution(* add())');

    counter.n = 5;

    expect([counter.add(), counter.read(), counter.n, calls]).toEqual([6, 6, 6, ['add']]);
  });

  test('fields can be read, written, listed and deleted', () => {
    class Settings {
      size?: number = 1;
      note?: string;
      grow(): number {
        return ++this.size!;
      }
    }
    const settings = advised(Settings);

    settings.size = 4;
    expect([settings.grow(), settings.size, JSON.stringify(settings)]).toEqual([5, 5, '{"size":5}']);
    delete settings.size;
    expect(['size' in settings, Object.keys(settings)]).toEqual([false, ['note']]);
  });

  test('the bean passes for its class, and the class is not changed', () => {
    class Orders {
      @Marked place(_id: string, _count: number): void {}
    }
    const original = Object.getOwnPropertyDescriptors(Orders.prototype);
    Reflect.defineMetadata('route', '/orders', Orders.prototype.place);
    const orders = advised(Orders);

    expect([orders instanceof Orders, orders.constructor, orders.place.name, orders.place.length]).toEqual([
      true,
      Orders,
      'place',
      2,
    ]);
    expect(Reflect.getMetadata('route', orders.place)).toBe('/orders');
    expect(Reflect.getMetadata('design:paramtypes', orders, 'place')).toEqual([String, Number]);
    expect(Object.getOwnPropertyDescriptors(Orders.prototype)).toEqual(original);
    new Orders().place('', 1);
    expect(calls).toEqual([]);
  });

  test('a method keeps its identity, however often it is called', () => {
    class Listener {
      hear(): void {}
    }
    const listener = advised(Listener);
    const { hear } = listener;

    for (let call = 0; call < MANY_CALLS; call++) listener.hear();

    expect(listener.hear).toBe(hear);
    expect(calls).toHaveLength(MANY_CALLS);
  });

  test('return this gives the advised bean', async () => {
    class Builder {
      plain(): this {
        return this;
      }
      set(): this {
        return this;
      }
      async setLater(): Promise<this> {
        return this;
      }
    }
    const builder = advised(Builder, 'execution(* set*(..))');

    expect((await builder.set().plain().setLater()).set()).toBe(builder);
    expect(calls).toEqual(['set', 'setLater', 'set']);
  });

  test('an arrow-function field works and is not advised, and a method bound in the constructor is', () => {
    class Handlers {
      #hits = 0;
      arrow = (): number => ++this.#hits;
      constructor() {
        this.bound = this.bound.bind(this);
      }
      bound(): number {
        return ++this.#hits;
      }
    }
    const { arrow, bound } = advised(Handlers);

    expect([arrow(), bound(), calls]).toEqual([1, 2, ['bound']]);
  });

  test("a symbol's method works, and is advised only if it is annotated", () => {
    const audit = Symbol('audit');
    class Bag {
      #items = [1, 2];
      [Symbol.iterator](): Iterator<number> {
        return this.#items.values();
      }
      @Marked [audit](): number {
        return this.#items.length;
      }
    }
    const bag = advised(Bag);

    expect([[...bag], bag[audit](), calls]).toEqual([[1, 2], 2, ['[audit]']]);
  });

  test('a generator is advised when it is called, and stays lazy', async () => {
    class Feed {
      #first = 1;
      *numbers(): Generator<number> {
        calls.push('started');
        yield this.#first;
      }
      async *pages(): AsyncGenerator<number> {
        yield this.#first;
      }
    }
    const feed = advised(Feed);

    const numbers = feed.numbers();
    expect(calls).toEqual(['numbers']);
    expect([[...numbers], await feed.pages().next()]).toEqual([[1], { value: 1, done: false }]);
  });

  test('an instance that freezes itself is advised', () => {
    class Rates {
      readonly vat = 20;
      constructor() {
        Object.freeze(this);
      }
      add(net: number): number {
        return net + this.vat;
      }
    }
    const rates = advised(Rates);

    expect([rates.add(100), Object.isFrozen(rates), calls]).toEqual([120, true, ['add']]);
  });

  test('subclasses of Map and EventEmitter keep their internals', () => {
    class Cache extends Map<string, number> {
      total(): number {
        return [...this].length;
      }
    }
    class Bus extends EventEmitter {}
    const cache = advised(Cache, 'execution(* set(..)) || within(Cache)');
    const bus = advised(Bus, 'execution(* emit(..))');

    cache.set('a', 1).set('b', 2);
    bus.on('ping', () => calls.push('heard')).emit('ping');

    expect([cache.size, cache.get('a'), [...cache.keys()], cache.total()]).toEqual([2, 1, ['a', 'b'], 2]);
    expect(calls).toEqual(['set', 'set', 'emit', 'heard', 'total']);
  });

  test('an inherited method is advised, a super call is not advised again, and a call on this is if woven', () => {
    class Base {
      inherited(): void {}
      overridden(): void {}
    }
    class Child extends Base {
      override overridden(): void {
        super.overridden();
        this.inherited();
      }
    }
    const child = advised(Child);

    child.inherited();
    child.overridden();

    expect(calls).toEqual(['inherited', 'overridden', ...(mode === 'weave' ? ['inherited'] : [])]);
    expect(AopUtils.isAopProxy(child)).toBe(mode === 'proxy');
  });

  test.each(['singleton', 'prototype'])('a %s whose constructor returns another object is advised once', (scope) => {
    function logged<C extends Class<object>>(original: C): C {
      function replacement(): object {
        return Reflect.construct(original, []);
      }
      replacement.prototype = original.prototype;
      return replacement as unknown as C;
    }
    @Component('decorated')
    @Scope(scope)
    @logged
    class Decorated {
      #n = 1;
      read(): number {
        return this.#n;
      }
    }
    @Scope(scope)
    class Observed {
      constructor() {
        return new Proxy(this, {});
      }
      observe(): void {}
    }
    const context = run(Decorated, Observed, recordCalls(EVERYTHING, calls));

    const results = [1, 2, 3].map(() => (context.getBean('decorated') as Decorated).read());
    context.getBean(Observed).observe();

    expect(results).toEqual([1, 1, 1]);
    expect(calls).toEqual(['read', 'read', 'read', 'observe']);
  });

  test('strings, functions, arrays and bytes are data, which no pointcut matches', async () => {
    const [key, hosts] = [Buffer.from('secret'), ['a', 'b']];
    class Finder {
      async find(): Promise<void> {}
    }
    @Configuration()
    class Config {
      @Bean() key(): Buffer {
        return key;
      }
      @Bean() hosts(): string[] {
        return hosts;
      }
      @Bean() title(): string {
        return 'shop';
      }
      @Bean() clock(): () => number {
        return Date.now;
      }
    }
    @Aspect()
    class Waiting {
      @Before(EVERYTHING) async wait({ method }: JoinPoint): Promise<void> {
        calls.push(method.name);
      }
    }
    const context = run(Config, Finder, Waiting);

    await context.getBean(Finder).find();

    expect(context.getBean('key')).toBe(key);
    expect(context.getBean('hosts')).toBe(hosts);
    expect(calls).toEqual(['find']);
  });

  test('a bean that nothing matches is left alone', () => {
    class Plain {
      rest(): void {}
    }

    expect(Object.getPrototypeOf(advised(Plain, 'execution(* work())'))).toBe(Plain.prototype);
  });

  test("another context's bean of the same class is not advised", () => {
    class Shared {
      work(): void {}
    }
    advised(Shared);

    start(Shared).getBean(Shared).work();

    expect(calls).toEqual([]);
  });

  test('the container calls its own callbacks unadvised', async () => {
    class Dependency {}
    class Managed {
      @Autowired() inject(_dependency: Dependency): void {}
      setBeanName(): void {}
      @PostConstruct() open(): void {}
      @PreDestroy() shut(): void {}
    }
    const context = run(Dependency, Managed, recordCalls(EVERYTHING, calls));

    context.getBean(Managed).open();
    await context.close();

    expect(calls).toEqual(['open']);
  });

  test("describe() marks the advice that the container's own calls go around", () => {
    class Dependency {}
    class Managed {
      @Autowired() inject(_dependency: Dependency): void {}
      setBeanName(): void {}
      @PostConstruct() open(): void {}
      work(): void {}
      @PreDestroy() shut(): void {}
    }
    class Pool {
      query(): void {}
      close(): void {}
    }
    @Configuration()
    class Config {
      @Bean() pool(): unknown {
        return new Pool();
      }
    }
    const { beans } = run(Dependency, Managed, Config, recordCalls(EVERYTHING, calls)).describe();
    const methods = (isMarked: boolean): string[] =>
      beans.flatMap(({ advice }) => advice.flatMap((one) => (!!one.isCallback === isMarked ? one.method : []))).sort();

    expect(methods(true)).toEqual(['close', 'inject', 'open', 'setBeanName', 'shut']);
    expect(methods(false)).toEqual(['query', 'work']);
  });

  test('products of @Bean methods and FactoryBeans, and registered objects, get proxies', () => {
    class Client {
      #sent = 0;
      send(): number {
        return ++this.#sent;
      }
    }
    class SecureClient extends Client {
      sign(): void {}
    }
    class ClientFactory {
      getObject(): Client {
        return new Client();
      }
      isSingleton(): boolean {
        return true;
      }
    }
    @Configuration()
    class Config {
      @Bean() secure(): Client {
        return new SecureClient();
      }
      @Bean() literal() {
        return {
          id: 7,
          send(): number {
            return this.id;
          },
        };
      }
    }
    const registered = new Client();
    const context = contextOf([inMode(mode), Config, ClientFactory, recordCalls('execution(* s*(..))', calls)]);
    context.registerSingleton('registered', registered);
    context.refresh();
    const beans = ['secure', 'literal', 'clientFactory', 'registered'].map((name) => context.getBean(name) as Client);

    expect(beans.map((bean) => bean.send())).toEqual([1, 7, 1, 1]);
    (beans[0] as SecureClient).sign();
    registered.send();

    expect(calls).toEqual(['send', 'send', 'send', 'send', 'sign']);
    expect(beans.every(AopUtils.isAopProxy)).toBe(true);
    expect(context.warnings).toEqual([]);
  });

  test('a token names the literal that a factory makes for it', () => {
    const Gateway = token<{ charge(): string }>('Gateway');
    @Configuration()
    class Config {
      @Bean(Gateway) gateway() {
        return Object.freeze({ charge: () => 'paid' });
      }
    }
    const context = run(Config, recordCalls('execution(* Gateway.charge(..))', calls));

    expect([context.getBean(Gateway).charge(), calls, context.warnings]).toEqual(['paid', ['charge'], []]);
  });

  test('a factory that returns another advised bean does not double its advice', () => {
    class Orders {
      place(): void {}
    }
    @Configuration()
    class Config {
      @Bean({ inject: ['orders'] }) sameOrders(orders: unknown) {
        return orders;
      }
    }
    const context = run(Orders, Config, recordCalls(EVERYTHING, calls));

    (context.getBean('sameOrders') as Orders).place();

    expect(calls).toEqual(['place']);
  });

  test('each prototype and each scoped instance is advised, and keeps its own state', async () => {
    @Scope('prototype')
    class Cart {
      #items = 0;
      add(): number {
        return ++this.#items;
      }
    }
    @Scope('request')
    class Visit extends Cart {}
    class Shop {
      @Autowired() visit!: Visit;
    }
    const context = run(Cart, Visit, Shop, recordCalls(EVERYTHING, calls));
    const [cart, shop] = [() => context.getBean('cart') as Cart, context.getBean(Shop)];
    const visit = () => context.runInScope(async () => [shop.visit.add(), shop.visit.add()]);

    expect([cart().add(), cart().add(), await visit(), await visit()]).toEqual([1, 1, [1, 2], [1, 2]]);
    expect(calls).toHaveLength(6);
  });

  test('both sides of a cycle hold the advised bean', () => {
    class A {
      @Autowired(() => B) b!: Ref<B>;
      fromA(): void {}
    }
    class B {
      @Autowired(() => A) a!: Ref<A>;
      fromB(): void {}
    }
    const context = run(A, B, recordCalls(EVERYTHING, calls));
    const [a, b] = [context.getBean(A), context.getBean(B)];

    b.a.fromA();
    a.b.fromB();

    expect([b.a === a, a.b === b, calls]).toEqual([true, true, ['fromA', 'fromB']]);
  });

  describe.each([
    ['first', 0],
    ['after many', MANY_CALLS],
  ])('advice on a call made %s', (_, earlierCalls) => {
    const Payments = token<object>('Payments');
    const failure = new Error('declined');

    @Component('till')
    @Implements(Payments)
    @Marked({ level: 1 })
    class Till {
      pay(outcome: () => unknown): unknown {
        return outcome();
      }
      @Marked({ level: 2 }) async payLater(outcome: () => unknown): Promise<unknown> {
        await null;
        return outcome();
      }
    }
    const fail = (): never => {
      throw failure;
    };

    async function tillWith(...aspects: Class[]) {
      const context = run(Till, ...aspects);
      const till = context.getBean(Till);
      for (let call = 0; call < earlierCalls; call++)
        await Promise.allSettled([till.pay(Number), till.payLater(Number)]);
      await new Promise(setImmediate);
      calls.length = context.errors.length = 0;
      return { till, context };
    }

    @Aspect()
    class Outcomes {
      @AfterThrowing('target(Payments)') failed(_: JoinPoint, error: unknown): void {
        calls.push(`failed ${(error as Error).message}`);
      }
      @AfterReturning('target(Payments)') returned(_: JoinPoint, result: unknown): void {
        calls.push(`returned ${result}`);
      }
      @After('target(Payments)') ended(): void {
        calls.push('ended');
      }
      @Before('target(Payments)') began(): void {
        calls.push('began');
      }
      @Around('target(Payments)') around(call: ProceedingJoinPoint): unknown {
        calls.push('around');
        return call.proceed();
      }
    }

    test("runs in Spring's order within one aspect, and leaves a synchronous method synchronous", async () => {
      const { till } = await tillWith(Outcomes);

      expect(till.pay(() => 3)).toBe(3);
      expect(() => till.pay(fail)).toThrow(failure);

      expect(calls).toEqual(['around', 'began', 'returned 3', 'ended', 'around', 'began', 'failed declined', 'ended']);
    });

    test('waits for a promise to settle, even from a method that is not async', async () => {
      const { till } = await tillWith(Outcomes);

      const rejected = till.pay(() => Promise.reject(failure));
      expect(calls.splice(0)).toEqual(['around', 'began']);
      await expect(rejected).rejects.toBe(failure);
      await expect(till.payLater(() => 4)).resolves.toBe(4);

      expect(calls).toEqual(['failed declined', 'ended', 'around', 'began', 'returned 4', 'ended']);
    });

    test('does not run a thenable that is no promise', async () => {
      const query = { then: () => calls.push('ran'), toString: () => 'a query' };
      const { till } = await tillWith(Outcomes);

      expect(till.pay(() => query)).toBe(query);
      expect(calls).toEqual(['around', 'began', 'returned a query', 'ended']);
    });

    test('is told of the call', async () => {
      let seen!: JoinPoint;
      @Aspect()
      class Spy {
        @Before('bean(till)') see(call: JoinPoint): void {
          seen = call;
        }
      }
      const { till } = await tillWith(Spy);

      till.pay(String);
      expect({ ...seen }).toEqual({
        target: AopUtils.getTarget(till),
        args: [String],
        beanName: 'till',
        method: { name: 'pay', declaringClass: Till },
      });
      expect(seen.target).toBe(AopUtils.getTarget(till));
      expect(() => (seen as ProceedingJoinPoint).proceed()).toThrow('Only around advice can call proceed()');
      expect(seen.getAnnotation(Marked)).toEqual({ level: 1 });
      await till.payLater(String);
      expect(seen.getAnnotation(Marked)).toEqual({ level: 2 });
    });

    test('may proceed again, with other arguments, and the inner advice runs each time', async () => {
      @Aspect()
      class Retry {
        @Around('execution(async * *(..))') async retry(call: ProceedingJoinPoint): Promise<unknown> {
          try {
            return await call.proceed();
          } catch {
            return call.proceed([() => 'second']);
          }
        }
      }
      const { till } = await tillWith(Retry, Outcomes);

      await expect(till.payLater(fail)).resolves.toBe('second');

      expect(calls.join()).toBe('around,began,failed declined,ended,around,began,returned second,ended');
    });

    test('is awaited when it is async', async () => {
      const pause = (note: string) => new Promise(process.nextTick).then(() => void calls.push(note));
      @Aspect()
      class Slow {
        @Before('execution(* payLater(..))') async check(): Promise<void> {
          await pause('checked');
        }
        @AfterReturning('execution(* payLater(..))') async record(): Promise<void> {
          await pause('recorded');
        }
      }
      const { till } = await tillWith(Slow);

      await till.payLater(() => calls.push('paid'));

      expect(calls).toEqual(['checked', 'paid', 'recorded']);
    });

    test('cannot make an async method throw, or give something other than a promise', async () => {
      @Aspect()
      class Guard {
        @Around('execution(* payLater(..))') answer(call: ProceedingJoinPoint): unknown {
          return call.args[0] === String ? 'cached' : call.proceed();
        }
        @Before('execution(* payLater(..))') refuse(): void {
          fail();
        }
      }
      const { till } = await tillWith(Guard);

      await expect(till.payLater(String)).resolves.toBe('cached');
      await expect(till.payLater(Number)).rejects.toBe(failure);
    });

    test('has its rejection logged when a synchronous method cannot wait for it', async () => {
      @Aspect()
      class Audit {
        @After('execution(* pay(..))') async write(): Promise<void> {
          fail();
        }
      }
      const { till, context } = await tillWith(Audit);

      expect(till.pay(() => 1)).toBe(1);
      await new Promise(setImmediate);

      expect(context.errors).toEqual([failure]);
    });
  });
});
