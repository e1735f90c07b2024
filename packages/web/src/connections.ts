import type { IncomingMessage, Server, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { Server as TlsServer } from 'node:tls';

/**
 * A server's open connections. Node's own `close()` cannot drain them: it keeps alive those that are busy, waits for
 * those that have sent nothing yet, and cuts off a response that has ended but is still being sent.
 */
export class Connections {
  /** Each with the response to its latest request. */
  readonly #open = new Map<Socket, ServerResponse | undefined>();
  /** The TCP sockets under a TLS server, some of which may never finish their handshake. */
  readonly #underlying = new Set<Socket>();
  #onDrained: (() => void) | undefined;

  constructor(private readonly server: Server) {
    server.on(server instanceof TlsServer ? 'secureConnection' : 'connection', (socket: Socket) => this.#add(socket));
    if (server instanceof TlsServer) server.on('connection', (socket: Socket) => this.#addUnderlying(socket));
    server.prependListener('request', ({ socket }: IncomingMessage, response: ServerResponse) => {
      if (this.#open.has(socket)) this.#open.set(socket, response);
      if (this.#onDrained !== undefined) this.#endWhenIdle(socket);
    });
  }

  /** Stops listening, and ends each connection once it is idle. Returns how many had to be cut off at the deadline. */
  async drain(timeout: number): Promise<number> {
    this.#stopListening();
    let cutOff = 0;
    const deadline = setTimeout(() => {
      cutOff = this.#open.size;
      for (const socket of this.#open.keys()) socket.destroy();
    }, timeout);
    await new Promise<void>((resolve) => {
      this.#onDrained = resolve;
      if (this.#open.size === 0) resolve();
      for (const socket of this.#open.keys()) this.#endWhenIdle(socket);
    });
    clearTimeout(deadline);
    for (const socket of this.#underlying) socket.destroy();
    this.#onDrained = undefined;
    return cutOff;
  }

  /** `close()` calls `closeIdleConnections()`, which is what would cut a response off. */
  #stopListening(): void {
    this.server.closeIdleConnections = () => undefined;
    this.server.close();
    Reflect.deleteProperty(this.server, 'closeIdleConnections');
  }

  #add(socket: Socket): void {
    // A TLS handshake may end after the server has stopped.
    if (!this.server.listening) return void socket.destroy();
    this.#open.set(socket, undefined);
    socket.once('close', () => {
      this.#open.delete(socket);
      if (this.#open.size === 0) this.#onDrained?.();
    });
  }

  #addUnderlying(socket: Socket): void {
    this.#underlying.add(socket);
    socket.once('close', () => this.#underlying.delete(socket));
  }

  #endWhenIdle(socket: Socket): void {
    const response = this.#open.get(socket);
    if (response === undefined || response.writableFinished) return socket.destroySoon();
    // It then says "Connection: close", so the client sends nothing more that would be lost.
    if (!response.headersSent) response.shouldKeepAlive = false;
    response.once('finish', () => {
      if (this.#open.get(socket) === response) socket.destroySoon();
    });
  }
}
