import {
  ApplicationContext,
  ApplicationEventPublisher,
  Autowired,
  Bean,
  BeanFactory,
  Component,
  Environment,
  Lazy,
  PreDestroy,
  Scope,
  Value,
} from 'beanery';
import { contextOf, failureOf, start, startAsync, thrice, tick } from './support';

let trace: string[];
beforeEach(() => void (trace = []));

class Clock {}

test('the context and its parts come through Aware setters and by type', () => {
  class Curious {
    @Autowired(BeanFactory) factory: unknown;
    @Autowired() environment!: Environment;
    @Autowired(ApplicationContext) context: unknown;
    @Autowired(ApplicationEventPublisher) publisher: unknown;
    readonly told: unknown[] = [];
    setBeanName = this.#note;
    setBeanFactory = this.#note;
    setEnvironment = this.#note;
    setApplicationContext = this.#note;
    setApplicationEventPublisher = this.#note;
    #note(given: unknown) {
      this.told.push(given);
    }
  }
  const context = start([Curious]);
  const expected = [context.getBeanFactory(), context.getEnvironment(), context, context];

  const { factory, environment, context: injected, publisher, told } = context.getBean(Curious);

  for (const [index, each] of [factory, environment, injected, publisher].entries()) expect(each).toBe(expected[index]);
  for (const [index, each] of ['curious', ...expected].entries()) expect(told[index]).toBe(each);
});

test('of the dispose symbols, close and shutdown, only the first is called', async () => {
  const methods = [Symbol.asyncDispose, Symbol.dispose, 'close', 'shutdown'];
  const context = start([]);
  for (const from of methods.keys()) {
    const offered = methods.slice(from).map((name) => [name, () => trace.push(`${from} ${methods.indexOf(name)}`)]);
    context.registerBean(`from${from}`, () => Object.fromEntries(offered));
    context.getBean(`from${from}`);
  }

  await context.close();

  expect(trace).toEqual(['3 3', '2 2', '1 1', '0 0']);
});

test('a component is disposed by its symbol, and awaited', async () => {
  class Pool {
    async [Symbol.asyncDispose]() {
      await tick();
      trace.push('disposed');
    }
  }

  await start([Pool]).close();

  expect(trace).toEqual(['disposed']);
});

test('a destroy() that nothing declares is not called, and is warned about', async () => {
  @Component()
  class Pool {
    destroy() {
      trace.push('destroy');
    }
  }
  const context = start([Pool]);

  await context.close();

  expect(trace).toEqual([]);
  expect(context.warnings).toEqual([expect.stringContaining('@Implements(DisposableBean)')]);
});

test('afterSingletonsInstantiated is awaited once every singleton exists', async () => {
  class Warmer {
    async afterSingletonsInstantiated() {
      await tick();
      trace.push('warmed');
    }
  }
  class Last {
    constructor() {
      trace.push('last');
    }
  }

  await startAsync([Warmer, Last]);

  expect(trace).toEqual(['last', 'warmed']);
});

test('an object made elsewhere can be injected, and a prototype destroyed, on request', async () => {
  class Command {
    @Autowired() clock!: Clock;
    @Value('${retries:3}') retries!: number;
  }
  @Scope('prototype')
  class Job {
    @PreDestroy end() {
      trace.push('ended');
    }
  }
  const factory = start([Clock, Job]).getBeanFactory();

  expect(factory.autowireBean(new Command())).toEqual({ clock: factory.getBean(Clock), retries: 3 });
  await factory.destroyBean(factory.getBean(Job));
  expect(trace).toEqual(['ended']);
});

describe('a FactoryBean', () => {
  class Connection {}
  function connections(isShared: boolean, make: () => unknown = () => new Connection()) {
    @Component('connection')
    class Connections {
      static objectType = Connection;
      getObject() {
        trace.push('getObject');
        return make();
      }
      isSingleton() {
        return isShared;
      }
    }
    return Connections;
  }
  class Repository {
    @Autowired() connection!: Connection;
  }

  test('stands for its product by name and by type, and is itself behind "&"', () => {
    const Connections = connections(true);
    const context = start([Repository, Connections]);

    expect(context.getBean('connection')).toBeInstanceOf(Connection);
    expect(context.getBean(Repository).connection).toBe(context.getBean(Connection));
    expect(context.getBean('&connection')).toBe(context.getBean(Connections));
    expect([context.getType('connection'), context.isSingleton('connection')]).toEqual([Connection, true]);
    expect(trace).toEqual(['getObject']);
  });

  test('that shares nothing makes a product for each request, and none before', () => {
    const context = start([connections(false)]);
    expect(trace).toEqual([]);

    expect(new Set(thrice(() => context.getBean(Connection))).size).toBe(3);
    expect(context.isPrototype('connection')).toBe(true);
  });

  test('may make its product asynchronously', async () => {
    const context = await startAsync([Repository, connections(true, () => tick().then(() => new Connection()))]);

    expect(context.getBean(Repository).connection).toBeInstanceOf(Connection);
  });

  test('may come from a @Bean method', () => {
    const Connections = connections(true);
    class Config {
      @Bean(Connections) pooled() {
        return new Connections();
      }
    }

    expect(start([Config, Repository]).getBean(Repository).connection).toBeInstanceOf(Connection);
  });

  test('is never created to learn its type: without objectType it is a near miss', () => {
    const Connections = connections(true);
    Reflect.deleteProperty(Connections, 'objectType');

    expect(failureOf(() => start([Repository, Connections])).message).toContain('static objectType = Connection');
    expect(trace).toEqual([]);
  });
});

test('describe() has the same wiring warnings after the refresh as before it', () => {
  @Component()
  class Eager {
    destroy() {}
  }
  @Component()
  @Lazy()
  class Late {
    destroy() {}
  }
  const context = contextOf([Eager, Late]);
  const before = context.describe().warnings;

  context.refresh();

  expect(before).toMatchObject(['eager', 'late'].map((bean) => ({ bean, code: 'destroy-not-called' })));
  expect(context.describe().warnings).toEqual(before);
});

test('describe() lists a warning that only creating the bean revealed', () => {
  class Server {
    @Value('${port:80}') port: unknown;
  }
  const context = contextOf([Server]);
  expect(context.describe().warnings).toEqual([]);

  context.refresh();

  expect(context.describe().warnings).toMatchObject([{ bean: 'server', message: expect.stringContaining('port') }]);
  expect(context.warnings).toHaveLength(1);
});
