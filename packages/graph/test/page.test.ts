import type { Page } from 'playwright-core';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  AnnotationConfigApplicationContext,
  Aspect,
  Autowired,
  Bean,
  Before,
  Component,
  Configuration,
  Environment,
  Import,
  Profile,
  registrar,
  Scope,
  Service,
  type Class,
} from 'beanery';
import { describeInBrowser, open } from './browser';
import { bean, chainOf, described, fault, large, ODD_NAMES, renderGraph } from './support';

@Component()
@Scope('prototype')
class Basket {}

@Service()
class Checkout {
  constructor(readonly basket: Basket) {}
  buy() {}
}

@Service()
class Storefront {
  constructor(readonly checkout: Checkout) {}
}

@Aspect()
class Audit {
  @Before('execution(* *.buy(..))') record() {}
}

@Component()
@Profile('test')
class FakeBank {}

async function openShop(): Promise<Page> {
  await using context = new AnnotationConfigApplicationContext(Basket, Checkout, Storefront, Audit, FakeBank);
  return await open(renderGraph(context.describe()));
}

const labelsOn = (page: Page, boxes = '.box') => page.locator(`${boxes} > title`).allTextContents();
const boxOf = async (page: Page, label: string) => page.locator('.box').nth((await labelsOn(page)).indexOf(label));
const click = async (page: Page, label: string) => (await boxOf(page, label)).click();
const boundsOf = async (page: Page, label: string) => (await (await boxOf(page, label)).boundingBox())!;
const colourOf = async (page: Page, label: string) =>
  (await boxOf(page, label)).locator('rect').last().getAttribute('stroke');
const rowsOf = (page: Page, name: string) =>
  page.getByRole('region', { name, exact: true }).locator('li').allInnerTexts();
const heading = (page: Page) => page.locator('#panel h2').textContent();

async function find(page: Page, query: string): Promise<void> {
  await page.getByRole('searchbox').fill(query);
  await page.keyboard.press('Enter');
}

describeInBrowser('the page of a running context', () => {
  test('a click shows the source, dependencies, dependents, advice and creation time', async () => {
    const page = await openShop();
    expect(await rowsOf(page, 'Slowest to create')).toHaveLength(3);
    await click(page, 'checkout');
    expect(await page.locator('dl').innerText()).toMatch(/page\.test\.ts:\d+[^]*created in\s+[\d.]+ ms/);
    expect(await rowsOf(page, 'Needs')).toEqual(['basket\nconstructor parameter 1']);
    expect(await rowsOf(page, 'Needed by')).toEqual(['storefront\nconstructor parameter 1']);
    expect(await rowsOf(page, 'Advised by')).toEqual(['audit\nrecord() before buy()']);

    await page.getByRole('link', { name: 'audit' }).click();
    expect(await rowsOf(page, 'Advises')).toEqual(['checkout\nrecord() before buy()']);
    await page.goBack();
    expect(await labelsOn(page, '.box.selected')).toEqual(['checkout']);
    await page.keyboard.press('Escape');
    expect(await heading(page)).toBe('4 beans');
  });

  test('scopes differ in colour and in words', async () => {
    const page = await openShop();
    expect(await colourOf(page, 'basket')).not.toBe(await colourOf(page, 'checkout'));
    expect(await (await boxOf(page, 'basket')).textContent()).toContain('prototype');
  });

  test('the whole key is in sight in a narrow window', async () => {
    const page = await openShop();
    await page.setViewportSize({ width: 800, height: 600 });
    const buttons = (await page.locator('footer button').first().boundingBox())!;
    const meanings = await page.locator('#key text').all();
    expect(meanings).toHaveLength(4);
    for (const meaning of meanings) {
      const { x, width } = (await meaning.boundingBox())!;
      expect(x + width).toBeLessThan(buttons.x);
    }
  });

  test('a drag pans and selects nothing, the wheel zooms, and Fit undoes both', async () => {
    const page = await openShop();
    const start = await boundsOf(page, 'checkout');
    await page.mouse.move(start.x + 20, start.y + 20);
    await page.mouse.down();
    await page.mouse.move(start.x + 120, start.y + 70, { steps: 4 });
    await page.mouse.up();
    expect(await boundsOf(page, 'checkout')).toMatchObject({
      x: expect.closeTo(start.x + 100, 0),
      y: expect.closeTo(start.y + 50, 0),
    });
    expect(await heading(page)).toBe('4 beans');

    const before = await page.locator('#scene').getAttribute('transform');
    await page.mouse.wheel(0, -300);
    await page.locator(`#scene:not([transform="${before}"])`).waitFor();
    expect((await boundsOf(page, 'checkout')).width).toBeGreaterThan(start.width * 1.2);
    await page.getByRole('button', { name: 'Fit' }).click();
    expect(await boundsOf(page, 'checkout')).toEqual(start);
  });

  test('a search dims the other beans, and finds skipped ones', async () => {
    const page = await openShop();
    await page.keyboard.press('/');
    await page.keyboard.type('BA');
    expect(await labelsOn(page, '.box:not(.unmatched)')).toContain('basket');
    expect(await rowsOf(page, 'Skipped')).toEqual([expect.stringMatching(/^fakeBank\n.*test/)]);
    await page.keyboard.type('SKET');
    expect(await labelsOn(page, '.box:not(.unmatched)')).toEqual(['basket']);
    await page.keyboard.press('Enter');
    expect(await heading(page)).toBe('basket');
  });
});

describeInBrowser('the page', () => {
  test('keeps every name as text, in the drawing, the panel and the address', async () => {
    const beans = ODD_NAMES.map((name) => bean(name, { scope: name, type: name, source: name, keys: [name] }));
    const problems = ODD_NAMES.map((name) => fault({ bean: name, message: name, fix: name, excerpt: name }));
    const page = await open(
      renderGraph(described(beans, chainOf(beans), problems), { title: `</title>${ODD_NAMES[0]}` }),
    );
    expect(await labelsOn(page)).toEqual(ODD_NAMES);
    for (const name of ODD_NAMES) {
      await find(page, name);
      await page.reload();
      expect([await heading(page), await page.locator('#panel pre').textContent()]).toEqual([name, name]);
    }
    expect([await page.title(), await page.locator('script, img').count()]).toEqual([`</title>${ODD_NAMES[0]}`, 2]);
  });

  test('shows the faults of an application that has no beans', async () => {
    const page = await open(renderGraph(described([], [], [fault({ location: 'application.yml:2' })])));
    expect(await rowsOf(page, 'Faults')).toEqual([expect.stringMatching(/It needs a Clock[^]*yml:2[^]*define one/)]);
  });

  test('opens on the focus, and survives a stale address', async () => {
    const page = await open(renderGraph(large(), { focus: 'bean7', depth: 2 }));
    expect((await labelsOn(page)).sort()).toEqual(['bean5', 'bean6', 'bean7', 'bean8', 'bean9', 'logger']);
    await page.goto(page.url().replace(/#.*/, '#folder=99.1&focus=gone&bean=gone'));
    expect(await labelsOn(page)).toHaveLength(20);
  });
});

describeInBrowser('the page of 2,000 beans', () => {
  test.each([
    ['in folders', undefined],
    ['in one folder', (index: number) => `src/b${index}.ts:1`],
    ['in one file', (index: number) => `C:\\app\\beans.xml:${index}`],
    ['without sources', () => undefined],
  ])('leads through red groups to a fault: %s', async (_, sourceOf) => {
    const page = await open(renderGraph(large(sourceOf)));
    expect((await boundsOf(page, (await labelsOn(page))[0])).height).toBeGreaterThan(25);
    for (let level = 0; level < 3 && (await heading(page)) !== 'bean1234'; level++) {
      expect((await labelsOn(page)).length).toBeLessThanOrEqual(50);
      await page.locator('.box:has(rect[stroke="#cf222e"])').click();
    }
    expect(await heading(page)).toBe('bean1234');
    expect(await rowsOf(page, 'Faults')).toHaveLength(1);
  });

  test("a bean from elsewhere does not put the application's folders into one box", async () => {
    const description = large();
    description.beans.push(bean('helper', { source: 'node_modules/library/index.js:1' }));
    expect(await labelsOn(await open(renderGraph(description)))).toEqual(expect.arrayContaining(['area0/', 'helper']));
  });

  test("a search goes to a bean's neighbourhood, which can be widened", async () => {
    const page = await open(renderGraph(large()));
    await find(page, 'bean70');
    expect((await labelsOn(page)).sort()).toEqual(['bean69', 'bean70', 'bean71', 'logger']);
    await page.getByRole('link', { name: 'Depth 3' }).click();
    expect(await labelsOn(page)).toHaveLength(8);
  });

  test('a bean that everything needs draws some of its dependents, faults first, and lists them all', async () => {
    const page = await open(renderGraph(large()));
    await find(page, 'logger');
    expect((await labelsOn(page)).slice(0, 2)).toEqual(['logger', 'bean1234']);
    expect(await page.getByRole('navigation').innerText()).toContain('1,950 more neighbours not drawn');
    expect(await page.locator('section[aria-label="Needed by"] li').count()).toBe(1999);
  });
});

function openUnstarted(...sources: Class[]): Promise<Page> {
  const context = new AnnotationConfigApplicationContext();
  context.register(...sources);
  return open(renderGraph(context.describe()));
}

describeInBrowser('the page of an application with modules', () => {
  const steps = registrar((registry) => {
    for (let index = 0; index < 30; index++) registry.registerBean(`step${index}`, () => ({}));
  });
  @Configuration({ exports: ['step0'] })
  @Import(steps)
  class Billing {}
  @Configuration({ exports: [] })
  @Import(steps)
  class Shipping {}

  test('has a box for each module, though their beans come from one file', async () => {
    const page = await openUnstarted(Billing, Shipping, Basket);
    expect((await labelsOn(page)).sort()).toEqual(['Billing', 'Shipping', 'basket']);
    await click(page, 'Shipping');
    expect(await labelsOn(page)).toEqual(expect.arrayContaining(['shipping', 'Shipping/step0', 'Shipping/step29']));
    expect(await labelsOn(page)).not.toContain('step1');
  });

  test('says which beans are private', async () => {
    const page = await openUnstarted(Billing, Shipping);
    await click(page, 'Billing');
    const captionOf = async (label: string) => (await boxOf(page, label)).textContent();
    expect(await captionOf('step1')).toContain('private to Billing');
    expect(await captionOf('step0')).toContain('Billing');
    expect(await captionOf('step0')).not.toContain('private');
  });
});

const panelText = (page: Page) => page.locator('#panel').innerText();
const RED = '.box:has(rect[stroke="#cf222e"])';

/** Whether every box is inside the frame. */
const isWhollyInSight = (page: Page) =>
  page.locator('#frame').evaluate((frame) => {
    const [outer, inner] = [frame, frame.firstElementChild!].map((each) => each.getBoundingClientRect());
    return (
      inner.left >= outer.left && inner.right <= outer.right && inner.top >= outer.top && inner.bottom <= outer.bottom
    );
  });

describeInBrowser('what the page says', () => {
  test('the critical path is listed with its times, and can be drawn alone', async () => {
    class Pool {}
    class Schema {}
    @Configuration()
    class Slow {
      @Bean(Pool) pool(): Promise<Pool> {
        return sleep(20, new Pool());
      }
      @Bean(Schema) schema(_pool: Pool): Promise<Schema> {
        return sleep(20, new Schema());
      }
    }
    await using context = await AnnotationConfigApplicationContext.create(Slow, Basket, Checkout);
    const page = await open(renderGraph(context.describe()));

    expect((await rowsOf(page, 'Critical path')).slice(-2)).toEqual(
      ['pool', 'schema'].map((name) => expect.stringMatching(`^${name}\n.* ms · ready after `)),
    );
    await page.getByRole('link', { name: 'Draw the path' }).click();
    expect(await labelsOn(page)).toEqual(context.describe().criticalPath);
    await click(page, 'pool');
    expect(await panelText(page)).toContain('on the critical path');
  });

  test('of a product whose class is unknown, a bean that nothing needs, and one that injects a built-in', async () => {
    @Configuration()
    class Products {
      constructor(readonly environment: Environment) {}
      @Bean() till(): object {
        return new Checkout(new Basket());
      }
    }
    const page = await openUnstarted(Products, Audit);

    await click(page, 'till');
    expect(await panelText(page)).toMatch(/No bean needs it[^]*only once it is made/);
    await click(page, 'products');
    expect(await panelText(page)).toMatch(/built-ins\s+Environment/);
    expect(await panelText(page)).not.toMatch(/No bean needs it|once it is made/);
  });

  test('overlapping cycles are marked whole, and a missing bean has a box', async () => {
    @Component()
    class Orders {
      constructor(@Autowired(() => Billing) _billing: unknown, @Autowired(() => Stock) _stock: unknown) {}
    }
    @Component()
    class Billing {
      constructor(_orders: Orders) {}
    }
    @Component()
    class Stock {
      constructor(_billing: Billing, _basket: Basket) {}
    }
    const page = await openUnstarted(Orders, Billing, Stock, Basket, Storefront);

    expect((await labelsOn(page, RED)).sort()).toEqual(['Checkout', 'billing', 'orders', 'stock', 'storefront']);
    expect(await page.locator('.arrow:has(path[stroke="#cf222e"])').count()).toBe(4);
    await click(page, 'Checkout');
    expect(await panelText(page)).toContain('No bean provides this.');
    expect(await rowsOf(page, 'Needed by')).toEqual(['storefront\nconstructor parameter 1']);
  });
});

describeInBrowser('finding the way', () => {
  test.each<[string, Parameters<typeof large>[0], string[]]>([
    ['a folder', undefined, ['area3/', 'part2/']],
    ['a part of a file', (index) => `src/beans.xml:${index}`, ['bean100 – bean149']],
  ])('a link to %s survives a new folder, and its boxes can be read', async (_, sourceOf, labels) => {
    const page = await open(renderGraph(large(sourceOf)));
    for (const label of labels) await click(page, label);
    const shown = await labelsOn(page);
    expect((await boundsOf(page, shown[0])).height).toBeGreaterThan(30);
    expect(await isWhollyInSight(page)).toBe(true);

    const grown = large(sourceOf);
    grown.beans.unshift(...['x', 'y'].map((name) => bean(name, { source: `src/aaa/${name}.ts:1` })));
    const later = await open(renderGraph(grown));
    await later.goto(later.url() + new URL(page.url()).hash);
    expect(await labelsOn(later)).toEqual(shown);
  });

  test('a small application keeps its arrows, though it is somewhat wider than the window', async () => {
    const beans = Array.from({ length: 6 }, (_, layer) => bean(`aServiceOfLayerNumber${layer}`));
    const page = await open(renderGraph(described(beans, chainOf(beans))));
    expect([await page.locator('.arrow').count(), await page.locator('.arrow.faint').count()]).toEqual([5, 0]);
    expect(await isWhollyInSight(page)).toBe(true);
  });

  test('Back returns to a search, and Escape to the overview from every view', async () => {
    const page = await open(renderGraph(large()));
    const overview = await labelsOn(page);
    await find(page, 'bean70');
    await page.goBack();
    expect([await page.getByRole('searchbox').inputValue(), await heading(page)]).toEqual(['bean70', '11 matches']);

    await page.goForward();
    await page.keyboard.press('Escape');
    expect([await heading(page), await labelsOn(page)]).toEqual(['2,000 beans', overview]);

    for (const label of ['area0/', 'part0/', 'bean3']) await click(page, label);
    await page.keyboard.press('Escape');
    expect([await heading(page), await labelsOn(page)]).toEqual(['2,000 beans', overview]);
  });

  test('the keyboard alone reaches a bean, its neighbours and the boxes', async () => {
    const page = await open(renderGraph(large()));
    const press = async (...keys: string[]) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    await press('/', ...'bean70', 'ArrowDown', 'ArrowDown', 'Enter');
    expect(await heading(page)).toBe('bean700');
    await press('ArrowDown', 'Enter');
    expect(await heading(page)).toBe('bean701');
    await press('d', 'ArrowLeft', 'Enter');
    expect(await heading(page)).toBe('bean700');
    await press('Escape', 'd', 'Enter', 'Enter', 'ArrowRight', 'Enter', 'f');
    expect(await page.getByRole('navigation').innerText()).toContain('around bean1');
  });

  test('Enter accepts text that an input method is composing', async () => {
    const page = await openShop();
    await page.keyboard.press('/');
    const input = await page.context().newCDPSession(page);
    await input.send('Input.imeSetComposition', { text: 'bask', selectionStart: 4, selectionEnd: 4 });
    await input.send('Input.dispatchKeyEvent', { type: 'rawKeyDown', key: 'Enter', windowsVirtualKeyCode: 229 });
    expect([await page.getByRole('searchbox').inputValue(), await heading(page)]).toEqual(['bask', '1 match']);
  });

  test('the drawing fits a resized window, and follows a dark theme', async () => {
    const page = await open(renderGraph(large()));
    const before = await page.locator('#scene').getAttribute('transform');
    await page.setViewportSize({ width: 900, height: 500 });
    await page.locator(`#scene:not([transform="${before}"])`).waitFor();
    expect(await isWhollyInSight(page)).toBe(true);

    const lightnessOf = async (selector: string, property: string) => {
      const colour = await page
        .locator(selector)
        .first()
        .evaluate(
          (each, name) => each.ownerDocument.defaultView!.getComputedStyle(each).getPropertyValue(name),
          property,
        );
      return Number(/\d+/.exec(colour)![0]);
    };
    await page.emulateMedia({ colorScheme: 'dark' });
    expect(await lightnessOf('main', 'background-color')).toBeLessThan(50);
    expect(await lightnessOf('.box text', 'fill')).toBeGreaterThan(200);
  });
});
