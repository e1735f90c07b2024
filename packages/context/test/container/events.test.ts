import {
  ApplicationContextEvent,
  ApplicationEventPublisher,
  Autowired,
  Component,
  EventListener,
  Lazy,
  Order,
  PostConstruct,
  SimpleApplicationEventMulticaster,
} from 'beanery';
import { codesOf, start, tick } from '../../../core/test/container/support';

let trace: string[];
beforeEach(() => void (trace = []));

class OrderEvent {
  constructor(readonly total = 0) {}
}
class OrderPlaced extends OrderEvent {}

class Audit {
  @EventListener() on(event: OrderEvent) {
    trace.push(`audit ${event.constructor.name}`);
  }
}

test('a listener gets the instances of its class and of subclasses, in order', () => {
  class Mailer {
    @EventListener(OrderPlaced) @Order(1) send() {
      trace.push('mailer');
    }
  }
  @Order(2)
  class Stock {
    static eventType = OrderPlaced;
    onApplicationEvent() {
      trace.push('stock');
    }
  }
  const context = start([Audit, Stock, Mailer]);

  for (const event of [new OrderPlaced(), new OrderEvent(), new Date()]) context.publishEvent(event);

  expect(trace).toEqual(['mailer', 'stock', 'audit OrderPlaced', 'audit OrderEvent']);
});

test('a condition is a function or an expression', () => {
  class Alerts {
    @EventListener(OrderPlaced, { condition: ({ total }) => total > 10 }) large({ total }: OrderPlaced) {
      trace.push(`large ${total}`);
    }
    @EventListener(OrderPlaced, { condition: '#event.total > 100' }) huge({ total }: OrderPlaced) {
      trace.push(`huge ${total}`);
    }
  }
  const context = start([Alerts]);

  for (const total of [5, 50, 500]) context.publishEvent(new OrderPlaced(total));

  expect(trace).toEqual(['large 50', 'large 500', 'huge 500']);
});

test('dispatch decides when a listener runs', () => {
  const deliveries: (() => unknown)[] = [];
  class Later {
    @EventListener(OrderPlaced, { dispatch: (deliver) => deliveries.push(deliver) }) on({ total }: OrderPlaced) {
      trace.push(`later ${total}`);
    }
  }
  const context = start([Later, Audit]);

  context.publishEvent(new OrderPlaced(5));
  for (const deliver of deliveries) deliver();

  expect(trace).toEqual(['audit OrderPlaced', 'later 5']);
});

test('a listener with no known event class, or a malformed condition, fails the start', () => {
  class Vague {
    @EventListener() on(_event: { total: number }) {}
    @EventListener(OrderPlaced, { condition: '#event.total >' }) broken() {}
  }

  expect(codesOf(() => start([Vague]))).toHaveLength(2);
});

test('the context announces its refresh, start, stop and close', async () => {
  class Watcher {
    @EventListener() on(event: ApplicationContextEvent) {
      trace.push(event.constructor.name);
    }
  }
  const context = start([Watcher]);

  for (const call of ['start', 'stop', 'close'] as const) await context[call]();

  expect(trace).toEqual(['Refreshed', 'Started', 'Stopped', 'Closed'].map((kind) => `Context${kind}Event`));
});

test('an event published during start-up reaches a listener that did not exist yet', () => {
  class Seeder {
    @Autowired(ApplicationEventPublisher) events!: ApplicationEventPublisher;
    @PostConstruct seed() {
      this.events.publishEvent(new OrderPlaced());
    }
  }

  start([Seeder, Audit]);

  expect(trace).toEqual(['audit OrderPlaced']);
});

test('a lazy listener is made by its first event', () => {
  @Lazy
  class LazyAudit extends Audit {
    @PostConstruct init() {
      trace.push('made');
    }
  }
  const context = start([LazyAudit]);
  expect(trace).toEqual([]);

  context.publishEvent(new OrderPlaced());

  expect(trace).toEqual(['made', 'audit OrderPlaced']);
});

test('an event that a listener returns is published in turn', () => {
  class Importer {
    @EventListener() on(_file: URL) {
      return new OrderPlaced();
    }
  }

  start([Importer, Audit]).publishEvent(new URL('file:///orders.csv'));

  expect(trace).toEqual(['audit OrderPlaced']);
});

describe('an async listener', () => {
  class Mailer {
    @EventListener() @Order(1) async send({ total }: OrderPlaced) {
      await tick();
      if (total < 0) throw new RangeError('no refunds');
      trace.push('mailed');
    }
  }

  test('is awaited by publishEventAsync, which rejects with its failure', async () => {
    const context = start([Audit, Mailer]);

    await context.publishEventAsync(new OrderPlaced());
    await expect(context.publishEventAsync(new OrderPlaced(-1))).rejects.toThrow('no refunds');

    expect(trace).toEqual(['mailed', 'audit OrderPlaced']);
  });

  test('is not awaited by publishEvent, which logs its failure', async () => {
    const context = start([Audit, Mailer]);

    context.publishEvent(new OrderPlaced(-1));
    expect(trace).toEqual(['audit OrderPlaced']);
    await tick();
    await tick();

    expect(context.errors).toEqual([new RangeError('no refunds')]);
  });
});

test("a child's events reach its parent, and not the other way round", () => {
  const parent = start([Audit]);
  const child = start([], { parent });
  child.addApplicationListener((event) => trace.push(`child ${(event as object).constructor.name}`));

  child.publishEvent(new OrderPlaced());
  parent.publishEvent(new OrderEvent());

  expect(trace).toEqual(['child OrderPlaced', 'audit OrderPlaced', 'audit OrderEvent']);
});

test('a bean named applicationEventMulticaster decides how events are delivered', async () => {
  @Component('applicationEventMulticaster')
  class Deferring extends SimpleApplicationEventMulticaster {
    override multicastEvent(event: unknown) {
      setImmediate(() => super.multicastEvent(event));
    }
  }

  start([Audit, Deferring]).publishEvent(new OrderPlaced());

  expect(trace).toEqual([]);
  await tick();
  expect(trace).toEqual(['audit OrderPlaced']);
});

test('an object literal that is registered after the refresh listens', () => {
  const context = start([]);
  context.registerSingleton('late', { onApplicationEvent: (event: object) => trace.push(event.constructor.name) });
  context.publishEvent(new OrderPlaced());
  expect(trace).toEqual(['OrderPlaced']);
});
