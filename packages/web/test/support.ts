import { once } from 'node:events';
import { Agent, request, type IncomingMessage, type RequestOptions, type Server } from 'node:http';
import { connect, type AddressInfo, type Socket } from 'node:net';
import { text } from 'node:stream/consumers';
import { HOST } from '../../../test/support';

export * from '../../../test/support';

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
