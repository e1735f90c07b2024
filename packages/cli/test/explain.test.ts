import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { tsxCommonJs } from '../../context/test/scan/programs';
import { SHOP } from './shop';
import { application, beanery, jsonOf, source } from './support';

const folder = application(SHOP, tsxCommonJs);

/** The cells of each line. */
function rowsOf(line: string, env?: Record<string, string>): string[][] {
  const { status, stdout, stderr } = beanery(folder, line, env);
  expect([status, stderr]).toEqual([0, '']);
  return stdout.split('\n').map((row) => row.trim().split(/ {3,}/));
}

describe('beans', () => {
  test('lists each bean with its type, scope and source, and then the skipped', () => {
    expect(rowsOf('beans src')).toEqual(
      expect.arrayContaining([
        ['card', 'pay.Card', 'singleton, primary, advised', 'src/pay/gateways.ts:4'],
        ['invoice', 'pay.Invoice', 'prototype', 'src/pay/gateways.ts:5'],
        ['fake', 'src/pay/gateways.ts:6', expect.stringContaining('test')],
        ['6 beans, with no profile.'],
      ]),
    );
  });

  test.each(['--profile test --profile eu', '--profile=test,eu'])('follows %s', (option) => {
    const { profiles, beans, skipped } = jsonOf(folder, `beans src ${option}`);
    expect([profiles, beans.length, skipped]).toEqual([['test', 'eu'], 7, []]);
  });

  test("gives Beanery's own beans no place in the loader that read them", () => {
    const text = `import { Service } from 'beanery';
      import { Retryable } from 'beanery/resilience';
      @Service() export class Bank { @Retryable() async rate() {} }`;
    const { beans } = jsonOf(application({ 'src/bank.ts': text }, tsxCommonJs), 'beans src');
    expect(beans.length).toBeGreaterThan(1);
    expect(beans.flatMap(({ source }: { source?: string }) => source ?? [])).toEqual(['src/bank.ts:3']);
  });

  test('prints control characters in a name as escapes', () => {
    const odd = application({ 'src/a.ts': source(`@Component('a\\x1b[2J\\nb') export class A {}`) });
    expect(beanery(odd, 'beans dist').stdout).toContain('a\\x1b[2J\\nb');
  });
});

describe('why', () => {
  test('says where a bean is defined, who needs it, why it won and what advises it', () => {
    expect(rowsOf('why src card')).toEqual(
      expect.arrayContaining([
        ['defined at', 'src/pay/gateways.ts:4'],
        ['checkout', 'constructor parameter 1', 'chosen over invoice: it is @Primary'],
        ['audit.record()', 'before', 'charge()'],
      ]),
    );
  });

  test('says that a bean won because the others are fallbacks', () => {
    const stores = application({
      'src/a.ts': `import { Component, Fallback } from 'beanery';
        export abstract class Store {}
        @Component() export class Disk extends Store {}
        @Component() @Fallback() export class Memory extends Store {}
        @Component({ inject: [Store] }) export class Shop { constructor(readonly store: Store) {} }`,
    });
    expect(beanery(stores, 'why dist disk').stdout).toContain('chosen over memory: the others are @Fallback');
  });

  test("says that the container's call to an init method is not advised", () => {
    const managed = application({
      'src/a.ts': source(`
        @Component() export class Pool { afterPropertiesSet() {} query() {} }
        @Aspect() export class Audit { @Before('within(Pool)') record() {} }`),
    });
    const { stdout } = beanery(managed, 'why dist pool');

    expect(stdout).toMatch(/afterPropertiesSet\(\) +not when the container calls it\n/);
    expect(stdout).toMatch(/query\(\)\n/);
  });

  test('says why it lost', () => {
    expect(rowsOf('why src invoice')).toContainEqual([
      'checkout',
      'constructor parameter 1',
      'card won: it is @Primary',
    ]);
  });

  test('says why it was skipped, and what would let it in', () => {
    expect(rowsOf('why src fake')).toEqual(
      expect.arrayContaining([
        ['fake is skipped'],
        ['because', expect.stringContaining('test')],
        ['to include it', 'activate "test"'],
      ]),
    );
  });

  test('says what an aspect advises', () => {
    expect(rowsOf('why src audit')).toContainEqual(['card.charge()', 'before', 'audit.record()']);
  });

  test('takes an alias or a type', () => {
    expect(jsonOf(folder, 'why src db').beans).toMatchObject([{ name: 'pool' }]);
    expect(jsonOf(folder, 'why src Gateway')).toMatchObject({
      beans: [{ name: 'card' }, { name: 'invoice' }],
      skipped: [{ name: 'fake' }],
    });
  });
});

describe('config', () => {
  test('shows the value that wins, and where it comes from', () => {
    expect(rowsOf('config src')).toEqual(
      expect.arrayContaining([
        ['db.host', 'localhost', 'resources/application.yml:2'],
        ['shop.name', '"Beans "', 'resources/application.yml:6'],
      ]),
    );
    const winners = [
      rowsOf('config src --profile test'),
      rowsOf('config src', { DB_HOST: 'db.variable' }),
      rowsOf('config src -- --db.host=db.argument', { DB_HOST: 'db.variable' }),
    ].map((rows) => rows.find(([key]) => key === 'db.host'));
    expect(winners).toEqual([
      ['db.host', 'db.test', 'resources/application-test.yml:2'],
      ['db.host', 'db.variable', expect.stringContaining('DB_HOST')],
      ['db.host', 'db.argument', 'argument --db.host'],
    ]);
  });

  test('lists below a value those that it shadows', () => {
    const rows = rowsOf('config src --profile test', { DB_HOST: 'db.variable' });
    const at = rows.findIndex(([key]) => key === 'db.host');
    expect(rows.slice(at + 1, at + 3).map((row) => row.slice(-3))).toEqual([
      ['shadows', 'db.test', 'resources/application-test.yml:2'],
      ['shadows', 'localhost', 'resources/application.yml:2'],
    ]);
  });

  test.each(['config src', 'config src --json'])('%s shows no secret, and no unrelated variable', (line) => {
    const { stdout } = beanery(folder, line, { UNRELATED: 'nobody-asked' });
    expect(stdout).toMatch(/db\.password[^]*db\.url/);
    expect(stdout).not.toMatch(/hunter2|nobody-asked/);
  });
});

describe('graph', () => {
  const read = (file: string) => readFileSync(join(folder, file), 'utf8');

  test.each([
    ['graph src', 'graph.html', '<!doctype html>'],
    ['graph src --out docs/beans.svg', 'docs/beans.svg', '<svg '],
    ['graph src --out beans.DOT', 'beans.DOT', 'digraph '],
    ['graph src --out beans.mmd', 'beans.mmd', 'flowchart '],
  ])('%s', (line, file, start) => {
    expect(rowsOf(line)[0]).toEqual([`Wrote ${file}: 6 beans.`]);
    expect(read(file).slice(0, start.length)).toBe(start);
    expect(read(file)).toContain('checkout');
    expect(read(file)).not.toMatch(/hunter2|localhost/);
  });

  test('--focus and --depth choose a neighbourhood', () => {
    const namesAt = (options: string) => {
      rowsOf(`graph src --out near.dot ${options}`);
      return read('near.dot').match(/(?<=label=")\w+/g);
    };
    expect(namesAt('--focus Checkout')).toEqual(['checkout', 'card']);
    expect(namesAt('--focus audit --depth 2')).toEqual(['audit', 'card', 'checkout']);
  });
});
