import { beanery, INDEX, start, typedProject, write } from './support';

const billing = (exported: string): string => `
  export interface Ledger { name: string }
  @Service() export class Book implements Ledger { name = 'billing'; }
  @Configuration({ exports: [${exported}] }) @ComponentScan() export class Billing {}`;

test('the fix for a private bean that is asked for by a plain interface can be followed', () => {
  const folder = typedProject({
    'src/billing/billing.ts': billing(''),
    'src/report.ts': `import type { Ledger } from './billing/billing.js';
      @Service() export class Report { constructor(ledger: Ledger) { console.log(ledger.name); } }`,
    'src/main.ts': `import beans from './beans.js';\nApplication.run(beans).catch(() => {});`,
  });
  beanery(folder, INDEX);
  expect(start(folder).stderr).toContain("Fix: add 'book' to the exports of Billing.");

  write(folder, 'src/billing/billing.ts', billing("'book'"));
  beanery(folder, INDEX);
  expect(start(folder).stdout).toBe('billing\n');
});
