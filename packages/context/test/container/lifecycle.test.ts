import { Autowired, Component, PreDestroy, type Class } from 'beanery';
import { codesOf, contextOf, rejectionOf, start, startAsync, tick } from '../../../core/test/container/support';

let trace: string[];
beforeEach(() => void (trace = []));

class Worker {
  #isRunning = false;
  name = '';
  setBeanName(name: string) {
    this.name = name;
  }
  async start() {
    await tick();
    this.#isRunning = true;
    trace.push(`${this.name} started`);
  }
  async stop() {
    trace.push(`${this.name} stopping`);
    await tick();
    this.#isRunning = false;
    trace.push(`${this.name} stopped`);
  }
  isRunning() {
    return this.#isRunning;
  }
}

function inPhase(name: string, phase: number, changes: Partial<Worker> = {}): Class {
  @Component(name)
  class Phased extends Worker {
    getPhase() {
      return phase;
    }
  }
  Object.assign(Phased.prototype, changes);
  return Phased;
}

class Pool {
  @PreDestroy end() {
    trace.push('pool ended');
  }
}

test('phases start one after the other; a phase stops side by side, and before any bean is destroyed', async () => {
  const context = await startAsync([inPhase('http', 2), inPhase('grpc', 2), inPhase('queue', 1), Pool]);
  expect(trace.splice(0)).toEqual(['queue started', 'http started', 'grpc started']);

  await context.close();

  expect(trace).toEqual([
    ...['http stopping', 'grpc stopping', 'http stopped', 'grpc stopped'],
    ...['queue stopping', 'queue stopped', 'pool ended'],
  ]);
});

test('within a phase, a bean has stopped before the one that it uses begins to', async () => {
  const Queue = inPhase('queue', 0);
  class Consumer extends (inPhase('', 0) as typeof Worker) {
    @Autowired(Queue) queue: unknown;
  }

  await (await startAsync([Queue, Consumer])).close();

  expect(trace.slice(2)).toEqual(['consumer stopping', 'consumer stopped', 'queue stopping', 'queue stopped']);
});

test('a plain Lifecycle bean waits for start(), and can be stopped and started again', async () => {
  const context = start([Worker]);
  expect(trace).toEqual([]);

  for (const call of ['start', 'start', 'stop', 'stop', 'start', 'close'] as const) await context[call]();

  const once = ['worker started', 'worker stopping', 'worker stopped'];
  expect(trace).toEqual([...once, ...once]);
});

test('refresh() refuses an async start before it creates anything', () => {
  expect(codesOf(() => start([inPhase('http', 0)]))).toEqual(['needs-waiting']);
});

test('a failed start stops what had started, and destroys the rest', async () => {
  const failing = inPhase('http', 2, { start: () => Promise.reject(new RangeError('port in use')) });

  const { problems, cause } = await rejectionOf(startAsync([Pool, inPhase('queue', 1), failing]));

  expect(problems).toMatchObject([{ code: 'lifecycle-failed', message: expect.stringContaining("'http'") }]);
  expect(cause).toBeInstanceOf(RangeError);
  expect(trace).toEqual(['queue started', 'queue stopping', 'queue stopped', 'pool ended']);
});

test('a bean that never stops is named once its phase has timed out, and the shutdown goes on', async () => {
  const hanging = inPhase('http', 2, { stop: () => new Promise(() => {}) });
  const properties = { 'beanery.lifecycle.timeout-per-shutdown-phase': '20ms' };
  const context = await startAsync([Pool, inPhase('queue', 1, { stop: async () => {} }), hanging], { properties });

  await context.close();

  expect(context.warnings).toEqual([expect.stringMatching(/'http'.*20 ms/)]);
  expect(trace.at(-1)).toBe('pool ended');
});

test('a stop that fails does not keep the others from stopping', async () => {
  const failing = inPhase('http', 2, { stop: () => Promise.reject(new RangeError('stuck')) });
  const context = await startAsync([Pool, inPhase('queue', 1), failing]);

  expect((await rejectionOf(context.close())).message).toContain(`'http': its method stop() threw "stuck"`);
  expect(trace.slice(2)).toEqual(['queue stopping', 'queue stopped', 'pool ended']);
});

test('closing while a phase is starting stops it, and starts no later one', async () => {
  const context = contextOf([inPhase('queue', 1), inPhase('http', 2), Pool]);
  const refresh = rejectionOf(context.refreshAsync());

  await Promise.all([context.close(), refresh]);

  expect(trace).toEqual(['queue started', 'queue stopping', 'queue stopped', 'pool ended']);
});
