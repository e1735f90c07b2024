import { BasicTracerProvider, BatchSpanProcessor } from '@opentelemetry/sdk-trace-base';
import { MeterProvider, PeriodicExportingMetricReader } from '@opentelemetry/sdk-metrics';
import Fastify from 'fastify';
import { knex } from 'knex';
import { Kysely, PostgresDialect } from 'kysely';
import { MongoClient } from 'mongodb';
import { spawn } from 'node:child_process';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { createReadStream, mkdtempSync, opendirSync, readFileSync, rmSync } from 'node:fs';
import { createServer, type Server } from 'node:http';
import { createServer as createHttp2Server } from 'node:http2';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { WritableStream } from 'node:stream/web';
import { promisify } from 'node:util';
import { Pool } from 'pg';
import pino from 'pino';
import { DataSource } from 'typeorm';
import { Agent } from 'undici';
import winston from 'winston';
import { freePort, HOST } from '../../../../test/support';
import { closeAsBean } from './support';

const mysql = require('mysql2');

const folder = mkdtempSync(join(tmpdir(), 'libraries-'));
afterAll(() => rmSync(folder, { recursive: true }));

async function listening(server: Server): Promise<number> {
  await once(server.listen(0, HOST), 'listening');
  return (server.address() as AddressInfo).port;
}

describe('an object that is closed already does not fail close()', () => {
  async function after<T>(object: T, close: (object: T) => unknown): Promise<T & object> {
    await close(object);
    return object as T & object;
  }
  const cases: [name: string, make: () => Promise<object>, destroyMethod?: string][] = [
    ['http.Server', () => after(createServer(), (server) => listening(server).then(() => server.close()))],
    ['an HTTP/2 server that never listened', async () => createHttp2Server()],
    ['dgram.Socket', () => after(createSocket('udp4'), (socket) => socket.close()), 'close'],
    ['fs.Dir', () => after(opendirSync(folder), (dir) => dir.close())],
    ['a stream that failed', () => after(createReadStream(join(folder, 'absent')), (stream) => once(stream, 'error'))],
    ['WritableStream', () => after(new WritableStream(), (stream) => stream.close())],
    ['undici', () => after(new Agent(), (agent) => agent.close())],
    ['pg', () => after(new Pool(), (pool) => pool.end()), 'end'],
    ['mysql2', () => after(mysql.createPool({}), (pool) => pool.end())],
    ['mysql2/promise', () => after(mysql.createPool({}).promise(), (pool) => pool.end())],
    ['mongodb', async () => after(new MongoClient(`mongodb://${HOST}:${await freePort()}`), (each) => each.close())],
    ['knex', () => after(knex({ client: 'pg' }), (each) => each.destroy()), 'destroy'],
    [
      'Kysely',
      () => after(new Kysely({ dialect: new PostgresDialect({ pool: new Pool() }) }), (each) => each.destroy()),
    ],
    ['TypeORM', async () => new DataSource({ type: 'postgres', driver: require('pg') }), 'destroy'],
    ['winston', () => after(winston.createLogger(), (logger) => logger.close())],
    ['a child process', () => after(spawn(process.execPath, ['--version']), (child) => once(child, 'close'))],
  ];

  test.each(cases.map(([name, make, destroyMethod]) => ({ name, make, destroyMethod })))(
    '$name',
    async ({ make, destroyMethod }) => expect(await closeAsBean(await make(), destroyMethod)).toEqual([]),
  );

  test("but the same error from the middle of a user's close() does", async () => {
    const server = createServer();

    await expect(closeAsBean({ close: promisify(server.close.bind(server)) })).rejects.toThrow('not running');
  });
});

test('a close() that takes a callback is still called', async () => {
  const close = jest.fn((_done?: () => void) => {});

  await closeAsBean({ close });

  expect(close.mock.calls).toEqual([[]]);
});

test('a server that is listening is closed', async () => {
  const server = createServer();
  await listening(server);

  await closeAsBean(server);

  expect(server.listening).toBe(false);
});

test('Fastify runs its onClose hooks, once', async () => {
  const onClose = jest.fn(async () => {});
  const app = Fastify().addHook('onClose', onClose);
  await app.listen({ host: HOST, port: 0 });

  await closeAsBean(app);
  await closeAsBean(app);

  expect([onClose.mock.calls.length, app.server.listening]).toEqual([1, false]);
});

test('undici finishes its requests', async () => {
  const server = createServer((_request, response) => setTimeout(() => response.end('late'), 30));
  const agent = new Agent();
  const reply = agent.request({ origin: `http://${HOST}:${await listening(server)}`, path: '/', method: 'GET' });

  await closeAsBean(agent);

  expect([await (await reply).body.text(), agent.destroyed]).toEqual(['late', true]);
  server.close();
});

test.each(['createConnection', 'createPool'])("mysql2's %s waits for a running query", async (create) => {
  const port = await freePort();
  const server = mysql.createServer((peer: any) => {
    // Each command numbers its packets from zero, which mysql2's server leaves to its user.
    const answer = (write: () => void) => (write(), (peer.sequenceId = 0));
    peer.on('error', () => {});
    peer.serverHandshake({
      protocolVersion: 10,
      serverVersion: '8',
      connectionId: 1,
      capabilityFlags: 0xffffff,
      authCallback: (_: unknown, accept: () => void) => answer(accept),
    });
    peer.on('query', () => setTimeout(answer, 30, () => peer.writeOk()));
  });
  server.listen(port, HOST);
  const client = mysql[create]({ host: HOST, port });
  client.on('error', () => {});
  const answered = jest.fn();
  client.query('do 1', answered);
  await once(client, create === 'createPool' ? 'acquire' : 'connect');

  await closeAsBean(client);

  expect(answered.mock.calls.map(([error]) => error)).toEqual([null]);
  server.close();
});

test("OpenTelemetry's providers export what they hold", async () => {
  const exported: string[] = [];
  const exporter = (kind: string) => ({
    export: (_data: unknown, done: (result: { code: number }) => void) => (exported.push(kind), done({ code: 0 })),
    forceFlush: async () => {},
    shutdown: async () => {},
  });
  const tracing = new BasicTracerProvider({ spanProcessors: [new BatchSpanProcessor(exporter('spans'))] });
  const metering = new MeterProvider({
    readers: [new PeriodicExportingMetricReader({ exporter: exporter('metrics') })],
  });
  tracing.getTracer('test').startSpan('work').end();
  metering.getMeter('test').createCounter('orders').add(1);

  await closeAsBean(tracing);
  await closeAsBean(metering);

  expect(exported).toEqual(['spans', 'metrics']);
});

describe('a logger', () => {
  const lineCountOf = (file: string) => readFileSync(file, 'utf8').split('\n').length - 1;

  test('of pino is flushed', async () => {
    const file = join(folder, 'pino.log');
    const destination = pino.destination({ dest: file, sync: false, minLength: 4096 });
    await once(destination, 'ready');
    const logger = pino(destination);
    logger.info('buffered');

    await closeAsBean(logger.child({}));
    expect(lineCountOf(file)).toBe(0);
    await closeAsBean(logger);
    expect(lineCountOf(file)).toBe(1);
    destination.end();
  });

  test.each([3, 25, 45, 1000])(
    'of winston writes all of its %i lines, and is not closed with its child',
    async (count) => {
      const file = join(folder, `winston-${count}.log`);
      const logger = winston.createLogger({ transports: [new winston.transports.File({ filename: file })] });

      await closeAsBean(logger.child({}));
      for (let line = 0; line < count; line++) logger.info('line'.repeat(1000));
      expect(await closeAsBean(logger)).toEqual([]);

      expect(lineCountOf(file)).toBe(count);
      expect(() => logger.info('too late')).not.toThrow();
    },
  );
});

describe('a child process', () => {
  async function running(onSigterm: string) {
    const program = `process.on('SIGTERM', () => { ${onSigterm} }); setInterval(() => {}, 1000); console.log('up')`;
    const child = spawn(process.execPath, ['-e', program]);
    await once(child.stdout, 'data');
    return child;
  }

  test('is told to stop, and waited for', async () => {
    const child = await running('setTimeout(() => process.exit(7), 30)');

    await closeAsBean(child);

    expect(child.exitCode).toBe(7);
  });

  test('that goes on for five seconds is logged, and left running', async () => {
    const child = await running('');

    const logged = await closeAsBean(child);

    expect(child.kill('SIGKILL')).toBe(true);
    expect(logged).toEqual([expect.stringContaining("'product' is still running")]);
  });
});
