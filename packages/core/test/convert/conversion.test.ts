import { runInNewContext } from 'node:vm';
import * as beanery from 'beanery/core';
import {
  BeansException,
  ConversionFailedException,
  ConversionServiceFactoryBean,
  DataSize,
  DefaultConversionService,
  Duration,
  Integer,
  Properties,
  token,
  type Class,
  type Converter,
  type ConverterFactory,
  type GenericConverter,
  type ValueType,
} from 'beanery/core';
import fc from 'fast-check';
import { z } from 'zod';

enum Level {
  Low,
  VERY_HIGH = 5,
}
enum Colour {
  Red = 'red',
  Green = 'g',
}
class Money {
  constructor(readonly cents: number) {}
}

const service = new DefaultConversionService();

function failureOf(value: unknown, type: ValueType, converter = service): ConversionFailedException {
  try {
    converter.convert(value, type);
  } catch (error) {
    if (error instanceof ConversionFailedException) return error;
    throw error;
  }
  throw new Error('Expected the conversion to fail.');
}

describe('built-in types', () => {
  test.each<[unknown, ValueType, unknown]>([
    [' a ', String, ' a '],
    [8080, String, '8080'],
    [[1, 'b'], String, '1,b'],
    [1, Boolean, true],
    ['0.10000000000000001', Number, 0.1],
    ['9007199254740992', Number, 2 ** 53],
    ['0.000', Number, 0],
    [['7'], Integer, 7],
    ['-0', Integer, 0],
    ['9007199254740993', BigInt, 9007199254740993n],
    [12, BigInt, 12n],
    ['250', Duration, 250],
    ['1.1s', Duration, 1100],
    ['1h 30m', Duration, 5_400_000],
    ['5MS', Duration, 5],
    ['1500us', Duration, 1.5],
    ['-1d', Duration, -86_400_000],
    ['P1DT0.5S', Duration, 86_400_500],
    ['512', DataSize, 512],
    ['10MB', DataSize, 10 * 2 ** 20],
    ['1.5 KiB', DataSize, 1536],
    ['2024-02-29', Date, new Date(Date.UTC(2024, 1, 29))],
    ['2024-01-31 09:30+0100', Date, new Date(Date.UTC(2024, 0, 31, 8, 30))],
    ['2024-01-31T09:30:00', Date, new Date(2024, 0, 31, 9, 30)],
    ['^a+$', RegExp, /^a+$/],
    ['/a/i', RegExp, /a/i],
    ['/api/', RegExp, /\/api\//],
    ['very-high', Level, Level.VERY_HIGH],
    ['Low', Level, Level.Low],
    [5, Level, Level.VERY_HIGH],
    ['g', Colour, Colour.Green],
    ['GREEN', Colour, Colour.Green],
    ['1s, 2s', [Duration], [1000, 2000]],
    [new Set(['1', 2]), [Number], [1, 2]],
    [['1,2', [3]], [[Integer]], [[1, 2], [3]]],
    [5, [String], ['5']],
    ['a, b, a', Set, new Set(['a', 'b'])],
    ['', Array, []],
    ['a=1, b = x=y', Map, new Map(Object.entries({ a: '1', b: 'x=y' }))],
    [{ a: 1 }, Map, new Map([['a', 1]])],
    ['\n  # note\r\n  a=1,2\r\n  b: c\n', Properties, { a: '1,2', b: 'c' }],
    ['a\\:b=\\u00e9\\t\\\\\nc=1,\\\n  2\nflag', Properties, { 'a:b': 'é\t\\', c: '1,2', flag: '' }],
    [new Map([['a', 1]]), Properties, { a: '1' }],
    [{ db: { hosts: ['x'], tls: true } }, Properties, { 'db.hosts[0]': 'x', 'db.tls': 'true' }],
    ['8080', z.number().int(), 8080],
    [8080, z.string(), '8080'],
    ['a,b', z.array(z.string()), ['a', 'b']],
    ['', z.number().default(3), 3],
    [' ', Date, null],
    [undefined, String, null],
  ])('%# converts %p', (value, type, expected) => {
    expect(service.convert(value, type)).toEqual(expected);
  });

  test('text converts to a URL', () => {
    expect(service.convert(' postgres://db:5432/shop ', URL)?.port).toBe('5432');
  });

  test.each<[unknown, ValueType, string]>([
    ['9007199254740993', Number, 'losing precision'],
    ['1e400', Number, 'losing precision'],
    ['1e-400', Number, 'losing precision'],
    [true, Number, 'a decimal number'],
    [[1, 2], Number, 'not a list'],
    [{}, String, 'not an object'],
    ['9007199254740992', Integer, 'loses precision'],
    [1.5, Integer, 'a whole number'],
    [2 ** 60, BigInt, 'already lost precision'],
    ['5 weeks', Duration, 'a duration'],
    ['1s1h', Duration, 'a duration'],
    ['P1M', Duration, 'a duration'],
    ['-', Duration, 'a duration'],
    ['10M', DataSize, 'a data size'],
    ['0.1KB', DataSize, 'a whole number of bytes'],
    ['01/02/2024', Date, 'an ISO 8601 date'],
    [20240131, Date, 'an ISO 8601 date'],
    ['2023-02-29', Date, 'that exist'],
    ['2024-13-01', Date, 'that exist'],
    ['localhost:8080', URL, 'an absolute URL'],
    ['(', RegExp, 'unterminated group'],
    ['constructor', Level, 'one of Low, VERY_HIGH'],
    [1, Level, 'one of Low, VERY_HIGH'],
    ['1,x', [Number], 'element 2: expected a decimal number'],
    ['a=1,b', Map, 'entry 2'],
    ['70000', z.number().max(65535), '65535'],
    ['x', z.string().refine(async () => true), 'a synchronous schema'],
    ['5', Money, 'no converter from String to Money'],
  ])('%# refuses %p', (value, type, reason) => {
    expect(failureOf(value, type).reason).toContain(reason);
  });

  test('a value that has the type is returned as it is, from any realm', () => {
    const cases: [unknown, ValueType][] = [
      [runInNewContext('new Date(0)'), Date],
      [runInNewContext('new Map()'), Map],
      [runInNewContext('/a/'), RegExp],
      [new Set(), runInNewContext('Set')],
      [[new Money(1)], [Money]],
      [{ a: 'b' }, Properties],
      [{ charge() {} }, token('Gateway')],
    ];

    for (const [value, type] of cases) expect(service.convert(value, type)).toBe(value);
  });

  test('beans in a collection stay untouched', () => {
    const bean = new Money(1);

    expect(service.convert(new Set([bean]), Array)?.[0]).toBe(bean);
    expect(service.convert(bean, Array)?.[0]).toBe(bean);
    expect(service.convert({ bean }, Map)?.get('bean')).toBe(bean);
  });

  test("a second copy's Duration is known, and a user's token of that name is not", () => {
    jest.isolateModules(() => {
      const copy = require('beanery/core') as typeof beanery;

      expect(copy.Duration).not.toBe(beanery.Duration);
      expect(service.convert('5s', copy.Duration)).toBe(5000);
    });
    expect(service.canConvert(token('Duration'))).toBe(false);
  });

  test.each([
    ['hunter2', 'name=value lines'],
    ['a=C:\\users', 'four hexadecimal digits'],
  ])('%s is not Properties', (text, reason) => {
    expect(failureOf(text, Properties).reason).toContain(reason);
  });

  test('a key named __proto__ is an ordinary key', () => {
    expect(Object.entries(service.convert('__proto__=x', Properties)!)).toEqual([['__proto__', 'x']]);
  });

  test('an object that contains itself is refused', () => {
    const loop: Record<string, unknown> = {};
    loop.self = loop;

    expect(failureOf(loop, Properties).reason).toContain('100 levels');
  });

  test('every number survives being written out, at its shortest and with 17 digits', () => {
    fc.assert(
      fc.property(fc.double({ noNaN: true }), (number) =>
        [String(number), number.toPrecision(17)].every((text) => service.convert(text, Number) === number),
      ),
      { seed: 20_240_131, numRuns: 1000 },
    );
  });

  test('canConvert tells which pairs have a conversion', () => {
    expect([service.canConvert(Duration), service.canConvert(Set, [Level]), service.canConvert(Object, Map)]).toEqual([
      true,
      true,
      true,
    ]);
    expect([service.canConvert([Money]), service.canConvert(Money, String), service.canConvert(Number, Date)]).toEqual([
      false,
      false,
      false,
    ]);
  });
});

describe('a failure', () => {
  const quoting = { '~standard': { validate: (value: unknown) => ({ issues: [{ message: `Got "${value}"` }] }) } };
  const throwing = new DefaultConversionService();
  throwing.addConverter(String, Money, (text) => {
    throw new RangeError(`${text} is not money.`);
  });

  test.each<[ValueType]>([
    [Number],
    [Boolean],
    [Date],
    [URL],
    [RegExp],
    [Map],
    [Level],
    [[Integer]],
    [quoting],
    [Money],
  ])('%# never quotes the value', (type) => {
    expect(failureOf('hunter2(', type, throwing).message).not.toContain('hunter2');
  });

  test('is a BeansException with a code and a fix', () => {
    const failure = failureOf('Gren', Colour);

    expect(failure).toBeInstanceOf(BeansException);
    expect(failure.problems).toMatchObject([
      {
        code: 'conversion-failed',
        message: 'A value cannot be converted to enum { Red, Green }: expected one of Red, Green.',
        fix: 'write one of those names; the nearest is Green.',
      },
    ]);
  });

  test("keeps a converter's error as its cause", () => {
    expect(failureOf('lots', [Money], throwing).cause).toBeInstanceOf(RangeError);
  });
});

describe('added converters', () => {
  abstract class Id {
    constructor(readonly text: string) {}
  }
  class OrderId extends Id {}

  class MoneyConverter implements Converter<string, Money> {
    static readonly targetType = Money;
    convert(text: string): Money {
      return new Money(Math.round(Number(text.replace('$', '')) * 100));
    }
  }
  const ids: ConverterFactory<string, Id> = {
    targetType: Id,
    getConverter: (type: Class<Id>) => (text) => Reflect.construct(type, [text]) as Id,
  };
  const fromMoney: GenericConverter = {
    getConvertibleTypes: () => [String, Number].map((targetType) => ({ sourceType: Money, targetType })),
    convert: (money, _, type) => (type === String ? `${(money as Money).cents}c` : (money as Money).cents),
  };

  test.each([
    ['an array', [new MoneyConverter(), ids, fromMoney]],
    ['a Set', new Set([new MoneyConverter(), ids, fromMoney])],
  ])('the factory bean takes all three kinds in %s', (_, converters) => {
    const custom = Object.assign(new ConversionServiceFactoryBean(), { converters }).getObject();

    expect(custom.convert('$1, $2.50', [Money])).toEqual([new Money(100), new Money(250)]);
    expect(custom.convert(3, Money)).toEqual(new Money(300));
    expect(custom.convert('o-1', OrderId)).toBeInstanceOf(OrderId);
    expect([custom.convert(new Money(5), String), custom.convert(new Money(5), Number)]).toEqual(['5c', 5]);
    expect([custom.canConvert(OrderId), service.canConvert(OrderId)]).toEqual([true, false]);
  });

  test('the latest comes first, even before a built-in conversion', () => {
    const custom = new DefaultConversionService();
    custom.addConverter(String, Boolean, () => false);
    custom.addConverter(String, Boolean, (text) => text === 'oui');

    expect(custom.convert('oui', Boolean)).toBe(true);
  });

  test('a generic converter with no pairs chooses with matches', () => {
    const custom = new DefaultConversionService();
    custom.addGenericConverter({
      getConvertibleTypes: () => null,
      matches: (_, type) => type === Money,
      convert: () => new Money(1),
    });

    expect([custom.convert('x', Money), custom.convert('2', Number)]).toEqual([new Money(1), 2]);
  });

  test('one that does not name its target is refused when it is added', () => {
    expect(() => new DefaultConversionService().addConverter({ convert: Number })).toThrow(/bad-converter|targetType/);
  });
});
