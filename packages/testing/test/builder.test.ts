import { join } from 'node:path';
import {
  Around,
  Aspect,
  Autowired,
  Bean,
  Component,
  Configuration,
  ConfigurationProperties,
  EventListener,
  lazy,
  PostConstruct,
  Profile,
  Value,
  type ProceedingJoinPoint,
} from 'beanery';
import { testContext } from 'beanery/testing';
import { Greeter } from './fixtures/app/greeter';
import { base } from './fixtures/base';

test('a relative path starts from the file that calls testContext, wherever the builder is started', async () => {
  await using context = await base.start();

  expect(context.getBean(Greeter).greet()).toBe('hello');
});

test('profiles add up, and bring their beans and application files', async () => {
  @Profile('test & fast')
  class Both {}
  const classPath = join(__dirname, 'fixtures/resources');
  await using context = await testContext(Both, { classPath, profiles: ['fast'] })
    .profiles('test')
    .start();

  expect(context.getBean(Both)).toBeInstanceOf(Both);
  expect(context.getEnvironment().resolvePlaceholders('${shop.name} in ${shop.city}')).toBe('tested in Oslo');
});

test('later properties beat earlier ones and the environment, however a key is spelled', async () => {
  await using context = await testContext({ env: { DB_HOST: 'env' }, properties: { 'db.user': 'option' } })
    .properties({ db: { poolSize: 1, port: 5432, host: 'test' } })
    .properties({ 'db.pool-size': 2, 'db.user': 'test' })
    .start();

  expect(context.getEnvironment().resolvePlaceholders('${db.poolSize} ${db.port} ${db.host} ${db.user}')).toBe(
    '2 5432 test test',
  );
});

describe('only', () => {
  let log: string[];
  beforeEach(() => (log = []));

  class Logged {
    constructor() {
      log.push(new.target.name);
    }
  }
  class Ordered {}
  class Prices extends Logged {}
  class Stock extends Logged {
    @PostConstruct async load() {}
  }
  @Component()
  class Checkout extends Logged {
    @Autowired(Prices) prices!: Prices;
    @Autowired(lazy(Stock)) stock!: Stock;
    pay() {
      return 'paid';
    }
  }
  class Mailer extends Logged {
    @Value('${mail.host}') host!: string;
    @EventListener(Ordered) send() {
      log.push('mail sent');
    }
  }
  class Server extends Logged {
    start() {}
    stop() {}
    isRunning() {
      return false;
    }
    getPhase() {
      return 0;
    }
  }
  @ConfigurationProperties('mail')
  class MailSettings {
    port = 25;
  }
  const app = testContext(Prices, Stock, Checkout, Mailer, Server, MailSettings, { env: {}, strict: true });

  test('creates the bean and what it needs, and neither checks, starts nor notifies the rest', async () => {
    await using context = await app.properties({ 'mail.port': 'none' }).only(Checkout).start();
    context.publishEvent(new Ordered());

    expect(log.sort()).toEqual(['Checkout', 'Prices', 'Stock']);
    expect(() => context.getBean(Mailer)).toThrow('mail.host');
  });

  test('calls add up, and a listener that is named hears', async () => {
    await using context = await app.properties({ 'mail.host': 'x' }).only(Prices).only('mailer').start();
    context.publishEvent(new Ordered());

    expect(log).toEqual(['Prices', 'Mailer', 'mail sent']);
  });

  test('the faults of what is needed still fail the start, before anything is created', async () => {
    await expect(testContext(Checkout, Prices).only(Checkout).start()).rejects.toThrow("'checkout' needs a Stock");
    expect(log).toEqual([]);
  });

  test('what only a replaced bean needed is left out', async () => {
    class Shop extends Logged {
      @Autowired(Checkout) checkout!: Checkout;
    }
    await using context = await testContext(Shop, Checkout, Prices).replace('checkout', {}).only(Shop).start();

    expect(context.getBean(Shop).checkout).toEqual({});
    expect(log).toEqual(['Shop']);
  });

  test('keeps the post-processors and the aspects that advise the bean, and no other aspect', async () => {
    @Aspect()
    class Loud extends Logged {
      @PostConstruct async warmUp() {}
      @Around('execution(* Checkout.pay(..))') shout(call: ProceedingJoinPoint) {
        return `${call.proceed()}!`;
      }
    }
    @Aspect()
    class Unrelated extends Logged {
      @Value('${absent}') setting!: string;
      @Around('execution(* Mailer.send(..))') skip() {}
    }
    class Watcher {
      postProcessAfterInitialization(bean: unknown) {
        if (bean instanceof Checkout) log.push('processed');
      }
    }
    await using context = await testContext(Prices, Stock, Checkout, Mailer, Loud, Unrelated, Watcher, { strict: true })
      .only(Checkout)
      .start();

    expect(context.getBean(Checkout).pay()).toBe('paid!');
    expect(log.sort()).toEqual(['Checkout', 'Loud', 'Prices', 'Stock', 'processed']);
  });

  test('a @Bean method still gets the sibling that it calls', async () => {
    @Configuration()
    class Config {
      @Bean() prices() {
        return new Prices();
      }
      @Bean() stock() {
        return new Stock();
      }
      @Bean() till() {
        return { prices: this.prices() };
      }
    }
    await using context = await testContext(Config).only('till').start();

    expect(context.getBean('till')).toEqual({ prices: expect.any(Prices) });
    expect(log).toEqual(['Prices']);
  });

  test('a key that finds no bean is an error', async () => {
    await expect(app.only('chekout').start()).rejects.toThrow("ask for 'checkout'");
    expect(() => (app.only as any)()).toThrow('only is given no key');
  });
});
