// What a factory returns is another library's object, which the container must neither mistake nor overlook.
import {
  AnnotationConfigApplicationContext,
  Bean,
  Component,
  Configuration,
  GenericApplicationContext,
  Lazy,
  Primary,
  Scope,
  scopedValue,
  token,
  type Class,
} from 'beanery';
import Fastify from 'fastify';
import { knex } from 'knex';
import { Agent } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { Pool } from 'pg';
import { DataSource } from 'typeorm';

const Bluebird = require('bluebird');

function hintsOf(context: GenericApplicationContext): string[] {
  return (context.describe().hints ?? []).map(({ code, message }) => `${code}: ${message}`).sort();
}

function started(...classes: Class[]): Promise<AnnotationConfigApplicationContext> {
  return AnnotationConfigApplicationContext.create(...classes, { strict: true });
}

describe('a product that nothing closes', () => {
  @Configuration()
  class Database {
    @Bean() pool(): Pool {
      return new Pool();
    }
    @Bean() builder() {
      return knex({ client: 'pg' });
    }
    @Bean() source(): DataSource {
      return new DataSource({ type: 'postgres', driver: require('pg') });
    }
    @Bean({ destroyMethod: 'destroy' }) closed(): Agent {
      return new Agent();
    }
    @Bean({ destroyMethod: '' }) borrowed(): Agent {
      return new Agent();
    }
    @Bean() closable() {
      return { end() {}, close() {} };
    }
  }
  const hint = (bean: string, method: string) =>
    `not-closed: '${bean}' has ${method}(), which the context will not call when it closes.`;

  test('is a hint, unless its definition says what to do', async () => {
    expect(hintsOf(await started(Database))).toEqual([
      hint('builder', 'destroy'),
      hint('pool', 'end'),
      hint('source', 'destroy'),
    ]);
  });

  test('is found by its declared type before anything is made', () => {
    const context = new AnnotationConfigApplicationContext();
    context.register(Database);

    context.validate();

    expect(context.describe().hints?.map(({ bean }) => bean)).toEqual(['pool', 'source']);
  });
});

test('a Lifecycle bean that nothing starts is a hint', async () => {
  class Plain {
    start() {}
    stop() {}
    isRunning() {
      return false;
    }
  }
  @Component()
  class Consumer extends Plain {}
  @Component()
  class Manual extends Plain {
    isAutoStartup() {
      return false;
    }
  }
  @Component()
  class Connection extends Plain {}
  @Component()
  class Server extends Plain {
    constructor(readonly connection: Connection) {
      super();
    }
    getPhase() {
      return 0;
    }
  }
  @Configuration()
  class Products {
    @Bean() poller() {
      return new Plain();
    }
  }

  expect(hintsOf(await started(Consumer, Manual, Connection, Server, Products))).toEqual([
    expect.stringMatching(/^not-started: 'consumer'/),
    expect.stringMatching(/^not-started: 'poller'/),
  ]);
});

describe("another library's promise", () => {
  class Cache {
    get() {}
  }

  test('is awaited when the method is declared to return a promise', async () => {
    const Store = token<Cache>('Store');
    @Configuration()
    class Caches {
      @Bean(Cache) cache(): Promise<Cache> {
        return Bluebird.delay(1, new Cache());
      }
      @Bean(Store) store(): Promise<Cache> {
        return Bluebird.resolve({ get() {} });
      }
    }
    const context = await started(Caches);

    expect(context.getBean('cache')).toBeInstanceOf(Cache);
    expect(Object.keys(context.getBean(Store))).toEqual(['get']);
  });

  test.each([
    ['Bluebird', () => Bluebird.resolve(new Cache())],
    ['a bare thenable', () => ({ then: (resolve: (cache: Cache) => void) => resolve(new Cache()) })],
  ])('is refused in place of a declared class: %s', async (_name, supplier) => {
    const context = new GenericApplicationContext();
    context.registerBean(Cache, supplier);

    await expect(context.refreshAsync()).rejects.toThrow(
      /'cache' is declared to be a Cache.*a promise that is not native/,
    );
  });

  test('is not seen in a thenable that is the bean', async () => {
    abstract class Application {}
    class Query {
      then() {}
      catch() {}
    }
    const [application, query] = [Fastify(), new Query()];
    const context = new GenericApplicationContext();
    context.registerBean(Application, () => application);
    context.registerBean(Query, () => query);
    await context.refreshAsync();

    expect([context.getBean(Application) === application, context.getBean(Query) === query]).toEqual([true, true]);
  });
});

test('aware: false keeps the Aware setters from being called', async () => {
  class Gateway {
    environment = 'sandbox';
    setEnvironment(environment: string) {
      this.environment = environment;
    }
  }
  @Component({ aware: false })
  class Extended extends Gateway {}
  @Configuration()
  class Payments {
    @Bean({ aware: false }) untouched(): Gateway {
      return new Gateway();
    }
    @Bean() told(): Gateway {
      return new Gateway();
    }
  }
  const context = await started(Payments, Extended);
  context.registerBean('supplied', () => new Gateway(), { aware: false });

  expect(
    ['extended', 'untouched', 'supplied', 'told'].map((name) => context.getBean<Gateway>(name).environment),
  ).toEqual([...['sandbox', 'sandbox', 'sandbox'], context.getEnvironment()]);
});

test('getIfAvailable() gives undefined in work that outlives its scope', async () => {
  class RequestId {}
  const context = new AnnotationConfigApplicationContext(scopedValue(RequestId));
  let late!: Promise<unknown>;

  await context.runInScope((scope) => {
    scope.set(RequestId, new RequestId());
    late = sleep(10).then(() => context.getBeanProvider(RequestId).getIfAvailable());
  });

  expect(await late).toBeUndefined();
});

describe('a hint says what has no effect:', () => {
  function hintsOf(register: (context: GenericApplicationContext) => void): string[] {
    const context = new GenericApplicationContext({ strict: true });
    register(context);
    context.refresh();
    return context.describe().hints!.map(({ code }) => code);
  }

  test("another library's promise under a token, unless its class is the declared type", () => {
    const make = () => Bluebird.resolve(1) as any;

    expect(hintsOf((context) => context.registerBean(token('Count'), make))).toEqual(['promise-not-awaited']);
    expect(hintsOf((context) => context.registerBean(Bluebird as Class, make))).toEqual([]);
  });

  test.each([
    ['primary', Primary],
    ['lazyInit', Lazy],
  ])("%s on a product's class, unless the factory says so too", (setting, marker) => {
    class Client {}
    (marker as any)(Client);
    const registering = (options: object) =>
      hintsOf((context) => context.registerBean(Client, () => new Client(), options));

    expect(registering({})).toEqual(['setting-not-inherited']);
    expect(registering({ [setting]: true })).toEqual([]);
  });

  test('a SmartLifecycle that is no singleton', () => {
    @Scope('prototype')
    class Poller {
      start() {}
      stop() {}
      isRunning() {
        return false;
      }
      getPhase() {
        return 0;
      }
    }

    expect(hintsOf((context) => context.register(Poller))).toEqual(['not-started']);
  });
});
