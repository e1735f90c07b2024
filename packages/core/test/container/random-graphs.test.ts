import { Autowired, Component, lazy, Lazy, PostConstruct, PreDestroy, Scope, type Class } from 'beanery';
import fc from 'fast-check';
import { contextOf, tick } from './support';

const beanPlan = fc.record({
  scope: fc.constantFrom('singleton', 'singleton', 'singleton', 'prototype', 'request'),
  isLazy: fc.boolean(),
  /** How many turns of the event loop its init and its destroy method take. */
  delays: fc.tuple(fc.nat(2), fc.nat(1)),
  needs: fc.array(fc.record({ pick: fc.nat(), way: fc.constantFrom('argument', 'field', 'field', 'field', 'lazy') }), {
    maxLength: 3,
  }),
});
const graphPlan = fc.record({
  beans: fc.array(beanPlan, { minLength: 2, maxLength: 8 }),
  concurrentStart: fc.constantFrom<boolean | number>(false, true, true, 2),
  failure: fc.option(fc.record({ pick: fc.nat(), in: fc.constantFrom('constructor', 'init', 'destroy') })),
});
type GraphPlan = typeof graphPlan extends fc.Arbitrary<infer Plan> ? Plan : never;

/** When each step of one instance's life began or ended, on a clock that they all share. */
interface Life {
  readonly index: number;
  initBegan?: number;
  initEnded?: number;
  readonly destroyBegan: number[];
  destroyEnded?: number;
}

function after(turns: number, action: () => void): unknown {
  return turns === 0 ? action() : tick().then(() => after(turns - 1, action));
}

function classesOf({ beans, failure }: GraphPlan, lives: Life[]): Class[] {
  let clock = 0;
  const types: Class[] = beans.map(({ scope, isLazy, delays, needs }, index) => {
    const failIn = (step: string): void => {
      if (failure?.in === step && failure.pick % beans.length === index) throw new Error('injected');
    };
    @Scope(scope)
    @Lazy(isLazy)
    class Planned {
      readonly life: Life = { index, destroyBegan: [] };
      constructor() {
        failIn('constructor');
        lives.push(this.life);
      }
      @PostConstruct init() {
        this.life.initBegan = ++clock;
        return after(delays[0], () => {
          failIn('init');
          this.life.initEnded = ++clock;
        });
      }
      @PreDestroy destroy() {
        this.life.destroyBegan.push(++clock);
        return after(delays[1], () => {
          this.life.destroyEnded = ++clock;
          failIn('destroy');
        });
      }
    }
    const inject = [];
    for (const [at, { pick, way }] of needs.entries()) {
      const key = (): Class => types[pick % beans.length];
      if (way === 'field') Autowired(key)(Planned.prototype as any, `field${at}`);
      else inject.push(way === 'lazy' ? lazy(key) : key);
    }
    Component({ name: `bean${index}`, inject })(Planned as any);
    return Planned;
  });
  return types;
}

/** The beans that `from` is given finished, or stands in a cycle with. */
function reach({ beans }: GraphPlan, from: number, followsStandIns: boolean): Set<number> {
  const next = (index: number): number[] =>
    beans[index].needs
      .filter(({ pick, way }) => {
        const isStandIn = beans[pick % beans.length].scope === 'request' && beans[index].scope !== 'request';
        return followsStandIns || (way !== 'lazy' && !isStandIn);
      })
      .map(({ pick }) => pick % beans.length);
  const reached = new Set(next(from));
  for (const index of reached) for (const further of next(index)) reached.add(further);
  return reached;
}

test('in any graph, each singleton lives once, inside the lives of its dependencies, and nothing hangs', async () => {
  const outcomes = { refused: 0, failed: 0, started: 0 };
  const property = fc.asyncProperty(graphPlan, async (plan) => {
    const lives: Life[] = [];
    const types = classesOf(plan, lives);
    const context = contextOf(types, { concurrentStart: plan.concurrentStart });
    const problems = context.validate();
    const [refresh] = await Promise.allSettled([context.refreshAsync()]);
    outcomes[problems.length > 0 ? 'refused' : refresh.status === 'rejected' ? 'failed' : 'started']++;
    if (problems.length > 0) {
      expect([...new Set(problems.map(({ code }) => code))]).toEqual(['cycle']);
      return void expect(lives).toEqual([]);
    }
    const request = () =>
      context.runInScope((scope) => Promise.allSettled(types.map((type) => scope.getBeanAsync(type))));
    const requests = refresh.status === 'fulfilled' ? await Promise.allSettled([request(), request()]) : [];
    const results = [
      refresh,
      ...requests,
      ...requests.flatMap((each) => (each.status === 'fulfilled' ? each.value : [])),
    ];
    results.push(...(await Promise.allSettled([context.close()])));

    for (const result of results)
      if (result.status === 'rejected') expect(String(result.reason)).toContain('"injected"');
    for (const { index, initEnded, destroyBegan } of lives) {
      expect(destroyBegan).toHaveLength(initEnded !== undefined && plan.beans[index].scope !== 'prototype' ? 1 : 0);
    }
    // A lazy bean that failed, and those that held it, are made anew by the next lookup.
    if (requests.length > 0 && plan.failure !== null && plan.failure.in !== 'destroy') return;

    const failedIndex = (plan.failure?.pick ?? NaN) % types.length;
    const singletons = lives.filter(({ index }) => plan.beans[index].scope === 'singleton');
    expect(new Set(singletons.map(({ index }) => index)).size).toBe(singletons.length);
    for (const user of lives) {
      for (const used of singletons) {
        const needs = (from: Life, to: Life, atAll: boolean) => reach(plan, from.index, atAll).has(to.index);
        const isDirect = plan.beans[user.index].needs.some(
          ({ pick, way }) => way !== 'lazy' && pick % types.length === used.index,
        );
        if (isDirect && !needs(used, user, false) && user.initBegan)
          expect(used.initEnded).toBeLessThan(user.initBegan);
        // A bean that holds the failed one is destroyed at once, and no stand-in has ever reached it.
        const isSpoiled = refresh.status === 'rejected' && reach(plan, used.index, false).has(failedIndex);
        if (needs(user, used, !isSpoiled) && !needs(used, user, true) && user.destroyEnded && used.destroyEnded) {
          expect(user.destroyEnded).toBeLessThan(used.destroyBegan[0]);
        }
      }
    }
  });

  await fc.assert(property, { seed: 3, numRuns: 800, timeout: 30_000 });

  expect(Math.min(...Object.values(outcomes))).toBeGreaterThan(30);
});

test('in any graph, a close() during the start leaves nothing open and makes nothing twice', async () => {
  let interrupted = 0;
  const property = fc.asyncProperty(graphPlan, fc.nat(4), async (plan, turns) => {
    const lives: Life[] = [];
    const context = contextOf(classesOf(plan, lives), { concurrentStart: plan.concurrentStart });
    const refresh = context
      .refreshAsync()
      .catch((error) => void (interrupted += Number(error.problems[0].code === 'wrong-state')));

    await Promise.allSettled([after(turns, () => context.close())]);
    const atClose = structuredClone(lives);
    await refresh;
    await tick();

    expect(JSON.stringify(lives)).toBe(JSON.stringify(atClose));
    const singletons = lives.filter(({ index }) => plan.beans[index].scope === 'singleton');
    expect(new Set(singletons.map(({ index }) => index)).size).toBe(singletons.length);
    for (const { initEnded, destroyBegan, destroyEnded } of singletons) {
      expect(destroyBegan).toHaveLength(initEnded === undefined ? 0 : 1);
      expect(destroyEnded !== undefined).toBe(initEnded !== undefined);
    }
  });

  await fc.assert(property, { seed: 4, numRuns: 600, timeout: 30_000 });

  expect(interrupted).toBeGreaterThan(30);
});
