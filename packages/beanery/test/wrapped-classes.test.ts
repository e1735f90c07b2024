// Another library's class decorator returns a wrapper in place of the class.
import { transformSync } from 'esbuild';
import ts from 'typescript';
import { compiledCommonJs, project, run } from '../../context/test/scan/programs';

const WRAPPERS: Record<string, string> = {
  subclass: 'class extends Base { wrapped = true }',
  'subclass with a constructor': 'class extends Base { constructor(...args) { super(...args); this.wrapped = true; } }',
  'subclass with the same name': `Object.defineProperty(class extends Base { wrapped = true }, 'name', { value: Base.name })`,
  'subclass with its own name': 'class Stamped extends Base { wrapped = true }',
  function: `Object.assign(function (...args) { return Object.assign(new Base(...args), { wrapped: true }); }, { prototype: Base.prototype })`,
  Proxy: `new Proxy(Base, { construct: (...call) => Object.assign(Reflect.construct(...call), { wrapped: true }) })`,
};

const PLACES: Record<string, (named: string, others: string) => string> = {
  above: (named, others) => `@Wrap ${named} ${others}`,
  between: (named, others) => `${named} @Wrap ${others}`,
  below: (named, others) => `${named} ${others} @Wrap`,
  'above and below': (named, others) => `@Wrap ${named} ${others} @Wrap`,
};

const withTsc = (experimentalDecorators: boolean) => (source: string) =>
  ts.transpileModule(source, {
    compilerOptions: {
      experimentalDecorators,
      emitDecoratorMetadata: experimentalDecorators,
      target: ts.ScriptTarget.ES2022,
      module: ts.ModuleKind.CommonJS,
    },
  }).outputText;
const withEsbuild = (experimentalDecorators: boolean) => (source: string) =>
  transformSync(source, {
    loader: 'ts',
    format: 'cjs',
    target: 'es2022',
    keepNames: true,
    tsconfigRaw: { compilerOptions: { experimentalDecorators } },
  }).code;

const COMPILERS: Record<string, (source: string) => string> = {
  'tsc, legacy': withTsc(true),
  'tsc, standard': withTsc(false),
  'esbuild, legacy': withEsbuild(true),
  'esbuild, standard': withEsbuild(false),
};

function beansSource(compiler: string, wrapper: string, place: string): string {
  const inject = compiler === 'tsc, legacy' ? '' : '{ inject: [Clock] }';
  return `
    import { Autowired, Bean, Configuration, PostConstruct, Profile, RequestScope, Service } from 'beanery';
    import { Audited, Clock } from '../shared';
    import { Wrap } from '../wrappers/${wrapper}';

    ${PLACES[place](`@Service(${inject})`, '@RequestScope() @Audited')}
    export class Basket {
      opened = 0;
      @Autowired(Clock) field!: Clock;
      constructor(readonly parameter: Clock) {}
      @PostConstruct open() { this.opened++; }
      total() { return 'total'; }
      @Audited pay() { return 'pay'; }
    }

    ${PLACES[place](`@Service('live')`, `@Profile('prod')`)}
    export class Gateway {}

    ${PLACES[place]('@Configuration()', '')}
    export class Settings {
      @Bean() currency() { return { code: 'EUR' }; }
    }`;
}

const SHARED = `
  const { Around, Aspect, Component, createAnnotation } = require('beanery');
  exports.Audited = createAnnotation('Audited');
  exports.Clock = class Clock {};
  class Auditing {
    ofClass(call) { return call.proceed() + ' in class'; }
    ofMethod(call) { return call.proceed() + ' on method'; }
  }
  for (const [name, pointcut] of [['ofClass', '@within(Audited) && execution(* Basket.total())'], ['ofMethod', '@annotation(Audited)']])
    Around(pointcut)(Auditing.prototype, name, Object.getOwnPropertyDescriptor(Auditing.prototype, name));
  Aspect()(Auditing);
  exports.Auditing = Auditing;`;

const MAIN = `
  const { AnnotationConfigApplicationContext } = require('beanery');
  const { Auditing, Clock } = require('./shared');
  (async () => {
    for (const [folder, isScanned] of require('./cases.json')) {
      try {
        const beans = require('./' + folder + '/beans.js');
        const sources = isScanned ? [__dirname + '/' + folder, beans.Basket] : Object.values(beans);
        const context = new AnnotationConfigApplicationContext(Clock, Auditing, ...sources, { strict: true });
        const visit = () => context.runInScope(() => context.getBean(beans.Basket));
        const basket = await visit();
        console.log(JSON.stringify({
          names: context.getBeanDefinitionNames().sort(),
          isExported: basket instanceof beans.Basket && basket.wrapped,
          isShared: basket === (await visit()),
          isInjected: [basket.parameter, basket.field].map((clock) => clock instanceof Clock),
          opened: basket.opened,
          advised: [basket.total(), basket.pay()],
          hints: context.describe().hints,
        }));
      } catch (error) {
        console.log(JSON.stringify(error.message));
      }
    }
  })();`;

const cases = Object.keys(COMPILERS)
  .flatMap((compiler) => Object.keys(WRAPPERS).map((wrapper) => ({ compiler, wrapper })))
  .flatMap((each) => Object.keys(PLACES).map((place) => ({ ...each, place })))
  .flatMap((each) => ['registered', 'scanned'].map((how) => ({ ...each, how })))
  // esbuild's legacy decorators leave no trace that tells this wrapper from a subclass. The manual says so.
  .filter(({ compiler, wrapper }) => compiler !== 'esbuild, legacy' || wrapper !== 'subclass with its own name');

describe('a wrapped class is one bean, of the exported class, with all that was declared', () => {
  let outcomes: unknown[];
  beforeAll(() => {
    const folder = project(compiledCommonJs, {
      ...Object.fromEntries(
        Object.entries(WRAPPERS).map(([name, text]) => [`wrappers/${name}.js`, `exports.Wrap = (Base) => ${text};`]),
      ),
      ...Object.fromEntries(
        cases.map(({ compiler, wrapper, place }, index) => [
          `case${index}/beans.js`,
          COMPILERS[compiler](beansSource(compiler, wrapper, place)),
        ]),
      ),
      'cases.json': JSON.stringify(cases.map(({ how }, index) => [`case${index}`, how === 'scanned'])),
      'shared.js': SHARED,
      'main.js': MAIN,
    });
    outcomes = run(compiledCommonJs, folder, ['main.js']).map((line) => JSON.parse(line));
  });

  test.each(cases.map((each, index) => ({ ...each, index })))('$compiler: $wrapper, $place, $how', ({ index }) => {
    expect(outcomes[index]).toEqual({
      names: ['auditing', 'basket', 'clock', 'currency', 'settings'],
      isExported: true,
      isShared: false,
      isInjected: [true, true],
      opened: 1,
      advised: ['total in class', 'pay on method'],
      hints: [],
    });
  });
});

/** Compiles the files under src/ with one compiler, runs src/main.ts, and gives what it prints. */
function outputOf(compiler: string, files: Record<string, string>): string[] {
  const compiled = Object.entries(files).map(([name, source]) => [
    name.replace(/ts$/, 'js'),
    COMPILERS[compiler](source),
  ]);
  return run(compiledCommonJs, project(compiledCommonJs, Object.fromEntries(compiled)), ['main.js']);
}

test.each(Object.keys(COMPILERS))('%s: a subclass, or a mixin, takes nothing away from its base', (compiler) => {
  const main = `
    import { AnnotationConfigApplicationContext as Context, Scope, Service } from 'beanery';
    const Timed = (Base: any) => class extends Base {};
    @Service('plain') @Scope('prototype') class Plain {}
    class Child extends Plain {}
    @Service() class Special extends Timed(Plain) {}
    new Context(Timed(Plain));
    for (const { name, scope } of new Context(Plain, Child, Special).describe().beans) console.log(name, scope);`;

  expect(outputOf(compiler, { 'main.ts': main })).toEqual(['plain prototype', 'child singleton', 'special singleton']);
});

test("a scan recognises a named wrapper under esbuild's legacy decorators, and registering it gives a hint", () => {
  const basket = `
    import { RequestScope, Service } from 'beanery';
    const Wrap = require('../wrap').Wrap;
    @Wrap @Service() @RequestScope() export class Basket {}`;
  const main = `
    import { AnnotationConfigApplicationContext as Context } from 'beanery';
    import { Basket } from './beans/basket';
    console.log(new Context(Basket).describe().hints.map(({ code }) => code).join());
    const context = new Context(__dirname + '/beans');
    console.log(context.getBeanNamesForType(Basket).join(), context.describe().beans.map(({ scope }) => scope).join());`;
  const wrap = 'export const Wrap = (Base) => class Stamped extends Base {};';

  expect(outputOf('esbuild, legacy', { 'main.ts': main, 'wrap.ts': wrap, 'beans/basket.ts': basket })).toEqual([
    'setting-not-inherited',
    'basket request',
  ]);
});

test('a scan finds the wrapper of a class that is not exported, and a missing dependency of a wrapped class is found', () => {
  const beans = `
    import { Service } from 'beanery';
    @((Base: any): any => class Stamped extends Base { stamp = 1 }) @Service() class Hidden {}`;
  const main = `
    import { AnnotationConfigApplicationContext as Context, Service } from 'beanery';
    console.log(new Context(__dirname + '/beans').getBean('hidden').stamp);
    class Absent {}
    @Service() @((Base: any): any => new Proxy(Base, {})) class Needy { constructor(absent: Absent) {} }
    try { new Context(Needy) } catch (error) { console.log(error.problems[0].code) }`;

  expect(outputOf('tsc, legacy', { 'main.ts': main, 'beans/hidden.ts': beans })).toEqual(['1', 'missing-bean']);
});

test('a pointcut that is given the wrapper matches the methods of the class inside', () => {
  const main = `
    import { AnnotationConfigApplicationContext as Context, Aspect, Before, pointcut, Service } from 'beanery';
    @((Base: any): any => class extends Base {}) @Service() class Cart { add() {} }
    @Aspect() class Log { @Before(pointcut.within(Cart)) log() { console.log('advised'); } }
    new Context(Cart, Log, { strict: true }).getBean(Cart).add();`;

  expect(outputOf('esbuild, legacy', { 'main.ts': main })).toEqual(['advised']);
});

test('another Reflect polyfill that loaded first keeps its metadata, and serves Beanery too', () => {
  const main = `
    require(${JSON.stringify(require.resolve('@abraham/reflection'))});
    Reflect.defineMetadata('owner', 'tsyringe', Date);
    const { AnnotationConfigApplicationContext, Aspect, Before, Service } = require('beanery');
    @Service() class Clock {}
    @Service() class Diary { constructor(readonly clock: Clock) {} write() {} }
    @Aspect() class Log { @Before('within(Diary)') log() { console.log('advised'); } }
    const diary = new AnnotationConfigApplicationContext(Clock, Diary, Log, { strict: true }).getBean(Diary);
    diary.write();
    console.log(diary.clock instanceof Clock, Reflect.getMetadata('owner', Date));`;

  expect(outputOf('tsc, legacy', { 'main.ts': main })).toEqual(['advised', 'true tsyringe']);
});
