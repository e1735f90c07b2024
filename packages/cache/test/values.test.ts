import { Service } from 'beanery';
import { Cacheable, CacheManager, CachePut } from 'beanery/cache';
import fc from 'fast-check';
import Keyv from 'keyv';
import { start } from './support';

class Money {
  constructor(
    readonly cents: bigint,
    readonly at: Date,
  ) {}
  doubled() {
    return this.cents * 2n;
  }
}
class Euros extends Money {}

@Service()
class Echo {
  @Cacheable('values', { key: (key: unknown) => key })
  async read<T>(_key: unknown, value?: T) {
    return value as T;
  }

  @CachePut('values', { key: (key: unknown) => key })
  async write(_key: unknown, value: unknown) {
    return value;
  }
}

test('in memory, callers share one object', async () => {
  const { bean } = start(Echo);
  const value = { onChange: () => {} };
  await bean.read(1, value);

  expect(await bean.read(1)).toBe(value);
});

describe.each([
  ['a store', () => ({ store: new Keyv() })],
  ['copies', () => ({ copies: true })],
])('with %s', (_, options) => {
  test.each<unknown>(
    [
      ...[undefined, null, 0, -0, NaN, -Infinity, '', ':base64:AA==', '\ud800', false, 2n ** 70n, [[undefined]]],
      ...[new Date(5), /a/gi, new URL('https://a.example/?b'), new Map([[{ a: 1 }, new Set([1n])]])],
      ...[Buffer.from('abc'), Uint8Array.of(1, 2, 3).subarray(1), Float64Array.of(0.1), Uint8Array.of(7).buffer],
      ...[[['Date', 5]], JSON.parse('{"b":1,"__proto__":{"a":2}}'), [[new Money(5n, new Date(1))]]],
    ].map((value) => [value]),
  )('%p comes back as what it was', async (value) => {
    const { bean } = start(Echo, { ...options(), classes: { Money } });
    await bean.read(1, value);

    expect(await bean.read(1, 'not cached')).toStrictEqual(value);
  });

  test('random values come back as what they were', async () => {
    const { bean } = start(Echo, options());
    const settings = { withBigInt: true, withMap: true, withSet: true, withTypedArray: true, withNullPrototype: true };
    for (const value of fc.sample(fc.anything(settings), { seed: 14, numRuns: 200 })) {
      await bean.write(1, value);
      expect(await bean.read(1, 'not cached')).toStrictEqual(value);
    }
  });

  test('each caller has a copy of its own, those who waited for one load too', async () => {
    const { bean } = start(Echo, options());
    const [first, second] = await Promise.all([bean.read(1, ['a']), bean.read(1, ['b'])]);
    first.push('first');
    second.push('second');
    (await bean.read<string[]>(1)).push('third');

    expect([first, second, await bean.read(1)]).toEqual([['a', 'first'], ['a', 'second'], ['a']]);
  });

  test('a value that would not come back is refused, and so is a subclass of a listed class', async () => {
    const { bean } = start(Echo, { ...options(), classes: { Money } });

    await expect(bean.read(1, { prices: [new Euros(1n, new Date())] })).rejects.toThrow(
      /uncacheable-value.*@Cacheable on Echo.read\(\).*value.prices\[0\] is an instance of Euros/,
    );
    expect(await bean.read(1, 'next')).toBe('next');
  });

  test('a refused put still removes the entry that it was to replace', async () => {
    const { bean } = start(Echo, options());
    await bean.read(1, 'old');

    await expect(bean.write(1, () => {})).rejects.toThrow('value is a function');
    expect(await bean.read(1, 'new')).toBe('new');
  });
});

test('an entry of a class that this process does not list is logged and loaded anew', async () => {
  const store = new Keyv();
  await start(Echo, { store, classes: { Money } }).bean.read(1, new Money(1n, new Date()));
  const { bean, logged } = start(Echo, { store });

  expect([await bean.read(1, 'new'), await bean.read(1, 'newer')]).toEqual(['new', 'new']);
  expect(logged).toEqual([expect.stringContaining('the class Money is not listed')]);
});

test('a class whose state is hidden cannot be listed', () => {
  class Wallet {
    #cents = 0;
    get cents() {
      return this.#cents;
    }
  }
  class Purse extends Wallet {}
  class Index extends Map {}

  expect(() => new CacheManager({ classes: { Purse } })).toThrow('Wallet keeps its state hidden');
  expect(() => new CacheManager({ classes: { Index } })).toThrow('Map keeps its state hidden');
});

test('a generator, which only one caller could read, is refused', async () => {
  const { bean } = start(Echo);

  await expect(bean.read(1, (function* () {})())).rejects.toThrow('a generator can be read only once');
});
