import { cpSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { compiledCommonJs, compiledModules, project, run, tsxCommonJs } from '../scan/programs';

const CHECKOUT = join(__dirname, '../../../..');

const LEGACY = { experimentalDecorators: true };
const MODES: [string, ts.CompilerOptions][] = [
  ['legacy decorators with metadata', { ...LEGACY, emitDecoratorMetadata: true }],
  ['legacy decorators without metadata', LEGACY],
  ['legacy decorators and assigned fields', { ...LEGACY, useDefineForClassFields: false }],
  ['standard decorators', {}],
  ['standard decorators and assigned fields', { useDefineForClassFields: false }],
];

function outputOf(source: string, options: ts.CompilerOptions): string[] {
  const compilerOptions = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.CommonJS, ...options };
  const main = ts.transpileModule(source, { compilerOptions }).outputText;
  return run(compiledCommonJs, project(compiledCommonJs, { 'dist/main.js': main }));
}

describe.each(MODES)('under %s', (_, options) => {
  const called = readFileSync(join(__dirname, 'fixtures/every-decorator.ts'), 'utf8');
  const bare = called.replace(/(@(?!ConditionalOnMissingBean)\w+)\(\)/g, '$1');

  test.each([
    ['called', called],
    ['bare', bare],
  ])('every decorator works %s', (_, source) => {
    expect(outputOf(source, options)).toEqual([
      'beans: card clock config fallback invoice job orders page report settings shop user visit',
      'shop: card invoice invoice,card 3 utc 8080',
      'setter and method: utc utc',
      'report made',
      'lazy: utc true',
      'lookup: true',
      'scopes: true true',
      'heard 42',
      'shop ended',
    ]);
  });
});

test('standard decorators reach #private members and auto-accessors', () => {
  const source = `
    import { AnnotationConfigApplicationContext as Context, Autowired, PostConstruct, Value } from 'beanery';
    class Clock { zone = 'utc'; }
    class Shop {
      @Autowired(Clock) #clock;
      @Autowired(Clock) accessor other;
      @Value('\${retries:3}') #retries = 0;
      @PostConstruct #init() { console.log(this.#clock.zone, this.other.zone, this.#retries + 1); }
    }
    new Context(Shop, Clock);`;

  expect(outputOf(source, {})).toEqual(['utc utc 4']);
});

test('a #private field is injected beside its namesake in a superclass, and a #private @Lookup is refused', () => {
  const source = `
    import { AnnotationConfigApplicationContext as Context, Autowired, Lookup } from 'beanery';
    class Clock { zone = 'utc'; }
    class Base { @Autowired(Clock) #clock; get above() { return this.#clock.zone; } }
    class Shop extends Base { @Autowired(Clock) #clock; get own() { return this.#clock.zone; } }
    const shop = new Context(Shop, Clock).getBean(Shop);
    console.log(shop.above, shop.own);
    class Hidden { @Lookup(Clock) #clock() {} }
    try { new Context(Hidden, Clock); } catch (error) { console.log(error.problems[0].code); }`;

  expect(outputOf(source, {})).toEqual(['utc utc', 'misplaced-decorator']);
});

describe('a parameter whose type is lost is explained', () => {
  const main = `
    import { AnnotationConfigApplicationContext as Context } from 'beanery';
    Context.create('./app').catch(({ problems }) => console.log(JSON.stringify(problems)));`;
  const clock = `import { Component } from 'beanery';\n@Component() export class Clock {}`;
  const shop = (from: string) => `import { Component } from 'beanery';\n${from}
    @Component() export class Shop { constructor(clock: Clock) {} }`;

  test.each([
    ['import type', compiledModules, { 'src/app/shop.ts': shop(`import type { Clock } from './clock.js';`) }],
    ['metadata', tsxCommonJs, { 'src/app/shop.ts': shop(`import { Clock } from './clock';`) }],
    [
      'cycle',
      compiledCommonJs,
      {
        'src/app/shop.ts': shop(`import { Clock } from '../barrel';`),
        'src/barrel.ts': `export * from './app/shop';\nexport * from './app/clock';`,
        'src/main.ts': `import './barrel';${main}`,
      },
    ],
  ])('naming "%s" as a cause', (cause, host, files) => {
    const [line] = run(host, project(host, { 'src/main.ts': main, 'src/app/clock.ts': clock, ...files }));

    const [problem, ...others] = JSON.parse(line);

    expect(others).toEqual([]);
    expect(problem).toMatchObject({ code: 'unknown-type', bean: 'shop', location: expect.stringContaining('shop.') });
    expect(problem.message).toContain('constructor parameter 1');
    expect(problem.message + problem.fix).toContain(cause);
  });
});

test('a component decorated by a second copy of Beanery resolves', () => {
  const folder = project(compiledCommonJs, {
    'src/library.ts': `
      import { Autowired, Component, Implements, optional, PostConstruct, token } from 'other';
      export const Greeter = token('Greeter');
      @Component() export class Clock {}
      @Component() @Implements(Greeter) export class Hello {
        @Autowired(optional(Clock)) clock;
        @PostConstruct init() { this.greeting = 'hello ' + this.clock.constructor.name; }
      }`,
    'src/main.ts': `
      import { AnnotationConfigApplicationContext as Context, Component } from 'beanery';
      import { Greeter } from './library';
      console.log(Component === require('other').Component, new Context('./library').getBean(Greeter).greeting);`,
  });
  const copy = join(folder, 'node_modules/other');
  for (const part of ['package.json', 'dist']) cpSync(join(CHECKOUT, part), join(copy, part), { recursive: true });
  symlinkSync(join(CHECKOUT, 'node_modules'), join(copy, 'node_modules'), 'junction');

  expect(run(compiledCommonJs, folder)).toEqual(['false hello Clock']);
});

test.each([LEGACY, {}])('a composed decorator keeps the class or method that a part returns (%j)', (options) => {
  const source = `
    import { AnnotationConfigApplicationContext as Context, Bean, Component, composeAnnotations } from 'beanery';
    const subclassed = (type) => class Louder extends type { volume = 11; };
    const loud = (method, _, descriptor) => (descriptor ? { ...descriptor, value: () => 'HI' } : () => 'HI');
    const [LoudComponent, LoudBean] = [composeAnnotations(Component('amp'), subclassed), composeAnnotations(Bean, loud)];
    @LoudComponent class Amp { @LoudBean greeting() { return 'hi'; } }
    const context = new Context(Amp);
    console.log(context.getBean('amp').volume, context.getBean('greeting'));`;

  expect(outputOf(source, options)).toEqual(['11 HI']);
});

test('every class of the built package goes by the name that it is exported under', () => {
  const folder = project(compiledCommonJs, {
    'src/main.ts': `
      const classes = Object.entries(require('beanery')).filter(([, value]) => /^class /.test(String(value)));
      console.log(classes.length > 20, classes.filter(([name, type]) => type.name !== name).length);`,
  });
  expect(run(compiledCommonJs, folder)).toEqual(['true 0']);
});
