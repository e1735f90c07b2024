import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Problem } from 'beanery';
import { compiledCommonJs, component, hosts, tsxCommonJs, tsxModules } from '../../context/test/scan/programs';
import { BROKEN, SHOP } from './shop';
import { application, beanery, jsonOf, node, source } from './support';

const codesOf = ({ problems }: { problems: Problem[] }) => problems.map(({ code }) => code).sort();

test.each(hosts)('a folder and a configuration class are both sources ($name)', (host) => {
  const folder = application(SHOP, host);
  for (const given of host.isCompiled ? ['dist', 'dist/config.js'] : ['src', 'src/config.ts']) {
    expect(beanery(folder, `check ${given}`)).toEqual({
      status: 0,
      stdout: 'No faults in 6 beans, with no profile.\n',
      stderr: '',
    });
  }
});

test.each([tsxCommonJs, tsxModules])('ts-node is preferred where injection needs emitted types ($type)', (host) => {
  const compilerOptions = {
    module: 'node16',
    rootDir: 'src',
    target: 'es2022',
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
  };
  const files = {
    'tsconfig.json': JSON.stringify({ compilerOptions, 'ts-node': { transpileOnly: true } }),
    'src/clock.ts': component('Clock'),
    'src/orders.ts': source(`
      import { Clock } from './clock.js';
      @Service() export class Orders { constructor(clock: Clock) {} }`),
  };
  expect(beanery(application(files, host, ['tsx', 'ts-node', 'typescript']), 'check src')).toEqual({
    status: 0,
    stdout: 'No faults in 2 beans, with no profile.\n',
    stderr: '',
  });
  expect(beanery(application(files, host), 'check src')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('tsx emits no types'),
  });
});

test('ts-node is not used with a TypeScript that has no classic API, as version 7', () => {
  const files = { 'src/a.ts': component('A'), 'node_modules/typescript/index.js': `exports.version = '7.1.0';` };
  expect(beanery(application(files, tsxCommonJs, ['ts-node']), 'check src')).toEqual({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining('ts-node cannot run without TypeScript 5 or 6'),
  });
  expect(beanery(application(files, tsxCommonJs, ['ts-node', 'tsx']), 'check src').status).toBe(0);
});

test('under ts-node, a type error is printed without colour and hides no fault', () => {
  const compilerOptions = { module: 'node16', rootDir: 'src', experimentalDecorators: true, types: [], lib: ['es5'] };
  const files = { ...BROKEN, 'tsconfig.json': JSON.stringify({ compilerOptions }) };
  files['src/beans.ts'] += 'export const port: number = "80";';
  const { stdout, stderr } = beanery(application(files, tsxCommonJs, ['ts-node', 'typescript']), 'check src');
  expect(stdout).toContain('3 faults in 3 beans');
  expect(stderr).toContain('TS2322');
  expect(stderr).not.toContain('\x1b');
});

test('wiring, configuration and pointcut faults are reported together', () => {
  const folder = application(BROKEN);
  const { status, stdout } = beanery(folder, 'check dist');
  expect(status).toBe(1);
  expect(stdout.match(/^ {2}Fix: /gm)).toHaveLength(3);
  expect(stdout).toMatch(/\n3 faults in 3 beans, with no profile\.\n$/);
  const report = jsonOf(folder, 'check dist');
  expect(report.sound).toBe(false);
  expect(report.problems.map(({ bean }: Problem) => bean).sort()).toEqual(['audit', 'orders', 'server']);
});

test.each(['beans dist', 'why dist orders', 'config dist', 'graph dist'])('%s exits with 1 for faults too', (line) => {
  expect(beanery(application(BROKEN), line)).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('The application has 3 faults. See: beanery check dist'),
  });
});

test('no command creates a bean', () => {
  const folder = application({ ...SHOP, 'src/main.ts': source(`void Application.run('.');`) });
  const lines = [
    'check dist/main.js',
    'beans dist',
    'why dist pool',
    'config dist',
    'graph dist',
    'index dist --out i.js',
  ];
  expect(lines.map((line) => beanery(folder, line).status)).toEqual(lines.map(() => 0));
  expect(existsSync(join(folder, 'created'))).toBe(false);
  expect(node(folder, ['dist/main.js']).status).toBe(0);
  expect(existsSync(join(folder, 'created'))).toBe(true);
});

test("an entry file's own context is examined, and what follows its start never runs", () => {
  const folder = application({
    'src/clock.ts': component('Clock'),
    'src/main.ts': source(`
      import { Clock } from './clock.js';
      const context = new AnnotationConfigApplicationContext();
      context.register(Clock);
      context.registerSingleton('extra', {});
      void context.refreshAsync().then(() => console.log('listening'));`),
  });
  expect(beanery(folder, 'check dist/main.js')).toEqual({
    status: 0,
    stdout: 'No faults in 2 beans, with no profile.\n',
    stderr: '',
  });
});

test('a warning fails only with --strict', () => {
  const folder = application({
    'src/audit.ts': source(`@Aspect() export class Audit { @Before('execution(* *.nothing(..))') record() {} }`),
  });
  expect(beanery(folder, 'check dist')).toMatchObject({ status: 0, stdout: expect.stringMatching(/^warning \[/) });
  expect(beanery(folder, 'check dist --strict').status).toBe(1);
});

test('a hint is printed, and never fails the check', () => {
  const folder = application({
    'src/mail.ts': source(`@Component() export class Mail { @EventListener() send(at: Date, copies: number) {} }`),
  });
  expect(beanery(folder, 'check dist --strict')).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^hint \[unfilled-parameter\] [^]*No faults and 1 hint in 1 bean/),
  });
  expect(jsonOf(folder, 'check dist').hints).toMatchObject([{ code: 'unfilled-parameter', bean: 'mail' }]);
});

test('what modules print or leave running does not reach the JSON or hold up the command', () => {
  const folder = application({ 'src/a.ts': `${component('A')} console.log('hello'); setInterval(() => {}, 1000);` });
  const { status, stdout, stderr } = beanery(folder, 'check dist --json');
  expect([status, JSON.parse(stdout).sound, stderr]).toEqual([0, true, 'hello\n']);
});

test.each([`throw new Error('no licence');`, 'process.exit(0);', `require('not-installed');`])(
  'a module that does this is a fault: %s',
  (statement) => {
    const folder = application({ 'src/a.ts': component('A') + statement }, compiledCommonJs);
    for (const given of ['dist', 'dist/a.js']) {
      const { status, stdout } = beanery(folder, `check ${given} --json`);
      expect([status, codesOf(JSON.parse(stdout))]).toEqual([1, ['module-failed']]);
    }
  },
);

test('a malformed configuration file is a fault, with its line', () => {
  const folder = application({ 'src/a.ts': component('A'), 'resources/application.yml': 'a: 1\nb: [\n' });
  expect(beanery(folder, 'check dist')).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/resources\/application\.yml:\d/),
  });
});
