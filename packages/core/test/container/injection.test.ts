import {
  Autowired,
  Bean,
  Component,
  composeAnnotations,
  Configuration,
  createAnnotation,
  DependsOn,
  Implements,
  Import,
  InjectionPoint,
  lazy,
  Lazy,
  listOf,
  Lookup,
  mapOf,
  NoUniqueBeanDefinitionException,
  optional,
  Order,
  Ordered,
  Primary,
  provider,
  qualified,
  Qualifier,
  Scope,
  Service,
  setOf,
  token,
  value,
  Value,
  type ObjectProvider,
  type Ref,
} from 'beanery';
import { codesOf, contextOf, failureOf, start, thrice } from './support';

interface Gateway {
  readonly kind: string;
}
const Gateway = token<Gateway>('Gateway');

@Service()
@Implements(Gateway)
class Card implements Gateway {
  readonly kind = 'card';
}

@Service()
@Implements(Gateway)
@Order(1)
@Qualifier('slow')
class Invoice implements Gateway {
  readonly kind = 'invoice';
}

class Clock {}

describe('a bean answers to', () => {
  test('its class, its superclasses, inherited tokens, its name and its aliases', () => {
    @Component('visa')
    class VisaCard extends Card {}
    const context = contextOf([VisaCard]);
    context.registerAlias('visa', 'plastic');
    context.refresh();

    const found = [VisaCard, Card, Gateway, 'visa', 'plastic'].map((key) => context.getBean(key as string));

    expect(found[0]).toBeInstanceOf(VisaCard);
    expect(new Set(found).size).toBe(1);
    expect(context.getAliases('plastic')).toEqual(['visa']);
  });

  test('its type even when another class has its name, which then is ambiguous', () => {
    const [First, Second] = [class Client {}, class Client {}];
    const context = start([First, Second]);

    expect(context.getBean(First)).toBeInstanceOf(First);
    expect(context.getBean(Second)).toBeInstanceOf(Second);
    expect(() => context.getBean('client')).toThrow(NoUniqueBeanDefinitionException);
  });

  test('its name only if it is of the type asked for', () => {
    const context = start([Card, Clock]);

    expect(context.getBean('card', Gateway).kind).toBe('card');
    expect(codesOf(() => context.getBean('clock', Gateway))).toEqual(['wrong-type']);
  });
});

test('one explicit name twice is an error, unless overriding is allowed', () => {
  @Component('clock')
  class Utc {}
  @Component('clock')
  class Local {}

  expect(codesOf(() => start([Utc, Local]))).toEqual(['duplicate-name']);
  expect(start([Utc, Local], { allowBeanDefinitionOverriding: true }).getBean('clock')).toBeInstanceOf(Local);
});

describe.each(['singleton', 'prototype'])('a %s is given', (scope) => {
  const made = <T>(type: new (...args: any[]) => T, ...others: any[]): T[] => {
    Scope(scope)(type);
    const context = start([type, ...others], { properties: { port: '8080' } });
    return thrice(() => context.getBean(type));
  };

  test('its constructor parameters, fields, setters and methods', () => {
    @Component()
    class Checkout {
      @Autowired() field!: Clock;
      readonly seen: unknown[] = [];
      constructor(readonly parameter: Clock) {}
      @Autowired() set accessor(clock: Clock) {
        this.seen.push(clock);
      }
      @Autowired() use(clock: Clock, @Qualifier('card') card: Card) {
        this.seen.push(clock, card);
      }
    }

    for (const { parameter, field, seen } of made(Checkout, Clock, Card)) {
      expect(parameter).toBeInstanceOf(Clock);
      expect(field).toBe(parameter);
      expect(seen).toStrictEqual([parameter, parameter, new Card()]);
    }
  });

  test('every form of dependency', () => {
    @Component({
      inject: [
        () => Clock,
        optional(Date),
        qualified(Gateway, 'slow'),
        'card',
        listOf(Gateway),
        setOf(Gateway),
        mapOf(Gateway),
        value('${port}', Number),
      ],
    })
    class Checkout {
      readonly given: unknown[];
      constructor(...given: unknown[]) {
        this.given = given;
      }
    }
    const [card, invoice] = [new Card(), new Invoice()];

    for (const { given } of made(Checkout, Clock, Card, Invoice)) {
      expect(given.slice(0, 5)).toStrictEqual([new Clock(), undefined, invoice, card, [invoice, card]]);
      expect([...(given[5] as Set<Gateway>)]).toEqual([invoice, card]);
      expect([...(given[6] as Map<string, Gateway>)]).toEqual(Object.entries({ card, invoice }));
      expect(given[7]).toBe(8080);
    }
  });

  test('nothing for an optional bean that is absent, so that initial and default values stay', () => {
    @Component()
    class Checkout {
      @Autowired(optional(Gateway)) gateway?: Gateway = { kind: 'none' };
      constructor(readonly clock: Clock = 'default') {}
    }

    for (const checkout of made(Checkout)) expect(checkout).toEqual({ gateway: { kind: 'none' }, clock: 'default' });
  });

  test('values converted to the type of their field', () => {
    class Server {
      @Value('${port}') port!: number;
      @Value('${tls:false}') tls!: boolean;
      @Value('http://${host:localhost}:${port}') url!: string;
    }

    for (const server of made(Server)) expect(server).toEqual({ port: 8080, tls: false, url: 'http://localhost:8080' });
  });

  test('a bean with a then method, untouched', () => {
    class Query {
      then() {
        throw new Error('A bean was awaited.');
      }
    }
    class Report {
      @Autowired() query!: Query;
    }

    for (const report of made(Report, Query)) expect(report.query instanceof Query).toBe(true);
  });
});

describe('inheritance', () => {
  @Component()
  class Base {
    @Autowired() clock!: Clock;
    constructor(@Autowired(qualified(Gateway, 'slow')) readonly first: unknown) {}
  }

  test("a subclass with no constructor gets its base's parameters and fields", () => {
    @Component()
    class Child extends Base {}

    expect({ ...start([Child, Clock, Card, Invoice]).getBean(Child) }).toStrictEqual({
      first: new Invoice(),
      clock: new Clock(),
    });
  });

  test('a subclass with a constructor gets only its own parameters', () => {
    @Component()
    class Child extends Base {
      constructor(card: Card) {
        super(card);
      }
    }

    expect(start([Child, Clock, Card]).getBean(Child).first).toBeInstanceOf(Card);
  });

  test('so does one whose constructor has no parameters', () => {
    @Component()
    class Child extends Base {
      constructor() {
        super('fixed');
      }
    }

    expect(start([Child, Clock]).getBean(Child).first).toBe('fixed');
  });
});

test('a provider looks up on each call, and may find nothing', () => {
  @Scope('prototype')
  class Job {
    constructor(readonly title: string) {}
  }
  class Runner {
    @Autowired(provider(Job)) jobs!: ObjectProvider<Job>;
    @Autowired(provider(Gateway)) gateways!: ObjectProvider<Gateway>;
    @Autowired(provider(Clock)) clocks!: ObjectProvider<Clock>;
  }
  const { jobs, gateways, clocks } = start([Runner, Job, Card, Invoice]).getBean(Runner);

  expect([jobs.getObject('a').title, jobs.getObject('b').title]).toEqual(['a', 'b']);
  expect([...gateways].map(({ kind }) => kind)).toEqual(['invoice', 'card']);
  expect([gateways.getIfUnique(), clocks.getIfAvailable()]).toEqual([undefined, undefined]);
  expect(codesOf(() => gateways.getIfAvailable())).toEqual(['ambiguous-bean']);
});

test('getOrder() sorts a list only for a class that implements Ordered', () => {
  @Implements(Gateway, Ordered)
  class Cash {
    readonly kind = 'cash';
    getOrder = () => -1;
  }
  @Implements(Gateway)
  class Shop {
    readonly kind = 'shop';
    getOrder = () => -2;
  }
  const context = start([Shop, Invoice, Cash]);

  expect([...context.getBeanProvider(Gateway)].map(({ kind }) => kind)).toEqual(['cash', 'invoice', 'shop']);
});

test('an annotation of your own is a qualifier, and can be composed with others', () => {
  const Region = createAnnotation<{ name: string }>('Region');
  const EuropeanService = composeAnnotations(Service(), Region({ name: 'eu' }), Implements(Gateway));
  @EuropeanService
  class Sepa {
    readonly kind = 'sepa';
  }
  @Region({ name: 'us' })
  @Primary
  class Ach extends Card {}
  class Checkout {
    @Autowired(Gateway) @Region({ name: 'eu' }) gateway!: Gateway;
  }

  expect(start([Ach, Sepa, Checkout]).getBean(Checkout).gateway).toBeInstanceOf(Sepa);
});

describe('a cycle', () => {
  @Component()
  class Left {
    @Autowired(() => Right) right!: Ref<Right>;
  }
  @Component()
  class Right {
    constructor(readonly left: Left) {}
  }

  test.each([
    [Left, Right],
    [Right, Left],
  ])('with one field in it resolves when %p comes first', (...sources) => {
    const context = start(sources);

    expect(context.getBean(Left).right).toBe(context.getBean(Right));
    expect(context.getBean(Right).left).toBe(context.getBean(Left));
  });

  test('is a fault when circular references are off', () => {
    expect(codesOf(() => start([Left, Right], { allowCircularReferences: false }))).toEqual(['cycle']);
  });

  test('of constructors is broken by lazy()', () => {
    @Component({ inject: [lazy(() => Egg)] })
    class Hen {
      constructor(readonly egg: any) {}
    }
    @Component()
    class Egg {
      readonly #hen: Hen;
      constructor(hen: Hen) {
        this.#hen = hen;
      }
      layer() {
        return this.#hen;
      }
    }
    const hen = start([Hen, Egg]).getBean(Hen);

    expect(hen.egg.layer()).toBe(hen);
    expect(hen.egg).toBeInstanceOf(Egg);
  });
});

test('singletons are made in registration order, after what they depend on, and lazy ones on first use', () => {
  const made: string[] = [];
  class Logged {
    constructor() {
      made.push(new.target.name);
    }
  }
  class Schema extends Logged {}
  @DependsOn(Schema)
  class Reports extends Logged {}
  @Lazy
  class Mailer extends Logged {}
  class Cache extends Logged {}
  const context = start([Mailer, Reports, Cache, Schema]);
  expect(made).toEqual(['Schema', 'Reports', 'Cache']);

  expect(context.getBean(Mailer)).toBe(context.getBean(Mailer));
  expect(made).toHaveLength(4);
});

describe('@Bean methods', () => {
  class Pair {
    @Autowired() injected!: Clock;
    constructor(readonly parts: unknown[]) {}
  }

  test('call each other through the container, take parameters, and have their products injected', () => {
    @Configuration()
    @Import(Card)
    class Config {
      @Bean({ name: ['clock', 'timer'] }) makeClock(): Clock {
        return new Clock();
      }
      @Bean() pair(card: Card): Pair {
        return new Pair([this.makeClock(), card]);
      }
      @Bean() static greeting(): string {
        return 'hello';
      }
    }
    const context = start([Config]);
    const { parts, injected } = context.getBean(Pair);

    expect(parts[0]).toBe(context.getBean('timer'));
    expect(parts[1]).toBe(context.getBean(Card));
    expect(injected).toBe(parts[0]);
    expect(context.getBean('greeting')).toBe('hello');
  });

  test('of a prototype can ask where it is being injected', () => {
    const Log = token<{ source: string }>('Log');
    class Config {
      @Bean({ type: Log, inject: [InjectionPoint] }) @Scope('prototype') log(point: InjectionPoint) {
        return { source: `${point.declaringClass?.name}.${String(point.member)}` };
      }
    }
    @Scope('prototype')
    class Orders {
      @Autowired(Log) audit!: { source: string };
    }
    const context = start([Config, Orders]);

    expect(thrice(() => context.getBean(Orders).audit.source)).toEqual(Array(3).fill('Orders.audit'));
  });

  test('with no known type give a bean by name only, and fail the start if a list has missed it', () => {
    class Config {
      @Bean() card() {
        return new Card();
      }
    }
    class Checkout {
      @Autowired(listOf(Gateway)) gateways!: Gateway[];
    }

    expect(start([Config]).getBean('card')).toBeInstanceOf(Card);
    expect(failureOf(() => start([Config, Checkout])).problems).toMatchObject([
      { code: 'undeclared-type', fix: expect.stringContaining('@Bean(Card)') },
    ]);
  });
});

test('a @Lookup method gives a new prototype on each call, made with its arguments', () => {
  @Scope('prototype')
  class Job {
    constructor(readonly title: string) {}
  }
  class Runner {
    @Lookup() job(_title: string): Job {
      throw new Error('The container replaces this method.');
    }
  }
  const runner = start([Runner, Job]).getBean(Runner);

  expect([runner.job('a'), runner.job('b')]).toStrictEqual([new Job('a'), new Job('b')]);
});

test('two contexts of the same classes share no bean', () => {
  expect(start([Clock]).getBean(Clock)).not.toBe(start([Clock]).getBean(Clock));
});
