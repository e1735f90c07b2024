import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import {
  AnnotationConfigApplicationContext as Context,
  Application,
  ApplicationContext,
  ApplicationRunner,
  Bean,
  Configuration,
  ContextClosedEvent,
  ContextRefreshedEvent,
  EventListener,
  Implements,
  Import,
  Lazy,
  RequestScope,
  type Source,
} from 'beanery';
import { healthEndpoints, HealthIndicator, type HealthEndpoints, type HealthOptions } from 'beanery/observation';
import { HttpServer, requestScope } from 'beanery/web';
import express from 'express';
import Fastify from 'fastify';
import { gate, HOST, recordingLogger, until } from '../../../test/support';
import { listen, send } from '../../web/test/support';

const hosts: Record<string, (health: HealthEndpoints) => Server> = {
  'node:http': (health) => createServer((request, response) => health(request, response, () => response.end('other'))),
  Express: (health) => createServer(express().use(health, (_, response) => response.end('other'))),
  Fastify: (health) =>
    Fastify()
      .register(health)
      .all('/*', async () => 'other').server,
};

function indicator(name: string, health: HealthIndicator['health']): Source {
  class Indicators {
    @Bean({ name, type: HealthIndicator }) indicator() {
      return { health };
    }
  }
  return Indicators;
}

function serverOn(host: string, options?: HealthOptions): Source {
  class Web {
    @Bean({ type: HttpServer, inject: [ApplicationContext] }) server(context: ApplicationContext) {
      return new HttpServer(hosts[host](healthEndpoints(context, options)), { port: 0, host: HOST });
    }
  }
  return Web;
}

async function probe(port: number, name: string) {
  const { status, body } = await send(port, `/health/${name}`);
  return [status, JSON.parse(body)];
}

async function start(host: string, options: HealthOptions, ...sources: Source[]) {
  const logger = recordingLogger();
  const context = await Context.create(serverOn(host, options), sources, { logger, strict: true });
  const { port } = context.getBean(HttpServer);
  return {
    context,
    port,
    logged: logger.lines,
    ready: () => probe(port, 'ready'),
    [Symbol.asyncDispose]: () => context.close(),
  };
}

const LIVE = [200, { status: 'UP' }];
const READY = [200, { status: 'UP', components: {} }];
const OUT_OF_SERVICE = [503, { status: 'OUT_OF_SERVICE' }];

describe.each(Object.keys(hosts))('%s', (host) => {
  test('answers the two probes, and passes every other request on', async () => {
    await using app = await start(host, {});

    expect([await probe(app.port, 'live'), await probe(app.port, 'ready?from=test')]).toEqual([LIVE, READY]);
    expect(await send(app.port, '/health/ready', { method: 'HEAD' })).toMatchObject({
      status: 200,
      body: '',
      headers: { 'cache-control': 'no-store', 'content-type': 'application/json; charset=utf-8' },
    });
    expect((await send(app.port, '/health/readyz')).body).toBe('other');
    expect((await send(app.port, '/health/ready', { method: 'DELETE' })).body).toBe('other');
  });

  test('an indicator that is down fails readiness only, and its secrets stay out of the reply', async () => {
    await using app = await start(
      host,
      {},
      indicator('database', () => Promise.reject(new Error('postgres://app:hunter2@db'))),
      indicator('mail', () => ({ status: 'UP', details: { password: 'hunter2' } })),
    );

    expect(await app.ready()).toEqual([
      503,
      { status: 'DOWN', components: { database: { status: 'DOWN' }, mail: { status: 'UP' } } },
    ]);
    expect(await probe(app.port, 'live')).toEqual(LIVE);
  });

  test('is not ready until the listeners of the start and the runners have ended', async () => {
    const seen: unknown[] = [];
    let port: number;
    @Implements(ApplicationRunner)
    class WarmUp {
      @EventListener(ContextRefreshedEvent) async warm({ source }: ContextRefreshedEvent) {
        ({ port } = source.getBean(HttpServer));
        seen.push(await probe(port, 'ready'), await probe(port, 'live'));
      }
      async run() {
        seen.push(await probe(port, 'ready'));
      }
    }

    await using context = await Application.run(serverOn(host), WarmUp, { args: [], env: {} });

    seen.push(await probe(context.getBean(HttpServer).port, 'ready'));
    expect(seen).toEqual([OUT_OF_SERVICE, LIVE, OUT_OF_SERVICE, READY]);
  });
});

test('the private indicators of modules are asked, and two of one name stay apart', async () => {
  @Configuration({ exports: [] })
  @Import(indicator('database', () => true))
  class Billing {}
  @Configuration({ exports: [] })
  @Import(indicator('database', () => false))
  class Shipping {}
  await using app = await start('node:http', {}, Billing, Shipping);

  expect(await app.ready()).toEqual([
    503,
    { status: 'DOWN', components: { database: { status: 'UP' }, 'Shipping/database': { status: 'DOWN' } } },
  ]);
  expect(app.logged).toEqual([expect.stringContaining("'Shipping/database' is DOWN")]);
  expect(app.context.getBeansOfType(HealthIndicator).size).toBe(0);
});

test('from the moment that closing begins it is not ready, and it goes on serving for the delay', async () => {
  const log: string[] = [];
  @RequestScope
  class Visit {
    greeting = 'served';
  }
  class Streams {
    @EventListener(ContextClosedEvent) end() {
      log.push('listener');
    }
  }
  const context = new Context({ properties: { delay: '1s' } });
  context.register(Visit, Streams);
  const app = express()
    .use(healthEndpoints(context, { shutdownDelay: '${delay}' }), requestScope(context))
    .use((_, response) => response.end(context.getBean(Visit).greeting));
  context.registerBean(HttpServer, () => new HttpServer(app, { port: 0, host: HOST }));
  await context.refreshAsync();
  const { port } = context.getBean(HttpServer);

  const closing = context.close();
  const replies = await Promise.all([probe(port, 'ready'), probe(port, 'live'), send(port, '/')]);
  log.push('answered');
  await closing;

  expect(replies).toMatchObject([OUT_OF_SERVICE, LIVE, { body: 'served' }]);
  expect(log).toEqual(['answered', 'listener']);
  await expect(send(port, '/')).rejects.toMatchObject({ code: 'ECONNREFUSED' });
});

test('a probe that closing overtakes is not ready', async () => {
  const [asked, answer] = [gate(), gate()];
  await using app = await start(
    'Express',
    {},
    indicator('slow', () => (asked.open(), answer.opened)),
  );
  const reply = app.ready();
  await asked.opened;

  void app.context.close();
  answer.open();

  expect(await reply).toEqual(OUT_OF_SERVICE);
});

test("closing a child neither waits for the parent's delay nor ends its readiness", async () => {
  await using parent = await Context.create([]);
  await using server = await listen(createServer(healthEndpoints(parent, { shutdownDelay: 100 })));
  const child = await Context.create([], { parent });

  const first = await Promise.race([child.close().then(() => 'closed'), new Promise(setImmediate)]);

  expect([first, await probe(server.port, 'ready')]).toEqual(['closed', READY]);
  expect((await send(server.port, '/other')).status).toBe(404);
});

test.each([
  [undefined, 'UP'],
  [true, 'UP'],
  [{ status: 'UP' }, 'UP'],
  [false, 'DOWN'],
  [{ status: 'DOWN' }, 'DOWN'],
  [{ status: 'a secret' }, 'DOWN'],
])('an indicator that gives %j is %s', async (result, status) => {
  await using app = await start(
    'Express',
    {},
    indicator('it', async () => result as never),
  );

  expect((await app.ready())[1]).toEqual({ status, components: { it: { status } } });
});

test('an indicator that hangs is timed out and told so, and is asked again by the next probe', async () => {
  const signals: AbortSignal[] = [];
  const hangsOnce = indicator('queue', (signal) => signals.push(signal) > 1 || new Promise<void>(() => {}));
  await using app = await start('Express', { timeout: '20ms' }, hangsOnce);

  expect([(await app.ready())[0], (await app.ready())[0]]).toEqual([503, 200]);
  expect(signals.map(({ reason }) => reason?.name)).toEqual(['TimeoutError', undefined]);
  expect(app.logged).toEqual([expect.stringContaining("'queue' did not answer within 20 ms")]);
});

test('an indicator that cannot be created is down', async () => {
  @Lazy
  @Implements(HealthIndicator)
  class Broken {
    constructor() {
      throw new Error('no driver');
    }
    health() {}
  }
  await using app = await start('Express', {}, Broken);

  expect((await app.ready())[1].components).toEqual({ broken: { status: 'DOWN' } });
  expect(app.logged).toEqual([expect.stringContaining('no driver')]);
});

test('the cause is logged once each time that an indicator goes down', async () => {
  const results = ['DOWN', 'DOWN', 'UP', 'DOWN'] as const;
  let calls = 0;
  await using app = await start(
    'Express',
    {},
    indicator('disk', () => ({ status: results[calls++], details: `call ${calls}` })),
  );

  while (calls < results.length) await app.ready();

  expect(app.logged).toEqual([1, 4].map((call) => `The health indicator 'disk' is DOWN. call ${call}`));
});

test('probes that overlap share one check', async () => {
  const answer = gate();
  let [calls, arrived] = [0, 0];
  await using app = await start(
    'node:http',
    { timeout: '1m' },
    indicator('database', () => (calls++, answer.opened)),
  );
  app.context.getBean(HttpServer).server.on('request', () => arrived++);
  const replies = Promise.all([app.ready(), app.ready(), app.ready()]);
  await until(() => arrived === 3);

  answer.open();

  expect([(await replies).map(([status]) => status), calls]).toEqual([[200, 200, 200], 1]);
});

test('a probe that other middleware has answered first is left alone', async () => {
  await using context = await Context.create([]);
  const health = healthEndpoints(context);
  const server = createServer((request, response) => {
    health(request, response);
    response.writeHead(504).end('too slow');
  });
  await using listening = await listen(server);

  const [reply] = await Promise.all([send(listening.port, '/health/ready'), once(server, 'request')]);

  expect(reply).toMatchObject({ status: 504, body: 'too slow' });
});

test.each([
  [{ timeout: 0 }, 'The timeout of healthEndpoints is 0 ms'],
  [{ timeout: 'soon' }, 'soon'],
  [{ shutdownDelay: '30d' }, 'The shutdownDelay of healthEndpoints'],
  [{ shutdownDelay: '${missing}' }, 'missing'],
  [{ timeOut: 1 }, 'did you mean "timeout"?'],
])('the options %j fail the start', async (options, message) => {
  await expect(start('Express', options as never)).rejects.toThrow(message);
});

test('installing the function instead of its result says so', () => {
  expect(() => healthEndpoints({} as never)).toThrow('install healthEndpoints(context)');
});
