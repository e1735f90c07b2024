import { testContext } from 'beanery/testing';
import { TransactionalEventListener, TransactionManager } from 'beanery/tx';
import { HttpServer, RequestSignal } from 'beanery/web';
import { Sql } from '../src/database/sql';
import { OrderPlaced } from '../src/orders/order';
import { OrderService } from '../src/orders/order-service';
import { ProductRepository } from '../src/catalog/product-repository';
import { InvoiceProvider } from '../src/payment/invoice-provider';
import { PaymentProvider, type Payment } from '../src/payment/payment-provider';
import { SandboxCardProvider } from '../src/payment/sandbox-card-provider';
import { CurrentUser } from '../src/web/current-user';

const folders = ['catalog', 'database', 'orders', 'payment', 'web'].map((folder) => `../src/${folder}`);
const options = { env: {}, classPath: [`${__dirname}/../resources`] };

/** The real services, over a database that writes down its transactions and what happens in them. */
function shop(charge: (payment: Payment) => void = () => undefined) {
  const log: string[] = [];
  class Listener {
    @TransactionalEventListener(OrderPlaced)
    hear({ order }: OrderPlaced) {
      log.push(`event for ${order.customer}`);
    }
  }
  const query = async (statement: string) => (log.push(statement.split(' ', 3).join(' ')), { rows: [] });
  const transactions = new TransactionManager({
    begin() {
      log.push('begin');
      return { connection: {}, execute: query, commit: () => query('commit'), rollback: () => query('rollback') };
    },
    createClient: () => ({ query }),
  });
  const builder = testContext(folders, Listener, options)
    .replace(TransactionManager, transactions)
    .replace(Sql, transactions.client)
    .replace(RequestSignal, new AbortController().signal)
    .replace(CurrentUser, { name: 'ann', assertKnown: () => undefined })
    .replace(ProductRepository, {
      findAll: async () => [],
      lock: async (sku) => ({ sku, cents: 250, stock: 3 }),
      reduceStock: async (sku) => void log.push(`take ${sku}`),
    })
    .replace(PaymentProvider, { charge: async (payment) => charge(payment) })
    .only(OrderService, Listener);
  return { builder, log };
}

test('an order is one transaction, is charged its total, and is announced after the commit', async () => {
  const charge = jest.fn();
  const { builder, log } = shop(charge);
  await using context = await builder.start();

  await context.getBean(OrderService).place(
    [
      { sku: 'tea', quantity: 3 },
      { sku: 'jam', quantity: 1 },
    ],
    'visa',
  );

  expect(charge.mock.calls).toEqual([[{ customer: 'ann', cents: 1000, card: 'visa' }]]);
  expect(log).toEqual([
    'begin',
    'take jam',
    'take tea',
    'insert into orders',
    'insert into order_lines',
    'insert into order_lines',
    'commit',
    'event for ann',
  ]);
  expect(context.getBean(HttpServer).isRunning()).toBe(false);
});

test('a failed payment rolls back, and nothing is announced', async () => {
  const { builder, log } = shop(() => {
    throw new Error('The bank is closed.');
  });
  await using context = await builder.start();

  await expect(context.getBean(OrderService).place([{ sku: 'tea', quantity: 1 }])).rejects.toThrow(
    'The bank is closed.',
  );
  expect(log.at(-1)).toBe('rollback');
});

test('nobody is charged for what is out of stock', async () => {
  const charge = jest.fn();
  await using context = await shop(charge).builder.start();

  await expect(context.getBean(OrderService).place([{ sku: 'tea', quantity: 4 }])).rejects.toMatchObject({
    status: 409,
  });
  expect(charge).not.toHaveBeenCalled();
});

describe('payment.provider', () => {
  const payments = testContext(folders, options)
    .replace(Sql, {} as Sql)
    .only(PaymentProvider);

  test.each([
    ['card', SandboxCardProvider],
    ['invoice', InvoiceProvider],
  ])('%s chooses its provider', async (name, type) => {
    await using context = await payments.properties({ 'payment.provider': name }).start();

    expect(context.getBean(PaymentProvider)).toBeInstanceOf(type);
  });

  test('its settings are checked at the start', async () => {
    const starting = payments.properties({ 'payment.credit-limit-cents': -1 }).start();

    await expect(starting).rejects.toThrow(/PaymentSettings\.creditLimitCents: The value "-1"/);
  });
});
