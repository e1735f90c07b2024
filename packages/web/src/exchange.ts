import type { EventEmitter } from 'node:events';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import type { ApplicationContext } from '@beanery/context';
import type { ScopeHandle } from '@beanery/core';
import { badArgument, exceptionFor } from '@beanery/core/spi';
import { hasMethod } from '@beanery/support';
import { HttpScopes, loggerOf, sessionBeansOf } from './container';
import { hangUpControllerOf } from './hang-up';
import type { Host } from './host';
import { Linger } from './linger';
import { assertClassesCanBeSaved } from './session/refusals';
import { SessionBeans } from './session/session-beans';
import { HttpRequest, HttpResponse } from './tokens';

const EXCHANGE = Symbol('beanery.exchange');

type ScopedRequest = IncomingMessage & { [EXCHANGE]?: Exchange };

/** These exchanges wait behind another response on their connection, so Node never tells them of a hang-up. */
const pipelined = new WeakMap<Socket, Set<Exchange>>();

/** One request and its response. It decides when their scopes open and close. */
export class Exchange {
  readonly scopes: HttpScopes;
  readonly #context: ApplicationContext;
  readonly #request: IncomingMessage;
  readonly #response: ServerResponse;
  readonly #host: Host;
  /** The exchange that another context has opened for the same request. */
  readonly #earlier: Exchange | undefined;
  #sessionBeans: SessionBeans | undefined = undefined;
  #pipeline: Set<Exchange> | undefined = undefined;
  #linger: Linger | undefined = undefined;
  #isClosing = false;

  /** Returns the exchange that `context` has for this request, and opens one if there is none. */
  static enter(
    context: ApplicationContext,
    request: ScopedRequest,
    response: ServerResponse,
    linger: number,
    createHost: () => Host,
  ): Exchange {
    let known = request[EXCHANGE];
    while (known !== undefined && known.#context !== context) known = known.#earlier;
    const exchange = known ?? new Exchange(context, request, response, createHost());
    if (linger > 0) exchange.#allowLinger(linger);
    if (known === undefined) exchange.#watchConnection();
    return exchange;
  }

  private constructor(context: ApplicationContext, request: ScopedRequest, response: ServerResponse, host: Host) {
    this.#context = context;
    this.#request = request;
    this.#response = response;
    this.#host = host;
    this.#earlier = request[EXCHANGE];
    this.scopes = new HttpScopes(context, (created) =>
      (this.#sessionBeans ??= new SessionBeans(host, loggerOf(context.getBeanFactory()))).restore(created),
    );
    this.scopes.request.set(HttpRequest, request).set(HttpResponse, response);
    request[EXCHANGE] = this;
    this.#emitInScope(request);
    this.#emitInScope(response);
  }

  close(): void {
    if (this.#isClosing) return;
    this.#isClosing = true;
    this.#pipeline?.delete(this);
    this.#sessionBeans?.close(this.#response.writableEnded);
    this.scopes.close();
    this.#linger?.end();
  }

  /** The longest time wins, so one route can ask for more than the rest of the application. */
  #allowLinger(timeout: number): void {
    if (this.#isClosing) return;
    this.#linger ??= new Linger(this.#request, this.#response, this.#host, () => this.close());
    this.#linger.timeout = Math.max(this.#linger.timeout, timeout);
  }

  #watchConnection(): void {
    const { socket } = this.#request;
    if (socket.destroyed || this.#response.closed) this.#disconnect();
    else if (this.#response.socket === null) this.#pipeline = Exchange.#pipelineOf(socket).add(this);
  }

  static #pipelineOf(socket: Socket): Set<Exchange> {
    let pipeline = pipelined.get(socket);
    if (pipeline === undefined) {
      pipelined.set(socket, (pipeline = new Set()));
      socket.once('close', () => pipeline?.forEach((exchange) => exchange.#disconnect()));
    }
    return pipeline;
  }

  #disconnect(): void {
    this.#closeOrLinger(this.#signalHangUp());
  }

  /** The client has hung up if the response closes before the handler has ended it. */
  #signalHangUp(): boolean {
    if (this.#response.writableEnded) return false;
    const reason = new DOMException('The client has hung up.', 'AbortError');
    this.scopes.run(() => hangUpControllerOf(this.#request).abort(reason));
    return true;
  }

  #closeOrLinger(hasHungUp: boolean): void {
    const lingers = hasHungUp && !this.#isClosing && this.#linger?.begin() === true;
    if (!lingers) this.close();
  }

  /** Without this, an emitter would call its listeners in the async context of the connection, which has no scope. */
  #emitInScope(emitter: EventEmitter): void {
    const { emit } = emitter;
    emitter.emit = (...args) => {
      const isLastEvent = args[0] === 'close' && emitter === this.#response;
      // This is decided first, because a listener may end the response.
      const hasHungUp = isLastEvent && this.#signalHangUp();
      try {
        return emitter.listenerCount(args[0]) === 0
          ? emit.apply(emitter, args)
          : this.scopes.run(() => emit.apply(emitter, args));
      } finally {
        if (isLastEvent) this.#closeOrLinger(hasHungUp);
      }
    };
  }
}

/** Throws for what can be known to be wrong before the first request. */
export function assertCanServe(owner: string, context: ApplicationContext): void {
  if (!hasMethod(context, 'openScope')) {
    throw badArgument(`${owner} is not given a context.`, `install ${owner}(context), not ${owner} itself.`);
  }
  assertClassesCanBeSaved(sessionBeansOf(context));
}

/** Returns the scope of a request of `node:http`, Express or Fastify, to `set` a scoped value or to `run` in it again. */
export function scopeOf(request: IncomingMessage | { readonly raw: IncomingMessage }): ScopeHandle {
  const exchange = (request as ScopedRequest)[EXCHANGE] ?? (request as { raw?: ScopedRequest }).raw?.[EXCHANGE];
  if (exchange !== undefined) return exchange.scopes.request;
  throw exceptionFor({
    code: 'scope-not-active',
    message: 'No scope has been opened for this request.',
    fix: 'install requestScope(context) or fastifyRequestScope(context) ahead of this handler.',
  });
}
