import { Autowired, EventListener, PreDestroy, Service, ApplicationEventPublisher } from 'beanery';
import { codesOf, contextOf, gate, rejectionOf, start, tick } from './support';

let log: string[];
beforeEach(() => void (log = []));

class Pool {
  end() {
    log.push('pool ended');
  }
}
class Transaction {
  constructor(readonly pool: Pool) {}
  end() {
    log.push('transaction ended');
  }
}
const TRANSACTION = { scope: 'request', inject: [Pool], destroyMethod: 'end' } as const;

/** A context whose closing waits for `flushed`, before or after it has destroyed the pool. */
function closingSlowly(flushed: Promise<void>, pool: 'is destroyed first' | 'is destroyed last') {
  const context = contextOf([]);
  const registrations = [
    () => context.registerBean('metrics', () => ({ close: () => flushed })),
    () => context.registerBean(Pool, { destroyMethod: 'end' }),
  ];
  for (const register of pool === 'is destroyed first' ? registrations : registrations.reverse()) register();
  context.registerBean(Transaction, TRANSACTION);
  context.refresh();
  return context;
}

describe('while the singletons are being destroyed', () => {
  test('no scope opens', async () => {
    const flushed = gate();
    const context = closingSlowly(flushed, 'is destroyed first');
    const closing = context.close();

    expect(codesOf(() => context.openScope())).toEqual(['wrong-state']);
    expect((await rejectionOf(context.runInScope(() => log.push('ran')))).message).toContain('cannot be opened');

    flushed.open();
    await closing;
    expect(log).toEqual(['pool ended']);
  });

  test('a scope that was open already is not given a destroyed singleton', async () => {
    const flushed = gate();
    const context = closingSlowly(flushed, 'is destroyed first');
    for (let use = 0; use < 3; use++) await context.runInScope((scope) => scope.getBean(Transaction));
    const scope = context.openScope();
    const closing = context.close();

    expect(() => scope.getBean(Transaction)).toThrow("has destroyed 'pool'");

    flushed.open();
    await closing;
  });

  test('what such a scope can still make is destroyed before the singletons that it holds', async () => {
    const flushed = gate();
    const context = closingSlowly(flushed, 'is destroyed last');
    const scope = context.openScope();
    const closing = context.close();

    scope.getBean(Transaction);
    flushed.open();
    await closing;

    expect(log).toEqual(['transaction ended', 'pool ended']);
  });

  test('a destroy method may still do its last work in a scope', async () => {
    const context = contextOf([]);
    context.registerBean(Pool, { destroyMethod: 'end' });
    context.registerBean(Transaction, TRANSACTION);
    const close = () => tick().then(() => context.runInScope((scope) => scope.getBean(Transaction)));
    context.registerBean('outbox', () => ({ close }), { dependsOn: [Pool] });
    context.refresh();

    await context.close();

    expect(log).toEqual(['transaction ended', 'pool ended']);
  });

  test('an event reaches only the listeners that are whole', async () => {
    class Leaving {}
    @Service()
    class Early {
      @EventListener(Leaving) note() {
        log.push('early');
      }
      @PreDestroy end() {}
    }
    @Service()
    class Worker {
      constructor(readonly events: ApplicationEventPublisher) {}
      @PreDestroy leave() {
        this.events.publishEvent(new Leaving());
      }
    }
    @Service()
    class Journal {
      @EventListener(Leaving) note() {
        log.push('destroyed');
      }
      @PreDestroy end() {}
    }
    @Service()
    class Auditor {
      constructor(readonly journal: Journal) {}
      @EventListener(Leaving) note() {
        log.push('holds a destroyed bean');
      }
    }

    await start([Early, Worker, Journal, Auditor]).close();

    expect(log).toEqual(['early']);
  });
});

describe('in a family of contexts', () => {
  function family(owner: 'parent' | 'child', initialised: Promise<void>) {
    const parent = contextOf([]);
    const child = contextOf([], { parent });
    const context = { parent, child }[owner];
    class SlowTransaction extends Transaction {
      init = () => initialised;
    }
    context.registerBean(Pool, { destroyMethod: 'end' });
    context.registerBean(SlowTransaction, { ...TRANSACTION, initMethod: 'init' });
    parent.registerBean('visit', () => ({ close: () => log.push('visit ended') }), { scope: 'request' });
    parent.refresh();
    child.refresh();
    return { parent, child };
  }

  test("a child takes its own beans out of its parent's scope, which goes on", async () => {
    const { parent, child } = family('child', Promise.resolve());
    const scope = parent.openScope();
    const visit = scope.getBean('visit');
    await scope.run(() => child.getBeanAsync(Transaction));

    await child.close();

    expect(log).toEqual(['transaction ended', 'pool ended']);
    expect(scope.getBean('visit')).toBe(visit);
    await scope.close();
    expect(log.slice(2)).toEqual(['visit ended']);
  });

  test("a parent waits for its bean that a child's scope is making, and destroys it first", async () => {
    const initialised = gate();
    const { parent, child } = family('parent', initialised);
    const lookup = child.openScope().getBeanAsync(Transaction);
    await child.close();

    const closing = parent.close();
    initialised.open();
    await Promise.all([closing, lookup]);

    expect(log).toEqual(['transaction ended', 'pool ended']);
  });
});

test.each(['context', 'scope'])("a scoped bean's destroy method may await the closing of its %s", async (closed) => {
  const context = contextOf([]);
  context.registerBean(Pool, { destroyMethod: 'end' });
  const close = () => tick().then(() => (closed === 'context' ? context : scope).close());
  context.registerBean('job', () => ({ close }), { scope: 'request' });
  context.refresh();
  const scope = context.openScope();
  scope.getBean('job');

  await scope.close();
  await context.close();

  expect(log).toEqual(['pool ended']);
});

test('a cycle that closing interrupts is not begun again by those who waited for it', async () => {
  const connected = gate();
  class Slow {
    afterPropertiesSet = () => connected;
  }
  class Orders {
    @Autowired(() => Billing) billing: unknown;
    @Autowired(Slow) slow: unknown;
  }
  class Billing {
    @Autowired(Orders) orders: unknown;
    afterPropertiesSet() {
      log.push('billing started');
    }
    @PreDestroy end() {
      log.push('billing ended');
    }
  }
  const context = start([Orders, Billing, Slow], { lazyInit: true });
  const lookups = Promise.allSettled([context.getBeanAsync(Orders), context.getBeanAsync(Billing)]);

  const closing = context.close();
  connected.open();
  await closing;

  expect((await lookups).map(({ status }) => status)).toEqual(['rejected', 'rejected']);
  expect(log).toEqual(['billing started', 'billing ended']);
});

test('a singleton that failed is made again only once the failed instance is destroyed', async () => {
  const stopped = gate();
  class Consumer {
    afterPropertiesSet() {
      log.push('start');
    }
    @PreDestroy async end() {
      await stopped;
      log.push('stopped');
    }
  }
  const context = start([Consumer], { lazyInit: true });
  context.getBeanFactory().addBeanPostProcessor({
    postProcessAfterInitialization() {
      if (log.length === 1) throw new Error('once');
    },
  });
  const first = rejectionOf(context.getBeanAsync(Consumer));

  expect(codesOf(() => context.getBean(Consumer))).toEqual(['needs-waiting']);
  const second = context.getBeanAsync(Consumer);
  stopped.open();
  await Promise.all([first, second]);

  expect(log).toEqual(['start', 'stopped', 'start']);
});

describe('a request bean', () => {
  /** Registers a request bean that is ready when `ready` has resolved. */
  function registerSlow(context: ReturnType<typeof contextOf>, ready: Promise<void>): void {
    const make = async () => {
      await ready;
      return { close: () => log.push('closed slow') };
    };
    context.registerBean('slow', make, { scope: 'request' });
  }

  test.each(['returns', 'throws'])(
    'that is begun while its scope awaits a callback which %s is destroyed with that scope',
    async (outcome) => {
      const ready = gate();
      const context = contextOf([]);
      const close = async () => {
        await tick();
        if (outcome === 'throws') throw new Error('stuck');
      };
      context.registerBean('first', () => ({ close }), { scope: 'request' });
      registerSlow(context, ready);
      await context.refreshAsync();
      const scope = context.openScope();
      scope.getBean('first');

      const closed = scope.close().then(
        () => log.push('returns'),
        () => log.push('throws'),
      );
      const made = scope.getBeanAsync('slow');
      await tick();
      await tick();
      ready.open();
      await Promise.allSettled([closed, made]);

      expect(log).toEqual(['closed slow', outcome]);
      await context.close();
    },
  );

  test("that a child is still making is destroyed before the parent's singletons", async () => {
    const ready = gate();
    const parent = contextOf([]);
    parent.registerBean('pool', () => ({ close: () => log.push('closed pool') }));
    parent.refresh();
    const child = contextOf([], { parent });
    registerSlow(child, ready);
    await child.refreshAsync();

    const made = child.openScope().getBeanAsync('slow');
    const closed = parent.close();
    await tick();
    ready.open();
    await Promise.all([made, closed]);

    expect(log).toEqual(['closed slow', 'closed pool']);
  });

  test('that another factory of its scope returns too is destroyed once', async () => {
    const close = jest.fn();
    const context = contextOf([]);
    context.registerBean('connection', () => ({ close }), { scope: 'request' });
    context.registerBean('reader', () => context.getBean<object>('connection'), { scope: 'request' });
    context.refresh();

    await context.runInScope(() => void context.getBean('reader'));

    expect(close).toHaveBeenCalledTimes(1);
  });
});
