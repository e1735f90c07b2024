import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { promisify } from 'node:util';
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
} from 'beanery';
import { HttpRequest, requestScope, Transient } from 'beanery/web';
import express from 'express';
import fc from 'fast-check';
import { serve } from './session-app';
import { listen, send, until } from './support';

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

  expect((await ann(({ session }) => session.beanery.beans)).result).toEqual({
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

describe('the stored format', () => {
  /** As stores hold it. Never edit it: a new format gets a new version, and a sample of its own. */
  const VERSION_1 = JSON.parse(readFileSync(join(__dirname, 'fixtures/session-v1.json'), 'utf8'));
  const fields = () => ({
    plain: ['é "text"', 1.5, true, null, { nested: [] }],
    numbers: [-0, NaN, Infinity, -Infinity, 12345678901234567890n],
    missing: undefined,
    dates: [new Date('2024-02-29T12:00:00Z'), new Date(NaN)],
    map: new Map([[1, new Set(['a'])]]),
    tagLike: { '@type': 'Date', value: 1 },
    dictionary: Object.assign(Object.create(null), { a: 1 }),
  });
  @SessionScope
  class Sample {}

  test('version 1 is what is written', async () => {
    await using app = await serve(Sample);
    const ann = app.user();

    await ann(() => void Object.assign(app.context.getBean(Sample), fields()));

    expect((await ann(({ session }) => session.beanery)).result).toEqual(VERSION_1);
  });

  test('version 1 is read', async () => {
    await using app = await serve(Sample);
    const ann = app.user();
    await ann(({ session }) => void (session.beanery = VERSION_1));

    const { result } = await ann(() => fc.stringify({ ...app.context.getBean(Sample) }));

    expect(result).toBe(fc.stringify(fields()));
  });

  test.each([
    [{ version: 2, beans: {} }, /format version 2.*upgrade Beanery/s],
    [{ cart: { items: [] } }, /not what Beanery writes/],
    ['text', /not what Beanery writes/],
    [{ version: 1, beans: { cart: 7 } }, /the state of 'cart' is not an object/],
    [{ version: 1, beans: { cart: { id: { '@type': 'URL' } } } }, /"id" of 'cart' is damaged.*"URL"/],
    [{ version: 1, beans: { cart: { id: { '@type': 'bigint', value: 'x' } } } }, /"id" of 'cart' is damaged/],
  ])('%j is refused, and left as it is', async (record, reason) => {
    await using app = await serve(Cart);
    const ann = app.user();
    await ann(({ session }) => void (session.beanery = record));

    const { message } = await ann(() => app.context.getBean(Cart));

    expect(message).toMatch(/^\[unreadable-state]/);
    expect(message).toMatch(reason);
    expect((await ann(({ session }) => session.beanery)).result).toEqual(record);
  });

  test('a field of an older class hides no getter or method of the newer one', async () => {
    @SessionScope
    class Basket {
      count = 0;
      get total() {
        return this.count * 2;
      }
      describe() {
        return `${this.total} in all`;
      }
    }
    await using app = await serve(Basket);
    const ann = app.user();
    const basket = JSON.parse('{ "count": 5, "total": 3, "describe": "old", "__proto__": {} }');
    await ann(({ session }) => void (session.beanery = { version: 1, beans: { basket } }));

    expect(await ann(() => app.context.getBean(Basket).describe())).toEqual({ result: '10 in all' });
  });
});

test("a sealed bean is restored, an object's own getter is not state, and a frozen or symbol-named field is refused", async () => {
  @Configuration()
  class Config {
    @Bean() @SessionScope() sealed() {
      return Object.seal({
        count: 0,
        get next() {
          return this.count + 1;
        },
      });
    }
    @Bean() @SessionScope() frozen() {
      return Object.freeze({ items: [] });
    }
    @Bean() @SessionScope() symbolic() {
      return { [Symbol('count')]: 0 };
    }
  }
  await using app = await serve(Config);
  const ann = app.user();
  const bean = (name: string): any => app.context.getBean(name);
  const count = () => (bean('sealed').count = bean('sealed').next);

  expect([await ann(count), await ann(count), await ann(count)]).toEqual([1, 2, 3].map((result) => ({ result })));
  expect((await ann(() => bean('frozen'))).message).toContain('"items" is frozen');
  expect((await ann(() => bean('symbolic'))).message).toContain('"[Symbol(count)]" has a symbol for its name');
});

test('after a hang-up, the state is saved as the handler left it, not as a destroy callback did', async () => {
  @SessionScope
  @Component({ inject: [Cart] })
  class Draft {
    lines: string[] = [];
    constructor(readonly cart: Cart) {}
    @PreDestroy clear() {
      this.lines = [];
    }
  }
  await using app = await serve([Cart, Draft]);
  const ann = app.user();
  const lines = () => app.context.getBean(Draft).lines;
  await ann(() => lines().push('one'));

  const lost = ann(async (request, response) => {
    lines().push('two');
    request.socket.destroy();
    await once(response, 'close');
  });

  await expect(lost).rejects.toMatchObject({ code: 'ECONNRESET' });
  expect([(await ann(lines)).result, app.logged]).toEqual([['one', 'two'], []]);
});

test('a login that copies the old session into the regenerated one keeps the state', async () => {
  await using app = await serve([Cart, Shop]);
  const { cart } = app.context.getBean(Shop);
  const ann = app.user();
  await ann(() => cart.items.push('tea'));

  await ann(async (request) => {
    const old = request.session;
    expect(cart.items).toEqual(['tea']);
    await promisify(old.regenerate).call(old);
    Object.assign(request.session, old);
    await promisify(request.session.save).call(request.session);
    cart.items.push('jam');
  });

  expect((await ann(() => cart.items)).result).toEqual(['tea', 'jam']);
});

const loop: Record<string, unknown> = {};
loop.self = loop;

test.each([
  [{ onDone() {} }, '"items[0].onDone" holds a function'],
  [{ [Symbol('key')]: 1 }, '"items[0][Symbol(key)]" has a symbol for its name'],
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
