import {
  AdviceOrder,
  AnnotationConfigApplicationContext,
  AnnotationSupport,
  Around,
  Aspect,
  assertKnownOptions,
  Bean,
  Configuration,
  createAnnotation,
  Duration,
  getAnnotations,
  Lazy,
  Order,
  pointcut,
  PostConstruct,
  PreDestroy,
  Primary,
  Profile,
  Service,
  token,
  type ContextOptions,
  type ProceedingJoinPoint,
  type Source,
} from 'beanery';

const Audited = createAnnotation<{ level: string }>('Audited', { imports: () => [AuditAspect], repeatable: true });

@Aspect()
@Order(AdviceOrder.observation)
class AuditAspect {
  @Around(pointcut.annotatedWith(Audited))
  onMethod(call: ProceedingJoinPoint): unknown {
    return [...call.getAnnotations(Audited).map(({ level }) => level), call.proceed()].join(' ');
  }

  @Around(pointcut.targetAnnotatedWith(Audited).not(pointcut.annotatedWith(Audited)))
  onClass(call: ProceedingJoinPoint): unknown {
    return this.onMethod(call);
  }
}

@Service()
class Orders {
  @Audited({ level: 'first' })
  @Audited({ level: 'second' })
  place(): string {
    return 'placed';
  }
}

function contextOf(sources: Source[], options: ContextOptions = {}): AnnotationConfigApplicationContext {
  const context = new AnnotationConfigApplicationContext({ strict: true, ...options });
  context.register(...sources);
  return context;
}

function started(...sources: Source[]): AnnotationConfigApplicationContext {
  return new AnnotationConfigApplicationContext(...sources, { strict: true });
}

describe('imports', () => {
  test('an annotation on a method brings its aspect, whose unused advice is no warning', () => {
    expect(started(Orders).getBean(Orders).place()).toBe('first second placed');
  });

  test('so does one on a class, and the uses on a method hide those on the class', () => {
    @Audited({ level: 'class' })
    class Stock extends Orders {
      count(): string {
        return 'counted';
      }
    }
    const stock = started(Stock).getBean(Stock);
    expect([stock.count(), stock.place()]).toEqual(['class counted', 'first second placed']);
  });

  test('nothing is imported where no bean carries the annotation', () => {
    @Profile('other')
    class LeftOut extends Orders {}
    class Overriding extends Orders {
      override place(): string {
        return 'plain';
      }
    }
    expect(started(LeftOut, Overriding).getBeanNamesForType(AuditAspect)).toEqual([]);
  });

  test('the aspect is registered once, also if the application registers it', () => {
    class MoreOrders extends Orders {}
    expect(started(Orders, MoreOrders).getBeanNamesForType(AuditAspect)).toHaveLength(1);
    expect(started(AuditAspect, Orders).getBeanNamesForType(AuditAspect)).toHaveLength(1);
  });

  test('the declared product of a @Bean method counts', () => {
    @Configuration()
    class Shop {
      @Bean(Orders) orders(): Orders {
        return new Orders();
      }
    }
    expect(started(Shop).getBean(Orders).place()).toBe('first second placed');
  });

  test('a product whose class was not declared is an error', () => {
    const Placing = token<Orders>('Placing');
    const context = contextOf([]);
    context.registerBean(Placing, () => new Orders());
    expect(() => context.refresh()).toThrow(/too late for its @Audited to work[^]*@Bean\(Orders\)/);
  });

  test('a bean that is registered after the refresh counts', () => {
    const context = started(class Plain {});
    context.registerBean(Orders);
    expect(context.getBean(Orders).place()).toBe('first second placed');
  });

  test('imports that are not classes are a problem', () => {
    const Broken = createAnnotation('Broken', { imports: () => [undefined as never] });
    @Broken
    class User {}
    expect(contextOf([User]).validate()).toMatchObject([{ message: expect.stringContaining('imports of @Broken') }]);
  });
});

describe('checks', () => {
  class Store {}
  const Polled = createAnnotation('Polled', {
    targets: ['method'],
    attributes(every: string, options: { store?: string } = {}) {
      assertKnownOptions('@Polled', options, ['store']);
      return { every, ...options };
    },
    check({ attributes, beanName, isAsync, label }, check) {
      const every = check.resolve(attributes.every, Duration);
      const stores = check.findBeanNames(beanName, Store, attributes.store);
      if (stores.length !== 1) check.error({ code: 'stores', message: `[${stores.join()}]`, fix: 'choose.' });
      if (!isAsync) check.warn({ code: 'sync', message: label, fix: 'add async.' });
      if (every < 10) check.hint({ code: 'fast', message: `${every} ms`, fix: 'slow down.' });
    },
  });

  class Poller {
    constructor() {
      throw new Error('A check must not create a bean.');
    }

    @Polled('${every}') poll(): void {}
  }

  test('give located errors, warnings and hints', () => {
    const { problems, warnings, hints } = contextOf([Poller], { properties: { every: '5ms' } }).describe();
    const place = { bean: 'poller', location: expect.stringMatching(/annotations\.test\.ts:\d+$/) };
    expect(problems).toMatchObject([{ code: 'stores', message: '[]', ...place }]);
    expect(warnings).toMatchObject([{ code: 'sync', message: 'Poller.poll()', ...place }]);
    expect(hints).toMatchObject([{ code: 'fast', message: '5 ms', ...place }]);
  });

  test('turn a value that does not resolve into an error that names the use', () => {
    expect(contextOf([Poller]).validate()).toMatchObject([
      {
        code: 'unresolved-placeholder',
        bean: 'poller',
        message: expect.stringMatching(/^@Polled on Poller\.poll\(\)/),
      },
    ]);
  });

  test('find beans as an injection point of the annotated bean would', () => {
    class Other extends Store {}
    @Primary()
    class Main extends Store {}
    const messages = (...stores: Source[]): string[] =>
      contextOf([Poller, stores], { properties: { every: '1s' } })
        .describe()
        .problems.map(({ message }) => message);
    expect(messages(Store, Other)).toEqual(['[store,other]']);
    expect(messages(Store, Main)).toEqual([]);

    const context = started(Store, Other, Orders);
    const support = context.getBean(AnnotationSupport);
    expect(support.getBeanProvider('orders', Store, 'other').getObject()).toBe(context.getBean(Other));
    expect(support.resolve(250, Duration)).toBe(250);
  });

  test('see every use in the context', () => {
    const Route = createAnnotation<string>('Route', {
      check(use, check) {
        const [first] = check.usesOf(Route).filter(({ attributes }) => attributes === use.attributes);
        if (first.label !== use.label) check.error({ code: 'taken', message: first.label, fix: 'rename it.' });
      },
    });
    @Route('/a')
    class First {}
    @Route('/a')
    class Second {}
    expect(contextOf([First, Second]).validate()).toMatchObject([{ bean: 'second', message: 'First' }]);
  });

  test('report uses that cannot work', () => {
    class Misused {
      @Audited static report(): void {}
      @Polled('1s') @Polled('2s') async poll(): Promise<void> {}
      @Audited @Bean() clock(): Date {
        return new Date();
      }
    }
    expect(
      contextOf([Misused])
        .validate()
        .map(({ message }) => message),
    ).toEqual([
      'Misused.poll() has @Polled 2 times, but it is not repeatable.',
      'Misused.report() has @Audited, which does not work on a static method.',
      '@Audited on Misused.clock() does nothing, because a @Bean method is never advised.',
    ]);
  });

  test('warn of advice on a method that the container calls', () => {
    @Service({ initMethod: 'open', destroyMethod: 'shut' })
    class Seeder {
      @Audited @PostConstruct seed(): void {}
      @Audited afterPropertiesSet(): void {}
      @Audited open(): void {}
      @Audited @PreDestroy flush(): void {}
      @Audited shut(): void {}
      @Audited close(): void {}
    }
    expect(
      contextOf([Seeder])
        .validate()
        .map(({ message }) => message),
    ).toEqual(
      ['seed', 'afterPropertiesSet', 'open', 'flush', 'shut'].map(
        (name) =>
          `@Audited on Seeder.${name}() does nothing, because the container's call to an init or destroy method is never advised.`,
      ),
    );
  });

  test('the decorator refuses another target and an unknown option', () => {
    expect(() => Polled('1s')(Store)).toThrow('@Polled cannot be used on this class.');
    expect(() => Polled('1s', { stor: 'a' } as never)).toThrow('did you mean "store"?');
  });
});

describe('reading annotations', () => {
  const Get = createAnnotation<string>('Get', { inherited: true, repeatable: true });
  class Base {
    @Get('/a') @Get('/b') list(): void {}
    @Get('/old') show(): void {}
  }
  let created = 0;
  @Lazy
  class Controller extends Base {
    readonly serial = ++created;
    override list(): void {}
    @Get('/new') override async show(): Promise<void> {}
  }

  test('getAnnotations gives the nearest uses in source order', () => {
    expect(getAnnotations(Get, Controller, 'list')).toEqual(['/a', '/b']);
    expect(getAnnotations(Get, Controller, 'show')).toEqual(['/new']);
    expect(getAnnotations(Get, Controller)).toEqual([]);
  });

  test('getAnnotatedMethods creates no bean', () => {
    const context = started(Controller, Orders);
    const methods = context.getAnnotatedMethods(Get);
    expect(methods).toMatchObject([
      { beanName: 'controller', method: 'list', attributes: '/a', isAsync: false },
      { beanName: 'controller', method: 'list', attributes: '/b' },
      { beanName: 'controller', method: 'show', attributes: '/new', isAsync: true },
    ]);
    expect(created).toBe(0);
    expect(methods[0].getBean()).toBe(context.getBean(Controller));
  });
});
