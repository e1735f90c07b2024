import {
  Autowired,
  Bean,
  BeanDefinitionBuilder,
  BeanPostProcessor,
  Component,
  createAnnotation,
  getAnnotatedMembers,
  getAnnotation,
  lazy,
  Order,
  PostConstruct,
  PreDestroy,
  Scope,
  type BeanDefinition,
  type BeanDefinitionRegistry,
  type Class,
  type ConfigurableListableBeanFactory,
  type PropertyValues,
  type Ref,
} from 'beanery';
import { codesOf, contextOf, failureOf, start, startAsync, thrice, tick } from './support';

let trace: string[];
beforeEach(() => void (trace = []));

class Clock {
  zone = 'UTC';
}

test('an injection decorator of your own', () => {
  const InjectLogger = createAnnotation<{ channel?: string }>('InjectLogger');
  class LoggerInjector {
    appliesTo({ beanClass }: BeanDefinition) {
      return beanClass !== undefined && getAnnotatedMembers(InjectLogger, beanClass).size > 0;
    }
    postProcessProperties(_: PropertyValues, bean: any, beanName: string) {
      for (const [field, { channel = beanName }] of getAnnotatedMembers(InjectLogger, bean.constructor)) {
        bean[field] = (line: string) => trace.push(`[${channel}] ${line}`);
      }
    }
  }
  @Scope('prototype')
  class Orders {
    @InjectLogger log!: (line: string) => void;
    @InjectLogger({ channel: 'audit' }) audit!: (line: string) => void;
    @PostConstruct init() {
      this.log('ready');
      this.audit('ready');
    }
  }
  const context = start([Orders, Clock, LoggerInjector]);

  thrice(() => context.getBean(Orders));

  expect(trace).toEqual(thrice(() => ['[orders] ready', '[audit] ready']).flat());
});

test('a processor that registers a generated repository for each marked class', () => {
  const Entity = createAnnotation<{ table: string }>('Entity');
  class Repository {
    @Autowired() clock!: Clock;
    constructor(readonly table: string) {}
  }
  class RepositoryRegistrar {
    postProcessBeanDefinitionRegistry(registry: BeanDefinitionRegistry) {
      for (const name of registry.getBeanDefinitionNames()) {
        const { beanClass } = registry.getBeanDefinition(name);
        const entity = beanClass && getAnnotation(Entity, beanClass);
        if (entity === undefined) continue;
        const generated = BeanDefinitionBuilder.genericBeanDefinition(Repository).addConstructorArgValue(entity.table);
        registry.removeBeanDefinition(name);
        registry.registerBeanDefinition(`${name}Repository`, generated.getBeanDefinition());
      }
    }
  }
  @Entity({ table: 'invoices' })
  class Invoice {}
  @Entity({ table: 'customers' })
  class Customer {}
  class Billing {
    @Autowired() invoiceRepository!: Repository;
    @Autowired() customerRepository!: Repository;
  }

  const context = start([Billing, Invoice, Customer, Clock, RepositoryRegistrar]);

  expect(context.getBean(Billing)).toEqual({
    invoiceRepository: { table: 'invoices', clock: new Clock() },
    customerRepository: { table: 'customers', clock: new Clock() },
  });
  expect(context.containsBean('invoice')).toBe(false);
});

describe('factory post-processors', () => {
  function editor(name: string, order?: number): Class {
    @Component(name)
    class Editor {
      postProcessBeanFactory() {
        trace.push(name);
      }
    }
    if (order !== undefined) Order(order)(Editor);
    return Editor;
  }

  test('run after the registry ones, those added in code first, then by order, until no new one appears', () => {
    class Registrar {
      postProcessBeanDefinitionRegistry(registry: BeanDefinitionRegistry) {
        trace.push('registrar');
        const late = BeanDefinitionBuilder.genericBeanDefinition(editor('late'));
        registry.registerBeanDefinition('late', late.getBeanDefinition());
      }
    }
    const context = contextOf([editor('unordered'), editor('second', 2), editor('first', 1), Registrar]);
    context.addBeanFactoryPostProcessor({ postProcessBeanFactory: () => void trace.push('in code') });

    context.refresh();

    expect(trace).toEqual(['registrar', 'in code', 'first', 'second', 'unordered', 'late']);
  });

  test('edit definitions before any bean exists, and may be async', async () => {
    class Editor {
      async postProcessBeanFactory(factory: ConfigurableListableBeanFactory) {
        await tick();
        const definition = factory.getBeanDefinition('clock');
        definition.setScope('prototype');
        definition.getPropertyValues().add('zone', 'CET');
      }
    }

    const context = await startAsync([Clock, Editor]);

    expect(context.getBean(Clock).zone).toBe('CET');
    expect(context.isPrototype('clock')).toBe(true);
  });

  test('run once when a refresh follows a validation', () => {
    const context = contextOf([editor('only')]);

    expect(context.validate()).toEqual([]);
    context.refresh();

    expect(trace).toEqual(['only']);
  });

  test('are named when they throw', () => {
    class Editor {
      postProcessBeanFactory() {
        throw new RangeError('no vault');
      }
    }

    const { message, cause } = failureOf(() => start([Editor]));

    expect(message).toContain('postProcessBeanFactory() of Editor threw "no vault"');
    expect(cause).toBeInstanceOf(RangeError);
  });
});

describe.each(['singleton', 'prototype'])('a bean post-processor, for a %s,', (scope) => {
  @Scope(scope)
  class Subject {
    @Autowired() clock?: Clock;
    zone = 'unset';
    @PostConstruct init() {
      trace.push('init');
    }
  }
  function subjectsWith(processor: BeanPostProcessor): any[] {
    const context = contextOf([Subject, Clock]);
    context.getBeanFactory().addBeanPostProcessor({ appliesTo: (each) => each.beanClass === Subject, ...processor });
    context.refresh();
    return thrice(() => context.getBean(Subject));
  }

  test('replaces it', () => {
    const subjects = subjectsWith({ postProcessAfterInitialization: (bean) => ({ wraps: bean }) });

    for (const { wraps } of subjects) expect(wraps).toBeInstanceOf(Subject);
  });

  test('supplies it in place of the constructor', () => {
    const subjects = subjectsWith({
      postProcessBeforeInstantiation: (type, name) => ({ type, name }),
      postProcessAfterInitialization: (bean) => ({ ...(bean as object), isProcessed: true }),
    });

    for (const subject of subjects) expect(subject).toEqual({ type: Subject, name: 'subject', isProcessed: true });
    expect(trace).toEqual([]);
  });

  test('vetoes its injection', () => {
    for (const { clock } of subjectsWith({ postProcessAfterInstantiation: () => false })) expect(clock).toBeUndefined();
  });

  test('edits its property values', () => {
    const subjects = subjectsWith({ postProcessProperties: (values) => values.add('zone', 'CET') });

    for (const subject of subjects) expect(subject).toEqual({ zone: 'CET', clock: new Clock() });
  });
});

test("the destruction hook runs before a bean's own, for the beans that it asks for", async () => {
  class Pool {
    @PreDestroy end() {
      trace.push('@PreDestroy');
    }
  }
  class Config {
    @Bean(BeanPostProcessor) static watcher(): BeanPostProcessor {
      return {
        requiresDestruction: (bean) => bean instanceof Pool,
        postProcessBeforeDestruction: (_, name) => void trace.push(`before ${name}`),
      };
    }
  }

  await start([Pool, Clock, Config]).close();

  expect(trace).toEqual(['before pool', '@PreDestroy']);
});

describe('in a cycle', () => {
  class Orders {
    @Autowired(() => Billing) billing!: Ref<Billing>;
  }
  class Billing {
    @Autowired() orders!: Orders;
  }
  class LateWrapper {
    readonly #wrappers = new Map<unknown, object>();
    wrap(bean: unknown) {
      if (!this.#wrappers.has(bean)) this.#wrappers.set(bean, { wraps: bean });
      return this.#wrappers.get(bean);
    }
    postProcessAfterInitialization(bean: unknown) {
      return bean instanceof Orders ? this.wrap(bean) : bean;
    }
  }

  test('every holder gets the early reference, which is also what getBean gives', () => {
    class EarlyWrapper extends LateWrapper {
      getEarlyBeanReference(bean: unknown) {
        return this.postProcessAfterInitialization(bean);
      }
    }
    const context = start([Orders, Billing, EarlyWrapper]);

    expect(context.getBean(Billing).orders).toBe(context.getBean(Orders));
    expect(context.getBean(Orders)).toHaveProperty('wraps');
  });

  test('a replacement that comes too late fails the start, naming the processor and the holder', () => {
    const { problems } = failureOf(() => start([Orders, Billing, LateWrapper]));

    expect(problems).toMatchObject([
      { code: 'replaced-in-cycle', message: expect.stringMatching(/'lateWrapper'.*'orders'.*'billing'/) },
    ]);
  });
});

describe('a bean that a post-processor needs', () => {
  class Metrics {
    @Autowired() clock!: Clock;
  }
  const processorNeeding = (dependency: any): Class => {
    @Component({ inject: [dependency] })
    class Timer {
      postProcessAfterInitialization() {}
    }
    return Timer;
  };

  test('is too early to be processed, and is warned about with its path', () => {
    const { warnings } = start([Clock, Metrics, processorNeeding(Metrics)]);

    expect(warnings).toHaveLength(2);
    expect(warnings[0]).toMatch(/created-too-early[^]*timer[^]*-> metrics[^]*-> clock/);
    expect(codesOf(() => start([Clock, processorNeeding(Clock)], { strict: true }))).toEqual(['created-too-early']);
  });

  test('is not, when it is taken lazily', () => {
    expect(start([Clock, Metrics, processorNeeding(lazy(Metrics))]).warnings).toEqual([]);
  });
});
