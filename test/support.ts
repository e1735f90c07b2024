// What the tests of several packages share.
import { spawn, type SpawnOptions } from 'node:child_process';
import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';

export const HOST = '127.0.0.1';

/** Gives `describe`, or `describe.skip` with a notice if a program is missing. Nothing is skipped in CI. */
export function describeIfInstalled(isInstalled: boolean, program: string): (name: string, tests: () => void) => void {
  return (name, tests) => {
    if (isInstalled || process.env.BEANERY_TEST_EVERYTHING === '1') return describe(name, tests);
    process.stderr.write(`Skipped: ${name}. Install ${program}.\n`);
    describe.skip(name, tests);
  };
}

export async function freePort(): Promise<number> {
  const holder = createServer();
  await once(holder.listen(0, HOST), 'listening');
  const { port } = holder.address() as AddressInfo;
  await once(holder.close(), 'close');
  return port;
}

export async function until(condition: () => unknown): Promise<void> {
  const deadline = Date.now() + 60_000;
  while (!(await condition())) {
    if (Date.now() > deadline) throw new Error(`Still false: ${condition}`);
    await sleep(5);
  }
}

export function gate() {
  let open!: () => void;
  const opened = new Promise<void>((resolve) => (open = resolve));
  return { open, opened };
}

export function recordingLogger() {
  const lines: string[] = [];
  const record = (...parts: unknown[]) => void lines.push(parts.join(' '));
  return { lines, warn: record, error: record };
}

/** Resolves once the program has printed what `ready` matches. */
export async function launch(command: string, args: string[], ready: RegExp, options: SpawnOptions = {}) {
  const child = spawn(command, args, { ...options, stdio: ['ignore', 'pipe', 'pipe'] });
  const closed = once(child, 'close');
  const program = {
    /** Both streams, so far. */
    output: '',
    /** Sends a signal that does not end the program, such as `SIGSTOP`. */
    signal: (signal: NodeJS.Signals): void => void child.kill(signal),
    /** Gives the exit code, which is `null` if the signal itself ended the program. */
    async stop(signal: NodeJS.Signals): Promise<number | null> {
      child.kill(signal);
      return (await closed)[0];
    },
    async [Symbol.asyncDispose]() {
      await this.stop('SIGKILL');
    },
  };
  await new Promise((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (chunk) => ready.test((program.output += chunk)) && resolve(undefined));
    }
    closed.then(([code]) => reject(new Error(`${command} exited with ${code}:\n${program.output}`)), reject);
  });
  return program;
}
