import type { IncomingMessage, Server, ServerResponse } from 'node:http';
import type { Http2Session } from 'node:http2';
import type { Socket } from 'node:net';
import { Server as TlsServer, type TLSSocket } from 'node:tls';
import { hasMethod } from '@beanery/support';

/** A server hands a request to the application through one of these events. */
const REQUEST_EVENTS: ReadonlySet<unknown> = new Set(['request', 'checkContinue', 'checkExpectation']);

/** An HTTP/2 client gets this many milliseconds to read the last frames and close its side of the connection. */
const HTTP2_CLOSE_TIMEOUT = 1000;

export function isHttp2Server(server: unknown): boolean {
  return hasMethod(server, 'updateSettings');
}

/**
 * Tracks the open connections of a server, because Node's own `close()` cannot drain them. It keeps busy connections
 * alive, waits for those that have sent nothing yet, and cuts off a response that has ended but is still being sent.
 */
export class Connections {
  /** An HTTP/1 connection maps to the response to its latest request. */
  readonly #open = new Map<Socket, ServerResponse | undefined>();
  /** These are the TCP sockets under a TLS server. Some of them may never finish their handshake. */
  readonly #underlying = new Set<Socket>();
  readonly #http2Sessions = new Set<Http2Session>();
  #onDrained: (() => void) | undefined;

  constructor(private readonly server: Server) {
    server.on(server instanceof TlsServer ? 'secureConnection' : 'connection', (socket: Socket) => this.#add(socket));
    if (server instanceof TlsServer)
      server.on('connection', (socket: Socket) => keepUntilClosed(this.#underlying, socket));
    server.on('session', (session: Http2Session) => keepUntilClosed(this.#http2Sessions, session));
    // A listener would not do: Node stops answering an Expect header itself once its event has one.
    const { emit } = server;
    server.emit = (...args: unknown[]): boolean => {
      if (REQUEST_EVENTS.has(args[0])) this.#onRequest(args[1] as IncomingMessage, args[2] as ServerResponse);
      return Reflect.apply(emit, server, args) as boolean;
    };
  }

  /** Stops listening, and ends each connection once it is idle. It resolves when all of them have closed. */
  async drain(): Promise<void> {
    this.#stopListening();
    await new Promise<void>((resolve) => {
      this.#onDrained = resolve;
      if (this.#open.size === 0) resolve();
      for (const socket of this.#open.keys()) {
        if (this.#speaksHttp2(socket)) destroyAfterFinish(socket);
        else this.#endWhenIdle(socket);
      }
      // This sends GOAWAY, lets the open streams finish, and then ends the socket.
      for (const session of this.#http2Sessions) session.close();
    });
    for (const socket of this.#underlying) socket.destroy();
    this.#onDrained = undefined;
  }

  /** Destroys the connections that are still open, and returns their number. */
  cutOff(): number {
    for (const socket of this.#open.keys()) socket.destroy();
    return this.#open.size;
  }

  /** `close()` calls `closeIdleConnections()`, which would cut off a response that is still being sent. */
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

  #onRequest(request: IncomingMessage, response: ServerResponse): void {
    if (request.httpVersionMajor === 2 || !this.#open.has(request.socket)) return;
    this.#open.set(request.socket, response);
    if (this.#onDrained !== undefined) this.#endWhenIdle(request.socket);
  }

  /** A secure HTTP/2 server may also accept HTTP/1. */
  #speaksHttp2(socket: Socket): boolean {
    if (!isHttp2Server(this.server)) return false;
    return !(this.server instanceof TlsServer) || (socket as TLSSocket).alpnProtocol === 'h2';
  }

  #endWhenIdle(socket: Socket): void {
    const response = this.#open.get(socket);
    if (response === undefined || response.writableFinished) return socket.destroySoon();
    // The response then says "Connection: close", so the client sends no further request that would be lost.
    if (!response.headersSent) response.shouldKeepAlive = false;
    response.once('finish', () => {
      if (this.#open.get(socket) === response) socket.destroySoon();
    });
  }
}

function keepUntilClosed<T extends Socket | Http2Session>(open: Set<T>, item: T): void {
  open.add(item);
  item.once('close', () => open.delete(item));
}

/** After a graceful close, Node waits without limit for the client to close its side. */
function destroyAfterFinish(socket: Socket): void {
  const destroyLater = (): void => void setTimeout(() => socket.destroy(), HTTP2_CLOSE_TIMEOUT).unref();
  if (socket.writableFinished) destroyLater();
  else socket.once('finish', destroyLater);
}
