import { setTimeout as sleep } from 'node:timers/promises';
import {
  AnnotationConfigApplicationContext,
  AsyncLocal,
  Component,
  EventListener,
  PreDestroy,
  RequestScope,
  type SmartLifecycle,
} from 'beanery';
import { Async } from 'beanery/scheduling';
import { testContext } from 'beanery/testing';
import { Transactional, TransactionalEventListener, TransactionManager } from 'beanery/tx';
import { recordingAdapter } from '../../tx/test/support';
import { recordingLogger } from '../../../test/support';

let log: unknown[];
beforeEach(() => (log = []));

class OrderPlaced {}

class Mailer {
  @Async() async send(text: string, then?: string): Promise<void> {
    log.push(`sending ${text}`);
    await sleep(10);
    log.push(`sent ${text}`);
    if (then !== undefined) await this.send(then);
  }

  @Async @EventListener(OrderPlaced) fail(): void {
    throw new Error('no luck');
  }

  @PreDestroy() end(): void {
    log.push('destroyed');
  }
}

test('the caller does not wait, and closing does, also for the calls that follow', async () => {
  const context = await testContext(Mailer, { strict: true }).only(Mailer).start();
  await context.getBean(Mailer).send('a', 'b');
  expect(log).toEqual([]);
  await context.close();
  expect(log).toEqual(['sending a', 'sent a', 'sending b', 'sent b', 'destroyed']);
});

test('an argument and a generator are refused', () => {
  class Feed {
    @Async() async *items() {}
  }
  expect(() => Reflect.apply(Async, undefined, ['mailPool'])).toThrow('@Async takes no arguments.');
  expect(() => new AnnotationConfigApplicationContext(Feed)).toThrow(
    '@Async on Feed.items(): The method is a generator',
  );
});

test('a failure is logged, also that of a listener', async () => {
  const logger = recordingLogger();
  const context = new AnnotationConfigApplicationContext(Mailer, { logger });
  expect(context.getBean(Mailer).fail()).toBeUndefined();
  context.publishEvent(new OrderPlaced());
  await context.close();
  expect(logger.lines).toEqual(Array(2).fill('The @Async method Mailer.fail() failed. Error: no luck'));
});

test("the method has its own request scope, and none of its caller's values", async () => {
  const transaction = new AsyncLocal<string>();
  let count = 0;
  @RequestScope()
  class Visit {
    readonly serial = ++count;
  }
  @Component({ inject: [Visit] })
  class Audit {
    constructor(private readonly visit: Visit) {}
    @Async() record(): void {
      log.push(this.visit.serial, transaction.get());
    }
  }
  const context = new AnnotationConfigApplicationContext(Visit, Audit);
  await context.runInScope(() => {
    log.push(context.getBean(Visit).serial);
    transaction.run('open', () => context.getBean(Audit).record());
  });
  await context.close();
  expect(log).toEqual([1, 2, undefined]);
});

test('calls end before ordinary lifecycle beans stop, and the calls that those make end before destruction', async () => {
  @Component({ inject: [Mailer] })
  class Connection implements SmartLifecycle {
    constructor(private readonly mailer: Mailer) {}
    start(): void {}
    isRunning = (): boolean => true;
    getPhase = (): number => 0;
    async stop(): Promise<void> {
      log.push('stopped');
      await this.mailer.send('goodbye');
    }
  }
  const context = new AnnotationConfigApplicationContext(Mailer, Connection);
  await context.getBean(Mailer).send('a');
  await context.close();
  expect(log).toEqual(['sending a', 'sent a', 'stopped', 'sending goodbye', 'sent goodbye', 'destroyed']);
});

test('a listener that waits for the commit runs afterwards, in a transaction of its own', async () => {
  const manager = new TransactionManager(recordingAdapter(log as string[]));
  class Receipts {
    @Async() @TransactionalEventListener(OrderPlaced) @Transactional() async print(): Promise<void> {
      await manager.client.write('receipt');
    }
  }
  const context = new AnnotationConfigApplicationContext({ strict: true });
  context.register(Receipts);
  context.registerBean(TransactionManager, () => manager);
  await context.refreshAsync();
  await manager.run(async () => {
    context.publishEvent(new OrderPlaced());
    await sleep(5);
  });
  await context.close();
  expect(log).toEqual(['1: BEGIN', '1: COMMIT', '2: BEGIN', '2: receipt', '2: COMMIT']);
});
