import {
  After,
  AfterReturning,
  AfterThrowing,
  AopUtils,
  Around,
  Aspect,
  Before,
  createAnnotation,
  Pointcut,
  pointcut,
  type AdviceOptions,
  type Class,
  type JoinPoint,
  type PointcutSource,
  type ProceedingJoinPoint,
} from 'beanery';
import { contextOf, inMode, MANY_CALLS, MODES, start } from './support';

const Audited = createAnnotation<{ level: string }>('Audited', { inherited: true });
const Entity = createAnnotation<{ table: string }>('Entity');
const Typed = createAnnotation('Typed');

@Entity({ table: 'items' })
class Item {}
@Entity({ table: 'books' })
class Book extends Item {}
class OutOfStock extends Error {}

@Audited({ level: 'base' })
class Base {
  inherited(): void {}
}

@Audited({ level: 'class' })
class Shop extends Base {
  @Audited({ level: 'method' }) find(_id: string, _count: number): void {}
  @Typed add(_item: Item): void {}
  @Typed optional(_id: string, _note?: string): void {}
  any(...args: unknown[]): unknown {
    if (args[0] instanceof Error) throw args[0];
    return args[0];
  }
  async later(value: unknown): Promise<unknown> {
    if (value instanceof Error) throw value;
    return value;
  }
}

class Layers {
  @Pointcut('args(key, ..) && @annotation(mark)', { bind: { mark: Audited, key: Object } }) audited(): void {}
  @Pointcut('Layers.audited(*, inner)', { bind: { inner: Object } }) nested(): void {}
  @Pointcut('args(first, second)', { bind: { first: Object, second: Object } }) pair(): void {}
}

const [item, book] = [new Item(), new Book()];

function recorder(source: PointcutSource, options: unknown, seen: unknown[][] = []): Class {
  @Aspect()
  class Recorder {
    @Before(source, options as AdviceOptions) record({ method }: JoinPoint, ...values: unknown[]): void {
      seen.push([method.name, ...values]);
    }
  }
  return Recorder;
}

// prettier-ignore
const CASES: [PointcutSource, AdviceOptions['bind'], unknown[][]][] = [
  ['args(id, ..) && @annotation(audit)', { id: String, audit: Audited }, [['find', 'a', { level: 'method' }]]],
  ['args(id, count)', { count: Number, id: String }, [['find', 2, 'a']]],
  ['args(.., last)', { last: Number }, [['find', 2], ['any', 3]]],
  ['args(.., note) && execution(* optional(..))', { note: Object }, [['optional', undefined]]],
  ['args(what)', { what: Book }, [['add', book]]],
  ['args(what)', { what: Item }, [['add', item], ['add', book]]],
  ['args(what) && execution(* any(..))', { what: Object }, [['any', null]]],
  ['args(big, ..)', { big: BigInt }, [['any', 1n]]],
  ['@args(entity)', { entity: Entity }, [['add', { table: 'items' }], ['add', { table: 'books' }]]],
  ['@within(audit) && execution(* inherited())', { audit: Audited }, [['inherited', { level: 'base' }]]],
  ['@target(audit) && execution(* inherited())', { audit: Audited }, [['inherited', { level: 'class' }]]],
  [
    '(@annotation(audit) || @within(audit)) && (execution(* find(..)) || execution(* optional(..)))',
    { audit: Audited },
    [['find', { level: 'method' }], ['optional', { level: 'class' }]],
  ],
  ['execution(* any(..)) && (args(n) || args(*, *, n))', { n: Object }, [['any', null], ['any', 3]]],
  [pointcut.method('find').and('args(id, ..)'), { id: String }, [['find', 'a']]],
  ['Layers.audited(audit, id)', { id: String, audit: Audited }, [['find', 'a', { level: 'method' }]]],
  ['Layers.nested(id)', { id: Object }, [['find', 'a']]],
  ['Layers.pair(second, first) && execution(* find(..))', { first: Object, second: Object }, [['find', 2, 'a']]],
  ['Layers.pair(*, Number)', undefined, [['find']]],
  ['Layers.pair(*, count)', { count: Number }, [['find', 2]]],
];

describe.each(MODES)('in the mode %s', (mode) => {
  test.each(CASES)('%s binds %p', (source, bind, expected) => {
    const seen: unknown[][] = [];
    const context = start(inMode(mode), Shop, Layers, recorder(source, { bind }, seen));
    const shop = context.getBean(Shop);

    shop.find('a', 2);
    shop.add(item);
    shop.add(book);
    shop.optional('b');
    shop.any(null);
    shop.any(1n, 2, 3);
    shop.inherited();

    expect([seen, context.warnings]).toStrictEqual([expected, []]);
  });

  test('target is the object that the method runs on, and this is what callers hold', () => {
    const seen: unknown[][] = [];
    const aspect = recorder('target(own) && this(held)', { bind: { own: Base, held: Shop } }, seen);
    const shop = start(inMode(mode), Shop, aspect).getBean(Shop);

    shop.inherited();

    expect(seen[0][1]).toBe(AopUtils.getTarget(shop));
    expect(seen[0][2]).toBe(shop);
  });
});

test('every kind of advice gets the bound values after its usual parameters, in a generated chain too', () => {
  let seen: unknown[] = [];
  const [where, options] = ['execution(* any(..)) && args(*, id)', { bind: { id: String } }];
  @Aspect()
  class Everything {
    @Around(where, options) around(call: ProceedingJoinPoint, id: string): unknown {
      return call.proceed([call.args[0], id.toUpperCase()]);
    }
    @After(where, options) after(_: JoinPoint, id: string): void {
      seen.push(id);
    }
    @AfterReturning(where, options) returned(_: JoinPoint, result: unknown, id: string): void {
      seen.push([result, id]);
    }
  }
  const shop = start(Shop, Everything).getBean(Shop);

  for (let call = 0; call < MANY_CALLS; call++) {
    seen = [];
    shop.any(call, 'x');
    if (call % (MANY_CALLS - 1) === 0) expect(seen).toEqual([[call, 'X'], 'X']);
  }
});

test('returning and throwing narrow the advice to a class, also for what a promise settles with', async () => {
  const seen: unknown[] = [];
  @Aspect()
  class Narrow {
    @AfterReturning('target(Shop)', { returning: Item }) item(_: JoinPoint, result: Item): void {
      seen.push(result);
    }
    @AfterReturning('target(Shop)', { returning: String }) text(_: JoinPoint, result: string): void {
      seen.push(result);
    }
    @AfterThrowing('target(Shop)', { throwing: OutOfStock }) failed(_: JoinPoint, error: OutOfStock): void {
      seen.push(error.message);
    }
  }
  const context = start(Shop, Narrow);
  const shop = context.getBean(Shop);

  for (const value of [book, 'text', 7, null, undefined, new OutOfStock('none'), new RangeError('other')]) {
    for (const call of [async () => shop.any(value), () => shop.later(value)]) {
      expect(await call().catch((error: unknown) => error)).toBe(value);
    }
  }

  expect(seen).toEqual([book, book, 'text', 'text', 'none', 'none']);
  expect(context.describe().hints).toEqual([]);
});

test('an emitted type does not narrow the advice, and gets a hint', () => {
  const seen: unknown[] = [];
  @Aspect()
  class Wide {
    @AfterThrowing('target(Shop)') typed(_: JoinPoint, error: OutOfStock): void {
      seen.push(error.message);
    }
    @AfterThrowing('target(Shop)', { throwing: Object }) meant(_: JoinPoint, _error: Error): void {}
    @AfterReturning('target(Shop)') untyped(_: JoinPoint, _result: unknown): void {}
  }
  const context = start(Shop, Wide);

  expect(() => context.getBean(Shop).any(new RangeError('other'))).toThrow('other');

  expect([seen, context.warnings]).toEqual([['other'], []]);
  expect(context.describe().hints).toMatchObject([
    { code: 'unnarrowed-advice', fix: expect.stringContaining('{ throwing: OutOfStock }') },
  ]);
});

test.each<[string, unknown, string, string]>([
  ['within(Shop)', { id: String }, 'bad-binding', 'does not bind it'],
  ['args(id, id)', { id: String }, 'bad-binding', 'bound twice'],
  ['args(id) && target(id)', { id: Object }, 'bad-binding', 'bound twice'],
  ['!args(id)', { id: String }, 'bad-binding', 'is negated'],
  ['args(id) || within(Shop)', { id: String }, 'bad-binding', 'only one side'],
  ['args(id)', { id: Audited }, 'bad-binding', 'where a class is needed'],
  ['@annotation(audit)', { audit: Object }, 'bad-binding', 'where an annotation is needed'],
  ['args(id)', { id: undefined }, 'bad-binding', 'has no class or annotation'],
  ['args(id)', ['id'], 'bad-binding', 'is no object'],
  ['Layers.pair(id)', { id: String }, 'unknown-pointcut', 'pair(first, second) is given 1 argument'],
  ['Layers.pair()', {}, 'unknown-pointcut', 'is given no arguments'],
  ['withn(Shop)', {}, 'malformed-pointcut', 'is not a designator'],
])('%s with %p is refused in validation', (expression, bind, code, text) => {
  expect(contextOf([Shop, Layers, recorder(expression, { bind })]).validate()).toMatchObject([
    { code, message: expect.stringContaining(text), location: expect.stringContaining('binding.test.ts') },
  ]);
});

test.each<[unknown, string]>([
  [{ bnid: {} }, 'did you mean "bind"?'],
  [{ returning: String }, 'has no option "returning"'],
  ['id', 'options that are no object'],
])('the options %p get a warning, and the advice still runs', (options, text) => {
  const seen: unknown[][] = [];
  const context = start(Shop, recorder('within(Base)', options, seen));
  context.getBean(Shop).inherited();
  expect([seen, context.warnings]).toEqual([[['inherited']], [expect.stringContaining(text)]]);
});
