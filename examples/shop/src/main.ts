import { Application } from 'beanery';
import { Checkout } from './orders/checkout';

async function main(): Promise<void> {
  // Scans this folder, and reads resources/application.yml, the variables and the command line.
  await using context = await Application.run('.', { concurrentStart: true });

  const checkout = context.getBean(Checkout);
  await checkout.buy('espresso beans', 'card');
  await checkout.buy('grinder', 'invoice');
}

void main();
