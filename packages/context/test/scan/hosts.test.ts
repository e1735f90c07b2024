import {
  compile,
  compiledCommonJs,
  compiledModules,
  component,
  hosts,
  project,
  run,
  tsxCommonJs,
  tsxModules,
  type Host,
} from './programs';

/** Prints the bean names, then whatever `then` prints; or one line for each problem. */
function main({ imports = '', scan = "'./app'", refresh = 'refreshAsync', then = '' } = {}): string {
  return `
    import { AnnotationConfigApplicationContext } from 'beanery';
    ${imports}
    async function main() {
      const context = new AnnotationConfigApplicationContext();
      context.scan(${scan});
      await context.${refresh}();
      console.log(context.getBeanDefinitionNames().join());
      ${then}
    }
    const done = main().catch((error) => {
      if (!error.problems) throw error;
      for (const { code, message, fix } of error.problems) console.log(code, message, fix);
    });
  `;
}

const runProject = (host: Host, files: Record<string, string>): string[] => run(host, project(host, files));

const shop = {
  'src/app/clock.ts': component('Clock') + '@Component() class Hidden {}',
  'src/app/orders/orders.ts': `
    import { Service } from 'beanery';
    import { Clock } from '../clock.js';
    @Service({ inject: [Clock] }) export class Orders { constructor(readonly clock: Clock) {} }
    @Service() export class Archive {}`,
};
const usesShop = {
  imports: "import { Clock } from './app/clock.js'; import { Orders } from './app/orders/orders.js';",
  then: 'console.log(context.getBean(Orders).clock instanceof Clock);',
};
const shopOutput = ['clock,hidden,orders,archive', 'true'];

describe.each(hosts)('under $name', (host) => {
  test('a scan finds the very classes that the program imports, in source order', () => {
    expect(runProject(host, { ...shop, 'src/main.ts': main(usesShop) })).toEqual(shopOutput);
  });

  test('a scan of its own folder does not run the entry file again', () => {
    const entry = main({ scan: "'.'", imports: "class Local {} console.log('started');" });

    expect(runProject(host, { ...shop, 'src/main.ts': entry })).toEqual(['started', shopOutput[0]]);
  });

  test('a scan of the whole package loads either the sources or the compiled files', () => {
    const files = { ...shop, 'src/main.ts': main({ ...usesShop, scan: "'..'" }) };
    const folder = project({ ...host, isCompiled: true }, files);

    expect(run(host, folder)).toEqual(shopOutput);
  });

  test('every module that throws is named in one error', () => {
    const lines = runProject(host, {
      ...shop,
      'src/app/a.ts': "export class A {}\nthrow new Error('no database');",
      'src/app/z.ts': "export class Z {}\nthrow new Error('no queue');",
      'src/main.ts': main(),
    });

    expect(lines).toEqual([
      expect.stringMatching(/^module-failed .*app\/a\.[jt]s .*no database/),
      expect.stringMatching(/^module-failed .*app\/z\.[jt]s .*no queue/),
    ]);
  });

  test('files that import each other are wired through () => B and Ref<B>', () => {
    const side = (own: string, other: string): string => `
      import { Autowired, Component, type Ref } from 'beanery';
      import { ${other} } from './${other}.js';
      @Component() export class ${own} { @Autowired(() => ${other}) other!: Ref<${other}>; }`;
    const then = "const a = context.getBean('a'); console.log(a.other.other === a);";

    expect(
      runProject(host, {
        'src/app/A.ts': side('A', 'B'),
        'src/app/B.ts': side('B', 'A'),
        'src/main.ts': main({ then }),
      }),
    ).toEqual(['a,b', 'true']);
  });
});

test.each([compiledCommonJs, compiledModules, tsxCommonJs])('refresh() scans without waiting under $name', (host) => {
  expect(runProject(host, { ...shop, 'src/main.ts': main({ ...usesShop, refresh: 'refresh' }) })).toEqual(shopOutput);
});

test('refresh() refuses to load second copies under tsx with "type": "module"', () => {
  expect(runProject(tsxModules, { ...shop, 'src/main.ts': main({ ...usesShop, refresh: 'refresh' }) })).toEqual([
    expect.stringMatching(/^needs-waiting Module src\/app\/clock\.ts .*second copy.*refreshAsync/),
  ]);
});

test('a module that the program has loaded twice is an error', () => {
  const imports = "import './app/clock.js'; import './app/clock.js?again';";

  expect(runProject(compiledModules, { ...shop, 'src/main.ts': main({ imports }) })).toEqual([
    expect.stringMatching(/^second-copy dist\/app\/clock\.js has been loaded twice/),
  ]);
});

test('a CommonJS program under tsx finds the classes of the .mts files that it imports', () => {
  const imports = "import { Clock } from './app/clock.mjs';";
  const entry = main({ imports, then: 'console.log(context.getBean(Clock) instanceof Clock);' });

  expect(runProject(tsxCommonJs, { 'src/app/clock.mts': component('Clock'), 'src/main.ts': entry })).toEqual([
    'clock',
    'true',
  ]);
});

test.each([tsxCommonJs, tsxModules])('of x.ts and x.js, $name loads the one that imports get', (host) => {
  const stale = compile(component('Clock'), host.type);
  const files = { ...shop, 'src/app/clock.js': stale, 'src/main.ts': main(usesShop) };

  expect(runProject(host, files)).toEqual(shopOutput);
});

describe('top-level await', () => {
  const slow = { 'src/app/slow.ts': `${component('Slow')} await new Promise((done) => setTimeout(done, 1));` };

  test.each([compiledModules, tsxModules])('is awaited by refreshAsync() under $name', (host) => {
    expect(runProject(host, { ...slow, 'src/main.ts': main() })).toEqual(['slow']);
  });

  test('makes refresh() name the module and refreshAsync', () => {
    expect(runProject(compiledModules, { ...slow, 'src/main.ts': main({ refresh: 'refresh' }) })).toEqual([
      expect.stringMatching(/^needs-waiting Module dist\/app\/slow\.js .*refreshAsync/),
    ]);
  });

  test('in a module that scans its own folder does not wait for itself', () => {
    const files = {
      'src/app/boot.ts': `${main({ scan: "'.'", imports: component('Own') })} await done;`,
      'src/app/clock.ts': component('Clock'),
      'src/main.ts': "import './app/boot.js';",
    };

    expect(runProject(compiledModules, files)).toEqual(['own,clock']);
  });

  test('in an entry file that a scanned module imports is explained, where Node would exit silently', () => {
    const files = {
      'src/app/clock.ts': `import '../main.js'; ${component('Clock')}`,
      'src/main.ts': `${main()} await done;`,
    };

    expect(runProject(compiledModules, files)).toEqual([
      expect.stringMatching(/^module-failed .*clock\.js .*never finished loading.*imports the module that starts/),
    ]);
  });
});

test('ES modules that inject each other by plain type get the ReferenceError explained', () => {
  const side = (own: string, other: string): string => `
    import { Autowired, Component } from 'beanery';
    import { ${other} } from './${other}.js';
    @Component() export class ${own} { @Autowired() other!: ${other}; }`;
  const files = { 'src/app/A.ts': side('A', 'B'), 'src/app/B.ts': side('B', 'A'), 'src/main.ts': main() };

  expect(runProject(compiledModules, files)[0]).toMatch(/^module-failed .*import each other.*\(\) => A.*Ref<A>/);
});

test.each([compiledCommonJs, compiledModules])(
  '$name that scans the sources is sent to the compiled folder',
  (host) => {
    expect(runProject(host, { ...shop, 'src/main.ts': main({ scan: "'src/app'" }) })).toEqual([
      expect.stringMatching(/^cannot-load-typescript src\/app\/clock\.ts .*scan the compiled folder/),
    ]);
  },
);

test('plain Node loads the x.js beside an x.ts', () => {
  const files = { ...shop, 'dist/app/clock.ts': shop['src/app/clock.ts'], 'src/main.ts': main(usesShop) };

  expect(runProject(compiledCommonJs, files)).toEqual(shopOutput);
});

test('an ES-module entry file started without its extension is still recognised', () => {
  const entry = main({ scan: "'.'", imports: component('Local') });
  const folder = project(compiledModules, { ...shop, 'src/main.ts': entry });

  expect(run(compiledModules, folder, ['dist/main'])).toEqual([shopOutput[0]]);
});

test('a bundle that scans its own folder is told that there is nothing to scan', () => {
  const bundle = main({ scan: "'.'", imports: component('Clock') });

  expect(runProject(compiledCommonJs, { 'src/main.ts': bundle })).toEqual([
    expect.stringMatching(/^empty-scan .*bundle.*beanery index/),
  ]);
});
