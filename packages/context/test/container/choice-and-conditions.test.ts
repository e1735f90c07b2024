import { join } from 'node:path';
import {
  Autowired,
  Bean,
  Component,
  ComponentScan,
  Conditional,
  ConditionalOnBean,
  ConditionalOnMissingBean,
  Configuration,
  Fallback,
  GenericBeanDefinition,
  getAnnotatedMembers,
  getAnnotation,
  Import,
  Lazy,
  listOf,
  Order,
  Primary,
  Profile,
  Qualifier,
  Scope,
  type Class,
  type ContextOptions,
  type Source,
} from 'beanery';
import { codesOf, contextOf, failureOf, start } from '../../../core/test/container/support';

class Db {}
@Configuration()
class DbConfig {
  @Bean() db(): Db {
    return new Db();
  }
}

describe('the choice among candidates', () => {
  @Component()
  class Main extends Db {}
  @Component()
  class Replica extends Db {}
  @Component()
  @Fallback()
  class Memory extends Db {}
  @Component({ inject: [Db, listOf(Db)] })
  class User {
    constructor(
      readonly db: Db,
      readonly all: Db[],
    ) {}
  }

  test('a fallback loses to one other bean, serves alone, and is in lists', () => {
    expect({ ...start([Memory, Main, User]).getBean(User) }).toStrictEqual({
      db: new Main(),
      all: [new Memory(), new Main()],
    });
    expect(start([Memory, User]).getBean(User).db).toBeInstanceOf(Memory);
    expect(codesOf(() => start([Memory, Main, Replica, User]))).toEqual(['ambiguous-bean']);
  });

  test('describe() gives a win over fallbacks one of the released reasons', () => {
    expect(start([Memory, Main, User]).describe().edges[0]).toMatchObject({
      to: 'main',
      chosenBy: 'primary',
      isOverFallbacks: true,
      over: ['memory'],
    });
  });

  test('a bean that wraps its own type gets the fallback', () => {
    @Component({ inject: [Db] })
    class Logged extends Db {
      constructor(readonly inner: Db) {
        super();
      }
    }
    expect(start([Memory, Logged]).getBean(Db)).toStrictEqual(new Logged(new Memory()));
  });

  @Configuration()
  class Hidden {
    @Bean({ defaultCandidate: false }) audit(): Db {
      return new Db();
    }
    @Bean({ autowireCandidate: false }) secret(): Db {
      return new Db();
    }
  }

  test('defaultCandidate: false asks for a qualifier, and autowireCandidate: false for the name', () => {
    @Component()
    class Auditor {
      @Autowired() @Qualifier('audit') byQualifier!: Db;
      @Autowired('secret') byName!: Db;
      @Autowired({ required: false }) @Qualifier('secret') never!: Db;
    }
    const context = start([Hidden, Main, User, Auditor]);
    const { byQualifier, byName, never } = context.getBean(Auditor);
    expect(context.getBean(User).all).toStrictEqual([context.getBean(Db)]);
    expect(byQualifier).toBe(context.getBean('audit'));
    expect(byName).toBe(context.getBean('secret'));
    expect(never).toBeUndefined();
    expect(failureOf(() => start([Hidden, User])).message).toContain('is no default candidate');
  });

  test('such beans do not displace a default', () => {
    @Component()
    @ConditionalOnMissingBean(Db)
    class DefaultDb extends Db {}
    expect(start([Hidden, DefaultDb]).getBean(Db)).toBeInstanceOf(DefaultDb);
  });
});

describe('@ConditionalOnBean', () => {
  @Component()
  @ConditionalOnBean(Db)
  class Health {}
  @Component()
  @ConditionalOnBean(Health, 'db')
  class Probe {}

  test('does not depend on the order, and sees defaults and other conditional beans', () => {
    @Component('db')
    @ConditionalOnMissingBean(Db)
    class DefaultDb extends Db {}
    for (const db of [DbConfig, DefaultDb]) expect(start([Probe, Health, db]).containsBean('probe')).toBe(true);
  });

  test('says what is lacking', () => {
    expect(start([Probe, Health]).describe().skipped).toMatchObject([
      { name: 'probe', reason: 'needs a bean for Health, and there is none' },
      { name: 'health', reason: 'needs a bean for Db, and there is none' },
    ]);
  });

  test('comes before a default, on a @Bean method too', () => {
    @Configuration()
    class Checks {
      @Bean() @ConditionalOnMissingBean() none(): Health {
        return new Health();
      }
      @Bean() @ConditionalOnBean(Db) real(): Health {
        return new Health();
      }
    }
    expect(start([Checks, DbConfig]).getBeanNamesForType(Health)).toEqual(['real']);
    expect(start([Checks]).getBeanNamesForType(Health)).toEqual(['none']);
  });

  test('is decided at once after the refresh', () => {
    const context = start([DbConfig]);
    context.registerBean(Probe);
    context.registerBean(Health);
    expect([context.containsBean('probe'), context.containsBean('health')]).toEqual([false, true]);
  });
});

describe("a class's condition", () => {
  @Component()
  @Conditional(({ registry }) => registry.containsBeanDefinition('db'))
  class Health {}

  test('sees the @Bean methods of earlier configurations and of their imports, and not of later ones', () => {
    @Import(DbConfig)
    class App {}
    @Configuration()
    @Import(Health)
    class Importer extends DbConfig {}
    const orders = [[DbConfig, Health], [App, Health], [Health, DbConfig], [Importer]];
    expect(orders.map((sources) => start(sources).containsBean('health'))).toEqual([true, true, false, false]);
  });

  test('leaves the order of definitions alone if it asks only the environment', () => {
    @Conditional(({ environment }) => !environment.containsProperty('off'))
    class Always {}
    expect(start([DbConfig, Always]).getBeanDefinitionNames()).toEqual(['dbConfig', 'always', 'db']);
  });
});

describe('a class that is registered as a definition', () => {
  function defining(type: Class, sources: Source[] = [], options?: ContextOptions) {
    const context = contextOf([], options);
    context.registerBeanDefinition('config', new GenericBeanDefinition(type));
    context.register(...sources);
    context.refresh();
    return context;
  }

  test('brings its @Bean methods and imports only if its conditions hold', () => {
    class Extra {}
    @Configuration()
    @Profile('prod')
    @ConditionalOnMissingBean()
    @Import(Extra)
    class Prod extends DbConfig {}
    expect(defining(Prod).getBeanDefinitionNames()).toEqual(['config']);
    expect(defining(Prod, [], { profiles: ['prod'] }).getBeanDefinitionNames()).toEqual(['config', 'extra', 'db']);
  });

  test('stays a bean, with a hint where the condition then does nothing', () => {
    @Profile('prod')
    class Mailer {}
    const { beans, hints } = defining(Mailer, [], { strict: true }).describe();
    expect([beans.map(({ name }) => name), hints?.map(({ code }) => code)]).toEqual([
      ['config'],
      ['condition-ignored'],
    ]);
  });

  test('is not defined again by an import', () => {
    @Import(DbConfig)
    class App {}
    expect(defining(DbConfig, [App]).getBeanDefinitionNames()).toEqual(['config', 'app', 'db']);
  });
});

test('of configurations that define one name, the last by @Order wins', () => {
  const configOf = (order: number) => {
    @Configuration()
    @Order(order)
    class Config {
      @Bean() winner(): number {
        return order;
      }
    }
    return Config;
  };
  const context = start([configOf(2), configOf(3), configOf(1)], { allowBeanDefinitionOverriding: true });
  expect(context.getBean('winner')).toBe(3);
});

test('a scan takes a dotted name for a folder on the class path', () => {
  @ComponentScan('shop.service')
  class App {}
  const classPath = join(__dirname, 'packages');
  expect(start([App], { classPath }).getBeanDefinitionNames()).toEqual(['app', 'checkout']);
  expect(codesOf(() => start(['shop.nothing'], { classPath }))).toEqual(['empty-scan']);
});

test('the built-in decorators can be read as annotations', () => {
  @Configuration()
  @Order(3)
  @Import(DbConfig)
  class Config {
    @Bean('main') @Primary @Lazy @Scope('prototype') @Qualifier('q') db(): Db {
      return new Db();
    }
  }
  const context = start([Config]);
  expect([...getAnnotatedMembers(Bean, Config)]).toMatchObject([['db', { name: 'main' }]]);
  expect([getAnnotation(Order, Config), getAnnotation(Import, Config)]).toEqual([3, [DbConfig]]);
  expect(context.getBeanNamesForAnnotation(Bean)).toEqual(['db', 'main']);
  expect(
    [Primary, Fallback, Lazy, Scope, Qualifier].map((each) => context.findAnnotationOnBean<unknown>('main', each)),
  ).toEqual([{}, undefined, true, 'prototype', 'q']);
});
