import {
  After,
  AfterReturning,
  AfterThrowing,
  Around,
  Aspect,
  Before,
  Order,
  type Class,
  type JoinPoint,
  type ProceedingJoinPoint,
} from 'beanery';
import { inMode, MODES, start } from './support';
import table from './tables/traces.json';

const RUN = 'execution(* run())';
let log: string[];

class FixtureError extends Error {}

class Subject {
  fails = false;
  run(): string {
    log.push('target');
    if (this.fails) throw new FixtureError();
    return 'result';
  }
  indirect(): void {
    log.push('indirect');
    this.run();
  }
}

/** The aspect that a scenario calls `name`: its kind, its order, and for a name ending in "!", that it throws. */
function aspectNamed(name: string): Class {
  const [, kind, order] = /^([a-zA-Z]+)(\d*)/.exec(name)!;
  class Named {
    around(call: ProceedingJoinPoint): unknown {
      log.push(`${name}.enter`);
      try {
        const result = call.proceed();
        log.push(`${name}.return`);
        return result;
      } catch (error) {
        log.push(`${name}.throw`);
        throw error;
      }
    }
    note(_: JoinPoint, result?: unknown): void {
      log.push(kind === 'afterReturning' ? `${name} ${result}` : name.replace('!', ' throws'));
      if (name.endsWith('!')) throw new FixtureError();
    }
  }
  const simple = { before: Before, after: After, afterReturning: AfterReturning, afterThrowing: AfterThrowing }[kind];
  const method = simple ? 'note' : 'around';
  (simple ?? Around)(RUN)(Named.prototype, method, Object.getOwnPropertyDescriptor(Named.prototype, method)!);
  if (order) Order(Number(order))(Named);
  Aspect(name)(Named);
  return Named;
}

const callRun = (fails: boolean) => (subject: Subject) => {
  subject.fails = fails;
  try {
    log.push(`caller got ${subject.run()}`);
  } catch (error) {
    log.push(`caller caught ${(error as Error).constructor.name}`);
  }
};

const AROUND = 'unordered around2 around1';
const KINDS = 'after6 afterThrowing5 afterReturning4 after3 before2 before1';
const SCENARIOS: Record<string, [aspects: string, action: (subject: Subject) => void]> = {
  'aspects-around-success': [AROUND, callRun(false)],
  'aspects-around-failure': [AROUND, callRun(true)],
  'aspects-kinds-success': [KINDS, callRun(false)],
  'aspects-kinds-failure': [KINDS, callRun(true)],
  'aspects-before-throws': ['around1 after3 before4! afterThrowing5 after6', callRun(false)],
  'aspects-self-invocation': ['around1', (subject) => subject.indirect()],
};

describe.each(MODES)("Spring's traces, in the mode %s", (mode) => {
  test.each(table.cases.filter(({ id }) => id.startsWith('aspects-')))('$id', async ({ id, expected, departs }) => {
    const [aspects, action] = SCENARIOS[id];
    log = [];

    const context = start(inMode(mode), Subject, ...aspects.split(' ').map(aspectNamed));
    log.push('-- refreshed');
    action(context.getBean(Subject));
    log.push('-- close');
    await context.close();

    // The one departure: a woven bean's call on `this` is advised too.
    const woven = expected.flatMap((line) => (line === 'target' ? ['around1.enter', line, 'around1.return'] : line));
    expect(log).toEqual(departs && mode === 'weave' ? woven : expected);
  });
});
