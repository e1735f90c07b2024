import type { EventEmitter } from 'node:events';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import type { ApplicationContext } from '@beanery/context';
import type { Logger, ScopeHandle } from '@beanery/core';
import { badArgument, exceptionFor, type OpenScope } from '@beanery/core/spi';
import { hasMethod } from '@beanery/support';
import { assertSessionClassesCanBeSaved } from './session/fields';
import { SessionBeans, type SessionHost } from './session/session-beans';
import { HttpRequest, HttpResponse } from './tokens';

const EXCHANGE = Symbol('beanery.exchange');

type Marked = IncomingMessage & { [EXCHANGE]?: Exchange };

/** The exchanges whose responses wait behind another on their connection. Node never tells those of a hang-up. */
const pipelined = new WeakMap<Socket, Set<Exchange>>();

/** The request and session scopes of one request, from its arrival until its response closes. */
export class Exchange {
  readonly requestScope: OpenScope;
  readonly #sessionScope: OpenScope;
  readonly #context: ApplicationContext;
  readonly #response: ServerResponse;
  /** That of another context which serves the same request. */
  readonly #earlier: Exchange | undefined;
  #sessionBeans: SessionBeans | undefined = undefined;
  #queue: Set<Exchange> | undefined = undefined;
  #isClosing = false;

  /** The exchange that `context` has opened for this request, if it has. */
  static of(request: Marked, context: ApplicationContext): Exchange | undefined {
    let exchange = request[EXCHANGE];
    while (exchange !== undefined && exchange.#context !== context) exchange = exchange.#earlier;
    return exchange;
  }

  constructor(context: ApplicationContext, request: Marked, response: ServerResponse, host: SessionHost) {
    this.#context = context;
    this.#response = response;
    this.#earlier = request[EXCHANGE];
    this.requestScope = (context.openScope('request') as OpenScope)
      .set(HttpRequest, request)
      .set(HttpResponse, response);
    // Opened even where there are no sessions, so that a lookup can never reach that of another request.
    this.#sessionScope = context.openScope('session') as OpenScope;
    this.#sessionScope.onCreated = (bean, instance) =>
      (this.#sessionBeans ??= new SessionBeans(host, this.#sessionScope, this.#logger)).restore(bean, instance);
    request[EXCHANGE] = this;
    this.#enclose(request, undefined);
    this.#enclose(response, 'close');

    const { socket } = request;
    if (socket.destroyed || response.closed) this.close();
    else if (response.socket === null) this.#queue = queueOf(socket).add(this);
  }

  run<R>(action: () => R): R {
    return this.requestScope.runWithin(this.#sessionScope, action);
  }

  close(): void {
    if (this.#isClosing) return;
    this.#isClosing = true;
    this.#queue?.delete(this);
    this.#sessionBeans?.close(this.#response.writableEnded);
    if (this.requestScope.closesAtOnce && this.#sessionScope.closesAtOnce) {
      void this.requestScope.close();
      void this.#sessionScope.close();
    } else this.#destroyBeans();
  }

  /** The request's go first, since their destroy callbacks may use the session's. */
  #destroyBeans(): void {
    const report = (error: unknown): void => this.#logger.error('Closing the scope of a request failed.', error);
    this.run(() => {
      const closeSession = (): void => void this.#sessionScope.close().catch(report);
      const closing = this.requestScope.close().catch(report);
      if (this.requestScope.isClosed) closeSession();
      else void closing.then(closeSession);
    });
  }

  get #logger(): Logger {
    return this.#context.getBeanFactory().container.reporter.logger;
  }

  /** An emitter calls its listeners in the context of the connection, which knows of no request. */
  #enclose(emitter: EventEmitter, lastEvent: string | undefined): void {
    const { emit } = emitter;
    emitter.emit = (...args) => {
      try {
        return emitter.listenerCount(args[0]) === 0
          ? emit.apply(emitter, args)
          : this.run(() => emit.apply(emitter, args));
      } finally {
        if (args[0] === lastEvent) this.close();
      }
    };
  }
}

function queueOf(socket: Socket): Set<Exchange> {
  let queue = pipelined.get(socket);
  if (queue === undefined) {
    pipelined.set(socket, (queue = new Set()));
    socket.once('close', () => queue?.forEach((exchange) => exchange.close()));
  }
  return queue;
}

/** What can be known to be wrong before the first request. */
export function assertCanServe(owner: string, context: ApplicationContext): void {
  if (!hasMethod(context, 'openScope')) {
    throw badArgument(`${owner} is not given a context.`, `install ${owner}(context), not ${owner} itself.`);
  }
  assertSessionClassesCanBeSaved(context.getBeanFactory().container.catalog);
}

/** The request scope of a request of `node:http`, Express or Fastify: to `set` a scoped value, or to `run` in it again. */
export function scopeOf(request: IncomingMessage | { readonly raw: IncomingMessage }): ScopeHandle {
  const exchange = (request as Marked)[EXCHANGE] ?? (request as { raw?: Marked }).raw?.[EXCHANGE];
  if (exchange !== undefined) return exchange.requestScope;
  throw exceptionFor({
    code: 'scope-not-active',
    message: 'No scope has been opened for this request.',
    fix: 'install requestScope(context) or fastifyRequestScope(context) ahead of this handler.',
  });
}
