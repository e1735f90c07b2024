import { randomUUID } from 'node:crypto';
import { createServer, type ServerResponse } from 'node:http';
import {
  AnnotationConfigApplicationContext as Context,
  Autowired,
  Bean,
  Component,
  Configuration,
  lazy,
  listOf,
  PreDestroy,
  provider,
  RequestScope,
  Scope,
  SessionScope,
  value,
  Value,
  type Source,
} from 'beanery';
import { HttpRequest, requestScope, Transient } from 'beanery/web';
import express from 'express';
import expressSession from 'express-session';
import fc from 'fast-check';
import { browser, listen, recordingLogger, send, until } from './support';

type Action = (request: any, response: ServerResponse) => unknown;

/** It answers with the JSON of what an action returns, or with the message of an error. */
async function serve(sources: Source) {
  const logger = recordingLogger();
  const context = await Context.create(sources, { logger, properties: { limit: 5, site: 'http://localhost/' } });
  let next: Action;
  const app = express()
    .use(expressSession({ secret: 'secret', resave: false, saveUninitialized: false }), requestScope(context))
    .use((request, response) => {
      const result = next(request, response);
      if (result !== response) response.json({ result });
    })
    .use((error: Error, _request: unknown, response: express.Response, _next: unknown) => {
      response.status(500).json({ message: error.message });
    });
  const server = await listen(createServer(app));
  return {
    context,
    logged: logger.lines,
    /** Each call of the function that it returns is one request of a user's session. */
    user() {
      const visit = browser();
      return async (action: Action) => {
        next = action;
        return JSON.parse((await visit(server.port, '/')).body);
      };
    },
    async [Symbol.asyncDispose]() {
      await server[Symbol.asyncDispose]();
      await context.close();
    },
  };
}

@SessionScope
class Cart {
  id = randomUUID();
  items: unknown[] = [];
}

class Shop {
  @Autowired(Cart) cart!: Cart;
}

test('what is injected, a function and a transient field are not state', async () => {
  class Prices {}
  class Tax {}
  @Scope('prototype')
  class Calculator {}
  @RequestScope
  class Visit {}
  const dependencies = [Prices, Calculator, Visit, Cart, HttpRequest, lazy(Tax), provider(Tax), listOf(Prices)];
  const settings = [value('${limit}', Number), value('${site}', URL)];
  @SessionScope
  @Component({ inject: [...dependencies, ...settings] })
  class Account {
    @Autowired(Tax) tax!: Tax;
    @Value('${limit}') limit = 0;
    @Transient cache = new WeakMap();
    visits = 0;
    count = () => ++this.visits;

    constructor(...given: unknown[]) {
      Object.assign(this, given);
    }
  }
  await using app = await serve([Prices, Tax, Calculator, Visit, Cart, Account]);
  const ann = app.user();

  await ann(() => app.context.getBean(Account).count());
  await ann(() => app.context.getBean(Account).count());

  expect((await ann(({ session }) => session.beanery)).result).toEqual({
    account: { visits: 2 },
    cart: expect.objectContaining({ items: [] }),
  });
});

test('a field that merely starts out equal to an argument is state', async () => {
  class Plugin {}
  @SessionScope
  @Component({ inject: [value('${limit}', Number), listOf(Plugin)] })
  class Quota {
    left = 5;
    used: string[] = [];

    constructor(
      readonly limit: number,
      readonly plugins: Plugin[],
    ) {}
  }
  await using app = await serve(Quota);
  const ann = app.user();
  const quota = () => app.context.getBean(Quota);

  await ann(() => [quota().left--, quota().used.push('one')]);

  expect((await ann(quota)).result).toEqual({ limit: 5, plugins: [], left: 4, used: ['one'] });
});

test('any data comes back from the store as it went in', async () => {
  await using app = await serve([Cart, Shop]);
  const { cart } = app.context.getBean(Shop);
  const anything = fc.anything({
    key: fc.oneof(fc.string(), fc.constantFrom('@type', 'value', '__proto__')),
    withBigInt: true,
    withDate: true,
    withMap: true,
    withSet: true,
    maxDepth: 3,
  });
  const awkward = [{ '@type': 'Date', value: 1 }, JSON.parse('{"__proto__":{"a":1}}'), new Date(NaN), -0];
  const items = [...awkward, ...fc.sample(anything, { seed: 7, numRuns: 300 })];
  const ann = app.user();
  let restored: unknown;

  await ann(() => void (cart.items = items));
  await ann(() => void (restored = cart.items));

  expect(restored).not.toBe(items);
  expect(fc.stringify(restored)).toBe(fc.stringify(items));
});

const loop: Record<string, unknown> = {};
loop.self = loop;

test.each([
  [{ onDone() {} }, '"items[0].onDone" holds a function'],
  [Symbol(), '"items[0]" holds a symbol'],
  [new Set([Promise.resolve()]), '"items[0][0]" holds an instance of Promise'],
  [new (class Tally extends Map {})(), '"items[0]" holds an instance of Tally'],
  [loop, '"items[0].self" refers back to an object that holds it'],
  [JSON.parse('['.repeat(200) + ']'.repeat(200)), 'is nested more than 100 levels deep'],
])('unsavable value %#', async (item, reason) => {
  await using app = await serve([Cart, Shop]);

  expect((await app.user()(() => app.context.getBean(Cart).items.push(item))).message).toContain(reason);
});

test('a #private field is refused before the first request, and a #private method is not', async () => {
  @SessionScope
  class Secretive {
    static #made = 0;
    #count = 0;
    note = 'this.#other';
    #next() {
      return this.#count++ + Secretive.#made++;
    }
    next() {
      return this.#next();
    }
  }
  await using context = await Context.create(Secretive);

  expect(() => requestScope(context)).toThrow(
    expect.objectContaining({
      problems: [expect.objectContaining({ code: 'unsavable-state', message: expect.stringContaining('"#count"') })],
    }),
  );
});

test('the product of a @Bean method is saved by its fields, and a bare collection is refused', async () => {
  @Configuration()
  class Config {
    @Bean() @SessionScope() counter() {
      return { count: 0 };
    }
    @Bean() @SessionScope() seen() {
      return new Set();
    }
  }
  await using app = await serve(Config);
  const ann = app.user();
  const count = () => ++(app.context.getBean('counter') as any).count;

  expect([(await ann(count)).result, (await ann(count)).result]).toEqual([1, 2]);
  expect((await ann(() => app.context.getBean('seen'))).message).toContain('it is a bare Set');
});

test('a streamed response sets the cookie, and saves what changes until it ends', async () => {
  await using app = await serve([Cart, Shop]);
  const { cart } = app.context.getBean(Shop);
  const ann = app.user();

  await ann((_, response) => {
    cart.items.push('before');
    response.write('{');
    cart.items.push('after');
    return response.end('}');
  });

  expect((await ann(() => cart.items)).result).toEqual(['before', 'after']);
});

test('once the headers are sent, state that cannot be saved is logged and breaks the response off', async () => {
  await using app = await serve([Cart, Shop]);
  const { cart } = app.context.getBean(Shop);

  const reply = app.user()((_, response) => {
    response.write('{');
    cart.items.push(() => {});
    return response.end('}');
  });

  await expect(reply).rejects.toMatchObject({ code: 'ECONNRESET' });
  expect(app.logged).toEqual([expect.stringContaining('"items[0]" holds a function')]);
});

test("a request's beans are destroyed before its instances of session beans", async () => {
  const calls: string[] = [];
  @SessionScope
  class Account {
    name = 'ann';
    @PreDestroy end() {
      calls.push('account');
    }
  }
  @RequestScope
  class Audit {
    @Autowired(Account) account!: Account;
    @PreDestroy async end() {
      await new Promise(setImmediate);
      calls.push(`audit of ${this.account.name}`);
    }
  }
  await using app = await serve([Account, Audit]);

  await app.user()(() => app.context.getBean(Audit).account.name);

  await until(() => calls.length === 2);
  expect(calls).toEqual(['audit of ann', 'account']);
});

test('without session middleware, a session bean is an error that says what to install', async () => {
  await using context = await Context.create(Cart);
  const app = express()
    .set('env', 'test')
    .use(requestScope(context), () => context.getBean(Cart));
  await using server = await listen(createServer(app));

  expect((await send(server.port, '/')).body).toMatch(/this request has no session.*install express-session/s);
});
