import {
  ApplicationContext,
  Autowired,
  Bean,
  Configuration,
  ContextClosedEvent,
  EventListener,
  Lazy,
  PostConstruct,
  PreDestroy,
  Scope,
  type Class,
} from 'beanery';
import { codesOf, contextOf, gate, rejectionOf, start, tick } from './support';

let trace: string[];
beforeEach(() => void (trace = []));

class Pool {
  @PreDestroy end() {
    trace.push('pool ended');
  }
}

class Worker {
  #isRunning = false;
  constructor(readonly name = 'worker') {}
  async start() {
    await tick();
    this.#isRunning = true;
    trace.push(`${this.name} started`);
  }
  async stop() {
    await tick();
    this.#isRunning = false;
    trace.push(`${this.name} stopped`);
  }
  isRunning() {
    return this.#isRunning;
  }
}

describe('close() does not wait for the callback that awaits it', () => {
  class Quitter {
    @Autowired(ApplicationContext) context!: ApplicationContext;
    @Autowired(Pool) pool!: Pool;
    async quit() {
      await tick();
      await this.context.close();
      trace.push('callback ended');
    }
  }
  class OnInit extends Quitter {
    @PostConstruct async init() {
      await this.quit();
    }
  }
  class OnceAllExist extends Quitter {
    afterSingletonsInstantiated = () => this.quit();
  }
  class OnStart extends Quitter {
    start = () => this.quit();
    stop() {}
    isRunning = () => false;
    getPhase = () => 0;
  }
  class OnStop extends OnStart {
    override start = async () => {};
    override stop = () => this.quit();
    override isRunning = () => true;
  }
  class OnClosed extends Quitter {
    @EventListener(ContextClosedEvent) closed() {
      return this.quit();
    }
  }
  class OnDestroy extends Quitter {
    @PreDestroy end() {
      return this.quit();
    }
  }

  test.each<Class>([OnInit, OnceAllExist, OnStart])('%p, during the refresh', async (type) => {
    const failure = await rejectionOf(contextOf([type, Pool]).refreshAsync());

    expect(failure.problems[0].code).toBe('wrong-state');
    expect(trace).toEqual(['callback ended', 'pool ended']);
  });

  test.each<Class>([OnStop, OnClosed, OnDestroy])('%p, during the shutdown', async (type) => {
    await start([type, Pool]).close();

    expect(trace).toEqual(['callback ended', 'pool ended']);
  });

  test('a timer that an init method has set still waits for the whole shutdown', async () => {
    const [due, done] = [gate(), gate()];
    class Timer extends Quitter {
      @PostConstruct async init() {
        void due.then(() => this.quit()).then(() => done.open());
      }
      @PreDestroy end() {
        return tick();
      }
    }
    await contextOf([Timer, Pool]).refreshAsync();

    due.open();
    await done;

    expect(trace).toEqual(['pool ended', 'callback ended']);
  });
});

describe('calls that overlap take turns', () => {
  test.each([
    [['start', 'start'], ['worker started']],
    [
      ['start', 'stop'],
      ['worker started', 'worker stopped'],
    ],
    [
      ['start', 'close'],
      ['worker started', 'worker stopped', 'pool ended'],
    ],
    [
      ['start', 'stop', 'close'],
      ['worker started', 'worker stopped', 'pool ended'],
    ],
  ] as const)('%j', async (calls, expected) => {
    const context = start([Worker, Pool]);

    await Promise.all(calls.map((call) => context[call]()));

    expect(trace).toEqual(expected);
  });

  test('but a start that never ends holds the shutdown up only as long as a phase may', async () => {
    class Stuck extends Worker {
      override start = () => gate();
    }
    const context = start([Stuck, Pool], { properties: { 'beanery.lifecycle.timeout-per-shutdown-phase': '10ms' } });

    void context.start();
    await context.close();

    expect(trace).toEqual(['pool ended']);
    expect(context.warnings).toEqual([expect.stringContaining('[stop-timeout]')]);
  });
});

test('a bean starts after, and stops before, one whose @Bean method it has called', async () => {
  @Configuration
  class Config {
    @Bean server() {
      this.broker();
      return new Worker('server');
    }
    @Bean broker() {
      return new Worker('broker');
    }
  }
  const context = start([Config]);

  await context.start();
  await context.close();

  expect(trace).toEqual(['broker started', 'server started', 'server stopped', 'broker stopped']);
});

describe('@Bean methods that call each other are a cycle', () => {
  test.each(['singleton', 'request', 'prototype'])('async ones, in the %s scope', async (scope) => {
    @Lazy
    @Configuration
    class Config {
      @Bean @Scope(scope) async hen(): Promise<object> {
        await tick();
        return { egg: await this.egg() };
      }
      @Bean @Scope(scope) async egg(): Promise<object> {
        await tick();
        return { hen: await this.hen() };
      }
    }

    const failure = await rejectionOf(start([Config]).runInScope((beans) => beans.getBeanAsync('hen')));

    expect(failure.problems[0].code).toBe('cycle');
  });

  test('prototypes, unless their arguments end it', () => {
    @Configuration
    class Config {
      @Bean @Scope('prototype') endless(): object {
        return { next: this.endless() };
      }
      @Bean @Scope('prototype') chain(length: number): { length: number } {
        return { length: length === 0 ? 0 : this.chain(length - 1).length + 1 };
      }
    }
    const context = start([Config]);

    expect(codesOf(() => context.getBean('endless'))).toEqual(['cycle']);
    expect(context.getBean('chain', { args: [200] })).toEqual({ length: 200 });
  });
});
