import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { beanery, INDEX, start, typedProject } from './support';

const BILLING = 'packages/billing';
const COMPILED = `
  const { ComponentScan, Configuration } = require('beanery');
  class Billing {}
  Configuration()(Billing);
  ComponentScan()(Billing);
  exports.Billing = Billing;`;

/** An application whose index scans the source of a package that is also linked into node_modules. */
function workspace(main: string, compilerOptions: object, files: Record<string, string> = {}): string {
  const folder = typedProject(
    {
      [`${BILLING}/package.json`]: JSON.stringify({ name: 'billing', main, dependencies: { beanery: '*' } }),
      [`${BILLING}/src/index.ts`]: `
        import { Service } from 'beanery';
        export interface Tax { rate: number }
        @Service() export class Vat implements Tax { rate = 20; }`,
      'src/checkout.ts': `
        import type { Tax } from 'billing';
        @Configuration() @ComponentScan('../${BILLING}/src') export class Packages {}
        @Service() export class Checkout { constructor(tax: Tax) { console.log(tax.rate); } }`,
      'src/main.ts': `
        import beans from './beans';
        void Application.run(beans);`,
      ...files,
    },
    { compilerOptions },
  );
  mkdirSync(join(folder, 'node_modules'), { recursive: true });
  symlinkSync(join(folder, BILLING), join(folder, 'node_modules/billing'), 'junction');
  return folder;
}

const mapped = { paths: { billing: [`./${BILLING}/src/index.ts`] } };

test.each([
  ['exports its TypeScript', () => workspace('src/index.ts', {})],
  ['has a path mapping and is not built', () => workspace('dist/index.js', mapped)],
  [
    'has a path mapping and is built',
    () => workspace('dist/index.js', mapped, { [`${BILLING}/dist/index.js`]: COMPILED }),
  ],
])('a workspace package that %s is indexed from its source alone', (_, make) => {
  const folder = make();
  expect(beanery(folder, INDEX).stdout).toBe('Wrote src/beans.ts: 3 classes.\n');
  expect(readFileSync(join(folder, 'src/beans.ts'), 'utf8')).not.toContain('/dist/');
  expect(start(folder).stdout).toBe('20\n');
});
