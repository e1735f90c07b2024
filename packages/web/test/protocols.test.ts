import { once } from 'node:events';
import { createServer, request, type RequestListener } from 'node:http';
import * as http2 from 'node:http2';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { connect as connectTls } from 'node:tls';
import { AnnotationConfigApplicationContext as Context, PreDestroy, RequestScope } from 'beanery';
import { fastifyRequestScope, HttpServer, RequestSignal } from 'beanery/web';
import Fastify from 'fastify';
import { freePort, gate, HOST, listen, openSocket, send } from './support';

/** No test waits this long, so a server that stops has not been stopped by its timeout. */
const OPTIONS = { port: 0, host: HOST, drainTimeout: 600_000 };

// A shared key needs no certificate.
const psk = Buffer.alloc(32, 1);
const TLS = { ciphers: 'PSK+HIGH', maxVersion: 'TLSv1.2' } as const;
const secureServer = () => http2.createSecureServer({ ...TLS, allowHTTP1: true, pskCallback: () => psk });
const secureSocket = (port: number, protocol: string) =>
  connectTls({
    ...TLS,
    host: HOST,
    port,
    ALPNProtocols: [protocol],
    pskCallback: () => ({ psk, identity: 'test' }),
    checkServerIdentity: () => undefined,
  });
const plainClient = (port: number) => http2.connect(`http://${HOST}:${port}`);
const secureClient = (port: number) =>
  http2.connect(`https://${HOST}:${port}`, { createConnection: () => secureSocket(port, 'h2') });

describe.each([
  ['without TLS', () => http2.createServer(), plainClient],
  ['over TLS', secureServer, secureClient],
])('HTTP/2 %s', (_, makeServer, connect) => {
  test('running streams are answered whole, and an idle session does not hold the server up', async () => {
    const target = makeServer();
    const server = new HttpServer(target, OPTIONS);
    await server.start();
    const [busy, idle] = [connect(server.port), connect(server.port)];
    await once(idle, 'remoteSettings');
    const bodies: Promise<string>[] = [];
    const responses: http2.Http2ServerResponse[] = [];
    while (bodies.length < 2) {
      bodies.push(text(busy.request()));
      responses.push((await once(target, 'request'))[1]);
    }

    const stopping = server.stop();
    await once(busy, 'goaway');
    for (const response of responses) response.end('x'.repeat(1e6));

    expect((await Promise.all(bodies)).map(({ length }) => length)).toEqual([1e6, 1e6]);
    await stopping;
    expect(server.isRunning()).toBe(false);
  });

  test('a stream that never ends is cut off at the timeout', async () => {
    const warnings: string[] = [];
    const target = makeServer();
    const context = new Context({ logger: { warn: (line) => warnings.push(line), error() {} } });
    context.registerBean(HttpServer, () => new HttpServer(target, { ...OPTIONS, drainTimeout: 20 }));
    await context.refreshAsync();
    const client = connect(context.getBean(HttpServer).port).on('error', () => {});
    client.request().on('error', () => {});
    await once(target, 'stream');

    await context.close();

    expect(warnings).toEqual([expect.stringContaining('cut off 1 connection')]);
  });
});

test('an HTTP/2 client that never closes its side does not hold the server up', async () => {
  const target = http2.createServer();
  const server = new HttpServer(target, OPTIONS);
  await server.start();
  const [silent] = await Promise.all([openSocket(server.port), once(target, 'session')]);

  await server.stop();

  expect(server.isRunning()).toBe(false);
  silent.destroy();
});

test('an HTTP/1 request to an HTTP/2 server is answered', async () => {
  const target = secureServer();
  const server = new HttpServer(target, OPTIONS);
  await server.start();
  const client = secureSocket(server.port, 'http/1.1');
  client.write('GET / HTTP/1.1\r\nHost: test\r\n\r\n');
  const [, response] = await once(target, 'request');

  const stopping = server.stop();
  await sleep(10);
  response.end('done');

  expect(await text(client)).toMatch(/Connection: close.*done$/s);
  await stopping;
});

test('a Fastify handler whose HTTP/2 stream is reset gets the signal, lingers, and is waited for', async () => {
  const log: string[] = [];
  @RequestScope
  class Work {
    @PreDestroy end() {
      log.push('work ended');
    }
  }
  const arrived = gate();
  const context = new Context();
  context.register(Work);
  context.registerBean(HttpServer, () => {
    const app = Fastify({ http2: true }).register(fastifyRequestScope(context, { linger: 600_000 }));
    app.get('/', async () => {
      arrived.open();
      await once(context.getBean(RequestSignal), 'abort');
      await sleep(30);
      return context.getBean(Work) && log.push('written');
    });
    return new HttpServer(app.server, OPTIONS);
  });
  await context.refreshAsync();
  const stream = plainClient(context.getBean(HttpServer).port).request();
  await arrived.opened;

  stream.close(http2.constants.NGHTTP2_CANCEL);
  await context.close();

  expect(log).toEqual(['written', 'work ended']);
});

describe('a request with an Expect header', () => {
  function post(port: number, expectation: string) {
    const headers = { expect: expectation, 'content-length': 1 };
    return request({ host: HOST, port, method: 'POST', agent: false, headers }).end('x');
  }

  test.each([
    ['checkContinue', '100-continue'],
    ['checkExpectation', 'patience'],
  ])('is answered from a %s listener while the server stops', async (event, expectation) => {
    const server = new HttpServer(createServer(), OPTIONS);
    await server.start();
    const reply = once(post(server.port, expectation), 'response');
    const [, response] = await once(server.server, event);

    const stopping = server.stop();
    await sleep(10);
    response.end('done');

    expect(await text((await reply)[0])).toBe('done');
    await stopping;
  });

  test.each([
    ['100-continue', 200],
    ['patience', 417],
  ])('%s gets the answer of Node itself when there is no listener', async (expectation, status) => {
    const handler: RequestListener = (_, response) => response.end();
    const server = new HttpServer(handler, OPTIONS);
    await server.start();

    const [reply] = await once(post(server.port, expectation), 'response');

    expect(reply.resume().statusCode).toBe(status);
    await server.stop();
  });
});

describe("Fastify's server", () => {
  test("runs the onListen hooks once, a plugin's too, and can be started again and closed", async () => {
    const log: string[] = [];
    const app = Fastify().get('/', async () => 'up');
    app.addHook('onListen', async () => void log.push(`listening: ${app.server.listening}`));
    app.addHook('onClose', async () => void log.push('closed'));
    app.register(async (plugin) => plugin.addHook('onListen', async () => void log.push('plugin')));
    await app.ready();
    const server = new HttpServer(app.server, OPTIONS);

    await server.start();
    await server.stop();
    await server.start();
    expect((await send(server.port, '/')).body).toBe('up');
    await server.stop();
    await app.close();

    expect(log).toEqual(['listening: true', 'plugin', 'closed']);
  });

  test.each([undefined, 'localhost'])('listens where a plain server does, given the host %s', async (host) => {
    const port = await freePort();
    const addresses: unknown[] = [];
    const app = Fastify();
    for (const target of [createServer(), app.server]) {
      const server = new HttpServer(target, { port, host });
      await server.start();
      addresses.push(target === app.server ? app.addresses() : [target.address()]);
      await server.stop();
    }

    expect(addresses[1]).toEqual(addresses[0]);
  });

  test('fails with the fix when its port is in use', async () => {
    await using holder = await listen(createServer());
    const server = new HttpServer(Fastify().server, { port: holder.port, host: HOST });

    await expect(server.start()).rejects.toThrow('stop the process that has the port');
  });
});
