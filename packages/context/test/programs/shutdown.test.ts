import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { compiledCommonJs, project, run } from '../scan/programs';

function programWith(main: string, ending = ''): string {
  return project(compiledCommonJs, {
    'src/main.ts': `
      import { createServer } from 'node:net';
      import { AnnotationConfigApplicationContext as Context, PostConstruct, PreDestroy } from 'beanery';
      class Listener {
        server = createServer();
        @PostConstruct open() { return new Promise((resolve) => this.server.listen(0, '127.0.0.1', resolve)); }
        @PreDestroy async end() {
          console.log('ending');
          ${ending};
          await new Promise((resolve) => this.server.close(resolve));
          console.log('ended');
        }
      }
      (async () => { ${main} })();`,
  });
}

const HOOKED = `(await Context.create(Listener)).registerShutdownHook(); console.log('ready');`;

/** Sends each signal when the program prints the line that it is listed under. */
async function outcomeOf(folder: string, signals: Record<string, NodeJS.Signals>) {
  const child = spawn(process.execPath, ['dist/main.js'], { cwd: folder });
  const exit = once(child, 'close');
  const lines: string[] = [];
  let errors = '';
  child.stderr.on('data', (chunk) => (errors += chunk));
  for await (const line of createInterface(child.stdout)) {
    lines.push(line);
    if (line in signals) child.kill(signals[line]);
  }
  const [code] = await exit;
  return { code, lines, errors };
}

test.each([
  ['SIGINT', 130],
  ['SIGTERM', 143],
] as const)('%s closes the context, and the process exits with %i', async (signal, code) => {
  const outcome = await outcomeOf(programWith(HOOKED), { ready: signal });

  expect(outcome).toEqual({ code, lines: ['ready', 'ending', 'ended'], errors: '' });
});

test('a second signal ends a shutdown that hangs', async () => {
  const outcome = await outcomeOf(programWith(HOOKED, 'await new Promise(() => {})'), {
    ready: 'SIGTERM',
    ending: 'SIGINT',
  });

  expect(outcome).toMatchObject({ code: 130, lines: ['ready', 'ending'] });
});

test.each([
  ['at once is taken for the first, which npm has forwarded', 0, ['ready', 'ending', 'ended']],
  ['later ends the shutdown', 1100, ['ready', 'ending']],
])('the same signal again %s', async (_title, delay, lines) => {
  const again = `await new Promise((resolve) => {
    process.once('SIGINT', resolve);
    setTimeout(() => process.kill(process.pid, 'SIGINT'), ${delay});
  })`;

  expect(await outcomeOf(programWith(HOOKED, again), { ready: 'SIGINT' })).toMatchObject({ code: 130, lines });
});

test('a destroy hook that fails is reported, and the process still exits', async () => {
  const outcome = await outcomeOf(programWith(HOOKED, `throw new Error('stuck')`), { ready: 'SIGTERM' });

  expect(outcome).toMatchObject({ code: 143, errors: expect.stringContaining('stuck') });
});

test('close() removes the listeners', () => {
  const folder = programWith(`
    const context = await Context.create(Listener);
    const count = () => console.log(process.listenerCount('SIGINT') + process.listenerCount('SIGTERM'));
    context.registerShutdownHook();
    context.registerShutdownHook();
    count();
    await context.close();
    count();`);

  expect(run(compiledCommonJs, folder)).toEqual(['2', 'ending', 'ended', '0']);
});

test.each([
  [
    'a failed start',
    `class Broken { constructor() { throw new Error(); } }
     await Context.create(Listener, Broken).catch(() => {});`,
  ],
  [
    'a close during the start',
    `const context = new Context();
     context.register(Listener);
     await Promise.allSettled([context.refreshAsync(), context.close()]);`,
  ],
])('after %s the process ends by itself', (_, main) => {
  expect(run(compiledCommonJs, programWith(main))).toEqual(['ending', 'ended']);
});

test('no AsyncLocalStorage slows the process until a scope is run', () => {
  const folder = programWith(`
    const { executionAsyncId } = require('node:async_hooks');
    // A promise gets an id of its own only while some storage or hook is at work.
    const report = async () => { await null; await null; console.log(executionAsyncId() !== 0); };
    class Slow { @PostConstruct async init() { await null; } }
    const context = await Context.create(Slow);
    await context.openScope().close();
    await report();
    await context.runInScope(report);`);

  expect(run(compiledCommonJs, folder)).toEqual(['false', 'true']);
});
