import { Service } from 'beanery';
import { Cacheable, CacheEvict, CachePut, SimpleKey } from 'beanery/cache';
import fc from 'fast-check';
import Keyv from 'keyv';
import { isDeepStrictEqual } from 'node:util';
import { problemsOf, start } from './support';

class Point {
  constructor(readonly x: number) {}
}

class Secret {
  readonly #value: string;
  constructor(value: string) {
    this.#value = value;
  }
  reveal() {
    return this.#value;
  }
}

@Service()
class Counter {
  calls = 0;

  @Cacheable('calls')
  async count(..._args: unknown[]) {
    return ++this.calls;
  }
}

const DIFFERENT_ARGUMENTS: unknown[][] = [
  ...[[], [undefined], [null], [''], ['undefined'], [[]], [{}], [Object.create(null)], [undefined, undefined]],
  ...[[1], ['1'], [1n], [[1]], ['[1]'], [true], ['true'], [0], [-0], [NaN], [Infinity], [-Infinity]],
  ...[['a,b'], ['a', 'b'], [['a,b']], [['a', 'b']], ['["a","b"]'], ['a","b'], ['A,B'], ['\ud800'], ['\ud801']],
  ...[[new Date(0)], [new Date(1)], [new Date(NaN)], [new Date(0).toISOString()], [['Date', 0]]],
  ...[[new Map()], [new Map([[1, 2]])], [new Map([[1, 3]])], [new Map([['1', 2]])], [{ 1: 2 }], [[[1, 2]]]],
  ...[[new Set()], [new Set([1])], [{ a: undefined }], [{ a: null }], [JSON.parse('{"__proto__":1}')]],
  ...[[/a/], [/a/i], [new URL('https://a.example')], [new URL('https://b.example')], [new Point(1)], [{ x: 1 }]],
  ...[[Buffer.from([1])], [Buffer.from([2])], [Uint8Array.of(1)], [Int8Array.of(1)], [Uint8Array.of(1).buffer]],
];

describe.each([
  ['in memory', () => ({})],
  ['in a store', () => ({ store: new Keyv() })],
])('%s', (_, options) => {
  test('different arguments never share a key, and the same ones always do', async () => {
    const { bean } = start(Counter, { ...options(), classes: { Point } });
    for (const round of [1, 2]) {
      const counts = [];
      for (const args of DIFFERENT_ARGUMENTS) counts.push(await bean.count(...args));
      expect({ round, counts }).toEqual({ round, counts: DIFFERENT_ARGUMENTS.map((_, index) => index + 1) });
    }
  });
});

test('two random values share a key exactly when they are deeply equal', async () => {
  const small = fc.anything({
    ...{ withMap: true, withSet: true, withNullPrototype: true, maxDepth: 2, maxKeys: 2 },
    key: fc.constantFrom('a', 'b'),
    values: [fc.constantFrom(1, '1', 1n, 'Array', undefined, null)],
  });
  const { bean } = start(Counter);
  const values = fc.sample(small, { seed: 14, numRuns: 300 });
  const counts = await Promise.all(values.map((value) => bean.count(value)));

  const wrong = values.flatMap((left, i) =>
    values
      .filter((right, j) => isDeepStrictEqual(left, right) !== (counts[i] === counts[j]))
      .map((right) => [left, right]),
  );
  expect(wrong).toEqual([]);
  expect(bean.calls).toBeGreaterThan(50);
});

test('the order of properties and entries does not count, and a later change to an argument does', async () => {
  const { bean } = start(Counter);
  const query = { a: 1, b: new Set([1, 2]) };

  expect([await bean.count(query), await bean.count({ b: new Set([2, 1]), a: 1 })]).toEqual([1, 1]);
  query.a = 2;
  expect(await bean.count(query)).toBe(2);
});

const circle: unknown[] = [];
circle.push(circle);
const nest = (levels: number, wrap: (inner: unknown) => unknown) => Array.from({ length: levels }).reduce(wrap, 0);

test.each<[string, unknown]>([
  ['args[1] is a function', () => 1],
  ['args[1].by is a symbol', { by: Symbol('name') }],
  ['args[1][0] is an instance of Secret', [new Secret('a')]],
  ['args[1] is an instance of Promise', Promise.resolve()],
  ['args[1] is an instance of WeakMap', new WeakMap()],
  ['args[1] is an instance of Date.', new (class Date {})()],
  ['args[1] is an instance of Object', Object.create({ inherited: 1 })],
  ['args[1].age has a property that is named by a symbol', { age: { [Symbol('gt')]: 1 } }],
  ['args[1] is an instance of Array with gaps or added properties', Object.assign([1], { total: 5 })],
  ['args[1][0] refers back to an object that holds it', circle],
  ['is nested more than 100 levels deep', nest(10_000, (inner) => [inner])],
  ['is past the limit of a million objects', nest(60, (inner) => [inner, inner])],
])('an argument with no value to compare asks for a key: %s', async (reason, argument) => {
  const { bean } = start(Counter);

  const error = await bean.count('first', argument).catch((error) => error);

  expect(error.problems).toMatchObject([{ code: 'bad-cache-key', fix: expect.stringContaining('{ key:') }]);
  expect(error.message).toContain('@Cacheable on Counter.count()');
  expect(error.message).toContain(reason);
  expect(bean.calls).toBe(0);
});

test('a chosen key names the entry of a single argument, and a SimpleKey that of several', () => {
  @Service()
  class Prices {
    calls = 0;
    @Cacheable('prices')
    of(..._args: unknown[]) {
      return ++this.calls;
    }
    @CacheEvict('prices', { key: (item: { id: number }) => item.id })
    @CacheEvict('prices', { key: (item: { id: number }) => new SimpleKey(item.id, 'EUR') })
    change(_item: { id: number }) {}
  }
  const { bean } = start(Prices);
  const all = () => [bean.of(1), bean.of(1, 'EUR'), bean.of([1, 'EUR']), bean.of(2)];
  all();

  bean.change({ id: 1 });

  expect(all()).toEqual([5, 6, 3, 4]);
});

test('a key that gives nothing, or a promise, or that throws, is refused before the method runs', () => {
  const method = jest.fn();
  @Service()
  class Users {
    @CachePut('users', { key: (key: () => unknown) => key() })
    save(_key: () => unknown) {
      method();
    }
  }
  const { bean } = start(Users);

  expect(() => bean.save(() => undefined)).toThrow('@CachePut on Users.save() has a key that is undefined');
  expect(() => bean.save(async () => 1)).toThrow('The key of @CachePut on Users.save() gives a promise');
  expect(() => bean.save(() => JSON.parse('{'))).toThrow('The key of @CachePut on Users.save() failed');
  expect(method).not.toHaveBeenCalled();
});

describe('expressions', () => {
  test.each(['#user.id', '#p0.id', '#a0.id', '#args[0].id', 'args[0].id', '#root.args[0].id', '#{#user.id}'])(
    '%s is a key',
    (key) => {
      @Service()
      class Users {
        calls = 0;
        @Cacheable('users', { key })
        load(user: { id: number }, _noise: number) {
          return [user.id, ++this.calls];
        }
      }
      const { bean } = start(Users);

      expect([bean.load({ id: 1 }, 1), bean.load({ id: 1 }, 2), bean.load({ id: 2 }, 1)].join(' ')).toBe('1,1 1,1 2,2');
    },
  );

  test('they see the result, the bean itself and other beans', async () => {
    @Service()
    class Users {
      readonly isOn = true;
      loads = 0;
      @CachePut('users', { key: '#result.id', condition: '#result.id > 1 and target.isOn and @users.isOn' })
      async create(id: number) {
        return { id, source: 'created' };
      }
      @Cacheable('users', { unless: '#result == null', condition: '#id > 0' })
      async find(id: number) {
        this.loads++;
        return id === 3 ? null : { id, source: 'loaded' };
      }
    }
    const { bean } = start(Users);
    await Promise.all([bean.create(1), bean.create(2)]);

    expect([(await bean.find(1))?.source, (await bean.find(2))?.source]).toEqual(['loaded', 'created']);
    for (const id of [3, 3, 0, 0, 1]) await bean.find(id);
    expect(bean.loads).toBe(5);
  });

  test.each([
    ['#idd', 'bad-expression', 'uses #idd, which is not a parameter'],
    ['id', 'bad-expression', 'write #id for a parameter'],
    ['#result.id', 'bad-expression', 'uses #result before there is one'],
    ['#id +', 'expression-syntax', 'Users.find()'],
    ['@keys.of(#id)', 'missing-bean', '@keys'],
  ])('the check refuses the key %s', (key, code, text) => {
    @Service()
    class Users {
      @Cacheable('users', { key })
      find(id: number) {
        return id;
      }
    }
    const { problems } = problemsOf(Users);

    expect(problems).toMatchObject([{ code, bean: 'users' }]);
    expect(problems[0].message + problems[0].fix).toContain(text);
  });
});

test('two methods on one cache with default keys get a warning, which a key silences', () => {
  @Service()
  class Users {
    @Cacheable('users') byId(_id: string) {}
    @Cacheable('users') byName(_name: string) {}
    @Cacheable('users', { key: (email: string) => ['email', email] }) byEmail(_email: string) {}
    @Cacheable('roles') roles(_id: string) {}
    @CacheEvict('users') remove(_id: string) {}
  }

  expect(problemsOf(Users)).toMatchObject({
    problems: [],
    warnings: [{ code: 'shared-cache-keys', message: expect.stringContaining('Users.byId() and Users.byName()') }],
  });
});
