import {
  Component,
  DefaultListableBeanFactory,
  GenericBeanDefinition,
  PostConstruct,
  PreDestroy,
  RequestScope,
  Scope,
  type FactoryBean,
} from 'beanery';
import { codesOf, failureOf, start, tick } from './support';

/** More uses than it takes for a bean to be compiled. */
const MANY_USES = 60;

describe.each([1, MANY_USES])('after %i uses', (uses) => {
  /** What the next `Meddler` does in its constructor. */
  let meddle: (() => unknown) | undefined;
  beforeEach(() => void (meddle = undefined));

  @Scope('prototype')
  class Meddler {
    constructor() {
      meddle?.();
    }
  }
  @Scope('prototype')
  class Part {}
  @Scope('prototype')
  class Whole {
    constructor(
      readonly first: Part,
      readonly meddler: Meddler,
      readonly last: Part,
    ) {}
  }

  function use(action: () => unknown): void {
    for (let count = 0; count < uses; count++) action();
  }

  test('a prototype that asks for itself without end is a cycle, and works again once it stops', () => {
    const context = start([Meddler]);
    use(() => context.getBean(Meddler));

    meddle = () => context.getBean(Meddler);
    expect(codesOf(() => context.getBean(Meddler))).toEqual(['cycle']);

    let left = 20;
    meddle = () => --left > 0 && context.getBean(Meddler);
    expect([context.getBean(Meddler), left]).toEqual([expect.any(Meddler), 0]);
  });

  test('a post-processor that a constructor adds sees the beans that are begun after it', () => {
    const context = start([Meddler, Part, Whole]);
    use(() => context.getBean(Whole));

    meddle = () => context.getBeanFactory().addBeanPostProcessor({ postProcessAfterInitialization: () => 'replaced' });

    expect(context.getBean(Whole)).toEqual({ first: expect.any(Part), meddler: expect.any(Meddler), last: 'replaced' });
  });

  test('nothing more is made once a constructor has closed the context', () => {
    const context = start([Meddler, Part, Whole]);
    use(() => context.getBean(Whole));

    meddle = () => context.close();

    expect(failureOf(() => context.getBean(Whole)).problems).toMatchObject([{ code: 'wrong-state', bean: 'part' }]);
  });

  test('a singleton that a constructor has destroyed is not injected', () => {
    const factory = new DefaultListableBeanFactory();
    factory.registerBeanDefinition('part', new GenericBeanDefinition({ beanClass: Part, scope: 'singleton' }));
    for (const beanClass of [Meddler, Whole])
      factory.registerBeanDefinition(beanClass.name, new GenericBeanDefinition({ beanClass, scope: 'prototype' }));
    use(() => factory.getBean(Whole));

    meddle = () => factory.destroySingletons();
    const { first, last } = factory.getBean(Whole);

    expect(last).not.toBe(first);
    expect(last).toBe(factory.getBean(Part));
  });

  test('a scope that one of its beans closes still destroys the beans that follow', async () => {
    let destroyed = 0;
    @RequestScope
    class Connection {
      @PreDestroy end() {
        destroyed++;
      }
    }
    @RequestScope
    class Handler {
      constructor(
        readonly meddler: Meddler,
        readonly connection: Connection,
      ) {}
    }
    const context = start([Meddler, Connection, Handler]);
    use(() => context.openScope().getBean(Handler));
    const scope = context.openScope();

    meddle = () => scope.close();
    scope.getBean(Handler);
    await scope.close();

    expect(destroyed).toBe(1);
    await context.close();
  });

  test('an init method that waits for close() does not hold it up', async () => {
    let init = (): unknown => undefined;
    @Scope('prototype')
    class Job {
      @PostConstruct init() {
        return init();
      }
    }
    class Listener {
      onApplicationEvent() {
        return tick();
      }
    }
    const context = start([Job, Listener]);
    use(() => context.getBean(Job));

    init = () => context.close();
    expect(codesOf(() => context.getBean(Job))).toEqual(['needs-waiting']);

    await expect(context.close()).resolves.toBeUndefined();
  });

  test.each([true, false])("a scope keeps a FactoryBean's product only while it is shared, at first %p", (atFirst) => {
    let isShared = atFirst;
    class Ticket {}
    @Component
    @RequestScope
    class Tickets implements FactoryBean<Ticket> {
      static objectType = Ticket;
      getObject() {
        return new Ticket();
      }
      isSingleton() {
        return isShared;
      }
    }
    const context = start([Tickets]);
    function isKept(): boolean {
      const scope = context.openScope();
      return scope.getBean(Ticket) === scope.getBean(Ticket);
    }

    use(() => expect(isKept()).toBe(atFirst));
    isShared = !atFirst;

    expect(isKept()).toBe(!atFirst);
  });
});
