import type { IncomingMessage, ServerResponse } from 'node:http';
import { types } from 'node:util';
import type { ApplicationContext } from '@beanery/context';
import { assertCanServe, Exchange } from './exchange';
import type { Host } from './host';
import { lingerIn, type RequestScopeOptions } from './options';

/** Middleware in the style of Express. It returns what `next` returns, so a caller can await an async handler. */
export type ScopeMiddleware = <R>(
  request: IncomingMessage,
  response: ServerResponse,
  next: (error?: unknown) => R,
) => R;

/** What express-session and Express add to a request. */
type HostRequest = IncomingMessage & { session?: unknown; res?: unknown; next?: (error: unknown) => void };

/**
 * Middleware for Express and `node:http` that runs the rest of each request in a request scope and a session scope.
 * They close when the response does, or when `next` throws or rejects. A second use in one request enters them again.
 */
export function requestScope(context: ApplicationContext, options: RequestScopeOptions = {}): ScopeMiddleware {
  assertCanServe('requestScope', context);
  const linger = lingerIn('requestScope', options);
  return function beaneryRequestScope(request, response, next) {
    let exchange: Exchange;
    try {
      exchange = Exchange.enter(context, request, response, linger, () => createHost(request, response));
    } catch (error) {
      return next(error);
    }
    return runOrClose(exchange, next);
  };
}

function createHost(request: HostRequest, response: ServerResponse): Host {
  if (isExpress(request, response)) {
    makeDictionary(request, 'res');
    makeDictionary(response, 'req');
  }
  return new ConnectHost(request, response);
}

function isExpress(request: HostRequest, response: ServerResponse): boolean {
  return request.res === response;
}

/**
 * Express changes the prototype of each request and response. From then on V8 builds a hidden class of its own for every
 * property that one gains, and an exchange adds three. Deleting a property makes V8 use a hash table instead.
 */
function makeDictionary<T extends object>(object: T, key: keyof T): void {
  const value = object[key];
  if (Reflect.deleteProperty(object, key)) object[key] = value;
}

function runOrClose<R>(exchange: Exchange, handle: () => R): R {
  function closeAndThrow(error: unknown): never {
    exchange.close();
    throw error;
  }
  try {
    const result = exchange.scopes.run(handle);
    return types.isPromise(result) ? (result.catch(closeAndThrow) as R) : result;
  } catch (error) {
    return closeAndThrow(error);
  }
}

class ConnectHost implements Host {
  constructor(
    private readonly request: HostRequest,
    private readonly response: ServerResponse,
  ) {}

  get session(): unknown {
    return this.request.session;
  }

  /** When a handler fails after the headers are sent, Express destroys the socket instead of ending the response. */
  watchHandler(onDone: () => void): void {
    const { request, response } = this;
    if (!isExpress(request, response)) return;
    response.once('close', () => {
      if (response.writableEnded) return;
      const { socket } = request;
      const { destroy } = socket;
      socket.destroy = (error) => {
        if (response.headersSent) onDone();
        return destroy.call(socket, error);
      };
    });
  }

  /** express-session decides on its cookie in `writeHead` and stores in `end`. It has wrapped both by now. */
  beforeStoring(save: () => Error | undefined, report: (error: Error) => void): void {
    const { request, response } = this;
    const { writeHead, end } = response;
    // The client must not see a success when the session was not saved.
    const abort = (error: Error): void => {
      report(error);
      response.destroy();
    };
    let isEnding = false;

    response.writeHead = (...args: unknown[]) => {
      const error = isEnding ? undefined : save();
      if (error !== undefined) abort(error);
      return Reflect.apply(writeHead, response, args) as ServerResponse;
    };
    response.end = (...args: unknown[]) => {
      const error = isEnding ? undefined : save();
      isEnding = true;
      if (error === undefined) return Reflect.apply(end, response, args) as ServerResponse;
      if (response.headersSent) {
        abort(error);
        return response;
      }
      for (const name of ['Content-Length', 'Content-Type', 'ETag', 'Location']) response.removeHeader(name);
      response.statusCode = 500;
      // The error is not thrown, because `end` is often called from a callback, where that would end the process.
      if (request.next !== undefined) request.next(error);
      else {
        report(error);
        response.end();
      }
      return response;
    };
  }
}
