import { Autowired, Bean, Component, lazy, Lazy, listOf, PostConstruct, PreDestroy, provider, Scope } from 'beanery';
import type { Class } from 'beanery';
import fc from 'fast-check';
import { compileAfter } from '../compile-threshold';
import { contextOf, failureOf, start, tick } from '../container/support';

afterEach(() => compileAfter(1));

const beanPlan = fc.record({
  scope: fc.constantFrom('singleton', 'prototype', 'prototype', 'request'),
  madeBy: fc.constantFrom('constructor', 'constructor', 'factory'),
  needs: fc.array(fc.record({ pick: fc.nat(), way: fc.constantFrom('argument', 'field', 'method', 'list') }), {
    maxLength: 4,
  }),
  isWrapped: fc.boolean(),
  hasInit: fc.boolean(),
  /** What goes wrong, and at which of the bean's creations. */
  mishap: fc.option(
    fc.record({
      at: fc.constantFrom('constructor', 'init', 'promise', 'new definition', 'new processor'),
      on: fc.integer({ min: 2, max: 6 }),
    }),
    { freq: 2 },
  ),
});
type BeanPlan = typeof beanPlan extends fc.Arbitrary<infer Plan> ? Plan : never;

/** Everything that can be seen of using the planned beans over and over. */
async function traceOf(plans: BeanPlan[]): Promise<string[]> {
  const trace: string[] = [];
  const idOf = (value: any): string => (Array.isArray(value) ? `[${value.map(idOf)}]` : value.id);
  const watcher = (id: string) => ({
    postProcessBeforeInitialization: (bean: unknown) => void trace.push(`${id} saw ${idOf(bean)}`),
  });
  const types: Class[] = [];
  class Config {}
  const sources: Class[] = [Config];

  for (const [index, { scope, madeBy, needs, hasInit, mishap }] of plans.entries()) {
    let count = 0;
    // A singleton would get a stand-in for a scoped bean, which has no id outside a scope.
    const candidates = types.filter((_, at) => scope === 'request' || plans[at].scope !== 'request');
    const wired =
      candidates.length === 0 ? [] : needs.map(({ pick, way }) => ({ way, key: candidates[pick % candidates.length] }));
    const isDue = (at: string): boolean => mishap?.at === at && mishap.on === count;
    class Planned {
      readonly id = `bean${index}#${++count}`;
      constructor(...args: unknown[]) {
        trace.push(`new ${this.id}${idOf(args)}`);
        if (isDue('constructor')) throw new Error('constructor failed');
        if (isDue('new definition')) context.registerBean(`extra${index}`, () => ({}));
        if (isDue('new processor')) context.getBeanFactory().addBeanPostProcessor(watcher(this.id));
      }
      init() {
        trace.push(`init ${this.id}${idOf(Object.values(this).slice(1))}`);
        if (isDue('init')) throw new Error('init failed');
        return isDue('promise') ? Promise.resolve() : undefined;
      }
      @PreDestroy end() {
        trace.push(`end ${this.id}`);
      }
    }
    if (hasInit)
      PostConstruct(Planned.prototype, 'init', Object.getOwnPropertyDescriptor(Planned.prototype, 'init') as any);
    for (const [at, { way, key }] of wired.entries()) {
      const [prototype, name] = [Planned.prototype as any, `point${at}`];
      if (way === 'field' || way === 'list') Autowired(way === 'list' ? listOf(key) : key)(prototype, name);
      if (way !== 'method') continue;
      prototype[name] = (bean: unknown) => void trace.push(`${name} ${idOf(bean)}`);
      Autowired({ inject: [key] })(prototype, name, Object.getOwnPropertyDescriptor(prototype, name) as any);
    }
    const [name, inject] = [`bean${index}`, wired.filter(({ way }) => way === 'argument').map(({ key }) => key)];
    if (madeBy === 'constructor') {
      for (const decorate of [Component({ name, inject }), Scope(scope)]) decorate(Planned as any);
      sources.push(Planned);
    } else {
      const method = { value: (...args: unknown[]) => new Planned(...args) };
      Object.defineProperty(Config.prototype, name, method);
      for (const decorate of [Bean({ type: Planned, inject }), Scope(scope)] as any[])
        decorate(Config.prototype, name, method);
    }
    types.push(Planned);
  }

  class Wrapper {
    postProcessAfterInitialization(bean: any, name: string) {
      return plans[Number(name.slice('bean'.length))]?.isWrapped ? { id: `wrapped ${bean.id}` } : undefined;
    }
  }
  const context = contextOf(plans[0].isWrapped ? [Wrapper, ...sources] : sources, { lazyInit: true });
  context.refresh();
  for (let round = 0; round < 6; round++) {
    const scope = context.openScope();
    for (const type of round % 2 === 0 ? types.toReversed() : types) {
      try {
        trace.push(`got ${idOf(scope.getBean(type))}`);
      } catch (error) {
        trace.push(`${error} because ${(error as Error).cause}`);
        await tick();
      }
    }
    await scope.close();
  }
  await context.close();
  return trace;
}

test('compiled code does just what the interpreter does, on random graphs with random mishaps', async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(beanPlan, { minLength: 1, maxLength: 6 }), async (plans) => {
      const traces: string[][] = [];
      for (const uses of [Infinity, 1]) {
        compileAfter(uses);
        traces.push(await traceOf(plans));
      }

      expect(traces[1]).toEqual(traces[0]);
    }),
    { seed: 8, numRuns: 150 },
  );
});

describe('once compiled', () => {
  test('names of beans, fields and methods stay text', () => {
    const name = '"]`${x}*/\n); throw new Error("ran"); //';
    class Dep {}
    @Component(name)
    @Scope('prototype')
    class Odd {
      @Autowired() [name]!: Dep;
      @PostConstruct [`${name}()`]() {
        Object.assign(this, { isReady: true });
      }
    }
    const context = start([Dep, Odd]);

    for (let use = 0; use < 3; use++) expect(context.getBean(Odd)).toEqual({ [name]: new Dep(), isReady: true });
  });

  test('a chain of 3,000 prototypes overflows nothing', () => {
    const chain: Class[] = [];
    for (let index = 0; index < 3000; index++) {
      class Link {
        constructor(readonly next?: Link) {}
      }
      Component({ name: `link${index}`, inject: chain.slice(-1) })(Link as any);
      chain.push(Link);
      Scope('prototype')(Link);
    }
    const context = start(chain);

    for (let use = 0; use < 3; use++) {
      let depth = 0;
      for (let link: any = context.getBean(chain[2999]); link; link = link.next) depth++;
      expect(depth).toBe(3000);
    }
  });

  test('a post-processor that is added later still sees every instance', () => {
    @Scope('prototype')
    class Job {}
    const context = start([Job]);
    for (let use = 0; use < 3; use++) context.getBean(Job);

    context.getBeanFactory().addBeanPostProcessor({ postProcessAfterInitialization: () => 'replaced' });

    expect([context.getBean(Job), context.getBean(Job), context.getBean(Job)]).toEqual(Array(3).fill('replaced'));
  });

  test('a provider and a lazy stand-in work as before, and stop with their context', async () => {
    @Lazy
    class Clock {
      now = 7;
    }
    @Scope('prototype')
    class Job {
      @Autowired(lazy(Clock)) clock!: Clock;
    }
    class Runner {
      @Autowired(provider(Job)) jobs!: { getObject(): Job };
    }
    const context = start([Clock, Job, Runner]);
    const { jobs } = context.getBean(Runner);
    for (let use = 0; use < 3; use++) expect(jobs.getObject().clock.now).toBe(7);

    await context.close();

    expect(failureOf(() => jobs.getObject()).problems[0].code).toBe('wrong-state');
  });
});
