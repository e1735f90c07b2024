import type { ApplicationContext } from 'beanery';
import { Journal } from './journal.js';
import { Checkout } from './orders/checkout.js';

const ORDERS = [
  { customer: 'first', product: 'tea', items: 2 },
  { customer: 'first', product: 'tea', items: 6 },
  { customer: 'second', product: 'tea', items: 1 },
];

/** Places a few orders, closes the context, and gives the lines of the journal. */
export async function report(context: ApplicationContext): Promise<string[]> {
  const { lines } = context.getBean(Journal);
  for (const order of ORDERS) lines.push(await context.getBean(Checkout).place(order));
  await context.close();
  return lines;
}
