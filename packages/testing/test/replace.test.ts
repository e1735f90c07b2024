import {
  AnnotationConfigApplicationContext,
  Autowired,
  Bean,
  Component,
  ConditionalOnMissingBean,
  Configuration,
  Environment,
  Implements,
  listOf,
  mapOf,
  NoSuchBeanDefinitionException,
  Order,
  PostConstruct,
  PreDestroy,
  Primary,
  Profile,
  qualified,
  Qualifier,
  RequestScope,
  token,
  Value,
} from 'beanery';
import { testContext } from 'beanery/testing';

interface Gateway {
  charge(): string;
}
const Gateway = token<Gateway>('Gateway');
const fake = (answer = 'fake') => ({ charge: () => answer });

@Component()
@Implements(Gateway)
class CardGateway {
  @Value('${bank.key}') key!: string;
  charge() {
    return 'card';
  }
}

@Component({ inject: [Gateway] })
class Checkout {
  constructor(readonly gateway: Gateway) {}
}

const shop = testContext(CardGateway, Checkout, { env: {}, strict: true });

test('a value takes the place of a bean, whose own needs no longer count', async () => {
  const gateway = fake();
  await using context = await shop.replace(Gateway, gateway).start();

  expect(context.getBean(Checkout).gateway).toBe(gateway);
  expect(context.getBean('cardGateway')).toBe(gateway);
  await expect(shop.start()).rejects.toThrow('bank.key');
});

test('a value is not injected, initialised or destroyed', async () => {
  const calls: string[] = [];
  class Fake {
    @Value('${absent}') setting = 'own';
    charge = () => this.setting;
    @PostConstruct init() {
      calls.push('init');
    }
    close = () => calls.push('close');
    [Symbol.dispose] = () => calls.push('dispose');
  }
  const context = await shop.replace(Gateway, new Fake()).start();
  expect(context.getBean(Gateway).charge()).toBe('own');
  await context.close();

  expect(calls).toEqual([]);
});

test('a class becomes a bean like any other', async () => {
  const calls: string[] = [];
  class Fake {
    @Value('${fake.answer}') answer!: string;
    charge = () => this.answer;
    @PostConstruct async init() {
      calls.push('init');
    }
    @PreDestroy end() {
      calls.push('end');
    }
  }
  const context = await shop.replace(Gateway, Fake).properties({ 'fake.answer': 'wired' }).start();
  expect(context.getBean(Checkout).gateway.charge()).toBe('wired');
  expect(context.getBean(Fake)).toBe(context.getBean(Gateway));
  await context.close();

  expect(calls).toEqual(['init', 'end']);
});

test('a mock function is the bean itself', async () => {
  const Clock = token<() => number>('Clock');
  @Configuration()
  class Config {
    @Bean(Clock) clock() {
      return Date.now;
    }
  }
  const clock = jest.fn(() => 7);
  await using context = await testContext(Config).replace(Clock, clock).start();

  expect(context.getBean(Clock)).toBe(clock);
});

test('a call between @Bean methods gets the substitute, and an alias finds it', async () => {
  @Configuration()
  class Config {
    @Bean({ name: ['gateway', 'bank'], type: Gateway }) gateway(): Gateway {
      throw new Error('never called');
    }
    @Bean() receipt() {
      return this.gateway().charge();
    }
  }
  await using context = await testContext(Config).replace('bank', fake()).start();

  expect(context.getBean('receipt')).toBe('fake');
  expect(context.getBean(Gateway)).toBe(context.getBean('bank'));
});

test('the product of a FactoryBean, and a default that a missing-bean condition let in, are replaced', async () => {
  class GatewayFactory {
    static objectType = Gateway;
    isSingleton() {
      return true;
    }
    getObject() {
      return fake('product');
    }
  }
  @Configuration()
  class Defaults {
    @Bean(Gateway) @ConditionalOnMissingBean(Gateway) fallback() {
      return fake('default');
    }
  }
  for (const source of [GatewayFactory, Defaults]) {
    await using context = await testContext(source, Checkout).replace(Gateway, fake()).start();
    expect(context.getBean(Checkout).gateway.charge()).toBe('fake');
  }
});

describe('among several beans of a type', () => {
  const gateway = (name: string, ...decorators: ((type: any) => void)[]) => {
    const type = class {
      charge = () => name;
    };
    for (const decorator of [Component(name), Implements(Gateway), ...decorators]) decorator(type);
    return type;
  };
  class User {
    @Autowired(listOf(Gateway)) list!: Gateway[];
    @Autowired(mapOf(Gateway)) map!: Map<string, Gateway>;
    @Autowired(qualified(Gateway, 'cheap')) cheap!: Gateway;
    @Autowired(Gateway) usual!: Gateway;
  }
  const several = testContext(User, gateway('a', Qualifier('cheap')), gateway('b', Primary), gateway('c', Order(1)));

  test.each([
    ['a value', fake],
    ['a class', (answer: string) => gateway(answer)],
  ])('%s keeps the qualifier, the order and the place of the original', async (_, make) => {
    await using context = await several.replace('a', make('A')).replace('c', make('C')).start();
    const user = context.getBean(User);

    expect(user.list.map((each) => each.charge())).toEqual(['C', 'A', 'b']);
    expect([...user.map.keys()]).toEqual(['a', 'b', 'c']);
    expect(user.cheap.charge()).toBe('A');
  });

  test('the type replaces the primary one, which stays primary', async () => {
    await using context = await several.replace(Gateway, fake('B')).start();

    expect(context.getBean(User).usual.charge()).toBe('B');
    expect(context.getBean(User).list.map((each) => each.charge())).toEqual(['c', 'a', 'B']);
  });

  test('without a primary one, the type is an error that lists them', async () => {
    await expect(testContext(gateway('a'), gateway('b')).replace(Gateway, fake()).start()).rejects.toMatchObject({
      problems: [
        { code: 'ambiguous-bean', nearMisses: [{ name: 'a' }, { name: 'b' }], fix: expect.stringContaining('name') },
      ],
    });
  });
});

test('a value for a request-scoped bean needs no request, and a class keeps the scope', async () => {
  @RequestScope
  class User {
    name = 'real';
  }
  class Greeter {
    @Autowired(User) user!: User;
  }
  const app = testContext(User, Greeter);
  await using withValue = await app.replace(User, { name: 'ann' }).start();
  await using withClass = await app.replace(User, class extends User {}).start();

  expect(withValue.getBean(Greeter).user.name).toBe('ann');
  expect(() => withClass.getBean(Greeter).user.name).toThrow('request scope');
});

test("one of the context's own objects can be replaced", async () => {
  class Reader {
    @Autowired(Environment) environment!: Environment;
  }
  const environment = new Environment({ properties: { a: 1 } });
  await using context = await testContext(Reader).replace(Environment, environment).start();

  expect(context.getBean(Reader).environment).toBe(environment);
});

test('a bean that needs the class of the original is told why it is gone', async () => {
  class Audit {
    @Autowired(CardGateway) gateway!: CardGateway;
  }
  const app = testContext(CardGateway, Checkout, Audit);

  await expect(app.replace(Gateway, fake()).start()).rejects.toMatchObject({
    problems: [{ bean: 'audit', nearMisses: [{ note: 'is replaced, and now answers only to Gateway' }] }],
  });
  await using context = await app.replace(CardGateway, { ...fake(), key: '' }).start();
  expect(context.getBean(Audit).gateway).toBe(context.getBean(Checkout).gateway);
});

test('replacing nothing is an error that names each call and what was left out', async () => {
  @Profile('prod')
  @Implements(Gateway)
  class Live extends CardGateway {}
  const start = testContext(Live).replace(Gateway, fake()).replace('clock', {}).start();

  await expect(start).rejects.toBeInstanceOf(NoSuchBeanDefinitionException);
  await expect(start).rejects.toMatchObject({
    problems: [
      {
        message: expect.stringContaining('replace(Gateway) replaces nothing'),
        location: expect.stringMatching(/replace\.test\.ts:\d+$/),
        nearMisses: [{ name: 'live' }],
      },
      { message: expect.stringContaining("replace('clock') replaces nothing") },
    ],
  });
});

test("a parent's bean is not replaced", async () => {
  await using parent = new AnnotationConfigApplicationContext(CardGateway, { properties: { 'bank.key': 'k' } });

  await expect(testContext(Checkout, { parent }).replace(Gateway, fake()).start()).rejects.toThrow('parent context');
});

test('undefined is refused at the call', () => {
  expect(() => shop.replace(undefined as never, fake())).toThrow('Argument 1 of replace is undefined');
  expect(() => shop.replace(Gateway, undefined as never)).toThrow('replace is given undefined');
});

test('the later of two replacements wins, whatever their keys', async () => {
  await using context = await shop.replace('cardGateway', fake('first')).replace(Gateway, fake('second')).start();

  expect(context.getBean(Gateway).charge()).toBe('second');
});

test('overrides reach neither the base builder, nor a context that starts beside, nor an ordinary one', async () => {
  const base = shop.properties({ 'bank.key': 'base' });
  const contexts = await Promise.all([
    base.replace(Gateway, fake('one')).properties({ 'bank.key': 'one' }).profiles('one').start(),
    base.replace(Gateway, fake('two')).start(),
    base.start(),
    AnnotationConfigApplicationContext.create(CardGateway, Checkout, { properties: { 'bank.key': 'plain' } }),
  ]);

  expect(
    contexts.map((context) => [
      context.getBean(Checkout).gateway.charge(),
      context.getEnvironment().getProperty('bank.key'),
      context.getEnvironment().getActiveProfiles(),
    ]),
  ).toEqual([
    ['one', 'one', ['one']],
    ['two', 'base', []],
    ['card', 'base', []],
    ['card', 'plain', []],
  ]);
  await Promise.all(contexts.map((context) => context.close()));
});
