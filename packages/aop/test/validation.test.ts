import {
  Around,
  Aspect,
  AspectJExpressionPointcutAdvisor,
  Bean,
  BeanDefinitionBuilder,
  Before,
  Configuration,
  DefaultPointcutAdvisor,
  Lazy,
  MethodBeforeAdviceInterceptor,
  type ProceedingJoinPoint,
} from 'beanery';
import { aopConfigClass } from '@beanery/aop/spi';
import { contextOf, inMode, MODES, problemsFrom, recordCalls, type Started } from './support';

let created: string[];
beforeEach(() => (created = []));

class Counted {
  constructor() {
    created.push(new.target.name);
  }
}

class Orders extends Counted {
  place(): void {}
  cancel(): void {}
}

class Clock extends Counted {
  now(): void {}
}

class Log extends Counted {
  before(): void {}
}

@Configuration()
class Config extends Counted {
  @Bean() clock(): Clock {
    return new Clock();
  }
}

function adviceOf(context: Started, beanName: string): string[] {
  const { advice } = context.describe().beans.find(({ name }) => name === beanName)!;
  return advice.map(({ method, kind, aspect }) => `${method} ${kind} ${aspect}`);
}

function uncheckedPointcutsOf(context: Started): string[] {
  return context.describe().unchecked.flatMap(({ bean, via }) => (via === 'its pointcut' ? bean : []));
}

function withDeclaredAdvisor(expression: string, options = {}): Started {
  const context = contextOf([Orders, Log], options);
  const definition = BeanDefinitionBuilder.genericBeanDefinition(AspectJExpressionPointcutAdvisor)
    .addPropertyValue('expression', expression)
    .addPropertyReference('advice', 'log')
    .getBeanDefinition();
  context.registerBeanDefinition('advisor', definition);
  return context;
}

describe('without creating a bean', () => {
  test('a malformed pointcut is reported by each validate() and describe(), and still stops the refresh', () => {
    const context = contextOf([Orders, Config, recordCalls('within(', [])]);
    const fault = [{ code: 'malformed-pointcut', bean: 'recorder' }];

    expect(context.validate()).toMatchObject(fault);
    expect(context.validate()).toMatchObject(fault);
    expect(context.describe().problems).toMatchObject(fault);
    expect(problemsFrom(() => context.refresh())).toMatchObject(fault);
    expect(created).toEqual([]);
  });

  test.each([
    ['no factory', [Orders]],
    ['a factory', [Orders, Config]],
  ])('a typo is reported where there is %s, and logged once', (_, sources) => {
    const context = contextOf([...sources, recordCalls('execution(* plcae())', [])]);

    expect(context.validate()).toEqual([]);
    expect(context.describe().warnings).toMatchObject([
      { code: 'unmatched-pointcut', nearMisses: [{ name: 'Orders.place' }] },
    ]);
    expect([created, context.warnings.length]).toEqual([[], 1]);

    context.refresh();
    expect(context.warnings).toHaveLength(1);
  });

  test('a pointcut that is near nothing is taken to be meant for what a factory makes', () => {
    const context = contextOf([Orders, Config, recordCalls('execution(* synchronize())', [])]);

    expect(context.describe().warnings).toEqual([]);
  });

  test.each(MODES)('describe() lists the advice that a refresh then applies, in the mode %s', (mode) => {
    @Aspect()
    class Timing extends Counted {
      @Before('within(Clock)') enter(): void {}
      @Around('execution(* place()) || within(Clock)') time(call: ProceedingJoinPoint): unknown {
        return call.proceed();
      }
    }
    const configured = aopConfigClass({ advisors: [{ adviceBean: 'log', pointcut: 'execution(* cancel())' }] });
    const context = contextOf([inMode(mode), Orders, Config, Timing, Log, configured]);
    const expected = [
      ['place around timing', 'cancel before log'],
      ['now around timing', 'now before timing'],
    ];

    expect([adviceOf(context, 'orders'), adviceOf(context, 'clock')]).toEqual(expected);
    expect(created).toEqual([]);

    context.refresh();
    expect([adviceOf(context, 'orders'), adviceOf(context, 'clock')]).toEqual(expected);
  });

  test('an advisor whose definition holds its expression is checked and described, unless that has a placeholder', () => {
    const [sound, faulty] = [withDeclaredAdvisor('execution(* place())'), withDeclaredAdvisor('execution(place)')];
    const configurable = withDeclaredAdvisor('${traced}', { properties: { traced: 'within(Orders)' } });

    expect([adviceOf(sound, 'orders'), uncheckedPointcutsOf(sound)]).toEqual([['place before advisor'], []]);
    expect(faulty.validate()).toMatchObject([{ code: 'malformed-pointcut', bean: 'advisor' }]);
    expect([configurable.validate(), uncheckedPointcutsOf(configurable)]).toEqual([[], ['advisor']]);
    expect(created).toEqual([]);

    sound.refresh();
    expect(adviceOf(sound, 'orders')).toEqual(['place before advisor']);
  });

  test('an advisor that code makes is listed as unchecked, until it exists', () => {
    @Lazy()
    class Reports {
      print(): void {}
    }
    @Configuration()
    class Advisors {
      @Bean() advisor(): DefaultPointcutAdvisor {
        return new DefaultPointcutAdvisor('within(Reports)', new MethodBeforeAdviceInterceptor(new Log()));
      }
    }
    const context = contextOf([Reports, Advisors, recordCalls('within(Reports)', [])]);

    expect(uncheckedPointcutsOf(context)).toEqual(['advisor']);
    expect([adviceOf(context, 'reports'), created]).toEqual([['print before recorder'], []]);

    context.refresh();
    expect([uncheckedPointcutsOf(context), context.warnings]).toEqual([[], []]);
    expect(adviceOf(context, 'reports')).toEqual(['print before recorder', 'print before advisor']);
  });
});
