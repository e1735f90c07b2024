import { setTimeout as sleep } from 'node:timers/promises';
import { trace, type HrTime } from '@opentelemetry/api';
import {
  AnnotationConfigApplicationContext as Context,
  Component,
  Lazy,
  PostConstruct,
  PreDestroy,
  Scope,
} from 'beanery';
import { observe, Observed, observeStart } from 'beanery/observation';
import { startSdk } from './telemetry';

const millisecondsOf = ([seconds, nanoseconds]: HrTime) => seconds * 1000 + nanoseconds / 1e6;

/** Leaves out the beans that observation itself adds. */
const applicationSpans = (tree: string[]) => tree.filter((line) => !/create (beanery\.|pointcutObserver)/.test(line));

class Pool {
  @PostConstruct async connect() {
    await sleep(40);
  }
}

@Component({ inject: [Pool] })
class Orders {
  list() {}
}

test("each singleton of the start has a span with its own times, under the caller's span", async () => {
  @Lazy
  class Reports {}
  @Scope('prototype')
  class Draft {}
  using sdk = startSdk();

  await using context = await trace
    .getTracer('test')
    .startActiveSpan('main', (span) =>
      Context.create(Orders, Pool, Reports, Draft, observeStart(), { strict: true }).finally(() => span.end()),
    );

  expect(applicationSpans(sdk.tree())).toEqual([
    'beanery.start > create orders',
    'beanery.start > create pool',
    'main > beanery.start',
    'main',
  ]);
  const [start, pool, orders] = ['beanery.start', 'create pool', 'create orders'].map((name) => {
    const { startTime, endTime, attributes } = sdk.spans().find((span) => span.name === name)!;
    return { from: millisecondsOf(startTime), to: millisecondsOf(endTime), attributes };
  });
  const moments = [start.from, pool.from, pool.from + 30, pool.to, orders.to, start.to];
  expect(moments).toEqual(moments.toSorted((left, right) => left - right));
  expect(pool.attributes).toEqual({ 'beanery.bean.name': 'pool', 'beanery.bean.type': expect.stringMatching(/Pool$/) });
  expect(context.describe().hints).toEqual([]);
});

test('the start is traced once, whichever way observation is asked for', async () => {
  @Observed
  class Mailer {}
  const everything = observe('execution(* *(..))');

  for (const sources of [[Mailer], [everything], [Mailer, everything, observeStart()]]) {
    using sdk = startSdk();
    await (await Context.create(Pool, sources, { strict: true })).close();

    expect(sdk.tree().filter((line) => !line.startsWith('beanery.start > create'))).toEqual(['beanery.start']);
  }
});

test('an SDK that is a bean sees the beans that were created before it', async () => {
  class Telemetry {
    readonly sdk = startSdk();
    @PreDestroy stop() {
      this.sdk[Symbol.dispose]();
    }
  }

  await using context = await Context.create(Pool, Telemetry, observeStart());

  expect(context.getBean(Telemetry).sdk.tree()).toContain('beanery.start > create pool');
});

test("a child's start is not recorded by its parent", async () => {
  await using parent = await Context.create(Pool, observeStart());
  using sdk = startSdk();

  await (await Context.create(Orders, { parent })).close();
  expect(sdk.tree()).toEqual([]);

  await (await Context.create(Orders, observeStart(), { parent })).close();
  expect(applicationSpans(sdk.tree())).toEqual(['beanery.start > create orders', 'beanery.start']);
});
