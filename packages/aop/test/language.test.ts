import fc from 'fast-check';
import {
  AopUtils,
  AspectJExpressionPointcut,
  BeansException,
  createAnnotation,
  DefaultPointcutAdvisor,
  Implements,
  pointcut,
  ProxyFactory,
  Service,
  token,
  type PointcutSource,
} from 'beanery';
import { problemsFrom } from './support';

const Tx = createAnnotation('Tx');
const Valid = createAnnotation('Valid');
const Entity = createAnnotation('Entity');
const Gateway = token<object>('Gateway');

@Entity
class Item {}
class Book extends Item {}

class Base {
  @Tx describe(): string {
    return '';
  }
}

@Service()
@Implements(Gateway)
class Shop extends Base {
  @Tx price(_count: number): number {
    return 1;
  }
  @Tx save(@Valid _item: Item, _note: string): void {}
  @Tx list(_ids: string[]): Item[] {
    return [];
  }
  @Tx async load(_id: string): Promise<void> {}
  @Tx log(..._parts: string[]): void {}
  plain(..._anything: unknown[]): void {}
  _hidden(): void {}
  or(): void {}
}

const CALLS: [keyof Shop, ...unknown[]][] = [
  ['describe'],
  ['price', 1],
  ['save', new Item(), 'note'],
  ['list', []],
  ['load', 'id'],
  ['log', 'a', 'b'],
  ['plain', new Book()],
  ['_hidden'],
  ['or'],
];
const ALL = CALLS.map(([name]) => name).join(' ');

function advised(source: PointcutSource, calls = CALLS): string {
  const fired: string[] = [];
  const advisor = new DefaultPointcutAdvisor(source, { before: (method) => fired.push(method.name) });
  const shop: any = new ProxyFactory(new Shop()).addAdvisor(advisor).getProxy();
  for (const [name, ...args] of calls) shop[name](...args);
  return fired.join(' ');
}

describe('expressions', () => {
  test.each([
    ['execution(async * *(..))', 'load'],
    ['execution(private * *(..))', '_hidden'],
    ['execution(public !async * l*(..))', 'list log'],
    ['execution(protected * *(..)) || execution(static * *(..))', ''],
    ['execution(Double *(int))', 'price'],
    ['execution(number *(java.lang.Integer))', 'price'],
    ['execution(* *(*, string))', 'save'],
    ['execution(Item[] *(String[]))', 'list'],
    ['execution(Promise *(..))', 'load'],
    ['execution(String or Number *(..))', 'describe price'],
    ['execution(Object+ *(..))', 'describe price list load'],
    ['execution(* or(..))', 'or'],
    ['execution(* *(@Valid (*), ..))', 'save'],
    ['execution(* *(@Entity *, String))', 'save'],
    ['execution(* (Base || Missing)+.p*(..))', 'price plain'],
    ['execution(* *..Shop.pr*(..))', 'price'],
    ['execution(* Gateway.*(..))', ALL],
    ['within(Gateway)', ALL],
    ['within(Gate*)', ''],
    ['target(shop.api.Gateway)', ALL],
    ['target(Base+) and not within(Shop)', 'describe'],
    ['target(Object)', ALL],
    ['@target(Service)', ALL],
    ['@within(org.springframework.stereotype.Service) && args()', '_hidden or'],
    ['@args(Entity, ..)', 'save'],
    ['@args(*, *)', 'save log'],
    ['args(String, String)', 'log'],
    ['args(Item)', 'plain'],
    ['within(Shop)\n\t&& execution(* pl*(..))\r\n', 'plain'],
  ])('%j matches "%s"', (expression, expected) => {
    expect(advised(expression)).toBe(expected);
  });

  test('without emitted types, a parameter pattern tests each call', () => {
    const calls: typeof CALLS = [['plain', new Book()], ['plain', 1], ['plain', null], ['plain']];

    expect(calls.map((call) => advised('execution(* plain(Item))', [call]))).toEqual(['plain', '', '', '']);
    expect(calls.map((call) => advised('execution(* plain(*))', [call]))).toEqual(['plain', 'plain', 'plain', '']);
    expect(calls.map((call) => advised('execution(* plain(!Item))', [call]))).toEqual(['', 'plain', 'plain', '']);
  });

  test('args tests the argument where the parameter is of a wider type', () => {
    expect(advised('args(Book, ..)', [['save', new Item(), '']])).toBe('');
    expect(advised('args(Book, ..)', [['save', new Book(), '']])).toBe('save');
  });

  test('a pointcut answers for a class, a method and a call', () => {
    const expression = new AspectJExpressionPointcut('execution(* plain(..)) && args(String)');
    const method = AopUtils.getMethod(Shop, 'plain')!;

    expect([expression.matches(Shop), expression.getClassFilter().matches(Base)]).toEqual([true, false]);
    expect([expression.matches(method, Shop), expression.matches('price', Shop)]).toEqual([true, false]);
    expect([expression.matches(method, Shop, ['a']), expression.matches(method, Shop, [1])]).toEqual([true, false]);
    expect([expression.isRuntime(), new AspectJExpressionPointcut('execution(* *(..))').isRuntime()]).toEqual([
      true,
      false,
    ]);
  });
});

describe('the builder', () => {
  test.each<[string, PointcutSource, string]>([
    ['annotatedWith', pointcut.annotatedWith(Tx), 'describe price save list load log'],
    ['target of a token', pointcut.target(Gateway), ALL],
    ['target of another class', pointcut.target(Item), ''],
    ['targetAnnotatedWith', pointcut.targetAnnotatedWith(Service), ALL],
    ['within', pointcut.within(Base), 'describe'],
    ['a chain of steps', pointcut.target(Base).method('l*'), 'list load log'],
    ['a regular expression', pointcut.method(/^l.[ag]/g), 'load log'],
    ['argsStartingWith', pointcut.argsStartingWith(Item), 'save plain'],
    ['and', pointcut.method('p*').and(pointcut.annotatedWith(Tx)), 'price'],
    ['or, with an expression', pointcut.method('save').or('execution(private * *(..))'), 'save _hidden'],
    ['or, from the start', pointcut.or(pointcut.method('or'), pointcut.method('log')), 'log or'],
    ['not, alone', pointcut.annotatedWith(Tx).not(), 'plain _hidden or'],
    ['not, with an argument', pointcut.method('l*').not(pointcut.method('lo*')), 'list'],
  ])('%s', (_, source, expected) => {
    expect(advised(source)).toBe(expected);
  });

  test('tells apart two classes of one name', () => {
    const [first, second] = [1, 2].map(
      () =>
        class e {
          run(): void {}
        },
    );

    expect([first, second].map((type) => pointcut.target(first).matches(type))).toEqual([true, false]);
  });

  test('refuses a class that has not loaded yet', () => {
    const [problem] = problemsFrom(() => pointcut.target(undefined as never));

    expect(problem.message).toBe('pointcut.target(...) needs a class or a token.');
    expect(problem.location).toContain('language.test.ts');
  });
});

describe('malformed expressions', () => {
  const refusal = (expression: string) => problemsFrom(() => new AspectJExpressionPointcut(expression))[0];

  test.each([
    ['executoin(* *(..))', 0, 'write execution.'],
    ['call(* *(..))', 0, 'not supported'],
    ['execution(* find*)', 17, 'Expected "("'],
    ['execution(find*(..))', 15, 'a return type and then a method name'],
    ['execution(Promise<String> *(..))', 17, 'Type arguments'],
    ['execution(* *(..) throws Error)', 18, 'declare no errors'],
    ['within(shop...*)', 13, 'out of place'],
    ['execution(* log(String...))', 22, 'rest parameter'],
    ['within(shop..)', 12, 'out of place'],
    ['args(shop.*)', 5, 'without wildcards'],
    ['within(A) AND within(B)', 10, 'lower case'],
    ['within(A))', 9, 'closes nothing'],
    ['named(x)', 0, 'empty brackets'],
  ])('%s has a caret at %i', (expression, offset, text) => {
    const { code, excerpt, message, fix } = refusal(expression);

    expect({ code, excerpt }).toEqual({ code: 'malformed-pointcut', excerpt: `${expression}\n${' '.repeat(offset)}^` });
    expect(`${message} ${fix}`).toContain(text);
  });

  test('a long expression is shown only around the fault', () => {
    const [line, caret] = refusal(`${'within(A) || '.repeat(200)}? ${'x'.repeat(500)}`).excerpt!.split('\n');

    expect(line.length).toBeLessThan(120);
    expect(line[caret.length - 1]).toBe('?');
  });

  test('10,000 characters and 100 levels are the limits', () => {
    const nested = (levels: number) => `${'(bean(x) || bean(*) && '.repeat(levels)}args()${')'.repeat(levels)}`;

    expect(advised('within(Base)'.padEnd(10_000))).toBe('describe');
    expect(refusal('within(Base)'.padEnd(10_001)).message).toContain('the limit is 10000');
    expect(advised(nested(100))).toBe('');
    expect(refusal(nested(101)).message).toContain('more than 100 levels');
    expect(refusal(`${'!'.repeat(9000)}args()`).message).toContain('more than 100 levels');
    expect(refusal(`within(${'('.repeat(9000)}`).message).toContain('more than 100 levels');
  });

  test('patterns that would make a backtracking matcher run for ever are answered', () => {
    const name = 'a'.repeat(200);
    const target = { [name]: () => {} };
    const matches = (expression: string, ...args: unknown[]): boolean => {
      let fired = false;
      const advisor = new DefaultPointcutAdvisor(expression, { before: () => (fired = true) });
      (new ProxyFactory(target).addAdvisor(advisor).getProxy()[name] as any)(...args);
      return fired;
    };

    expect(matches(`execution(* ${'a*'.repeat(100)}b*(..))`)).toBe(false);
    expect(matches(`execution(* *(${'.., Number, '.repeat(100)}String))`, ...Array(200).fill(1))).toBe(false);
    expect(advised(`within(${'('.repeat(90)}Missing${')+'.repeat(90)})`)).toBe('');
  });

  test('any text gives a pointcut that can be matched, or a problem with a caret', () => {
    const pieces = (
      'execution( within( args( @args( this( bean( @annotation( ( ) ) ) * * .. . , + ! @ && || [] < ' +
      'and or not async void Shop Tx shop (..) \\ é 😀'
    ).split(' ');
    const soup = fc.array(fc.constantFrom(...pieces, ' ', ' ', '\n'), { maxLength: 14 }).map((all) => all.join(''));
    const mutant = fc.tuple(fc.nat(60), fc.nat(2), fc.constantFrom('', ...pieces)).map(([at, cut, piece]) => {
      const valid = 'execution(@Tx !async (A || B+) a..*.f*(.., @C (*))) && !args(D)';
      return valid.slice(0, at) + piece + valid.slice(at + cut);
    });
    const outcomes = new Set<string>();

    fc.assert(
      fc.property(fc.oneof(soup, mutant, fc.string({ unit: 'binary' })), (text) => {
        try {
          new AspectJExpressionPointcut(text).matches(Shop);
          outcomes.add('parsed');
        } catch (error) {
          expect(error).toBeInstanceOf(BeansException);
          const [{ code, excerpt }] = (error as BeansException).problems;
          expect(excerpt).toMatch(/^[^\n]*\n *\^$/);
          expect(code).toMatch(/^(malformed|unknown)-pointcut$/);
          outcomes.add('refused');
        }
      }),
      { seed: 4, numRuns: 3000 },
    );
    expect(outcomes.size).toBe(2);
  });
});
