import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { AnnotationConfigApplicationContext, beanIndex, Component } from 'beanery';
import { failureOf, folderWith } from '../../context/test/io/support';
import {
  compiledCommonJs,
  compiledModules,
  component,
  tsxCommonJs,
  tsxModules,
} from '../../context/test/scan/programs';
import { application, beanery, jsonOf, node, source } from './support';

const GOLDEN = join(__dirname, 'golden/index-v1.ts');

const SHOP = {
  'src/anno/timed.ts': source(`export const Timed = createAnnotation('Timed');`),
  'src/shop/base.ts': `export abstract class Base { inherited() {} }`,
  'src/shop/eu/client.ts': component('Client'),
  'src/shop/us/client.ts': component('Client'),
  'src/shop/orders.ts': source(`
    import { Timed } from '../anno/timed.js';
    import { Base } from './base.js';
    @Service() export default class Orders extends Base { place() {} @Timed cancel() {} }`),
  'src/shop/trace.ts': source(`
    @Aspect() export class Trace {
      @Before('execution(* shop.Orders.place(..))') byName() { console.log('by name'); }
      @Before('execution(* shop.Base.*(..))') bySuperclass() { console.log('by superclass'); }
      @Before('@annotation(anno.Timed)') byAnnotation() { console.log('by annotation'); }
    }`),
  'src/shop/unwanted.ts': component('Unwanted'),
  'src/db/pool.ts': `export class Pool {}`,
  'src/config.ts': source(`
    import { Pool } from './db/pool.js';
    @Configuration() @Import(Pool) @ComponentScan('./shop', { excludeFilters: [/^shop\\.Unwanted$/] })
    export class AppConfig {}`),
  'src/main.ts': source(`
    import beans from './beans.js';
    class Unrelated {}
    const context = new AnnotationConfigApplicationContext(beans);
    console.log(context.getBeanDefinitionNames().sort().join(' '));
    const orders = context.getBean('orders') as any;
    orders.place(); orders.inherited(); orders.cancel();`),
};
const ADVICE = ['by name', 'by superclass', 'by annotation'];

/** Runs the minified bundle of src/main.ts in a folder that holds nothing else. */
function runBundled(folder: string): string[] {
  const alone = folderWith({});
  const options = { entryPoints: ['src/main.ts'], bundle: true, minify: true, platform: 'node', target: 'node20' };
  const build = `require(${JSON.stringify(require.resolve('esbuild'))}).buildSync(${JSON.stringify({ ...options, outfile: join(alone, 'app.js') })})`;
  expect(node(folder, ['-e', build]).status).toBe(0);
  expect(readFileSync(join(alone, 'app.js'), 'utf8')).not.toContain('class Orders');
  const { stdout, stderr } = node(alone, ['app.js']);
  expect(stderr).toBe('');
  return stdout.trim().split('\n');
}

test.each([tsxCommonJs, tsxModules])('names and pointcuts survive a minifier ($name)', (host) => {
  const folder = application(SHOP, host);
  expect(beanery(folder, 'index src --out src/beans.ts')).toEqual({
    status: 0,
    stdout: 'Wrote src/beans.ts: 8 classes.\n',
    stderr: '',
  });
  const [names, ...advice] = runBundled(folder);
  expect(names).toMatch(/^appConfig client client\S+ orders pool trace unwanted$/);
  expect(advice).toEqual(ADVICE);
});

test("the index of a configuration class stands in for its @ComponentScan, and keeps the scan's filters", () => {
  const folder = application(SHOP, tsxModules);
  beanery(folder, 'index src/config.ts --out src/beans.ts');
  expect(readFileSync(join(folder, 'src/beans.ts'), 'utf8')).toBe(readFileSync(GOLDEN, 'utf8'));
});

test('an index of version 1, as it was first written, still opens', () => {
  const folder = application(SHOP, tsxModules);
  cpSync(GOLDEN, join(folder, 'src/beans.ts'));
  const [names, ...advice] = runBundled(folder);
  expect(names).toMatch(/^appConfig client client\S+ orders pool trace$/);
  expect(advice).toEqual(ADVICE);
});

test.each([compiledCommonJs, compiledModules])('compiled code gets an index in its own format ($name)', (host) => {
  const folder = application(SHOP, host);
  expect(beanery(folder, 'index dist --out dist/beans.js').status).toBe(0);
  expect(node(folder, ['dist/main.js']).stdout.trim().split('\n').slice(1)).toEqual(ADVICE);
});

test('--check fails for a missing or stale index, writes nothing, and forgives a formatter', () => {
  const folder = application({ 'src/a.ts': component('A'), 'src/b.ts': component('B') });
  const out = join(folder, 'made/beans.js');
  const check = () => jsonOf(folder, 'index dist --out made/beans.js --check').status;
  expect(check()).toBe('missing');
  expect(existsSync(out)).toBe(false);

  beanery(folder, 'index dist --out made/beans.js');
  const formatted = `\ufeff${readFileSync(out, 'utf8').replaceAll("'", '"').replaceAll(';', '').replaceAll(',\n  ]', ']').replaceAll('\n', '\r\n')}`;
  writeFileSync(out, formatted);
  expect(check()).toBe('current');

  rmSync(join(folder, 'dist/b.js'));
  expect(beanery(folder, 'index dist --out made/beans.js --check')).toMatchObject({
    status: 1,
    stdout: 'made/beans.js is stale. Run: beanery index dist --out made/beans.js\n',
  });
  expect(readFileSync(out, 'utf8')).toBe(formatted);
});

test('an entry file that declares a class is left out, and does not start the application', () => {
  const folder = application({
    'src/a.ts': source(`@Component() export class A { constructor() { console.log('created'); } }`),
    'src/main.ts': source(`export class Entry {}\nnew AnnotationConfigApplicationContext('.');`),
  });
  expect(beanery(folder, 'index dist --out beans.js')).toEqual({
    status: 0,
    stdout: 'Wrote beans.js: 1 class.\n',
    stderr: '',
  });
});

test('what an index cannot stand in for is a fault', () => {
  const folder = application({
    'src/hidden.ts': component('Hidden', { exported: false }),
    'src/plugins.ts': source("@Configuration() @ComponentScan('${plugins}') export class Plugins {}"),
  });
  const { status, stdout } = beanery(folder, 'index dist --out beans.js');
  expect(status).toBe(1);
  expect(stdout).toContain('[not-indexable] Hidden is not exported');
  expect(stdout).toContain("[not-indexable] Plugins scans '${plugins}'");
  expect(existsSync(join(folder, 'beans.js'))).toBe(false);
});

test('a file that is not an index is never overwritten', () => {
  const folder = application({ 'src/a.ts': component('A') });
  const { status, stderr } = beanery(folder, 'index dist --out src/a.ts');
  expect([status, stderr]).toEqual([2, expect.stringContaining('src/a.ts exists and is not an index')]);
  expect(readFileSync(join(folder, 'src/a.ts'), 'utf8')).toBe(component('A'));
});

test("quotes and spaces in a folder's name stay text", () => {
  const folder = application({ "src/it's (new)/a.ts": component('A') });
  beanery(folder, 'index dist --out beans.js');
  const list = `const { AnnotationConfigApplicationContext: C } = require('beanery');
    console.log(new C(require('./beans.js')).describe().beans[0].type)`;
  expect(node(folder, ['-e', list]).stdout).toBe("it's (new).A\n");
});

test('beanIndex takes the components only, under the names that it is given', () => {
  @Component()
  class e {}
  class t {}
  const index = beanIndex({
    version: 1,
    classes: [
      ['shop.Orders', e],
      ['shop.Order', t],
    ],
  });
  expect(new AnnotationConfigApplicationContext(index).getBeanDefinitionNames()).toEqual(['orders']);
});

test('an index from a later release, or one caught in an import cycle, is refused', () => {
  expect(failureOf(() => beanIndex({ version: 2 } as never)).problems[0].code).toBe('index-version');
  const broken = failureOf(() => beanIndex({ version: 1, classes: [['shop.Orders', undefined as never]] }));
  expect(broken.message).toContain('The bean index lists shop.Orders, which is undefined.');
});
