import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { closeAsBean, contextOf } from './support';

const NO_THREAD = -1;

async function idleWorker(): Promise<Worker> {
  const worker = new Worker('setInterval(() => {}, 1000)', { eval: true });
  await once(worker, 'online');
  return worker;
}

test("with destroyMethod: 'terminate', a worker has ended when close() resolves, and may have ended before", async () => {
  const worker = await idleWorker();

  expect(await closeAsBean(worker, 'terminate')).toEqual([]);
  expect(worker.threadId).toBe(NO_THREAD);
  expect(await closeAsBean(worker, 'terminate')).toEqual([]);
});

test('with no destroy method, a worker is ended where Node can dispose of it, and gets a hint elsewhere', async () => {
  const worker = await idleWorker();
  const context = await contextOf(worker);
  const fixes = context.describe().hints?.map(({ fix }) => fix);

  await context.close();
  const hasEnded = worker.threadId === NO_THREAD;
  await worker.terminate();

  expect({ hasEnded, fixes }).toEqual(
    Symbol.asyncDispose in worker
      ? { hasEnded: true, fixes: [] }
      : { hasEnded: false, fixes: [expect.stringContaining("destroyMethod: 'terminate'")] },
  );
});
