import { execFileSync, execSync } from 'node:child_process';
import { keepAliveAgent, until } from '../../../packages/web/test/support';
import { describeWithPostgres } from '../../../test/postgres';
import {
  administer,
  embeddedDatabases,
  postgresDatabases,
  ROOT,
  runFixture,
  startService,
  type Databases,
  type Service,
} from './support';

const users = (count: number) => Array.from({ length: count }, (_, index) => `user${index}`);
const idsOf = (orders: { id: string }[]) => orders.map(({ id }) => id).sort();
const stockOf = (products: { sku: string; stock: number }[]) =>
  Object.fromEntries(products.map(({ sku, stock }) => [sku, stock]));
const FULL_STOCK = { beans: 100_000, filters: 100_000, grinder: 5 };

beforeAll(() => void execSync('npm run build', { cwd: ROOT, stdio: ['ignore', 'inherit', 'inherit'] }));

test('beanery check finds no error, warning or hint', () => {
  const command = [`${ROOT}/../../bin/beanery.js`, 'check', 'dist'];

  expect(execFileSync(process.execPath, command, { cwd: ROOT, encoding: 'utf8' })).toMatch(
    /^No \w+ in \d+ beans, with no profile\.\n$/,
  );
});

describe('the order service on PGlite', () => testService('PGlite', embeddedDatabases));
describeWithPostgres('the order service on PostgreSQL', () => testService('PostgreSQL', postgresDatabases));

function testService(kind: string, open: () => Promise<Databases>): void {
  let databases: Databases;
  beforeAll(async () => (databases = await open()));
  afterAll(() => databases[Symbol.asyncDispose]());

  describe('a running service', () => {
    let env: NodeJS.ProcessEnv;
    let service: Service;
    beforeAll(
      async () =>
        (service = await startService({ ...(env = await databases.create()), CATALOG_REPORT_CRON: '* * * * * *' })),
    );
    afterAll(() => service[Symbol.asyncDispose]());

    test('places an order, announces it, and shows it to its customer alone', async () => {
      const { status, headers, body } = await service.order("o'hara@example.com", { filters: 1, beans: 2 });

      expect(status).toBe(201);
      expect(body).toEqual({
        id: expect.any(String),
        customer: "o'hara@example.com",
        items: [
          { sku: 'beans', quantity: 2, cents: 1250 },
          { sku: 'filters', quantity: 1, cents: 400 },
        ],
        totalCents: 2900,
      });
      expect((await service.ask("o'hara@example.com", headers.location!)).body).toEqual(body);
      expect((await service.ask('bob', headers.location!)).status).toBe(404);
      await until(() => service.output.includes(`Order ${body.id}: 2900 cents`));
    });

    test('2,000 requests from 100 concurrent users each see only their own user', async () => {
      // Fewer connections than users, so that each serves many of them.
      using agent = keepAliveAgent(64);
      const visit = async (user: string) => {
        const placed = [];
        for (let round = 0; round < 10; round++) {
          const isDeclined = round % 5 === 4;
          const reply = await service.order(
            user,
            round % 2 ? { beans: 1, filters: 1 } : { filters: 1, beans: 1 },
            isDeclined ? 'declined' : 'visa',
            { agent },
          );
          expect(reply).toMatchObject(isDeclined ? { status: 402 } : { status: 201, body: { customer: user } });
          if (!isDeclined) placed.unshift(reply.body);
          expect((await service.ask(user, '/orders', { agent })).body).toEqual(placed);
        }
      };

      await Promise.all(users(100).map(visit));
    });

    test('twenty customers who want the last five grinders get five', async () => {
      const replies = await Promise.all(users(20).map((user) => service.order(user, { grinder: 1 })));

      expect(replies.map(({ status }) => status).sort()).toEqual([...Array(5).fill(201), ...Array(15).fill(409)]);
      await until(() => service.output.includes('Sold out: grinder'));
    });

    test('it is ready, and names its database as the reason', async () => {
      const { status, body } = await service.ask('', '/health/ready');

      expect(status).toBe(200);
      expect(JSON.stringify(body)).toContain('databaseHealth');
    });

    if (kind === 'PGlite') {
      test('a second process is refused its files, and one that follows a crash is not', async () => {
        await expect(startService(env)).rejects.toThrow(/Process \d+ has locked/);
        const { body } = await service.order('cy', { beans: 1 });

        await service.stop('SIGKILL');
        service = await startService(env);

        expect((await service.ask('cy', '/orders')).body).toEqual([body]);
      });
    } else {
      test('a port in use fails the start, and the process ends', async () => {
        await expect(startService({ ...env, PORT: String(service.port) })).rejects.toThrow(
          /exited with 1.*cannot listen on port/s,
        );
      });

      test('a connection lost in a transaction fails that order only', async () => {
        await using slow = await startService({ ...env, PAYMENT_CARD_LATENCY: '3s' });
        const lost = slow.order('di', { beans: 1 });
        const cutOff = `select pg_terminate_backend(pid) from pg_stat_activity where state = 'idle in transaction' and query like 'insert into order_lines%'`;
        await until(async () => (await administer(env.DATABASE_URL!, cutOff)).length > 0);

        expect(await lost).toMatchObject({ status: 500, body: { error: 'The service failed.' } });
        expect(await slow.ask('di', '/orders')).toMatchObject({ status: 200, body: [] });
      });

      test('a hang-up during the payment keeps the order, and one before it rolls back', async () => {
        await using slow = await startService({ ...env, PAYMENT_CARD_LATENCY: '1s' });
        const hangUp = new AbortController();
        const order = (user: string) => slow.order(user, { beans: 1 }, 'visa', { signal: hangUp.signal }).catch(String);
        const count = async (condition: string) =>
          (await administer(env.DATABASE_URL!, `select from pg_stat_activity where ${condition}`)).length;
        const paying = order('fay');
        await until(() => count(`state = 'idle in transaction' and query like 'insert into order_lines%'`));
        const waiting = order('gus');
        await until(() => count(`wait_event_type = 'Lock'`));

        hangUp.abort();
        await Promise.all([paying, waiting]);
        await slow.stop('SIGTERM');

        expect(slow.output).toMatch(/^Taking orders at \S+\nOrder \S+ 1250 cents from fay\n$/);
        expect((await service.ask('fay', '/orders')).body).toHaveLength(1);
        expect((await service.ask('gus', '/orders')).body).toEqual([]);
      });

      test('processes that start together on an empty database serve the same orders', async () => {
        const shared = await databases.create();
        const started = await Promise.all([startService(shared), startService(shared)]);
        await using first = started[0];
        await using second = started[1];

        const { body } = await first.order('ed', { beans: 1 });

        expect((await second.ask('ed', '/orders')).body).toEqual([body]);
      });
    }
  });

  test('a bad request or a failed payment gets its reason, and leaves no row', async () => {
    const env = await databases.create();
    const post = (body: unknown) => ({ body: JSON.stringify(body) });
    const beans = { sku: 'beans', quantity: 1 };
    const good = { items: [beans], card: 'visa' };
    const withItem = (item: object) => post({ ...good, items: [beans, { sku: 'grinder', quantity: 1, ...item }] });
    const cases = [
      ['/orders', { ...post(good), headers: { 'x-user': '' } }, 401, /X-User/],
      ['/orders', { ...post(good), headers: { 'x-user': ['ann', 'bob'] } }, 401, /one user name/],
      ['/orders', { ...post(good), headers: { 'content-type': 'text/plain' } }, 415, /application\/json/],
      ['/orders', { body: '{"items":' }, 400, /JSON/],
      ['/orders', { body: ' '.repeat(200_000) }, 413, /too large/],
      ['/orders', post([]), 400, /^body: .*expected object/],
      ['/orders', post({ ...good, items: [] }), 400, /^items: Too small/],
      ['/orders', post({ ...good, customer: 'bob' }), 400, /"customer"/],
      ...[0, -1, 1.5, '1', 1e12, null].map(
        (quantity) => ['/orders', withItem({ quantity }), 400, /^items\[1]\.quantity: /] as const,
      ),
      ['/orders', withItem({ sku: 'a\0b' }), 400, /^items\[1]\.sku: /],
      ['/orders', withItem({ sku: 'beans' }), 400, /each product once/],
      ['/orders', withItem({ sku: 'tea' }), 422, /no product "tea"/],
      ['/orders', withItem({ quantity: 6 }), 409, /5 in stock/],
      ['/orders', post({ items: [beans] }), 402, /needs a "card"/],
      ['/orders', post({ ...good, card: 'declined' }), 402, /declined/],
      ['/orders/7', {}, 400, /^id: Invalid UUID/],
      ['/orders/%E0', {}, 400, /decode/],
      ['/order', {}, 404, /no GET \/order\./],
    ] as const;
    {
      await using service = await startService(env);
      for (const [path, sending, status, reason] of cases) {
        expect(await service.ask('ann', path, sending as object)).toMatchObject({
          status,
          body: { error: expect.stringMatching(reason) },
        });
      }
      await service.stop('SIGTERM');
      expect(service.output).toMatch(/^Taking orders at \S+\n$/);
    }

    const { products, ...others } = await runFixture('tables', env);
    expect(others).toEqual({ orders: [], order_lines: [], accounts: [] });
    expect(stockOf(products)).toEqual(FULL_STOCK);
  });

  test("concurrent invoices stop at the customer's limit, and those refused leave no debt", async () => {
    const env = await databases.create();
    await using service = await startService({
      ...env,
      PAYMENT_PROVIDER: 'invoice',
      PAYMENT_CREDIT_LIMIT_CENTS: '4000',
    });

    const replies = await Promise.all(users(10).map(() => service.order('ann', { beans: 1 })));
    await service.stop('SIGTERM');

    expect(replies.map(({ status }) => status).sort()).toEqual([...Array(3).fill(201), ...Array(7).fill(402)]);
    const { accounts, orders } = await runFixture('tables', env);
    expect(accounts).toEqual([{ customer: 'ann', owed_cents: 3750 }]);
    expect(orders).toHaveLength(3);
  });

  test('SIGTERM under load loses no accepted order, leaves none unanswered, and exits by itself', async () => {
    const env = await databases.create();
    await using service = await startService({ ...env, PAYMENT_CARD_LATENCY: '20ms' });
    using agent = keepAliveAgent(30);
    const accepted: { id: string }[] = [];
    let drained = 0;
    const orderUntilRefused = async (user: string) => {
      for (;;) {
        const reply = await service.order(user, { beans: 1 }, 'visa', { agent }).catch(() => undefined);
        if (reply === undefined) return;
        expect(reply.status).toBe(201);
        accepted.push(reply.body);
        if (reply.headers.connection === 'close') drained++;
      }
    };
    const load = Promise.all(users(30).map(orderUntilRefused));
    await until(() => accepted.length >= 60);

    const exitCode = await service.stop('SIGTERM');
    await load;

    expect(exitCode).toBe(143);
    expect(drained).toBeGreaterThan(0);
    expect(service.output.replace(/^Order .*\n/gm, '')).toMatch(/^Taking orders at \S+\n$/);
    const { orders, order_lines, products } = await runFixture('tables', env);
    expect(idsOf(orders)).toEqual(idsOf(accepted));
    expect(order_lines).toHaveLength(accepted.length);
    expect(stockOf(products).beans).toBe(FULL_STOCK.beans - accepted.length);
  });
}
