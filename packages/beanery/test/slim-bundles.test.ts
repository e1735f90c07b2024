// Under the condition beanery-slim, a bundle has a large feature only if it uses an export that needs it.
import { bundle, outputOf } from './bundling';

const PRELUDE = `
  const decorated = (type, ...decorators) => Reflect.decorate(decorators, type);
  const onMember = (type, name, decorator) => Reflect.decorate([decorator], type.prototype, name, Object.getOwnPropertyDescriptor(type.prototype, name));
  class Server { port = 0; greet() { return 'hello'; } }
  const start = (...sources) => new Context(...sources, { properties: { server: { port: 80 }, pairs: 'a=1' } });`;

/** Bundles a program, which gives its result with `return`. It imports from 'beanery' the names that it mentions. */
function slim(program: string, imports = '') {
  const names = Object.keys(require('beanery')).filter((name) => new RegExp(`(?<![.\\w'])${name}\\b`).test(program));
  const main = `import { AnnotationConfigApplicationContext as Context, ${names} } from 'beanery'; ${imports} ${PRELUDE}
    (async () => { ${program} })().then(console.log, (error) => console.log(error.message));`;
  const { outfile, included } = bundle({ 'main.mjs': main }, { minify: true, conditions: ['beanery-slim'] });
  return { output: outputOf(outfile), included };
}

test('registered classes, settings, scopes and events need none of the features', () => {
  const { output, included } = slim(`
    const seen = [];
    class Visit { constructor(server) { this.server = server; } }
    class Listener { onApplicationEvent(event) { seen.push(event); } }
    const context = start(Server, Listener, decorated(Visit, Component({ inject: [Server] }), Scope('request')));
    context.publishEvent('opened');
    const greeting = await context.runInScope((scope) => scope.getBean(Visit).server.greet());
    const port = context.getEnvironment().getProperty('server.port', Number);
    // A typed index imports these wherever the context is injected.
    for (const role of [MessageSource, ResourceLoader]) context.getBean(role);
    await context.close();
    return [greeting, port + 1, seen[1]].join();`);
  expect(output).toBe('hello,81,opened');
  expect(included.filter((file) => /\/(libraries|expression|pointcut)\/|aspect\/weaver\.mjs$/.test(file))).toEqual([]);
});

test.each([
  [
    'Aspect',
    'HELLO',
    `class Shouting { shout(call) { return call.proceed().toUpperCase(); } }
    onMember(Shouting, 'shout', Around('execution(* greet())'));
    return start(Server, decorated(Shouting, Aspect())).getBean(Server).greet();`,
  ],
  [
    'Application',
    '80,1',
    `const context = await Application.run(Server);
    return [context.getEnvironment().getProperty('port'), context.getResources('classpath:*.txt').length].join();`,
  ],
  [
    'PropertySource',
    '80',
    `return start(decorated(Server, PropertySource('classpath:application.yml'))).getEnvironment().getProperty('port');`,
  ],
  [
    'ConfigurationProperties',
    '80',
    `return start(decorated(Server, ConfigurationProperties('server'))).getBean(Server).port;`,
  ],
  ['Properties', '1', `return start(Server).getEnvironment().getProperty('pairs', Properties).a;`],
  [
    'Value',
    '81',
    `onMember(Server, 'port', Value('#{\${server.port} + 1}')); return start(Server).getBean(Server).port;`,
  ],
  [
    'ResourceBundleMessageSource',
    '2 files',
    `return start(ResourceBundleMessageSource).getMessage('none', [2], '{0, plural, other {# files}}', 'en');`,
  ],
  [
    'Configuration',
    'false',
    `const context = start(decorated(class {}, Configuration({ exports: [] }), Import(Server)));
    return context.getBeanProvider(Server).getIfAvailable() !== undefined;`,
  ],
  ['DefaultResourceLoader', '1', `return new DefaultResourceLoader().getResources('classpath:*.txt').length;`],
])('%s brings its feature', (_, output, program) => {
  expect(slim(program).output).toBe(output);
});

test('the annotation of a feature package brings aspects and checks', () => {
  const program = `let calls = 0;
    class Flaky { async call() { if (++calls < 2) throw new Error('busy'); return calls; } }
    onMember(Flaky, 'call', Retryable({ delay: 1 }));
    return start(Flaky).getBean(Flaky).call();`;
  expect(slim(program, "import { Retryable } from 'beanery/resilience';").output).toBe('2');
});

test.each([
  ['aspects', 'start(class { getAdvice() {} getPointcut() {} });'],
  ['globs and scans', "start('./plugins');"],
  ['globs and scans', "start(Server).getResources('classpath:*.txt');"],
  ['messages', "start(Server).getMessage('none', [2], '{0} files', 'en');"],
])('a program that needs %s and imports none of them is told so: %s', (feature, program) => {
  expect(slim(program).output).toContain(`This bundle has no ${feature}, because of the condition beanery-slim.`);
});
