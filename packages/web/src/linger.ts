import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Host } from './host';

const byServer = new WeakMap<object, Set<Linger>>();

/** Returns the open requests of a server whose handlers may outlive their connections. */
export function lingersOf(server: object): Set<Linger> {
  let lingers = byServer.get(server);
  if (lingers === undefined) byServer.set(server, (lingers = new Set()));
  return lingers;
}

/** Keeps the scopes of one request open after a hang-up, until its handler is done or its time is up. */
export class Linger {
  /** The longest wait, in milliseconds. */
  timeout = 0;
  /** A draining server sets this to hear that the scopes have closed. */
  onClosed: (() => void) | undefined;
  readonly #siblings: Set<Linger> | undefined;
  #isHandlerDone = false;
  #timer: NodeJS.Timeout | undefined;

  constructor(
    request: IncomingMessage,
    private readonly response: ServerResponse,
    host: Host,
    readonly closeScopes: () => void,
  ) {
    // An injected request, as in Fastify's tests, has no server.
    const { server } = request.socket as { server?: object };
    this.#siblings = server && lingersOf(server).add(this);
    this.#watchEnd();
    host.watchHandler(() => this.#onHandlerDone());
  }

  get hasBegun(): boolean {
    return this.#timer !== undefined;
  }

  /** Starts the wait. It returns false if there is no handler to wait for. */
  begin(): boolean {
    if (this.#isHandlerDone) return false;
    // Middleware such as compression has wrapped `end` since, and may never pass the call on to a dead connection.
    this.#watchEnd();
    this.#timer ??= setTimeout(this.closeScopes, this.timeout).unref();
    return true;
  }

  /** This is called when the scopes close, for whatever reason. */
  end(): void {
    clearTimeout(this.#timer);
    this.#siblings?.delete(this);
    this.onClosed?.();
  }

  /** A response whose connection has closed emits no event when it is ended. */
  #watchEnd(): void {
    const { response } = this;
    const { end } = response;
    response.end = (...args: unknown[]) => {
      this.#onHandlerDone();
      return Reflect.apply(end, response, args) as ServerResponse;
    };
  }

  /** The scopes close in a later turn, as they do for a client that waits, so the code after `end()` can use them. */
  #onHandlerDone(): void {
    this.#isHandlerDone = true;
    if (this.hasBegun) setImmediate(this.closeScopes);
  }
}
