// Declarations that compile, and then would not happen.
import {
  AnnotationConfigApplicationContext,
  Autowired,
  Bean,
  Component,
  composeAnnotations,
  Conditional,
  Configuration,
  createAnnotation,
  EventListener,
  moduleOf,
  Order,
  PreDestroy,
  Profile,
  qualified,
  Qualifier,
  RequestScope,
  Scope,
  Service,
  Value,
  type Class,
} from 'beanery';
import { recordingLogger } from '../../../test/support';

/** The warnings and hints of a context that starts. */
function reportOf(...classes: (Class | ReturnType<typeof moduleOf>)[]): string[] {
  const logger = recordingLogger();
  const { warnings, hints = [] } = new AnnotationConfigApplicationContext(...classes, { logger }).describe();
  expect(logger.lines).toHaveLength(warnings.length);
  return [
    ...warnings.map(({ code, message }) => `warning ${code}: ${message}`),
    ...hints.map(({ code, message }) => `hint ${code}: ${message}`),
  ];
}

class Clock {}

describe('the same annotation twice', () => {
  const Role = createAnnotation<string>('Role');

  test('is a warning where one use is dropped', () => {
    @Component()
    @RequestScope()
    @Scope('prototype')
    class Basket {}
    @Service('a')
    @Component('b')
    class Named {}
    @Component()
    class Admin {
      @Value('${a:1}') @Value('${b:2}') limit!: number;
      constructor(@Value('x') @Value('y') readonly text: string) {}
      @Role('admin') @Role('auditor') purge() {}
    }

    expect(reportOf(Basket, Named, Admin)).toEqual([
      'warning repeated-decorator: Basket has @Scope twice, and the second is ignored.',
      'warning repeated-decorator: Named has two stereotypes, and an option of the second is ignored.',
      'warning repeated-decorator: Admin has @Value twice, and the second is ignored.',
      'warning repeated-decorator: Admin.limit has @Value twice, and the second is ignored.',
      'warning repeated-decorator: Admin.purge has @Role twice, and the second is ignored.',
    ]);
  });

  test('is fine where the uses agree or add up, or one overrides a composed decorator', () => {
    const Tag = createAnnotation<string>('Tag', { repeatable: true });
    const Action = composeAnnotations(Component(), Scope('prototype'));
    @Service()
    @Component('named')
    @RequestScope()
    @Scope('request')
    @Profile('!a')
    @Profile('!b')
    class Agreeing {
      @Tag('a') @Tag('b') run() {}
    }
    @Scope('singleton')
    @Action
    class Overriding {}

    expect(reportOf(Agreeing, Overriding)).toEqual([]);
  });

  test('is fine for a qualifier', () => {
    @Component()
    @Role('admin')
    @Role('auditor')
    class Both {}
    @Component()
    class ByDecorator {
      @Autowired() @Role('auditor') both!: Both;
    }
    @Component({ inject: [qualified(Both, Role)] })
    class ByList {
      constructor(readonly both: Both) {}
    }

    expect([reportOf(Both, ByDecorator), reportOf(Both, ByList), reportOf(Both).length]).toEqual([[], [], 1]);
  });
});

test('a parameter that nothing fills is a hint, unless it has a default', () => {
  @Component()
  class Receipts {
    @EventListener() send(_event: Date, _copies: number) {}
    @EventListener() file(_event: Date, _copies = 1) {}
    @PreDestroy flush(_clock: Clock) {}
  }

  expect(reportOf(Receipts)).toEqual([
    expect.stringMatching(/^hint unfilled-parameter: Receipts.send is a listener/),
    expect.stringMatching(/^hint unfilled-parameter: Receipts.flush has parameters/),
  ]);
});

test('a member decorator that nothing reads is a hint', () => {
  @Component()
  class Reports {
    @Value('${limit:1}') @Qualifier('main') limit!: number;
    @Order(1) run() {}
    print(@Qualifier('main') _clock: Clock) {}
    @Order(1) @EventListener() on(_event: Date) {}
  }

  expect(reportOf(Reports)).toEqual([
    expect.stringMatching(/^hint misplaced-decorator: Reports.limit has @Value, so the bean that its @Qualifier names/),
    expect.stringMatching(/^hint misplaced-decorator: Reports.run has @Order/),
    expect.stringMatching(/^hint misplaced-decorator: Reports.print has a parameter with @Qualifier/),
  ]);
});

test("a scope or a condition on a superclass, or on a product's class, is a hint until the bean has its own", () => {
  @RequestScope()
  class PerRequest {}
  @Profile('prod')
  class Live {}
  @Component()
  class Basket extends PerRequest {}
  @Component()
  class Gateway extends Live {}
  @Component()
  @Scope('singleton')
  class Shared extends PerRequest {}
  @Component()
  @Conditional(() => true)
  class Always extends Live {}
  @Configuration()
  class Products {
    @Bean() made(): PerRequest {
      return new PerRequest();
    }
    @Bean() @RequestScope() meant(): PerRequest {
      return new PerRequest();
    }
  }

  expect(reportOf(Basket, Gateway, Shared, Always, Products).sort()).toEqual([
    `hint setting-not-inherited: 'basket' is a singleton, because the scope "request" of PerRequest is not inherited.`,
    `hint setting-not-inherited: 'gateway' is always defined, because the profile or condition of Live is not inherited.`,
    `hint setting-not-inherited: 'made' is a singleton, because the scope "request" of PerRequest does not apply to what a factory returns.`,
  ]);
});

test("@PreDestroy on a prototype is a hint, which destroyMethod: '' silences", () => {
  @Component()
  @Scope('prototype')
  class Job {
    @PreDestroy end() {}
  }
  @Component({ destroyMethod: '' })
  @Scope('prototype')
  class Managed extends Job {}

  expect(reportOf(Job, Managed)).toEqual([expect.stringMatching(/^hint destroy-not-called: 'job' is a prototype/)]);
});

describe('a @Bean method', () => {
  class Clocks {
    @Bean() clock(): Clock {
      return new Clock();
    }
  }

  test("of a product's class is a hint", () => {
    @Configuration()
    class Products {
      @Bean() clocks(): Clocks {
        return new Clocks();
      }
    }

    expect(reportOf(Products)).toEqual([
      "hint misplaced-decorator: 'clocks' is made by a factory, so its @Bean method clock() defines no bean.",
    ]);
  });

  test('of a scanned class with no stereotype is a hint, unless the class is registered or extended', () => {
    @Configuration()
    class Heir extends Clocks {}
    @Configuration()
    @Profile('prod')
    class LeftOut extends Clocks {}

    expect(reportOf(moduleOf({ Clocks }))).toEqual([
      'hint misplaced-decorator: Clocks has no stereotype, so its @Bean method clock() defines no bean.',
    ]);
    expect(reportOf(moduleOf({ Clocks }), Clocks)).toEqual([]);
    expect(reportOf(moduleOf({ Clocks, Heir }))).toEqual([]);
    expect(reportOf(moduleOf({ Clocks, LeftOut }))).toEqual([]);
  });

  test('gives the singleton to a sibling, also when a class decorator has replaced the constructor', () => {
    function Replaced<T extends Class<object>>(type: T): T {
      function replacement() {
        return Reflect.construct(type, []) as object;
      }
      replacement.prototype = type.prototype as object;
      return replacement as unknown as T;
    }
    @Configuration()
    @Replaced
    class Timers extends Clocks {
      @Bean() timer(): object {
        return { clock: this.clock() };
      }
    }

    const context = new AnnotationConfigApplicationContext(Timers);

    expect(context.getBean<{ clock: Clock }>('timer').clock).toBe(context.getBean(Clock));
  });
});
