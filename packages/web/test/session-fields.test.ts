import * as beanery from 'beanery';
import {
  AnnotationConfigApplicationContext as Context,
  Autowired,
  Component,
  optional,
  Properties,
  SessionScope,
  token,
  value,
  Value,
  type Class,
} from 'beanery';
import { Transient } from 'beanery/web';
import { transformSync } from 'esbuild';
import { MemoryStore } from 'express-session';
import ts from 'typescript';
import { serve } from './session-app';
import { browser } from './support';

class Prices {
  of() {
    return 2;
  }
}

describe('a field that starts with what the container supplied', () => {
  class Defaults {
    theme = 'light';
  }
  @SessionScope
  @Component({ inject: [Defaults, value('${labels:size=M}', Properties), Prices] })
  class Prefs {
    @Value('${locale:en}', String) locale!: string;
    @Value('${tags:a,b}', [String]) tags!: string[];
    @Autowired(Prices) injected!: Prices;
    @Autowired(optional(token<Prices>('Absent'))) absent?: Prices;
    chosen: Record<string, string> = { size: 'M' };
    coupon?: string = 'welcome';
    onChange = () => {};

    constructor(
      public values: Defaults,
      readonly labels: Properties,
      public prices: Prices,
    ) {}
  }
  const sources = [Defaults, Prices, Prefs];

  async function start(properties?: object, store?: MemoryStore, visit = browser()) {
    const app = await serve(sources, properties, store);
    const user = app.user(visit);
    const use = (action: (prefs: any, session: any) => unknown) =>
      user(({ session }) => action(app.context.getBean(Prefs), session));
    return { ...app, use };
  }

  test.each<[string, (prefs: any) => unknown, unknown]>([
    ['values', (prefs) => (prefs.values = { ...prefs.values, theme: 'dark' }), { theme: 'dark' }],
    ['values', (prefs) => (prefs.values = null), null],
    ['chosen', (prefs) => (prefs.chosen.size = 'L'), { size: 'L' }],
    ['labels', (prefs) => (prefs.labels.size = 'Größe'), { size: 'Größe' }],
    ['locale', (prefs) => (prefs.locale = 'de'), 'de'],
    ['tags', (prefs) => prefs.tags.push('c'), ['a', 'b', 'c']],
    ['coupon', (prefs) => delete prefs.coupon, undefined],
  ])('%s is kept once it is changed (%#)', async (name, change, expected) => {
    await using app = await start();
    await app.use(change);

    for (let request = 0; request < 2; request++) {
      expect(await app.use((prefs) => prefs[name])).toEqual({ result: expected });
    }
  });

  test('is not saved while it is unchanged, so a new setting reaches old sessions', async () => {
    const [store, visit] = [new MemoryStore(), browser()];
    await using before = await start({}, store, visit);
    await using after = await start({ locale: 'fr' }, store, visit);
    await before.use(() => {});

    const { result } = await after.use((prefs, session) => [prefs.locale, session.beanery.beans]);

    expect(result).toEqual(['fr', { prefs: { coupon: 'welcome' } }]);
  });

  test("stays saved in a process whose setting equals the user's choice", async () => {
    const [store, visit] = [new MemoryStore(), browser()];
    await using english = await start({}, store, visit);
    await using german = await start({ locale: 'de' }, store, visit);
    await english.use((prefs) => (prefs.locale = 'de'));
    await german.use(() => {});

    expect(await english.use((prefs) => prefs.locale)).toEqual({ result: 'de' });
  });

  test('goes back to the supplied value when the session is regenerated', async () => {
    await using app = await start();
    await app.use((prefs) => Object.assign(prefs, { locale: 'de', values: { theme: 'dark' } }) && null);

    await app.use((_, session) => new Promise((done) => session.regenerate(done)));

    const { result } = await app.use((prefs, session) => [prefs.locale, prefs.values, session.beanery.beans]);
    expect(result).toEqual(['en', { theme: 'light' }, { prefs: { coupon: 'welcome' } }]);
  });

  test.each([
    ['injected', {}],
    ['injected', new Prices()],
    ['absent', 'text'],
    ['prices', {}],
    ['prices', null],
    ['values', 'text'],
    ['onChange', null],
  ])('%s is refused when it is given %p, which no later request would get', async (name, replacement) => {
    await using app = await start();

    const { message } = await app.use((prefs) => void (prefs[name] = replacement));

    expect(message).toContain(`[unsavable-state] 'prefs' cannot be saved in the session: its field "${name}"`);
  });

  test('may be given a fallback when it is an optional dependency that is absent', async () => {
    await using app = await start();

    expect(await app.use((prefs) => (prefs.absent ??= new Prices()).of())).toEqual({ result: 2 });
  });

  test('gets its value from a stored session of version 1, but never loses a dependency to one', async () => {
    await using app = await start();
    const stored = { values: { theme: 'dark' }, chosen: { size: 'L' }, prices: { tea: 1 }, injected: 7, onChange: 1 };
    const ann = app.user();
    await ann(({ session }) => void (session.beanery = { version: 1, beans: { prefs: stored } }));

    const { result } = await ann(() => {
      const { values, chosen, prices, injected, onChange } = app.context.getBean(Prefs);
      return [values, chosen, prices.of(), injected.of(), typeof onChange];
    });

    expect(result).toEqual([{ theme: 'dark' }, { size: 'L' }, 2, 2, 'function']);
  });
});

test('a field whose default is on the prototype is restored', async () => {
  @SessionScope
  class Counter {
    declare count: number;
  }
  Counter.prototype.count = 0;
  await using app = await serve(Counter);
  const ann = app.user();
  const count = () => ++app.context.getBean(Counter).count;

  expect([await ann(count), await ann(count)]).toEqual([{ result: 1 }, { result: 2 }]);
});

describe.each([true, false])('with experimentalDecorators %s', (experimentalDecorators) => {
  const withTsc = (target: ts.ScriptTarget) => (source: string) =>
    ts.transpile(source, { target, experimentalDecorators });
  const withEsbuild = (minify: boolean) => (source: string) =>
    transformSync(`${source}\nexport {}`, {
      loader: 'ts',
      target: 'es2022',
      format: 'iife',
      minifyWhitespace: true,
      minify,
      tsconfigRaw: { compilerOptions: { target: 'es2022', experimentalDecorators } },
    }).code;

  describe.each([
    ['tsc for ES2022', withTsc(ts.ScriptTarget.ES2022)],
    ['tsc for ES2020', withTsc(ts.ScriptTarget.ES2020)],
    ['esbuild, as under tsx', withEsbuild(false)],
    ['esbuild, minified', withEsbuild(true)],
  ])('under %s', (compiler, compile) => {
    function cartWith(members: string): Class<any> {
      const names = { ...beanery, Transient, Prices, compiled: [] as Class[] };
      const source = `@SessionScope @Component('cart') class Cart { ${members} }\ncompiled.push(Cart);`;
      new Function(...Object.keys(names), compile(source))(...Object.values(names));
      return names.compiled[0];
    }

    test.each([
      '@Autowired(Prices) prices!: Prices; #n = 0; add() { return this.#n += 1; }',
      '@Autowired(Prices) accessor prices!: Prices; #n?: number; add() { return this.#n = (this.#n ?? 0) + 1; }',
      '@Autowired(Prices) prices!: Prices; accessor n = 0;',
    ])('state that is out of reach is refused: %s', async (members) => {
      const field = compiler.endsWith('minified') ? /out of reach/ : /"#?n" is out of reach/;

      await expect(serve([Prices, cartWith(members)])).rejects.toMatchObject({
        problems: [{ code: 'unsavable-state', message: expect.stringMatching(field) }],
      });
    });

    test('marked accessors, private methods and static private fields are accepted', async () => {
      const Cart = cartWith(`
        @Autowired(Prices) accessor prices!: Prices;
        @Transient accessor cache = new WeakMap();
        static #made = 0;
        total = 0;
        #add() { Cart.#made++; return this.total += this.prices.of(); }
        add() { return this.#add(); }`);
      await using app = await serve([Prices, Cart]);
      const ann = app.user();
      const add = () => app.context.getBean(Cart).add();

      expect([await ann(add), await ann(add)]).toEqual([{ result: 2 }, { result: 4 }]);
    });

    test('a changed @Value accessor is kept', async () => {
      const Cart = cartWith(`@Value('\${limit}', Number) accessor left = 0;`);
      await using app = await serve(Cart);
      const ann = app.user();
      const take = () => --app.context.getBean(Cart).left;

      expect([await ann(take), await ann(take)]).toEqual([{ result: 4 }, { result: 3 }]);
    });

    if (experimentalDecorators) return;
    test('marked #private fields are accepted, and a changed @Value is kept', async () => {
      const Cart = cartWith(`
        @Autowired(Prices) #prices!: Prices;
        @Transient #calls = 0;
        @Value('\${limit}', Number) #left = 0;
        take() { return [this.#left -= this.#prices.of(), this.#calls += 1]; }`);
      await using app = await serve([Prices, Cart]);
      const ann = app.user();
      const take = () => app.context.getBean(Cart).take();

      expect([await ann(take), await ann(take)]).toEqual([{ result: [3, 1] }, { result: [1, 1] }]);
    });
  });
});

describe('session beans of one default name', () => {
  const namesake = () =>
    class State {
      step = '';
    };
  function hintedBeans(...registrations: beanery.BeanRegistration<[]>[]) {
    const context = new Context({ strict: true });
    for (const registration of registrations) context.registerBean(namesake(), registration);
    context.refresh();
    return context.describe().hints.map(({ code, bean }) => `${code} ${bean}`);
  }
  const session = { scope: 'session' };

  test.each([
    [
      [session, session],
      ['state', 'state#2'],
    ],
    [[{}, session], ['state#2']],
    [
      [{ ...session, name: 'state' }, session, session],
      ['state#2', 'state#3'],
    ],
    [
      [
        { ...session, name: 'state' },
        { ...session, name: 'state#2' },
      ],
      [],
    ],
    [[{ ...session, name: 'checkout' }, session], []],
    [[{}, {}], []],
  ])('%j gets hints for %j', (registrations, beans) => {
    expect(hintedBeans(...registrations)).toEqual(beans.map((bean) => `session-namesakes ${bean}`));
  });
});
