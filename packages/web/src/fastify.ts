import { subscribe } from 'node:diagnostics_channel';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { ApplicationContext } from '@beanery/context';
import { hasMethod } from '@beanery/support';
import { assertCanServe, Exchange } from './exchange';
import type { Host } from './host';
import { lingerIn, type RequestScopeOptions } from './options';

/** A plugin for Fastify's `register`. Its type uses none of Fastify's, so Fastify need not be installed. */
export type FastifyScopePlugin = (fastify: object, options: unknown, done: () => void) => void;

const ON_SETTLED = Symbol('beanery.onSettled');

interface Request {
  readonly raw: IncomingMessage;
  readonly session?: unknown;
}

interface Reply {
  readonly raw: ServerResponse;
  [ON_SETTLED]?: () => void;
  code(status: number): Reply;
  send(payload?: unknown): Reply;
  then(fulfilled: () => void, rejected: (error: unknown) => void): void;
}

interface Hooks {
  addHook(name: string, hook: (request: Request, reply: Reply, done: () => void) => void): void;
}

/** A Fastify plugin that runs each request in a request scope and a session scope. They close when the response does. */
export function fastifyRequestScope(
  context: ApplicationContext,
  options: RequestScopeOptions = {},
): FastifyScopePlugin {
  assertCanServe('fastifyRequestScope', context);
  const linger = lingerIn('fastifyRequestScope', options);
  function enter(request: Request, reply: Reply, done: () => void): void {
    Exchange.enter(context, request.raw, reply.raw, linger, () => new FastifyHost(request, reply)).scopes.run(done);
  }
  const plugin: FastifyScopePlugin = (fastify, _options, done) => {
    (fastify as Hooks).addHook('onRequest', enter);
    // A hook in between may have continued from the callback of a shared connection, and so in another scope.
    (fastify as Hooks).addHook('preValidation', enter);
    done();
  };
  // This is Fastify's documented way to let a plugin's hooks apply outside the plugin.
  return Object.assign(plugin, {
    [Symbol.for('skip-override')]: true,
    [Symbol.for('fastify.display-name')]: 'beanery',
  });
}

class FastifyHost implements Host {
  constructor(
    private readonly request: Request,
    private readonly reply: Reply,
  ) {}

  get session(): unknown {
    return this.request.session;
  }

  /** `@fastify/session` stores in an `onSend` hook. A hook of ours would run first only if it were registered first. */
  beforeStoring(save: () => Error | undefined): void {
    const { reply } = this;
    const { send } = reply;
    reply.send = (payload) => {
      const error = save();
      return error === undefined ? send.call(reply, payload) : send.call(reply.code(500), error);
    };
  }

  /** After a hang-up, Fastify does not end the response if the handler sends a stream or resolves with nothing. */
  watchHandler(onDone: () => void): void {
    const { reply } = this;
    const { send, then } = reply;
    let willSend = false;
    reply.send = (payload) => {
      willSend = true;
      if (isStream(payload)) onDone();
      return send.call(reply, payload);
    };
    // A handler that returns the reply sends it later. Its promise resolves at the hang-up, while its work goes on.
    reply.then = (...args) => {
      willSend = true;
      then.apply(reply, args);
    };
    whenHandlerSettles(reply, () => {
      if (!willSend) onDone();
    });
  }
}

function isStream(payload: unknown): boolean {
  return hasMethod(payload, 'pipe') || hasMethod(payload, 'getReader') || payload instanceof Response;
}

let isWatchingHandlers = false;

/** Fastify does a little more for each request once this channel has a subscriber, so it gets one only when needed. */
function whenHandlerSettles(reply: Reply, listener: () => void): void {
  if (!isWatchingHandlers) {
    isWatchingHandlers = true;
    subscribe('tracing:fastify.request.handler:asyncEnd', (message) =>
      (message as { reply: Reply }).reply[ON_SETTLED]?.(),
    );
  }
  // Two contexts may serve one request.
  const earlier = reply[ON_SETTLED];
  reply[ON_SETTLED] = earlier === undefined ? listener : () => [earlier, listener].forEach((each) => each());
}
