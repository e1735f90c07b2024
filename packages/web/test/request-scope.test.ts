import { AsyncResource } from 'node:async_hooks';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  AnnotationConfigApplicationContext as Context,
  Autowired,
  PreDestroy,
  RequestScope,
  scopedValue,
  ScopeNotActiveException,
  token,
} from 'beanery';
import { testContext } from 'beanery/testing';
import { fastifyRequestScope, HttpRequest, HttpResponse, requestScope, scopeOf } from 'beanery/web';
import express from 'express';
import Fastify from 'fastify';
import { gate, keepAliveAgent, listen, openSocket, recordingLogger, send, until } from './support';

let destroyed: string[];
beforeEach(() => (destroyed = []));

@RequestScope
class User {
  @Autowired(HttpRequest) request!: HttpRequest;

  get name() {
    return String(this.request.headers['x-user']);
  }

  @PreDestroy end() {
    destroyed.push(this.name);
    if (this.name === 'stubborn') throw new Error('will not go');
  }
}

class Service {
  @Autowired(User) user!: User;
  @Autowired(HttpRequest) request!: HttpRequest;
  @Autowired(HttpResponse) response!: HttpResponse;
}

/** `/parsed` goes through the host's body parser first. */
type Handler = (request: IncomingMessage, response: ServerResponse, body: unknown) => unknown;

const hosts: Record<string, (context: Context, handler: Handler) => Promise<Server>> = {
  async 'node:http'(context, handler) {
    const scope = requestScope(context);
    return createServer((request, response) => {
      scope(request, response, async () =>
        handler(request, response, request.url === '/parsed' && JSON.parse(await text(request))),
      ).catch(() => response.writeHead(500).end());
    });
  },
  async Express(context, handler) {
    const app = express().set('env', 'test').use(requestScope(context)).use('/parsed', express.json());
    return createServer(app.use((request, response) => handler(request, response, request.body)));
  },
  async Fastify(context, handler) {
    const app = Fastify().register(fastifyRequestScope(context));
    app.addContentTypeParser('application/octet-stream', (_request, _payload, done) => done(null));
    app.all('/*', async (request, reply) => {
      await handler(request.raw, reply.raw, request.body);
      reply.hijack();
    });
    await app.ready();
    return app.server;
  },
};

const as = (name: string, type = 'application/octet-stream') => ({ 'x-user': name, 'content-type': type });
const get = (name: string) => `GET / HTTP/1.1\r\nHost: test\r\nX-User: ${name}\r\n\r\n`;

describe.each(Object.keys(hosts))('%s', (host) => {
  async function serve(makeHandler: (service: Service) => Handler) {
    const logger = recordingLogger();
    const context = await Context.create(User, Service, { logger });
    const server = await listen(await hosts[host](context, makeHandler(context.getBean(Service))));
    return {
      port: server.port,
      logged: logger.lines,
      async [Symbol.asyncDispose]() {
        await server[Symbol.asyncDispose]();
        await context.close();
      },
    };
  }

  test('each of many users on a few kept-alive connections sees its own bean, after a body parser and a timer', async () => {
    await using app = await serve(({ user }) => (_, response, body: any) => {
      const before = user.name;
      setTimeout(() => response.end(`${before} ${user.name} ${body.name}`), before.length % 3);
    });
    using agent = keepAliveAgent(5);
    const names = Array.from({ length: 400 }, (_, index) => `user${index}`);

    const replies = await Promise.all(
      names.map((name) => {
        const body = JSON.stringify({ name, padding: 'x'.repeat(80_000) });
        return send(app.port, '/parsed', { agent, headers: as(name, 'application/json'), body });
      }),
    );

    expect(replies.map(({ body }) => body)).toEqual(names.map((name) => `${name} ${name} ${name}`));
    await until(() => destroyed.length >= names.length);
    expect(destroyed.sort()).toEqual(names.sort());
  });

  test("the listeners of the request's and the response's events are in the scope", async () => {
    const seen = new Set<string>();
    await using app = await serve(({ user }) => (request, response) => {
      const note = (event: string) => () => seen.add(`${event} ${user.name}`);
      request.on('data', note('data')).on('end', note('end'));
      response.on('drain', note('drain')).on('finish', note('finish')).on('close', note('close'));
      request.on('end', () => Readable.from(Array(40).fill('x'.repeat(100_000))).pipe(response));
    });
    using agent = keepAliveAgent(1);

    for (const name of ['ann', 'bob']) await send(app.port, '/', { agent, headers: as(name), body: 'x'.repeat(1e6) });
    await until(() => destroyed.length === 2);

    const events = ['data', 'end', 'drain', 'finish', 'close'];
    expect([...seen]).toEqual(['ann', 'bob'].flatMap((name) => events.map((event) => `${event} ${name}`)));
  });

  test('a singleton reaches the current request and response', async () => {
    await using app = await serve(
      ({ request, response }) =>
        () =>
          response.setHeader('x-url', request.url!).end(),
    );

    expect((await send(app.port, '/here')).headers['x-url']).toBe('/here');
  });

  test('the beans of a handler that throws are destroyed once', async () => {
    await using app = await serve(({ user }) => async () => {
      await sleep(1);
      throw new Error(user.name);
    });

    expect((await send(app.port, '/', { headers: as('ann') })).status).toBe(500);
    await until(() => destroyed.length > 0);
    await app[Symbol.asyncDispose]();
    expect(destroyed).toEqual(['ann']);
  });

  test("a handler that outlives its client gets an error, and not another request's bean", async () => {
    const [annIsIn, bobIsIn, annGoesOn, annIsDone] = [gate(), gate(), gate(), gate()];
    let outcome: unknown;
    await using app = await serve(({ user }) => async (_, response) => {
      if (user.name === 'bob') {
        bobIsIn.open();
        await annIsDone.opened;
        return response.end(user.name);
      }
      annIsIn.open();
      await annGoesOn.opened;
      outcome = await (async () => user.name)().catch((error) => error);
      response.end();
      annIsDone.open();
    });
    const socket = await openSocket(app.port);
    socket.write(get('ann'));
    await annIsIn.opened;
    const bob = send(app.port, '/', { headers: as('bob') });
    await bobIsIn.opened;

    socket.destroy();
    await until(() => destroyed.length > 0);
    annGoesOn.open();

    expect((await bob).body).toBe('bob');
    expect(outcome).toBeInstanceOf(ScopeNotActiveException);
    expect(String(outcome)).toMatch(/this one has closed.*client hangs up/s);
    await until(() => destroyed.length > 1);
    expect(destroyed).toEqual(['ann', 'bob']);
  });

  test('a hang-up closes the scopes of pipelined requests too', async () => {
    const entered: string[] = [];
    await using app = await serve(
      ({ user }) =>
        () =>
          entered.push(user.name),
    );
    const names = Array.from({ length: 20 }, (_, index) => `user${index}`);
    const socket = await openSocket(app.port);
    socket.write(names.map(get).join(''));
    await until(() => entered.length === names.length);

    socket.destroy();

    await until(() => destroyed.length >= names.length);
    expect(destroyed.sort()).toEqual(names.sort());
  });

  test('a destroy callback that throws is logged, and the server goes on', async () => {
    await using app = await serve(
      ({ user }) =>
        (_, response) =>
          response.end(user.name),
    );

    expect((await send(app.port, '/', { headers: as('stubborn') })).body).toBe('stubborn');
    await until(() => app.logged.length > 0);
    expect(app.logged).toEqual([expect.stringMatching(/Closing the scope of a request failed.*will not go/s)]);
    expect((await send(app.port, '/', { headers: as('ann') })).body).toBe('ann');
  });
});

test('a node:http handler that throws closes its scope even if nothing ends the response', async () => {
  await using context = await Context.create(User);
  const scope = requestScope(context);
  let caught: unknown;
  await using app = await listen(
    createServer((request, response) => {
      try {
        scope(request, response, () => {
          throw new Error(context.getBean(User).name);
        });
      } catch (error) {
        caught = error;
      }
    }),
  );
  (await openSocket(app.port)).on('error', () => {}).write(get('ann'));

  await until(() => caught);
  expect([String(caught), destroyed]).toEqual(['Error: ann', ['ann']]);
});

test('a client that hung up ahead of the middleware leaves no scope open', async () => {
  await using context = await Context.create(User);
  const arrived = gate();
  let failure: unknown;
  const app = express()
    .use(async (_request, response, next) => {
      arrived.open();
      await once(response, 'close');
      next();
    })
    .use(requestScope(context))
    .use(() => context.getBean(User))
    .use((error: unknown, _request: unknown, _response: unknown, _next: unknown) => (failure = error));
  await using server = await listen(createServer(app));
  const socket = await openSocket(server.port);
  socket.write(get('ann'));
  await arrived.opened;
  socket.destroy();

  await until(() => failure);
  expect(failure).toBeInstanceOf(ScopeNotActiveException);
});

describe("after middleware that goes on from another request's context", () => {
  /** Like a client library whose one connection was opened during the first request. */
  function sharedConnection() {
    let resource: AsyncResource;
    return (callback: () => void) => (resource ??= new AsyncResource('connection')).runInAsyncScope(callback);
  }

  test.each(['Express', 'Fastify'])('%s enters the right scope again', async (host) => {
    await using context = await Context.create(User);
    const call = sharedConnection();
    const name = () => context.getBean(User).name;
    const fastify = Fastify().register(fastifyRequestScope(context));
    fastify.register(async (inner) =>
      inner.addHook('onRequest', (_request, _reply, done) => call(done)).get('/', name),
    );
    await fastify.ready();
    const app = express()
      .use(requestScope(context), (_request, _response, next) => call(next), requestScope(context))
      .use((_, response) => response.end(name()));
    await using server = await listen(host === 'Express' ? createServer(app) : fastify.server);

    for (const user of ['ann', 'bob']) expect((await send(server.port, '/', { headers: as(user) })).body).toBe(user);
  });
});

test('a provider tells whether an HTTP request is being served', async () => {
  await using context = await Context.create([]);
  const currentUrl = () => context.getBeanProvider(HttpRequest).getIfAvailable()?.url ?? 'none';
  const app = express().use(requestScope(context), (_, response) => void response.end(currentUrl()));
  await using server = await listen(createServer(app));

  expect((await send(server.port, '/orders')).body).toBe('/orders');
  expect([currentUrl(), await context.runInScope(currentUrl)]).toEqual(['none', 'none']);
});

test('scopeOf supplies a scoped value, from a request of Express or Fastify', async () => {
  const Tenant = token<{ id: string }>('Tenant');
  await using context = await Context.create(scopedValue(Tenant));
  const fastify = Fastify().register(fastifyRequestScope(context));
  fastify.get('/', { preHandler: async (request) => void scopeOf(request).set(Tenant, { id: 'f' }) }, async () => {
    return context.getBean(Tenant).id;
  });
  await fastify.ready();
  const app = express().use(requestScope(context), (request, response) => {
    scopeOf(request).set(Tenant, { id: 'e' });
    response.end(context.getBean(Tenant).id);
  });
  await using one = await listen(createServer(app));
  await using other = await listen(fastify.server);

  expect([(await send(one.port, '/')).body, (await send(other.port, '/')).body]).toEqual(['e', 'f']);
  expect(() => scopeOf({} as IncomingMessage)).toThrow('install requestScope(context)');
});

test('the beans of a parent and of its child see the same request', async () => {
  await using parent = await Context.create(User);
  await using child = await Context.create(Service, { parent });
  const { user, request } = child.getBean(Service);
  await using server = await listen(await hosts.Express(child, (_, response) => response.end(user.name + request.url)));

  expect((await send(server.port, '/x', { headers: as('ann') })).body).toBe('ann/x');
});

test("a context's scope is entered again after that of another context", async () => {
  await using one = await Context.create(User);
  await using other = await Context.create(User);
  const seen: User[] = [];
  const app = express();
  for (const context of [one, other, one]) {
    app.use(requestScope(context), (_request, _response, next) => {
      seen.push(context.getBean(User));
      next();
    });
  }
  await using server = await listen(createServer(app.use((_, response) => response.end())));

  await send(server.port, '/');

  expect(seen.map((user) => seen.indexOf(user))).toEqual([0, 1, 0]);
});

test('outside HTTP, the request is an error unless a test supplies one', async () => {
  const request = { headers: { 'x-user': 'ann' } } as unknown as HttpRequest;
  await using context = await Context.create(User, Service, { strict: true });
  await using replaced = await testContext(User).replace(HttpRequest, request).start();
  const { user } = context.getBean(Service);

  expect(() => user.name).toThrow(ScopeNotActiveException);
  await expect(context.runInScope(() => user.name)).rejects.toThrow('no HTTP request opened it');
  expect(await context.runInScope((scope) => scope.set(HttpRequest, request) && user.name)).toBe('ann');
  expect(await replaced.runInScope((scope) => scope.getBean(User).name)).toBe('ann');
});

test("a request for a closed context goes to the host's error handling", async () => {
  const context = await Context.create(User);
  await using server = await listen(await hosts.Express(context, (_, response) => response.end()));
  await context.close();

  expect(await send(server.port, '/')).toMatchObject({ status: 500, body: expect.stringContaining('is closed') });
});

test('installing the function instead of its result says so', () => {
  expect(() => requestScope({} as never)).toThrow('install requestScope(context), not requestScope itself');
});
