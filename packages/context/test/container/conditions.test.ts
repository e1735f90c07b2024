import {
  Autowired,
  Bean,
  Conditional,
  ConditionalOnMissingBean,
  ConditionalOnProperty,
  Configuration,
  Import,
  Profile,
  type Class,
  type ContextOptions,
} from 'beanery';
import { codesOf, contextOf, failureOf, start } from '../../../core/test/container/support';

class Cache {}

function isDefined(condition: (type: Class) => void, options: ContextOptions): boolean {
  class Subject {}
  condition(Subject);
  return start([Subject, Cache], options).containsBean('subject');
}

test.each([
  ['prod', ['prod'], true],
  ['prod', ['dev'], false],
  ['!prod', [], true],
  ['default', [], true],
  ['default', ['dev'], false],
  ['prod & eu', ['prod'], false],
  ['prod & eu', ['eu', 'prod'], true],
  ['prod & !(eu | us)', ['prod', 'us'], false],
  ['dev | test', ['test'], true],
])('@Profile(%j) with %j active: %j', (expression, profiles, expected) => {
  expect(isDefined(Profile(expression), { profiles })).toBe(expected);
});

test.each(['a & b | c', 'a &', '(a', ''])('@Profile(%j) is a fault', (expression) => {
  expect(failureOf(() => isDefined(Profile(expression), {})).problems[0].location).toContain('conditions.test.ts');
});

test.each([
  [{}, undefined, false],
  [{}, 'yes', true],
  [{}, 'FALSE', false],
  [{ matchIfMissing: true }, undefined, true],
  [{ havingValue: 'redis' }, 'Redis', true],
  [{ havingValue: 'redis', matchIfMissing: true }, 'memory', false],
])('@ConditionalOnProperty with %j and the value %j: %j', (options, cache, expected) => {
  const properties = cache === undefined ? {} : { cache };

  expect(isDefined(ConditionalOnProperty('cache', options), { properties })).toBe(expected);
});

test('@Conditional sees the environment and the definitions so far', () => {
  @Conditional(({ environment, registry }) => {
    return environment.getProperty('warm') === 'yes' && registry.containsBeanDefinition('cache');
  })
  class Warmer {}
  const properties = { warm: 'yes' };

  expect(start([Cache, Warmer], { properties }).containsBean('warmer')).toBe(true);
  expect(start([Warmer], { properties }).containsBean('warmer')).toBe(false);
});

test('@ConditionalOnMissingBean yields to another bean, wherever that is registered', () => {
  class Defaults {
    @Bean() @ConditionalOnMissingBean() fallback(): Cache {
      return new Cache();
    }
  }
  class RedisCache extends Cache {}

  expect(start([Defaults]).getBeanNamesForType(Cache)).toEqual(['fallback']);
  expect(start([Defaults, RedisCache]).getBeanNamesForType(Cache)).toEqual(['redisCache']);
  expect(start([Defaults], { parent: start([RedisCache]) }).getBean(Cache)).toBeInstanceOf(RedisCache);
});

describe('a configuration class that is left out', () => {
  class Warmer {}
  @Configuration()
  @Profile('prod')
  @Import(Warmer)
  class Production {
    @Bean() cache(): Cache {
      return new Cache();
    }
  }

  test('takes its @Bean methods and imports with it, and describe() says why', () => {
    const context = start([Production], { profiles: ['dev'] });

    expect(context.getBeanDefinitionNames()).toEqual([]);
    expect(context.describe().skipped).toContainEqual(
      expect.objectContaining({ name: 'cache', reason: expect.stringContaining('"prod"') }),
    );
  });

  test('is named by the error for a bean that it would have given', () => {
    class Shop {
      @Autowired() cache!: Cache;
    }

    const [problem] = failureOf(() => start([Shop, Production], { profiles: ['dev'] })).problems;

    expect(problem.nearMisses).toMatchObject([{ name: 'cache', note: expect.stringMatching(/"prod".*"dev"/) }]);
    expect(problem.fix).toContain('activate "prod"');
  });
});

test('profiles come from the environment variable, or from code before the refresh', () => {
  @Profile('prod')
  class Subject {}
  const context = contextOf([Subject]);
  context.getEnvironment().setActiveProfiles('prod');
  context.refresh();

  expect(context.containsBean('subject')).toBe(true);
  expect(isDefined(Profile('eu'), { env: { BEANERY_PROFILES_ACTIVE: 'prod,eu' } })).toBe(true);
  expect(codesOf(() => start([Subject]).getBean(Subject))).toEqual(['missing-bean']);
});
