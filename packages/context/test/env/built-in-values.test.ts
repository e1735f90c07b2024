import { homedir, tmpdir } from 'node:os';
import { Component, ConfigurationProperties, Environment, Scope, Value } from 'beanery';
import { failureOf, start } from './support';

const environment = new Environment({ env: {} });
const draw = (key: string): string[] =>
  Array.from({ length: 200 }, () => environment.resolveRequiredPlaceholders(`\${${key}}`));

test.each([
  ['random.uuid', /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/],
  ['random.value', /^[\da-f]{32}$/],
  ['random.int', /^-?\d{1,10}$/],
  ['random.long', /^-?\d{1,19}$/],
])('%s gives values of its form', (key, form) => {
  const values = draw(key);

  expect(values.filter((value) => !form.test(value))).toEqual([]);
  expect(new Set(values).size).toBeGreaterThan(190);
});

test.each([
  ['random.int(3)', ['0', '1', '2']],
  ['random.int(-1, 1)', ['-1', '0']],
  ['random.int[5,7]', ['5', '6']],
  ['random.long(9007199254740993,9007199254740994)', ['9007199254740993']],
])('%s leaves out the end of its range', (key, values) => {
  expect([...new Set(draw(key))].sort()).toEqual(values);
});

test.each(['random.int(5,5)', 'random.int(0)', 'random.int(a)', 'random.long(1,2,3)'])('%s is refused', (key) => {
  expect(failureOf(() => draw(key)).problems).toMatchObject([{ code: 'bad-random-range' }]);
});

test('a property keeps what each of its placeholders has drawn, in a child too', () => {
  const properties = { a: '${random.uuid} ${random.uuid}', b: '${random.uuid}', both: '${a} ${b}' };
  const parent = new Environment({ env: {}, properties });

  const both = parent.getProperty('both')!;

  expect(new Set(both.split(' ')).size).toBe(3);
  expect(new Environment({ parent }).resolvePlaceholders('${a} ${b}')).toBe(both);
  expect(parent.describe().at(-1)).toMatchObject({ key: 'both', value: both });
});

test('each instance of a prototype draws a value of its own, however often it is made', () => {
  @Component()
  @Scope('prototype')
  class Job {
    @Value('${random.uuid}') id!: string;

    constructor(@Value('${random.value}') readonly salt: string) {}
  }
  const { context } = start({}, Job);

  const jobs = Array.from({ length: 100 }, () => context.getBean(Job));

  expect(new Set(jobs.flatMap(({ id, salt }) => [id, salt])).size).toBe(200);
});

test("Java's folders are the weakest source, and fill no field by themselves", () => {
  @ConfigurationProperties('user')
  class User {
    home = 'own';
  }

  expect(environment.resolvePlaceholders('${user.home}|${user.dir}|${java.io.tmpdir}')).toBe(
    [homedir(), process.cwd(), tmpdir()].join('|'),
  );
  expect(new Environment({ env: { USER_HOME: '/x' } }).getProperty('user.home')).toBe('/x');
  expect(start({}, User).context.getBean(User).home).toBe('own');
});

test('a default beats a built-in value', () => {
  expect(environment.resolvePlaceholders('${user.dir:./users} ${random.value:7} ${logs:${user.home}}')).toBe(
    `./users 7 ${homedir()}`,
  );
  expect(environment.getProperty('user.dir', './users')).toBe('./users');
});
