import { inspect } from 'node:util';
import {
  Autowired,
  Bean,
  Component,
  composeAnnotations,
  ConditionalOnMissingBean,
  Configuration,
  EventListener,
  lazy,
  Lazy,
  listOf,
  Order,
  Profile,
  provider,
  qualified,
  Qualifier,
  token,
  type Class,
  type Dependency,
  type ObjectProvider,
} from 'beanery';
import { codesOf, contextOf, start } from './support';

class Clock {
  constructor(readonly zone = 'local') {}
}

function injected(dependency: Dependency, ...sources: Class[]): unknown {
  const context = contextOf(sources);
  context.registerBean('holder', (given: unknown) => ({ given }), { inject: [dependency] });
  context.refresh();
  return (context.getBean('holder') as { given: unknown }).given;
}

test('a form inside a function keeps the form around it', () => {
  const late = (() => qualified(Clock, 'clock')) as Dependency;

  expect(injected(listOf(late), Clock)).toEqual([new Clock()]);
  expect((injected(provider(late), Clock) as ObjectProvider<Clock>).getObject()).toEqual(new Clock());
  expect(codesOf(() => injected(qualified(late, 'utc'), Clock))).toEqual(['missing-bean']);
});

test('a stand-in is printed as one, and not as an empty bean', () => {
  expect(inspect({ clock: injected(lazy(Clock), Clock) })).toBe('{ clock: [stand-in for Clock] }');
});

test("a FactoryBean's @Qualifier and @Order hold for its product", () => {
  @Qualifier('utc')
  @Order(1)
  class UtcClocks {
    static objectType = Clock;
    getObject() {
      return new Clock('UTC');
    }
    isSingleton() {
      return true;
    }
  }

  expect(injected(qualified(Clock, 'utc'), Clock, UtcClocks)).toEqual(new Clock('UTC'));
  expect(injected(listOf(Clock), Clock, UtcClocks)).toEqual([new Clock('UTC'), new Clock()]);
});

test('an override of a @Bean method needs no decorator to get its parameters', () => {
  class Defaults {
    @Bean zone(clock: Clock) {
      return clock.zone;
    }
  }
  @Configuration
  class Loud extends Defaults {
    override zone(clock: Clock) {
      return clock.zone.toUpperCase();
    }
  }

  expect(start([Loud, Clock]).getBean('zone')).toBe('LOCAL');
});

test('a composed decorator keeps what its parts return', () => {
  const adding = (suffix: string) => (_: object, __: string, descriptor: PropertyDescriptor) => ({
    ...descriptor,
    value: () => `${descriptor.value()}${suffix}`,
  });
  const Excited = composeAnnotations(adding('?'), Bean, adding('!'));
  class Config {
    @Excited bare() {
      return 'hi';
    }
    @Excited() called() {
      return 'ho';
    }
  }
  const context = start([Config]);

  expect([context.getBean('bare'), context.getBean('called')]).toEqual(['hi!?', 'ho!?']);
});

test.each(['before', 'after'])("registerBean, %s the refresh, respects a class's conditions", (when) => {
  @Profile('dev')
  class Seeder {}
  @Profile('prod')
  class Mailer {}
  @ConditionalOnMissingBean(Clock)
  class Fallback {}
  const context = contextOf([Clock], { profiles: ['prod'] });

  if (when === 'after') context.refresh();
  for (const type of [Seeder, Mailer, Fallback]) context.registerBean(type);
  if (when === 'before') context.refresh();

  expect(context.getBeanDefinitionNames()).toEqual(['clock', 'mailer']);
});

describe('a listener', () => {
  class Tick {}
  @Component
  class Counter {
    count = 0;
    @EventListener(Tick) onTick() {
      this.count++;
    }
  }

  test('that is registered after the refresh hears each later event once, until it is removed', () => {
    const context = start([Clock]);
    context.publishEvent(new Tick());

    context.registerBean(Counter);
    context.publishEvent(new Tick());
    context.registerAlias('counter', 'tally');
    context.publishEvent(new Tick());
    const counter = context.getBean(Counter);
    context.getBeanFactory().removeBeanDefinition('counter');
    context.publishEvent(new Tick());

    expect(counter.count).toBe(2);
  });

  test('whose class shows only when a lazy @Bean method has run hears the events from then on', async () => {
    const Meter = token<{ count: number }>('Meter');
    class Config {
      @Bean(Meter) @Lazy meter() {
        return new Counter();
      }
      @Autowired(lazy(Meter)) standIn!: { count: number };
    }
    const context = start([Config]);
    const meter = context.getBean(Config).standIn;
    expect(meter.count).toBe(0);

    await context.publishEventAsync(new Tick());
    context.publishEvent(new Tick());

    expect(meter.count).toBe(2);
  });

  test.each([
    ['undefined', () => undefined, 0],
    ['a promise of false', () => Promise.resolve(false), 0],
    ['a promise of true', () => Promise.resolve(true), 1],
  ])('follows a condition that gives %s', async (_, condition, calls) => {
    class Picky {
      count = 0;
      @EventListener(Tick, { condition: condition as never }) onTick() {
        this.count++;
      }
    }
    const context = start([Picky]);

    await context.publishEventAsync(new Tick());

    expect(context.getBean(Picky).count).toBe(calls);
  });
});
