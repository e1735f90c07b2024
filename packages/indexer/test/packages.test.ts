// A package and the application that uses it each have an index, and the two must mean the same by each type.
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import type { Problem } from 'beanery';
import { CHECKOUT, source } from '../../cli/test/support';
import { compile } from '../../context/test/scan/programs';
import { beanery, INDEX, jsonOf, start, typedProject, write } from './support';

const BILLING = 'packages/billing';
const SOURCES = {
  'types.ts': `
    export interface Charge {}
    export interface Tax extends Charge {}
    export interface Store<T> { find?(): T }
    export enum Kind { Paper, Mail }`,
  'invoices.ts': source(`
    import type { Charge, Kind, Store, Tax } from './types';
    export class Invoice {}
    @Service() export class Duty implements Tax {}
    @Service() export class Drafts implements Store<string> {}
    @Service() export class Invoices {
      @Value('\${limits:1,2}') limits!: Set<number>;
      constructor(
        readonly taxes: Tax[],
        readonly charges: Charge[],
        readonly stores: Store<Invoice>[],
        readonly printers: Store<Kind.Paper>[],
      ) {}
    }`),
  'private.ts': source(`
    interface Tax {}
    @Service() export class Namesake implements Tax {}`),
  'index.ts': `
    export { default as billing } from './beans';
    export * from './invoices';
    export { Kind, type Store, type Tax as Levy } from './types';`,
};

const BILLING_SOURCE = "export declare const billing: import('beanery').Source;";
const CLASSES = `
  export declare class Invoice {}
  export declare class Duty implements Tax {}
  export declare class Invoices { limits: Set<number>; taxes: Tax[]; charges: Charge[]; stores: Store<Invoice>[] }`;
const BUNDLED = `
  interface Charge {}
  interface Tax$1 extends Charge {}
  interface Store<T> { find?(): T }
  declare enum Kind { Paper, Mail }
  ${CLASSES.replaceAll('Tax', () => 'Tax$1')}
  ${BILLING_SOURCE}
  export { Kind, type Store, type Tax$1 as Levy };`;

const fileByFile = (folder: string) => ({
  [`${folder}/types.d.ts`]: SOURCES['types.ts'].replace('enum', 'declare enum'),
  [`${folder}/invoices.d.ts`]: `import type { Charge, Store, Tax } from './types';${CLASSES}`,
  [`${folder}/index.d.ts`]: SOURCES['index.ts'].replace(/.*beans.*/, BILLING_SOURCE),
});

const APPLICATION = {
  'package.json': JSON.stringify({ dependencies: { '@shop/billing': '*' } }),
  'src/shop.ts': `
    import type { Duty, Invoice, Kind, Levy, Store } from '@shop/billing';
    @Service() export class Vat implements Levy {}
    @Service() export class Archive implements Store<Invoice> {}
    @Service() export class Printer implements Store<Kind.Paper> {}
    @Service() export class Checkout { constructor(readonly taxes: Levy[], duty: Duty) {} }`,
  'src/main.ts': `
    import { billing, Invoices } from '@shop/billing';
    import beans from './beans';
    import { Checkout } from './shop';
    void Application.run(billing, beans).then((context) => {
      const { limits, ...lists } = { ...context.getBean(Invoices), checkout: context.getBean(Checkout).taxes };
      const names = Object.entries(lists).map(([name, list]) => [name, list.map((each) => each.constructor.name)]);
      console.log(JSON.stringify({ limits: [...limits], ...Object.fromEntries(names) }));
    });`,
};

const WIRED = {
  limits: [1, 2],
  taxes: ['Duty', 'Vat'],
  charges: ['Duty', 'Vat'],
  stores: ['Archive'],
  printers: ['Printer'],
  checkout: ['Duty', 'Vat'],
};

/** Indexes and compiles the package, gives it these declarations, and indexes the application. */
function workspace(entries: object, declarations: Record<string, string>): string {
  const folder = typedProject(APPLICATION);
  const billing = join(folder, BILLING);
  write(billing, 'package.json', JSON.stringify({ name: '@shop/billing', dependencies: { beanery: '*' }, ...entries }));
  for (const [name, text] of Object.entries(SOURCES)) write(billing, `src/${name}`, text);
  expect(beanery(billing, INDEX)).toMatchObject({ status: 0, stderr: '' });
  for (const name of readdirSync(join(billing, 'src'))) {
    write(billing, `dist/${name.replace(/ts$/, 'js')}`, compile(readFileSync(join(billing, 'src', name), 'utf8')));
  }
  for (const [name, text] of Object.entries(declarations)) write(billing, name, text);
  mkdirSync(join(folder, 'node_modules/@shop'));
  symlinkSync(billing, join(folder, 'node_modules/@shop/billing'), 'junction');
  expect(beanery(folder, INDEX)).toMatchObject({ status: 0, stderr: '' });
  return folder;
}

function wiringOf(folder: string): unknown {
  const { stdout, stderr } = start(folder);
  expect(stderr).toBe('');
  return JSON.parse(stdout);
}

const hintsOf = (folder: string): Problem[] => jsonOf(folder, 'check src/main.ts').hints;

test('the index of a package that has its own copy of Beanery is read', () => {
  const folder = workspace({ exports: './dist/index.js' }, fileByFile('dist'));
  const copy = join(folder, BILLING, 'node_modules/beanery');
  for (const part of ['package.json', 'bin', 'dist'])
    cpSync(join(CHECKOUT, part), join(copy, part), { recursive: true });
  symlinkSync(join(CHECKOUT, 'node_modules'), join(copy, 'node_modules'), 'junction');

  expect(wiringOf(folder)).toEqual(WIRED);
  expect(hintsOf(folder)).toEqual([]);
});

test.each([
  ['bundled into one file', { exports: './dist/index.js' }, { 'dist/index.d.ts': BUNDLED }],
  [
    'in a folder of their own',
    { exports: { '.': { types: './dist/types/index.d.ts', default: './dist/index.js' } } },
    fileByFile('dist/types'),
  ],
  ['bundled under another name', { main: 'dist/index.js', types: 'billing.d.ts' }, { 'billing.d.ts': BUNDLED }],
])('a type is the same in both indexes when the declarations are %s', (_, entries, declarations) => {
  expect(wiringOf(workspace(entries, declarations))).toEqual(WIRED);
});

test('a type that the two indexes cannot agree on gets a hint', () => {
  const folder = workspace(
    { exports: './dist/billing.js' },
    { 'dist/billing.js': "module.exports = require('./index');", 'dist/billing.d.ts': BUNDLED },
  );
  expect(hintsOf(folder).map(({ code, message }) => `${code}: ${message}`)).toContainEqual(
    expect.stringMatching(/^unmatched-type: .*Store.*@shop\/billing/),
  );
});

test("a change of what a package exports makes the package's index stale", () => {
  const folder = workspace({ exports: './dist/index.js' }, { 'dist/index.d.ts': BUNDLED });
  write(join(folder, BILLING), 'src/index.ts', `${SOURCES['index.ts']}\nexport type { Charge } from './types';`);
  expect(start(folder).stderr).toContain('stale-index');
});
