import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { Readable } from 'node:stream';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import {
  AnnotationConfigApplicationContext as Context,
  Autowired,
  optional,
  PreDestroy,
  provider,
  RequestScope,
  SessionScope,
  type ObjectProvider,
} from 'beanery';
import { fastifyRequestScope, HttpServer, requestScope, RequestSignal, type RequestScopeOptions } from 'beanery/web';
import express from 'express';
import expressSession from 'express-session';
import Fastify, { type FastifyReply } from 'fastify';
import { browser, gate, HOST, listen, openSocket, send, until } from './support';

/** No test waits this long, so a scope that closes has been closed by something else. */
const LONG = 600_000;
const GET = 'GET / HTTP/1.1\r\nHost: test\r\n\r\n';

let log: string[];
beforeEach(() => (log = []));

class Pool {
  @PreDestroy close() {
    log.push('pool closed');
  }
}

@RequestScope
class Work {
  write(line: string) {
    log.push(line);
  }
  @PreDestroy end() {
    log.push('work ended');
  }
}

class Service {
  @Autowired(Work) work!: Work;
  @Autowired(RequestSignal) signal!: RequestSignal;
  @Autowired(provider(RequestSignal)) signals!: ObjectProvider<RequestSignal>;
}

type Handler = (response: ServerResponse, reply: FastifyReply) => Promise<unknown>;
type Host = (context: Context, options: RequestScopeOptions, handler: Handler) => Server;

const hosts: Record<string, Host> = {
  'node:http'(context, options, handler) {
    const scope = requestScope(context, options);
    return createServer((request, response) => {
      scope(request, response, () => handler(response, undefined as never)).catch(() => {});
    });
  },
  Express(context, options, handler) {
    const app = express().set('env', 'test').use(requestScope(context, options));
    return createServer(app.use((_, response) => handler(response, undefined as never)));
  },
  Fastify(context, options, handler) {
    const app = Fastify().register(fastifyRequestScope(context, options));
    return app.get('/', (_, reply) => handler(reply.raw, reply)).server;
  },
};

/** Serves one request whose handler writes, waits for its client to hang up, and then goes on with `rest`. */
async function hangUp(host: Host, linger: number, rest: (service: Service) => Handler, drainTimeout = LONG) {
  const context = new Context({ logger: { warn: (line) => log.push(line), error: (line) => log.push(line) } });
  const [arrived, hungUp] = [gate(), gate()];
  context.register(Pool, Work, Service);
  context.registerBean(HttpServer, () => {
    const service = context.getBean(Service);
    const server = host(context, { linger }, async (response, reply) => {
      service.work.write('first');
      arrived.open();
      await once(service.signals.getObject(), 'abort');
      hungUp.open();
      await nextTurn();
      return rest(service)(response, reply);
    });
    return new HttpServer(server, { port: 0, host: HOST, drainTimeout });
  });
  await context.refreshAsync();
  const socket = await openSocket(context.getBean(HttpServer).port);
  socket.write(GET);
  await arrived.opened;
  socket.destroy();
  await hungUp.opened;
  return context;
}

const never = () => new Promise(() => {});

describe.each(Object.entries(hosts))('%s', (_, host) => {
  test('a handler finishes its writes after a hang-up, and close() waits for it', async () => {
    const context = await hangUp(host, LONG, ({ work, signal }) => async (response) => {
      await sleep(30);
      work.write(`second, aborted: ${signal.aborted}`);
      response.end();
      work.write('after the end');
    });

    await context.close();

    expect(log).toEqual(['first', 'second, aborted: true', 'after the end', 'work ended', 'pool closed']);
  });

  test.each([false, true])('a handler that fails ends the wait (headers sent: %s)', async (sendsHeaders) => {
    const context = await hangUp(host, LONG, ({ work, signal }) => async (response, reply) => {
      if (sendsHeaders) {
        reply?.hijack();
        response.writeHead(200);
      }
      work.write('second');
      signal.throwIfAborted();
    });

    await context.close();

    expect(log).toEqual(['first', 'second', 'work ended', 'pool closed']);
  });

  test('the scope of a handler that never ends closes when its time is up', async () => {
    await using context = await hangUp(host, 20, () => never);

    await until(() => log.includes('work ended'));
    expect(context.isActive()).toBe(true);
  });

  test('drainTimeout limits the wait of close(), with a warning', async () => {
    const context = await hangUp(host, LONG, () => never, 20);

    await context.close();

    const warning = expect.stringContaining('cut off 1 lingering handler after 20 ms');
    expect(log).toEqual(['first', warning, 'work ended', 'pool closed']);
  });

  test('without linger, the signal aborts and the scope closes at once', async () => {
    await using context = await hangUp(host, 0, () => never);

    expect([log, context.isActive()]).toEqual([['first', 'work ended'], true]);
  });

  test('the signal of an answered request never aborts, and its scope does not linger', async () => {
    await using context = await Context.create(Work);
    const signals: AbortSignal[] = [];
    const target = host(context, { linger: LONG }, async (response) => {
      signals.push(context.getBean(RequestSignal), context.getBean(RequestSignal));
      context.getBean(Work);
      response.end();
    });
    const server = new HttpServer(target, { port: 0, host: HOST });
    await server.start();

    await send(server.port, '/');
    await send(server.port, '/');
    await server.stop();

    expect(signals.map((signal) => [signals.indexOf(signal), signal.aborted])).toEqual(
      [0, 0, 2, 2].map((index) => [index, false]),
    );
    expect(log).toEqual(['work ended', 'work ended']);
  });
});

test.each<[string, (service: Service) => Handler, string[]]>([
  ['returns a value', () => async () => ({ done: true }), []],
  ['returns nothing', () => async () => {}, []],
  ['returns a stream', () => async () => Readable.from(['a', 'b']), []],
  [
    'returns the reply and sends it later',
    ({ work }) =>
      async (_, reply) => {
        setTimeout(() => reply.send(String(work.write('late'))), 30);
        return reply;
      },
    ['late'],
  ],
])('the wait ends with a Fastify handler that %s', async (_, rest, written) => {
  const context = await hangUp(hosts.Fastify, LONG, rest);

  await context.close();

  expect(log).toEqual(['first', ...written, 'work ended', 'pool closed']);
});

test('one route can linger longer than the rest of an application', async () => {
  const host: Host = (context, options, handler) => {
    const app = express().use(requestScope(context));
    return createServer(app.get('/', requestScope(context, options), (_, res) => handler(res, undefined as never)));
  };
  const context = await hangUp(
    host,
    LONG,
    ({ work }) =>
      async (response) =>
        response.end(work.write('second')),
  );

  await context.close();

  expect(log).toEqual(['first', 'second', 'work ended', 'pool closed']);
});

test('pipelined requests get the signal and linger too', async () => {
  await using context = await Context.create(Work, Service);
  const { work, signals } = context.getBean(Service);
  await using server = await listen(
    hosts.Express(context, { linger: LONG }, async (response) => {
      work.write('first');
      await once(signals.getObject(), 'abort');
      await sleep(5);
      response.end(work.write('second'));
    }),
  );
  const socket = await openSocket(server.port);
  socket.write(GET.repeat(3));
  await until(() => log.length === 3);

  socket.destroy();

  await until(() => log.length === 9);
  expect(log.toSorted()).toEqual(['first', 'second', 'work ended'].flatMap((line) => [line, line, line]));
});

test('the signal cancels a fetch that the handler has begun', async () => {
  await using context = await Context.create(Work, Service);
  const { signals } = context.getBean(Service);
  const slowServer = createServer();
  await using slow = await listen(slowServer);
  await using server = await listen(
    hosts.Express(context, {}, async () =>
      fetch(`http://${HOST}:${slow.port}`, { signal: signals.getObject() }).catch(({ name }) => log.push(name)),
    ),
  );
  const socket = await openSocket(server.port);
  socket.write(GET);
  await once(slowServer, 'request');

  socket.destroy();

  await until(() => log.length > 0);
  expect(log).toEqual(['AbortError']);
});

test('a provider has the signal in an HTTP request only', async () => {
  await using context = await Context.create([]);
  const hasSignal = () => context.getBeanProvider(RequestSignal).getIfAvailable() instanceof AbortSignal;
  await using server = await listen(hosts.Express(context, {}, async (response) => response.end(`${hasSignal()}`)));

  expect((await send(server.port, '/')).body).toBe('true');
  expect([hasSignal(), await context.runInScope(hasSignal)]).toEqual([false, false]);
  await expect(context.runInScope(() => context.getBean(RequestSignal))).rejects.toThrow('no HTTP request opened it');
});

test("a request bean of a child context gets its request's own signal, however often it is made", async () => {
  @RequestScope
  class Search {
    @Autowired(RequestSignal) signal!: RequestSignal;
    @Autowired(optional(RequestSignal)) ifAny?: RequestSignal;
  }
  await using parent = await Context.create([]);
  await using context = await Context.create(Search, { parent, strict: true });
  const signals = new Set<unknown>();
  await using server = await listen(
    hosts['node:http'](context, {}, async (response) => {
      const { signal, ifAny } = context.getBean(Search);
      signals.add(signal).add(ifAny).add(parent.getBean(RequestSignal));
      response.end();
    }),
  );

  // This is often enough for the container to compile the creation of the beans.
  for (let request = 0; request < 70; request++) await send(server.port, '/');

  expect([...signals].map((signal) => signal instanceof AbortSignal)).toEqual(Array(70).fill(true));
});

test('what a lingering handler writes to a session bean is saved', async () => {
  @SessionScope
  class Draft {
    lines: string[] = [];
  }
  await using context = await Context.create(Draft, Work);
  const app = express()
    .use(requestScope(context, { linger: LONG }))
    .use(expressSession({ secret: 'secret', resave: false, saveUninitialized: false }))
    .get('/hang-up', async (request: IncomingMessage, response) => {
      context.getBean(Work);
      request.socket.destroy();
      await once(response, 'close');
      await sleep(5);
      response.json(context.getBean(Draft).lines.push('late'));
    })
    .get('/', (_, response) => response.json(context.getBean(Draft).lines));
  await using server = await listen(createServer(app));
  const visit = browser();
  await visit(server.port, '/');

  await expect(visit(server.port, '/hang-up')).rejects.toMatchObject({ code: 'ECONNRESET' });
  await until(() => log.includes('work ended'));

  expect((await visit(server.port, '/')).body).toBe('["late"]');
});

test.each([
  [{ linger: -1 }, 'is -1'],
  [{ linger: '5' }, 'is the text "5"'],
  [{ linger: 2 ** 31 }, 'from 0 to 2147483647'],
  [{ lingr: 5 }, 'did you mean "linger"?'],
])('the options %j are refused', async (options, message) => {
  await using context = await Context.create([]);

  expect(() => requestScope(context, options as never)).toThrow(message);
  expect(() => fastifyRequestScope(context, options as never)).toThrow(message);
});
