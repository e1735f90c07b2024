import {
  Autowired,
  Bean,
  Configuration,
  EventListener,
  Lazy,
  listOf,
  PostConstruct,
  PreDestroy,
  RequestScope,
  Scope,
  scopedValue,
  Service,
  token,
} from 'beanery';
import { contextOf, rejectionOf, start, thrice, tick } from './support';

let calls: string[];
beforeEach(() => void (calls = []));

describe('one object under two names', () => {
  class Paid {}
  class Ledger {
    setBeanName(name: string) {
      calls.push(`named ${name}`);
    }
    @PostConstruct open() {
      calls.push('init');
    }
    afterSingletonsInstantiated() {
      calls.push('all made');
    }
    @EventListener(Paid) book() {
      calls.push('event');
    }
    @PreDestroy shut() {
      calls.push('destroy');
    }
    warm() {
      calls.push('warm');
    }
    close() {
      calls.push('close');
    }
  }

  async function lifeOf(scope: string, options: object) {
    const context = contextOf([Ledger]);
    context.registerBean(Ledger, (ledger) => ledger as Ledger, {
      name: 'chosen',
      scope,
      inject: ['ledger'],
      ...options,
    });
    context.refresh();
    for (let use = 0; use < 3; use++) await context.runInScope((each) => each.getBean('chosen'));
    await context.runInScope(() => context.publishEvent(new Paid()));
    await context.close();
    return calls;
  }

  test.each([
    ['singleton', { destroyMethod: '' }],
    ['prototype', {}],
    ['request', {}],
  ])('runs its callbacks once, when the second is of the scope %s', async (scope, options) => {
    expect(await lifeOf(scope, options)).toEqual(['named ledger', 'init', 'all made', 'event', 'destroy']);
  });

  test('still runs the methods that only the second name asks for', async () => {
    const life = ['named ledger', 'init', 'warm', 'all made', 'event', 'close', 'destroy'];
    expect(await lifeOf('singleton', { initMethod: 'warm' })).toEqual(life);
  });

  test('is closed once when two factories return it', async () => {
    const client = { close: () => calls.push('close') };
    const context = contextOf([]);
    for (const name of ['reader', 'writer']) context.registerBean(name, () => client);
    context.refresh();

    await context.close();

    expect(calls).toEqual(['close']);
  });

  test('a prototype that a singleton passes on is initialised once, and destroyed with that singleton', async () => {
    @Scope('prototype')
    class Draft {
      @PostConstruct open() {
        calls.push('init');
      }
      @PreDestroy shut() {
        calls.push('destroy');
      }
    }
    @Configuration()
    class Drafts {
      @Bean() current(draft: Draft): object {
        return draft;
      }
    }

    await start([Draft, Drafts]).close();

    expect(calls).toEqual(['init', 'destroy']);
  });
});

test('each instance is asked whether it requires destruction', async () => {
  let made = 0;
  @RequestScope
  class Connection {
    id = made++;
  }
  class Cleaner {
    requiresDestruction = (bean: Connection) => bean.id % 2 === 1;
    postProcessBeforeDestruction(bean: Connection) {
      calls.push(`destroy ${bean.id}`);
    }
  }
  const context = start([Cleaner, Connection]);

  for (let use = 0; use < 4; use++) await context.runInScope((scope) => scope.getBean(Connection));

  expect(calls).toEqual(['destroy 1', 'destroy 3']);
});

test('a method that a test adds to a class is seen by the next context', () => {
  class Patched {}
  start([Patched]);

  Object.assign(Patched.prototype, { afterPropertiesSet: () => calls.push('init') });
  start([Patched]);

  expect(calls).toEqual(['init']);
});

describe('a singleton that a request is the first to ask for', () => {
  const Caller = token<{ id: string }>('Caller');
  class Reader {
    @Autowired(Caller) caller!: { id: string };
    @PostConstruct async read() {
      for (const wait of [undefined, tick()]) {
        if (wait) await wait;
        try {
          calls.push(this.caller.id);
        } catch {
          calls.push('refused');
        }
      }
    }
  }

  test('sees nothing of that request, and nor does a prototype that it holds', async () => {
    @Scope('prototype')
    class Part extends Reader {}
    @Lazy
    class Batcher extends Reader {
      @Autowired(Part) part!: Part;
    }
    const context = start([Batcher, Part, scopedValue(Caller)]);

    await context.runInScope((scope) => scope.set(Caller, { id: 'first' }).getBeanAsync(Batcher));

    expect(calls).toEqual(['refused', 'refused', 'refused', 'refused']);
  });

  test('does see it if its whole context is started in that request', async () => {
    const parent = start([scopedValue(Caller)]);

    await parent.runInScope((scope) => {
      scope.set(Caller, { id: 'first' });
      return contextOf([Reader], { parent }).refreshAsync();
    });

    expect(calls).toEqual(['first', 'first']);
  });
});

test("a bean that is added to a running parent reaches its child's prototypes", () => {
  class Gateway {
    constructor(readonly kind: string) {}
  }
  @Scope('prototype')
  @Service({ inject: [Gateway, listOf(Gateway)] })
  class Payment {
    readonly seen: string;
    constructor(one: Gateway, all: Gateway[]) {
      this.seen = `${one.kind} of ${all.length}`;
    }
  }
  const parent = start([]);
  parent.registerBean(Gateway, () => new Gateway('old'), { name: 'old' });
  const child = start([Payment], { parent });
  expect(thrice(() => child.getBean(Payment).seen)).toEqual(Array(3).fill('old of 1'));

  parent.registerBean(Gateway, () => new Gateway('new'), { name: 'new', primary: true });

  expect(thrice(() => child.getBean(Payment).seen)).toEqual(Array(3).fill('new of 2'));
});

describe('the error about a cycle names every bean on it', () => {
  function contextWith(needs: Record<string, string[]>) {
    const context = contextOf([]);
    for (const [name, inject] of Object.entries(needs)) context.registerBean(name, () => ({}), { inject });
    return context;
  }

  test('when cycles overlap', () => {
    const problems = contextWith({ orders: ['billing', 'stock'], billing: ['orders'], stock: ['billing'] }).validate();

    expect(problems).toMatchObject([
      { path: ['orders', 'billing', 'orders'], message: expect.stringContaining("overlap it go through 'stock'") },
    ]);
  });

  test('when it is long', async () => {
    const names = Array.from({ length: 30 }, (_, index) => `link${index}.`);
    const context = contextWith(Object.fromEntries(names.map((name, index) => [name, [names[(index + 1) % 30]]])));

    const { message } = await rejectionOf(context.refreshAsync());

    expect(names.filter((name) => !message.includes(name))).toEqual([]);
  });

  test.each([false, true])(
    'when async @Bean methods await each other, with concurrentStart: %s',
    async (concurrentStart) => {
      @Configuration()
      class Keys {
        @Bean() async lock(): Promise<object> {
          return tick().then(() => this.door());
        }
        @Bean() async door(): Promise<object> {
          return tick().then(() => this.spare());
        }
        @Bean() async spare(): Promise<object> {
          return tick().then(() => this.lock());
        }
      }

      const { problems } = await rejectionOf(contextOf([Keys], { concurrentStart }).refreshAsync());

      expect(problems).toMatchObject([{ code: 'cycle', path: ['lock', 'door', 'spare', 'lock'] }]);
    },
  );
});
