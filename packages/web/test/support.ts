import { spawn, type SpawnOptions } from 'node:child_process';
import { once } from 'node:events';
import { Agent, createServer, request, type IncomingMessage, type RequestOptions, type Server } from 'node:http';
import { connect, type AddressInfo, type Socket } from 'node:net';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';

export const HOST = '127.0.0.1';

export interface Reply {
  status: number;
  headers: IncomingMessage['headers'];
  body: string;
}

export type Sending = RequestOptions & { body?: string };

export async function send(port: number, path: string, { body, ...options }: Sending = {}): Promise<Reply> {
  const method = body === undefined ? 'GET' : 'POST';
  const outgoing = request({ host: HOST, port, path, method, agent: false, ...options }).end(body);
  const [response] = (await once(outgoing, 'response')) as [IncomingMessage];
  return { status: response.statusCode!, headers: response.headers, body: await text(response) };
}

/** A client that keeps its cookie. */
export function browser() {
  let cookie = '';
  return async (port: number, path: string) => {
    const reply = await send(port, path, { headers: { cookie } });
    cookie = reply.headers['set-cookie']?.[0].split(';')[0] ?? cookie;
    return reply;
  };
}

export function keepAliveAgent(maxSockets: number): Agent & Disposable {
  const agent = new Agent({ keepAlive: true, maxSockets });
  return Object.assign(agent, { [Symbol.dispose]: () => agent.destroy() });
}

export async function openSocket(port: number): Promise<Socket> {
  const socket = connect(port, HOST);
  await once(socket, 'connect');
  return socket;
}

export async function listen(server: Server) {
  await once(server.listen(0, HOST), 'listening');
  return {
    port: (server.address() as AddressInfo).port,
    async [Symbol.asyncDispose]() {
      if (!server.listening) return;
      server.closeAllConnections();
      await once(server.close(), 'close');
    },
  };
}

export async function freePort(): Promise<number> {
  await using holder = await listen(createServer());
  return holder.port;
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
