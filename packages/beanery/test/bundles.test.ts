// Applications that esbuild has bundled with the built package, run where no package is installed.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import type { BuildOptions } from 'esbuild';
import { bundle, outputOf, projectWith, RESOURCES, root } from './bundling';

const manifest = JSON.parse(readFileSync(path.join(root, 'package.json'), 'utf8'));

/** Uses each library that Beanery loads on demand, and an advisor that imports nothing of aop. */
const APPLICATION = `
  import { Application, Component, value } from 'beanery';
  class Server {
    constructor(port) { this.port = port; }
    greet() { return 'hello'; }
  }
  Component({ inject: [value('#{\${port} + 1}')] })(Server);
  class Shouting {
    getAdvice() { return { invoke: (call) => call.proceed().toUpperCase() }; }
    getPointcut() {
      const all = { matches: () => true };
      return { getClassFilter: () => all, getMethodMatcher: () => all };
    }
  }
  Application.run(Server, Shouting).then((context) => {
    const server = context.getBean(Server);
    const message = context.getMessage('none', [2], '{0, plural, one {# file} other {# files}}', 'en');
    console.log(server.port, server.greet(), context.getResources('classpath:*.txt').length, message);
  });`;
const REPORT = '81 HELLO 1 2 files';

const BANNER = `import { createRequire } from 'node:module'; const require = createRequire(import.meta.url);
  import { fileURLToPath } from 'node:url'; import { dirname } from 'node:path';
  const __dirname = dirname(fileURLToPath(import.meta.url));`;

test.each<[string, BuildOptions]>([
  ['a minified ES module without a banner', { minify: true }],
  ['an ES module with a banner', { banner: { js: BANNER } }],
  ['CommonJS', { format: 'cjs' }],
  ['CommonJS, by a bundler that lacks the module condition', { format: 'cjs', conditions: [] }],
])('an application runs as %s', (_, options) => {
  expect(outputOf(bundle({ 'main.mjs': APPLICATION }, options).outfile)).toBe(REPORT);
});

test('Node can load the modules itself, as some test runners make it, and relative paths still start at the caller', () => {
  const folder = projectWith({
    ...RESOURCES,
    'main.mjs': `${APPLICATION}
      import { AnnotationConfigApplicationContext } from 'beanery';
      console.log(new AnnotationConfigApplicationContext(class {}).getResource('./main.mjs').exists());`,
  });
  expect(outputOf('--conditions=module', path.join(folder, 'main.mjs'))).toBe(`true\n${REPORT}`);
});

test('require and import give one copy of every export, and the same exports as in Node', () => {
  const names = Object.keys(manifest.exports)
    .filter((subpath) => manifest.exports[subpath].module !== undefined)
    .map((subpath) => `beanery${subpath.slice(1)}`);
  const files = {
    'required.cjs': `module.exports = [${names.map((name) => `require('${name}')`)}];`,
    'main.mjs': `${names.map((name, index) => `import * as entry${index} from '${name}';`).join('\n')}
      import required from './required.cjs';
      [${names.map((_, index) => `entry${index}`)}].forEach((imported, index) => {
        const isSame = (name) => required[index][name] !== undefined && imported[name] === required[index][name];
        console.log(Object.keys(required[index]).sort().map((name) => name + isSame(name)).join());
      });`,
  };
  const inNode = outputOf(path.join(projectWith(files), 'main.mjs'));
  expect(inNode).not.toContain('false');
  expect(outputOf(bundle(files).outfile)).toBe(inNode);
  expect(outputOf(bundle(files, { conditions: ['beanery-slim'] }).outfile)).toBe(inNode);
});

test('a file that imports only token gets none of the container', () => {
  const { included } = bundle({ 'main.mjs': "import { token } from 'beanery'; console.log(token('Clock'));" });
  expect(included.filter((file) => /bundles\/modules\/(?!entries)/.test(file))).toEqual([
    expect.stringContaining('core/metadata/other-polyfill'),
    expect.stringContaining('core/metadata/reflect-polyfill'),
    expect.stringContaining('core/api/keys'),
  ]);
});

test('an application that names no file gets no YAML or JavaScript parser', () => {
  const main = `import { AnnotationConfigApplicationContext } from 'beanery';
    class Clock {}
    console.log(new AnnotationConfigApplicationContext(Clock).getBean(Clock) instanceof Clock);`;
  const { outfile, included } = bundle({ 'main.mjs': main });
  expect(outputOf(outfile)).toBe('true');
  expect(included.filter((file) => /libraries\/yaml\.mjs$|\/acorn\//.test(file))).toEqual([]);
});

const READS_PORT = `
  const portOf = (...sources) => new AnnotationConfigApplicationContext(...sources).getEnvironment().getProperty('port');
  class Settings {}`;

test.each([
  [
    'PropertySource',
    `PropertySource('classpath:application.yml')(Settings);
    console.log(portOf(Settings));`,
  ],
  [
    'PropertyPlaceholderConfigurer',
    `class Configurer extends PropertyPlaceholderConfigurer { location = 'classpath:application.yml'; }
    const context = new AnnotationConfigApplicationContext();
    context.register(Configurer);
    context.registerBean('port', (port) => ({ port }), { inject: [value('\${port}', Number)] });
    context.refresh();
    console.log(context.getBean('port').port);`,
  ],
])('the YAML parser comes with %s', (name, program) => {
  const main = `import { AnnotationConfigApplicationContext, value, ${name} } from 'beanery';${READS_PORT}${program}`;
  expect(outputOf(bundle({ 'main.mjs': main }, { minify: true }).outfile)).toBe('80');
});

test('a bundle that imports only the context obeys the decorators in the files that it scans', () => {
  const plugins = projectWith({
    'package.json': '{}',
    'plugins/mail.yml': 'mail:\n  host: example',
    'plugins/mail.js': `const { Around, Aspect, Component, ConfigurationProperties, PropertySource } = require('beanery');
      class Mail {
        host = '';
        send() { return this.host; }
      }
      Reflect.decorate([Component('mail'), ConfigurationProperties('mail'), PropertySource('./mail.yml')], Mail);
      class Shouting {
        shout(call) { return call.proceed().toUpperCase(); }
      }
      Around('execution(* send())')(Shouting.prototype, 'shout', Object.getOwnPropertyDescriptor(Shouting.prototype, 'shout'));
      Reflect.decorate([Aspect()], Shouting);
      module.exports = { Mail, Shouting };`,
  });
  const main = `import { AnnotationConfigApplicationContext } from 'beanery';
    console.log(new AnnotationConfigApplicationContext(process.argv[2]).getBean('mail').send());`;
  const { outfile } = bundle({ 'main.mjs': main }, { minify: true });
  expect(outputOf(outfile, path.join(plugins, 'plugins/*.js'))).toBe('EXAMPLE');
});
