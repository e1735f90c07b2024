import { parseExpression } from 'beanery/expression';
import { evaluate, faultOf } from './support';

class Service {
  run(): string {
    return 'ran';
  }
}

/** Wraps its target's methods, as the stand-in of a lazy or scoped bean does. */
function standInFor(target: object): object {
  return new Proxy(Object.create(Service.prototype) as object, {
    has: (_, name) => name in target,
    get: (_, name) => {
      const member: unknown = Reflect.get(target, name);
      return typeof member === 'function' ? member.bind(target) : member;
    },
  });
}

function data() {
  return {
    list: [2, 1],
    set: new Set([1]),
    map: new Map([['a', 1]]),
    date: new Date(0),
    bytes: Buffer.from('ab'),
    url: new URL('https://example.com/?a=1'),
  };
}

test.each([
  "''.constructor",
  'service.constructor()',
  "service['constr' + 'uctor']",
  "record['__pro' + 'to__']",
  'record[constructor]',
  "record.get('constructor')",
  "Service['proto' + 'type']",
  "service.__lookupGetter__('__proto__')",
  "service['__lookup' + 'Getter__']",
  "{'constructor'}.![#root.service[#this]]",
  '{service}.![constructor]',
  "{'__proto__': {polluted: true}}",
  '{__proto__: 1}',
  '#constructor',
  "@'__proto__'",
  'service.run.call(service)',
  'service.run.apply(service)',
  'service.run.bind',
  "{f: ''.concat}",
  'list.map(service.run)',
  'reflect.getPrototypeOf(service)',
  'holder.global',
  "holder['process']",
  'holder.values().![#this]',
  'holder.Function',
  "holder.Function('return 1')",
  "holder.get('Function')",
  'T(java.lang.Runtime)',
  'new Date()',
  'service instanceof Service',
])('%s is forbidden', (text) => {
  const holder = { global: globalThis, process, Function };
  const root = { ...data(), service: new Service(), Service, record: {}, reflect: Reflect, holder };

  expect(faultOf(() => evaluate(text, root)).code).toBe('expression-forbidden');
});

test.each(['process', 'globalThis', 'require', 'toString', 'hasOwnProperty', 'fn.caller', "fn['arguments']"])(
  '%s is not a property',
  (text) => {
    expect(faultOf(() => evaluate(text, { fn: new Function() })).reason).toMatch(/^There is no property/);
  },
);

test('what every object inherits is neither a key nor a variable', () => {
  expect(evaluate("{#toString, #root['valueOf'], containsKey('constructor')}", {}, {})).toEqual([null, null, false]);
});

test('a bean lookup that answers from Object.prototype gives nothing away', () => {
  const beans: Record<string, unknown> = {};

  expect(faultOf(() => parseExpression('@valueOf').evaluate({ beans: (name) => beans[name] })).code).toBe(
    'expression-forbidden',
  );
});

test('a key named __proto__ in data stays a key through a selection', () => {
  const selected = evaluate('?[true]', JSON.parse('{"__proto__": {"polluted": true}}')) as object;

  expect(Object.keys(selected)).toEqual(['__proto__']);
  expect('polluted' in selected).toBe(false);
});

test.each([
  'list.push(3)',
  'list.sort()',
  'list.splice(0)',
  '{add: list.push}.add(3)',
  'set.add(2)',
  'set.clear()',
  "map.set('b', 2)",
  "map.delete('a')",
  'date.setTime(1)',
  'bytes.fill(0)',
  "bytes.write('x')",
  "url.searchParams.append('b', '2')",
  'standIn.clear()',
  '{f: standIn.clear}.f()',
  'list[0]++',
  '--list[0]',
])('%s is forbidden and changes nothing', (text) => {
  const root = data();

  expect(faultOf(() => evaluate(text, { ...root, standIn: standInFor(root.map) })).code).toBe('expression-forbidden');
  expect({ ...root, url: root.url.href }).toEqual({ ...data(), url: data().url.href });
});

describe('limits', () => {
  const nest = (open: string, close: string, levels: number) => `${open.repeat(levels)}true${close.repeat(levels)}`;

  test('10,000 characters are read, and one more is refused', () => {
    const sum = `10${'+1'.repeat(4999)}`;

    expect(evaluate(sum)).toBe(5009);
    expect(faultOf(() => parseExpression(`${sum}0`)).code).toBe('expression-limit');
  });

  test("a template's plain text does not count, and all its expressions do", () => {
    const options = { template: true };

    expect(parseExpression(`${'x'.repeat(50_000)}#{1}`, options).evaluate()).toHaveLength(50_001);
    expect(faultOf(() => parseExpression('#{1}'.repeat(2501), options)).code).toBe('expression-limit');
  });

  test.each([
    ['(', ')'],
    ['{', '}'],
    ['!', ''],
    ['null ?: ', ''],
    ["''.concat(", ')'],
  ])('100 levels of %s are evaluated, and 101 are refused', (open, close) => {
    expect(() => evaluate(nest(open, close, 100))).not.toThrow();
    expect(faultOf(() => parseExpression(nest(open, close, 101))).code).toBe('expression-limit');
  });

  test.each([
    "'a' * 1000000000",
    "'a'.repeat(1000000000)",
    "'a'.padEnd(1000000000)",
    "('a' * 100000).replace('a', 'b' * 100000)",
    "('a' * 100000).replaceAll('a', 'b' * 100000)",
    `{'ab'}${'.![#this + #this]'.repeat(40)}`,
    `{1}${'.![{#this, #this}]'.repeat(40)}`,
    'many.![#root.many.?[#this < 0]]',
    'many.?[#root.many.?[#root.many.contains(-1)].empty]',
    "('a' * 100) matches '(a+)+b'",
    "('a' * 5000) matches 'a*a*a*a*a*b'",
    "('a' * 100).replaceAll('(a|a)*b', '')",
    'two ^ 1000000000',
    "'' + loop",
    'loop == {loop}.![{#this}]',
  ])('%s is stopped', (text) => {
    const loop: unknown[] = [];
    loop.push([[loop]]);
    const root = { many: Array.from({ length: 2000 }, (_, index) => index), two: 2n, loop };

    expect(faultOf(() => evaluate(text, root)).code).toBe('expression-limit');
  });

  test('a selection over 100,000 elements is within them', () => {
    const people = Array.from({ length: 100_000 }, (_, age) => ({ age, name: `n${age}` }));

    expect(evaluate("people.?[age % 2 == 0 and name.startsWith('n')].![name].size()", { people })).toBe(50_000);
  });
});
