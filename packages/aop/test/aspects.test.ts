import {
  Advisor,
  AopUtils,
  Around,
  Aspect,
  AspectJExpressionPointcut,
  AspectJExpressionPointcutAdvisor,
  Autowired,
  Bean,
  BeanDefinitionBuilder,
  Before,
  Component,
  Configuration,
  createAnnotation,
  DefaultAdvisorAutoProxyCreator,
  DefaultListableBeanFactory,
  DefaultPointcutAdvisor,
  GenericBeanDefinition,
  Implements,
  MethodBeforeAdviceInterceptor,
  Order,
  Ordered,
  Pointcut,
  pointcut,
  PostConstruct,
  PreDestroy,
  ProxyFactoryBean,
  Scope,
  type Class,
  type JoinPoint,
  type Method,
  type MethodInterceptor,
  type ProceedingJoinPoint,
} from 'beanery';
import { aopConfigClass, type AopConfig } from '@beanery/aop/spi';
import { contextOf, inMode, MODES, problemsFrom, recordCalls, start } from './support';

const Timed = createAnnotation('Timed');

let calls: string[];
beforeEach(() => (calls = []));

class Orders {
  @Timed place(): void {}
  cancel(): void {}
  placeTwice(): void {
    this.place();
    this.place();
  }
}

const noting = (label: string): MethodInterceptor => ({
  invoke: (call) => (calls.push(`${label} ${call.method.name}`), call.proceed()),
});

describe.each(MODES)('an aspect, in the mode %s,', (mode) => {
  test('gets injection, and its dependencies are advised once it exists', async () => {
    class Journal {
      @PostConstruct() open(): void {
        this.write();
      }
      write(): void {}
    }
    @Aspect()
    class Audit {
      @Autowired() journal!: Journal;
      @Before('execution(* *(..))') note({ method }: JoinPoint): void {
        calls.push(`${method.name} for ${this.journal.constructor.name}`);
      }
    }
    const context = start(inMode(mode), Journal, Audit);
    expect(calls).toEqual([]);

    context.getBean(Journal).write();

    expect(calls).toEqual(['write for Journal']);
  });

  test('is ready before, and destroyed after, the beans that it advises', async () => {
    class Worker {
      work(): void {}
      @PreDestroy() stop(): void {
        calls.push('worker stopped');
      }
    }
    class Client {
      constructor(@Autowired(Worker) worker: Worker) {
        worker.work();
      }
    }
    @Aspect()
    class Metrics {
      state = 'new';
      @PostConstruct() async connect(): Promise<void> {
        this.state = await Promise.resolve('connected');
      }
      @Before('within(Worker)') count(): void {
        calls.push(this.state);
      }
      @PreDestroy() flush(): void {
        calls.push('metrics flushed');
      }
    }
    const context = contextOf([inMode(mode), Client, Worker, Metrics]);

    await context.refreshAsync();
    await context.close();

    expect(calls).toEqual(['connected', 'worker stopped', 'metrics flushed']);
  });
});

describe('aspects', () => {
  test('are not advised, and neither are post-processors or @Bean methods', () => {
    class Processor {
      postProcessAfterInitialization(bean: unknown): unknown {
        return bean;
      }
    }
    @Configuration()
    class Config {
      @Bean() orders(): Orders {
        return new Orders();
      }
    }
    const types = [Processor, Config, recordCalls('within(*)', calls), recordCalls('within(*)', calls)];
    const context = start(...types);

    expect(types.map((type) => AopUtils.isAdvised(context.getBean(type)))).toEqual([false, false, false, false]);
  });

  test('are ordered by getOrder(), by @Order on the class or the @Bean method, and then by registration', () => {
    class Named {
      @Before('execution(* cancel())') note(): void {
        calls.push(this.constructor.name);
      }
    }
    @Aspect()
    class Plain1 extends Named {}
    @Aspect
    class Plain2 extends Named {}
    @Aspect()
    @Order(2)
    class Second extends Named {}
    @Aspect()
    @Implements(Ordered)
    class Third extends Named {
      getOrder(): number {
        return 3;
      }
    }
    @Aspect()
    class First extends Named {}
    @Configuration()
    class Config {
      @Bean() @Order(-1) first(): First {
        return new First();
      }
    }

    start(Orders, Plain1, Third, Plain2, Second, Config).getBean(Orders).cancel();

    expect(calls).toEqual(['First', 'Second', 'Third', 'Plain1', 'Plain2']);
  });

  test('keep the name that @Component gives them, on either side', () => {
    @Aspect()
    @Component('below')
    class One {}
    @Component('above')
    @Aspect()
    class Two {}

    expect(start(One, Two).getBeanDefinitionNames()).toEqual(expect.arrayContaining(['below', 'above']));
  });

  test("of a request scope advise each request's calls with that request's instance", async () => {
    let made = 0;
    @Aspect()
    @Scope('request')
    class PerRequest {
      id = ++made;
      @Before('within(Orders)') note(): void {
        calls.push(`request ${this.id}`);
      }
    }
    const context = start(Orders, PerRequest);
    const request = () => context.runInScope(async () => context.getBean(Orders).cancel());

    await request();
    await request();

    expect(calls).toEqual(['request 1', 'request 2']);
  });

  test('tell two beans of one class apart by name or alias', () => {
    const context = contextOf([recordCalls('bean(rush*)', calls)]);
    for (const name of ['slow', 'fast'])
      context.registerBeanDefinition(name, new GenericBeanDefinition({ beanClass: Orders }));
    context.getBeanFactory().registerAlias('fast', 'rushOrders');
    context.refresh();

    (context.getBean('slow') as Orders).place();
    (context.getBean('fast') as Orders).cancel();

    expect(calls).toEqual(['cancel']);
  });

  test('work in a bare factory', () => {
    const factory = new DefaultListableBeanFactory();
    factory.registerBeanDefinition('orders', new GenericBeanDefinition({ beanClass: Orders }));
    factory.registerBeanDefinition('aspect', new GenericBeanDefinition({ beanClass: recordCalls('within(*)', calls) }));

    factory.getBean(Orders).cancel();

    expect(calls).toEqual(['cancel']);
  });

  test('appear in describe(), outermost first', () => {
    @Aspect()
    class Timing {
      @Before('@annotation(Timed)') enter(): void {}
      @Around(pointcut.annotatedWith(Timed)) time(call: ProceedingJoinPoint): unknown {
        return call.proceed();
      }
    }
    const { beans } = start(Orders, Timing).describe();

    expect(beans.find(({ name }) => name === 'orders')?.advice).toEqual([
      { method: 'place', kind: 'around', aspect: 'timing', advice: 'time' },
      { method: 'place', kind: 'before', aspect: 'timing', advice: 'enter' },
    ]);
  });
});

describe('named pointcuts', () => {
  const fire = (...aspects: Class[]): string[] => {
    const orders = start(Orders, ...aspects).getBean(Orders);
    orders.place();
    orders.cancel();
    return calls;
  };

  test('can be combined, built without strings, and taken from an aspect or a plain class', () => {
    class CommonPointcuts {
      @Pointcut('within(Orders)') orders(): void {}
    }
    @Aspect()
    class Shared {
      @Pointcut(pointcut.annotatedWith(Timed)) timed(): void {}
      @Pointcut(`${CommonPointcuts.name}.orders() && !timed()`) untimed(): void {}
    }

    expect(fire(Shared, recordCalls('Shared.untimed()', calls))).toEqual(['cancel']);
  });

  test('can be replaced by a subclass, for the advice that it inherits', () => {
    class Tracing {
      @Pointcut('execution(* place())') traced(): void {}
      @Before('traced()') note({ method }: JoinPoint): void {
        calls.push(method.name);
      }
    }
    @Aspect()
    class CancelTracing extends Tracing {
      @Pointcut('execution(* cancel())') override traced(): void {}
    }

    expect(fire(CancelTracing)).toEqual(['cancel']);
  });
});

describe('advisor beans', () => {
  @Configuration()
  class Advisors {
    @Bean() @Order(3) inner(): AspectJExpressionPointcutAdvisor {
      return new AspectJExpressionPointcutAdvisor('execution(* place())', noting('inner'));
    }
    @Bean() outer(): Advisor {
      return Object.assign(new DefaultPointcutAdvisor(pointcut.method('place'), noting('outer')), { order: 1 });
    }
  }

  test('switch aspects on, and are ordered among them', () => {
    @Aspect()
    @Order(2)
    class Middle {
      @Before('execution(* place())') note(): void {
        calls.push('middle');
      }
    }

    start(Orders, Advisors, Middle).getBean(Orders).place();

    expect(calls).toEqual(['outer place', 'middle', 'inner place']);
  });

  test('apply once, through proxies, beside a DefaultAdvisorAutoProxyCreator', () => {
    const orders = start(Orders, Advisors, DefaultAdvisorAutoProxyCreator).getBean(Orders);

    orders.place();
    orders.placeTwice();

    expect(calls).toEqual(['outer place', 'inner place']);
  });

  test('advise the beans that an aspect depends on', () => {
    @Aspect()
    class Dependent {
      @Autowired() orders!: Orders;
    }

    start(Dependent, Orders, Advisors).getBean(Dependent).orders.place();

    expect(calls).toEqual(['outer place', 'inner place']);
  });

  test('warn of a matching bean that had to be created before them', () => {
    @Configuration()
    class Config {
      @Bean() advisor(_orders: Orders): DefaultPointcutAdvisor {
        return new DefaultPointcutAdvisor('within(Orders)', noting('late'));
      }
    }

    expect(start(Orders, Config).warnings).toEqual([expect.stringContaining("does not advise 'orders'")]);
  });

  test('advise the later instances of a prototype that they needed', () => {
    @Scope('prototype')
    class Job {
      run(): void {}
    }
    @Configuration()
    class Config {
      @Bean() advisor(_job: Job): DefaultPointcutAdvisor {
        return new DefaultPointcutAdvisor('within(Job)', noting('late'));
      }
    }

    start(Job, Config).getBean(Job).run();

    expect(calls).toEqual(['late run']);
  });

  test("do not advise each other's advice", () => {
    class Second {
      invoke(call: ProceedingJoinPoint): unknown {
        return noting('second').invoke(call as never);
      }
    }
    @Configuration()
    class Config {
      @Bean() firstAdvisor(): DefaultPointcutAdvisor {
        return new DefaultPointcutAdvisor(noting('first'));
      }
      @Bean() secondAdvisor(advice: Second): DefaultPointcutAdvisor {
        return new DefaultPointcutAdvisor(advice);
      }
    }
    const context = start(Orders, Second, Config);

    context.getBean(Orders).cancel();

    expect([calls, context.warnings]).toEqual([['first cancel', 'second cancel'], []]);
  });

  test('are matched once for a class, however many beans and instances it has', () => {
    const asked: string[] = [];
    const matcher = { matches: ({ name }: Method) => asked.push(name) > 0 };
    const custom = {
      getClassFilter: () => ({ matches: (type: Class) => type === Orders }),
      getMethodMatcher: () => matcher,
    };
    const context = contextOf([]);
    context.registerSingleton('advisor', new DefaultPointcutAdvisor(custom, noting('call')));
    for (const name of ['a', 'b']) {
      context.registerBeanDefinition(name, new GenericBeanDefinition({ beanClass: Orders, scope: 'prototype' }));
    }
    context.refresh();

    for (const name of ['a', 'b', 'a']) (context.getBean(name) as Orders).cancel();

    expect([asked, calls.length]).toEqual([['place', 'cancel', 'placeTwice'], 3]);
  });

  test('can be put together from definitions, by properties alone', () => {
    class Log {
      before({ name }: Method): void {
        calls.push(name);
      }
    }
    const context = contextOf([Orders, Log]);
    const define = BeanDefinitionBuilder.genericBeanDefinition;
    const definitions = {
      placing: define(AspectJExpressionPointcut).addPropertyValue('expression', 'execution(* place())'),
      adapter: define(MethodBeforeAdviceInterceptor).addPropertyReference('advice', 'log'),
      first: define(DefaultPointcutAdvisor)
        .addPropertyReference('pointcut', 'placing')
        .addPropertyReference('advice', 'adapter'),
      second: define(AspectJExpressionPointcutAdvisor)
        .addPropertyValue('expression', 'execution(* cancel())')
        .addPropertyReference('advice', 'adapter'),
    };
    for (const [name, builder] of Object.entries(definitions)) {
      context.registerBeanDefinition(name, builder.getBeanDefinition());
    }
    context.refresh();

    context.getBean(Orders).place();
    context.getBean(Orders).cancel();

    expect([calls, context.warnings]).toEqual([['place', 'cancel'], []]);
  });

  test('named in a ProxyFactoryBean still apply once', () => {
    const context = contextOf([Orders, Advisors]);
    const before = new MethodBeforeAdviceInterceptor({ before: ({ name }) => calls.push(`before ${name}`) });
    context.registerSingleton('logBefore', before);
    const definition = BeanDefinitionBuilder.genericBeanDefinition(ProxyFactoryBean)
      .addPropertyValue('targetName', 'orders')
      .addPropertyValue('interceptorNames', 'log*, inner')
      .getBeanDefinition();
    context.registerBeanDefinition('proxy', definition);
    context.refresh();

    (context.getBean('proxy') as Orders).place();

    expect(calls).toEqual(['before place', 'outer place', 'inner place']);
  });
});

describe('aspects declared in a definition', () => {
  class Plain {
    enter({ method }: JoinPoint): void {
      calls.push(`enter ${method.name}`);
    }
    leave(_: JoinPoint, result: unknown): void {
      calls.push(`leave ${result}`);
    }
  }
  class Interceptor {
    invoke = noting('intercept').invoke;
  }
  const configured = (config: AopConfig) => contextOf([Orders, Plain, Interceptor, aopConfigClass(config)]);

  test('make advice of plain beans', () => {
    const context = configured({
      mode: 'proxy',
      pointcuts: [{ name: 'placing', expression: 'execution(* place*())' }],
      advisors: [{ adviceBean: 'interceptor', pointcut: 'placing() && within(*)', order: 2 }],
      aspects: [
        {
          bean: 'plain',
          order: 1,
          advice: [
            { kind: 'afterReturning', method: 'leave', pointcut: { ref: 'placing' } },
            { kind: 'before', method: 'enter', pointcut: 'within(*)' },
          ],
        },
      ],
    });
    context.refresh();

    context.getBean(Orders).placeTwice();

    expect(calls).toEqual(['enter placeTwice', 'intercept placeTwice', 'leave undefined']);
  });

  test('are checked in validation, each fault at its own place', () => {
    const at = (line: number) => ({ location: `beans.xml:${line}` });
    const context = configured({
      pointcuts: [{ name: 'broken', expression: 'within(', source: at(1) }],
      advisors: [{ adviceBean: 'intercepter', pointcut: { ref: 'broken' }, source: at(2) }],
      aspects: [
        {
          bean: 'plain',
          advice: [
            { kind: 'before', method: 'entre', pointcut: 'within(*)', source: at(3) },
            { kind: 'before', method: 'enter', pointcut: { ref: 'missing' }, source: at(4) },
          ],
        },
      ],
    });

    expect(context.validate().map(({ code, location }) => `${location} ${code}`)).toEqual([
      'beans.xml:1 malformed-pointcut',
      'beans.xml:2 missing-bean',
      'beans.xml:3 unknown-method',
      'beans.xml:4 unknown-pointcut',
    ]);
  });

  test('refuse an advice bean that is no advice', () => {
    const context = configured({ advisors: [{ adviceBean: 'plain', pointcut: 'within(*)' }] });

    expect(problemsFrom(() => context.refresh())).toMatchObject([{ code: 'bad-advice' }]);
  });
});
