import {
  ApplicationRunner,
  Aspect,
  Autowired,
  Bean,
  BeanDefinitionBuilder,
  BeanFactoryPostProcessor,
  BeanPostProcessor,
  Before,
  Component,
  Configuration,
  createAnnotation,
  DefaultListableBeanFactory,
  EventListener,
  GenericBeanDefinition,
  Implements,
  Lazy,
  listOf,
  mapOf,
  optional,
  PostConstruct,
  PreDestroy,
  Qualifier,
  Scope,
  Service,
  setOf,
  token,
  Value,
  type SmartFactoryBean,
} from 'beanery';
import { codesOf, contextOf, failureOf, start, thrice } from './support';

describe('a null bean', () => {
  const Polled = createAnnotation('Polled');
  class Tick {}
  class Plugin {
    @EventListener(Tick) hear(): void {}
    @Polled() poll(): void {}
  }
  @Configuration()
  class Plugins {
    @Bean({ type: Plugin, initMethod: 'poll', destroyMethod: 'poll' }) off() {
      return null as never;
    }
    @Bean() on(): Plugin {
      return new Plugin();
    }
  }

  test('is in no collection, hears no event and has no callbacks', async () => {
    @Component()
    @Scope('prototype')
    class Host {
      @Autowired(listOf(Plugin)) list!: Plugin[];
      @Autowired(setOf(Plugin)) set!: Set<Plugin>;
      @Autowired(mapOf(Plugin)) map!: Map<string, Plugin>;
    }
    const context = start([Plugins, Host]);
    const on = context.getBean('on');
    for (const { list, set, map } of thrice(() => context.getBean(Host))) {
      expect([list, [...set], [...map]]).toEqual([[on], [on], [['on', on]]]);
    }
    expect([...context.getBeanProvider(Plugin)]).toEqual([on]);
    expect([...context.getBeansOfType(Plugin).keys()]).toEqual(['on']);
    expect(context.getAnnotatedMethods(Polled).map(({ beanName }) => beanName)).toEqual(['on']);
    context.publishEvent(new Tick());
    expect(context.getBean('off')).toBeNull();
    await context.close();
  });

  @Aspect()
  class Tracing {
    @Before('execution(* poll(..))') trace(): void {
      throw new Error('A null aspect has no advice.');
    }
  }

  test.each([BeanPostProcessor, BeanFactoryPostProcessor, ApplicationRunner, Tracing])('is no %p', (type) => {
    const context = contextOf([Plugins]);
    context.registerBean<unknown>(type, () => null, { name: 'absent' });
    context.refresh();
    context.getBean('on', Plugin).poll();
    expect(context.getBean('absent')).toBeNull();
  });
});

describe('injected members', () => {
  abstract class Db {}
  @Component('main')
  class Main extends Db {}
  @Component('replica')
  class Replica extends Db {}
  class Absent {}

  test('an override replaces only what it says itself', () => {
    class Base {
      got: unknown[] = [];
      @Autowired() pair(@Qualifier('main') _first: Db, @Qualifier('main') _second: Db, @Value('a') _text: string) {}
      @Autowired(Db) @Qualifier('main') single(_db: Db) {}
    }
    @Component()
    class Reports extends Base {
      override pair(first: Db, @Qualifier('replica') second: Db, @Value('b') text: string) {
        this.got.push(first.constructor, second.constructor, text);
      }
      @Qualifier('replica') override single(db: Db) {
        this.got.push(db.constructor);
      }
    }
    const context = start([Main, Replica, Reports], { strict: true });
    expect(context.getBean(Reports).got).toEqual([Main, Replica, 'b', Replica]);
  });

  test('required: false skips a method only for an argument that is not optional itself', () => {
    @Component()
    class Job {
      called: string[] = [];
      @Autowired({ required: false, inject: [optional(Absent), Main] }) first(_a: Absent | undefined, _m: Main) {
        this.called.push('first');
      }
      @Autowired({ required: false, inject: [Absent, optional(Main)] }) second(_a: Absent, _m: Main | undefined) {
        this.called.push('second');
      }
      @Autowired(optional(Absent), { required: false }) third(_a: Absent | undefined) {
        this.called.push('third');
      }
      @Autowired({ required: false }) fourth(_a: Absent) {
        this.called.push('fourth');
      }
    }
    expect(start([Main, Job]).getBean(Job).called).toEqual(['first', 'third']);
  });

  test('a qualifier finds a bean that is itself a collection or a text', () => {
    @Configuration()
    class Tables {
      @Bean(Map) routes() {
        return new Map([['a', 'b']]);
      }
      @Bean() hosts(): string[] {
        return ['h'];
      }
      @Bean() url(): string {
        return 'u';
      }
    }
    @Component()
    class Router {
      @Autowired() @Qualifier('routes') table!: Map<string, string>;
      constructor(
        @Qualifier('hosts') readonly list: string[],
        @Qualifier('url') readonly text: string,
      ) {}
    }
    @Component()
    class Mistaken {
      @Autowired() @Qualifier('url') list!: string[];
    }
    expect({ ...start([Tables, Router]).getBean(Router) }).toEqual({
      table: new Map([['a', 'b']]),
      list: ['h'],
      text: 'u',
    });
    expect(codesOf(() => start([Tables, Mistaken]))).toEqual(['unknown-type']);
  });
});

describe('factories and definitions', () => {
  class Pool {}
  class Queue {}
  class AnyFactory implements SmartFactoryBean<object> {
    made = 0;
    constructor(
      readonly type: new () => object,
      readonly isEager = false,
    ) {}
    getObject() {
      this.made++;
      return new this.type();
    }
    getObjectType() {
      return this.type;
    }
    isSingleton() {
      return true;
    }
    isEagerInit() {
      return this.isEager;
    }
  }
  const factoryOf = (type: object) =>
    BeanDefinitionBuilder.genericBeanDefinition(AnyFactory).addConstructorArgValue(type);

  test('one FactoryBean class gives the type that each definition names', () => {
    @Component({ inject: [Pool, Queue] })
    class User {
      constructor(
        readonly pool: Pool,
        readonly queue: Queue,
      ) {}
    }
    const supplied = BeanDefinitionBuilder.genericBeanDefinition(AnyFactory, () => new AnyFactory(Queue));
    const context = contextOf([User]);
    context.registerBeanDefinition('p', factoryOf(Pool).setTargetType(Pool).getBeanDefinition());
    context.registerBeanDefinition('q', supplied.setTargetType(Queue).getBeanDefinition());
    context.refresh();
    expect({ ...context.getBean(User) }).toStrictEqual({ pool: new Pool(), queue: new Queue() });
  });

  test('getObjectType() serves lookups once the factory exists, and loses to a declared type', () => {
    const context = contextOf([Queue]);
    context.registerBeanDefinition('p', factoryOf(Pool).getBeanDefinition());
    context.registerBeanDefinition('q', factoryOf(Queue).getBeanDefinition());
    expect(context.getType('p')).toBeUndefined();
    context.refresh();
    expect([context.getType('p'), context.isTypeMatch('p', Pool)]).toEqual([Pool, true]);
    expect(context.getBean('&p', AnyFactory).made).toBe(0);
    expect(context.getBeanNamesForType(Queue)).toEqual(['queue', 'q']);
    expect(context.getBean(Pool)).toBe(context.getBean('p'));
    expect(context.getBeanProvider(Pool).getIfAvailable()).toBe(context.getBean('p'));
    expect(context.getBean(Queue)).toBe(context.getBean('queue'));
  });

  test('getObjectType() does not reveal the private bean of a module', () => {
    @Configuration({ exports: [] })
    class Billing {
      @Bean() pool(): AnyFactory {
        return new AnyFactory(Pool);
      }
    }
    const context = start([Billing]);
    expect(codesOf(() => context.getBean(Pool))).toEqual(['missing-bean']);
    expect(context.getBeanNamesForType(Pool)).toEqual([]);
  });

  test('isEagerInit() has the product made during the start', () => {
    const context = contextOf([]);
    context.registerBeanDefinition('p', factoryOf(Pool).addConstructorArgValue(true).getBeanDefinition());
    context.refresh();
    expect(context.getBean('&p', AnyFactory).made).toBe(1);
  });

  test('a factory without isSingleton() gets a hint', () => {
    @Component()
    class Ported {
      getObject() {}
      getObjectType() {}
    }
    expect(start([Ported], { strict: true }).describe().hints).toMatchObject([{ code: 'not-a-factory-bean' }]);
  });

  test('beanClassName is looked up in the classes option', () => {
    const withName = (beanClassName: string) => {
      const context = contextOf([], { classes: { 'db.Pool': Pool }, properties: { kind: 'Pool' } });
      context.registerBeanDefinition('pool', new GenericBeanDefinition({ beanClassName }));
      context.refresh();
      return context;
    };
    expect(withName('db.${kind}').getBean(Pool)).toBeInstanceOf(Pool);
    expect(failureOf(() => withName('db.Pol')).problems).toMatchObject([
      { code: 'unknown-class', fix: 'did you mean db.Pool?' },
    ]);
    expect(codesOf(() => withName('constructor'))).toEqual(['unknown-class']);
  });

  test('the application scope holds singletons, unless the user registers one', () => {
    @Configuration()
    @Scope('application')
    class Shared {
      @Bean() pool(): Pool {
        return new Pool();
      }
    }
    const context = start([Shared]);
    expect(context.getBean(Shared)).toBe(context.getBean(Shared));
    expect(context.getBean(Shared).pool()).toBe(context.getBean(Pool));

    @Component()
    @Scope('application')
    class Counter {}
    const own = contextOf([Counter]);
    own.getBeanNamesForType(Counter);
    own.registerScope('application', { get: (_name, create) => create() });
    own.refresh();
    expect(own.getBean(Counter)).not.toBe(own.getBean(Counter));
  });

  test('an abstract definition can be asked about', () => {
    const factory = new DefaultListableBeanFactory();
    factory.registerBeanDefinition('t', new GenericBeanDefinition({ abstract: true, beanClass: Pool }));
    factory.registerBeanDefinition('u', new GenericBeanDefinition({ abstract: true, scope: 'prototype' }));
    expect([factory.isSingleton('t'), factory.isPrototype('t'), factory.isPrototype('u')]).toEqual([true, false, true]);
    expect([factory.getType('t'), factory.isTypeMatch('t', Pool), factory.isTypeMatch('u', Pool)]).toEqual([
      Pool,
      true,
      false,
    ]);
  });
});

describe('lookups', () => {
  const Route = createAnnotation<{ path: string }>('Route');
  const Handler = token<object>('Handler');
  @Service()
  @Lazy()
  @Route({ path: '/a' })
  @Implements(Handler)
  class Orders {}
  class Config {
    @Bean(Handler) @Route({ path: '/b' }) health() {
      return {};
    }
    @Bean() @Route({ path: '/c' }) static version(): string {
      return '1';
    }
  }
  @Configuration()
  class SubConfig extends Config {
    override health() {
      return { isUp: true };
    }
  }

  test('annotations are found on classes and on @Bean methods', () => {
    const context = start([Orders, SubConfig]);
    expect(context.getBeanNamesForAnnotation(Route).sort()).toEqual(['health', 'orders', 'version']);
    expect(context.getBeanFactory().containsSingleton('orders')).toBe(false);
    expect(context.getBeansWithAnnotation(Service)).toEqual(new Map([['orders', new Orders()]]));
    const child = start([], { parent: context });
    const paths = ['orders', 'health', 'version', 'subConfig'].map(
      (name) => child.findAnnotationOnBean(name, Route)?.path,
    );
    expect(paths).toEqual(['/a', '/b', '/c', undefined]);
    expect(child.getBeanNamesForAnnotation(Route)).toEqual([]);
    expect(codesOf(() => context.findAnnotationOnBean('nothing', Route))).toEqual(['missing-bean']);
    expect(codesOf(() => context.getBeansWithAnnotation(Orders as never))).toEqual(['bad-option']);
  });

  test('isTypeMatch knows tokens and creates nothing', () => {
    const context = start([Orders, SubConfig]);
    expect(['orders', 'health', 'version'].map((name) => context.isTypeMatch(name, Handler))).toEqual([
      true,
      true,
      false,
    ]);
    expect(context.getBeanFactory().getSingleton('orders')).toBeUndefined();
  });

  test('removeAlias forgets a choice that was made through the alias', () => {
    const context = start([Orders]);
    context.registerAlias('orders', 'sales');
    context.getBean('sales');
    context.removeAlias('sales');
    expect(codesOf(() => context.getBean('sales'))).toEqual(['missing-bean']);
    expect(codesOf(() => context.removeAlias('orders'))).toEqual(['missing-bean']);
  });

  test('destroySingleton takes the holders with it, and each instance is destroyed once', async () => {
    const log: string[] = [];
    @Component()
    class Db {
      @PreDestroy async end() {
        log.push('db');
      }
    }
    @Component()
    class Repo {
      constructor(readonly db: Db) {}
      @PreDestroy end() {
        if (log.push('repo') === 1) throw new Error('stuck');
      }
    }
    const context = start([Db, Repo]);
    const factory = context.getBeanFactory();
    const old = context.getBean(Db);
    await expect(factory.destroySingleton('db')).rejects.toThrow('stuck');
    expect([log, factory.containsSingleton('repo')]).toEqual([['repo', 'db'], false]);
    expect(context.getBean(Repo).db).not.toBe(old);
    await context.close();
    expect(log).toEqual(['repo', 'db', 'repo', 'db']);
  });

  test('destroySingleton removes a registered object', async () => {
    const factory = new DefaultListableBeanFactory();
    factory.registerSingleton('clock', Date);
    expect(factory.getSingleton('clock')).toBe(Date);
    await factory.destroySingleton('clock');
    await factory.destroySingleton('clock');
    expect(factory.containsBean('clock')).toBe(false);
  });

  test('createBean makes an instance that is no bean', async () => {
    class Task {
      isReady = false;
      @Autowired() orders!: Orders;
      @PostConstruct prepare(): unknown {
        return (this.isReady = true);
      }
    }
    class SlowTask extends Task {
      override async prepare() {
        await Promise.resolve();
        super.prepare();
      }
    }
    const context = start([Orders]);
    const factory = context.getBeanFactory();
    for (const task of [factory.createBean(Task), await factory.createBeanAsync(SlowTask)]) {
      expect({ ...task }).toEqual({ isReady: true, orders: context.getBean(Orders) });
    }
    expect(context.getBeanNamesForType(Task)).toEqual([]);
    expect(codesOf(() => new DefaultListableBeanFactory().createBean(Task))).toEqual(['missing-bean']);
  });
});
