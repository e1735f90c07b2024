import type { IncomingMessage, ServerResponse } from 'node:http';
import type { ApplicationContext } from '@beanery/context';
import { assertCanServe, Exchange } from './exchange';
import type { SessionHost } from './session/session-beans';

/** A plugin for Fastify's `register`. Its type names nothing of Fastify's, which need not be installed. */
export type FastifyScopePlugin = (fastify: object, options: unknown, done: () => void) => void;

interface Request {
  readonly raw: IncomingMessage;
  readonly session?: unknown;
}

interface Reply {
  readonly raw: ServerResponse;
  code(status: number): Reply;
  send(payload?: unknown): Reply;
}

interface Hooks {
  addHook(name: string, hook: (request: Request, reply: Reply, done: () => void) => void): void;
}

/** A Fastify plugin that runs each request in a request scope and a session scope. They close when the response does. */
export function fastifyRequestScope(context: ApplicationContext): FastifyScopePlugin {
  assertCanServe('fastifyRequestScope', context);
  function enter(request: Request, reply: Reply, done: () => void): void {
    const exchange =
      Exchange.of(request.raw, context) ??
      new Exchange(context, request.raw, reply.raw, new FastifyHost(request, reply));
    exchange.run(done);
  }
  const plugin: FastifyScopePlugin = (fastify, _options, done) => {
    (fastify as Hooks).addHook('onRequest', enter);
    // Again, because a hook in between may have gone on from the callback of a connection that requests share.
    (fastify as Hooks).addHook('preValidation', enter);
    done();
  };
  // Fastify's documented way to let a plugin's hooks apply outside it.
  return Object.assign(plugin, {
    [Symbol.for('skip-override')]: true,
    [Symbol.for('fastify.display-name')]: 'beanery',
  });
}

class FastifyHost implements SessionHost {
  constructor(
    private readonly request: Request,
    private readonly reply: Reply,
  ) {}

  get session(): unknown {
    return this.request.session;
  }

  /** `@fastify/session` stores in an `onSend` hook. A hook of ours would come first only if it were registered first. */
  beforeStoring(save: () => Error | undefined): void {
    const { reply } = this;
    const { send } = reply;
    reply.send = (payload) => {
      const error = save();
      return error === undefined ? send.call(reply, payload) : send.call(reply.code(500), error);
    };
  }
}
