import { once } from 'node:events';
import { createServer, request, type RequestListener } from 'node:http';
import { createServer as createHttpsServer } from 'node:https';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { connect as connectTls } from 'node:tls';
import { AnnotationConfigApplicationContext as Context, PostConstruct, PreDestroy, RequestScope } from 'beanery';
import { fastifyRequestScope, HttpServer, requestScope, type HttpServerOptions } from 'beanery/web';
import Fastify from 'fastify';
import { freePort, gate, HOST, keepAliveAgent, listen, openSocket, recordingLogger, send, until } from './support';

let log: string[];
beforeEach(() => (log = []));

/** A test that fails before it closes its context must not leave a server listening. */
const contexts: Context[] = [];
afterEach(() => Promise.all(contexts.splice(0).map((context) => context.close())));

class Pool {
  @PreDestroy close() {
    log.push('pool closed');
  }
}

@RequestScope
class Work {
  @PreDestroy async end() {
    await sleep(5);
    log.push('work ended');
  }
}

/** The server is registered first, and depends on nothing. */
function contextWith(handler: RequestListener, options: Partial<HttpServerOptions> = {}) {
  const context = new Context({ logger: { warn: (line) => log.push(line), error: (line) => log.push(line) } });
  context.registerBean(HttpServer, () => {
    const scope = requestScope(context);
    const listener: RequestListener = (...args) => scope(...args, () => handler(...args));
    return new HttpServer(listener, { port: 0, host: HOST, ...options });
  });
  context.register(Pool, Work);
  contexts.push(context);
  return context;
}

async function start(...args: Parameters<typeof contextWith>) {
  const context = contextWith(...args);
  await context.refreshAsync();
  return { context, port: context.getBean(HttpServer).port };
}

const refusal = { code: 'ECONNREFUSED' };

test('it listens only once every bean is ready and every other one has started', async () => {
  await using context = contextWith((_, response) => response.end('up'));
  const note = (when: string) => log.push(`${when}: ${context.getBean(HttpServer).isRunning()}`);
  class Consumer {
    @PostConstruct async warmUp() {
      await sleep(5);
      note('init');
    }
    start() {
      note('start');
    }
    stop() {
      note('stop');
    }
    isRunning() {
      return log.length === 2;
    }
    getPhase() {
      return 1_000_000;
    }
  }
  context.register(Consumer);

  await context.refreshAsync();
  expect((await send(context.getBean(HttpServer).port, '/')).body).toBe('up');
  await context.close();

  expect(log).toEqual(['init: false', 'start: false', 'stop: false', 'pool closed']);
});

test('closing refuses new connections, answers running requests, and then destroys their beans and the singletons', async () => {
  const [arrived, mayAnswer] = [gate(), gate()];
  const { context, port } = await start(async (_, response) => {
    arrived.open();
    await mayAnswer.opened;
    context.getBean(Work);
    log.push('answered');
    response.end('done');
  });
  using agent = keepAliveAgent(1);
  const running = send(port, '/', { agent });
  await arrived.opened;

  const closing = context.close();
  await until(() => !context.getBean(HttpServer).server.listening);
  await expect(send(port, '/')).rejects.toMatchObject(refusal);
  mayAnswer.open();

  expect(await running).toMatchObject({ body: 'done', headers: { connection: 'close' } });
  await closing;
  expect(log).toEqual(['answered', 'work ended', 'pool closed']);
});

test('neither an idle connection nor one that never sent anything holds it up', async () => {
  const { context, port } = await start((_, response) => response.end());
  const silent = await openSocket(port);
  using agent = keepAliveAgent(1);
  await send(port, '/', { agent });

  await Promise.all([context.close(), once(silent, 'close')]);

  expect(log).toEqual(['pool closed']);
});

test('a response that has ended but is still being sent arrives whole', async () => {
  const size = 30_000_000;
  const { context, port } = await start((_, response) => response.end(Buffer.alloc(size, 'x')));
  using agent = keepAliveAgent(1);
  const [response] = await once(request({ host: HOST, port, agent }).end(), 'response');

  const closing = context.close();
  await until(() => !context.getBean(HttpServer).server.listening);

  expect((await text(response)).length).toBe(size);
  await closing;
  expect(log).toEqual(['pool closed']);
});

test('a request that never ends is cut off at the timeout, with a warning', async () => {
  const arrived = gate();
  const { context, port } = await start(() => context.getBean(Work) && arrived.open(), { drainTimeout: 20 });
  const running = send(port, '/').catch((error) => error.code);
  await arrived.opened;

  await context.close();

  expect(await running).toBe('ECONNRESET');
  expect(log).toEqual([expect.stringContaining('cut off 1 connection after 20 ms'), 'work ended', 'pool closed']);
});

test('over TLS, it answers a running request and closes a connection that never shook hands', async () => {
  // A shared key, so that no certificate is needed.
  const psk = Buffer.alloc(32, 1);
  const tls = { ciphers: 'PSK+HIGH', maxVersion: 'TLSv1.2' } as const;
  const server = new HttpServer(createHttpsServer({ ...tls, pskCallback: () => psk }), { port: 0, host: HOST });
  await server.start();
  const silent = (await openSocket(server.port)).resume();
  const client = connectTls({
    ...tls,
    host: HOST,
    port: server.port,
    pskCallback: () => ({ psk, identity: 'test' }),
    checkServerIdentity: () => undefined,
  });
  client.write('GET / HTTP/1.1\r\nHost: test\r\n\r\n');
  const [, response] = await once(server.server, 'request');

  const stopping = server.stop();
  response.end('done');

  expect(await text(client)).toMatch(/Connection: close.*done$/s);
  await stopping;
  await until(() => silent.destroyed);
});

test('a server that is listening already is refused', async () => {
  const server = createServer();
  await using holder = await listen(server);

  expect(() => new HttpServer(server, { port: holder.port })).toThrow('listening already');
});

test('a port in use fails the start with the fix, and what was created is destroyed', async () => {
  await using holder = await listen(createServer());
  const context = contextWith(() => {}, { port: holder.port });

  await expect(context.refreshAsync()).rejects.toMatchObject({
    cause: { code: 'EADDRINUSE' },
    problems: [
      {
        code: 'lifecycle-failed',
        message: expect.stringContaining(`cannot listen on port ${holder.port}`),
        fix: 'stop the process that has the port, or choose another.',
      },
    ],
  });
  expect(log).toEqual(['pool closed']);
});

test('a refresh that cannot wait is refused before it listens', () => {
  expect(() => contextWith(() => {}).refresh()).toThrow('refreshAsync()');
});

test('it stops and starts again with its context', async () => {
  const { context, port } = await start((_, response) => response.end('up'), { port: await freePort() });

  await context.stop();
  await expect(send(port, '/')).rejects.toMatchObject(refusal);
  expect(() => context.getBean(HttpServer).port).toThrow('not listening');
  await context.start();

  expect((await send(port, '/')).body).toBe('up');
  await context.close();
});

test("it runs and drains Fastify's server", async () => {
  const logger = recordingLogger();
  const context = new Context({ logger });
  let closing: Promise<void> | undefined;
  context.register(Pool, Work);
  contexts.push(context);
  context.registerBean(HttpServer, async () => {
    const app = Fastify().register(fastifyRequestScope(context));
    app.get('/', async () => {
      closing = context.close();
      await sleep(20);
      return context.getBean(Work) && 'done';
    });
    await app.ready();
    return new HttpServer(app.server, { port: 0, host: HOST });
  });
  await context.refreshAsync();

  expect((await send(context.getBean(HttpServer).port, '/')).body).toBe('done');
  await closing;
  expect([log, logger.lines]).toEqual([['work ended', 'pool closed'], []]);
});

test.each([
  [{ port: '3000' }, 'The port of HttpServer is the text "3000"'],
  [{ port: 70_000 }, 'from 0 to 65535'],
  [undefined, 'The port of HttpServer is undefined'],
  [{ port: 0, drainTimeout: -1 }, 'The drainTimeout of HttpServer is -1'],
  [{ port: 0, hots: HOST }, 'did you mean "host"?'],
])('the options %j are refused', (options, message) => {
  expect(() => new HttpServer(() => {}, options as never)).toThrow(message);
});

test('a Fastify instance in place of its server is refused', () => {
  expect(() => new HttpServer(Fastify() as never, { port: 0 })).toThrow('pass app.server');
});
