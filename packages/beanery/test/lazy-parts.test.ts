// The built package loads what a plain application does not use only when it is first used.
import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { buildSync } from 'esbuild';
import { folderWith } from '../../context/test/io/support';

const IMPORT = `const beanery = require(${JSON.stringify(path.join(__dirname, '../../../dist/beanery.js'))});`;

const LOADED_PARTS = String.raw`Object.keys(require.cache).flatMap((file) => /bundles.(\w+\..+)\.js$/.exec(file)?.[1] ?? [])`;

/** Prints what the advice does, and whether an error from a lazy part is of the class that the application holds. */
const WITH_AN_ASPECT = `
  class Greeter { greet() { return 'hello'; } }
  function start(expression) {
    class Shouting { shout(call) { return call.proceed().toUpperCase(); } }
    beanery.Around(expression)(Shouting.prototype, 'shout', { value: Shouting.prototype.shout });
    beanery.Aspect()(Shouting);
    return new beanery.AnnotationConfigApplicationContext(Greeter, Shouting);
  }
  console.log(start('execution(* greet())').getBean(Greeter).greet());
  try { start('execution('); } catch (error) { console.log(error instanceof beanery.BeansException); }`;

const programOf = (text: string): string => path.join(folderWith({ 'main.js': text }), 'main.js');
const outputOf = (file: string): string => execFileSync(process.execPath, [file], { encoding: 'utf8' }).trim();

test('the import and a plain application load no lazy part', () => {
  const program = programOf(`${IMPORT}
    class Clock {}
    class Shop { constructor(clock) { this.clock = clock; } }
    beanery.Component()(Clock);
    beanery.Component({ inject: [Clock] })(Shop);
    const context = new beanery.AnnotationConfigApplicationContext(Clock, Shop);
    context.getBean(Shop);
    context.close().then(() => console.log(JSON.stringify(${LOADED_PARTS})));`);
  expect(outputOf(program)).toBe('[]');
});

test('an aspect loads its part', () => {
  expect(outputOf(programOf(`${IMPORT}${WITH_AN_ASPECT} console.log(${LOADED_PARTS});`))).toContain('aop.weaving');
});

test('a part joins the copy that loads it, even after the module cache was cleared, as test runners do', () => {
  const program = programOf(`${IMPORT} for (const file in require.cache) delete require.cache[file];${WITH_AN_ASPECT}`);
  expect(outputOf(program)).toBe('HELLO\ntrue');
});

test("an application's bundle takes the parts along", () => {
  const outfile = path.join(folderWith({}), 'bundle.js');
  buildSync({ entryPoints: [programOf(IMPORT + WITH_AN_ASPECT)], outfile, bundle: true, platform: 'node' });
  expect(outputOf(outfile)).toBe('HELLO\ntrue');
});
