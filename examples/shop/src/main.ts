import { AnnotationConfigApplicationContext } from 'beanery';
import { Checkout } from './orders/checkout';

async function main(): Promise<void> {
  const context = await AnnotationConfigApplicationContext.create('.', { args: process.argv.slice(2) });
  try {
    const checkout = context.getBean(Checkout);
    await checkout.buy('espresso beans', 'card');
    await checkout.buy('grinder', 'invoice');
  } finally {
    await context.close();
  }
}

void main();
