import {
  Autowired,
  Component,
  optional,
  PostConstruct,
  PreDestroy,
  provider,
  RequestScope,
  Scope,
  scopedValue,
  ScopeNotActiveException,
  SessionScope,
  token,
  type BeanScope,
  type ObjectProvider,
  type Class,
} from 'beanery';
import { codesOf, contextOf, failureOf, gate, rejectionOf, start, thrice, tick } from './support';

let trace: string[];
beforeEach(() => void (trace = []));

const Login = token<{ name: string }>('Login');

@RequestScope
class User {
  @Autowired(Login) login!: { name: string };
  #greetings = 0;
  greet() {
    return `${this.login.name} ${++this.#greetings}`;
  }
  @PreDestroy end() {
    trace.push(`${this.login.name} ended`);
  }
}

@Component()
class Greeter {
  constructor(readonly user: User) {}
}

const application = () => start([Greeter, User, scopedValue(Login)]);

test('1,000 interleaved scopes each see their own beans through one singleton', async () => {
  const context = application();
  const { user } = context.getBean(Greeter);
  const names = Array.from({ length: 1000 }, (_, index) => `user${index}`);

  const seen = await Promise.all(
    names.map((name, index) =>
      context.runInScope(async (scope) => {
        scope.set(Login, { name });
        for (let pause = index % 3; pause > 0; pause--) await tick();
        const first = user.greet();
        await new Promise((resolve) => setTimeout(resolve, index % 5));
        return [first, user.greet()];
      }),
    ),
  );

  expect(seen).toEqual(names.map((name) => [`${name} 1`, `${name} 2`]));
  expect(trace.toSorted()).toEqual(names.map((name) => `${name} ended`).sort());
});

test('outside a scope the singleton exists, and only touching the scoped bean throws', async () => {
  const { user } = application().getBean(Greeter);

  expect(user).toBeInstanceOf(User);
  expect(await Promise.resolve(user).then(() => 'awaited')).toBe('awaited');
  expect(() => user.greet()).toThrow(ScopeNotActiveException);
});

test('work that outlives its scope gets an error that says so', async () => {
  const context = application();
  const later = gate();
  let straggler!: Promise<unknown>;
  await context.runInScope((scope) => {
    scope.set(Login, { name: 'alice' });
    straggler = later.then(() => context.getBean(User));
  });

  later.open();

  expect((await rejectionOf(straggler)).message).toContain('this one has closed');
});

test("a handler's error reaches its caller after the scope's beans are destroyed", async () => {
  const context = application();

  const failing = context.runInScope((scope) => {
    scope.set(Login, { name: 'alice' }).getBean(User);
    throw new RangeError('handler');
  });

  await expect(failing).rejects.toThrow(new RangeError('handler'));
  expect(trace).toEqual(['alice ended']);
});

test('a value that the scope was not given is named, and can be given afterwards', () => {
  const context = application();

  thrice(() => {
    const scope = context.openScope();
    expect(failureOf(() => scope.getBean(User)).message).toMatch(/Login[^]*set\(/);
    expect(scope.set(Login, { name: 'bob' }).getBean(User).greet()).toBe('bob 1');
  });
});

describe('a value that only some scopes are given', () => {
  const alice = { name: 'alice' };

  @RequestScope
  @Component({ inject: [optional(Login)] })
  class Visit {
    @Autowired(optional(Login)) visitor = { name: 'guest' };
    constructor(readonly login?: { name: string }) {}
  }

  class Audit {
    @Autowired(provider(Login)) logins!: ObjectProvider<{ name: string }>;
    @Autowired(provider(Visit)) visits!: ObjectProvider<Visit>;
  }

  const visited = () => start([Visit, Audit, scopedValue(Login)]);

  test('is optional for a bean of the same scope', () => {
    const context = visited();

    thrice(() => {
      expect(context.openScope().getBean(Visit)).toEqual({ login: undefined, visitor: { name: 'guest' } });
      expect(context.openScope().set(Login, alice).getBean(Visit)).toEqual({ login: alice, visitor: alice });
    });
  });

  test('is available to a provider once it is set', async () => {
    const context = visited();
    const { logins } = context.getBean(Audit);

    await context.runInScope((scope) => {
      expect([logins.getIfAvailable(), logins.getIfUnique()]).toEqual([undefined, undefined]);
      expect(() => logins.getObject()).toThrow(ScopeNotActiveException);
      scope.set(Login, alice);
      expect([logins.getIfAvailable(), logins.getIfUnique()]).toEqual([alice, alice]);
    });
  });

  test('is unavailable outside any scope, as a scoped bean is', async () => {
    const context = visited();
    const { logins, visits } = context.getBean(Audit);

    expect([logins.getIfAvailable(), visits.getIfAvailable(), visits.getIfUnique()]).toEqual(Array(3).fill(undefined));
    expect(await context.runInScope(() => visits.getIfAvailable())).toBeInstanceOf(Visit);
  });

  test('is not available to work that outlives its scope, and is an error for work that insists', async () => {
    const context = visited();
    const { logins } = context.getBean(Audit);
    const scope = context.openScope().set(Login, alice);

    await scope.close();

    expect(scope.run(() => logins.getIfAvailable())).toBeUndefined();
    expect(() => scope.run(() => logins.getObject())).toThrow('this one has closed');
  });
});

test('an explicit scope shares its beans, and destroys dependents first', async () => {
  @RequestScope
  class Transaction {
    @PostConstruct begin() {
      trace.push('begin');
    }
    @PreDestroy async commit() {
      await tick();
      trace.push('commit');
    }
  }
  @Scope('prototype')
  class Query {
    @Autowired() transaction!: Transaction;
  }
  @RequestScope
  class Handler {
    @Autowired() transaction!: Transaction;
    @PreDestroy end() {
      trace.push('handler ended');
    }
  }
  const context = start([Handler, Query, Transaction]);

  for (let request = 0; request < 3; request++) {
    trace = [];
    const scope = context.openScope();
    expect(scope.getBean(Handler).transaction).toBe(scope.getBean(Transaction));
    expect(scope.getBean(Query).transaction).toBeInstanceOf(Transaction);
    await Promise.all([scope.close(), scope.close()]);

    expect(trace).toEqual(['begin', 'handler ended', 'commit']);
    expect(() => scope.getBean(Handler)).toThrow(ScopeNotActiveException);
  }
});

test('two lookups of an async scoped bean at once get one instance', async () => {
  @RequestScope
  class Connection {
    @PostConstruct async open() {
      await tick();
      trace.push('open');
    }
  }
  const scope = start([Connection]).openScope();

  const [first, second] = await Promise.all([scope.getBeanAsync(Connection), scope.getBeanAsync(Connection)]);

  expect(first).toBe(second);
  expect(trace).toEqual(['open']);
});

test('a session outlives the requests that run in it', async () => {
  @SessionScope
  class Cart {
    items = 0;
  }
  @RequestScope
  class AddItem {
    @Autowired() cart!: Cart;
  }
  const context = start([Cart, AddItem]);
  const [alice, bob] = [context.openScope('session'), context.openScope('session')];
  const add = () => context.runInScope((scope) => ++scope.getBean(AddItem).cart.items);

  expect([await alice.run(add), await alice.run(add), await bob.run(add), await alice.run(add)]).toEqual([1, 2, 1, 3]);
});

test('closing the context closes the scopes that are still open, before the singletons', async () => {
  class Pool {
    @PreDestroy end() {
      trace.push('pool ended');
    }
  }
  const context = start([Pool, User, scopedValue(Login)]);
  context.openScope().set(Login, { name: 'alice' }).getBean(User);

  await context.close();

  expect(trace).toEqual(['alice ended', 'pool ended']);
});

describe('a scope of your own', () => {
  @Scope('tenant')
  class Ledger {
    entries = 0;
    @PreDestroy end() {
      trace.push(`ledger of ${this.entries} ended`);
    }
  }
  class Books {
    @Autowired() ledger!: Ledger;
  }

  test('decides which instance is current and when it ends', async () => {
    let tenant = 'a';
    const beans = new Map<string, unknown>();
    const endings = new Map<string, () => Promise<void>>();
    const tenantScope: BeanScope = {
      get(name, create) {
        if (!beans.has(tenant + name)) beans.set(tenant + name, create());
        return beans.get(tenant + name);
      },
      registerDestructionCallback: (_, destroy) => void endings.set(tenant, destroy),
    };
    const context = contextOf([Books, Ledger]);
    context.registerScope('tenant', tenantScope);
    context.refresh();
    const { ledger } = context.getBean(Books);

    for (tenant of ['a', 'b', 'a']) ledger.entries++;
    await endings.get('a')?.();

    expect(trace).toEqual(['ledger of 2 ended']);
  });

  function startInOneScope(type: Class) {
    const beans = new Map<string, unknown>();
    const endings = new Map<string, () => Promise<void>>();
    const context = contextOf([type]);
    context.registerScope('tenant', {
      get: (name, create) => beans.get(name) ?? beans.set(name, create()).get(name),
      registerDestructionCallback: (name, destroy) => void endings.set(name, destroy),
    });
    context.refresh();
    return { context, end: () => Promise.all([...endings.values()].map((destroy) => destroy())) };
  }

  test('gives lookups that overlap the instance that it holds, and the other is destroyed', async () => {
    let count = 0;
    @Scope('tenant')
    class Connection {
      id = ++count;
      @PostConstruct async open() {
        await tick();
      }
      @PreDestroy end() {
        trace.push(`${this.id} ended`);
      }
    }
    const { context, end } = startInOneScope(Connection);

    const both = await Promise.all([context.getBeanAsync(Connection), context.getBeanAsync(Connection)]);

    expect(both.map(({ id }) => id)).toEqual([1, 1]);
    expect(trace).toEqual(['2 ended']);
    await end();
    expect(trace).toEqual(['2 ended', '1 ended']);
  });

  test('lets a failure through to getBean, and a bean that it never got is destroyed', async () => {
    const { context, end } = startInOneScope(Ledger);
    context.getBeanFactory().addBeanPostProcessor({
      postProcessAfterInitialization() {
        throw new Error('refused');
      },
    });

    expect(codesOf(() => context.getBean(Ledger))).toEqual(['creation-failed']);
    expect(trace).toEqual(['ledger of 0 ended']);
    await end();
    expect(trace).toHaveLength(1);
  });

  test('can be just a name, which openScope then opens', () => {
    const context = contextOf([Books, Ledger]);
    context.registerScope('tenant');
    context.refresh();

    expect(context.openScope('tenant').run(() => ++context.getBean(Books).ledger.entries)).toBe(1);
    expect(codesOf(() => context.openScope('tennant'))).toEqual(['unknown-scope']);
  });
});

test('a stand-in for a bean with async set-up says how to have it ready, and that way works', async () => {
  @RequestScope
  class Connection {
    state = 'new';
    @PostConstruct async open() {
      await tick();
      this.state = 'open';
    }
  }
  class Reports {
    @Autowired(Connection) connection!: Connection;
  }
  const context = start([Connection, Reports]);
  const { connection } = context.getBean(Reports);

  await context.runInScope(async (scope) => {
    expect(() => connection.state).toThrow(/a stand-in and getObject cannot wait/);
    await scope.getBeanAsync(Connection);
    expect(connection.state).toBe('open');
  });
});
