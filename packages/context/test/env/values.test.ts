import { join, resolve } from 'node:path';
import { inspect } from 'node:util';
import { Component, Duration, Lazy, Resource, Value, type ValueType } from 'beanery';
import { failureOf, folderWith, start, type Setup } from './support';

@Component('clock')
class Clock {
  zone = 'UTC';

  check(text: string): never {
    throw new Error(`${text} is wrong`);
  }
}

function injected(text: string, type: ValueType | undefined, setup: Setup = {}): unknown {
  @Component()
  class Holder {
    @Value(text, type as never) field: any;
  }
  return start(setup, Holder, Clock).context.getBean(Holder).field;
}

@Component()
class Server {
  @Value('${ssl:true}') ssl!: boolean;
  @Value('${port:3000}') port!: number;
}

test('SSL=false gives false', () => {
  expect(start({ env: { SSL: 'false' } }, Server).context.getBean(Server).ssl).toBe(false);
});

test('PORT=abc is an error that names the key, the variable and the field', () => {
  const { message } = failureOf(() => start({ env: { PORT: 'abc' } }, Server));

  expect(message).toContain('"abc" of port (from environment variable PORT)');
  expect(message).toContain('field "port"');
});

test('a list where one number is wanted is an error, not the default', () => {
  const { message } = failureOf(() => start({ files: { 'a.yml': 'port: [80, 443]' } }, Server));

  expect(message).toMatch(/of port \(from .*a\.yml:1\) cannot be converted to Number/);
});

test('a JSON list in a variable is refused rather than split with its quotes', () => {
  const { message } = failureOf(() => injected('${hosts}', [String], { env: { HOSTS: '["a", "b"]' } }));

  expect(message).toContain('not JSON');
  expect(injected('${hosts}', [String], { env: { HOSTS: '[::1],[::2]' } })).toEqual(['[::1]', '[::2]']);
});

test('a default gives a value a literal ${', () => {
  expect(injected('${a}', String, { files: { 'a.yml': 'a: Dear ${:$}{name}' } })).toBe('Dear ${name}');
});

test('--port 80 is an error that says to write --port=80', () => {
  expect(failureOf(() => start({ args: ['--port', '80'] }, Server)).problems[0].fix).toContain('--port=value');
});

test('every missing and unconvertible value comes in one error', () => {
  @Component()
  class Mailer {
    @Value('${mail.hots}') host!: string;
  }

  const files = { 'app.yml': 'mail.host: x\nssl: maybe\nport: ${HTTP_PORT}' };
  const { problems } = failureOf(() => start({ files, env: { HTTP_PORT: 'x' } }, Server, Mailer));

  expect(problems).toMatchObject([
    { code: 'conversion-failed', message: expect.stringContaining('app.yml:2') },
    { code: 'conversion-failed', message: expect.stringContaining('app.yml:3, environment variable HTTP_PORT') },
    { code: 'unresolved-placeholder', nearMisses: [{ name: 'mail.host' }] },
  ]);
});

test('an empty value counts as absent, except for text and lists', () => {
  const env = { A: '' };

  expect(injected('${a:1}', Number, { env })).toBe(1);
  expect(injected('${a:1}s', Duration, { env })).toBe(1000);
  expect(injected('${b:1}', Number, { env, properties: { b: '${a}' } })).toBe(1);
  expect(injected('${a:1}', Number, { env, files: { 'app.yml': 'a: 2' } })).toBe(2);
  expect(injected('${a:1}', String, { env })).toBe('');
  expect(injected('${a:1}', [Number], { env })).toEqual([]);
  expect(() => injected('${a}', Number, { env })).toThrow('The value of a (from environment variable A) is empty');
});

test('the lists and objects of a file are values too', () => {
  const files = { 'app.yml': 'ports: [80, "${tls:443}"]\nnone: []\nlevels: { com.shop: debug, root: info }' };

  expect(injected('${ports}', [Number], { files })).toEqual([80, 443]);
  expect(injected('${ports}', [Number], { files, env: { PORTS: '1,2,3' } })).toEqual([1, 2, 3]);
  expect(injected('${none:1}', [Number], { files })).toEqual([]);
  expect(injected('${levels}', Map, { files })).toEqual(new Map(Object.entries({ 'com.shop': 'debug', root: 'info' })));
});

test('a location becomes a Resource, and a pattern a list of them', () => {
  const properties = { folder: folderWith({ 'a.txt': 'A', 'b.txt': 'B' }) };

  expect((injected('${folder}/a.txt', Resource, { properties }) as Resource).readText()).toBe('A');
  expect(injected('${folder}/*.txt', [Resource], { properties })).toHaveLength(2);
});

test("./ starts from the class's file where the class says it, and from the working directory in a property", () => {
  const env = { CERT: './a.pem', NAME: 'a' };
  const fileAt = (text: string) => (injected(text, Resource, { env }) as Resource).getFile();

  for (const text of ['./a.pem', '${unset:./a.pem}', './${name}.pem'])
    expect(fileAt(text)).toBe(join(__dirname, 'a.pem'));
  expect(fileAt('${cert}')).toBe(resolve('a.pem'));
  expect(injected('./tables/*.json', [Resource])).toHaveLength(2);
});

describe('expressions', () => {
  const setup = { properties: { n: 4, 'db.password': 'hunter2' }, env: { HOME: '/home/app' }, profiles: ['prod'] };

  test.each([
    ['#{${n} * 2}', 8],
    ['#{clock.zone}/#{@clock.zone.toLowerCase()}/${n}', 'UTC/utc/4'],
    ["#{environment['n']} #{environment.getProperty('x', 'y')} #{environment.activeProfiles[0]}", '4 y prod'],
    ["#{systemEnvironment['HOME']}", '/home/app'],
    ["#{'}' + '${n}'}", '}4'],
    ['${unset:#{null}}', null],
    ['${unset:#{1 + 1}}', 2],
    ['${n:#{1 + 1}}', '4'],
  ])('%s is %j', (text, expected) => {
    expect(injected(text, undefined, setup)).toBe(expected);
  });

  test.each(['#{1 + 1}', "' + clock.zone + '", 'clock.zone'])('the value %s is never run', (code) => {
    for (const text of ['${a}', '#{${a}}', "#{'${a}'}"]) {
      expect(injected(text, String, { properties: { a: code } })).toBe(code);
    }
  });

  test.each([
    ['#{1 +}', 'bad-expression'],
    ['#{1', 'bad-expression'],
    ['#{clok.zone}', 'missing-bean'],
    ['#{clock.zone + ${unset}}', 'unresolved-placeholder'],
    ["#{environment.setActiveProfiles('x')}", 'bad-expression'],
  ])('%s stops the start, even in a lazy bean', (text, code) => {
    @Component()
    @Lazy()
    class Late {
      @Value(text) field!: string;
    }

    expect(failureOf(() => start({}, Late, Clock)).problems).toMatchObject([{ code }]);
  });

  test.each(["#{clock.check('${db.password}')}", "#{environment['db.password']}"])('%s leaks no secret', (text) => {
    expect(
      inspect(
        failureOf(() => injected(text, Number, setup)),
        { depth: 9 },
      ),
    ).not.toContain('hunter2');
  });
});
