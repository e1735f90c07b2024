import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Token } from '@beanery/core';
import { exceptionFor, scopedToken } from '@beanery/core/spi';
import { hangUpControllerOf } from './hang-up';

/** Node's own request object. Under Express it has Express's members too; under Fastify it is `request.raw`. */
export type HttpRequest = IncomingMessage;
/** Injects the current request. It needs no registration. */
export const HttpRequest: Token<HttpRequest> = httpToken('HttpRequest');

/** Node's own response object. Under Express it has Express's members too; under Fastify it is `reply.raw`. */
export type HttpResponse = ServerResponse;
/** Injects the current response. It needs no registration. */
export const HttpResponse: Token<HttpResponse> = httpToken('HttpResponse');

/** An `AbortSignal` that aborts when the client hangs up before the handler has ended the response. */
export type RequestSignal = AbortSignal;
/** Injects the current request's signal. It needs no registration. */
export const RequestSignal: Token<RequestSignal> = httpToken(
  'RequestSignal',
  (request) => hangUpControllerOf(request).signal,
);

function httpToken<T>(name: string, derive?: (request: HttpRequest) => T): Token<T> {
  function refuse(): never {
    throw exceptionFor({
      code: 'scope-not-active',
      message: `This request scope has no ${name}, because no HTTP request opened it.`,
      fix: `use it behind requestScope(context) or fastifyRequestScope(context), or call scope.set(${name}, value).`,
    });
  }
  return scopedToken(name, { scope: 'request', refuse, from: derive && { key: HttpRequest, derive } });
}
