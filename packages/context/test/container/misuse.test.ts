import {
  Autowired,
  Bean,
  BeanDefinitionBuilder,
  Component,
  composeAnnotations,
  Configuration,
  listOf,
  Lookup,
  optional,
  Order,
  PostConstruct,
  PreDestroy,
  Profile,
  provider,
  qualified,
  Qualifier,
  Scope,
  Value,
  value,
  type Class,
} from 'beanery';
import {
  codesOf,
  contextOf,
  failureOf,
  rejectionOf,
  start,
  type LoggingContext,
} from '../../../core/test/container/support';

class Clock {}

/** What plain JavaScript, or a transpile-only compiler, lets through. */
const wrong = (given: unknown): never => given as never;

test.each<[string, (context: LoggingContext) => unknown]>([
  ['the class Clock', (context) => context.registerBeanDefinition('clock', wrong(Clock))],
  [
    'an instance of BeanDefinitionBuilder',
    (context) => context.registerBeanDefinition('clock', wrong(BeanDefinitionBuilder.genericBeanDefinition(Clock))),
  ],
  ['the class Clock', (context) => context.registerBean('clock', wrong(Clock))],
  ['a string', (context) => context.registerBean(Clock, wrong('clock'))],
  ['null', (context) => context.registerBean(Clock, wrong(null))],
  ['a plain object', (context) => context.registerScope('tenant', wrong({}))],
  ['a function', (context) => context.addBeanFactoryPostProcessor(wrong(() => {}))],
  ['the class Clock', (context) => context.getBeanFactory().addBeanPostProcessor(wrong(Clock))],
  ['the class Clock', (context) => context.addApplicationListener(wrong(Clock))],
  ['a plain object', (context) => context.addApplicationListener(wrong({}))],
  ['the class Clock', () => Component({ inject: wrong(Clock) })],
  ['undefined', () => Order(wrong(undefined))],
  ['undefined', () => composeAnnotations(Component, wrong(undefined))],
])('%#: a registration that is given %s says so, and changes nothing', (what, register) => {
  const context = contextOf([]);

  expect(failureOf(() => register(context)).problems).toMatchObject([
    { code: 'bad-option', message: expect.stringContaining(`is given ${what}.`) },
  ]);
  context.refresh();
  expect(context.getBeanDefinitionNames()).toEqual([]);
});

test.each<[string, (context: LoggingContext) => unknown]>([
  ['an array', (context) => context.getBean(Clock, wrong([1]))],
  ['a plain object', (context) => context.getBean(Clock, wrong({ arguments: [1] }))],
  ['a string', (context) => context.getBean(Clock, wrong('clock'))],
  ['undefined', (context) => context.getBeansOfType(wrong(undefined))],
  ['the class Clock', (context) => context.containsBean(wrong(Clock))],
  ['the class Clock', (context) => context.isSingleton(wrong(Clock))],
  ['the class Clock', (context) => context.publishEvent(Clock)],
  ['a string', (context) => context.runInScope(wrong('request'))],
])('%#: a running context that is given %s says so', async (what, use) => {
  const failure = await rejectionOf(Promise.resolve(start([Clock])).then(use));

  expect(failure.problems).toMatchObject([{ code: 'bad-option', message: expect.stringContaining(`given ${what}.`) }]);
});

test.each([42, '', '&clock'])('%p is no name for a registered singleton', (name) => {
  expect(codesOf(() => contextOf([]).registerSingleton(wrong(name), {}))).toEqual(['bad-definition']);
});

test.each<[string, unknown]>([
  ['A list cannot be nested in a provider', provider(listOf(Clock))],
  ['A provider cannot be nested in a list', listOf(() => wrong(provider(Clock)))],
  ['A value cannot be nested in a list', listOf(value('a'))],
  ['Its key is an array', [Clock]],
  ['Its qualifier is undefined', qualified(Clock, wrong(undefined))],
  ['import cycle', undefined],
  ['import cycle', optional(wrong(undefined))],
])('%#: a dependency that means nothing is a fault, and its type is not taken instead: %s', (cause, dependency) => {
  @Component({ inject: [wrong(dependency)] })
  class Scheduler {
    constructor(readonly clock: Clock) {}
  }

  expect(contextOf([Scheduler, Clock]).validate()).toMatchObject([
    { code: 'unknown-type', bean: 'scheduler', message: expect.stringContaining(cause) },
  ]);
});

describe('a decorator', () => {
  class StaticInit {
    @PostConstruct static init() {}
  }
  class StaticEnd {
    @PreDestroy static end() {}
  }
  class StaticLookup {
    @Lookup(Clock) static clock() {}
  }
  @Configuration
  class CalledTwice {
    @Bean @Autowired() zone(_clock: Clock) {
      return 'UTC';
    }
  }

  test.each<Class>([StaticInit, StaticEnd, StaticLookup, CalledTwice])('that cannot work is a fault: %p', (type) => {
    expect(codesOf(() => start([type, Clock]))).toEqual(['misplaced-decorator']);
  });

  class NotAutowired {
    @Qualifier('clock') clock?: Clock;
  }
  class OnlyTheParameter {
    setPort(@Value('80') _port: number) {}
  }
  class NoBean {
    @Scope('prototype') clock() {}
  }
  class ProfiledInit {
    @Profile('dev') @PostConstruct seed() {}
  }
  class InitWithParameter {
    @PostConstruct init(_clock: Clock) {}
  }

  test.each<Class>([NotAutowired, OnlyTheParameter, NoBean, ProfiledInit, InitWithParameter])(
    'that does nothing is warned about: %p',
    (type) => {
      expect(start([type, Clock]).warnings).toEqual([expect.stringContaining('[misplaced-decorator]')]);
    },
  );
});

test.each(['postProcessAfterInstantiation', 'postProcessProperties'])(
  'an async %s is refused by name',
  async (hook) => {
    const context = contextOf([Clock]);
    context.getBeanFactory().addBeanPostProcessor({ [hook]: () => Promise.reject(new Error('unheard')) });

    expect((await rejectionOf(context.refreshAsync())).message).toContain(`${hook}() returned a promise`);
  },
);

test('a child is refreshed after its parent, and before that closes', async () => {
  const parent = contextOf([Clock]);
  const child = contextOf([], { parent });

  expect(failureOf(() => child.refresh()).message).toContain('The parent of this context has not been refreshed');
  parent.refresh();
  child.refresh();
  await parent.close();
  expect(failureOf(() => start([], { parent })).message).toContain('The parent of this context is closed');
});
