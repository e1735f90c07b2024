import { setTimeout as sleep } from 'node:timers/promises';
import { inspect } from 'node:util';
import { SpanStatusCode, trace } from '@opentelemetry/api';
import {
  AdviceOrder,
  AnnotationConfigApplicationContext as Context,
  Around,
  Aspect,
  Autowired,
  Order,
  pointcut,
  type ProceedingJoinPoint,
  type Source,
} from 'beanery';
import { observe, Observed } from 'beanery/observation';
import { startSdk } from './telemetry';

class OutOfStock extends Error {}

class Stock {
  @Observed({ name: 'stock.reserve' }) async reserve(sku: string) {
    await sleep(sku.length);
    if (sku === 'none') throw new OutOfStock('sold out');
    return sku;
  }
  @Observed count() {
    return 7;
  }
  @Observed() run(action: () => unknown) {
    return action();
  }
}

class Orders {
  @Autowired(Stock) stock!: Stock;
  @Observed() async place(sku: string) {
    return [await this.stock.reserve(sku), this.stock.count()];
  }
  list() {
    return this.stock.count();
  }
}

async function start(...sources: Source[]) {
  const sdk = startSdk();
  const context = await Context.create(Stock, Orders, sources, { strict: true });
  sdk.forgetSpans();
  return {
    ...sdk,
    context,
    orders: context.getBean(Orders),
    stock: context.getBean(Stock),
    [Symbol.asyncDispose]: () => context.close().finally(sdk[Symbol.dispose]),
  };
}

test("spans nest under the caller's, and concurrent calls keep apart", async () => {
  await using app = await start();
  const request = (sku: string) =>
    trace.getTracer('test').startActiveSpan(sku, (span) => app.orders.place(sku).finally(() => span.end()));

  expect(await Promise.all([request('marmalade'), request('tea')])).toEqual([
    ['marmalade', 7],
    ['tea', 7],
  ]);

  for (const sku of ['tea', 'marmalade']) {
    const { traceId } = app
      .spans()
      .find(({ name }) => name === sku)!
      .spanContext();
    expect(app.tree().filter((_, index) => app.spans()[index].spanContext().traceId === traceId)).toEqual([
      'Orders.place > stock.reserve',
      'Orders.place > Stock.count',
      `${sku} > Orders.place`,
      sku,
    ]);
  }
});

test('a rejection is recorded on each span that it passes, and reaches the caller as it is', async () => {
  await using app = await start();

  await expect(app.orders.place('none')).rejects.toBeInstanceOf(OutOfStock);

  const failed = {
    status: { code: SpanStatusCode.ERROR, message: 'sold out' },
    attributes: { 'error.type': 'OutOfStock' },
    events: [{ name: 'exception', attributes: { 'exception.message': 'sold out' } }],
  };
  expect(app.spans()).toMatchObject([failed, failed]);
});

test('a synchronous method stays synchronous, and a thenable is not run', async () => {
  await using app = await start();
  const query = { then: jest.fn() };

  expect(app.stock.run(() => query)).toBe(query);
  expect(() => app.stock.run(() => JSON.parse('{'))).toThrow('JSON');

  expect(query.then).not.toHaveBeenCalled();
  expect(app.spans().map(({ attributes }) => attributes['error.type'])).toEqual([undefined, 'SyntaxError']);
});

test('no argument, result or thrown value is recorded', async () => {
  await using app = await start();

  await app.orders.place('hunter2');
  for (const thrown of ['hunter2', { message: 'hunter2' }, Object.create(null), undefined]) {
    await expect(app.stock.run(() => Promise.reject(thrown))).rejects.toBe(thrown);
  }

  const recorded = app.spans().map(({ name, attributes, events, status }) => ({ name, attributes, events, status }));
  expect(inspect([recorded, await app.metrics()], { depth: null })).not.toContain('hunter2');
  expect(recorded.filter(({ status }) => status.code === SpanStatusCode.ERROR)).toHaveLength(4);
});

test('durations go to one histogram, in seconds, by method and by error', async () => {
  await using app = await start();

  await Promise.allSettled(['x'.repeat(30), 'tea', 'none'].map((sku) => app.stock.reserve(sku)));

  const attributes = {
    'beanery.observation.name': 'stock.reserve',
    'beanery.bean.name': 'stock',
    'code.function.name': 'Stock.reserve',
  };
  const [{ descriptor, dataPoints }, ...others] = (await app.metrics()) as any[];
  const points = dataPoints.toSorted((left: any, right: any) => right.value.count - left.value.count);
  expect([descriptor.name, descriptor.unit, others]).toEqual(['beanery.method.duration', 's', []]);
  expect(points.map((point: any) => [point.attributes, point.value.count])).toEqual([
    [attributes, 2],
    [{ ...attributes, 'error.type': 'OutOfStock' }, 1],
  ]);
  expect(points[0].value.max).toBeGreaterThan(0.02);
  expect(points[0].value.max).toBeLessThan(20);
});

test("on a class it covers every method, and a method's own name wins", async () => {
  @Observed({ name: 'billing' })
  class Invoices {
    send() {
      this.print();
    }
    @Observed({ name: 'pdf' }) print() {}
  }
  @Observed
  class Mailer {
    send() {}
  }
  await using app = await start(Invoices, Mailer);

  app.context.getBean(Invoices).send();
  app.context.getBean(Mailer).send();

  expect(app.tree()).toEqual(['billing.send > pdf', 'billing.send', 'Mailer.send']);
});

test('a method that several pointcuts and an annotation match gets one span', async () => {
  await using app = await start(observe('within(Orders)'), observe(pointcut.method('*')));

  app.orders.list();
  await app.stock.reserve('tea');

  expect(app.tree()).toEqual(['Orders.list > Stock.count', 'Orders.list', 'stock.reserve']);
});

test('observe() needs no annotation, and can tell two beans of one class apart', async () => {
  class Client {
    call() {}
  }
  using sdk = startSdk();
  await using context = new Context({ strict: true });
  context.register(observe('bean(first)'), observe('bean(second)'));
  for (const name of ['first', 'second', 'third']) context.registerBean(Client, undefined, { name });
  context.refresh();
  sdk.forgetSpans();

  for (const client of context.getBeansOfType(Client).values()) client.call();

  expect(sdk.spans().map(({ attributes }) => attributes['beanery.bean.name'])).toEqual(['first', 'second']);
});

test('a pointcut that matches nothing is reported at the call of observe()', async () => {
  await expect(Context.create(observe('within(Nothing)'), { strict: true })).rejects.toMatchObject({
    problems: [{ code: 'unmatched-pointcut', location: expect.stringContaining('observed.test.ts') }],
  });
});

test('one span surrounds all the attempts of a retry', async () => {
  @Aspect()
  @Order(AdviceOrder.retry)
  class Twice {
    @Around('execution(* place(..))') async repeat(call: ProceedingJoinPoint) {
      await call.proceed();
      return call.proceed();
    }
  }
  await using app = await start(Twice);

  await app.orders.place('tea');

  expect(app.tree().filter((name) => !name.endsWith('count'))).toEqual([
    'Orders.place > stock.reserve',
    'Orders.place > stock.reserve',
    'Orders.place',
  ]);
});

test('methods work without an SDK, and one that is registered later is used', async () => {
  await using context = await Context.create(Stock);
  expect(context.getBean(Stock).count()).toBe(7);

  using sdk = startSdk();
  context.getBean(Stock).count();

  expect([sdk.tree(), (await sdk.metrics()).length]).toEqual([['Stock.count'], 1]);
});

test.each([
  [{ nme: 'x' }, 'did you mean "name"?'],
  [{ name: '' }, 'The name of @Observed is empty'],
  ['orders', "write @Observed({ name: '...' })"],
])('the options %j are refused', (options, message) => {
  expect(() => Observed(options as never)).toThrow(message);
});
