import { Queue, Worker } from 'bullmq';
import { Redis as IoRedis } from 'ioredis';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { createClient } from 'redis';
import { createClient as createClient4 } from 'redis-4';
import { describeWithRedis, startRedis, type Redis } from '../../../../test/redis';
import { freePort, HOST, until } from '../../../../test/support';
import { closeAsBean } from './support';

describeWithRedis('closing a Redis client', () => {
  let server: Redis;
  let observer: IoRedis;
  beforeAll(async () => {
    server = await startRedis();
    observer = new IoRedis(server.url);
  });
  afterAll(async () => {
    observer.disconnect();
    await server.stop('SIGKILL');
  });

  const onlyTheObserverIsLeft = () => until(async () => /connected_clients:1\b/.test(await observer.info('clients')));
  const clients: Record<string, () => Promise<any>> = {
    async ioredis() {
      const client = new IoRedis(server.url);
      await once(client, 'ready');
      return client;
    },
    'node-redis 4': () => createClient4({ url: server.url }).connect(),
    'node-redis': () => createClient({ url: server.url }).connect(),
  };

  describe.each(Object.entries(clients))('%s', (name, connect) => {
    test('finishes its commands and quits, and the server lives on', async () => {
      const client = await connect();
      await observer.config('RESETSTAT');
      const written = client.set(name, 'kept');

      expect(await closeAsBean(client)).toEqual([]);

      await written;
      await onlyTheObserverIsLeft();
      expect(await observer.get(name)).toBe('kept');
      expect(await observer.info('commandstats')).toContain('cmdstat_quit');
    });

    test.each([undefined, 'quit'])('that has quit already is left alone (destroyMethod: %s)', async (method) => {
      const client = await connect();
      await client.quit();

      expect(await closeAsBean(client, method)).toEqual([]);
    });
  });

  test('a client that is blocked is disconnected after five seconds, and logged', async () => {
    const closings = Object.values(clients).map(async (connect) => {
      const client = await connect();
      void (client.blPop ?? client.blpop).call(client, 'nothing', 0).catch(() => {});
      return closeAsBean(client);
    });

    for (const logged of await Promise.all(closings))
      expect(logged).toEqual([expect.stringMatching(/close-timeout.*'product' got no answer/)]);
    await onlyTheObserverIsLeft();
  });

  test('a BullMQ worker finishes its job', async () => {
    const connection = { host: server.host, port: server.port };
    const queue = new Queue('mail', { connection });
    const worker = new Worker('mail', () => sleep(30), { connection });
    await Promise.all([once(worker, 'active'), queue.add('welcome', {})]);

    await closeAsBean(worker);

    expect(await queue.getCompletedCount()).toBe(1);
    await closeAsBean(queue);
    await onlyTheObserverIsLeft();
  });

  test("a subclass's own close() is called instead", async () => {
    class Cache extends IoRedis {
      async close() {
        await this.set('farewell', 'said');
        await this.quit();
      }
    }

    await closeAsBean(new Cache(server.url));

    expect(await observer.get('farewell')).toBe('said');
  });
});

test('a client that never connected, or lost its server, is closed without connecting', async () => {
  const port = await freePort();
  const lazy = new IoRedis({ host: HOST, port, lazyConnect: true });
  const retrying = new IoRedis({ host: HOST, port, maxRetriesPerRequest: null }).on('error', () => {});
  await new Promise((resolve) => retrying.once('reconnecting', resolve));

  for (const client of [lazy, retrying, createClient(), createClient4()]) expect(await closeAsBean(client)).toEqual([]);

  expect(lazy.status).toBe('end');
});

test('shutdown is not inferred on any object that sends commands', async () => {
  const shutdown = jest.fn();

  await closeAsBean({ sendCommand() {}, shutdown });

  expect(shutdown).not.toHaveBeenCalled();
});

test('a client of another protocol is closed with its close(), although it can send QUIT', async () => {
  const mailer = { sendCommand() {}, quit: jest.fn(), close: jest.fn() };

  await closeAsBean(mailer);

  expect(mailer.close).toHaveBeenCalledTimes(1);
  expect(mailer.quit).not.toHaveBeenCalled();
});
