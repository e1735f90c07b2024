import {
  Around,
  Aspect,
  Bean,
  Before,
  Configuration,
  createAnnotation,
  DefaultAdvisorAutoProxyCreator,
  DefaultPointcutAdvisor,
  EnableAspectJAutoProxy,
  Pointcut,
  type Class,
  type ProceedingJoinPoint,
} from 'beanery';
import path from 'node:path';
import { contextOf, inMode, problemsFrom, recordCalls, start } from './support';

const Timed = createAnnotation('Timed');
const Audited = createAnnotation('Audited');
const Watched = createAnnotation('Watched');

let created = 0;

abstract class Handler {
  abstract handle(): void;
  describe(): void {}
}

@Audited
class Orders extends Handler {
  @Watched onTick = (): void => {};
  constructor() {
    super();
    created++;
  }
  handle(): void {}
  @Timed findOrder(_id: number): string {
    return '';
  }
  @Timed loadOrder(): Promise<void> {
    return Promise.resolve();
  }
  async saveOrder(): Promise<void> {}
}

const faultsOf = (...sources: Class[]) => contextOf([Orders, ...sources]).validate();
const warningsOf = (expression: string) => start(Orders, recordCalls(expression, [])).warnings;

describe('start-up fails', () => {
  test('for a malformed pointcut, with the aspect, its place and a caret, before any bean exists', () => {
    @Aspect()
    class Timing {
      @Before('execution(* find*(..) && within(Orders)') enter(): void {}
    }
    created = 0;

    const [problem, ...others] = problemsFrom(() => start(Orders, Timing));

    expect(problem).toMatchObject({
      code: 'malformed-pointcut',
      bean: 'timing',
      message: '@Before Timing.enter: Expected ")", but found "&".',
      location: expect.stringMatching(/diagnostics\.test\.ts:\d+$/),
      excerpt: 'execution(* find*(..) && within(Orders)\n                      ^',
    });
    expect([others, created]).toEqual([[], 0]);
  });

  test('once for each faulty named pointcut, used or not', () => {
    @Aspect()
    class Faulty {
      @Pointcut('within(') broken(): void {}
      @Pointcut('args(,)') unused(): void {}
      @Pointcut('pong()') ping(): void {}
      @Pointcut('!ping()') pong(): void {}
      @Before('broken() || ping()') one(): void {}
      @Before('brokn()') two(): void {}
      @Before('Nobody.all()') three(): void {}
      @Before(undefined as never) four(): void {}
    }

    expect(faultsOf(Faulty).map(({ message, fix }) => `${message} ${fix}`)).toEqual([
      expect.stringMatching(/^@Pointcut Faulty.broken: Expected a type/),
      expect.stringMatching(/^@Pointcut Faulty.unused: Expected a type/),
      expect.stringMatching(/^@Pointcut Faulty.pong: .* in terms of itself/),
      expect.stringMatching(/^@Before Faulty.two: .* write broken\(\)\.$/),
      expect.stringMatching(/^@Before Faulty.three: There is no class named Nobody/),
      expect.stringMatching(/^@Before Faulty.four: Expected a pointcut, but found undefined/),
    ]);
  });

  test.each([
    ['double at each step', 60, (next: string) => `${next} || ${next}`],
    ['form a very long chain', 5000, (next: string) => next],
  ])('at once for named pointcuts that %s', (_, count, expressionFor) => {
    @Aspect()
    class Huge {}
    for (let index = 0; index <= count; index++) {
      const expression = index === count ? 'within(*)' : expressionFor(`p${index + 1}()`);
      Pointcut(expression)(Huge.prototype, `p${index}`, { value() {} });
    }

    expect(faultsOf(Huge)[0].message).toContain('too large or too deeply nested');
  });

  test('for async advice on synchronous methods, naming them and both fixes', () => {
    @Aspect()
    class Retry {
      @Around('execution(* *Order(..)) || execution(* handle())') async retry(call: ProceedingJoinPoint) {
        return call.proceed();
      }
    }

    expect(faultsOf(Retry)).toMatchObject([
      {
        code: 'async-advice',
        message: expect.stringMatching(/^@Around Retry.retry is async.*: Orders.handle, Orders.findOrder\.$/),
        fix: expect.stringMatching(/mark those methods async, or narrow the pointcut/),
      },
    ]);
  });

  test('not for async advice whose args(...) the declared parameters rule out', () => {
    class Invoice {}
    class Billing {
      @Timed async send(_invoice: Invoice): Promise<void> {}
      @Timed count(_orders: Orders): void {}
    }
    @Aspect()
    class Check {
      @Before('within(Billing) && args(Invoice)') async check(): Promise<void> {}
    }

    expect(faultsOf(Billing, Check)).toEqual([]);
  });

  test("for async advice from an advisor bean, or on a product's actual class", () => {
    @Configuration()
    class WithAdvisor {
      @Bean() advisor(): DefaultPointcutAdvisor {
        return new DefaultPointcutAdvisor('execution(* handle())', { async before() {} });
      }
    }
    @Configuration()
    class WithProduct {
      @Bean() hidden() {
        return new Orders();
      }
    }
    @Aspect()
    class Slow {
      @Before('execution(* handle())') async wait(): Promise<void> {}
    }

    expect(problemsFrom(() => start(Orders, WithAdvisor))).toMatchObject([{ code: 'async-advice' }]);
    expect(problemsFrom(() => start(WithProduct, Slow))).toMatchObject([{ code: 'async-advice' }]);
  });

  test('for an advisor whose type is not declared', () => {
    @Configuration()
    class Config {
      @Bean() advisor() {
        return new DefaultPointcutAdvisor({ before() {} });
      }
    }

    expect(problemsFrom(() => start(Config))).toMatchObject([{ code: 'undeclared-type' }]);
  });

  test('for two modes, or one that does not exist', () => {
    expect(faultsOf(inMode('weave'), DefaultAdvisorAutoProxyCreator)).toMatchObject([{ code: 'conflicting-modes' }]);
    expect(() => EnableAspectJAutoProxy({ mode: 'cglib' as never })).toThrow('has no mode "cglib"');
  });

  test('for advice that matches nothing, in a strict context', () => {
    const context = contextOf([Orders, recordCalls('within(Ordres)', [])], { strict: true });

    expect(problemsFrom(() => context.refresh())).toMatchObject([{ code: 'unmatched-pointcut' }]);
  });
});

describe('advice that matches no method gets a warning', () => {
  test.each([
    ['execution(* fnidOrder(..))', /Orders\.findOrder .*a method/],
    ['execution(* fnd*(..))', /Orders\.findOrder/],
    ['execution(* *order(..))', /Orders\.findOrder/],
    ['execution(* findOrder(String))', /declared as String findOrder\(Number\)/],
    ['within(Ordres)', /named Ordres[^]*Orders +a type/],
    ['@annotation(Timde)', /Timed +an annotation/],
    ['bean(order)', /orders +a bean/],
    ['execution(* Handler.handle())', /abstract methods do not exist at run time; write Handler\+\.handle/],
    ['execution(* Orders.describe())', /Handler\.describe +Orders only inherits it/],
    ['@annotation(Audited)', /the class has it; @within/],
    ['@within(Timed)', /the method has it; @annotation/],
    ['@annotation(Watched)', /Orders\.onTick .*fields, accessors/],
  ])('%s', (expression, nearMiss) => {
    const warnings = warningsOf(expression);

    expect(warnings).toEqual([expect.stringMatching(nearMiss)]);
    expect(warnings[0]).toContain('[unmatched-pointcut] @Before Recorder.record matches no method');
  });

  test.each([
    ['within(shop.servcie..*)', 'shop.service.*'],
    ['within(shop.*)', 'shop..*'],
    ['execution(* shop.repo.*(..))', 'shop.repo..*'],
    ['within(shop.OrderService)', 'shop.service.OrderService'],
  ])('%s suggests %s', (expression, suggestion) => {
    const sources = path.join(__dirname, 'fixtures', 'table', 'src');
    const context = contextOf([recordCalls(expression, [])], { classPath: [sources] });
    context.scan(sources);
    context.refresh();

    expect(context.warnings).toEqual([expect.stringContaining(`Near misses\n    ${suggestion} `)]);
  });

  test('only when no factory has made anything that it matches', () => {
    @Configuration()
    class Config {
      @Bean() hidden() {
        return new Orders();
      }
    }

    expect(start(Config, recordCalls('within(Orders)', [])).warnings).toEqual([]);
    expect(start(Config, recordCalls('execution(* hnadle())', [])).warnings).toEqual([
      expect.stringContaining('Orders.handle'),
    ]);
  });
});

describe('advice that matches some methods gets a warning', () => {
  test('for a name that means nothing', () => {
    expect(warningsOf('within(Handler) || within(Ordres)')).toEqual([
      expect.stringMatching(/unknown-pointcut-name.*Ordres[^]*Orders/),
    ]);
    expect(warningsOf('within(Orders) && !@annotation(NotUsedYet)')).toEqual([]);
  });

  test('for functions that carry its annotation but cannot be advised', () => {
    function bound(_: object, __: string, { value }: PropertyDescriptor): PropertyDescriptor {
      return {
        get() {
          return value.bind(this);
        },
      };
    }
    class Reports {
      @Timed arrow = (): void => {};
      @Timed static shared(): void {}
      @bound @Timed detached(): void {}
      @Timed title: string = '';
    }
    const warningsFor = (expression: string) => start(Orders, Reports, recordCalls(expression, [])).warnings;

    const [warning, ...others] = warningsFor('@annotation(Timed)');

    expect([warning, others]).toEqual([expect.stringContaining('[unadvisable-member]'), []]);
    expect(warning.match(/Reports\.\w+/g)?.sort()).toEqual(['Reports.arrow', 'Reports.detached', 'Reports.shared']);
    expect(warningsFor('within(Orders) && !@annotation(Timed)')).toEqual([]);
    expect(warningsFor('within(Orders) && @annotation(Timed)')).toEqual([]);
  });

  test('for the methods whose return type it cannot know', () => {
    expect(warningsOf('execution(Promise *Order(..))')).toEqual([
      expect.stringMatching(/unknown-return-type[^]*Near misses\n +Orders\.saveOrder\n\n/),
    ]);
    expect(warningsOf('execution(Promise *(..)) && @annotation(Timed)')).toEqual([]);
  });
});
