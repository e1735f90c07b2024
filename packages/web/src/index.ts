export { scopeOf } from './exchange';
export { fastifyRequestScope } from './fastify';
export type { FastifyScopePlugin } from './fastify';
export { HttpServer } from './http-server';
export type { HttpServerOptions } from './http-server';
export { requestScope } from './middleware';
export type { ScopeMiddleware } from './middleware';
export { Transient } from './session/fields';
export { HttpRequest, HttpResponse } from './tokens';
