import { ClassPathXmlApplicationContext } from 'beanery/xml';
import { LoanDesk } from './library/loans/loan-desk';

async function main(): Promise<void> {
  await using context = await ClassPathXmlApplicationContext.create('beans.xml', { concurrentStart: true });

  const desk = context.getBean(LoanDesk);
  desk.lend('Dune', 'first@example.com');
  desk.lend('Dune', 'second@example.com');
}

void main();
